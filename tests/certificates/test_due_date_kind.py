"""The checker's rules for common due date certificates."""

import random
from fractions import Fraction
from itertools import accumulate, permutations, product

import pytest

from certificates import Certificate, Rejected, check
from certificates.due_date import (
    EARLY,
    STRADDLING,
    TARDY,
    Item,
    Job,
    extended,
    most_states,
    on_time_bound,
    priced_bound,
    straddling_bound,
)
from certificates.kinds.due_date import Problem, leaf_bound
from certificates.limits import VARIABLE
from certificates.reading import Node
from tests.support import assert_rejected, forged, stating
from verify.due_date import Instance, solve

PLACE = Node(None, "leaf")
ZEROS = {"multipliers": ["0", "0"]}


def two_jobs():
    """Falq's Figure 8, written out without the solver: 10 with a straddling job, and 12 without."""
    statement = {
        "jobs": ["a", "b"],
        "processing_times": ["3", "3"],
        "earliness_penalties": ["2", "2"],
        "tardiness_penalties": ["4", "4"],
        "due_date": "4",
        "completion_times": ["3", "6"],
        "value": "10",
        "bound": "10",
    }
    straddling = [{"job": 0, "role": "straddling"}, dict(ZEROS), dict(ZEROS)]
    return Certificate("due-date", statement, {"on_time": [dict(ZEROS)], "straddling": straddling})


def in_proof(**changes):
    return lambda statement, proof: proof.update(changes)


def test_the_accepted_sentence_tells_an_optimum_from_an_interval():
    assert check(two_jobs()) == "The schedule of 2 jobs with common due date 4 costs 10, which is optimal."
    assert check(forged(two_jobs(), stating(bound="7"))).endswith("no schedule costs less than 7.")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"jobs": ["a", "a"]}, "a name is repeated"),
        ({"processing_times": ["3"]}, "expected 2 entries"),
        ({"processing_times": ["3", "-3"]}, r"processing_times\[1\]: -3 is less than 0"),
        ({"earliness_penalties": ["2", "-2"]}, r"earliness_penalties\[1\]: -2 is less than 0"),
        ({"tardiness_penalties": ["-4", "4"]}, r"tardiness_penalties\[0\]: -4 is less than 0"),
        ({"due_date": "-1"}, "due_date: -1 is less than 0"),
        ({"completion_times": ["3"]}, "expected 2 entries"),
        ({"completion_times": ["1", "4"], "value": "6", "bound": "6"}, "job 0 starts at -2"),
        ({"completion_times": ["4", "4"], "value": "0", "bound": "0"}, "job 1 starts at 1"),
        ({"value": "9", "bound": "9"}, "the schedule costs 10, not 9"),
        ({"value": "11"}, "the schedule costs 10, not 11"),
        ({"bound": "11"}, "11 is more than the cost 10"),
        ({"machines": "2"}, "unknown field"),
    ],
)
def test_a_false_statement_is_rejected(changes, message):
    assert_rejected(two_jobs(), stating(**changes), message)


def test_a_job_of_length_zero_cannot_sit_inside_another():
    certificate = solve(Instance([2, 0], [1, 1], [1, 1], 1)).certificate
    inside = stating(completion_times=["2", "1"], value="1", bound="1")
    assert_rejected(certificate, inside, "job 1 starts at 1, but the machine is free from 2")


def test_the_best_schedule_without_a_straddling_job_does_not_pass_as_optimal():
    worse = stating(completion_times=["4", "7"], value="12", bound="12")
    assert_rejected(two_jobs(), worse, r"straddling\[1\]: the multipliers prove only 10, not 12")


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"on_time": []}, "a branch is still open"),
        ({"on_time": [{"job": 0, "role": "early"}, ZEROS]}, "a branch is still open"),
        ({"on_time": [ZEROS, ZEROS]}, "the tree is complete before this node"),
        ({"on_time": [{"multipliers": ["0"]}]}, "expected 2 entries"),
        ({"on_time": [{"multipliers": ["100", "0"]}]}, r"on_time\[0\]: the multipliers prove only"),
        ({"on_time": [ZEROS | {"price": "0"}]}, "prove only 0, not 10"),
        ({"on_time": [ZEROS | {"price": "-1"}]}, "-1 is less than 0"),
        ({"on_time": [ZEROS | {"bound": "10"}]}, "unknown field"),
        ({"on_time": [{"job": 2, "role": "early"}, ZEROS, ZEROS]}, "an index from 0 to 1"),
        ({"on_time": [{"job": 0, "role": "late"}, ZEROS, ZEROS]}, "one of early, tardy, straddling"),
        ({"on_time": [{"job": 0, "role": "straddling"}, ZEROS, ZEROS]}, "already decided"),
        ({"on_time": [{"job": 0, "role": "early"}] * 2 + [ZEROS] * 3}, "already decided"),
        ({"unrestricted": [ZEROS]}, "unknown field"),
    ],
)
def test_a_broken_tree_is_rejected(changes, message):
    assert_rejected(two_jobs(), in_proof(**changes), message)


def test_the_straddling_case_cannot_be_left_out():
    assert_rejected(two_jobs(), lambda statement, proof: proof.pop("straddling"), "'straddling' is missing")


def test_an_unrestricted_tree_may_start_the_schedule_before_zero():
    def relabel(statement, proof):
        proof.clear()
        proof["unrestricted"] = [ZEROS]

    assert_rejected(two_jobs(), relabel, "prove only 6, not 10")


def test_a_bound_is_rounded_up_only_as_far_as_the_due_date_allows():
    # Lengths and penalties alone would round the optimum 3/2 up to 2, the cost of starting at the due date.
    certificate = solve(Instance([2], [1], [1], "1/2")).certificate
    assert_rejected(
        certificate, stating(completion_times=["5/2"], value="2", bound="2"), "prove only 3/2, not 2"
    )


@pytest.mark.parametrize(
    ("setting", "message"),
    [("dimension=1", "jobs"), ("points=1", "states"), ("steps=1", "steps"), ("cells=1", "open branches")],
)
def test_limits_apply(monkeypatch, setting, message):
    monkeypatch.setenv(VARIABLE, setting)
    with pytest.raises(Rejected, match=f"{message}.* is over the limit"):
        check(two_jobs())


def test_limits_apply_to_priced_leaves_and_denominators(monkeypatch):
    priced = forged(two_jobs(), in_proof(on_time=[{"multipliers": ["9", "9"], "price": "0"}]))
    fine = forged(two_jobs(), in_proof(on_time=[{"multipliers": ["1/99991", "1/99989"]}]))
    for setting, certificate in (("points=1", priced), ("steps=1", priced), ("digits=6", fine)):
        monkeypatch.setenv(VARIABLE, setting)
        with pytest.raises(Rejected, match="is over the limit"):
            check(certificate)


def test_a_huge_table_is_refused_before_it_is_built():
    lengths = [2**job for job in range(60)]
    certificate = solve(Instance(lengths, [0] * 60, [0] * 60, sum(lengths))).certificate
    assert_rejected(certificate, in_proof(unrestricted=[{"multipliers": ["0"] * 60}]), "states in a table")


def test_most_states_is_an_upper_bound():
    draw = random.Random(1)
    for _ in range(300):
        items = [Item(draw.choice([0, 2, 3, 4, 50]), 0, 0, draw.random() < 0.2) for _ in range(6)]
        last, table = draw.randint(0, 70), {0: 0}
        for item in items:
            table = extended(table, item, last)
            assert len(table) <= most_states(items, last)


def cheapest_with_roles(jobs, due, straddling):
    """Over all sequences, with no use of ratios."""
    costs = []
    for sequence in permutations(jobs):
        ends = list(accumulate(job.length for job in sequence))
        for split in range(len(jobs) + (not straddling)):
            before = ends[split - 1] if split else 0
            if before > due or (straddling and not before < due < ends[split]):
                continue
            start = 0 if straddling else due - before
            roles = [EARLY] * split + [STRADDLING] * straddling + [TARDY] * len(jobs)
            if all(role in job.roles for job, role in zip(sequence, roles, strict=False)):
                lateness = (start + end - due for end in ends)
                pairs = zip(sequence, lateness, strict=True)
                costs.append(sum(max(-job.earliness * late, job.tardiness * late) for job, late in pairs))
    return min(costs, default=None)


@pytest.mark.parametrize("straddling", [False, True])
def test_no_multipliers_prove_more_than_the_cheapest_schedule_with_those_roles(straddling):
    draw, met = random.Random(2), {"table": 0, "priced": 0}
    every_role = [EARLY, TARDY, STRADDLING][: 2 + straddling]
    for _ in range(2500):
        jobs = [
            Job(
                *(draw.randint(0, 4) for _ in range(3)),
                draw.randint(-2, 14),
                frozenset(draw.sample(every_role, draw.randint(1, len(every_role)))),
            )
            for _ in range(draw.randint(1, 4))
        ]
        due = draw.randint(0, sum(job.length for job in jobs) + 1)
        least = cheapest_with_roles(jobs, due, straddling)
        if least is None:
            continue
        bounds = {
            "table": (straddling_bound if straddling else on_time_bound)(jobs, due, PLACE),
            "priced": max(priced_bound(jobs, due, price, straddling, PLACE) for price in range(9)),
        }
        for rule, bound in bounds.items():
            assert bound is not None and bound <= least, (rule, jobs, due)
            met[rule] += bound == least
    assert min(met.values()) > 30, "bounds that are never tight would test little"


def test_a_proof_does_not_carry_over_to_a_worse_schedule():
    draw = random.Random(3)
    for _ in range(60):
        lengths, alpha, beta = (
            [Fraction(draw.randint(1, 9), draw.randint(1, 3)) for _ in range(4)] for _ in "pab"
        )
        instance = Instance(lengths, alpha, beta, sum(lengths) * Fraction(draw.randint(0, 9), 8))
        solution = solve(instance)
        later = [end + Fraction(1, 1000) for end in solution.completion_times]
        value = sum(
            max(a * (instance.due_date - end), b * (end - instance.due_date))
            for a, b, end in zip(alpha, beta, later, strict=True)
        )
        if value > solution.value:
            change = stating(completion_times=list(map(str, later)), value=str(value), bound=str(value))
            assert_rejected(solution.certificate, change, "the multipliers prove only")


def test_a_bound_is_rounded_up_to_a_multiple_of_the_grain():
    """The leaf gives 5, and every cost is a multiple of 2 times 3."""
    one = {"jobs": ["a"], "processing_times": ["2"], "due_date": "0", "completion_times": ["2"]}
    one |= {"earliness_penalties": ["3"], "tardiness_penalties": ["3"], "value": "6", "bound": "6"}
    proof = {"on_time": [{"multipliers": ["5"], "price": "9"}], "straddling": [{"multipliers": ["0"]}]}
    assert check(Certificate("due-date", one, proof)).endswith("which is optimal.")


def defined_bound(problem, roles, straddling, multipliers, price):
    """The number L of docs/certificates/due-date.md, from all sets of jobs and without tables."""
    p, alpha, beta, due = problem
    jobs = range(len(p))

    def sets(role):
        ways = ([(j,)] * (role in roles[j]) + [()] * (roles[j] != {role}) for j in jobs)
        return [sum(chosen, ()) for chosen in product(*ways)]

    def length(chosen):
        return sum(p[j] for j in chosen)

    def side(chosen, distance, rates, own):
        order = sorted(chosen, key=lambda j: (p[j] > 0, -Fraction(rates[j], p[j] or 1), -j))
        return sum(
            rates[j] * (distance + length(order[:at]) + own * p[j]) - multipliers[j]
            for at, j in enumerate(order)
        )

    costs = []
    middles = [j for j in jobs if STRADDLING in roles[j]] if straddling else [None]
    for early, s, tardy in product(sets(EARLY), middles, sets(TARDY)):
        room, middle = due - length(early), 0 if s is None else p[s]
        if price is not None:
            shares = [0, middle]
        elif length(early + tardy) + middle == sum(p) and (0 < room < middle if straddling else room >= 0):
            shares = [room * straddling]
        else:
            shares = []
        for a in shares:
            cost = side(early, a, alpha, 0) + side(tardy, middle - a, beta, 1) + (price or 0) * (a - room)
            costs.append(
                cost + sum(multipliers) + (s is not None and beta[s] * (middle - a) - multipliers[s])
            )
    return min(costs, default=None)


@pytest.mark.parametrize("straddling", [False, True])
def test_a_leaf_gives_the_number_that_the_format_defines(straddling):
    draw, every_role = random.Random(4), [EARLY, TARDY, STRADDLING][: 2 + straddling]
    numbers = [0, 1, 1, 2, 3, Fraction(1, 2), Fraction(2, 3)]
    for _ in range(250):
        size = draw.randint(0, 4)
        p, alpha, beta = (draw.choices(numbers, k=size) for _ in range(3))
        problem = Problem(p, alpha, beta, sum(p) * Fraction(draw.randint(0, 7), 6))
        roles = tuple(frozenset(draw.sample(every_role, draw.randint(1, len(every_role)))) for _ in p)
        multipliers = [Fraction(draw.randint(-4, 12), draw.randint(1, 3)) for _ in p]
        price = draw.choice([None, None, 0, Fraction(5, 7)])
        leaf = {"multipliers": list(map(str, multipliers))} | ({} if price is None else {"price": str(price)})
        found = leaf_bound(problem, roles, straddling, Node(leaf, "leaf"))
        assert found == defined_bound(problem, roles, straddling, multipliers, price), (problem, roles, leaf)
