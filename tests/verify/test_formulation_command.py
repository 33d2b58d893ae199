from fractions import Fraction

import highspy
import pytest

from certificates import check_file
from tests.support import ROOT
from verify.formulations import FORMULATIONS
from verify.report.numbers import label

JOBS = ROOT / "examples" / "due-date.csv"


def due_date_for(name):
    return ("--due-date", 20 if name in ("f1", "f2", "f3") else 4)


def solved_by_highs(path):
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    assert solver.readModel(str(path)) == highspy.HighsStatus.kOk
    solver.run()
    return solver.getObjectiveValue()


@pytest.mark.parametrize("name", [*FORMULATIONS, "f2-f4"])
def test_the_answer_is_that_of_the_due_date_solver(polycert, tmp_path, name):
    run = polycert(
        "formulation", name, JOBS, *due_date_for(name), "--json", "--certificate", tmp_path / "c.json"
    )
    assert run.status == 0
    assert (
        run.json["value"]
        == run.json["bound"]
        == polycert("due-date", JOBS, *due_date_for(name), "--json").json["value"]
    )
    assert check_file(tmp_path / "c.json") == run.json["checked"]


@pytest.mark.parametrize(
    ("arguments", "file"),
    [((name, *due_date_for(name)), file) for name in FORMULATIONS for file in ("m.lp", "m.mps")]
    + [
        (("f4", "--h", "0.3", "--relax"), "m.lp"),
        (("setup", "--h", "0.3", "--setup-costs", "1,20,3,40,5"), "m.mps"),
        (("setup-only", "--h", "0.3", "--setup-costs", "7"), "m.lp"),
        (("batch", "--h", "1", "--batch-rate", "2.5"), "m.lp"),
        (("machines", "--h", "1", "--machines", "2"), "m.mps"),
        (("window", "--due-date", "5", "--window-end", "9"), "m.lp"),
    ],
)
def test_highs_finds_the_same_value_in_the_written_file(polycert, tmp_path, arguments, file):
    name, *options = arguments
    value = Fraction(polycert("formulation", name, JOBS, *options, "--json").json["value"])
    form = ["--compact"] if file == "m.mps" else []
    assert polycert("formulation", name, JOBS, *options, *form, "-o", tmp_path / file).status == 0
    assert solved_by_highs(tmp_path / file) == pytest.approx(float(value), abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "subject", "drawn"),
    [
        (
            "setup --due-date 6 --setup-costs 1,20,3,40,5",
            "with setup costs and common due date 6",
            "due date 6",
        ),
        (
            "setup-only --due-date 6 --setup-costs 7",
            "with setup costs, no tardiness penalties and common due date 6",
            "no tardiness penalties",
        ),
        (
            "batch --h 1 --batch-rate 2.5",
            "with common due date 20 and batch delivery at rate 5/2",
            "the tardy jobs together costs",
        ),
        ("machines --h 1 --machines 2", "on 2 machines with common due date 20", "2, due 20"),
        ("window --due-date 5 --window-end 9", "with common due window [5, 9]", "window closes 9"),
    ],
)
def test_a_related_problem_is_certified_and_drawn(polycert, tmp_path, arguments, subject, drawn):
    name, *options = arguments.split()
    command, plot = ("formulation", name, JOBS, *options, "--json"), tmp_path / "p.svg"
    best = polycert(*command, "--plot", plot).json
    assert best["checked"] == f"The schedule of 5 jobs {subject} costs {best['value']}, which is optimal."
    assert drawn in plot.read_text() and f"cost {label(Fraction(best['value']))}, optimal" in plot.read_text()

    stopped = polycert(*command, "--time-limit", 0)
    value, bound = stopped.json["value"], stopped.json["bound"]
    assert stopped.status == 3 and Fraction(bound) <= Fraction(best["value"]) <= Fraction(value)
    assert stopped.json["checked"].endswith(f"costs {value}, and no schedule costs less than {bound}.")

    relaxed = polycert(*command, "--relax", "--plot", tmp_path / "none.svg")
    assert "no schedule to draw" in relaxed.err
    assert relaxed.json["checked"] == (
        f"The linear relaxation of formulation {name} for 5 jobs {subject} has minimum "
        f"{relaxed.json['value']}, so no schedule costs less than {relaxed.json['bound']}."
    )


def test_the_table_names_the_machines(polycert):
    run = polycert("formulation", "machines", JOBS, "--h", 1, "--machines", 2)
    assert run.out.splitlines()[0].split() == ["job", "start", "completion", "machine"]


def test_the_time_limit_leaves_a_schedule_and_an_interval(polycert):
    run = polycert("formulation", "f4", JOBS, "--due-date", 4, "--time-limit", 0, "--json")
    assert (run.status, run.json["status"], len(run.json["completion_times"])) == (3, "stopped", 5)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("f2",), "the due date is missing"),
        (("f2", "--h", "0.5"), "Use f4"),
        (("f9", "--h", "1"), "invalid choice"),
        (("window", "--h", "1"), "window needs --window-end"),
        (("f3", "--h", "1", "--machines", "2"), "f3 takes no --machines"),
        (("setup", "--h", "1", "--setup-costs", "1,x"), "--setup-costs"),
        (("machines", "--h", "1", "--machines", 10**12), "over the limit"),
        (("f2-f4", "--h", "1", "--relax"), "is a procedure"),
        (("f3", "--h", "1", "--compact"), "Add -o"),
        (("f3", "--h", "1", "-o", "m.txt"), ".lp or .mps"),
        (("f3", "--h", "1", "-o", "m.lp", "--certificate", "c.json"), "nothing is solved"),
    ],
)
def test_bad_usage(polycert, tmp_path, monkeypatch, arguments, message):
    monkeypatch.chdir(tmp_path)
    run = polycert("formulation", arguments[0], JOBS, *arguments[1:])
    assert run.status == 2 and message in run.err
    assert not list(tmp_path.iterdir())
