"""Single machine scheduling around a common due date, with certified optima."""

from .instance import Instance, cost, is_feasible, random_instance
from .reading import read_instance
from .solver import Solution, solve

__all__ = ["Instance", "Solution", "cost", "is_feasible", "random_instance", "read_instance", "solve"]
