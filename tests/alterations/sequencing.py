"""Scheduling polytopes of up to four jobs, with equal, zero and fractional lengths."""

from fractions import Fraction

from tests.oracles.geometry import numbers
from tests.oracles.sequencing import read
from verify.sequencing import SchedulingPolytope, decompose, intersect_line, smallest_face

from .edits import copied

ROUNDS = 25


def genuine(draw):
    lengths = [draw([0, 1, 1, 2, 3, Fraction(1, 2)]) for _ in range(draw([1, 2, 3, 3, 4]))]
    times = draw(["start", "half", "completion"])
    polytope = SchedulingPolytope(lengths, times=times)
    schedules = list(read({"processing_times": lengths, "times": times, "point": []})[0].values())
    first, second, third = (draw(schedules) for _ in range(3))
    point = [(2 * a + b + c) / 4 for a, b, c in zip(first, second, third, strict=True)]
    beyond = [2 * a - b + draw([0, 0, 0, 1, -1]) for a, b in zip(first, second, strict=True)]
    yield from (decompose(polytope, one).certificate for one in (point, beyond))
    yield from (smallest_face(polytope, one).certificate for one in (point, first))
    along = [a - c for a, c in zip(second, third, strict=True)]
    for direction in filter(any, [along, [draw([0, 1, -1]) for _ in lengths]]):
        yield from (intersect_line(polytope, one, direction).certificate for one in (point, beyond))


def move_the_point_with_its_lottery(document, rng):
    """Weights may be negative or not sum to one, and the point is their combination of the schedules."""
    statement, proof = document["statement"], document["proof"]
    order, size = proof["order"], len(proof["order"])
    rng.shuffle(order)
    weights = numbers(
        rng.choice([["1"], ["1/3", "2/3"], ["3/2", "-1/2"], ["1/2", "1/4", "1/4"], ["1/2", "1"]])
    )
    schedules, order, terms = read(statement)[0], list(order), []
    proof["schedules"] = []
    for weight in weights:
        moves = [sorted(rng.sample(range(size + 1), 3)) for _ in range(rng.randint(1, 2) if terms else 0)]
        for start, middle, end in moves:
            order[start:end] = order[middle:end] + order[start:middle]
        proof["schedules"].append({"moves": moves, "weight": str(weight)})
        terms.append([weight * time for time in schedules[tuple(order)]])
    statement["point"] = [str(sum(column)) for column in zip(*terms, strict=True)]


def _inequality(statement, rng):
    size = len(statement["jobs"])
    jobs = rng.choices(range(size), k=rng.randint(1, size))
    return {"jobs": rng.choice([jobs, sorted(set(jobs))]), "side": rng.choice(["lower", "upper"])}


def claim_a_miss(document, rng):
    """The point, or the whole line, is said to lie outside."""
    statement = document["statement"]
    first, second = _inequality(statement, rng), _inequality(statement, rng)
    if "interval" in statement:
        stops = document["proof"].get("stops", [first, second])
        statement["interval"] = []
        document["proof"] = rng.choice([{"parallel": first}, {"stops": [first, second]}, {"stops": stops}])
    else:
        problem = {key: statement[key] for key in ("jobs", "processing_times", "times", "point")}
        document.update(
            kind="sequencing-outside", statement=problem, proof={"inequality": first, "amount": "1"}
        )


def slide_along_the_line(document, rng):
    statement, shift = document["statement"], rng.choice([1, -1, Fraction(1, 2)])
    pairs = zip(numbers(statement["point"]), numbers(statement["direction"]), strict=True)
    statement["point"] = [str(time + shift * step) for time, step in pairs]


def keep_one_end(document, rng):
    end = rng.randrange(2)
    for pair in (document["statement"]["interval"], document["proof"]["lotteries"]):
        pair[1 - end] = copied(pair[end])


EDITS = [keep_one_end, move_the_point_with_its_lottery, claim_a_miss, slide_along_the_line]
