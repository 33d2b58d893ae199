"""Packings of up to three item types, with free bins, empty demands and gaps above the LP bound."""

from fractions import Fraction

from tests.oracles.packing import read
from verify.packing import BinType, PackingInstance, pack

from .edits import change_a_value
from .restating import restating

ROUNDS = 24


def genuine(draw):
    if draw([True, False, False]):
        sizes, demands = [15, 10, 6], [draw([1, 1, 3]), 2, draw([4, 4, 4, 3])]
        bins = [BinType(30), *draw([[], [], [BinType(16, Fraction(9, 10))]])]
    else:
        sizes = [draw([2, 3, 3, 4, 5, 7, 11, Fraction(5, 2)]) for _ in range(draw([1, 2, 3, 3]))]
        demands = [draw([0, 1, 2, 3, 4]) for _ in sizes]
        capacities, costs = [4, 6, 7, 10, Fraction(17, 2)], [0, 1, 1, 1, 2, 3, Fraction(3, 2)]
        bins = [BinType(draw(capacities), draw(costs)) for _ in range(draw([1, 1, 2]))]
    yield pack(PackingInstance(sizes, demands, bins=bins)).certificate


def pack_poorly(document, rng):
    """One item to a bin. That suits any changed instance, and leaves room for a false bound."""
    statement = document["statement"]
    items, bins = read(statement)
    largest = bins.index(max(bins))
    document["proof"]["patterns"] = [
        {"bin": largest, "count": str(demand), "items": [[item, "1"]]}
        for item, (_, demand) in enumerate(items)
        if demand
    ]
    statement["value"] = str(bins[largest][1] * sum(demand for _, demand in items))


def raise_the_bound(document, rng):
    pack_poorly(document, rng)
    statement = document["statement"]
    statement["bound"] = str(Fraction(statement["bound"]) + rng.choice([1, 1, Fraction(1, 2)]))


def ease_the_instance(document, rng):
    statement = document["statement"]
    part, key, step = rng.choice([("items", "demand", -1), ("bins", "capacity", 1), ("bins", "capacity", 3)])
    entry = rng.choice(statement[part])
    entry[key] = str(Fraction(entry[key]) + step)
    if document["kind"] == "packing":
        pack_poorly(document, rng)


def _step(size, families, rng):
    """A step, and how many families its case then has."""
    numbers = [str(rng.randint(-1, 3)) for _ in range(size)]
    rows = [[rng.randrange(2), str(rng.randint(1, 6))]]
    return rng.choice(
        [
            ({"prices": numbers, "rows": rows, "searches": ["table"] * families}, 0),
            ({"divide": 0, "item": rng.randrange(size), "at": "0"}, families + 1),
            ({"round": "2", "items": [[0, numbers[0]]], "rows": rows}, families),
            ({"branch": [[0, "1"]], "at": numbers[0]}, families),
        ]
    )


def invent_a_shortage(document, rng):
    """With one bin type the purchases are easy to list, so the bound rests on the steps alone."""
    statement, proof = document["statement"], document["proof"]
    ((_, cost),) = read(statement)[1]
    pack_poorly(document, rng)
    most = int(Fraction(statement["bound"]) / cost) - rng.choice([0, 0, 1])
    statement["bound"] = str((most + 1) * cost)
    steps, families = [], 1
    for _ in range(rng.randint(1, 3)):
        step, families = _step(len(proof["sizes"]), families, rng)
        steps.append(step)
    steps = rng.choice([steps, *(shortage["steps"] for shortage in proof["shortages"])])
    proof["valuations"] = []
    if rng.random() < 0.8:
        proof["shortages"] = [{"bins": [str(most)], "steps": steps}]
    proof["purchases"] = [
        {"slice": ["1"], "from": "0", "to": str(most)},
        {"empty": [[1, "1"], [3, "1"]]},
        {"empty": [[2, "1"], [3, "1"]]},
        *({"point": [str(count)]} for count in range(most + 1)),
    ]


EDITS = [
    restating(change_a_value),
    raise_the_bound,
    ease_the_instance,
    ease_the_instance,
    invent_a_shortage,
    invent_a_shortage,
]
