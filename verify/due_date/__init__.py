"""Single machine scheduling around a common due date, with certified optima."""

from .instance import Instance, cost, is_feasible, random_instance
from .reading import read_instance

__all__ = ["Instance", "cost", "is_feasible", "random_instance", "read_instance"]
