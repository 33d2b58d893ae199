"""Optimisation problems on 0/1 vectors. The named ones are built here from their jobs or their graph."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product

from ..formulations.programs import Jobs
from ..long_numbers import require_short
from ..lp import read_sparse
from ..rationals import Rational
from ..reading import Node

JOB_FIELDS = ("processing_times", "earliness_penalties", "tardiness_penalties")

Bits = tuple[int, ...]
Monomial = tuple[tuple[int, ...], Rational]
"""A coefficient times the product of these variables."""


@dataclass(frozen=True)
class Affine:
    terms: Mapping[int, Rational]
    constant: Rational

    def at(self, point: Bits) -> Rational:
        return self.constant + sum(a for j, a in self.terms.items() if point[j])


@dataclass(frozen=True)
class Problem:
    """The solutions are the 0/1 vectors at which no constraint is positive, or else those of the table."""

    type: str
    size: int
    sign: int
    """`sign` times the objective is minimised."""
    objective: Sequence[Monomial] = ()
    constraints: Sequence[Affine] = ()
    table: Mapping[Bits, Rational] | None = None
    """The solutions with their values, in place of `objective` and `constraints`."""
    jobs: Jobs | None = None
    edges: Sequence[tuple[int, int, Rational]] = ()

    @property
    def description(self) -> str:
        name = "unrestrictive due date" if self.jobs else self.type.replace("-set", " set")
        unit = "job" if self.jobs else "variable" if self.type == "0/1" else "node"
        return f"the stated {name} problem with {self.size} {unit}{'s' * (self.size != 1)}"

    def allows(self, point: Bits) -> bool:
        return (self.table is None or point in self.table) and all(c.at(point) <= 0 for c in self.constraints)

    def value(self, point: Bits) -> Rational:
        if self.table is not None:
            return self.table[point]
        return sum(a for variables, a in self.objective if all(map(point.__getitem__, variables)))

    def solutions(self, place: Node, rules: int) -> Mapping[Bits, Rational]:
        """With their values, unless there are too many to try against so many rules."""
        count = 1 << self.size if self.table is None else len(self.table)
        place.within("points", count, "0/1 vectors to try")
        place.within("cells", count * (rules + self.size), "0/1 vectors times the variables and rules")
        if self.table is not None:
            return self.table
        length = sum(len(c.terms) + 1 for c in self.constraints) + sum(len(v) + 1 for v, _ in self.objective)
        place.within("steps", length << self.size, "terms to evaluate")
        place.hold(count, require_short((a for _, a in self.objective), place), "the values of the solutions")
        return {point: self.value(point) for point in product((0, 1), repeat=self.size) if self.allows(point)}


def read_bits(node: Node, size: int) -> Bits:
    if len(node.text()) != size or set(node.text()) - {"0", "1"}:
        node.reject(f"expected {size} digits, each 0 or 1")
    return tuple(map(int, node.text()))


def read_affine(node: Node, size: int) -> Affine:
    fields = node.fields("terms", "constant")
    affine = Affine(read_sparse(fields["terms"], size), fields["constant"].rational())
    require_short(affine.terms.values(), node)
    return affine


def read_jobs(fields: dict[str, Node]) -> Jobs:
    size = len(fields["processing_times"].items())
    fields["processing_times"].within("dimension", size, "jobs")
    p, alpha, beta = ([entry.rational(least=0) for entry in fields[key].items(size)] for key in JOB_FIELDS)
    if not p or not all(p):
        fields["processing_times"].reject("there must be at least one job, and no length of 0")
    bits = 2 * require_short([*p, *alpha, *beta], fields["processing_times"])
    fields["processing_times"].hold(size * size, bits, "the costs of the pairs of jobs")
    return Jobs(p, alpha, beta, sum(p))


def _due_date(node: Node) -> Problem:
    """Variable j is 1 if job j is early. Of two jobs on one side, one waits in the cheaper order."""
    p, alpha, beta, _ = jobs = read_jobs(node.fields("type", *JOB_FIELDS))
    node.within("points", len(p) * (len(p) - 1) // 2, "pairs of jobs")
    objective: list[Monomial] = []
    for j in range(len(p)):
        objective += [((), beta[j] * p[j]), ((j,), -beta[j] * p[j])]
    for i, j in combinations(range(len(p)), 2):
        early, tardy = (min(rate[i] * p[j], rate[j] * p[i]) for rate in (alpha, beta))
        objective += [((i, j), early + tardy), ((i,), -tardy), ((j,), -tardy), ((), tardy)]
    return Problem("due-date", len(p), 1, objective, jobs=jobs)


def _edges(node: Node, size: int, weighted: bool) -> list[tuple[int, int, Rational]]:
    edges = []
    for entry in node.items():
        parts = entry.items(3 if weighted else 2)
        edges.append((parts[0].index(size), parts[1].index(size), parts[2].rational() if weighted else 1))
    if any(u >= v for u, v, _ in edges) or len({(u, v) for u, v, _ in edges}) != len(edges):
        node.reject("each edge must come once, with its smaller end first and without a loop")
    return edges


def _max_cut(node: Node) -> Problem:
    fields = node.fields("type", "nodes", "edges")
    size = len(fields["nodes"].names())
    edges = _edges(fields["edges"], size, weighted=True)
    objective: list[Monomial] = []
    for u, v, weight in edges:
        objective += [((u,), weight), ((v,), weight), ((u, v), -2 * weight)]
    return Problem("max-cut", size, -1, objective, edges=edges)


def _independent_set(node: Node) -> Problem:
    fields = node.fields("type", "nodes", "weights", "edges")
    size = len(fields["nodes"].names())
    objective = [((j,), weight) for j, weight in enumerate(fields["weights"].vector(size))]
    edges = _edges(fields["edges"], size, weighted=False)
    constraints = [Affine({u: 1, v: 1}, -1) for u, v, _ in edges]
    return Problem("independent-set", size, -1, objective, constraints, edges=edges)


def _written_out(node: Node) -> Problem:
    parts = ("solutions",) if node.has("solutions") else ("objective", "constraints")
    fields = node.fields("type", "variables", "sense", *parts)
    size = len(fields["variables"].names())
    sign = 1 if fields["sense"].choice(("min", "max")) == "min" else -1
    if "solutions" in fields:
        rows = [entry.items(2) for entry in fields["solutions"].items()]
        table = {read_bits(point, size): value.rational() for point, value in rows}
        if len(table) != len(rows):
            fields["solutions"].reject("a solution is repeated")
        return Problem("0/1", size, sign, table=table)
    terms = [entry.items(2) for entry in fields["objective"].items()]
    objective = [(tuple(variables.indices(size)), a.rational()) for variables, a in terms]
    return Problem(
        "0/1", size, sign, objective, [read_affine(c, size) for c in fields["constraints"].items()]
    )


READERS = {
    "due-date": _due_date,
    "max-cut": _max_cut,
    "independent-set": _independent_set,
    "0/1": _written_out,
}


def read_problem(node: Node) -> Problem:
    known = (
        *JOB_FIELDS,
        "nodes",
        "weights",
        "edges",
        "variables",
        "sense",
        "objective",
        "constraints",
        "solutions",
    )
    problem = READERS[node.fields("type", optional=known)["type"].choice(READERS)](node)
    if not problem.size:
        node.reject("there must be at least one variable")
    node.within("dimension", problem.size, "variables")
    require_short((a for _, a in problem.objective), node)
    return problem
