"""Where claims are found: the built-in topics."""

import importlib
import pkgutil
from collections.abc import Iterator
from types import ModuleType

from .definition import Claim, Untestable

# Every module of a topic's package is searched for claims, and for a list named UNTESTABLE.
TOPICS = {
    "cut-facets": "verify.cuts.facet_claims",
    "cut-inequalities": "verify.cuts.inequality_claims",
    "sequencing": "verify.sequencing.claims",
    "mechanism": "verify.mechanism.claims",
    "due-date": "verify.due_date.claims",
    "formulations": "verify.formulations.claims",
    "dominance": "verify.dominance.claims",
    "packing": "verify.packing.claims",
}


def _modules(topic: str) -> Iterator[ModuleType]:
    package = importlib.import_module(TOPICS[topic])
    for module in sorted(found.name for found in pkgutil.iter_modules(package.__path__)):
        yield importlib.import_module(f"{package.__name__}.{module}")


def claims_in(module: ModuleType) -> list[Claim]:
    return [value for value in vars(module).values() if isinstance(value, Claim)]


def topic_claims(topic: str) -> list[Claim]:
    return list({id(claim): claim for module in _modules(topic) for claim in claims_in(module)}.values())


def topic_untestable(topic: str) -> list[Untestable]:
    return [entry for module in _modules(topic) for entry in getattr(module, "UNTESTABLE", ())]
