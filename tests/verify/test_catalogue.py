"""The built-in claims as a whole, and the page that lists them."""

import re

import pytest

from tests.support import ROOT, data_path
from verify.claims import statements
from verify.claims.catalogue import TOPICS, select, topic_untestable

PAPERS = {
    "Falq": "due-date-thesis",
    "Hoeksma, Manthey and Uetz (journal)": "decomposition-journal",
    "Hoeksma, Manthey and Uetz (conference)": "decomposition-conference",
    "Hoeksma and Uetz": "sequencing-mechanism",
    "Goemans and Rothvoss": "bin-packing",
}
KINDS = "Theorem|Lemma|Corollary|Property|Proposition|Definition|Remark|Example|Counter-example|Transposition"
NUMBERED = rf"(?:{KINDS}) (?:[A-Z]+\.)?[0-9]+(?:\.[0-9]+)?"


def test_every_refuted_claim_has_a_confirmed_correction():
    claims = {entry.claim.id: entry.claim for entry in select([])}
    for claim in claims.values():
        assert (claim.expect == "refuted") == (claim.corrected_by is not None), claim.id
        assert claim.corrected_by is None or claims[claim.corrected_by].expect == "confirmed", claim.id
        assert claim.statement != claim.id and claim.id not in TOPICS


def test_the_page_is_current():
    stored = (ROOT / "docs" / "statements.md").read_text(encoding="utf-8")
    assert stored == statements.page(), "run: python -m verify.claims.statements docs/statements.md"


@pytest.mark.parametrize("source", PAPERS)
def test_every_numbered_statement_is_listed(source):
    text = data_path(f"../papers/{PAPERS[source]}.txt").read_text(encoding="utf-8")
    printed = set(re.findall(rf"(?m)(?:^\s*|\. )({NUMBERED})", text))
    entries = [entry.claim for entry in select([])] + [e for topic in TOPICS for e in topic_untestable(topic)]
    places = " ".join(entry.source for entry in entries if entry.source.startswith(source + ","))
    printed.discard("Lemma CA.56")  # the thesis refers to its Property CA.56 by this name
    assert len(printed) > 5 and sorted(printed - set(re.findall(NUMBERED, places))) == []
