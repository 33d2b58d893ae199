"""One forgery for each rule of the four kinds about dominance inequalities and F2's relaxation."""

from dataclasses import replace
from fractions import Fraction
from functools import cache
from itertools import combinations, pairwise, permutations, product
from random import Random

import pytest

from certificates import Certificate, Rejected, check
from certificates.dominance.problems import JOB_FIELDS
from certificates.kinds.due_date_relaxation import _member
from certificates.limits import VARIABLE
from certificates.reading import Node
from tests.support import assert_rejected, forged
from verify.dominance import (
    CUT_FAMILIES,
    DueDateProblem,
    Graph,
    IndependentSetProblem,
    MaxCutProblem,
    Operation,
    Problem,
    certify_dominance,
    dominance_inequality,
    relaxation_bound,
    solve,
)
from verify.due_date import Instance

JOBS = Instance([3, 2, 4, 1, 5], [2, 5, 1, 3, 4], [4, 3, 6, 2, 1], 15)
GRAPH = Graph([(1, 2, 3), (2, 3, -1), (1, 3, 2), (3, 4, 2)], node_weights=[2, 3, 4, 2])
NAMED = {"due-date": DueDateProblem(JOBS), "cut": MaxCutProblem(GRAPH), "set": IndependentSetProblem(GRAPH)}
TRADE = Operation("trade", apply={"a": 0, "b": 1}, where={"a": 1}, change=2)


def setting(*path):
    """The forgery that puts the last entry at the path before it, which starts at "statement" or "proof"."""

    def change(statement, proof):
        *keys, last, value = path
        place = {"statement": statement, "proof": proof}
        for key in keys:
            place = place[key]
        place[last] = value

    return change


def affine(constant, **terms):
    indices = [int(name[1:]) for name in terms]
    return {
        "terms": {"indices": indices, "values": list(map(str, terms.values()))},
        "constant": str(constant),
    }


@cache
def exhaustive(name, change=2):
    if name in NAMED:
        return certify_dominance(NAMED[name], NAMED[name].inequalities(NAMED[name].families)).certificate
    objective = "3 a + 5 b" if name == "formulas" else lambda x: 3 * x["a"] + 5 * x["b"]
    problem = Problem(["a", "b"], objective, sense="max", constraints=["a + b <= 1"])
    apply = TRADE.apply if name == "formulas" else lambda _: TRADE.apply
    operation = replace(TRADE, apply=apply, change=change)
    return certify_dominance(problem, dominance_inequality(problem, operation)).certificate


@cache
def optimum(name, *families):
    return solve(NAMED[name], families).certificate


@cache
def relaxation(*families):
    return relaxation_bound(JOBS, families).certificate


def test_the_sentences_say_what_was_proved():
    assert check(exhaustive("formulas")) == (
        "In the stated 0/1 problem with 2 variables, the operation 'trade' changes the objective as stated, "
        "and its inequality removes exactly the solutions that it improves: 1 of 3 in all."
    )
    assert check(exhaustive("tables", 1)) == (
        "In the stated 0/1 problem with 2 variables, the operation 'trade' fails at 10: "
        "its formula is not the change of the objective."
    )
    assert check(optimum("set", "add")) == (
        "The maximum of the stated independent set problem with 4 nodes is 5, "
        "and the stated solution is worth 5."
    )
    assert check(relaxation("triangle")).startswith(
        "The linear relaxation of F2 for 5 jobs with every triangle inequality has minimum "
    )


@pytest.mark.parametrize(
    ("name", "path", "message"),
    [
        ("formulas", ("type", "knapsack"), "expected one of"),
        ("formulas", ("sense", "best"), "expected one of"),
        ("formulas", ("edges", []), "unknown field"),
        ("formulas", ("variables", ["a", "a"]), "a name is repeated"),
        ("formulas", ("objective", 0, 0, [2]), "an index from 0 to 1"),
        ("formulas", ("objective", 0, 1, "4"), "not the change"),
        ("formulas", ("sense", "min"), "does not remove exactly"),
        (
            "tables",
            ("solutions", [["00", "0"], ["01", "5"], ["10", "3"], ["10", "3"]]),
            "solution is repeated",
        ),
        ("tables", ("solutions", 0, 0, "02"), "2 digits"),
        ("tables", ("solutions", 0, 0, "0"), "2 digits"),
        ("tables", ("solutions", 0, 0, "000"), "2 digits"),
        ("tables", ("solutions", 0, ["00"]), "expected 2 entries"),
        ("formulas", ("objective", 0, [[0]]), "expected 2 entries"),
        ("formulas", ("objective", 0, 0, [0, 0]), "an index is repeated"),
        ("cut", ("nodes", list("abca")), "a name is repeated"),
        ("set", ("nodes", list("abca")), "a name is repeated"),
        ("cut", ("edges", 0, [1, 1, "3"]), "without a loop"),
        ("cut", ("edges", 0, [1, 0, "3"]), "smaller end first"),
        ("cut", ("edges", 0, [0, 2, "3"]), "must come once"),
        ("cut", ("edges", 0, [0, 4, "3"]), "an index from 0 to 3"),
        ("cut", ("edges", 0, 2, "4"), "not the change"),
        ("set", ("edges", 0, [0, 1, "1"]), "expected 2 entries"),
        ("set", ("weights", ["1"]), "expected 4 entries"),
        ("due-date", ("processing_times", 0, "0"), "no length of 0"),
        ("due-date", ("earliness_penalties", 0, "-1"), "less than 0"),
        ("due-date", ("tardiness_penalties", ["1"]), "expected 5 entries"),
        ("due-date", ("tardiness_penalties", 0, "5"), "not the change"),
    ],
)
def test_forged_problems(name, path, message):
    assert_rejected(exhaustive(name), setting("statement", "problem", *path), message)


def due_date_jobs(*lengths):
    return {key: list(map(str, lengths)) for key in JOB_FIELDS}


@pytest.mark.parametrize(
    ("problem", "solutions", "message"),
    [
        ({"type": "max-cut", "nodes": [], "edges": []}, 1, "at least one variable"),
        ({"type": "due-date", **due_date_jobs()}, 1, "at least one job"),
        ({"type": "due-date", **due_date_jobs(0)}, 2, "no length of 0"),
    ],
)
def test_degenerate_problems(problem, solutions, message):
    fields = {"problem": problem, "rules": [], "solutions": solutions, "removed": 0}
    assert_rejected(exhaustive("cut"), lambda statement, _: statement.update(fields), message)


@pytest.mark.parametrize("change", [1, 2])
def test_an_enumeration_takes_no_proof(change):
    assert_rejected(exhaustive("formulas", change), setting("proof", "extra", 1), "unknown field")


@pytest.mark.parametrize(
    ("name", "path", "message"),
    [
        ("formulas", ("distance", affine(-1, x0=1)), "not a natural number"),
        ("formulas", ("distance", affine("1/2", x0="-1/2")), "not a natural number"),
        ("formulas", ("set", {"zeros": [], "ones": [1]}), "image is not a solution"),
        ("formulas", ("set", {"zeros": [0, 1], "ones": [1]}), "both 0 and 1"),
        ("formulas", ("set", {"zeros": [0, 0], "ones": [1]}), "an index is repeated"),
        ("formulas", ("set", {"zeros": [0], "ones": [1, 1]}), "an index is repeated"),
        ("tables", ("moves", [["10"]]), "expected 2 entries"),
        ("formulas", ("change", affine(3)), "not the change"),
        ("formulas", ("inequality", affine(0)), "at 10, its inequality"),
        ("formulas", ("inequality", affine(0, x0=1, x1=1)), "at 01, its inequality"),
        ("formulas", ("name", "two\nlines"), "unprintable"),
        ("tables", ("moves", []), "has no move"),
        ("tables", ("moves", [["10", "01"], ["10", "01"]]), "two moves start"),
        ("tables", ("moves", [["10", "01"], ["00", "01"]]), "does not apply"),
        ("tables", ("moves", [["10", "01"], ["11", "01"]]), "does not apply"),
        ("tables", ("set", {"zeros": [], "ones": []}), "unknown field"),
    ],
)
def test_forged_rules(name, path, message):
    assert_rejected(exhaustive(name), setting("statement", "rules", 0, *path), message)


@pytest.mark.parametrize("key", ["solutions", "removed"])
def test_forged_counts(key):
    assert_rejected(exhaustive("formulas"), setting("statement", key, 2), f"{key}: there are")


@pytest.mark.parametrize("limit", ["points=8", "cells=100", "steps=100", "dimension=3"])
def test_a_large_enumeration_is_refused(limit, monkeypatch):
    certificate = exhaustive("cut")
    monkeypatch.setenv(VARIABLE, limit)
    with pytest.raises(Rejected, match="over the limit"):
        check(certificate)


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (("solution", "11"), "this is not a solution"),
        (("solution", "00"), "first fault at this solution is none"),
        (("fault", "image"), "first fault at this solution is change"),
        (("fault", "luck"), "expected one of"),
    ],
)
@pytest.mark.parametrize("name", ["formulas", "tables"])
def test_forged_counterexamples(name, path, message):
    assert_rejected(exhaustive(name, 1), setting("statement", *path), message)


def test_a_fault_outside_the_solutions_is_no_counterexample():
    def change(statement, _):
        statement.update(solution="11", fault="distance")
        statement["rule"]["distance"] = affine(1, x0=-1, x1=-1)

    assert_rejected(exhaustive("formulas", 1), change, "this is not a solution")


def test_a_correct_rule_has_no_counterexample():
    correct = exhaustive("formulas").statement["rules"][0]
    assert_rejected(exhaustive("formulas", 1), setting("statement", "rule", correct), "is none")


def adding(where, settings, inequality):
    """A further rule comes last, so the positions of the rows that the search uses stay as they are."""

    def pattern(values):
        return {key: [j for j in values if values[j] == bit] for bit, key in enumerate(("zeros", "ones"))}

    rule = {"where": pattern(where), "set": pattern(settings), "inequality": inequality}
    return lambda _, proof: proof["rules"].append(rule)


def test_rules_of_the_optimum():
    certificate = optimum("set")
    check(forged(certificate, adding({3: 0}, {2: 0, 3: 1}, affine(2, x2=-4, x3=-2))))
    for forgery, message in (
        (adding({3: 0}, {2: 0, 3: 1}, affine(2, x2=-4, x3=-1)), "outside the operation's domain"),
        (adding({3: 0}, {3: 1}, affine(2, x3=-2)), "beside a neighbour"),
        (adding({0: 0}, {0: 1}, affine(2, x0=-2)), "beside a neighbour"),
        (adding({2: 0}, {}, affine(0, x2=1)), "outside the operation's domain"),
        (adding({3: 0}, {2: 0, 3: 1}, affine(3, x2=-4, x3=-3)), "not the improvement"),
        (adding({3: 0}, {2: 0, 3: 1}, affine(2, x2=-3, x3=-2)), "not the improvement"),
    ):
        assert_rejected(certificate, forgery, message)


def test_an_improvement_with_a_product_is_not_linear():
    """The inequality has the right constant and linear terms, so only the product of 0 and 1 is left over."""
    pair = IndependentSetProblem(Graph([], nodes=[1, 2]))
    check(forged(solve(pair).certificate, adding({0: 0}, {0: 1}, affine(1, x0=-1))))
    edge = solve(MaxCutProblem(Graph([(1, 2)]))).certificate
    assert_rejected(edge, adding({}, {0: 0, 1: 0}, affine(0, x0=-1, x1=-1)), "not the improvement")


@pytest.mark.parametrize(("name", "family"), [("due-date", "swap"), ("cut", "insert"), ("set", "add")])
def test_forged_optima(name, family):
    certificate = optimum(name, family)
    other = str(Fraction(certificate.statement["value"]) + 1)
    flipped = certificate.statement["solution"].translate(str.maketrans("01", "10"))
    assert_rejected(certificate, setting("statement", "value", other), "value: the proof gives")
    assert_rejected(certificate, setting("statement", "bound", other), "bound: the proof gives")
    assert_rejected(certificate, setting("statement", "solution", flipped), "not the solution of the search")
    assert_rejected(certificate, lambda _, proof: proof["search"].pop("tree"), "the proof gives none")
    assert_rejected(certificate, lambda _, proof: proof["search"].pop("solution"), "the proof gives none")


def test_the_model_comes_from_the_statement():
    assert_rejected(optimum("set"), setting("statement", "problem", "weights", 2, "9"), "the proof gives")
    written_out = exhaustive("formulas").statement["problem"]
    assert_rejected(optimum("set"), setting("statement", "problem", written_out), "only a named problem")


@pytest.mark.parametrize(
    ("label", "message"),
    [
        ({"family": "odd-cycle", "jobs": [0, 1, 2]}, "expected one of"),
        ({"family": "triangle", "jobs": [0, 1, 2], "form": 5}, "forms are 1 to 4"),
        ({"family": "triangle", "jobs": [0, 1, 1], "form": 1}, "repeated"),
        ({"family": "triangle", "jobs": [0, 1], "form": 1}, "expected 3 entries"),
        ({"family": "triangle", "jobs": [0, 1, 2], "theta": 1}, "unknown field"),
        ({"family": "clique", "jobs": [0, 1, 2], "theta": 2}, "allow 1 to 1"),
        ({"family": "clique", "jobs": [0, 1, 2], "theta": 0}, "allow 1 to 1"),
        ({"family": "hamiltonian-path", "jobs": [0, 1, 2, 3]}, "expected 5 entries"),
        ({"family": "hamiltonian-cycle", "jobs": [0, 1, 2, 3], "chord": [0, 2]}, "expected 5 entries"),
        (
            {"family": "hamiltonian-cycle", "jobs": [0, 1, 2, 3, 4], "chord": [0, 4]},
            "neighbours on the cycle",
        ),
        ({"family": "hamiltonian-cycle", "jobs": [0, 1, 2, 3, 4], "chord": [2, 2]}, "repeated"),
        ({"family": "star", "jobs": [5]}, "an index from 0 to 4"),
    ],
)
def test_forged_cuts(label, message):
    assert_rejected(relaxation(*CUT_FAMILIES), lambda _, proof: proof["cuts"].append(label), message)


def test_a_cut_must_be_of_a_stated_family_that_has_members():
    star = {"family": "star", "jobs": [0]}
    assert_rejected(relaxation("triangle"), lambda _, proof: proof["cuts"].append(star), "one of triangle,")
    two = relaxation_bound(Instance([1, 2], [1, 1], [1, 1], 3), ["star"]).certificate
    assert_rejected(two, lambda _, proof: proof["cuts"].append(star), "no member on 2 jobs")


def test_forged_relaxations():
    assert_rejected(relaxation(), setting("statement", "families", ["odd-cycle"]), "expected one of")
    assert_rejected(relaxation("star"), setting("statement", "families", ["star"] * 2), "repeated")
    assert_rejected(relaxation(), setting("statement", "bound", "1000"), "bound: the proof gives")
    assert_rejected(relaxation(), setting("statement", "value", "0"), "value: the proof gives")
    assert_rejected(relaxation(), setting("statement", "processing_times", 0, "7"), "the proof gives")


def at_point(families, delta, x):
    """With every penalty 0, each point is optimal, so only the families can reject it."""
    point = [*delta, *(x(i, j) for i, j in combinations(range(len(delta)), 2))]
    statement = {
        "processing_times": ["1"] * len(delta),
        "earliness_penalties": ["0"] * len(delta),
        "tardiness_penalties": ["0"] * len(delta),
        "families": families,
        "value": "0",
        "bound": "0",
    }
    solution = {"indices": list(range(len(point))), "values": list(map(str, point))}
    return Certificate("due-date-relaxation", statement, {"solution": solution, "tree": [{"weight": "1"}]})


HALF, SMALL = Fraction(1, 2), Fraction(1, 100)


@pytest.mark.parametrize(
    ("family", "delta", "x"),
    [
        ("triangle", [HALF] * 3, lambda i, j: 1),
        ("triangle", [HALF] * 3, lambda i, j: int((i, j) == (1, 2))),
        ("clique", [HALF] * 5, lambda i, j: Fraction(2, 3)),
        ("hamiltonian-path", [1 - SMALL] + [HALF] * 4, lambda i, j: HALF - SMALL if i == 0 else 0),
        ("hamiltonian-cycle", [HALF] * 4, lambda i, j: Fraction(1, 3) - SMALL),
        ("star", [HALF - SMALL] * 5, lambda i, j: Fraction(1, 4)),
    ],
)
def test_the_point_must_satisfy_the_whole_family(family, delta, x):
    assert_rejected(at_point([], delta, x), setting("statement", "families", [family]), f"every {family}")


@pytest.mark.parametrize(
    ("family", "delta", "x"),
    [
        ("triangle", [HALF] * 3, Fraction(2, 3)),
        ("clique", [HALF] * 5, Fraction(3, 5)),
        ("hamiltonian-path", [HALF] * 5, Fraction(1, 4)),
        ("hamiltonian-cycle", [HALF] * 4, Fraction(1, 3)),
        ("star", [HALF] * 5, Fraction(1, 4)),
    ],
)
def test_a_tight_point_passes_and_a_point_beyond_it_does_not(family, delta, x):
    beyond = x + (SMALL if family in ("triangle", "clique") else -SMALL)
    check(at_point([family], delta, lambda i, j: x))
    with pytest.raises(Rejected, match=f"every {family}"):
        check(at_point([family], delta, lambda i, j: beyond))


@pytest.mark.parametrize("family", ["clique", "hamiltonian-path"])
def test_a_large_search_of_a_family_is_refused(family, monkeypatch):
    monkeypatch.setenv(VARIABLE, "points=20")
    with pytest.raises(Rejected, match="over the limit"):
        check(at_point([family], [HALF] * 5, lambda i, j: Fraction(1, 4)))


def members(family, n):
    """Each label, with its row from the table of docs/certificates/dominance.md as (δ, X, bound)."""
    jobs = range(n)
    if family == "triangle":
        forms = [(1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2)]
        for (i, j, k), (form, (a, b, c, bound)) in product(permutations(jobs, 3), enumerate(forms, 1)):
            yield {"jobs": [i, j, k], "form": form}, {}, {(i, j): a, (i, k): b, (j, k): c}, bound
    for size in range(3, n + 1) if family == "clique" else ():
        for chosen, theta in product(combinations(jobs, size), range(1, size - 1)):
            delta, x = dict.fromkeys(chosen, 2 * theta - size + 1), dict.fromkeys(combinations(chosen, 2), 1)
            yield {"jobs": list(chosen), "theta": theta}, delta, x, theta * (theta + 1)
    for order in permutations(jobs):
        u, path = order[0], dict.fromkeys(pairwise(order), -1)
        if family == "hamiltonian-path":
            yield {"jobs": list(order)}, {u: -1, order[-1]: -1}, path, -2
        for v in order[2:-1] if family == "hamiltonian-cycle" else ():
            x = path | {(order[-1], u): -1, (u, v): 1}
            yield {"jobs": list(order), "chord": [u, v]}, {u: -1, v: -1}, x, -2
    for u in jobs if family == "star" else ():
        yield {"jobs": [u]}, dict.fromkeys(jobs, -1) | {u: n - 3}, {(u, v): -1 for v in jobs if v != u}, -2


@pytest.mark.parametrize("n", [3, 4, 5])
@pytest.mark.parametrize("family", CUT_FAMILIES)
def test_the_families_against_a_list_of_their_members(family, n):
    pairs, rows, draw = list(combinations(range(n), 2)), {}, Random(n)
    for label, delta, x, bound in members(family, n):
        terms = delta | {n + pairs.index(tuple(sorted(pair))): a for pair, a in x.items()}
        row = _member(n, [family], Node(label | {"family": family}, "label"))
        assert (row.terms, row.upper) == (terms, bound)
        rows[frozenset(terms.items())] = bound
    for _ in range(60):
        # In twelfths, within F2's own rows.
        delta = draw.choices([2, 4, 6, 6, 6, 8, 12], k=n)
        x = {
            (i, j): draw.randint(abs(delta[i] - delta[j]), 12 - abs(12 - delta[i] - delta[j]))
            for i, j in pairs
        }
        point = [*delta, *x.values()]
        holds = all(sum(a * point[at] for at, a in terms) <= 12 * bound for terms, bound in rows.items())
        twelfths = [Fraction(entry, 12) for entry in delta]
        try:
            check(at_point([family], twelfths, lambda i, j, x=x: Fraction(x[i, j], 12)))
        except Rejected:
            assert not holds or (family == "hamiltonian-cycle" and rows)  # its test is only sufficient
        else:
            assert holds


def test_a_bound_alone_needs_no_point():
    def change(statement, proof):
        statement["value"] = None
        del proof["solution"]

    assert "has a minimum of at least" in check(forged(relaxation("triangle"), change))
