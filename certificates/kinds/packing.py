"""A packing of cost `value`, and a proof that none costs less than `bound`."""

from ..packing.bound import check_bound
from ..packing.instance import cost_of_packing, read_instance
from ..rationals import Rational
from ..reading import Node

_SHOWN_TYPES = 5


def _typed(descriptions: list[str], noun: str) -> str:
    return ", ".join(descriptions) if 0 < len(descriptions) <= _SHOWN_TYPES else f"{len(descriptions)} {noun}"


def _range(bound: Rational, value: Rational) -> str:
    return str(value) if bound == value else f"between {bound} and {value}"


def check(statement: Node, proof: Node) -> str:
    claimed = statement.fields("items", "bins", "value", "bound")
    fields = proof.fields("patterns", "sizes", "valuations", "shortages", "purchases")
    instance = read_instance(claimed["items"], claimed["bins"])
    value, bound = claimed["value"].rational(), claimed["bound"].rational()
    if (cost := cost_of_packing(instance, fields["patterns"])) != value:
        claimed["value"].reject(f"the packing costs {cost}, not {value}")
    if bound > value:
        claimed["bound"].reject(f"{bound} is above the value {value}")
    check_bound(instance, bound, fields)
    sizes = [
        f"{demand} of size {size}" for size, demand in zip(instance.sizes, instance.demands, strict=True)
    ]
    items = f"{sum(instance.demands)} items ({_typed(sizes, 'types')})"
    if instance.costs == [1]:
        capacity = instance.capacities[0]
        return f"The least number of bins of capacity {capacity} that hold {items} is {_range(bound, value)}."
    bins = [f"capacity {c} at cost {p}" for c, p in zip(instance.capacities, instance.costs, strict=True)]
    return f"The least cost of bins ({_typed(bins, 'types')}) that hold {items} is {_range(bound, value)}."
