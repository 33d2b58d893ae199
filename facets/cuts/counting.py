"""Validity for every n, for inequalities that depend only on how a cut splits their hubs and other nodes."""

from collections.abc import Callable
from itertools import product
from typing import Any

from .families import HubPattern


def is_valid_for_every_n(pattern_for: Callable[[Any], HubPattern]) -> bool:
    """Whether sympy proves that every cut of the nodes 0..n with two nonempty sides satisfies the pattern.

    Such cuts are the points of the nonempty-cut polytope. A cut has `inside` hubs and a other nodes on one
    side, and the remaining hubs and b other nodes on the other. Each of a and b is 0 or 1 + t with t >= 0,
    and a polynomial in the t with no negative coefficient is nonnegative. False means no proof was found.
    """
    import sympy

    n, s, t = sympy.symbols("n s t")
    hubs = pattern_for(n).hubs
    for inside, a, b in product(range(hubs + 1), (0, 1 + s), (0, 1 + t)):
        outside = hubs - inside
        if inside + a == 0 or outside + b == 0:
            continue
        _, weights, bound = pattern_for(hubs + a + b - 1)
        cut_edges = (a * b, inside * b + outside * a, inside * outside)
        slack = sum(weight * count for weight, count in zip(weights, cut_edges, strict=True)) - bound
        if any(coefficient < 0 for coefficient in sympy.Poly(slack, s, t).coeffs()):
            return False
    return True
