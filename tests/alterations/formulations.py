"""The six formulations and the five variants, with their relaxations, for up to three jobs."""

from fractions import Fraction

from tests.oracles.formulations import VARIANTS, variant_cost
from verify import formulations
from verify.due_date import Instance
from verify.formulations import FORMULATIONS, formulate, solve_formulation

from .due_date import reschedule
from .programs import invent_a_leaf, split_a_leaf

ROUNDS = 48
AMOUNTS = [0, 1, 2, 3, "1/2"]


def _instance(draw, size, dates, whole=False):
    lengths = [draw([1, 2, 3 if whole else "3/2"]) for _ in range(size)]
    alpha, beta = ([draw(AMOUNTS) for _ in range(size)] for _ in range(2))
    return Instance(lengths, alpha, beta, draw(dates))


def variant(draw, name, size):
    """`draw(options)` makes every choice."""
    late = [2 * size, 2 * size + Fraction(1, 2)]
    if name == "machines":
        return formulations.formulate_machines(_instance(draw, size, late) for _ in range(draw([1, 2, 2, 3])))
    jobs = _instance(draw, size, late if name == "batch" else [0, 1, "3/2", 2, 3, *late])
    if name == "batch":
        return formulations.formulate_batch_delivery(jobs, draw(AMOUNTS))
    if name == "window":
        return formulations.formulate_due_window(jobs, jobs.due_date + Fraction(draw(AMOUNTS)))
    costs = [draw([*AMOUNTS, 7]) for _ in range(size)]
    return formulations.formulate_setup_costs(jobs, costs, tardiness=name == "setup")


def genuine(draw):
    name, size = draw(list(FORMULATIONS)), draw([1, 2, 2, 3])
    dates = [6, 7] if name in ("f1", "f2", "f3") else [0, 1, 2, 6]
    plain = formulate(name, _instance(draw, size, dates, whole=name == "time-indexed"))
    related = variant(draw, draw(list(VARIANTS)), size)
    for formulation in (plain, related):
        yield from (solve_formulation(formulation, relax=relax).certificate for relax in (False, True))
    yield solve_formulation(related, time_limit=0).certificate


def cost_another_schedule(document, rng):
    reschedule(document, rng)
    statement = document["statement"]
    statement["value"] = str(variant_cost(statement))
    statement["bound"] = rng.choice([statement["bound"], statement["value"]])


def change_the_problem(document, rng):
    """Another variant on the same jobs, with the old proof."""
    statement = document["statement"]
    name, size = rng.choice(["setup", "setup-only", "batch", "window"]), len(statement["jobs"])
    needed = {
        "setup_costs": name.startswith("setup") and [str(rng.choice(AMOUNTS))] * size,
        "batch_rate": name == "batch" and str(rng.choice(AMOUNTS)),
        "window_end": name == "window" and str(Fraction(statement["due_date"]) + rng.randrange(2)),
        "tardiness_penalties": name in ("setup", "window") and ["1"] * size,
    }
    for key, default in needed.items():
        old = statement.pop(key, default)
        statement.update({key: old} if default else {})
    statement.pop("formulation", None)
    statement["problem"], document["kind"] = name, "due-date-variant"


def change_integrality(document, rng):
    statement = document["statement"]
    statement["relaxed"] = not statement["relaxed"]
    if statement.pop("completion_times", None) is None:
        statement["completion_times"] = ["0"] * len(statement["jobs"])
        reschedule(document, rng)
    else:
        statement.pop("assignment", None)


def shorten_the_distances(document, rng):
    """Only a non-overlapping inequality forbids this, and the proof no longer lists any."""
    search, size = document["proof"]["search"], len(document["statement"]["jobs"])
    search["cuts"].clear()
    search["tree"], solution = [{"weight": "1"}], search["solution"]
    for position, index in enumerate(solution["indices"]):
        if 0 <= index - size * (size + 1) // 2 < 2 * size and rng.random() < 0.7:
            solution["values"][position] = "0"


EDITS = [reschedule, cost_another_schedule, change_the_problem, change_integrality, shorten_the_distances]
EDITS += [invent_a_leaf, split_a_leaf]
