"""The rules of the kinds "packing" and "no-packing", on certificates that no solver wrote."""

import copy
from itertools import product

import pytest
from hypothesis import given
from hypothesis import strategies as st

from certificates import Certificate, Rejected, check
from certificates.packing.knapsack import as_pattern, patterns_worth
from certificates.rationals import dot
from certificates.reading import Node
from tests.support import assert_rejected

STATEMENT = {
    "items": [{"size": "15", "demand": "3"}, {"size": "10", "demand": "5"}, {"size": "6", "demand": "9"}],
    "bins": [{"capacity": "30", "cost": "1"}],
}


def pricing(prices, rows, searches=()):
    return {
        "prices": [str(price) for price in prices],
        "rows": [[row, str(multiplier)] for row, multiplier in rows.items()],
        "searches": list(searches),
    }


# Five bins leave one unit to spare, so each holds 2 × 15, 3 × 10 or 5 × 6. But the number of 15s is odd.
LISTING = pricing([15, 10, 6], {0: 30}, ["table"])
ROUNDING = [LISTING, {"round": "2", "items": [[0, "1"]], "rows": []}, pricing([1, 0, 0], {1: 2})]
BRANCHING = [
    LISTING,
    {"branch": [[0, "1"]], "at": "1"},
    pricing([1, 0, 0], {1: 2}),
    pricing([-1, 0, 0], {1: 2}),
]
DIVIDING = [
    {"divide": 0, "item": 0, "at": "1"},
    {"branch": [[1, "1"]], "at": "1"},
    pricing([18, 10, 6], {0: 30, 1: 6}, ["table"] * 2),
    pricing([0, 10, 6], {0: 30, 1: 30}, ["table"] * 2),
]


def six_bins(steps=ROUNDING):
    proof = {
        "patterns": [
            {"bin": 0, "count": "3", "items": [[0, "1"], [2, "2"]]},
            {"bin": 0, "count": "1", "items": [[1, "3"]]},
            {"bin": 0, "count": "1", "items": [[1, "2"]]},
            {"bin": 0, "count": "1", "items": [[2, "3"]]},
        ],
        "sizes": ["15", "10", "6"],
        "valuations": [{"prices": ["15", "10", "6"], "allowances": ["30"], "searches": ["table"]}],
        "shortages": [{"bins": ["5"], "steps": steps}],
        "purchases": [
            {"slice": ["1"], "from": "5", "to": "5"},
            {"empty": [[2, "1"], [4, "30"]]},
            {"empty": [[3, "1"], [4, "1"]]},
            {"point": ["5"]},
        ],
    }
    return Certificate("packing", *copy.deepcopy((STATEMENT | {"value": "6", "bound": "6"}, proof)))


def setting(path, value):
    """The forgery that puts `value` at a path such as "proof.patterns.0.count"."""

    def change(statement, proof):
        *keys, last = (int(key) if key.isdigit() else key for key in path.split("."))
        node = {"statement": statement, "proof": proof}
        for key in keys:
            node = node[key]
        node[last] = value

    return change


@pytest.mark.parametrize("steps", [ROUNDING, BRANCHING, DIVIDING])
def test_each_kind_of_shortage_proof_is_accepted(steps):
    assert check(six_bins(steps)) == (
        "The least number of bins of capacity 30 that hold 17 items "
        "(3 of size 15, 5 of size 10, 9 of size 6) is 6."
    )


PURCHASES = six_bins().proof["purchases"]
STEP = "proof.shortages.0.steps"


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("statement.bins", [], "no bin type"),
        ("statement.items.0.size", "0", "0 is not positive"),
        ("statement.items.0.demand", "-3", "less than 0"),
        ("statement.items.0.demand", "7/2", "not an integer"),
        ("statement.bins.0.capacity", "-30", "not positive"),
        ("statement.bins.0.cost", "-1", "less than 0"),
        ("statement.value", "7", "costs 6, not 7"),
        ("statement.bound", "7", "above the value"),
        ("statement.items.2.demand", "10", "item 2 is packed 9 times"),
        ("proof.patterns.3.items", [[2, "4"]], "item 2 is packed 10 times"),
        ("proof.patterns.0.items", [[0, "1"], [2, "3"]], "load 33 is over"),
        ("proof.patterns.0.items", [[0, "1"], [2, "1"], [2, "2"]], "repeated"),
        ("proof.patterns.0.items", [[0, "1"], [1, "-1"]], "less than 1"),
        ("proof.patterns.0.items", [[3, "1"]], "index from 0 to 2"),
        ("proof.patterns.0.count", "-3", "less than 1"),
        ("proof.patterns.0.count", "5/2", "not an integer"),
        ("proof.patterns.0.bin", -1, "index from 0 to 0"),
        ("proof.sizes", ["15", "10", "10"], "size is repeated"),
        ("proof.sizes", ["15", "10", "7"], "not that of an item"),
        ("proof.valuations.0.allowances", ["29"], "worth more than the allowance 29"),
        ("proof.valuations.0.prices", ["15", "10"], "expected 3 entries"),
        ("proof.valuations.0.searches", [], "expected 1 entries"),
        ("proof.valuations.0.searches", ["trust"], "one of table"),
        ("proof.valuations.0.searches", [[]], "steps end before every slice"),
        ("proof.shortages", [], "no shortage rules them out"),
        ("proof.shortages.0.bins", ["4"], "comes after every case"),
        ("proof.shortages.0", {"bins": ["4"], "steps": [LISTING]}, "no shortage rules them out"),
        ("proof.purchases", PURCHASES[:-1], "steps end before every slice"),
        ("proof.purchases", [*PURCHASES, PURCHASES[-1]], "comes after every slice"),
        ("proof.purchases", PURCHASES[-1:], "not a single point"),
        ("proof.purchases.3.point", ["4"], "outside its slice"),
        ("proof.purchases.3", {"empty": [[4, "1"], [5, "1"]]}, "no contradiction"),
        ("proof.purchases.3", {"empty": []}, "no contradiction"),
        ("proof.purchases.3", {"empty": [[2, "1"]]}, "does not cancel"),
        ("proof.purchases.3", {"empty": [[0, "-1"], [3, "1"]]}, "less than 1"),
        ("proof.purchases.1.empty", [[2, "1"], [5, "30"]], "index from 0 to 4"),
        ("proof.purchases.0.slice", ["1/2"], "not an integer"),
        ("proof.purchases.0.from", "6", "no contradiction"),
        ("proof.purchases.0.to", "4", "no contradiction"),
        (STEP, ROUNDING[:-1], "steps end before every case"),
        (STEP, [*ROUNDING, LISTING], "comes after every case"),
        (STEP, [{"guess": "1"}], "expected one of"),
        (STEP, [pricing([15, 10, 6], {0: 29}, ["table"])], "worth 30, over its allowance 29"),
        (STEP, [pricing([16, 10, 5], {0: 30}, ["table"])], "worth 32, over its allowance 30"),
        (STEP, [pricing([15, 10, 6], {0: 29})], "expected 1 entries"),
        (STEP, [pricing([0, 0, 0], {0: -1}, ["table"])], "less than 1"),
        (STEP, ROUNDING[1:], "needs the patterns to be listed"),
        (f"{STEP}.1.round", "-2", "less than 1"),
        (f"{STEP}.1.round", "1", "worth 2, over its allowance 0|steps end before"),
        (f"{STEP}.1.rows", [[0, "-1"]], "less than 1"),
        (f"{STEP}.2", pricing([1, 0, 0], {1: 1}), "worth 2, over its allowance 1"),
        (f"{STEP}.2", pricing([1, 0, 0], {1: 3}), "steps end before every case"),
        (f"{STEP}.2", pricing([1, 0, 0], {2: 2}), "index from 0 to 1"),
        (STEP, BRANCHING[:-1], "steps end before every case"),
        (STEP, [LISTING, {"branch": [[0, "1"]], "at": "0"}, *BRANCHING[2:]], "steps end before every case"),
        (STEP, [LISTING, {"branch": [[0, "1/2"]], "at": "0"}, *BRANCHING[2:]], "not an integer"),
        (STEP, [LISTING, {"branch": [[3, "1"]], "at": "1"}, *BRANCHING[2:]], "index from 0 to 2"),
        (STEP, [{"divide": 0, "item": 0, "at": "2"}, *DIVIDING[1:]], "does not divide the range"),
        (STEP, [{"divide": 0, "item": 0, "at": "0"}, *DIVIDING[1:]], "over its allowance 0"),
        (STEP, [LISTING, DIVIDING[0]], "expected an index"),
    ],
)
def test_forgery_is_rejected(path, value, message):
    assert_rejected(six_bins(), setting(path, value), message)


@pytest.mark.parametrize("steps", [ROUNDING, BRANCHING, DIVIDING])
def test_a_proof_does_not_carry_over_to_demands_that_fit_five_bins(steps):
    def change(statement, proof):
        statement["items"][0]["demand"], statement["items"][2]["demand"] = "2", "10"
        proof["patterns"][0]["count"], proof["patterns"][3]["count"] = "2", "2"

    assert_rejected(six_bins(steps), change, "shortages")


def test_listing_keeps_the_patterns_that_use_all_the_slack():
    """Sizes 2 and 3 fit one bin each. Dropping the pattern that wastes the spare unit would deny it."""
    statement = {
        "items": [{"size": "3", "demand": "1"}, {"size": "2", "demand": "1"}],
        "bins": [{"capacity": "3", "cost": "1"}],
        "value": "2",
        "bound": "0",
    }
    proof = {
        "patterns": [{"bin": 0, "count": "1", "items": [[item, "1"]]} for item in (0, 1)],
        "sizes": ["3", "2"],
        "valuations": [],
        "shortages": [],
        "purchases": [{"empty": [[1, "1"], [2, "1"]]}],
    }
    shortage = {"bins": ["2"], "steps": [pricing([3, 2], {0: 3}, ["table"]), pricing([0, 1], {})]}
    certificate = Certificate("packing", statement, proof)
    assert check(certificate).endswith("is between 0 and 2.")
    assert_rejected(certificate, setting("proof.shortages", [shortage]), "over its allowance 0")


def test_a_knapsack_with_too_many_states_is_refused(monkeypatch):
    monkeypatch.setenv("POLYCERT_LIMITS", "points=2")
    with pytest.raises(Rejected, match="states of a knapsack"):
        check(six_bins())


@given(
    st.lists(
        st.tuples(st.integers(1, 9), st.integers(-4, 12), st.integers(0, 1), st.integers(0, 4)), max_size=4
    ),
    st.integers(0, 30),
    st.integers(-5, 40),
)
def test_the_table_finds_exactly_the_patterns_that_brute_force_finds(items, capacity, need):
    sizes, prices, low, extra = (tuple(item[field] for item in items) for field in range(4))
    high = tuple(map(sum, zip(low, extra, strict=True)))
    box = product(*(range(least, most + 1) for least, most in zip(low, high, strict=True)))
    expected = sorted(as_pattern(x) for x in box if dot(sizes, x) <= capacity and dot(prices, x) >= need)
    assert patterns_worth(need, prices, sizes, capacity, low, high, Node("table", "search")) == expected


@pytest.mark.parametrize(
    ("path", "value", "message"),
    [
        ("proof.item", 1, "size 10 fits"),
        ("proof.item", 3, "index from 0 to 2"),
        ("statement.items.0.demand", "0", "not demanded"),
        ("statement.bins.1.capacity", "15", "size 15 fits"),
    ],
)
def test_forged_infeasibility_is_rejected(path, value, message):
    bins = [{"capacity": "14", "cost": "1"}, {"capacity": "5", "cost": "1"}]
    certificate = Certificate("no-packing", STATEMENT | {"bins": bins}, {"item": 0})
    assert_rejected(certificate, setting(path, value), message)
