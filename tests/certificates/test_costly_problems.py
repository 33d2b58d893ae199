"""Small files about mechanisms, dominance, packings, cones and schedules that are costly to check."""

import re
from fractions import Fraction

import pytest

from certificates import Certificate, Rejected, check
from certificates.limits import VARIABLE
from tests.support import forged, stating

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


def restated(certificate, **fields):
    return forged(certificate, stating(**fields))


def correlated(counts, chances):
    """The first job's types have these chances, and every other job has its first type."""
    certificate = mechanism(list(map(even, counts)), model="exponential")
    distribution = certificate.statement["distribution"]
    for job in distribution["jobs"]:
        for entry in job["types"]:
            del entry["probability"]
    distribution["profiles"] = [
        {"types": [own] + [0] * (len(counts) - 1), "probability": str(chance)}
        for own, chance in enumerate(chances)
    ]
    certificate.statement["incentives"]["beliefs"] = "true"
    return certificate


def with_rule(chances, length=1, **parts):
    zeros = [["0"] * len(row) for row in chances]
    return restated(
        mechanism(chances, length), mechanism={"expected_starts": zeros, "payments": zeros} | parts
    )


def problem_of(**problem):
    return restated(dominance(1, 0), problem=problem)


def written_out(objective=(), constraints=()):
    parts = {"objective": list(objective), "constraints": list(constraints)}
    return problem_of(type="0/1", variables=texts(range(30)), sense="min", **parts)


def on_vertices(size, weight=0):
    statement = {"dimension": size, "parallelepiped": cube(size), "point": ["0"] * size}
    proof = {"normals": cube(size)["edges"]}
    return Certificate("vertex-weights", statement | {"weight": str(weight), "rewritten": []}, proof)


def due_date(lengths, ends):
    statement = jobs_of(lengths) | {"jobs": texts(range(len(lengths))), "due_date": str(sum(lengths) // 2)}
    statement |= {"completion_times": texts(ends), "value": "0", "bound": "0"}
    leaf = [{"multipliers": ["0"] * len(lengths)}]
    return Certificate("due-date", statement, {"on_time": leaf, "straddling": leaf})


LIST_ALL = {"prices": ["0"], "rows": [], "searches": ["table"]}
BRANCH_AND_DIVIDE = [{"branch": [], "at": "0"}, {"divide": 0, "item": 0, "at": "0"}]
STARS = forged(relaxation([1] * 3), lambda _, proof: proof.update(cuts=[{"family": "star", "jobs": [0]}]))
LATER_LIMITS = [
    ("steps", "steps to fill and join", due_date([1, 1], [1, 2])),
    ("digits", "completion_times: digits in a common", due_date([0] * 30, COPRIME)),
    ("dimension", "processing_times: jobs", relaxation([1])),
    ("rows", "coefficients of the cuts", restated(STARS, families=["star"])),
    ("points", "pairs of jobs", problem_of(type="due-date", **jobs_of([1, 1]))),
    (
        "digits",
        r"constraints\[0\]: digits in a common",
        written_out(constraints=[ZERO | {"terms": {"indices": list(range(30)), "values": texts(COPRIME)}}]),
    ),
    ("digits", "problem: digits in a common", written_out([[[], str(value)] for value in COPRIME])),
    ("dimension", "jobs: jobs", mechanism([[1]])),
    ("dimension", "type profiles", mechanism([even(3)] * 2, gaps=[])),
    ("cells", "gaps: profiles times jobs", mechanism([even(2)] * 12, gaps=[])),
    ("cells", "gaps: machine words in the chances", mechanism([[TINY, 1 - TINY]] * 12, gaps=[])),
    ("cells", "words in the chances of the types", correlated([2, 30], [TINY, 1 - TINY])),
    ("cells", "terms of expected start times", correlated([2, 2], even(2))),
    ("digits", "types: digits in a common", mechanism([COPRIME])),
    ("points", "pairs of types", mechanism([[1]] * 4)),
    ("points", "triangles", restated(mechanism([[1]] * 6, model="exponential"), deterministic=True)),
    ("cells", "profiles times pairs of jobs", with_rule([[1]] * 2, start_times=[])),
    ("cells", "start_times: machine words", with_rule([[TINY, 1 - TINY]] * 6, start_times=[])),
    ("digits", "payments: digits in a common", with_rule([even(30)], payments=[texts(COPRIME)])),
    ("digits", "mechanism: digits in a common", with_rule([even(30), [1]], precedence=texts(COPRIME))),
    ("dimension", "item types", packing([1], 1)),
    ("cells", "bin types times all types", packing([1], 1)),
    ("cells", "entries in the rows of a box", packing([1], 1, costs=[0] * 3)),
    ("points", "copies of an item to try", packing([1], 9, valuations=valued([0], -1))),
    ("points", r"searches\[0\]: listed patterns", packing([1, 2], 2, valuations=valued([0, 0], -1))),
    (
        "points",
        r"steps\[0\]: listed patterns",
        packing(
            [1],
            2,
            costs=[0, 0],
            shortages=[{"bins": ["1", "1"], "steps": [LIST_ALL | {"searches": ["table"] * 2}]}],
        ),
    ),
    ("cells", "patterns times rows", packing([1], 20, shortages=shortage(LIST_ALL))),
    (
        "cells",
        "entries of families and rows",
        packing([1], 1, costs=[0] * 5, shortages=[{"bins": ["1"] * 5, "steps": BRANCH_AND_DIVIDE}]),
    ),
    ("steps", "steps to add up rows", packing([1], 1, purchases=[{"empty": [[2, "1"]]}])),
    ("dimension", "polyhedron: coordinates", normal_form(space(1))),
    ("points", "vertices", on_vertices(2)),
    ("cells", "coordinates of vertices", on_vertices(2)),
    ("cells", "words in the weighted point", on_vertices(2, LONG)),
    (
        "cells",
        "entries in the system of the cells",
        no_sum([space(1)], cuts=[{"split": ["1"], "at": "0"}, "keep", "keep"]),
    ),
    ("digits", "digits in the size of the box", no_sum([space(3)], truncated=[0])),
]


@pytest.mark.parametrize(("name", "message", "certificate"), LATER_LIMITS)
def test_a_limit_is_met_when_each_refusal_is_followed(monkeypatch, name, message, certificate):
    """The limit rises from its least value to what each refusal asks for, so none hides a later one."""
    allowed = 300 if name == "digits" and "common" in message else 0
    while True:
        monkeypatch.setenv(VARIABLE, f"{name}={allowed}")
        with pytest.raises(Rejected, match="is over the limit") as refusal:
            check(certificate)
        if re.search(message, str(refusal.value)):
            break
        allowed = int(re.search(r"([\d,]+) is over", str(refusal.value))[1].replace(",", ""))
