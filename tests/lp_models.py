"""Seeded small programs for the tests of the LP solver, as plain data that oracles can read too."""

import math
import random
from dataclasses import dataclass
from fractions import Fraction
from itertools import product

from facets.lp import Model


@dataclass
class Case:
    columns: list  # (lower, upper, integer)
    rows: list  # (terms, lower, upper)
    objective: dict
    constant: Fraction
    maximise: bool

    def model(self):
        model = Model()
        for lower, upper, integer in self.columns:
            model.add_variable(None, lower, upper, integer=integer)
        for row in self.rows:
            model.add_row(*row)
        (model.maximise if self.maximise else model.minimise)(self.objective, self.constant)
        return model

    def enumerated_optimum(self):
        """For a pure integer program with finite bounds; None if it is infeasible."""
        ranges = [range(math.ceil(lower), math.floor(upper) + 1) for lower, upper, _ in self.columns]
        values = [
            self.constant + sum(c * point[j] for j, c in self.objective.items())
            for point in product(*ranges)
            if all(
                between(sum(a * point[j] for j, a in terms.items()), *sides) for terms, *sides in self.rows
            )
        ]
        return (max if self.maximise else min)(values, default=None)


def between(value, lower, upper):
    return (lower is None or value >= lower) and (upper is None or value <= upper)


def random_case(seed, integers=0.0, scale=1, most=6):
    """`integers` is the share of integer variables. Some rows are `scale` times larger, give or take 1."""
    rng = random.Random(seed)
    columns = []
    for _ in range(rng.randint(1, most)):
        integer = rng.random() < integers
        missing = [] if integer else [None]
        lower = rng.choice([0, 0, -2, Fraction(-1, 3), *missing])
        columns.append((lower, rng.choice([1, 3, Fraction(5, 2), *missing, *missing]), integer))
    rows = []
    for _ in range(rng.randint(0, most - 1)):
        size = rng.choice([1, scale])
        side = size * Fraction(rng.choice([0, rng.randint(-2, 12)]), rng.randint(1, 3))
        terms = {
            j: Fraction(size * rng.randint(-5, 5) + rng.randint(0, 1), rng.choice([1, 1, 2, 3]))
            for j in range(len(columns))
            if rng.random() < 0.8
        }
        sides = [
            (None, side),
            (None, side),
            (-side, None),
            (side, side),
            (side - 4 * size, side),
            (None, None),
        ]
        rows.append((terms, *rng.choice(sides)))
    objective = {j: Fraction(rng.randint(-5, 5), rng.choice([1, 1, 3])) for j in range(len(columns))}
    return Case(columns, rows, objective, rng.choice([0, Fraction(7, 3)]), rng.random() < 0.5)


def knapsack(seed, items=16, rows=3):
    rng = random.Random(seed)
    weights = [{j: rng.randint(20, 99) for j in range(items)} for _ in range(rows)]
    profits = {j: sum(row[j] for row in weights) // rows + rng.randint(0, 20) for j in range(items)}
    constraints = [(row, None, sum(row.values()) // 2) for row in weights]
    return Case([(0, 1, True)] * items, constraints, profits, 0, True)
