"""A stated mechanism: that its schedules exist, and what it gives to each report."""

import math
from collections.abc import Sequence

from ..long_numbers import require_short
from ..rationals import Rational, Vector
from ..reading import Node
from ..sequencing import Problem, check_lottery, listed
from .problem import Distribution, Grid, Profile, read_profile
from .program import ONE, Form, Orders


def _read_rows(node: Node, count: int, lengths: Sequence[int]) -> Grid:
    rows = [list(row.vector(length)) for row, length in zip(node.items(count), lengths, strict=False)]
    require_short((number for row in rows for number in row), node)
    return rows


def _read_by_profile(node: Node, distribution: Distribution) -> dict[Profile, list[Rational]]:
    jobs, count = len(distribution.names), math.prod(distribution.counts)
    node.within("cells", count * jobs**2, "profiles times pairs of jobs")
    distribution.require_few_profiles(node)
    return dict(zip(distribution.profiles(), _read_rows(node, count, [jobs] * count), strict=True))


def _check_mean_of_schedules(lengths: Vector, starts: Sequence[Rational], node: Node) -> None:
    """Queyranne's inequalities, of which only initial segments need a test (Lemma 11)."""
    clock: Rational = 0
    surplus: Rational = 0
    for start, length in sorted(zip(starts, lengths, strict=True)):
        surplus += length * (start - clock)
        clock += length
        if surplus < 0:
            node.reject("some jobs start earlier than any lottery over schedules allows")
    if surplus:
        node.reject("the start times need idle time")
    if not all(0 <= start <= clock for start in starts):
        node.reject("a job of length zero starts outside the schedule")


class Mechanism:
    """Its rule is `precedence`, or `start_times`, or missing. It pays by type, or by profile."""

    def __init__(self, node: Node, distribution: Distribution) -> None:
        fields = node.fields(
            "expected_starts", "payments", optional=["precedence", "start_times", "profile_payments"]
        )
        self.node, self.distribution = node, distribution
        counts = distribution.counts
        self.starts = _read_rows(fields["expected_starts"], len(counts), counts)
        self.payments = _read_rows(fields["payments"], len(counts), counts)
        node.hold(sum(counts), distribution.term_bits(node, by_profile=False), "the utilities")
        self.orders: Orders | None = None
        self.table: dict[Profile, list[Rational]] = {}
        self.paid: dict[Profile, list[Rational]] = {}
        if "precedence" in fields and "start_times" in fields:
            node.reject("there are two scheduling rules")
        if "precedence" in fields:
            self.orders = Orders(distribution, True, node)
            self.precedence = fields["precedence"].vector(len(self.orders.positions))
            require_short(self.precedence, node)
            if not all(0 <= share <= 1 for share in self.precedence):
                fields["precedence"].reject("an entry is not between 0 and 1")
        if "start_times" in fields:
            self.table = _read_by_profile(fields["start_times"], distribution)
            for (profile, starts), item in zip(
                self.table.items(), fields["start_times"].items(), strict=True
            ):
                _check_mean_of_schedules(self.lengths(profile), starts, item)
        if "profile_payments" in fields:
            self.paid = _read_by_profile(fields["profile_payments"], distribution)
        self.has_rule = "precedence" in fields or "start_times" in fields
        for job, own in distribution.types():
            if self.has_rule and (start := self.expected_start(job, own, own)) != self.starts[job][own]:
                fields["expected_starts"].reject(f"job {job}, type {own}: the rule gives {start}")
            if (payment := self.expected_payment(job, own, own)) != self.payments[job][own]:
                fields["payments"].reject(f"job {job}, type {own}: the profiles give {payment}")

    def lengths(self, profile: Profile) -> Vector:
        return tuple(row[own] for row, own in zip(self.distribution.lengths, profile, strict=True))

    def _value(self, form: Form) -> Rational:
        return sum(a if position == ONE else a * self.precedence[position] for position, a in form)

    def start(self, job: int, profile: Profile) -> Rational:
        return self._value(self.orders.start(job, profile)) if self.orders else self.table[profile][job]

    def payment(self, job: int, profile: Profile) -> Rational:
        return self.paid[profile][job] if self.paid else self.payments[job][profile[job]]

    def expected_start(self, job: int, believer: int, report: int) -> Rational:
        if self.orders:
            return self._value(self.orders.expected_start(job, believer, report))
        return sum(
            chance * self.table[t][job] for t, chance in self.distribution.belief(job, believer, report)
        )

    def expected_payment(self, job: int, believer: int, report: int) -> Rational:
        if not self.paid:
            return self.payments[job][report]
        return sum(
            chance * self.paid[t][job] for t, chance in self.distribution.belief(job, believer, report)
        )

    def cost(self) -> Rational:
        return sum(
            self.distribution.chances[j][i] * self.payments[j][i] for j, i in self.distribution.types()
        )

    def check_deterministic(self) -> None:
        """Every profile gets one schedule."""
        if self.orders:
            d = self.precedence
            if not set(d) <= {0, 1}:
                self.node.reject("a precedence is fractional, so the rule is not deterministic")
            if not all(0 <= d[jk] + d[km] - d[jm] <= 1 for jk, km, jm in self.orders.triangles(self.node)):
                self.node.reject("three precedences form a cycle")
        for profile, starts in self.table.items():
            clock: Rational = 0
            for start, length in sorted(zip(starts, self.lengths(profile), strict=True)):
                if start != clock:
                    self.node.reject(
                        f"the start times of profile {list(profile)} are not those of one schedule"
                    )
                clock += length


def check_outcome(
    mechanism: Mechanism | None,
    statement: dict[str, Node],
    proof: dict[str, Node],
    *,
    deterministic: bool = False,
) -> str:
    """If reports are stated: their payments and lottery are the mechanism's. Returns a clause."""
    if "outcome" not in statement:
        return ""
    if mechanism is None or not mechanism.has_rule:
        statement["outcome"].reject("there is no scheduling rule to run")
    distribution, fields = mechanism.distribution, statement["outcome"].fields("reports", "payments")
    profile = read_profile(fields["reports"], distribution.counts)
    payments = tuple(mechanism.payment(job, profile) for job in range(len(profile)))
    if fields["payments"].vector(len(profile)) != payments:
        fields["payments"].reject(f"the mechanism pays ({listed(payments)})")
    starts = tuple(mechanism.start(job, profile) for job in range(len(profile)))
    problem = Problem(distribution.names, mechanism.lengths(profile), "start", starts)
    _, count = check_lottery(problem, starts, proof["lottery"])
    if deterministic and count > 1:  # a job of length zero can have one mean start in many ways
        proof["lottery"].reject("a deterministic mechanism uses one schedule")
    reports = listed([distribution.label(job, own) for job, own in enumerate(profile)])
    lottery = f"a lottery over {count} schedules" if count > 1 else "one schedule"
    return f"; for the reports {reports} the mechanism pays ({listed(payments)}) and uses {lottery}"
