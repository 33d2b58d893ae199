"""A few long numbers, or many small parts, must not turn a small file into a large computation."""

import gzip
import random
import tracemalloc
from fractions import Fraction

import pytest

from certificates import Certificate, Rejected, check
from certificates.elimination import has_rank
from certificates.envelope import unpack
from certificates.limits import VARIABLE
from certificates.rationals import integer_from_text
from certificates.reading import Node
from tests.support import forged

LONG = "1" + "0" * 2000  # 103 machine words


def names(count):
    return [f"j{job}" for job in range(count)]


def lottery(lengths, *schedules):
    size = len(lengths)
    problem = {"jobs": names(size), "processing_times": lengths, "times": "half", "point": ["0"] * size}
    listed = [{"weight": str(weight), "moves": moves} for weight, moves in schedules]
    return Certificate("sequencing-lottery", problem, {"order": list(range(size)), "schedules": listed})


def due_date(lengths, tree, penalty="0"):
    """The jobs run in order, and the bound is 0."""
    size, ends = len(lengths), [sum(lengths[: job + 1]) for job in range(len(lengths))]
    statement = {
        "jobs": names(size),
        "processing_times": list(map(str, lengths)),
        "earliness_penalties": ["0"] * size,
        "tardiness_penalties": [penalty] * size,
        "due_date": str(ends[-1]),
        "completion_times": list(map(str, ends)),
        "value": "0",
        "bound": "0",
    }
    return Certificate("due-date", statement, {"unrestricted": tree})


def points(*rows):
    size = len(rows[0])
    polyhedron = {"variables": names(size), "points": list(rows), "rays": [], "lines": []}
    inequality = {"coefficients": ["0"] * size, "bound": "0"}
    return Certificate("valid", {"polyhedron": polyhedron, "inequality": inequality}, {})


TINY = Fraction(1, int(LONG))
POWERS = [2**job for job in range(8)]
CASES = {
    r"points\[0\]: machine words in vectors": points([f"1/{LONG}", *["1"] * 99]),
    r"points\[9\]: machine words in vectors": points(*[[f"1/{LONG}", *["1"] * 9]] * 20),
    "processing_times: machine words in vectors": lottery([f"1/{LONG}", *["1"] * 99], (1, [])),
    "proof: machine words in the mean: 10,300": lottery([LONG, *["1"] * 99], (1, [])),
    "proof: machine words in the mean": lottery(["1"] * 100, (1 - TINY, []), (TINY, [[0, 50, 100]])),
    "words in a table: 26,": due_date(POWERS, [{"multipliers": [LONG] * 8}]),
    "words in a table": due_date([1] * 60, [{"multipliers": [LONG + "00"] * 60, "price": "0"}], LONG),
    "words in the jobs' costs": due_date([int(LONG), *[0] * 29], [{"multipliers": ["0"] * 30}]),
    "words in numbers over their": due_date([1] * 40, [], f"1/{LONG}"),
}


@pytest.mark.parametrize("message", CASES)
def test_long_numbers_count_by_their_length(monkeypatch, message):
    monkeypatch.setenv(VARIABLE, "cells=10000")
    with pytest.raises(Rejected, match=f"{message}.* is over the limit"):
        check(CASES[message])


def test_the_sum_of_the_weights_cannot_grow_without_end(monkeypatch):
    monkeypatch.setenv(VARIABLE, "digits=1000")
    with pytest.raises(Rejected, match="digits in the sum of the weights"):
        check(lottery(["1"], *[(Fraction(1, 10**100 + k), []) for k in range(30)]))


@pytest.mark.parametrize(("price", "steps"), [({}, 10_000), ({"price": "0"}, 40)])
def test_steps_add_up_over_the_leaves(monkeypatch, price, steps):
    leaf = {"multipliers": ["0"] * 15, **price}
    branches = [node for job in range(7) for node in ({"job": job, "role": "early"}, leaf)]
    one_leaf = due_date([0] * 7 + POWERS, [leaf])
    many_leaves = forged(one_leaf, lambda _, proof: proof.update(unrestricted=[*branches, leaf]))
    check(many_leaves)
    monkeypatch.setenv(VARIABLE, f"steps={steps}")
    check(one_leaf)
    with pytest.raises(Rejected, match="steps to fill the tables"):
        check(many_leaves)


def test_a_running_total_is_shared_below_one_root_only(monkeypatch):
    monkeypatch.setenv(VARIABLE, "steps=10")
    for _ in range(2):
        first, second = Node({"parts": [0, 0]}, "proof").fields("parts")["parts"].items()
        first.spend("steps", 6, "work")
        with pytest.raises(Rejected, match=r"parts\[1\]: work: 12 is over"):
            second.spend("steps", 6, "work")


def peak_bytes(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_a_rank_takes_memory_in_proportion_to_the_row():
    assert peak_bytes(lambda: has_rank([(1,) * 5000], 1)) < 10**6


def test_countless_empty_lists_are_refused_before_they_are_built(monkeypatch):
    monkeypatch.setenv(VARIABLE, "cells=2000000")
    data = b"[" + b"[]," * 500_000 + b"[]]"

    def read():
        with pytest.raises(Rejected, match="cells that the JSON values would fill"):
            Certificate.from_bytes(data)

    assert peak_bytes(read) < len(data)


def test_a_gzip_file_may_have_many_members():
    assert unpack(gzip.compress(b"ab") * 3000 + gzip.compress(b"")) == b"ab" * 3000


def test_long_integers_are_read_exactly():
    draw = random.Random(1)
    for length in (1, 599, 600, 601, 1199, 1200, 4000):
        for sign in ("", "+", "-"):
            for digits in ("0123456789", "0000000001", "0"):
                text = sign + "".join(draw.choices(digits, k=length))
                assert integer_from_text(text) == int(text)
    assert integer_from_text("-" + "0" * 2000 + "7") == -7
