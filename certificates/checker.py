"""From a certificate to the module that checks its kind."""

import importlib
import os
import pkgutil
from collections.abc import Callable
from functools import cache

from . import kinds
from .envelope import Certificate, read_bytes, unpack
from .errors import Rejected
from .rationals import long_integers
from .reading import Node

VIPR_SUFFIXES = (".vipr", ".vipr.gz")


@cache
def known_kinds() -> tuple[str, ...]:
    return tuple(sorted(module.name.replace("_", "-") for module in pkgutil.iter_modules(kinds.__path__)))


def check(certificate: Certificate) -> str:
    """The statement that the certificate proves, in one sentence. Raises Rejected if it proves nothing."""
    with long_integers():
        kind = Node(certificate.kind, "kind").choice(known_kinds())
        module = importlib.import_module("." + kind.replace("-", "_"), kinds.__name__)
        rule: Callable[[Node, Node], str] = module.check
        try:
            return rule(Node(certificate.statement, "statement"), Node(certificate.proof, "proof"))
        except RecursionError:
            raise Rejected("proof: it is nested more deeply than Python can follow") from None


def check_file(path: str | os.PathLike[str]) -> str:
    """Like `check`, for a stored certificate or a VIPR file. Raises OSError if it cannot be read."""
    data = read_bytes(path)
    if not os.fspath(path).lower().endswith(VIPR_SUFFIXES):
        return check(Certificate.from_bytes(data))
    from .vipr import check_vipr

    with long_integers():
        return check_vipr(unpack(data))
