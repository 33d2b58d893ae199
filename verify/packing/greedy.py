"""First fit decreasing, with whole runs of equal bins at a time, and the best packing so far."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction

from .model import Column, Contents, Model, Plan, unpacked, worth


def _filled(sizes: Sequence[int], wanted: list[int], left: list[int], room: int) -> Contents:
    """Largest first, from the `wanted` items, which are in order."""
    contents, position = [], 0
    while (position := bisect_left(wanted, -room, position, key=lambda item: -sizes[item])) < len(wanted):
        item = wanted[position]
        contents.append((item, copies := min(left[item], room // sizes[item])))
        room -= copies * sizes[item]
        position += 1
    return tuple(contents)


def first_fit_decreasing(model: Model, demands: Sequence[int], bins: Sequence[int] | None = None) -> Plan:
    """Each bin takes the largest item left. Types that `bins` still has go first, then the thriftiest."""
    left, stock = list(demands), list(bins or [0] * len(model.costs))
    wanted = [item for item, demand in enumerate(demands) if demand]
    plan = Plan()

    def preference(column: Column) -> tuple[bool, Fraction]:
        return stock[column[0]] <= 0, Fraction(model.costs[column[0]], worth(model.sizes, column[1]))

    while wanted:
        options = [
            (bin_type, _filled(model.sizes, wanted, left, capacity))
            for bin_type, capacity in enumerate(model.capacities)
            if capacity >= model.sizes[wanted[0]]
        ]
        bin_type, contents = options[0] if len(options) == 1 else min(options, key=preference)
        count = min(left[item] // copies for item, copies in contents)
        if stock[bin_type] > 0:
            count = min(count, stock[bin_type])
            stock[bin_type] -= count
        plan[bin_type, contents] += count
        for item, copies in contents:
            left[item] -= count * copies
            if not left[item]:
                del wanted[bisect_left(wanted, item)]
    return plan


def trimmed(model: Model, plan: Plan) -> Plan:
    """The plan without surplus items or empty bins, with each load in the cheapest bin that takes it."""
    surplus = [-demand for demand in model.demands]
    for (_, contents), count in plan.items():
        for item, copies in contents:
            surplus[item] += count * copies
    result = Plan()
    for (_, contents), count in plan.items():
        runs = [(dict(contents), count)]
        for item, copies in contents:
            for held, bins in list(runs) if surplus[item] else ():
                taken = min(surplus[item], bins * copies)
                surplus[item] -= taken
                each, extra = divmod(taken, bins)
                runs.remove((held, bins))
                parts = [
                    (held | {item: copies - each}, bins - extra),
                    (held | {item: copies - each - 1}, extra),
                ]
                runs += [part for part in parts if part[1]]
        for held, bins in runs:
            if kept := tuple(pair for pair in held.items() if pair[1]):
                load = worth(model.sizes, kept)
                fitting = (k for k, capacity in enumerate(model.capacities) if capacity >= load)
                result[min(fitting, key=model.costs.__getitem__), kept] += bins
    return result


class Incumbent:
    """The cheapest packing so far."""

    def __init__(self, model: Model) -> None:
        self.model = model
        self.plan = trimmed(model, first_fit_decreasing(model, model.demands))
        self.cost = model.cost(self.plan)

    def complete(self, partial: Plan, bins: Sequence[int] | None = None) -> Plan:
        """Finish a partial plan greedily, preferably within `bins` in all, and keep it if it is the best.

        Returns the part that was added.
        """
        stock = None if bins is None else bins_left(bins, partial)
        rest = first_fit_decreasing(self.model, unpacked(self.model.demands, partial), stock)
        plan = partial + rest
        if len(self.model.costs) > 1 or self.model.cost(plan) < self.cost:
            plan = trimmed(self.model, plan)
            if (cost := self.model.cost(plan)) < self.cost:
                self.plan, self.cost = plan, cost
        return rest


def bins_left(bins: Sequence[int], plan: Plan) -> tuple[int, ...]:
    left = list(bins)
    for (bin_type, _), count in plan.items():
        left[bin_type] -= count
    return tuple(left)
