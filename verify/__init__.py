"""Claims and their runner, the problems of the five sources, and the command line."""

import importlib
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .claims.definition import Finding, Undecided, claim

__all__ = ["Finding", "Undecided", "claim"]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        # Loaded on first use, so that `polycert --help` and `polycert check` start at once.
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        return getattr(importlib.import_module(".claims.definition", __name__), name)
