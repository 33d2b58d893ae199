"""`polycert schedule` and its file formats."""

import json
from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from facets import InputError
from tests.support import ROOT
from verify.high_multiplicity import Instance, JobType, MachineType, read_instance

EXAMPLE = ROOT / "examples" / "workshop-jobs.toml"
MACHINE = "[[machines]]\nname = 'm'\n"
JOB = MACHINE + "[[jobs]]\nname = 'a'\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return tmp_path_factory.mktemp("schedule")


def written(folder, text, name="problem.toml"):
    (folder / name).write_text(text, encoding="utf-8")
    return folder / name


def test_the_example_with_its_certificate(polycert, tmp_path):
    answer = polycert("schedule", EXAMPLE, "--json", "--certificate", tmp_path / "proof.json").json
    assert answer["status"] == "optimal" and answer["value"] == answer["bound"]
    used = answer["configurations"]
    assert sum(int(each["count"]) * {"old": 5, "new": 8}[each["machine"]] for each in used) == int(
        answer["value"]
    )
    assert sum(int(each["count"]) * int(each["jobs"][1]) for each in used) == 700_000_000_001
    assert f"the least cost is {answer['value']}." in polycert("check", tmp_path / "proof.json").out


def test_a_preempted_job_and_a_tardy_one_in_text(polycert, folder):
    jobs = [
        {"name": "long", "count": 2, "processing_time": 4, "deadline": 5},
        {"name": "rush", "count": 1, "processing_time": 1, "release_time": 1, "deadline": 2},
    ]
    problem = {"objective": "tardy-weight", "preemptive": True, "jobs": jobs, "machines": [{"count": 1}]}
    run = polycert("schedule", written(folder, json.dumps(problem), "no-suffix"))
    assert run.out.splitlines()[:6] == [
        "Optimal weight of tardy jobs: 1",
        "1 × machine machine1",
        "  0 to 1: 1/4 × long",
        "  1 to 2: 1 × rush",
        "  2 to 5: 3/4 × long",
        "Tardy: 1 × long",
    ]


def test_a_job_that_fits_nowhere_is_named(polycert, folder):
    path = written(folder, JOB + "count = 1\nprocessing_time = 3\nrelease_time = 4\ndeadline = 2")
    run = polycert("schedule", path)
    assert run.status == 0 and 'Infeasible: no available machine can run one job of type "a"' in run.out
    assert polycert("schedule", path, "--json").json["status"] == "infeasible"


def test_the_time_limit(polycert, folder):
    path = written(folder, JOB + "count = 9\nprocessing_time = 3\ndeadline = 7")
    run = polycert("schedule", path, "--time-limit", "0", "--json")
    assert (run.status, run.json["status"], run.json["value"], run.json["bound"]) == (3, "stopped", "5", "0")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "the file is empty"),
        (MACHINE, 'the key "jobs" is missing'),
        (MACHINE + "[jobs]\ncount = 1", "begin each with [[jobs]]"),
        (JOB + "count = 1", 'job 1: the key "processing_time" is missing'),
        (JOB + "count = 1\nprocessing_time =", "line 6: this is not TOML"),
        (JOB + "count = 1,000\nprocessing_time = 1", "line 5, column 10: this is not TOML"),
        (
            JOB + "count = 1\nprocessing_time = 0",
            'job "a", processing_time: it is "0", but it must be positive',
        ),
        (JOB + "count = -1\nprocessing_time = 1", "must be at least 0"),
        (JOB + "count = 1.5\nprocessing_time = 1", "must be a whole number"),
        (JOB + "count = true\nprocessing_time = 1", "expected a number, not true"),
        (JOB + "count = 1\nprocessing_time = nan", "is not a number"),
        (JOB + "count = 1e999999999\nprocessing_time = 1", "--limit exponent"),
        (JOB + f"count = {'9' * 200_000}\nprocessing_time = 1", "--limit digits"),
        (JOB + "count = 1\nprocessing_time = 1\ndeadline = 2024-01-01", 'job "a", deadline: expected'),
        (JOB + "count = 1\nprocessing_time = 1\ndead_line = 2", 'Did you mean "deadline"?'),
        (JOB + "count = 1\nprocessing_time = {n = 1}", 'there is no machine type "n"'),
        (MACHINE + JOB + "count = 1\nprocessing_time = 1", 'machine 2: the name "m" is taken'),
        ("objective = 'speed'\n" + JOB + "count = 1\nprocessing_time = 1", "Choose from cost, makespan"),
        ("preemptive = 'no'\n" + JOB + "count = 1\nprocessing_time = 1", "write true or false"),
        ('{"jobs": [], "jobs": []}', 'the key "jobs" appears twice'),
        ('{"jobs": [\n{"count": 1', "line 2, column 12: this is not JSON"),
        ('{"jobs": ' + "[" * 10**5, "nested too deeply"),
        (MACHINE + "[[jobs]]\ncount = 1\nprocessing_time = 1\n" * 500, "--limit steps"),
    ],
    ids=lambda value: value[-30:],
)
def test_bad_input(polycert, folder, text, message):
    run = polycert("schedule", written(folder, text, "problem"))
    assert run.status == 2 and message in run.err


AMOUNT = st.fractions(Fraction(1, 8), 10**40, max_denominator=9).map(str)
BY_MACHINE = AMOUNT | st.dictionaries(st.sampled_from(["m", "ñ n"]), AMOUNT)
JOB_FIELDS = st.fixed_dictionaries(
    {"count": st.integers(0, 10**40), "processing_time": BY_MACHINE},
    optional={"release_time": BY_MACHINE, "deadline": BY_MACHINE, "cost": BY_MACHINE, "weight": AMOUNT},
)


def toml_value(value):
    if isinstance(value, dict):
        return "{" + ", ".join(f"{json.dumps(key)} = {toml_value(each)}" for key, each in value.items()) + "}"
    return "[" + ", ".join(map(toml_value, value)) + "]" if isinstance(value, list) else json.dumps(value)


@given(st.lists(JOB_FIELDS, min_size=1, max_size=3), st.booleans())
def test_both_formats_round_trip(folder, jobs, preemptive):
    document = {
        "preemptive": preemptive,
        "jobs": jobs,
        "machines": [{"name": "m"}, {"name": "ñ n", "count": 2}],
    }
    expected = Instance(
        [JobType(f"job{at}", **job) for at, job in enumerate(jobs, 1)],
        [MachineType("m"), MachineType("ñ n", 2)],
        preemptive=preemptive,
    )
    toml = "\n".join(f"{key} = {toml_value(value)}" for key, value in document.items())
    assert read_instance(written(folder, toml)) == expected
    assert read_instance(written(folder, json.dumps(document), "problem.json")) == expected


@given(st.integers(0, 500), st.integers(0, 30), st.text('[]{}"=,.-\n0e', max_size=3), st.booleans())
def test_damage_gives_an_instance_or_a_message_with_the_file(folder, start, length, noise, is_json):
    job = {"name": "a", "count": 12, "processing_time": {"m": 2.5}, "deadline": 10}
    text = json.dumps({"jobs": [job], "machines": [{"name": "m"}]}) if is_json else EXAMPLE.read_text()
    start %= len(text)
    path = written(folder, text[:start] + noise + text[start + length :], "damaged")
    try:
        assert read_instance(path).jobs
    except InputError as error:
        assert str(error).startswith(str(path))
