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
}
LIMITS = {"words in subset sums": "cells=120000"}


@pytest.mark.parametrize("message", CASES)
def test_the_work_is_refused_before_it_is_done(monkeypatch, message):
    monkeypatch.setenv(VARIABLE, LIMITS.get(message, "steps=10000" if "steps" in message else "cells=10000"))
    with pytest.raises(Rejected, match=f"{message}.* is over the limit"):
        check(CASES[message])
