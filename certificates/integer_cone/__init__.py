"""Rules shared by the kinds about integer cones and high-multiplicity scheduling."""
