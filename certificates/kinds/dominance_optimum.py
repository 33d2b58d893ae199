"""The optimum of a named problem, from a search of its model with dominance inequalities."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence

from ..dominance.problems import Affine, Monomial, Problem, read_affine, read_bits, read_problem
from ..dominance.rules import read_pattern
from ..formulations.programs import f2
from ..lp import Program, check_interval, check_proof
from ..rationals import Rational
from ..reading import Node

Pattern = Mapping[int, int]


def _program(problem: Problem, place: Node) -> Program:
    program = Program()
    if problem.jobs:
        f2(program, problem.jobs, place)
        return program
    for _ in range(problem.size):
        program.add_variable(0, 1, integer=True)
    if problem.type == "independent-set":
        for u, v, _ in problem.edges:
            program.add_row({u: 1, v: 1}, upper=1)
        program.maximise((variables[0], weight) for variables, weight in problem.objective)
        return program
    cut = {}
    for u, v, weight in problem.edges:
        x = program.add_variable(0, 1)
        cut[x] = weight
        for first, second, third, bound in ((1, -1, -1, 0), (-1, 1, -1, 0), (-1, -1, 1, 0), (1, 1, 1, 2)):
            program.add_row({u: first, v: second, x: third}, upper=bound)
    program.maximise(cut)
    return program


def _restricted(monomials: Iterable[Monomial], fixed: Pattern, factor: int) -> Iterable[Monomial]:
    """`factor` times the polynomial, with these values put in."""
    for variables, a in monomials:
        if all(fixed.get(j, 1) for j in variables):
            yield tuple(j for j in variables if j not in fixed), factor * a


def _check_rule(
    problem: Problem, node: Node, touching: Sequence[set[int]], excluded: Sequence[set[int]]
) -> Affine:
    """The inequality, after showing that only a solution that the operation improves can violate it."""
    fields = node.fields("where", "set", "inequality")
    where, settings = (read_pattern(fields[key], problem.size) for key in ("where", "set"))
    row = read_affine(fields["inequality"], problem.size)
    work = sum(len(excluded[j]) + len(touching[j]) for j in (*where, *settings))
    node.spend("steps", work, "steps to check the rules")

    largest = row.constant + sum(a for a in row.terms.values() if a > 0)
    for j, bit in where.items():
        a = row.terms.get(j, 0)
        if largest - max(a, 0) + a * (1 - bit) > 0:
            node.reject(
                f"the inequality can fail when variable {j} is {1 - bit}, outside the operation's domain"
            )

    before = {w: 0 for u, bit in where.items() if bit for w in excluded[u]} | where
    after = before | settings
    for u, bit in settings.items():
        if bit and any(after.get(w) != 0 for w in excluded[u]):
            node.reject(f"the operation may choose node {u} beside a neighbour")

    changed = [problem.objective[at] for at in set().union(*(touching[j] for j in settings))]
    difference: dict[tuple[int, ...], Rational] = defaultdict(int)
    for variables, a in (
        *_restricted(changed, before, problem.sign),
        *_restricted(changed, after, -problem.sign),
        *_restricted([((), row.constant), *(((j,), a) for j, a in row.terms.items())], before, -1),
    ):
        difference[variables] += a
    if any(difference.values()):
        node.reject("where the operation applies, the inequality's violation is not the improvement")
    return row


def check(statement: Node, proof: Node) -> str:
    fields, parts = statement.fields("problem", "solution", "value", "bound"), proof.fields("rules", "search")
    problem = read_problem(fields["problem"])
    if problem.type == "0/1":
        fields["problem"].reject("only a named problem has a model")
    value, bound = fields["value"].rational(), fields["bound"].rational()
    program = _program(problem, fields["problem"])
    touching: list[set[int]] = [set() for _ in range(problem.size)]  # the monomials that hold each variable
    for at, (variables, _) in enumerate(problem.objective):
        for j in variables:
            touching[j].add(at)
    excluded: list[set[int]] = [set() for _ in range(problem.size)]  # what no solution holds with each node
    for u, v, _ in problem.edges if problem.type == "independent-set" else ():
        excluded[u].add(v)
        excluded[v].add(u)
    rules = parts["rules"].items()
    for rule in rules:
        row = _check_rule(problem, rule, touching, excluded)
        program.add_row(row.terms, upper=-row.constant)
    verdict = check_proof(program, parts["search"])
    check_interval(verdict, fields["value"], fields["bound"])
    if read_bits(fields["solution"], problem.size) != (verdict.solution or ())[: problem.size]:
        fields["solution"].reject("it is not the solution of the search")
    optimum = "minimum" if problem.sign > 0 else "maximum"
    found = f"is {value}" if value == bound else f"lies from {min(value, bound)} to {max(value, bound)}"
    return f"The {optimum} of {problem.description} {found}, and the stated solution is worth {value}."
