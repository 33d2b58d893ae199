"""Small files about mechanisms, dominance, packings, cones and schedules that are costly to check."""

from fractions import Fraction

import pytest

from certificates import Certificate, Rejected, check
from certificates.limits import VARIABLE

LONG = 10**2000  # 103 machine words
TINY = Fraction(1, LONG)
COPRIME = [Fraction(1, 10**100 + k) for k in range(30)]
NO_MULTIPLIERS = {"tree": [{"weight": "1"}]}


def texts(values):
    return [str(value) for value in values]


def mechanism(chances, length=1, model="compact", **gaps):
    """`chances` has a row for each job."""
    jobs = [
        {
            "name": f"j{job}",
            "types": [
                {"weight": str(own), "processing_time": str(length), "probability": str(chance)}
                for own, chance in enumerate(row)
            ],
        }
        for job, row in enumerate(chances)
    ]
    incentives = {"dominant": False, "ex_post": False, "understate": False, "beliefs": "reported"}
    statement = {"distribution": {"jobs": jobs}, "incentives": incentives, "value": None, "bound": "0"}
    statement |= {"deterministic": bool(gaps), "iia": False, "weights_only": False}
    return Certificate("mechanism", statement, {"model": model, "search": NO_MULTIPLIERS, **gaps})


def even(count):
    return [Fraction(1, count)] * count


def lopsided(count, unit=1):
    """All subsets of these chances have different sums."""
    shares = [unit * 2**k + (unit > 1) for k in range(count)]
    return [Fraction(share, sum(shares)) for share in shares]


def jobs_of(lengths, penalty="0"):
    penalties = dict.fromkeys(["earliness_penalties", "tardiness_penalties"], [penalty] * len(lengths))
    return {"processing_times": texts(lengths), **penalties}


def dominance(size, value, rules=0):
    variables = [f"x{j}" for j in range(size)]
    problem = {"type": "0/1", "variables": variables, "sense": "min"}
    problem |= {"objective": [[[], str(value)]], "constraints": []}
    rule = {"name": "stay", "set": NO_PATTERN} | dict.fromkeys(["distance", "change", "inequality"], ZERO)
    statement = {"problem": problem, "rules": [rule] * rules, "solutions": 2**size, "removed": 0}
    return Certificate("dominance", statement, {})


def star_cut(size, rules):
    problem = {"type": "max-cut", "nodes": texts(range(size)), "edges": [[0, v, "0"] for v in range(1, size)]}
    rule = {"where": NO_PATTERN, "set": {"zeros": [0], "ones": []}, "inequality": ZERO}
    search = NO_MULTIPLIERS | {"solution": ZERO["terms"]}
    statement = {"problem": problem, "solution": "0" * size, "value": "0", "bound": "0"}
    return Certificate("dominance-optimum", statement, {"rules": [rule] * rules, "search": search})


def relaxation(lengths, point=()):
    statement = jobs_of(lengths) | {"families": ["hamiltonian-path"], "value": "0", "bound": "0"}
    solution = {"indices": list(range(len(point))), "values": texts(point)}
    return Certificate("due-date-relaxation", statement, NO_MULTIPLIERS | {"solution": solution})


def packing(sizes, demand, capacity=None, *, costs=(0,), **parts):
    """All items go into one bin."""
    items = [{"size": str(size), "demand": str(demand)} for size in sizes]
    bins = [{"capacity": str(capacity or demand * sum(sizes)), "cost": str(cost)} for cost in costs]
    pattern = {"bin": 0, "count": "1", "items": [[item, str(demand)] for item in range(len(sizes))]}
    proof = {"patterns": [pattern], "sizes": texts(sizes), "valuations": [], "shortages": [], "purchases": []}
    return Certificate("packing", {"items": items, "bins": bins, "value": "0", "bound": "0"}, proof | parts)


def valued(prices, allowance, times=1, search="table"):
    return [{"prices": texts(prices), "allowances": [str(allowance)], "searches": [search]}] * times


def shortage(*steps):
    return [{"bins": ["1"], "steps": list(steps)}]


def space(size, *rows):
    return {"dimension": size, "inequalities": list(map(texts, rows))}


def cube(size, side=1):
    edges = [texts(side * (axis == other) for other in range(size)) for axis in range(size)]
    return {"origin": ["0"] * size, "edges": edges}


def normal_form(polyhedron, parallelepipeds=(), given=()):
    lists = {"parallelepipeds": list(parallelepipeds), "given": list(given), "rewritten": []}
    return Certificate("cone-normal-form", {"polyhedron": polyhedron, **lists}, {})


def partition(polyhedron, *steps):
    statement = {"polyhedron": polyhedron, "parallelepipeds": []}
    return Certificate("parallelepiped-cover", statement, {"partition": list(steps), "normals": []})


def no_sum(sources, truncated=(), tree=(), cuts=("keep",)):
    refutation = {"partitions": [list(cuts)] * len(sources), "tree": list(tree)}
    statement = {"sources": sources, "target": space(1), "meets": False}
    return Certificate("integer-cone", statement, {"truncated": list(truncated), "refutation": refutation})


def task(length=1, release=0, deadline=1000, cost=0):
    keys = ("processing_time", "release_time", "deadline", "cost")
    return dict(zip(keys, texts([length, release, deadline, cost]), strict=True))


def schedule(tasks, weights=None, runs=None, count=1):
    weights = texts(weights or [1] * len(tasks))
    jobs = [{"name": f"j{job}", "count": "1", "weight": weight} for job, weight in enumerate(weights)]
    statement = {"objective": "cost", "preemptive": True, "jobs": jobs, "bound": "1"}
    statement["machines"] = [{"name": "m", "count": None, "cost": "1", "tasks": tasks}]
    statement["value"] = None if runs is None else "1"
    configurations = [] if runs is None else [{"machine": 0, "count": str(count), "runs": runs}]
    return Certificate("machine-schedule", statement, {"configurations": configurations, "refutation": None})


ZERO = {"terms": {"indices": [], "values": []}, "constant": "0"}
NO_PATTERN = {"zeros": [], "ones": []}
GAP = {"variable": 0, "below": "0", "above": f"1/{2**30}"}
CASES = {
    "words in numbers over their common denominator": mechanism([even(2)] * 30, LONG),
    "words in the expected starts": mechanism([even(2)] * 10, LONG),
    "words in the expected starts: ": mechanism([[TINY, 1 - TINY]] * 3, model="exponential"),
    "words in the coefficients of the program": mechanism([even(20)], LONG),
    "words in subset sums": mechanism([[1], [1], lopsided(26, 10**320)], gaps=[GAP]),
    "steps to check the gaps": mechanism([[1], [1], lopsided(12)], gaps=[GAP] * 100),
    "words in the values of the solutions": dominance(7, LONG),
    "steps to try the rules": dominance(5, 0, rules=50),
    "steps to check the rules": star_cut(50, rules=200),
    "words in the costs of the pairs": relaxation([LONG] * 10),
    "words in the lengths of the paths": relaxation([1] * 6, [Fraction(1, 2)] * 6 + [TINY] * 15),
    "items: digits in a common": packing(COPRIME, 1, 1),
    "bins: digits in a common": packing([1], 1, costs=COPRIME),
    "words in the copies of each item": packing([1] * 10, 1, LONG, costs=[0] * 10),
    "words in the numbers of packed": packing(
        [1] * 100, 1, patterns=[{"bin": 0, "count": str(LONG), "items": []}]
    ),
    "words in the states of a knapsack": packing([1], LONG, valuations=valued([1], 0)),
    "words in the stored states": packing(
        range(1, 13), 1, valuations=valued([k * 10**400 for k in range(1, 13)], 0)
    ),
    "steps of knapsack tables": packing([2, 3], 100, valuations=valued([2, 0], 200, times=100)),
    "entries of selections": packing(range(1, 31), 20, valuations=valued([0] * 30, -1)),
    "entries of listed patterns": packing(range(1, 13), 1, valuations=valued([0] * 12, -1)),
    "entries of the open cases": packing([1], 1, shortages=shortage(*[{"branch": [], "at": "0"}] * 200)),
    "rows: machine words in a sum of rows": packing(
        [1],
        100,
        shortages=shortage(
            {"prices": ["0"], "rows": [], "searches": ["table"]},
            {"round": "1", "items": [], "rows": [[0, str(LONG)]]},
        ),
    ),
    "steps to build the rows of boxes": packing(range(1, 81), 1, valuations=valued([0] * 80, 0, search=[])),
    "coordinates of all polyhedra": no_sum([space(1000)] * 11),
    "kept leaves": no_sum(
        [space(1, [1, LONG])] * 10, cuts=[{"split": ["1"], "at": "0"}, "keep"] * 10 + ["keep"]
    ),
    "rows of the open branches": no_sum([space(5)], truncated=[0], tree=[{"switch": 0}] * 200),
    "words in a sum of rows": partition(space(100, [1] * 101), {"farkas": [[0, str(LONG)]]}),
    "steps to add up rows": partition(space(100, [1] * 101), {"farkas": [[0, "1"]] * 100}),
    "words in the weighted sum": normal_form(space(100), given=[{"point": ["1"] * 100, "weight": str(LONG)}]),
    "steps to test points": normal_form(space(1, *[[0, 1]] * 101), given=[{}] * 100),
    "steps to find ranks": normal_form(space(2), [cube(2, LONG)]),
    "steps to test parallelepipeds": normal_form(space(1, *[[0, 1]] * 100), [cube(1)] * 100),
    "words in coordinates of vertices": normal_form(space(5), [cube(5, LONG)]),
    "[0-9].: coordinates of vertices": normal_form(space(6), [cube(6)] * 30),
    "machines: digits in a common": schedule([task(length) for length in COPRIME]),
    "machines: digits in a common denominator": schedule([task(cost=cost) for cost in COPRIME]),
    "jobs: digits in a common": schedule([task()] * 30, COPRIME),
    "digits in the work done": schedule(
        [task()], runs=[{"job": 0, "start": str(at), "end": str(at + bit)} for at, bit in enumerate(COPRIME)]
    ),
    "words in the numbers of jobs left": schedule([task()] * 100, runs=[], count=LONG),
    "pairs of job types in each phase": schedule([task(release=job) for job in range(22)]),
    "words in the systems of the machines": schedule([task(deadline=LONG)] * 5),
}
LIMITS = {
    "words in subset sums": "cells=120000",
    "words in the stored states": "cells=5000",
    "[0-9].: coordinates of vertices": "steps=10000",
}


@pytest.mark.parametrize("message", CASES)
def test_the_work_is_refused_before_it_is_done(monkeypatch, message):
    usual = "steps=10000" if "steps" in message else "digits=1000" if "digits" in message else "cells=10000"
    monkeypatch.setenv(VARIABLE, LIMITS.get(message, usual))
    with pytest.raises(Rejected, match=f"{message}.* is over the limit"):
        check(CASES[message])
