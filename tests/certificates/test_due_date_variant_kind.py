import random
from dataclasses import replace
from fractions import Fraction
from functools import cache

import pytest

from certificates import Rejected, check
from certificates.limits import VARIABLE
from tests.support import assert_rejected, forged, stating
from verify.due_date import Instance
from verify.formulations import (
    extensions,
    formulate_batch_delivery,
    formulate_due_window,
    formulate_machines,
    formulate_setup_costs,
    solve_formulation,
)
from verify.formulations.half_axis import HalfAxis

JOBS = Instance([3, 2, 4, 1], [2, 5, 1, 3], [4, 3, 6, 2], 10)
TIGHT = JOBS.with_due_date(4)
MODELS = {
    "setup": formulate_setup_costs(TIGHT, [5, 1, 2, 7]),
    "setup-only": formulate_setup_costs(TIGHT, [5, 1, 2, 7], tardiness=False),
    "batch": formulate_batch_delivery(JOBS, "5/2"),
    "machines": formulate_machines([JOBS, Instance([1, 5, 2, 2], [1, 1, 4, 2], [3, 2, 1, 1], 12)]),
    "window": formulate_due_window(TIGHT, 6),
}


@cache
def certificate(name, relax=False):
    return solve_formulation(MODELS[name], relax=relax).certificate


def scheduling(*times, **changes):
    return stating(completion_times=list(map(str, times)), **changes)


def second_machine(**changes):
    return lambda statement, _: statement["machines"][1].update(changes)


@pytest.mark.parametrize(
    ("name", "change", "message"),
    [
        ("setup", stating(problem="f4"), "one of"),
        ("setup", stating(batch_rate="1"), "unknown field 'batch_rate'"),
        ("setup", stating(assignment=[0] * 4), "unknown field 'assignment'"),
        ("batch", stating(tardiness_penalties=["1"] * 4), "unknown field 'tardiness_penalties'"),
        ("setup", lambda statement, _: statement.pop("setup_costs"), "'setup_costs' is missing"),
        ("setup", lambda statement, _: statement.pop("completion_times"), "'completion_times' is missing"),
        ("machines", lambda statement, _: statement.pop("assignment"), "'assignment' is missing"),
        ("setup", stating(relaxed=True), "unknown field 'completion_times'"),
        ("setup", stating(jobs=["a", "b", "c", "a"]), "repeated"),
        ("setup", stating(processing_times=["3", "2", "4", "0"]), "no length of 0"),
        ("batch", stating(jobs=[], processing_times=[], earliness_penalties=[]), "at least one job"),
        ("setup", stating(setup_costs=["5", "1", "2"]), "expected 4 entries"),
        ("setup", stating(setup_costs=["5", "1", "2", "-7"]), "less than 0"),
        ("setup", stating(due_date="-1"), "less than 0"),
        ("batch", stating(batch_rate="-1"), "less than 0"),
        ("window", stating(window_end="3"), "3 is less than 4"),
        ("machines", stating(machines=[]), "at least one machine"),
        ("machines", second_machine(earliness_penalties=["1"] * 3), "expected 4 entries"),
        ("machines", second_machine(tardiness_penalties=["-1"] * 4), "less than 0"),
        ("machines", second_machine(window_end="13"), "unknown field 'window_end'"),
        ("machines", stating(assignment=[0, 1, 2, 0]), "an index from 0 to 1"),
        ("machines", stating(assignment=[0, 1, 0]), "expected 4 entries"),
        ("window", scheduling(3, 5, 9), "expected 4 entries"),
        ("window", scheduling(2, 4, 8, 9), "job 0 starts at -1, but its machine is free from 0"),
        ("window", scheduling(3, 5, 9, 9), "job 3 starts at 8, but its machine is free from 9"),
        # Job 1 is longer on the second machine than on the first.
        ("machines", scheduling(9, 12, 4, 10, assignment=[1, 1, 0, 0]), "job 1 starts at 7"),
        ("window", stating(value="0"), "value: the schedule costs"),
        ("window", stating(value="999"), "value: the schedule costs"),
        ("window", scheduling(3, 5, 9, 10, value="28", bound="28"), "bound: the proof gives"),
        ("window", lambda _, proof: proof["search"].pop("tree"), "must give a solution and a bound"),
        ("batch", lambda _, proof: proof["search"]["cuts"].append({"side": "tardy", "jobs": [0]}), "one of"),
        ("machines", lambda _, proof: proof["shares"].pop("tardy2"), "'tardy2' is missing"),
    ],
)
def test_forgeries(name, change, message):
    assert_rejected(certificate(name), change, message)


@pytest.mark.parametrize(
    ("name", "schedule", "cost"),
    [
        ("setup", {"completion_times": ["3", "6", "11", "4"]}, 2 + (3 * 2 + 1) + (6 * 7 + 2)),
        ("setup-only", {"completion_times": ["4", "6", "99", "1"]}, 3 * 3 + 1 + 2),
        ("batch", {"completion_times": ["3", "10", "14", "16"]}, 2 * 7 + 15),
        ("batch", {"completion_times": ["3", "5", "9", "10"]}, 2 * 7 + 5 * 5 + 1),
        ("window", {"completion_times": ["3", "5", "10", "6"]}, 2 + 6 * 4),
        (
            "machines",
            {"completion_times": ["9", "13", "13", "8"], "assignment": [0, 1, 0, 1]},
            2 + 2 + 18 + 8,
        ),
    ],
)
def test_any_schedule_is_costed_from_the_definition(name, schedule, cost):
    sentence = check(forged(certificate(name), stating(**schedule, value=str(cost))))
    bound = certificate(name).statement["bound"]
    assert sentence.endswith(f"costs {cost}, and no schedule costs less than {bound}.")


@pytest.mark.parametrize(
    ("name", "change"),
    [
        ("setup", stating(setup_costs=["0"] * 4)),
        ("setup", stating(due_date="5")),
        ("setup-only", stating(setup_costs=["1"] * 4)),
        ("batch", stating(batch_rate="1")),
        ("machines", second_machine(tardiness_penalties=["0"] * 4)),
        ("window", stating(window_end="9")),
    ],
)
def test_a_bound_does_not_carry_over_to_an_easier_problem(name, change):
    assert_rejected(certificate(name), change, "proof")


@pytest.mark.parametrize("field", ["value", "bound"])
def test_a_relaxation_states_what_its_proof_gives(field):
    assert_rejected(certificate("window", True), stating(**{field: "999"}), f"{field}: the proof gives")


def test_a_relaxation_may_not_branch():
    def relax(statement, _):
        del statement["completion_times"]
        statement["relaxed"] = True

    assert_rejected(certificate("window"), relax, "continuous")


def test_the_batch_program_proves_nothing_for_a_restrictive_due_date(monkeypatch):
    """The program starts the job at d = 1 and pays 2. Started at 0, it costs 1."""
    monkeypatch.setattr(extensions, "require_unrestrictive", lambda *_: None)
    solution = solve_formulation(formulate_batch_delivery(Instance([2], [1], [1], 1), 1))
    assert (solution.value, solution.bound) == (2, 2)
    with pytest.raises(Rejected, match="at least the total length"):
        check(solution.certificate)


@pytest.mark.parametrize(("name", "side"), [("batch", "early"), ("machines", "tardy2"), ("window", "tardy")])
def test_a_point_must_satisfy_the_inequalities_that_were_never_listed(monkeypatch, name, side):
    monkeypatch.setattr(
        HalfAxis,
        "separate",
        lambda axis, point, separate=HalfAxis.separate: None if axis.name == side else separate(axis, point),
    )
    lazy = solve_formulation(replace(MODELS[name], seeds=()), relax=True)
    with pytest.raises(Rejected, match=f"shares.{side}: job . is charged"):
        check(lazy.certificate)


def test_a_tardy_distance_covers_the_jobs_own_length():
    def tardy_at_no_distance(_, proof):
        proof["search"] = {"solution": {"indices": [2], "values": ["1"]}, "tree": [{"weight": "1"}]}

    honest = solve_formulation(formulate_machines([Instance([2], [1], [1], 2)]), relax=True).certificate
    assert_rejected(honest, tardy_at_no_distance, "shares.tardy1: job 0 is charged 8")


def test_the_machines_count_together_against_the_limits(monkeypatch):
    honest = certificate("machines")
    monkeypatch.setenv(VARIABLE, "dimension=60")
    assert_rejected(honest, lambda statement, _: statement["machines"].extend(statement["machines"]), "limit")


@pytest.mark.parametrize("field", ["setup_costs", "completion_times"])
def test_common_denominators_are_guarded(monkeypatch, field):
    honest = certificate("setup")
    monkeypatch.setenv(VARIABLE, "digits=500")
    entries = [f"1/{prime**200}" for prime in (11, 13, 17, 19)]
    assert_rejected(honest, stating(**{field: entries}), "digits in a common denominator")


@pytest.mark.parametrize("name", MODELS)
def test_the_theorem_against_every_order_with_any_idle_time(name):
    """The data include penalties of 0, fractions, d = 0, and windows of width 0."""
    pytest.importorskip("ppl")
    from tests.alterations.formulations import variant
    from tests.oracles.formulations import variant_optimum

    for seed in range(40):
        made = solve_formulation(variant(random.Random(seed).choice, name, 1 + seed % 3)).certificate
        assert check(made).endswith("which is optimal.")
        assert Fraction(made.statement["bound"]) == variant_optimum(made.statement), made.statement


def test_the_bound_for_several_machines_holds_for_any_due_dates():
    pytest.importorskip("ppl")
    from tests.oracles.formulations import variant

    def hurry(statement, _):
        for machine in statement["machines"]:
            machine["due_date"] = "1"

    hurried = forged(certificate("machines", True), hurry)
    assert check(hurried) and variant(hurried.statement)
