"""The six formulations and their relaxations, for up to three jobs."""

from verify.due_date import Instance
from verify.formulations import FORMULATIONS, formulate, solve_formulation

from .due_date import reschedule
from .programs import invent_a_leaf, split_a_leaf

ROUNDS = 18


def genuine(draw):
    name, size = draw(list(FORMULATIONS)), draw([1, 2, 2, 3])
    lengths = [draw([1, 2, 3 if name == "time-indexed" else "3/2"]) for _ in range(size)]
    alpha, beta = ([draw([0, 1, 2, 3, "1/2"]) for _ in range(size)] for _ in range(2))
    due = draw([6, 7] if name in ("f1", "f2", "f3") else [0, 1, 2, 6])
    formulation = formulate(name, Instance(lengths, alpha, beta, due))
    yield from (solve_formulation(formulation, relax=relax).certificate for relax in (False, True))


def change_integrality(document, rng):
    statement = document["statement"]
    statement["relaxed"] = not statement["relaxed"]
    if statement.pop("completion_times", None) is None:
        statement["completion_times"] = ["0"] * len(statement["jobs"])
        reschedule(document, rng)


def shorten_the_distances(document, rng):
    """Only a non-overlapping inequality forbids this, and the proof no longer lists any."""
    search, size = document["proof"]["search"], len(document["statement"]["jobs"])
    search["cuts"].clear()
    search["tree"], solution = [{"weight": "1"}], search["solution"]
    for position, index in enumerate(solution["indices"]):
        if 0 <= index - size * (size + 1) // 2 < 2 * size and rng.random() < 0.7:
            solution["values"][position] = "0"


EDITS = [reschedule, invent_a_leaf, split_a_leaf, change_integrality, shorten_the_distances]
