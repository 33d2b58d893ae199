"""Rules for bin packing and cutting stock. docs/certificates/packing.md defines them."""
