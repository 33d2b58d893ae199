from fractions import Fraction

import pytest

from certificates import check_file
from facets.lp import read_model, solve
from tests.support import ROOT

TYPES, REPORTS, AUDIT, PROFILES = (
    ROOT / "examples" / f"clinic-{name}.csv" for name in ("types", "reports", "audit", "profiles")
)
HEADER = "job,weight,processing_time,probability\n"
PAIR = HEADER + "A,1,1,1/2\nA,3,1,1/2\nB,2,1,1\n"
RULE = "profile,job,weight,processing_time,start_time\nx,A,1,1,{}\nx,B,2,1,{}\ny,A,3,1,{}\ny,B,2,1,{}\n"


@pytest.fixture
def write(tmp_path):
    def to_file(name, content):
        (tmp_path / name).write_text(content)
        return tmp_path / name

    return to_file


@pytest.mark.parametrize(
    "flags",
    [
        "",
        "--exponential",
        "--deterministic",
        "--iia",
        "--dominant --ex-post",
        "--dominant --randomised",
        "--smith",
    ],
)
def test_the_printed_payments_cost_the_value(polycert, tmp_path, flags):
    result = polycert("mechanism", TYPES, *flags.split(), "--json", "--certificate", tmp_path / "c.json")
    data = result.json
    assert result.status == 0 and data["status"] == "optimal" and data["value"] == data["bound"]
    assert sum(
        Fraction(row["probability"]) * Fraction(row["payment"]) for row in data["payments"]
    ) == Fraction(data["value"])
    assert check_file(tmp_path / "c.json") == data["checked"]
    again = polycert(
        "mechanism", TYPES, "--audit", tmp_path / "c.json", *["--dominant"] * ("dominant" in flags), "--json"
    )
    assert again.json["deviations"] == [] and again.json["payments"] == data["payments"]


def test_a_saved_mechanism_runs_as_the_fresh_one(polycert, tmp_path):
    saved, run = tmp_path / "c.json.gz", ("--reports", REPORTS, "--seed", 3, "--json")
    fresh = polycert("mechanism", TYPES, *run, "--certificate", saved).json
    again = polycert("mechanism", TYPES, "--audit", saved, *run).json
    assert all(fresh[key] == again[key] for key in ("reports", "schedules", "drawn"))
    assert len(fresh["schedules"]) == 2 and fresh["drawn"] in [entry["order"] for entry in fresh["schedules"]]
    lengths = {"Ada": 4, "Ben": 3, "Cleo": 7}
    for row in fresh["reports"]:
        waits = [(s["weight"], s["order"][: s["order"].index(row["job"])]) for s in fresh["schedules"]]
        assert sum(Fraction(w) * sum(map(lengths.get, before)) for w, before in waits) == Fraction(
            row["start_time"]
        )
    assert "other types" in polycert("mechanism", PROFILES, "--audit", saved).err


def test_an_audit_names_the_misreport(polycert):
    result = polycert("mechanism", TYPES, "--audit", AUDIT)
    assert result.status == 0 and "Incentive compatible: no" in result.out
    assert (
        "job Cleo of type (1, 7) gains 16 by reporting (5, 7)" in result.out
    )  # 20 - 1 × 4 against 7 - 1 × 7


@pytest.mark.parametrize("flags", [(), ("--dominant",)])
def test_a_rule_without_payments_gets_the_least(polycert, write, flags):
    types = write("types.csv", PAIR)
    data = polycert(
        "mechanism", types, "--audit", write("m.csv", RULE.format(1, 0, 0, 1)), "--json", *flags
    ).json
    assert data["incentive_compatible"] and [row["payment"] for row in data["payments"]] == ["1", "0", "1"]
    data = polycert(
        "mechanism", types, "--audit", write("m.csv", RULE.format(0, 1, 1, 0)), "--json", *flags
    ).json
    assert not data["monotone"] and not data["incentive_compatible"]


def test_correlated_types_warn_of_a_paying_misreport(polycert):
    assert "job Ada of type (2, 1) gains 2" in polycert("mechanism", PROFILES, "--json").json["warning"]
    assert "warning" not in polycert("mechanism", PROFILES, "--beliefs", "true", "--json").json


def test_a_stop_has_exit_status_three(polycert):
    result = polycert("mechanism", TYPES, "--deterministic", "--time-limit", 0, "--json")
    assert result.status == 3 and Fraction(result.json["bound"]) < Fraction(result.json["value"])


@pytest.mark.parametrize("name", ["m.lp", "m.mps"])
def test_the_written_model_has_the_same_optimum(polycert, tmp_path, name):
    assert polycert("mechanism", TYPES, "--iia", "-o", tmp_path / name).status == 0
    value = polycert("mechanism", TYPES, "--iia", "--json").json["value"]
    assert solve(read_model(tmp_path / name)).value == Fraction(value)


def test_spellings_of_probabilities_agree(polycert, write):
    rows = "A,1,1,{}\nB,2,1,{}\nA,3,1,{}\nA,9,1,0\n"
    spellings = [("1/4", "1", "3/4"), ("0.25", "1.0", ".75"), ("25%", "100%", "75 %")]
    outputs = {polycert("mechanism", write("t.csv", HEADER + rows.format(*each))).out for each in spellings}
    assert len(outputs) == 1 and "Status: optimal" in outputs.pop()


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (
            HEADER + "A,1,1,1\nB,1,1,0.33\nB,2,1,2/3\n",
            'line 3: the probabilities of job "B" sum to 299/300, not 1',
        ),
        (HEADER + "A,1,1,40\nA,2,1,60\n", "write them like 25%"),
        (HEADER + "A,1,1,-1\nA,2,1,2\n", "line 2: probability is -1"),
        (HEADER + "A,1,-1,1\n", "line 2: processing_time is -1"),
        (HEADER + "A,1,1,1/2\nA,1.0,1,1/2\n", 'line 3: job "A" has the type (1, 1) already'),
        (HEADER + ",1,1,1\n", "line 2: job is empty"),
        (HEADER + "A,x,1,1\n", 'weight is "x"'),
        (HEADER, "no row below the header"),
        ("job,weight,processing_time\nA,1,1\n", "no column probability"),
        ("profile," + HEADER + "x,A,1,1,1/2\nx,B,1,1,\ny,A,2,1,1/2\n", 'profile "y": job "B" is missing'),
        ("profile," + HEADER + "x,A,1,1,1\nx,B,1,1,1/2\n", "line 3: probability differs"),
        ("profile," + HEADER + "x,A,1,1,1\nx,A,2,1,1\n", 'line 3: job "A" has a type already'),
        ("profile," + HEADER + "x,A,1,1,1/2\ny,A,1,1,1/2\n", 'repeats profile "x"'),
        ("profile," + HEADER + "x,A,1,1,1/2\n", "profiles sum to 1/2"),
    ],
)
def test_bad_types(polycert, write, content, message):
    result = polycert("mechanism", write("t.csv", content))
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize(
    ("flag", "content", "message"),
    [
        ("--reports", "job,weight,processing_time\nA,2,1\nB,2,1\n", 'line 2: job "A" has no type (2, 1)'),
        ("--reports", "job,weight,processing_time\nA,1,1\nC,2,1\n", 'no job "C"'),
        ("--audit", RULE.format(0, 1, 0, 2), "line 4: the start times (0, 2) are not those of a schedule"),
        ("--audit", RULE.format(0, 1, 0, 1).partition("y,")[0], "no profile has the types (3, 1), (2, 1)"),
        (
            "--audit",
            "job,weight,processing_time,start_time\nA,1,1,0\nB,2,1,1\n",
            "no row for its type (3, 1)",
        ),
        ("--audit", "{", "not a valid certificate"),
    ],
)
def test_bad_reports_and_mechanisms(polycert, write, flag, content, message):
    result = polycert("mechanism", write("t.csv", PAIR), flag, write("m.csv", content))
    assert result.status == 2 and message in result.err


@pytest.mark.parametrize(
    "flags", ["--smith --iia", "--seed 1", "--randomised --deterministic", "--audit x --iia", "--ex-post"]
)
def test_flags_that_do_not_go_together(polycert, flags):
    assert polycert("mechanism", TYPES, *flags.split()).status == 2


def test_a_huge_exponential_model_is_refused_with_its_size(polycert, write):
    rows = "".join(f"J{job},{weight},1,1/10\n" for job in range(12) for weight in range(10))
    result = polycert("mechanism", write("t.csv", HEADER + rows), "--deterministic")
    assert result.status == 2 and "1,000,000,000,000 type profiles" in result.err
