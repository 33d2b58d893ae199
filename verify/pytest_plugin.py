"""Lets pytest collect claims. Every pytest run loads this file, so it imports the rest only on need."""

import sys
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from .claims.definition import Claim


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.getgroup("polycert").addoption("--claims-full", action="store_true", help="run claims' full_cases")


class ClaimItem(pytest.Item):
    claim: "Claim"

    def runtest(self) -> None:
        from .claims import runner, summaries
        from .claims.catalogue import Entry, Origin
        from .claims.evaluation import evaluate

        full = self.config.getoption("--claims-full")
        # Only a process of its own can be stopped; otherwise stay here, within reach of debuggers.
        if self.claim.time_limit is None:
            result = evaluate(self.claim, full=full)
        else:
            [result] = runner.run_claims([Entry(Origin.of_file(str(self.path)), self.claim)], full=full)
        if not result.as_recorded:
            pytest.fail("\n".join([summaries.complaint(result), *summaries.details(result)]), pytrace=False)
        if result.status == "undecided" != result.expect:
            pytest.skip(result.notes[-1])

    def reportinfo(self) -> tuple[Path, int, str]:
        code = getattr(self.claim.test, "__code__", None)
        return self.path, code.co_firstlineno - 1 if code else 0, f"claim {self.name}"


def _items(module: pytest.Module, claims: list["Claim"]) -> Iterator[ClaimItem]:
    for claim in claims:
        item = ClaimItem.from_parent(module, name=claim.id)
        item.claim = claim
        yield item


@pytest.hookimpl(tryfirst=True)
def pytest_pycollect_makeitem(collector: pytest.Collector, name: str, obj: object) -> list[ClaimItem] | None:
    definition = sys.modules.get("verify.claims.definition")
    if definition is None or not isinstance(collector, pytest.Module):
        return None
    registered = getattr(collector.obj, definition.REGISTER, [])
    if name == definition.REGISTER:
        return list(_items(collector, registered))
    if isinstance(obj, definition.Claim):
        return [] if any(obj is claim for claim in registered) else list(_items(collector, [obj]))
    return None
