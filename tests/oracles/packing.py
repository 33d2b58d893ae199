"""Statements about packings, decided by trying every content of every bin."""

import math
from fractions import Fraction
from functools import cache, lru_cache
from itertools import product

from . import TooLarge

MOST_REMAINDERS = 400


def read(statement):
    """Pairs (size, demand) and pairs (capacity, cost)."""
    items = tuple((Fraction(item["size"]), int(item["demand"])) for item in statement["items"])
    return items, tuple((Fraction(one["capacity"]), Fraction(one["cost"])) for one in statement["bins"])


@lru_cache(maxsize=64)
def optimum(items, bins):
    if math.prod(demand + 1 for _, demand in items) > MOST_REMAINDERS:
        raise TooLarge
    prices = {}
    for content in product(*(range(demand + 1) for _, demand in items)):
        load = sum(copies * size for copies, (size, _) in zip(content, items, strict=True))
        if any(content) and (costs := [cost for capacity, cost in bins if load <= capacity]):
            prices[content] = min(costs)

    @cache
    def least(left):
        rests = ((tuple(a - b for a, b in zip(left, c, strict=True)), price) for c, price in prices.items())
        options = (price + least(rest) for rest, price in rests if min(rest) >= 0)
        return min(options, default=math.inf) if any(left) else 0

    return least(tuple(demand for _, demand in items))


def packing(statement):
    return Fraction(statement["bound"]) <= optimum(*read(statement)) <= Fraction(statement["value"])


def no_packing(statement):
    return optimum(*read(statement)) == math.inf


IS_TRUE = {"packing": packing, "no-packing": no_packing}
