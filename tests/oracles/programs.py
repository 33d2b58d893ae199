"""Statements about linear and integer programs, decided by PPL's simplex method and plain branching."""

import math
from fractions import Fraction

import ppl

from . import TooLarge
from .geometry import excess, numbers, whole

MOST_NODES = 400


class Program:
    """A variable is any hashable key, and is free until a row bounds it. Terms are (key, coefficient)."""

    def __init__(self):
        self.rows, self.integers = [], []

    def require(self, terms, lower=None, upper=None):
        terms = list(terms)
        if upper is not None:
            self.rows.append((terms, upper))
        if lower is not None:
            self.rows.append(([(key, -a) for key, a in terms], -lower))

    def variable(self, key, lower=0, upper=None, integer=False):
        self.require([(key, 1)], lower, upper)
        if integer:
            self.integers.append(key)

    def minimum(self, cost):
        """It is inf if the program is infeasible, and -inf if it is unbounded."""
        used = [key for terms, _ in [*self.rows, (cost, 0)] for key, _ in terms] + self.integers
        places = {key: place for place, key in enumerate(dict.fromkeys(used))}

        def dense(terms):
            entries = [0] * len(places)
            for key, coefficient in terms:
                entries[places[key]] += coefficient
            return entries

        rows = [excess((dense(terms), bound)) <= 0 for terms, bound in self.rows]
        objective, best, waiting = dense(cost), math.inf, [[]]
        for _ in range(MOST_NODES):
            if not waiting:
                return best
            branches = waiting.pop(0)
            value, point = _relaxation(rows + branches, objective)
            if value == -math.inf:
                # With rational data, one integer point and a ray of the relaxation make it unbounded.
                return -math.inf if self.minimum([]) == 0 else math.inf
            if value >= best:
                continue
            place = next((places[key] for key in self.integers if point[places[key]].denominator > 1), None)
            if place is None:
                best = value
            else:
                x, below = ppl.Variable(place), math.floor(point[place])
                waiting += [[*branches, x <= below], [*branches, x >= below + 1]]
        raise TooLarge


def _relaxation(rows, objective):
    problem = ppl.MIP_Problem(len(objective))
    for row in rows:
        problem.add_constraint(row)
    problem.set_objective_function(ppl.Linear_Expression(whole(objective)[0], 0))
    problem.set_optimization_mode("minimization")
    status = problem.solve()["status"]
    if status != "optimized":
        return {"unfeasible": math.inf, "unbounded": -math.inf}[status], None
    best = problem.optimizing_point()
    point = [Fraction(int(entry), int(best.divisor())) for entry in best.coefficients()]
    point += [0] * (len(objective) - len(point))
    return sum(c * x for c, x in zip(objective, point, strict=True)), point


def _optional(text):
    return None if text is None else Fraction(text)


def _terms(sparse, size):
    if not all(0 <= index < size for index in sparse["indices"]):
        raise ValueError("there is no such variable")
    return list(zip(sparse["indices"], numbers(sparse["values"]), strict=True))


def lp(statement):
    program, size = Program(), len(statement["variables"])
    for j, column in enumerate(statement["variables"]):
        program.variable(j, _optional(column["lower"]), _optional(column["upper"]), column["integer"])
    for row in statement["rows"]:
        program.require(_terms(row["terms"], size), _optional(row["lower"]), _optional(row["upper"]))
    sign = {"min": 1, "max": -1}[statement["sense"]]
    least = program.minimum([(j, sign * c) for j, c in _terms(statement["objective"], size)])
    value, bound = (
        None
        if statement[key] is None
        else sign * (Fraction(statement[key]) - Fraction(statement["constant"]))
        for key in ("value", "bound")
    )
    status = {
        "optimal": value == bound == least,
        "infeasible": least == math.inf,
        "unbounded": least == -math.inf,
        "stopped": True,
    }
    return (
        status[statement["status"]]
        and (value is None or least <= value)
        and (bound is None or bound <= least)
    )


def vipr(text):
    """The statement is the text of the file. Only its problem and its claim are read."""
    words = iter(text.split())

    def section(name):
        if next(words) != name:
            raise ValueError(f"expected {name}")
        return next(words)

    def vector(count):
        return [(int(next(words)), Fraction(next(words))) for _ in range(int(count))]

    program = Program()
    section("VER")
    for _ in range(int(section("VAR"))):
        next(words)
    program.integers = [int(next(words)) for _ in range(int(section("INT")))]
    sign, objective = {"min": 1, "max": -1}[section("OBJ")], vector(next(words))
    count, _ = int(section("CON")), next(words)
    for _ in range(count):
        _, sense, side, length = (next(words) for _ in range(4))
        sides = [None if sense == open_end else Fraction(side) for open_end in "LG"]
        program.require(objective if length == "OBJ" else vector(length), *sides)
    optimum = sign * program.minimum([(j, sign * c) for j, c in objective])
    if section("RTP") == "infeas":
        return optimum == sign * math.inf
    lower, upper = next(words), next(words)
    return (lower == "-inf" or Fraction(lower) <= optimum) and (upper == "inf" or optimum <= Fraction(upper))


IS_TRUE = {"lp": lp, "vipr": vipr}
