"""Common due date instances of up to four jobs, with ties, zeros and fractions."""

from fractions import Fraction

from tests.oracles.due_date import cost
from verify.due_date import Instance, solve

ROUNDS = 20
ENTRIES = [0, 1, 1, 2, 3, 5, Fraction(1, 2), Fraction(4, 3)]


def genuine(draw):
    size = draw([1, 2, 2, 3, 3, 3, 3, 4])
    lengths, alpha, beta = ([draw(ENTRIES) for _ in range(size)] for _ in range(3))
    due = draw([0, 1, 2, Fraction(1, 2), Fraction(sum(lengths), 3), Fraction(sum(lengths), 2), sum(lengths)])
    yield solve(Instance(lengths, alpha, beta, due)).certificate


def reschedule(document, rng):
    """Another schedule, in which jobs sometimes overlap or start before 0."""
    statement = document["statement"]
    machines, ends = statement.get("machines", [statement]), statement["completion_times"]
    placed = [0] * len(ends)
    if "machines" in statement:
        statement["assignment"] = placed = [rng.randrange(len(machines)) for _ in ends]
    for k, machine in enumerate(machines):
        lengths, due = [*map(Fraction, machine["processing_times"])], Fraction(machine["due_date"])
        clock = rng.choice([0, 0, due, due - lengths[0], due + 1])
        for job in rng.sample(range(len(ends)), len(ends)):
            if placed[job] == k:
                clock += lengths[job] + rng.choice([0] * 8 + [1, -1])
                ends[job] = str(clock)


def call_another_schedule_optimal(document, rng):
    reschedule(document, rng)
    document["statement"]["value"] = document["statement"]["bound"] = str(cost(document["statement"]))


def _tree(size, roles, depth, rng):
    if depth and rng.random() < 0.6:
        branch = {"job": rng.randrange(size), "role": rng.choice(roles)}
        return [branch, *_tree(size, roles, depth - 1, rng), *_tree(size, roles, depth - 1, rng)]
    leaf = {"multipliers": [str(rng.choice([-1, 8, *ENTRIES])) for _ in range(size)]}
    return [leaf | rng.choice([{}, {}, {"price": str(rng.choice([-1, -3, *ENTRIES]))}])]


def invent_a_proof(document, rng):
    """The schedule is a poor one, so that the bound can rise as far as the checker lets it."""
    call_another_schedule_optimal(document, rng)
    size, sides = len(document["statement"]["jobs"]), ["early", "tardy"]
    on_time, straddling = _tree(size, sides, 2, rng), _tree(size, [*sides, "straddling"], 2, rng)
    document["proof"] = rng.choice(
        [{"unrestricted": on_time}, {"on_time": on_time, "straddling": straddling}]
    )


EDITS = [call_another_schedule_optimal, invent_a_proof]
