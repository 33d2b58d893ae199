"""The rules of the kinds "packing" and "no-packing", on certificates that no solver wrote."""

import copy
from collections import Counter
from itertools import product
from random import Random

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from certificates import Certificate, Rejected, check
from certificates.packing import shortage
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
        ("statement.value", "5", "costs 6, not 5"),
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
        ("proof.purchases.0.from", "9/2", "not an integer"),
        ("proof.purchases.0.to", "11/2", "not an integer"),
        ("proof.purchases.1.empty", [[2]], "expected 2 entries"),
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
        (f"{STEP}.1.round", "3/2", "not an integer"),
        (STEP, [LISTING, {"branch": [[0, "1"]], "at": "1/2"}, *BRANCHING[2:]], "not an integer"),
        (STEP, [{"divide": 0, "item": 0, "at": "1/2"}, *DIVIDING[1:]], "not an integer"),
        (STEP, [{"divide": 0, "item": 0, "at": "-1"}, *DIVIDING[1:]], "does not divide the range"),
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
    denial = {"bins": ["2"], "steps": [pricing([3, 2], {0: 3}, ["table"]), pricing([0, 1], {})]}
    certificate = Certificate("packing", statement, proof)
    assert check(certificate).endswith("is between 0 and 2.")
    assert_rejected(certificate, setting("proof.shortages", [denial]), "over its allowance 0")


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
@example([(5, 5, 0, 1), (1, 1, 0, 1), (4, 4, 0, 1)], 5, 5)  # a light item comes after a heavy one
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


def two_bins(**proof):
    """Two items of size 2 go into two bins of capacity 4, where one would do. The bound is 0."""
    statement = {"items": [{"size": "2", "demand": "2"}], "bins": [{"capacity": "4", "cost": "1"}]}
    genuine = {"patterns": [{"bin": 0, "count": "2", "items": [[0, "1"]]}], "sizes": ["2"], "valuations": []}
    genuine |= {"shortages": [], "purchases": [{"empty": [[1, "1"], [2, "1"]]}]}
    return Certificate("packing", statement | {"value": "2", "bound": "0"}, genuine | proof)


def valuation(prices, allowance):
    return {"prices": list(map(str, prices)), "allowances": [str(allowance)], "searches": ["table"]}


NEEDS_TWO = {"purchases": [{"empty": [[2, "1"], [3, "2"]]}]}  # from 2 n >= 4 and n <= 1
ONE_AT_MOST = [
    {"slice": ["1"], "from": "0", "to": "1"},
    {"empty": [[1, "1"], [3, "1"]]},
    {"empty": [[2, "1"], [3, "1"]]},
    {"point": ["0"]},
    {"point": ["1"]},
]
ROUNDED_EARLY = [{"round": "1", "items": [[0, "-1"]], "rows": []}, pricing([0], {1: 1}, ["table"])]


@pytest.mark.parametrize(
    ("proof", "message"),
    [
        (NEEDS_TWO | {"sizes": ["2", "2"], "valuations": [valuation([1, 1], 2)]}, "size is repeated"),
        (NEEDS_TWO | {"valuations": [valuation([2], 2)]}, "worth more than the allowance"),
        ({"purchases": ONE_AT_MOST, "shortages": [{"bins": ["1"], "steps": ROUNDED_EARLY}]}, "to be listed"),
    ],
)
def test_a_false_bound_that_one_rule_alone_stops(proof, message):
    def change(statement, genuine):
        statement["bound"] = "2"
        genuine.update(proof)

    assert_rejected(two_bins(), change, message)


def test_an_overfull_bin_is_all_that_is_wrong():
    assert_rejected(two_bins(), setting("statement.bins.0.capacity", "19/10"), "load 2 is over")


def test_a_purchase_may_hold_a_bin_that_an_item_fills_exactly():
    """Were such bins left out of the box, the row n <= 0 would contradict the valuation."""
    tight = two_bins(valuations=[valuation([1], 1)], purchases=[{"empty": [[1, "1"], [3, "1"]]}])
    tight.statement["bins"][0]["capacity"] = "2"
    assert_rejected(tight, setting("proof.purchases", [{"empty": [[0, "1"], [2, "1"]]}]), "no contradiction")


def test_a_shortage_rules_out_only_purchases_below_it_in_every_type():
    """No bins at all are too few, but the purchase (0, 1) is enough."""
    certificate = two_bins(purchases=[{"empty": [[3, "1"], [2, "1"], [4, "1"]]}])
    certificate.statement["bins"] *= 2

    def change(statement, proof):
        statement["bound"] = "2"
        proof["shortages"] = [{"bins": ["0", "0"], "steps": [pricing([1], {0: 2, 1: 2}, ["table"] * 2)]}]
        proof["purchases"] = [
            {"slice": ["1", "0"], "from": "0", "to": "1"},
            {"empty": [[2, "1"], [5, "1"]]},
            {"empty": [[3, "1"], [4, "1"], [5, "1"]]},
        ]
        for first in (0, 1):
            proof["purchases"] += [
                {"slice": ["0", "1"], "from": "0", "to": str(1 - first)},
                {"empty": [[3, "1"], [7, "1"]]},
                {"empty": [[4, "1"], [6, "1"], [7, "1"]]},
                *({"point": [str(first), str(second)]} for second in range(2 - first)),
            ]

    assert_rejected(certificate, change, r"bins \[0, 1\] cost less")


def random_step(draw, case, capacities):
    def sparse(length, least, most):
        return [[at, str(draw.randint(least, most))] for at in range(length) if draw.random() < 0.7]

    prices = [str(draw.choice([size, size, draw.randint(-2, 5)])) for size in case.sizes]
    rows = draw.choice([[[g, str(c)] for g, c in enumerate(capacities)], sparse(len(case.rows), 1, 9)])
    return draw.choice(
        [
            {"prices": prices, "rows": rows, "searches": ["table"] * len(case.families)},
            {"divide": draw.randrange(3), "item": draw.randrange(3), "at": str(draw.randint(0, 2))},
            {"branch": sparse(case.groups, -2, 2), "at": str(draw.randint(-2, 2))},
            {"round": str(draw.randint(1, 3)), "items": sparse(len(case.sizes), -2, 2), "rows": rows},
        ]
    )


def admits(case, packing):
    """The bins can be put into groups that hold them, so that every row is met."""

    def groups(x):
        for group, (capacity, low, high) in enumerate(case.families):
            if dot(case.sizes, x) <= capacity and all(
                a <= b <= c for a, b, c in zip(low, x, high, strict=True)
            ):
                yield group
        yield from (group for group, pattern in enumerate(case.patterns) if pattern == as_pattern(x))

    return any(
        all(sum(form.get(group, 0) for group in choice) <= limit for form, limit in case.rows)
        for choice in product(*map(groups, packing))
    )


def test_no_accepted_step_loses_a_packing_that_exists():
    draw, accepted = Random(1), Counter()
    for _ in range(500):
        sizes = tuple(draw.choices(range(1, 6), k=draw.randint(0, 3)))
        capacities = draw.choices(range(1, 10), k=draw.randint(1, 2))
        types = draw.choices(range(len(capacities)), k=draw.randint(0, 4))
        box = list(product(range(4), repeat=len(sizes)))
        packing = [draw.choice([x for x in box if dot(sizes, x) <= capacities[at]]) for at in types]
        demands = tuple(sum(x[item] for x in packing) for item in range(len(sizes)))
        families = [shortage.Family(capacity, (0,) * len(sizes), demands) for capacity in capacities]
        rows = [({at: 1}, types.count(at)) for at in range(len(capacities))]
        case = shortage.Case(sizes, demands, rows, families, [])
        for _ in range(8):
            name = next(iter(step := random_step(draw, case, capacities)))
            try:
                cases = shortage._RULES[name](case, Node(step, "step"))
            except Rejected:
                continue
            left = [each for each in cases if admits(each, packing)]
            assert left, (case, step, packing)
            case = draw.choice(left)
            accepted[name] += 1
    assert min(accepted[name] for name in shortage._RULES) > 20
