"""Which facets, or which vertices, are next to each other, from their incidences alone."""

from collections.abc import Sequence
from functools import reduce
from operator import and_

from .masks import members, transposed


def adjacent_sets(masks: Sequence[int], size: int, needed: int) -> list[list[int]]:
    """For each set, those with which it shares `needed` or more elements that no third set has all of."""
    if not masks:
        return []
    import numpy

    words = size // 64 + 1
    packed = numpy.frombuffer(b"".join([mask.to_bytes(8 * words, "little") for mask in masks]), "<u8")
    table = packed.reshape(len(masks), words)
    holders, everything = transposed(masks, size), (1 << len(masks)) - 1
    neighbours: list[list[int]] = [[] for _ in masks]
    for own, mask in enumerate(masks):
        shared = numpy.bitwise_count(table[:own] & table[own]).sum(axis=1)
        for other in numpy.flatnonzero(shared >= needed).tolist():
            if (
                reduce(and_, (holders[at] for at in members(mask & masks[other])), everything).bit_count()
                == 2
            ):
                neighbours[own].append(other)
                neighbours[other].append(own)
    return neighbours
