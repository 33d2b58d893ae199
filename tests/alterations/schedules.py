"""Up to five jobs with nested windows and fractional times, on up to two machine types."""

from fractions import Fraction

from verify.high_multiplicity import Instance, JobType, MachineType, solve

from .edits import change_a_value
from .restating import restating

ROUNDS = 20
OBJECTIVES = ["cost", "makespan", "tardy-weight"]


def genuine(draw):
    machines = [
        MachineType(name, draw([None, 1, 1, 2]), cost=draw([0, 1, 1, 2, Fraction(3, 2)]))
        for name in draw(["m", "m", "mn"])
    ]
    jobs = []
    for position, count in enumerate(draw([(3,), (1, 1), (2, 2), (0, 2), (1, 1, 1), (2, 1, 2)])):
        length, release = draw([1, 1, 2, 3, Fraction(3, 2)]), draw([0, 0, 1, 2, Fraction(1, 2)])
        deadline = draw([None, *(release + length + spare for spare in (0, 0, 1, 3, Fraction(5, 3)))])
        prices = {"weight": draw([0, 1, 2, Fraction(1, 2)]), "cost": draw([0, 0, 1, Fraction(1, 3)])}
        jobs.append(JobType(f"j{position}", count, length, release_time=release, deadline=deadline, **prices))
    instance = Instance(jobs, machines, objective=draw(OBJECTIVES), preemptive=draw([False, False, True]))
    yield solve(instance).certificate


def keep_only_the_bound(document, rng):
    document["statement"]["value"], document["proof"]["configurations"] = None, []


def raise_the_bound(document, rng):
    keep_only_the_bound(document, rng)
    higher = Fraction(document["statement"]["bound"]) + rng.choice([1, Fraction(1, 2), Fraction(1, 100)])
    document["statement"]["bound"] = rng.choice([str(higher)] * 4 + ["infinity"])


def _change_the_instance(statement, sign, rng):
    """It gets easier if the sign is 1, and harder if it is -1."""
    machine = rng.choice(statement["machines"])
    task, job = rng.choice(machine["tasks"]), rng.choice(statement["jobs"])
    step = rng.choice([1, Fraction(1, 2), Fraction(1, 3)])
    changes = [(task, key, -step) for key in ("processing_time", "release_time", "cost")]
    changes += [(task, "deadline", step), (machine, "count", 1), (job, "count", -1), (job, "weight", -step)]
    part, key, change = rng.choice(changes)
    part[key] = str(Fraction(part[key]) + sign * change)
    if rng.random() < 0.2:
        statement["preemptive"] = sign > 0


def ease_the_instance(document, rng):
    keep_only_the_bound(document, rng)
    _change_the_instance(document["statement"], 1, rng)


def harden_the_instance(document, rng):
    """With the bound 0, only the rules of the timetables stand against a false value."""
    document["statement"]["bound"], document["proof"]["refutation"] = "0", None
    _change_the_instance(document["statement"], -1, rng)


def change_the_objective(document, rng):
    keep_only_the_bound(document, rng)
    document["statement"]["objective"] = rng.choice(OBJECTIVES)


EDITS = [raise_the_bound, ease_the_instance, change_the_objective]
EDITS += map(restating, [harden_the_instance, harden_the_instance, change_a_value])
