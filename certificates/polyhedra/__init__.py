"""Rules about polyhedra, shared by several kinds. docs/certificates/polyhedra.md defines them."""
