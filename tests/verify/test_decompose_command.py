from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates import check_file
from facets import InputError
from tests.support import ROOT
from verify.sequencing import SchedulingPolytope, read_point

EXAMPLE = ROOT / "examples" / "expected-times.csv"
HEADER = "job,processing_time,completion_time\n"


@pytest.fixture
def decompose(polycert, tmp_path):
    def run(content, *options):
        (tmp_path / "jobs.csv").write_text(content)
        return polycert("decompose", tmp_path / "jobs.csv", *options)

    return run


@pytest.mark.parametrize("method", ["barycentric", "gls"])
def test_the_printed_schedules_average_to_the_file(polycert, tmp_path, method):
    result = polycert(
        "decompose", EXAMPLE, "--json", "--method", method, "--certificate", tmp_path / "c.json.gz"
    )
    assert result.status == 0 and result.json["inside"] is True
    lengths = {"cut": 2, "drill": 1, "paint": 3, "pack": 4}
    means = dict.fromkeys(lengths, 0)
    for schedule in result.json["schedules"]:
        clock = 0
        for job in schedule["order"]:
            clock += lengths[job]
            means[job] += Fraction(schedule["weight"]) * clock
    assert means == {"cut": Fraction(5, 2), "drill": 2, "paint": Fraction(22, 3), "pack": 9}
    assert check_file(tmp_path / "c.json.gz") == result.json["checked"]


def test_the_compact_form_replays_to_the_schedules(polycert):
    compact, full = (polycert("decompose", EXAMPLE, "--json", *more).json for more in (["--compact"], []))
    order = compact["first_order"]
    for step, schedule in zip(compact["steps"], full["schedules"], strict=True):
        for a, b, c in step["moves"]:
            order[a:c] = order[b:c] + order[a:b]
        assert {"weight": step["weight"], "order": order} == schedule


def test_a_seed_repeats_its_draws(polycert):
    fresh = polycert("decompose", EXAMPLE, "--json", "--draw", 30).json
    again = polycert("decompose", EXAMPLE, "--json", "--draw", 30, "--seed", fresh["seed"]).json
    assert fresh == again and len(fresh["drawn"]) == 30
    assert all(order in [each["order"] for each in fresh["schedules"]] for order in fresh["drawn"])
    assert len(polycert("decompose", EXAMPLE, "--json", "--seed", 0).json["drawn"]) == 1


def test_face_line_and_descriptions(polycert):
    face = polycert("decompose", EXAMPLE, "--face", "--json").json
    assert face["blocks"] == [["cut", "drill"], ["paint", "pack"]] and face["face_dimension"] == 2
    assert face["tight_sets"] == [["cut", "drill"], ["cut", "drill", "paint", "pack"]]
    line = polycert("decompose", EXAMPLE, "--line", "--json").json
    assert line["interval"] == ["-1/2", "1/2"] and [stop["jobs"] for stop in line["stops"]] == [
        ["cut"],
        ["drill"],
    ]
    assert len(polycert("decompose", EXAMPLE, "--show", "inequalities", "--json").json["inequalities"]) == 14
    assert len(polycert("decompose", EXAMPLE, "--show", "cell", "--json").json["inequalities"]) == 6
    assert "cut before drill adds (-1, 2, 0, 0)" in polycert("decompose", EXAMPLE, "--show", "zonotope").out


@pytest.mark.parametrize("options", [[], ["--face"], ["--seed", 1]])
def test_a_point_outside_is_an_answer(decompose, options):
    result = decompose(HEADER + "a,1,1\nb,1,1\nc,1,4\n", "--json", *options)
    assert result.status == 0 and result.json["inside"] is False
    assert (result.json["violated"], result.json["amount"], result.json["rounding"]) == (
        ["a", "b"],
        "1",
        False,
    )


def test_a_rounded_point_is_explained_and_can_be_moved(decompose):
    content = HEADER + "a,1,1.333333\nb,1,2.333333\nc,1,2.333333\n"
    text = decompose(content).out
    assert "rounding" in text and "equation" in text and "-1/1000000 (-0.000001)" in text
    moved = decompose(content, "--nearest", "--json").json
    assert moved["inside"] and moved["point"] == ["4/3", "7/3", "7/3"] and moved["moved_by"] == "1/3000000"


def test_the_permutahedron_needs_no_lengths(decompose):
    result = decompose("job,completion_time\na,2\nb,1\n", "--permutahedron", "--json")
    assert result.json["schedules"] == [{"weight": "1", "order": ["b", "a"]}]


def test_several_time_columns_must_agree_unless_one_is_chosen(decompose):
    header = "job,processing_time,start_time,completion_time\n"
    assert decompose(header + "a,2,0,2\n", "--json").json["inside"]
    assert "line 2: completion_time is" in decompose(header + "a,2,0,3\n").err
    assert decompose(header + "a,2,0,3\n", "--times", "completion", "--json").json["inside"] is False


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (HEADER + "a,1,1\nb,-2,3\n", [], 'line 3: processing_time is "-2", which is negative'),
        (HEADER + "a,1,1\n\na,2,3\n", [], 'line 4: the job name "a" is repeated from'),
        (HEADER + ",1,1\n", [], "line 2: job is"),
        (HEADER + "a,1,soon\n", [], "line 2: completion_time"),
        (HEADER, [], "no job"),
        ("job,start_time\na,0\n", [], "line 1: there is no column processing_time"),
        ("Plan\njob,processing_time\na,1\n", [], "line 2: there is no column completion_time"),
        (HEADER + "a,1,1\n", ["--line"], "line 1: there is no column direction"),
        (HEADER + "a,2,2\n", ["--permutahedron"], "line 2: processing_time is"),
        (HEADER + "a,1,1\n", ["--face", "--seed", 0], "ask for different things"),
        (HEADER + "a,1,2\n", ["--show", "cell"], "in no cell"),
        (HEADER + "a,1,1\n", ["--draw", 10**12], "over the limit"),
        (
            HEADER + "".join(f"j{job},1,5.5\n" if job > 8 else f"j{job},0,{job}\n" for job in range(19)),
            ["--limit", "cells=100"],
            "without --compact",
        ),
    ],
)
def test_bad_input(decompose, content, options, message):
    result = decompose(content, *options)
    assert result.status == 2 and message in result.err


def test_the_time_limit_gives_status_3(polycert):
    assert polycert("decompose", EXAMPLE, "--time-limit", 0).status == 3


@given(
    st.lists(st.tuples(st.fractions(min_value=0), st.fractions()), min_size=1, max_size=5),
    st.sampled_from(["start", "half", "completion"]),
)
def test_a_table_is_read_back(tmp_path, rows, times):
    lines = [f"{job},{length},{time}" for job, (length, time) in enumerate(rows, 1)]
    (tmp_path / "jobs.csv").write_text("\n".join([f"job,processing_time,{times}_time", *lines]))
    lengths, point = zip(*rows, strict=True)
    assert read_point(tmp_path / "jobs.csv") == (SchedulingPolytope(lengths, times=times), point)


@given(st.data())
def test_a_damaged_table_is_read_or_refused(tmp_path, data):
    content = EXAMPLE.read_bytes()
    start = data.draw(st.integers(0, len(content)))
    damage = data.draw(st.binary(max_size=4) | st.sampled_from([b",", b"\n", b'"', b"-", b"/0"]))
    (tmp_path / "jobs.csv").write_bytes(
        content[:start] + damage + content[start + data.draw(st.integers(0, 9)) :]
    )
    try:
        polytope, point = read_point(tmp_path / "jobs.csv")
    except InputError as error:
        assert "jobs.csv" in str(error)
    else:
        assert len(point) == polytope.job_count and min(polytope.processing_times) >= 0
