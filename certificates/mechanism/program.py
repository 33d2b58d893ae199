"""The programs of Hoeksma and Uetz. Every mechanism of the class gives a feasible point at its own cost."""

import math
from collections.abc import Iterable, Iterator
from itertools import combinations, product

from ..lp import Program
from ..rationals import Rational
from ..reading import Node
from .problem import Distribution, Grid, Incentives, Profile, replaced

Form = list[tuple[int, Rational]]
"""A sum of variables, by position, times coefficients. The position ONE stands for the constant 1."""
ONE = -1


def _times(factor: Rational, form: Form) -> Form:
    return [(position, factor * coefficient) for position, coefficient in form]


def _require(program: Program, form: Form, *, zero: bool = False) -> None:
    """The row form >= 0, or form = 0."""
    side = -sum(coefficient for position, coefficient in form if position == ONE)
    program.add_row([term for term in form if term[0] != ONE], side, side if zero else None)


class Orders:
    """The variables "job j precedes job k" for j < k: by the two jobs' types if compact, else by profile."""

    def __init__(self, distribution: Distribution, compact: bool, place: Node) -> None:
        self.distribution, self.compact = distribution, compact
        counts = distribution.counts
        jobs = range(len(counts))
        keys: Iterable[tuple[int, int, Profile]]
        if compact:
            place.within("points", (sum(counts) ** 2 - sum(c**2 for c in counts)) // 2, "pairs of types")
            keys = (
                (j, k, t)
                for j, k in combinations(jobs, 2)
                for t in product(range(counts[j]), range(counts[k]))
            )
        else:
            place.within(
                "dimension", math.prod(counts) * max(1, math.comb(len(counts), 2)), "order variables"
            )
            keys = ((j, k, t) for t in distribution.profiles() for j, k in combinations(jobs, 2))
        self.positions = {key: position for position, key in enumerate(keys)}
        self.term_bits = distribution.term_bits(place, by_profile=not compact)
        place.hold(2 * len(self.positions), self.term_bits, "the expected starts")

    def _delay(self, job: int, other: int, key: Profile, length: Rational) -> Form:
        """`length` if `other` precedes `job`. The key lists types in the order of their jobs."""
        if other < job:
            return [(self.positions[other, job, key], length)]
        return [(ONE, length), (self.positions[job, other, key], -length)]

    def start(self, job: int, profile: Profile) -> Form:
        """Equation (12)."""
        form = []
        for other, lengths in enumerate(self.distribution.lengths):
            if other != job:
                key = (profile[min(job, other)], profile[max(job, other)]) if self.compact else profile
                form += self._delay(job, other, key, lengths[profile[other]])
        return form

    def expected_start(self, job: int, believer: int, report: int) -> Form:
        """Equation (25) if compact, else (21)."""
        form = []
        if not self.compact:
            for profile, chance in self.distribution.belief(job, believer, report):
                form += _times(chance, self.start(job, profile))
            return form
        chances = self.distribution.pair_belief(job, believer)
        for other, theirs in self.distribution.types():
            if other != job:
                key = (theirs, report) if other < job else (report, theirs)
                form += self._delay(
                    job, other, key, chances[other][theirs] * self.distribution.lengths[other][theirs]
                )
        return form

    def triangles(self, place: Node) -> Iterator[tuple[int, int, int]]:
        """The variables jk, km and jm for j < k < m. They form a cycle unless 0 <= jk + km - jm <= 1."""
        counts, at = self.distribution.counts, self.positions
        singles = pairs = triples = 0
        for count in counts:
            singles, pairs, triples = singles + count, pairs + singles * count, triples + pairs * count
        place.within(
            "points", triples if self.compact else math.prod(counts) * math.comb(len(counts), 3), "triangles"
        )
        if self.compact:
            for j, k, m in combinations(range(len(counts)), 3):
                for a, b, c in product(range(counts[j]), range(counts[k]), range(counts[m])):
                    yield at[j, k, (a, b)], at[k, m, (b, c)], at[j, m, (a, c)]
        else:
            for t in self.distribution.profiles():
                for j, k, m in combinations(range(len(counts)), 3):
                    yield at[j, k, t], at[k, m, t], at[j, m, t]

    def new_program(self, *, integer: bool) -> Program:
        program = Program()
        for _ in self.positions:
            program.add_variable(0, 1, integer=integer)
        return program


def realisation_program(distribution: Distribution, starts: Grid, place: Node) -> Program:
    """Feasible exactly if some scheduling rule has these expected start times (Lemma 2)."""
    orders = Orders(distribution, True, place)
    program = orders.new_program(integer=False)
    for job, own in distribution.types():
        _require(program, [*orders.expected_start(job, own, own), (ONE, -starts[job][own])], zero=True)
    return program


def mechanism_program(
    incentives: Incentives, orders: Orders, *, integer: bool, weights_only: bool, place: Node
) -> Program:
    distribution, program = incentives.distribution, orders.new_program(integer=integer)
    # An order variable occurs in two expected starts, or with true beliefs in those of every believer.
    terms = 2 * len(orders.positions) * (max(distribution.counts) if incentives.true_belief else 1)
    terms += incentives.comparisons * (2 * len(distribution.names) if incentives.dominant else 4)
    place.within("cells", terms, "coefficients of the program")
    place.hold(terms, orders.term_bits, "the coefficients of the program")
    horizon = sum(map(max, distribution.lengths))
    starts = {key: program.add_variable(0, horizon) for key in distribution.types()}
    payments = {key: program.add_variable(0, None) for key in distribution.types()}
    profiles = list(distribution.profiles()) if incentives.dominant else []
    paid = {(job, t): program.add_variable(None, None) for t in profiles for job in range(len(t))}
    program.minimise({payments[job, own]: distribution.chances[job][own] for job, own in payments})

    def utility(job: int, weight: Rational, profile: Profile) -> Form:
        return [(paid[job, profile], 1), *_times(-weight, orders.start(job, profile))]

    for job, own in distribution.types():
        weight, reports = distribution.weights[job][own], incentives.reports(job, own)
        _require(
            program, [(starts[job, own], 1), *_times(-1, orders.expected_start(job, own, own))], zero=True
        )
        truthful: Form = [(payments[job, own], 1), (starts[job, own], -weight)]
        _require(program, truthful)
        if incentives.dominant:
            mean = [(paid[job, t], -chance) for t, chance in distribution.belief(job, own, own)]
            _require(program, [(payments[job, own], 1), *mean], zero=True)
            for t in distribution.profiles_with(job, own):
                if incentives.ex_post:
                    _require(program, utility(job, weight, t))
                for report in reports:
                    lie = utility(job, weight, replaced(t, job, report))
                    _require(program, utility(job, weight, t) + _times(-1, lie))
        for report in () if incentives.dominant else reports:
            start: Form = [(starts[job, report], 1)]
            if incentives.true_belief:
                start = orders.expected_start(job, own, report)
            _require(program, [*truthful, (payments[job, report], -1), *_times(weight, start)])
        if weights_only and (twin := distribution.weights[job].index(weight)) != own:
            _require(program, [(starts[job, own], 1), (starts[job, twin], -1)], zero=True)
    for first, second, shortcut in orders.triangles(place) if integer else ():
        program.add_row({first: 1, second: 1, shortcut: -1}, 0, 1)
    return program
