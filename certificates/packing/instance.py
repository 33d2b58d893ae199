"""The instance in a statement, and the packing in a proof."""

from dataclasses import dataclass

from ..long_numbers import require_short
from ..rationals import Rational
from ..reading import Node


@dataclass(frozen=True)
class Instance:
    sizes: list[Rational]
    demands: list[int]
    capacities: list[Rational]
    costs: list[Rational]


def _positive(node: Node) -> Rational:
    value = node.rational()
    if value <= 0:
        node.reject(f"{value} is not positive")
    return value


def read_instance(items: Node, bins: Node) -> Instance:
    item_types = [item.fields("size", "demand") for item in items.items()]
    bin_types = [bin_type.fields("capacity", "cost") for bin_type in bins.items()]
    if not bin_types:
        bins.reject("there is no bin type")
    items.within("dimension", len(item_types), "item types")
    bins.within("cells", len(bin_types) * (len(item_types) + len(bin_types)), "bin types times all types")
    instance = Instance(
        [_positive(item["size"]) for item in item_types],
        [item["demand"].integer(least=0) for item in item_types],
        [_positive(bin_type["capacity"]) for bin_type in bin_types],
        [bin_type["cost"].rational(least=0) for bin_type in bin_types],
    )
    bits = require_short([*instance.sizes, *instance.capacities], items)
    bins.hold(len(bin_types) * len(item_types), bits, "the copies of each item that fit each bin")
    require_short(instance.costs, bins)
    return instance


def sparse_vector(node: Node, length: int, least: int | None = None) -> dict[int, int]:
    """Pairs [index, "integer"], each index at most once."""
    pairs = [entry.items(2) for entry in node.items()]
    vector = {index.index(length): value.integer(least) for index, value in pairs}
    if len(vector) != len(pairs):
        node.reject("an index is repeated")
    return vector


def cost_of_packing(instance: Instance, patterns: Node) -> Rational:
    """Every pattern fits its bin, and together they hold each item exactly as often as it is demanded."""
    packed = [0] * len(instance.sizes)
    cost: Rational = 0
    for pattern in patterns.items():
        fields = pattern.fields("bin", "count", "items")
        bin_type, count = fields["bin"].index(len(instance.capacities)), fields["count"].integer(least=1)
        items = sparse_vector(fields["items"], len(instance.sizes), least=1)
        load = sum(instance.sizes[item] * copies for item, copies in items.items())
        if load > instance.capacities[bin_type]:
            pattern.reject(f"the load {load} is over the capacity {instance.capacities[bin_type]}")
        pattern.hold(len(packed), count.bit_length(), "the numbers of packed items")
        for item, copies in items.items():
            packed[item] += count * copies
        cost += count * instance.costs[bin_type]
    for item, demand in enumerate(instance.demands):
        if packed[item] != demand:
            patterns.reject(f"item {item} is packed {packed[item]} times, and its demand is {demand}")
    return cost
