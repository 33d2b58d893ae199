"""Branch and bound on the roles of the jobs, with the lowest bound first."""

import heapq
import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

import numpy as np

from certificates.limits import limit
from facets.deadline import Deadline
from facets.errors import Stopped

from .bundle import Bundle
from .estimate import Estimate
from .problem import EARLY, STRADDLING, TARDY, Problem
from .relaxation import SCALE, PricedRelaxation, Relaxed, TableRelaxation

STATS = {"evals": 0, "nodes": 0}
POWER = 0.5


@dataclass
class Node:
    """The V-shaped schedules of one case in which each job takes one of its `roles`."""

    straddling: bool
    roles: tuple[int, ...]
    multipliers: list[int]
    """They prove `bound`, in the priced relaxation if `priced`."""
    priced: bool = True
    bound: int | None = 0
    """None when there is no such schedule."""
    branch: tuple[int, int] | None = None
    """A job and a role. The job takes the role in the first child, and not in the second."""
    children: tuple["Node", ...] = ()

    def reaches(self, cost: int) -> bool:
        return self.bound is None or self.bound >= cost


class Search:
    def __init__(
        self, problem: Problem, start: Estimate, deadline: Deadline, report: Callable[[int, int], None]
    ) -> None:
        self.problem, self.start, self.deadline, self.report = problem, start, deadline, report
        self.best = problem.v_shaped(start.early)
        self.bound = 0
        cases = [False, True] if problem.due < problem.total else [False]
        self.roots = [
            Node(
                straddling,
                (EARLY + TARDY + STRADDLING * straddling,) * problem.size,
                [0] * (problem.size + 1),
            )
            for straddling in cases
        ]
        sizes = [
            (early + tardy) * length
            for early, tardy, length in zip(
                problem.earliness, problem.tardiness, problem.lengths, strict=True
            )
        ]
        largest = max([1, *sizes])
        self._spreads = np.array([max(size / largest, 1e-12) for size in sizes]) ** POWER
        self._grain = math.gcd(*problem.lengths) or 1

    def run(self) -> None:
        """Go on until `bound` meets the cost of `best`, or time is up."""
        order = count()
        queue = [(0, next(order), root) for root in self.roots]
        try:
            # Every case needs a bound before any is refined, or an early stop would prove nothing.
            for root in self.roots:
                self._raise_bound(root, self.start.multipliers, steps=0)
            while queue:
                self.bound = self._lowest()
                node = heapq.heappop(queue)[2]
                for child in self._explore(node):
                    heapq.heappush(queue, (child.bound or 0, -next(order), child))
        except Stopped:
            pass
        self.bound = self._lowest()

    def _lowest(self) -> int:
        bounds, pending = [self.best.cost], list(self.roots)
        while pending:
            node = pending.pop()
            if node.children:
                pending += node.children
            elif node.bound is not None:
                bounds.append(node.bound)
        return min(bounds)

    def _explore(self, node: Node) -> tuple[Node, ...]:
        if node.reaches(self.best.cost):
            return ()
        STATS["nodes"] += 1
        mixture = self._raise_bound(
            node,
            node.multipliers if any(node.multipliers) else self.start.multipliers,
            steps=200 + 3 * self.problem.size,
        )
        if node.reaches(self.best.cost):
            return ()
        node.branch = job, role = self._branch(node, mixture)
        taken = [may & ~STRADDLING if role == STRADDLING else may for may in node.roles]
        refused = list(node.roles)
        taken[job], refused[job] = role, node.roles[job] - role
        node.children = tuple(
            Node(node.straddling, tuple(roles), node.multipliers, node.priced, node.bound)
            for roles in (taken, refused)
        )
        return node.children

    def _relaxations(self, node: Node) -> Iterator[TableRelaxation | PricedRelaxation]:
        """The tables give the better bound, but their size grows with the lengths."""
        tables = TableRelaxation(self.problem, node.roles, node.straddling)
        effort, size = sum(side.effort for side in tables.sides), self.problem.size
        fits = all(side.most_states <= limit("points") for side in tables.sides)
        if not fits or effort > 10**6 + 200 * size**2:
            yield PricedRelaxation(self.problem, node.roles, node.straddling)
        if fits and effort <= 10**7 + 200 * size**2:
            yield tables

    def _raise_bound(self, node: Node, start: list[int], steps: int) -> list[tuple[float, Relaxed]]:
        mixture: list[tuple[float, Relaxed]] = []
        for relaxation in self._relaxations(node):
            if (first := self._evaluate(node, relaxation, start)) is None or node.reaches(self.best.cost):
                break
            bundle = Bundle(
                start, first, self._spreads, max(*self.problem.lengths, 1), SCALE * self.best.cost
            )
            for _ in range(steps):
                if self.deadline.expired():
                    raise Stopped
                if (point := bundle.propose(SCALE * self.best.cost)) is None:
                    break
                if (relaxed := self._evaluate(node, relaxation, point)) is None or node.reaches(
                    self.best.cost
                ):
                    return []
                bundle.learn(point, relaxed)
            start, mixture = bundle.centre, bundle.mixture()
        return mixture

    def _evaluate(
        self, node: Node, relaxation: TableRelaxation | PricedRelaxation, multipliers: list[int]
    ) -> Relaxed | None:
        """Solve the relaxation, and keep what it teaches about the node's bound and the best schedule."""
        STATS["evals"] += 1
        relaxed = relaxation(multipliers, self.deadline)
        grain = 1 if node.straddling else self._grain
        bound = None if relaxed is None else -(-relaxed.value // (SCALE * grain)) * grain
        if bound is None or not node.reaches(bound):
            node.bound, node.multipliers = bound, multipliers
            node.priced = isinstance(relaxation, PricedRelaxation)
        if relaxed is not None:
            # Either side of a relaxed schedule decides a true one.
            for early in (set(relaxed.early), set(range(self.problem.size)).difference(relaxed.tardy)):
                candidate = self.problem.v_shaped(early, relaxed.straddler)
                if candidate.cost < self.best.cost:
                    self.best = candidate
        self.report(self.best.cost, self.bound)
        return relaxed

    def _branch(self, node: Node, mixture: Sequence[tuple[float, Relaxed]]) -> tuple[int, int]:
        """The open choice on which the relaxed schedules disagree most, counting large jobs for more."""
        shares = {role: np.zeros(self.problem.size) for role in (EARLY, TARDY, STRADDLING)}
        for weight, relaxed in mixture:
            shares[EARLY][relaxed.early] += weight
            shares[TARDY][relaxed.tardy] += weight
            if relaxed.straddler is not None:
                shares[STRADDLING][relaxed.straddler] += weight
        choices = [
            ((min(share[job], 1 - share[job]) + 1e-3) * self._spreads[job], job, role)
            for job, may in enumerate(node.roles)
            for role, share in shares.items()
            if may & role and may != role
        ]
        return max(choices)[1:]
