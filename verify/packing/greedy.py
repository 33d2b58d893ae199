"""First fit decreasing, with whole runs of equal bins at a time, and the best packing so far."""

from collections.abc import Sequence
from fractions import Fraction

from .model import Contents, Model, Plan, unpacked, worth


def _filled(sizes: Sequence[int], left: dict[int, int], room: int) -> Contents:
    contents = []
    for item, demand in left.items():
        if sizes[item] <= room:
            contents.append((item, copies := min(demand, room // sizes[item])))
            room -= copies * sizes[item]
    return tuple(contents)


def first_fit_decreasing(model: Model, demands: Sequence[int], bins: Sequence[int] | None = None) -> Plan:
    """Each bin takes the largest item left. Types of which `bins` has some left go first, then the thriftiest."""
    left = {item: demand for item, demand in enumerate(demands) if demand}
    stock = list(bins or [0] * len(model.costs))
    plan = Plan()
    while left:
        largest = model.sizes[next(iter(left))]
        options = [
            (bin_type, _filled(model.sizes, left, capacity))
            for bin_type, capacity in enumerate(model.capacities)
            if capacity >= largest
        ]
        bin_type, contents = (
            options[0]
            if len(options) == 1
            else min(
                options,
                key=lambda column: (
                    stock[column[0]] <= 0,
                    Fraction(model.costs[column[0]], worth(model.sizes, column[1])),
                ),
            )
        )
        count = min(left[item] // copies for item, copies in contents)
        if stock[bin_type] > 0:
            count = min(count, stock[bin_type])
            stock[bin_type] -= count
        plan[bin_type, contents] += count
        for item, copies in contents:
            left[item] -= count * copies
            if not left[item]:
                del left[item]
    return plan


def trimmed(model: Model, plan: Plan) -> Plan:
    """The plan without its surplus items and empty bins, and with each load in the cheapest bin that takes it."""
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
