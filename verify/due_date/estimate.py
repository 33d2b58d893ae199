"""Starting multipliers from the continuous relaxation, in which a job may be partly early.

Two jobs on one side cost the smaller of their ratios times both lengths. That is a convex quadratic in the
early fractions, and its gradient at the minimum is close to the best multipliers. This is floating point,
so it only suggests.
"""

from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from .problem import Problem
from .relaxation import SCALE

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Estimate:
    early: set[int]
    multipliers: list[int]
    restrictive: bool
    """Whether the early jobs would like more room than the due date leaves."""


def _pair_costs(order: NDArray[np.intp], lengths: Floats, penalties: Floats, shares: Floats) -> Floats:
    """What each job pays for those inside it and costs those outside it, with half of itself in each."""
    length, penalty = (lengths * shares)[order], (penalties * shares)[order]
    inside, outside = length.cumsum() - length / 2, penalty[::-1].cumsum()[::-1] - penalty / 2
    costs = np.empty(len(order))
    costs[order] = penalties[order] * inside + lengths[order] * outside
    return costs


def estimate(problem: Problem) -> Estimate:
    """Frank and Wolfe's method: each step fills the time before the due date greedily."""
    time = max(problem.total, 1)
    penalty = max([1, *problem.earliness, *problem.tardiness])
    lengths = np.array([max(length / time, 1e-100) for length in problem.lengths])
    alpha, beta = (np.array([w / penalty for w in side]) for side in (problem.earliness, problem.tardiness))
    early_order, tardy_order = np.array(problem.early_order, np.intp), np.array(problem.tardy_order, np.intp)
    room, shares, price = problem.due / time, np.zeros(problem.size), 0.0
    early_costs = tardy_costs = shares
    for step in range(min(10 + 2 * problem.size, 400)):
        early_costs = _pair_costs(early_order, lengths, alpha, shares) - alpha * lengths / 2
        tardy_costs = _pair_costs(tardy_order, lengths, beta, 1 - shares) + beta * lengths / 2
        gains = (tardy_costs - early_costs) / lengths
        order = np.argsort(-gains, kind="stable")
        ends = lengths[order].cumsum()
        target = np.empty(problem.size)
        target[order] = np.clip((room - ends) / lengths[order] + 1, 0, 1) * (gains[order] > 0)
        left_out = gains[order][ends > room] if problem.due < problem.total else ()
        price = max(left_out[0], 0.0) if len(left_out) else 0.0
        shares = shares + (target - shares) * 2 / (step + 2)
    # Without a price the multipliers of both sides carry it; with one they need not.
    middles = (early_costs + price * lengths + tardy_costs) / 2
    multipliers = [int(Fraction(value) * (SCALE * time * penalty)) for value in middles.tolist()]
    early = set(np.flatnonzero(shares > 0.5).tolist())
    return Estimate(early, [*multipliers, int(Fraction(price) * (SCALE * penalty))], price > 0)
