"""Certificates written out by hand, so that no solver is involved, and a forgery for each rule."""

from fractions import Fraction

import pytest

from certificates import Certificate, Rejected, check
from certificates.lp import Program, Row, check_proof, check_solution
from certificates.reading import Node
from tests.support import assert_rejected, forged


def sparse(**entries):
    return {"indices": [int(key[1:]) for key in entries], "values": [str(v) for v in entries.values()]}


def variable(name, lower="0", upper=None, integer=False):
    return {"name": name, "lower": lower, "upper": upper, "integer": integer}


def row(name, terms, lower=None, upper=None):
    return {"name": name, "terms": terms, "lower": lower, "upper": upper}


def certificate(variables, rows, sense, objective, outcome, **proof):
    statement = {
        "variables": variables,
        "rows": rows,
        "sense": sense,
        "objective": objective,
        "constant": "1",
    }
    return Certificate("lp", statement | dict(zip(("status", "value", "bound"), outcome, strict=True)), proof)


# min 1 + x + 3y with 2x + 2y >= 3 and x integer: x = 2 gives 3, and x <= 1 costs at least 7/2.
MIXED = certificate(
    [variable("x", upper="5", integer=True), variable("y"), variable("spare", integer=True)],
    [row("cover", sparse(_0=2, _1=2), lower="3"), row("cap", sparse(_1=1), upper="4")],
    "min",
    sparse(_0=1, _1=3),
    ("optimal", "3", "3"),
    solution=sparse(_0=2),
    tree=[
        {"split": sparse(_0=1), "at": "1"},
        {"weight": "2", "rows": sparse(_0=3), "splits": sparse(_0=-4)},
        {"weight": "1", "splits": sparse(_0=1)},
    ],
)
# max 1 + 2x/3 with 2x <= 3: the bound 2 falls to 5/3 because x is an integer.
ROUNDED = certificate(
    [variable("x", integer=True)],
    [row("cap", sparse(_0=2), upper="3")],
    "max",
    sparse(_0="2/3"),
    ("optimal", "5/3", "5/3"),
    solution=sparse(_0=1),
    tree=[{"weight": "1", "rows": sparse(_0="-1/3")}],
)
INFEASIBLE = certificate(
    [variable("x", upper="1")],
    [row("far", sparse(_0=1), lower="2")],
    "min",
    sparse(),
    ("infeasible", None, None),
    tree=[{"weight": "0", "rows": sparse(_0=1)}],
)
UNBOUNDED = certificate(
    [variable("x"), variable("y"), variable("z")],
    [row("link", sparse(_0=1, _1=-1), upper="1")],
    "max",
    sparse(_0=1),
    ("unbounded", None, None),
    solution=sparse(),
    ray=sparse(_0=1, _1=1),
)


# min 1 + x with x in {0, 1}.
BINARY = certificate(
    [variable("x", upper="1", integer=True)],
    [],
    "min",
    sparse(_0=1),
    ("optimal", "1", "1"),
    solution=sparse(),
    tree=[{"weight": "1"}],
)


def pass_the_maximum_for_the_minimum(statement, proof):
    statement.update(value="2", bound="2")
    proof.update(solution=sparse(_0=1), tree=[{"weight": "-1"}])


def step_over_the_only_point(statement, proof):
    """x/2 <= 0 or x/2 >= 1 would leave out x = 1."""
    statement["variables"][0]["lower"] = "1"
    statement.update(status="infeasible", value=None, bound=None)
    leaves = [{"weight": "0", "splits": sparse(_0=sign)} for sign in (-1, 1)]
    proof.update(solution=sparse(_0=1), tree=[{"split": sparse(_0="1/2"), "at": "0"}, *leaves])


def test_the_sentences():
    assert check(MIXED) == "The stated MILP with 3 variables (2 integer) and 2 rows has minimum 3."
    assert check(ROUNDED).endswith("has maximum 5/3.")
    assert check(INFEASIBLE) == "The stated LP with 1 variable and 1 row is infeasible."
    assert check(UNBOUNDED).endswith("is unbounded.")
    worse = forged(
        MIXED, lambda s, p: (s.update(status="stopped", value="4"), p.update(solution=sparse(_0=3)))
    )
    assert check(worse).endswith("has its minimum between 3 and 4.")


FORGERIES = [
    (MIXED, lambda s, p: p.update(solution=sparse(_0=2, _2=-1)), "variable 2 is -1, below"),
    (MIXED, lambda s, p: s["variables"][0].update(upper="1"), "variable 0 is 2, above"),
    (MIXED, lambda s, p: p.update(solution=sparse(_0=2, _2="1/2")), "not an integer"),
    (MIXED, lambda s, p: s["rows"][0].update(lower="5"), "row 0 is 4, below"),
    (MIXED, lambda s, p: s["rows"][1].update(upper="-1"), "row 1 is 0, above"),
    (MIXED, lambda s, p: s["variables"][0].update(integer=False), "continuous"),
    (MIXED, lambda s, p: p["tree"][0].update(split=sparse(_0=1, _2="1/2")), "coefficient 1/2"),
    (MIXED, lambda s, p: p["tree"][0].update(at="1/2"), "1/2 is not an integer"),
    (MIXED, lambda s, p: p["tree"].pop(), "ends before"),
    (MIXED, lambda s, p: p.update(tree=[]), "ends before"),
    (MIXED, lambda s, p: p["tree"].append(p["tree"][2]), "complete before"),
    (MIXED, lambda s, p: p["tree"].__setitem__(1, p["tree"][2]), "wrong sign"),
    (MIXED, lambda s, p: p["tree"][2].update(rows=sparse(_1=1)), "wrong sign"),
    (MIXED, lambda s, p: p["tree"][2].update(splits=sparse(_1=1)), "index from 0 to 0"),
    (MIXED, lambda s, p: p["tree"][2].update(rows=sparse(_2=1)), "index from 0 to 1"),
    (MIXED, lambda s, p: p["tree"][2].update(weight="-1"), "less than 0"),
    (MIXED, lambda s, p: p["tree"][2].update(weight="0"), "no contradiction"),
    (MIXED, lambda s, p: s["variables"][1].update(lower=None), "variable 1 keeps"),
    (MIXED, lambda s, p: p["tree"][1].update(rows=sparse(_0=4)), "variable 1 keeps"),
    (MIXED, lambda s, p: p["tree"][1].pop("splits"), "gives stopped"),
    (MIXED, lambda s, p: p.pop("tree"), "gives stopped"),
    (MIXED, lambda s, p: p.pop("solution"), "gives stopped"),
    (MIXED, lambda s, p: s.update(value="2"), "value: the proof gives 3"),
    (MIXED, lambda s, p: s.update(bound="4"), "bound: the proof gives 3"),
    (MIXED, lambda s, p: s.update(constant="0"), "value: the proof gives 2"),
    (MIXED, lambda s, p: p["solution"].update(indices=[0, 0], values=["1", "2"]), "repeated"),
    (MIXED, lambda s, p: p["solution"]["values"].append("1"), "expected 1 entries"),
    (MIXED, lambda s, p: s["variables"][1].update(name="x"), "name is repeated"),
    (MIXED, lambda s, p: s["rows"][1].update(name="a\nb"), "unprintable"),
    (MIXED, lambda s, p: p.update(cuts=[]), "unknown field 'cuts'"),
    (ROUNDED, lambda s, p: s["variables"][0].update(integer=False), "gives stopped"),
    (ROUNDED, lambda s, p: s["rows"][0].update(upper="4"), "gives stopped"),
    (ROUNDED, lambda s, p: s.update(sense="min"), "gives stopped"),
    (INFEASIBLE, lambda s, p: s["rows"][0].update(lower="1"), "0 >= 0"),
    (INFEASIBLE, lambda s, p: (s["variables"][0].update(lower="1"), p["tree"][0].pop("rows")), "0 >= 0"),
    (INFEASIBLE, lambda s, p: p.update(tree=[]), "ends before"),
    (INFEASIBLE, lambda s, p: s.update(status="unbounded"), "gives infeasible"),
    (BINARY, pass_the_maximum_for_the_minimum, "less than 0"),
    (BINARY, step_over_the_only_point, "coefficient 1/2"),
    (BINARY, lambda s, p: s["objective"].update(indices=[-1]), "an index from 0 to 0"),
    (BINARY, lambda s, p: s["objective"].update(indices=[False]), "an index from 0 to 0"),
    (BINARY, lambda s, p: s["objective"].update(values="1"), "each a rational in a string"),
    (BINARY, lambda s, p: s["objective"].update(values=[["1"]]), "each a rational in a string"),
    (UNBOUNDED, lambda s, p: p.pop("solution"), "needs a solution"),
    (UNBOUNDED, lambda s, p: p.update(tree=[]), "no tree"),
    (UNBOUNDED, lambda s, p: p.update(ray=sparse(_0=1)), "ray: row 0 is 1, above"),
    (UNBOUNDED, lambda s, p: p.update(ray=sparse(_0=1, _1=1, _2=-1)), "ray: variable 2 is -1"),
    (UNBOUNDED, lambda s, p: s["variables"][0].update(upper="9"), "ray: variable 0 is 1"),
    (UNBOUNDED, lambda s, p: p.update(ray=sparse(_1=1)), "does not improve"),
    (UNBOUNDED, lambda s, p: s.update(sense="min"), "does not improve"),
]


@pytest.mark.parametrize(("honest", "change", "message"), FORGERIES, ids=[case[2] for case in FORGERIES])
def test_forgeries(honest, change, message):
    assert_rejected(honest, change, message)


def test_a_zero_objective_is_not_rounded():
    assert check(forged(BINARY, lambda s, p: s.update(objective=sparse(_0=0)))).endswith("has minimum 1.")


def test_a_split_binds_only_its_own_subtree():
    inner = [{"split": sparse(_2=1), "at": "0"}, MIXED.proof["tree"][1], MIXED.proof["tree"][1]]
    deeper = forged(MIXED, lambda s, p: p["tree"].__setitem__(slice(1, 2), inner))
    assert_rejected(deeper, lambda s, p: p["tree"][4].update(splits=sparse(_0=1, _1=1)), "index from 0 to 0")


def test_a_tree_may_be_deeper_than_any_stack():
    spine = [{"split": sparse(_0=1), "at": "9"}] * 3000 + INFEASIBLE.proof["tree"] * 3001
    deep = forged(INFEASIBLE, lambda s, p: (s["variables"][0].update(integer=True), p.update(tree=spine)))
    assert check(Certificate.from_bytes(deep.to_bytes())).endswith("is infeasible.")


def test_a_huge_common_denominator_is_refused(monkeypatch):
    monkeypatch.setenv("POLYCERT_LIMITS", "digits=500")
    ray = sparse(_0=f"1/{3**900}", _1=f"1/{2**1400}")
    assert_rejected(UNBOUNDED, lambda s, p: p.update(ray=ray), "common denominator")


def test_cuts_come_from_the_callers_rule_and_bind_the_solution():
    program = Program()
    x = program.add_variable()
    program.minimise([(x, 1), (x, 2)])
    proof = {"cuts": ["1/2"], "solution": sparse(_0="1/2"), "tree": [{"weight": "1", "rows": sparse(_0=3)}]}
    verdict = check_proof(program, Node(proof, "proof"), lambda label: Row({x: 1}, label.rational()))
    assert (verdict.status, verdict.bound, program.rows) == ("optimal", Fraction(3, 2), [])
    with pytest.raises(Rejected, match="row 0 is 1/2, below"):
        check_proof(program, Node(proof, "proof"), lambda label: Row({x: 1}, 1))
    assert check_solution(program, [2], Node(None, "point")) == 6
    with pytest.raises(Rejected, match="expected 1 entries"):
        check_solution(program, [], Node(None, "point"))


TINY = "1/1" + "0" * 2000
MANY = [variable(f"x{j}") for j in range(100)]
WIDE = {"indices": list(range(100)), "values": [TINY, *["1"] * 99]}
COSTLY = {
    "the point over its common": certificate(
        MANY, [], "min", sparse(), ("stopped", "1", None), solution=WIDE
    ),
    "a row over its common": certificate(
        MANY, [row("r", WIDE, "0")], "min", sparse(), ("stopped", None, None)
    ),
    "the sum of the rows": certificate(
        MANY, [], "min", sparse(_0=TINY), ("stopped", None, "1"), tree=[{"weight": "1"}]
    ),
    "steps to check the leaves": MIXED,
}


@pytest.mark.parametrize("message", COSTLY)
def test_a_small_proof_with_a_large_cost_is_refused(monkeypatch, message):
    check(COSTLY[message])
    monkeypatch.setenv("POLYCERT_LIMITS", "cells=10000,steps=6")
    with pytest.raises(Rejected, match=f"{message}.* is over the limit"):
        check(COSTLY[message])
