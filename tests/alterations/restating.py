"""Edits that end by stating what the checker computes, so that its other rules have to decide."""

import re
from contextlib import suppress
from unittest.mock import patch

from certificates import Certificate, Rejected, check
from facets.lp import Model, solve

COMPUTED = re.compile(
    r"statement\.(\w+): the (?:certificate gives|payments give|timetables give|packing costs) ([-\w/]+)"
)


def _rejection(document):
    # Any other error is left for the test to meet: raised by an edit, it would only discard the document.
    with suppress(Exception):
        try:
            check(Certificate(**document))
        except Rejected as rejection:
            return str(rejection)
    return ""


def solve_the_checkers_program(document):
    """The strongest search for whatever program the checker builds, or None if it builds none."""
    module = "certificates.kinds." + document["kind"].replace("-", "_")
    with patch(f"{module}.check_proof", side_effect=Rejected("it is to be replaced")) as spy:
        _rejection(document)
    if not spy.called:
        return None
    program, model = spy.call_args.args[0], Model()
    for lower, upper, integer in zip(program.lower, program.upper, program.integer, strict=True):
        model.add_variable(None, lower, upper, integer=integer)
    for row in program.rows:
        model.add_row(row.terms, row.lower, row.upper)
    (model.minimise if program.sign > 0 else model.maximise)(program.objective, program.constant)
    return solve(model, node_limit=50)


def restating(edit):
    def restated(document, rng):
        edit(document, rng)
        for _ in ("value", "bound"):
            if not (match := COMPUTED.match(_rejection(document))):
                break
            document["statement"][match[1]] = None if match[2] == "none" else match[2]

    return restated
