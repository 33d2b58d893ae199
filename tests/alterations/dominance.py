"""Operations on a few jobs or nodes, right and wrong, with weights of either sign."""

from fractions import Fraction
from itertools import combinations

from tests.oracles.dominance import affine, fault, solutions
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

from .programs import invent_a_leaf, leave_out_a_part
from .restating import solve_the_checkers_program

ROUNDS = 20
WEIGHTS = [0, 1, 1, 2, 5, Fraction(1, 2)]


def _jobs(draw, size):
    lengths = [draw([1, 2, 3, Fraction(3, 2)]) for _ in range(size)]
    return Instance(lengths, *([draw(WEIGHTS) for _ in lengths] for _ in range(2)), sum(lengths))


def _named(draw):
    nodes = range(draw([2, 3, 3, 4]))
    edges = [(*pair, draw([*WEIGHTS, -2])) for pair in combinations(nodes, 2) if draw([True, True, False])]
    graph = Graph(edges, nodes=nodes, node_weights=[draw(WEIGHTS) for _ in nodes])
    return draw([DueDateProblem(_jobs(draw, len(nodes))), MaxCutProblem(graph), IndependentSetProblem(graph)])


def _trade(draw):
    """The formula for the change is right only if `miss` is 0."""
    a, b, both, miss = draw(WEIGHTS), draw(WEIGHTS), draw([0, 1, -2]), draw([0, 1, -1])
    formula = {"a": a, "b": b, ("b", "c"): both}
    objective = draw([formula, lambda x: a * x["a"] + b * x["b"] + both * x["b"] * x["c"]])
    constraints = draw([[], ["a + b <= 1"], ["b + c <= 1"]])
    problem = Problem(["a", "b", "c"], objective, sense=draw(["min", "max"]), constraints=constraints)
    setting = {"a": 0, "b": 1}
    change, apply = {(): b - a + miss, "c": both}, draw([setting, lambda _: setting])
    operation = Operation("trade", apply=apply, where={"a": 1, "b": 0}, change=change)
    return certify_dominance(problem, dominance_inequality(problem, operation))


def genuine(draw):
    problem = _named(draw)
    families = [family for family in problem.families if draw([True, True, False])]
    yield certify_dominance(problem, problem.inequalities(families)).certificate
    yield solve(problem, families).certificate
    yield _trade(draw).certificate
    cuts = [family for family in CUT_FAMILIES if draw([True, False, False])]
    # Only jobs that are nearly alike leave the cuts anything to do.
    alike = Instance(*([draw([4, 5]) for _ in range(4)] for _ in range(3)), 20)
    yield relaxation_bound(draw([alike, alike, _jobs(draw, draw([2, 3, 4]))]), cuts).certificate


def _recount(statement):
    values, _ = solutions(statement["problem"])
    rows = [rule["inequality"] for rule in statement["rules"]]
    statement["removed"] = sum(any(affine(row, point) > 0 for row in rows) for point in values)


def shift_an_inequality(document, rng):
    statement = document["statement"]
    row = rng.choice(statement.get("rules") or document["proof"]["rules"])["inequality"]
    row["constant"] = str(Fraction(row["constant"]) + rng.choice([1, -1, 3, Fraction(1, 2)]))
    if "rules" in statement:
        _recount(statement)
    else:
        _search_again(document)


def drop_a_rule(document, rng):
    rules = document["statement"]["rules"]
    del rules[rng.randrange(len(rules))]
    _recount(document["statement"])


def blame_another_solution(document, rng):
    statement = document["statement"]
    point = tuple(rng.randrange(2) for _ in statement["solution"])
    statement["solution"] = "".join(map(str, point))
    guess = rng.choice(["distance", "image", "change", "inequality"])
    statement["fault"] = rng.choice([fault(statement["problem"], statement["rule"], point), guess]) or guess


def _search_again(document):
    """The best solution that the rules leave is called optimal."""
    statement, answer = document["statement"], solve_the_checkers_program(document)
    if answer and answer.solution:
        document["proof"]["search"] = answer.proof
        statement["solution"] = "".join(map(str, answer.solution[: len(statement["solution"])]))


def invent_a_rule(document, rng):
    """It forbids one entry of the optimum."""
    solution = document["statement"]["solution"]
    j, gain = rng.randrange(len(solution)), rng.choice([1, 2, 5])
    bit = int(solution[j])
    where, setting = {"zeros": [j][bit:], "ones": [j][:bit]}, {"zeros": [j][:bit], "ones": [j][bit:]}
    terms = {"indices": [j], "values": [str(gain if bit else -gain)]}
    inequality = {"terms": terms, "constant": str(0 if bit else gain)}
    document["proof"]["rules"] = [{"where": where, "set": setting, "inequality": inequality}]
    _search_again(document)


def change_a_rule(document, rng):
    rule = rng.choice(document["proof"]["rules"])
    pattern = rule[rng.choice(["where", "set"])]
    pattern["zeros"], pattern["ones"] = rng.choice(
        [(pattern["ones"], pattern["zeros"]), ([], pattern["ones"])]
    )
    _search_again(document)


def prove_a_weak_bound(document, rng):
    document["proof"]["search"]["tree"] = [{"weight": "1"}]


def change_the_families(document, rng):
    statement = document["statement"]
    statement["families"] = sorted(set(statement["families"]) ^ set(rng.sample(CUT_FAMILIES, 2)))


EDITS = [shift_an_inequality, drop_a_rule, blame_another_solution, invent_a_rule]
EDITS += [change_the_families, change_the_families, invent_a_leaf, leave_out_a_part]
EDITS += [invent_a_rule, change_a_rule, prove_a_weak_bound]
