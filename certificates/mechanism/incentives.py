"""Individual rationality, incentive compatibility and monotonicity, by trying every report."""

from collections.abc import Iterator
from typing import NamedTuple

from ..rationals import Rational
from .problem import Incentives, Profile, replaced
from .rules import Mechanism


class Deviation(NamedTuple):
    """What a type gains over the truth by a report, or by staying away if the report is None."""

    job: int
    own: int
    report: int | None
    profile: Profile | None
    """The true profile, or None for a gain in expectation."""
    gain: Rational


def _deviations(mechanism: Mechanism, incentives: Incentives, job: int, own: int) -> Iterator[Deviation]:
    distribution, reports = mechanism.distribution, incentives.reports(job, own)
    weight, starts, payments = distribution.weights[job][own], mechanism.starts[job], mechanism.payments[job]
    truthful = payments[own] - weight * starts[own]
    if not incentives.ex_post:
        yield Deviation(job, own, None, None, -truthful)
    if not incentives.dominant:
        for report in reports:
            start, payment = starts[report], payments[report]
            if incentives.true_belief:
                start = mechanism.expected_start(job, own, report)
                payment = mechanism.expected_payment(job, own, report)
            yield Deviation(job, own, report, None, payment - weight * start - truthful)
        return

    def utility(profile: Profile) -> Rational:
        return mechanism.payment(job, profile) - weight * mechanism.start(job, profile)

    for t in distribution.profiles_with(job, own):
        truthful = utility(t)
        if incentives.ex_post:
            yield Deviation(job, own, None, t, -truthful)
        for report in reports:
            yield Deviation(job, own, report, t, utility(replaced(t, job, report)) - truthful)


def best_deviations(mechanism: Mechanism, incentives: Incentives) -> Iterator[Deviation]:
    """For each type its greatest loss and then its best misreport, where it has them. The first of equals."""
    for job, own in mechanism.distribution.types():
        best: dict[bool, Deviation] = {}
        for found in _deviations(mechanism, incentives, job, own):
            lies = found.report is not None
            if found.gain > (best[lies].gain if lies in best else 0):
                best[lies] = found
        yield from (best[lies] for lies in sorted(best))


def is_monotone(mechanism: Mechanism, incentives: Incentives) -> bool:
    """Of two types that can each report the other, the heavier starts no later (Theorem 1)."""
    distribution = mechanism.distribution
    for job, light in distribution.types():
        weights, lengths = distribution.weights[job], distribution.lengths[job]
        for heavy in incentives.reports(job, light):
            if weights[heavy] <= weights[light] or not (
                incentives.understate or lengths[heavy] == lengths[light]
            ):
                continue
            if mechanism.starts[job][heavy] > mechanism.starts[job][light] and not incentives.dominant:
                return False
            for t in distribution.profiles_with(job, light) if incentives.dominant else ():
                if mechanism.start(job, replaced(t, job, heavy)) > mechanism.start(job, t):
                    return False
    return True
