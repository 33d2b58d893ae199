"""Certificates are altered at random. Whatever the checker accepts must be true, by an independent oracle.

ALTERATION_RUNS=50 repeats the test with that many sets of seeds; `-s` prints the counts for each kind.
"""

import ast
import json
import os
import re
from collections import Counter
from functools import cache
from importlib import import_module

import pytest

from certificates.limits import VARIABLE
from certificates.reading import Node
from certificates.vipr.words import Words
from tests.alterations import AREAS
from tests.oracles import TooLarge, oracles
from tests.support import ROOT

pytest.importorskip("ppl")

from tests.alterations import trials

IS_TRUE = oracles()
RUNS = range(int(os.environ.get("ALTERATION_RUNS", "1")))


@pytest.fixture(autouse=True)
def small_limits(monkeypatch):
    """An alteration can turn a small problem into one that the default limits allow, and that takes hours."""
    monkeypatch.setenv(VARIABLE, "dimension=200,points=64,rows=5000")


def module(area):
    return import_module(f"tests.alterations.{area}")


@cache
def families(area, run):
    rounds = module(area).ROUNDS
    return {seed: trials.family(module(area), seed) for seed in range(run * rounds, (run + 1) * rounds)}


def altered(area, run):
    """Each altered document, with the genuine ones of its problem and the neighbours."""
    for seed, (own, neighbours) in families(area, run).items():
        for document in trials.alterations(module(area), own, neighbours, seed):
            yield document, own + neighbours


def truth(document):
    try:
        return IS_TRUE[document["kind"]](trials.statement_of(document))
    except TooLarge:
        return None


@pytest.mark.parametrize("run", RUNS)
@pytest.mark.parametrize("area", AREAS)
def test_whatever_is_accepted_is_true(area, run):
    """Any error but Rejected also fails this test."""
    genuine = [document for own, _ in families(area, run).values() for document in own]
    for document in genuine:
        assert trials.rejection_of(document) is None and truth(document), json.dumps(document)

    tried, new_truths, undecided = Counter(), Counter(), 0
    for document, known in altered(area, run):
        tried[document["kind"]] += 1
        if not trials.gets_accepted(document):
            continue
        verdict = truth(document)
        assert verdict is not False, f"a false statement is accepted: {json.dumps(document)}"
        undecided += verdict is None
        if verdict and all(document["statement"] != one["statement"] for one in known):
            new_truths[document["kind"]] += 1
    print(f"\n{area}: altered {dict(tried)}; accepted with a new statement {dict(new_truths)}; {undecided=}")
    assert new_truths.keys() == {document["kind"] for document in genuine}
    assert 20 * undecided < new_truths.total()


def test_every_oracle_is_put_to_use():
    kinds = {one["kind"] for area in AREAS for own, _ in families(area, 0).values() for one in own}
    assert kinds == IS_TRUE.keys()


@pytest.mark.parametrize(
    ("area", "rule"),
    [
        ("polyhedra", "the weight .* is not positive"),
        ("polyhedra", "a class is missing"),
        ("polyhedra", "a facet is missing"),
        ("programs", "which is no contradiction"),
        ("vipr", "the two cases are not"),
        ("sequencing", "is not positive"),
        ("due_date", "the machine is free"),
        ("formulations", "is charged"),
    ],
)
def test_a_checker_that_lacks_a_rule_is_found_out(monkeypatch, area, rule):
    families(area, 0)
    for reader in (Node, Words):

        def lenient(self, cause, reject=reader.reject):
            return None if re.search(rule, cause) else reject(self, cause)

        monkeypatch.setattr(reader, "reject", lenient)
    assert any(
        trials.gets_accepted(document) and truth(document) is False for document, _ in altered(area, 0)
    )


def test_the_oracles_share_no_code_with_the_product():
    imported = set()
    for path in (ROOT / "tests" / "oracles").glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import):
                imported |= {alias.name.split(".")[0] for alias in node.names}
            elif isinstance(node, ast.ImportFrom) and not node.level:
                imported.add(node.module.split(".")[0])
    assert "ppl" in imported and not imported & {"certificates", "facets", "verify", "tests"}
