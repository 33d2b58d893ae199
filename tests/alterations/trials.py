"""From an area and a seed to altered documents, and from a document to the checker's verdict."""

import json
import random
from contextlib import suppress
from itertools import count

from certificates import Certificate, Rejected, check
from certificates.vipr import check_vipr

from . import edits, vipr

NEIGHBOURS = 2
FEWEST_TRIALS, TRIALS_PER_CERTIFICATE = 60, 10  # for each problem
MOST_HINTS = 5
# An edit assumes the fields of some kinds, which a document may never have had, or may have lost.
DOES_NOT_APPLY = (LookupError, TypeError, ValueError, AttributeError, ZeroDivisionError)


def _documents(area, seed, changed=None):
    """The problem of a seed, or the neighbour in which one choice falls otherwise; and how many choices."""
    rng, choices = random.Random(seed), count()

    def draw(options):
        position = int(rng.random() * len(options))
        if next(choices) == changed:
            position += 1 + changed % max(1, len(options) - 1)
        return options[position % len(options)]

    found = [{"kind": one.kind, "statement": one.statement, "proof": one.proof} for one in area.genuine(draw)]
    return edits.copied(found), next(choices)


def family(area, seed):
    """The genuine documents of one problem, and those of its neighbours."""
    own, choices = _documents(area, seed)
    changed = random.Random(seed).sample(range(choices), NEIGHBOURS)
    return own, [document for choice in changed for document in _documents(area, seed, choice)[0]]


def _edited(document, candidates, rng):
    """The result of the first edit that applies."""
    for edit in rng.sample(candidates, len(candidates)):
        result = edits.copied(document)
        with suppress(*DOES_NOT_APPLY):
            edit(result, rng)
            statement_of(result)
            return result
    return document


def alterations(area, own, neighbours, seed):
    rng = random.Random(seed)

    def graft(document, rng):
        donors = [one for one in own + neighbours if one["statement"].keys() == document["statement"].keys()]
        edits.graft(document, rng.choice(donors), rng)

    for _ in range(max(FEWEST_TRIALS, TRIALS_PER_CERTIFICATE * len(own)) if own else 0):
        document = rng.choice(own)
        for _ in range(rng.choice([1, 1, 2, 2, 3])):
            document = _edited(
                document, rng.choice([edits.EDITS, edits.EDITS, area.EDITS, area.EDITS, [graft]]), rng
            )
        if document not in own and document not in neighbours:
            yield document


def statement_of(document):
    """What the oracle is asked about."""
    return vipr.text(document) if document["kind"] == "vipr" else document["statement"]


def rejection_of(document):
    """None if the checker accepts the document as a file."""
    try:
        if document["kind"] == "vipr":
            check_vipr(vipr.text(document).encode())
        else:
            check(Certificate.from_bytes(json.dumps({"format": 1, **document}).encode()))
    except Rejected as rejection:
        return str(rejection)
    except Exception as error:
        error.add_note(f"raised by {json.dumps(document)}")
        raise
    return None


def gets_accepted(document):
    """Whether the checker accepts the document, perhaps after its own hints have changed it in place."""
    for _ in range(MOST_HINTS + 1):
        if (rejection := rejection_of(document)) is None:
            return True
        if not edits.follow_hint(document, rejection):
            break
    return False
