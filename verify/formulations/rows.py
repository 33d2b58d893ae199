"""The thesis's inequalities, group by group, over named variables. Names count jobs from 1."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations

from certificates.rationals import Rational, Vector

Point = Mapping[str, Rational]
Names = Sequence[str]


@dataclass(frozen=True)
class Row:
    """Σ terms[name] · name ≤ bound, or = bound."""

    name: str
    terms: Mapping[str, Rational]
    bound: Rational
    equation: bool = False

    def slack(self, point: Point) -> Rational:
        return self.bound - sum(value * point[name] for name, value in self.terms.items())


def satisfies(point: Point, rows: Iterable[Row]) -> bool:
    return all(row.slack(point) == 0 if row.equation else row.slack(point) >= 0 for row in rows)


def per_job(prefix: str, size: int) -> list[str]:
    return [f"{prefix}{job}" for job in range(1, size + 1)]


def per_pair(prefix: str, size: int) -> dict[tuple[int, int], str]:
    return {(i, j): f"{prefix}{i + 1}_{j + 1}" for i, j in combinations(range(size), 2)}


def fortet(chosen: Names, differ: Mapping[tuple[int, int], str]) -> Iterator[Row]:
    """(X.1) to (X.4): on 0/1 values, X_ij is 1 exactly when δ_i and δ_j differ."""
    for (i, j), x in differ.items():
        yield Row(f"{x}_1", {chosen[i]: 1, chosen[j]: -1, x: -1}, 0)
        yield Row(f"{x}_2", {chosen[i]: -1, chosen[j]: 1, x: -1}, 0)
        yield Row(f"{x}_3", {chosen[i]: -1, chosen[j]: -1, x: 1}, 0)
        yield Row(f"{x}_4", {chosen[i]: 1, chosen[j]: 1, x: 1}, 2)


def room_before_due_date(lengths: Vector, due_date: Rational, shift: str | None) -> Row:
    """(1.16): the early jobs fit between time 0 and the reference point d - a."""
    terms = dict(zip(per_job("d", len(lengths)), lengths, strict=True))
    return Row("room", terms | ({shift: 1} if shift else {}), due_date)


def starts_after_zero(lengths: Vector, due_date: Rational) -> Iterator[Row]:
    """(1.15)."""
    for job, length in enumerate(lengths, 1):
        yield Row(f"start{job}", {f"e{job}": 1, f"d{job}": length, "a": 1}, due_date)


def first_is_tardy(size: int, *, required: bool = True) -> Iterator[Row]:
    """(1.18) and (1.19): γ marks one job after the reference point."""
    yield Row("one_first", dict.fromkeys(per_job("g", size), 1), 1, equation=required)
    for job in range(1, size + 1):
        yield Row(f"first_tardy{job}", {f"d{job}": 1, f"g{job}": 1}, 1)


def first_is_adjacent(lengths: Vector) -> Iterator[Row]:
    """(1.20): the job that γ marks starts at the reference point."""
    total = sum(lengths)
    for job, length in enumerate(lengths, 1):
        yield Row(f"first_starts{job}", {f"t{job}": 1, f"g{job}": total - length}, total)


def first_reaches_due_date(lengths: Vector, due_date: Rational) -> Iterator[Row]:
    """(1.21)."""
    for job, length in enumerate(lengths, 1):
        yield Row(f"first_ends{job}", {"a": 1, f"g{job}": due_date}, length + due_date)


def products(results: Names, shift: str, chosen: Names, most: Rational) -> Iterator[Row]:
    """(1.23) to (1.25): with b ≥ 0 and 0 ≤ a ≤ `most`, b_j = a δ_j."""
    for result, flag in zip(results, chosen, strict=True):
        yield Row(f"{result}_1", {result: 1, shift: -1}, 0)
        yield Row(f"{result}_2", {result: 1, flag: -most}, 0)
        yield Row(f"{result}_3", {shift: 1, result: -1, flag: most}, most)
