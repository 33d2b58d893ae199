"""The public distribution of the jobs' private types, and the incentives that are asked for."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import chain, product

from ..long_numbers import require_short
from ..rationals import Rational
from ..reading import Node

Profile = tuple[int, ...]
Grid = list[list[Rational]]
"""A number for each type of each job."""


def replaced(profile: Profile, job: int, own: int) -> Profile:
    return (*profile[:job], own, *profile[job + 1 :])


@dataclass(frozen=True)
class Distribution:
    names: list[str]
    weights: Grid
    lengths: Grid
    chances: Grid
    table: dict[Profile, Rational] | None
    """None if the jobs are independent."""

    @property
    def counts(self) -> list[int]:
        return [len(row) for row in self.weights]

    def types(self) -> Iterator[tuple[int, int]]:
        return ((job, own) for job, count in enumerate(self.counts) for own in range(count))

    def profiles(self) -> Iterator[Profile]:
        return product(*map(range, self.counts))

    def profiles_with(self, job: int, own: int) -> Iterator[Profile]:
        return product(*([own] if k == job else range(count) for k, count in enumerate(self.counts)))

    def term_bits(self, place: Node, *, by_profile: bool) -> int:
        """About the length of a weight times a processing time times the chance of a type, or a profile."""
        bits = sum(require_short(chain(*grid), place) for grid in (self.weights, self.lengths))
        if self.table is not None:
            return bits + 2 * require_short(self.table.values(), place)
        if by_profile:
            return bits + sum(require_short(row, place) for row in self.chances)
        return bits + require_short(chain(*self.chances), place)

    def require_few_profiles(self, place: Node) -> None:
        """There is room for a belief."""
        count = math.prod(self.counts)
        place.within("cells", count * len(self.names), "profiles times jobs")
        place.hold(count, self.term_bits(place, by_profile=True), "the chances of the profiles")

    def belief(self, job: int, believer: int, report: int) -> list[tuple[Profile, Rational]]:
        """The profiles, with their chances, that the type `believer` expects if it reports `report`.

        Nothing can be conditioned on a type of probability zero, so it holds the unconditional belief.
        """
        if self.table is None:
            rows = [[(report, 1)] if k == job else list(enumerate(row)) for k, row in enumerate(self.chances)]
            return [(tuple(i for i, _ in t), math.prod(p for _, p in t)) for t in product(*rows)]
        marginal = self.chances[job][believer]
        chances: dict[Profile, Rational] = {}
        for profile, chance in self.table.items():
            if profile[job] == believer or not marginal:
                seen = replaced(profile, job, report)
                chances[seen] = chances.get(seen, 0) + Fraction(chance, marginal or 1)
        return list(chances.items())

    def pair_belief(self, job: int, believer: int) -> Grid:
        """The chance that the type `believer` gives to each type of each other job."""
        if self.table is None:
            return self.chances
        return _marginals(self.counts, self.belief(job, believer, believer))

    def label(self, job: int, own: int) -> str:
        return f"({self.weights[job][own]}, {self.lengths[job][own]})"

    def __str__(self) -> str:
        jobs, types = len(self.names), sum(self.counts)
        if jobs == 1:
            return f"1 job with {types} type{'s' * (types > 1)}"
        return (
            f"{jobs} {'independent' if self.table is None else 'correlated'} jobs with {types} types in all"
        )


def _marginals(counts: list[int], table: Iterable[tuple[Profile, Rational]]) -> Grid:
    sums: Grid = [[0] * count for count in counts]
    for profile, chance in table:
        for row, own in zip(sums, profile, strict=True):
            row[own] += chance
    return sums


def _check_unit_sum(chances: list[Rational], node: Node) -> None:
    require_short(chances, node)
    if sum(chances) != 1:
        node.reject(f"the probabilities sum to {sum(chances)}, not 1")


def read_profile(node: Node, counts: list[int]) -> Profile:
    return tuple(item.index(count) for item, count in zip(node.items(len(counts)), counts, strict=True))


def read_distribution(node: Node) -> Distribution:
    fields = node.fields("jobs", optional=["profiles"])
    jobs = [job.fields("name", "types") for job in fields["jobs"].items()]
    if not jobs:
        fields["jobs"].reject("there is no job")
    fields["jobs"].within("dimension", len(jobs), "jobs")
    names = Node([job["name"].value for job in jobs], fields["jobs"].path).names()
    columns = ["weight", "processing_time"] + ["probability"] * ("profiles" not in fields)
    weights, lengths, chances = [], [], []
    for job in jobs:
        entries = [item.fields(*columns) for item in job["types"].items()]
        rows = [[entry[column].rational(least=0) for column in columns] for entry in entries]
        if len({(row[0], row[1]) for row in rows}) != len(rows):
            job["types"].reject("a type is repeated")
        weights.append([row[0] for row in rows])
        lengths.append([row[1] for row in rows])
        if "profiles" not in fields:
            chances.append([row[2] for row in rows])
            _check_unit_sum(chances[-1], job["types"])
    require_short((number for row in (*weights, *lengths, *chances) for number in row), node)
    if "profiles" not in fields:
        return Distribution(names, weights, lengths, chances, None)

    counts = [len(row) for row in weights]
    table: dict[Profile, Rational] = {}
    for item in fields["profiles"].items():
        entry = item.fields("types", "probability")
        profile = read_profile(entry["types"], counts)
        if profile in table:
            item.reject("the profile is repeated")
        table[profile] = entry["probability"].rational(least=0)
    _check_unit_sum(list(table.values()), fields["profiles"])
    node.within("cells", len(table) * sum(counts), "profiles times types")
    node.hold(sum(counts), require_short(table.values(), node), "the chances of the types")
    return Distribution(names, weights, lengths, _marginals(counts, table.items()), table)


@dataclass(frozen=True)
class Incentives:
    distribution: Distribution
    dominant: bool
    ex_post: bool
    understate: bool
    true_belief: bool
    """A misreport is valued with the belief of the true type, and that can make a difference."""

    def reports(self, job: int, own: int) -> list[int]:
        """The other types that this type can claim to have."""
        lengths = self.distribution.lengths[job]
        return [
            r for r, length in enumerate(lengths) if r != own and (self.understate or length >= lengths[own])
        ]

    @property
    def comparisons(self) -> int:
        """At least the number of misreports."""
        counts = self.distribution.counts
        return sum(counts) * math.prod(counts) if self.dominant else sum(count**2 for count in counts)

    def rationality(self) -> str:
        return "ex post individually rational" if self.ex_post else "individually rational"

    def compatibility(self) -> str:
        notes = ["processing times may be understated"] * self.understate
        if self.distribution.table is not None and not self.dominant:
            notes.append(
                f"a misreport is valued with the {'true' if self.true_belief else 'reported'} type's belief"
            )
        name = "dominant-strategy" if self.dominant else "Bayes-Nash"
        return f"{name} incentive compatible" + (f" ({'; '.join(notes)})" if notes else "")


def read_incentives(node: Node, distribution: Distribution) -> Incentives:
    fields = node.fields("dominant", "ex_post", "understate", "beliefs")
    dominant, ex_post, understate = (fields[key].boolean() for key in ("dominant", "ex_post", "understate"))
    if ex_post and not dominant:
        node.reject("ex_post needs dominant")
    true_belief = fields["beliefs"].choice(("reported", "true")) == "true"
    true_belief = true_belief and distribution.table is not None and not dominant
    incentives = Incentives(distribution, dominant, ex_post, understate, true_belief)
    counts = distribution.counts
    node.within("points", incentives.comparisons, "misreports to compare")
    if true_belief:
        width = sum(counts) + len(counts) * len(distribution.table or ())
        node.within("cells", incentives.comparisons * width, "terms of expected start times")
    return incentives
