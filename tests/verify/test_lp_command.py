from fractions import Fraction

import pytest

from tests.support import ROOT

EXAMPLE = ROOT / "examples" / "workshop.lp"


def best_profit():
    return max(
        45 * chairs + Fraction(161, 2) * tables + Fraction(min(30, 407 - 5 * chairs - 20 * tables), 3)
        for chairs in range(50)
        for tables in range(25)
        if 5 * chairs + 20 * tables <= 407
        and 10 * chairs + 15 * tables <= 452
        and 0 <= chairs - 2 * tables <= 9
    )


def test_the_example_is_solved_and_both_certificates_check(polycert, tmp_path):
    run = polycert(
        "lp", EXAMPLE, "--json", "--certificate", tmp_path / "a.json", "--vipr", tmp_path / "a.vipr.gz"
    )
    assert (run.status, run.json["status"]) == (0, "optimal")
    assert run.json["value"] == run.json["bound"] == str(best_profit())
    assert list(run.json["solution"]) == ["chairs", "tables", "offcuts"]
    assert polycert("check", tmp_path, "--json").json["accepted"] == 2


@pytest.mark.parametrize("limit", [("--node-limit", 1), ("--time-limit", 0)])
def test_a_limit_gives_status_3_and_a_checked_answer(polycert, limit):
    run = polycert("lp", EXAMPLE, *limit)
    assert run.status == 3 and "Status: stopped" in run.out and "Checked:" in run.out


def test_conversion_keeps_the_value(polycert, tmp_path):
    assert polycert("lp", EXAMPLE, "-o", tmp_path / "a.mps").status == 0
    assert polycert("lp", tmp_path / "a.mps", "--engine", "exact", "--json").json["value"] == str(
        best_profit()
    )
    assert list(polycert("lp", EXAMPLE, "--relax", "--json").json["duals"]) == ["wood", "labour", "sets"]


@pytest.mark.parametrize(("row", "status"), [("x <= -1", "infeasible"), ("x >= 1", "unbounded")])
def test_no_optimum_is_still_an_answer(polycert, tmp_path, row, status):
    (tmp_path / "a.lp").write_text(f"Maximize x\nSubject To\n{row}\nEnd\n")
    run = polycert("lp", tmp_path / "a.lp", "--json", "--vipr", tmp_path / "a.vipr")
    assert (run.status, run.json["status"], run.json["value"]) == (0, status, None)
    assert (tmp_path / "a.vipr").exists() == (status == "infeasible")


def test_bad_input_gives_status_2(polycert, tmp_path):
    (tmp_path / "a.lp").write_text("Maximize x\nSubject To\nx + <= 1\nEnd\n")
    run = polycert("lp", tmp_path / "a.lp")
    assert run.status == 2 and "a.lp, line 3: expected a variable" in run.err
    for flags in (["-o", "a.txt"], ["--vipr", "a.txt"], ["--certificate", "a.vipr"]):
        assert polycert("lp", EXAMPLE, flags[0], tmp_path / flags[1]).status == 2
    assert polycert("lp", tmp_path / "missing.lp").status == 2
