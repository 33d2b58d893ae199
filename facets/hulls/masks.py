"""Sets of rows, as the bits of an int."""

from collections.abc import Iterable, Sequence
from itertools import compress

_DIGIT_VALUES = bytes.maketrans(b"01", b"\0\1")


def members(mask: int) -> list[int]:
    bits = bin(mask)[:1:-1].encode().translate(_DIGIT_VALUES)
    return list(compress(range(len(bits)), bits))


def mask_of(positions: Iterable[int]) -> int:
    return sum(1 << position for position in positions)


def within(face: int, mask: int) -> int:
    """The rows of `face` that `mask` picks, where bit k stands for the face's k-th row."""
    rows = members(face)
    return mask_of(rows[position] for position in members(mask))


def pattern(mask: int, size: int) -> str:
    """The set as a string of 0 and 1, with row 0 first."""
    return format(mask, f"0{size}b")[::-1] if size else ""


def transposed(masks: Sequence[int], size: int) -> list[int]:
    """For each of `size` rows, the set of the masks that hold it."""
    text = "".join([pattern(mask, size) for mask in reversed(masks)])
    return [int(text[position::size] or "0", 2) for position in range(size)]


def selected(mask: int, size: int, positions: Sequence[int]) -> int:
    """The set of k for which `positions[k]` is in the mask."""
    bits = pattern(mask, size)
    return int("".join([bits[position] for position in reversed(positions)]) or "0", 2)
