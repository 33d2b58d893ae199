"""`polycert pack`, and the files that it reads."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

from facets import InputError
from tests.support import ROOT
from verify.packing import PackingInstance, read_instance


@pytest.fixture
def file(tmp_path):
    def write(text, name="items.txt"):
        (tmp_path / name).write_bytes(text.encode())
        return tmp_path / name

    return write


def test_json_has_patterns_with_counts_and_a_certificate_that_checks(polycert, file, tmp_path):
    k = 10**30
    path = file(f"size,demand\n6,{4 + 5 * k}\n15,{1 + 2 * k}\n10,{2 + 3 * k}\n", "items.csv")
    run = polycert("pack", path, "--capacity", 30, "--json", "--certificate", tmp_path / "proof.json.gz")
    answer = run.json
    assert (run.status, answer["status"]) == (0, "optimal")
    assert answer["value"] == answer["bound"] == str(3 * k + 3)
    assert sum(int(each["count"]) * int(each["items"][0]) for each in answer["patterns"]) == 4 + 5 * k
    assert f"is {3 * k + 3}." in polycert("check", tmp_path / "proof.json.gz").out


def test_zero_demands_equal_sizes_and_decimals(polycert, file):
    """In floating point, 0.1 + 0.2 does not fit 0.3."""
    path = file("size,demand\n0.1,2\n0.2,3\n7,0\n0.10,1\n", "items.csv")
    lines = polycert("pack", path, "--capacity", "0.3").out.splitlines()
    assert lines[0] == "Optimal: 3 bins."
    assert " ".join(lines[2].split()) == "3 0.3 0 1 × 0.2, 1 × 0.1"


def test_nothing_demanded_needs_no_bin(polycert, file):
    answer = polycert("pack", file("1\n10\n4 0\n"), "--json").json
    assert (answer["status"], answer["value"], answer["patterns"]) == ("optimal", "0", [])


def test_bin_types_from_flags_and_from_a_table_agree(polycert):
    items, stock = ROOT / "examples/timber.csv", ROOT / "examples/timber-stock.csv"
    from_flags = polycert(
        "pack", items, "--bin", "6:21.5", "--bin", "4.8:17.4", "--bin", "3.6:13.5", "--json"
    ).json
    assert from_flags == polycert("pack", items, "--bins", stock, "--json").json
    costs = [Fraction(each["cost"]) for each in from_flags["bins"]]
    total = sum(int(each["count"]) * costs[each["bin"]] for each in from_flags["patterns"])
    assert total == Fraction(from_flags["bound"])


def test_an_item_that_fits_no_bin_is_named(polycert, file):
    path = file("name,size,demand\nshelf,4,1\nbeam,12.5,2\n", "items.csv")
    run = polycert("pack", path, "--capacity", 10)
    assert run.status == 0 and f'item "beam" ({path}, line 3) has size 12.5 and fits no bin' in run.out
    answer = polycert("pack", file("2\n10\n4\n11\n"), "--json").json
    assert (answer["status"], answer["value"], answer["oversized"]) == ("infeasible", None, [1])
    assert "item 2" in answer["message"] and "line 4" in answer["message"]


def test_the_time_limit_gives_a_packing_and_its_bound(polycert, file):
    run = polycert("pack", file("3\n30\n15 3\n10 5\n6 9\n"), "--time-limit", 0, "--json")
    assert (run.status, run.json["status"], run.json["bound"], run.json["value"]) == (3, "stopped", "5", "6")
    assert run.json["checked"].endswith("between 5 and 6.")


def test_a_capacity_replaces_that_of_a_bpplib_file(polycert, file):
    assert polycert("pack", file("1\n10\n4 6\n"), "--capacity", 12, "--json").json["value"] == "2"


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        ("", [], "line 1: the file is empty"),
        ("2\n", [], "line 1: the file ends here, before the capacity"),
        ("3\n10\n4 1\n5 1\n", [], "line 4: the file ends here, after 2 of the 3"),
        ("2\n10\n4 1\n5", [], "line 4: expected the size and the demand"),
        ("1\n10\n4 1\n\n5 1\n", [], "line 5: the file goes on"),
        ("2\n10\n4 1\n0 1\n", [], "line 4: the size is 0"),
        ("2\n10\n-4\n3\n", [], "line 3: the size is -4"),
        ("1\n0\n4 1\n", [], "line 2: the capacity is 0"),
        ("1\n10\n4 -1\n", [], "line 3: the demand is -1"),
        ("1\n10\n4 1.5\n", [], "line 3: the demand is 3/2"),
        ("1\n10\nfour 1\n", [], 'line 3: "four" is not a number'),
        ("999999999999\n10\n4\n", [], "line 1: items announced"),
        ("4 1\n5 2\n", [], "needs a header"),
        ("size,demand\n4,1\n-2,1\n", ["--capacity", 9], "line 3: the size is -2"),
        ("size,demand\n4,1\n2", ["--capacity", 9], "line 3: demand is empty"),
        ("size,count\n4,1\n", ["--capacity", 9], "line 1: there is no column demand"),
        ("size,demand\n", ["--capacity", 9], "no item"),
        ("size,demand\n4,1\n", [], "--capacity C"),
        ("size,demand\n4,1\n", ["--capacity", -3], "--capacity: the capacity is -3"),
        ("size,demand\n4,1\n", ["--capacity", 5, "--capacity", 6], "given twice"),
        ("size,demand\n4,1\n", ["--bin", 5], "colon"),
        ("size,demand\n4,1\n", ["--bin", "5:-1"], "--bin: the cost is -1"),
    ],
)
def test_bad_input_names_its_place(polycert, file, text, options, message):
    run = polycert("pack", file(text), *options)
    assert run.status == 2 and message in run.err and not run.out


item_lists = st.lists(
    st.tuples(st.fractions(Fraction(1, 50), 99, max_denominator=50), st.integers(0, 10**40)),
    min_size=1,
    max_size=5,
)


def bpplib_text(items, end="\n"):
    return end.join([str(len(items)), "100", *(f"{size}\t{demand}" for size, demand in items), ""])


@given(item_lists, st.sampled_from(["\n", "\r\n", "\n\n"]))
def test_files_are_read_back(file, items, end):
    instance = PackingInstance(*zip(*items, strict=True), capacity=100)
    assert read_instance(file(bpplib_text(items, end))) == instance
    table = end.join(["demand,size", *(f"{demand},{size}" for size, demand in items)])
    assert read_instance(file(table, "items.csv"), capacity=100) == instance


@given(item_lists, st.data())
def test_damaged_files_are_read_or_refused_with_a_line(file, items, data):
    text = bpplib_text(items)
    start = data.draw(st.integers(0, len(text)))
    damaged = (
        text[:start]
        + data.draw(st.text("0-,./ x\n\0", max_size=3))
        + text[data.draw(st.integers(start, len(text))) :]
    )
    try:
        instance = read_instance(file(damaged))
    except InputError as error:
        assert "line" in str(error) or "byte" in str(error)
    else:
        assert len(instance.sizes) == Fraction(damaged.split()[0])
