"""Files of polyhedra: PORTA, cdd, lrs, PANDA, and point lists in CSV or .xlsx."""

from .dispatch import format_polyhedron, read_polyhedron, write_polyhedron

__all__ = ["format_polyhedron", "read_polyhedron", "write_polyhedron"]
