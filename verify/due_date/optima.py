"""The stored optima of Biskup and Feldmann's 280 instances."""

import csv
import io
from collections.abc import Iterable
from dataclasses import astuple, dataclass, fields
from fractions import Fraction
from importlib.resources import files

SIZES = (10, 20, 50, 100, 200, 500, 1000)
INSTANCES = range(1, 11)
FACTORS = tuple(Fraction(fifths, 5) for fifths in range(1, 5))
"""The values of h."""


@dataclass(frozen=True)
class Optimum:
    """Instance number `instance` of the file with `jobs` jobs costs at least `bound` and at most `value`."""

    jobs: int
    instance: int
    h: Fraction
    due_date: int
    value: int
    bound: int


def benchmark_optima() -> dict[tuple[int, int, Fraction], Optimum]:
    """The certified results, by number of jobs, instance (from 1) and h."""
    _, *rows = csv.reader(files(__package__).joinpath("optima.csv").read_text(encoding="ascii").splitlines())
    optima = (Optimum(int(row[0]), int(row[1]), Fraction(row[2]), *map(int, row[3:])) for row in rows)
    return {(optimum.jobs, optimum.instance, optimum.h): optimum for optimum in optima}


def optima_to_text(optima: Iterable[Optimum]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(field.name for field in fields(Optimum))
    for jobs, instance, h, *results in map(astuple, optima):
        writer.writerow([jobs, instance, f"0.{10 * h}", *results])
    return text.getvalue()
