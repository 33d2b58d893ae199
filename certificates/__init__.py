"""The trusted part of polycert: the certificate format and its checker.

It imports only the standard library. Copy this folder anywhere and run `python -m certificates PATH...`.
"""

from .checker import check, check_file
from .envelope import Certificate
from .errors import Rejected

__all__ = ["Certificate", "Rejected", "check", "check_file"]
