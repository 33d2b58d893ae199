"""The linear relaxation of F2, with whole families of cut polytope inequalities, has a minimum in a range."""

from collections.abc import Iterable, Sequence
from itertools import combinations, pairwise

from ..dominance.problems import JOB_FIELDS, read_jobs
from ..formulations.axes import pairs_of
from ..formulations.programs import f2
from ..long_numbers import longest
from ..lp import Program, Row, check_interval, check_proof
from ..rationals import Rational
from ..reading import Node
from .due_date import common_denominator

LEAST_JOBS = {"triangle": 3, "clique": 3, "hamiltonian-path": 3, "hamiltonian-cycle": 4, "star": 3}
TRIANGLES = {1: (1, -1, -1, 0), 2: (-1, 1, -1, 0), 3: (-1, -1, 1, 0), 4: (1, 1, 1, 2)}

Lengths = Sequence[Sequence[int]]


def _row(n: int, delta: Iterable[tuple[int, int]], x: Iterable[tuple[Sequence[int], int]], bound: int) -> Row:
    """Σ a δ_j + Σ a X_ij <= bound. No job and no pair comes twice."""
    terms = dict(delta)
    for pair, a in x:
        i, j = sorted(pair)
        terms[n + i * (2 * n - i - 1) // 2 + j - i - 1] = a
    return Row(terms, upper=bound)


def _star(n: int, centre: int) -> Row:
    others = [j for j in range(n) if j != centre]
    return _row(n, [(centre, n - 3), *((j, -1) for j in others)], [((centre, j), -1) for j in others], -2)


def _member(n: int, families: Sequence[str], label: Node) -> Row:
    family = label.fields("family", "jobs", optional=("form", "theta", "chord"))["family"].choice(families)
    extra = {"triangle": ["form"], "clique": ["theta"], "hamiltonian-cycle": ["chord"]}.get(family, [])
    fields = label.fields("family", "jobs", *extra)
    if n < LEAST_JOBS[family]:
        label.reject(f"the {family} family has no member on {n} jobs")
    jobs = fields["jobs"].indices(n, {"triangle": 3, "clique": None, "star": 1}.get(family, n))
    if family == "triangle":
        if fields["form"].count() not in TRIANGLES:
            fields["form"].reject("the forms are 1 to 4")
        *signs, bound = TRIANGLES[fields["form"].count()]
        return _row(n, [], zip(combinations(jobs, 2), signs, strict=True), bound)
    if family == "clique":
        theta = fields["theta"].count()
        if not 1 <= theta <= len(jobs) - 2:
            fields["theta"].reject(f"{len(jobs)} jobs allow 1 to {len(jobs) - 2}")
        delta = [(j, 2 * theta - len(jobs) + 1) for j in jobs]
        return _row(n, delta, [(pair, 1) for pair in combinations(jobs, 2)], theta * (theta + 1))
    if family == "hamiltonian-path":
        return _row(n, [(jobs[0], -1), (jobs[-1], -1)], [(pair, -1) for pair in pairwise(jobs)], -2)
    if family == "hamiltonian-cycle":
        chord, cycle = fields["chord"].indices(n, 2), list(pairwise([*jobs, jobs[0]]))
        if set(chord) in map(set, cycle):
            fields["chord"].reject("its ends are neighbours on the cycle")
        return _row(n, [(j, -1) for j in chord], [(chord, 1), *((pair, -1) for pair in cycle)], -2)
    return _star(n, jobs[0])


def _tours_reach(lengths: Lengths, wanted: int, place: Node) -> bool:
    """Every cycle through all nodes is at least this long: by a spanning tree, or else by Held and Karp."""
    distances, tree = dict(enumerate(lengths[0])), 0
    while distances:
        nearest = min(distances, key=distances.__getitem__)
        tree += distances.pop(nearest)
        distances = {node: min(old, lengths[nearest][node]) for node, old in distances.items()}
    if tree >= wanted:
        return True
    home = len(lengths) - 1
    place.within("points", home << home, "paths in the search for the shortest cycle")
    place.hold(home << home, max(map(longest, lengths)), "the lengths of the paths")
    paths = [{home: 0}]  # paths[visited][end]: the shortest from home through the visited nodes
    for visited in range(1, 1 << home):
        paths.append(
            {
                end: min(length + lengths[last][end] for last, length in paths[visited - (1 << end)].items())
                for end in range(home)
                if visited >> end & 1
            }
        )
    return min(length + lengths[end][home] for end, length in paths[-1].items()) >= wanted


def _satisfies(family: str, n: int, point: Sequence[Rational], place: Node) -> bool:
    """Whether the point is shown to satisfy every member of the family."""
    unit = common_denominator(point, place)
    whole = [int(value * unit) for value in point]
    delta, x = whole[:n], [[0] * n for _ in range(n)]
    for (i, j), value in zip(pairs_of(n), whole[n:], strict=True):
        x[i][j] = x[j][i] = value
    if family == "triangle":
        sides = ((x[i][j], x[i][k], x[j][k]) for i, j, k in combinations(range(n), 3))
        return all(2 * max(three) <= sum(three) <= 2 * unit for three in sides)
    if family == "clique":
        place.within("points", 1 << n, "sets of jobs in the clique inequalities")
        sets = (jobs for size in range(3, n + 1) for jobs in combinations(range(n), size))
        sums = ((len(s), sum(delta[j] for j in s), sum(x[i][j] for i, j in combinations(s, 2))) for s in sets)
        return all(
            (2 * theta - size + 1) * early + apart <= theta * (theta + 1) * unit
            for size, early, apart in sums
            for theta in range(1, size - 1)
        )
    if family == "hamiltonian-path":
        return _tours_reach([*([*x[j], delta[j]] for j in range(n)), [*delta, 0]], 2 * unit, place)
    if family == "hamiltonian-cycle":
        return _tours_reach(x, 2 * unit - min(delta[i] + delta[j] - x[i][j] for i, j in pairs_of(n)), place)
    return all(sum(a * whole[j] for j, a in _star(n, u).terms.items()) <= -2 * unit for u in range(n))


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields(*JOB_FIELDS, "families", "value", "bound")
    jobs, families = read_jobs(fields), fields["families"].names()
    for entry in fields["families"].items():
        entry.choice(LEAST_JOBS)
    n, bound, coefficients = len(jobs.p), fields["bound"].rational(), 0
    program = Program()
    f2(program, jobs, statement)
    program.integer = [False] * len(program.integer)

    def cut_rule(label: Node) -> Row:
        nonlocal coefficients
        row = _member(n, families, label)
        coefficients += len(row.terms)
        label.within("rows", coefficients, "coefficients of the cuts")
        return row

    verdict = check_proof(program, proof, cut_rule)
    check_interval(verdict, fields["value"], fields["bound"])
    for family in families:
        if (
            verdict.solution
            and n >= LEAST_JOBS[family]
            and not _satisfies(family, n, verdict.solution, proof)
        ):
            proof.reject(f"the solution is not shown to satisfy every {family} inequality")
    added = f" with every {', '.join(families)} inequality" if families else ""
    found = f"a minimum of at least {bound}"
    if verdict.value is not None:
        found = f"minimum {bound}" if verdict.value == bound else f"a minimum from {bound} to {verdict.value}"
    return f"The linear relaxation of F2 for {n} job{'s' * (n != 1)}{added} has {found}."
