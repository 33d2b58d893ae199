"""Claims and their runner, the problems of the five sources, and the command line."""

from .claims.definition import Finding, Undecided, claim

__all__ = ["Finding", "Undecided", "claim"]
