"""Linear formulations of common due date scheduling, after chapters 0 to 2 of Falq's thesis.

solve_formulation(formulate("f3", instance)).completion_times
model = formulate("f2", instance).model()       # a facets.lp.Model in d1..dn, x1_2, x1_3, ...
"""

from .catalogue import FORMULATIONS, formulate
from .extensions import formulate_batch_delivery, formulate_machines, formulate_setup_costs
from .formulation import Formulation
from .partitions import partition_penalty
from .queyranne import Violation, queyranne_inequalities, separate_queyranne
from .solving import Solution, solve_f2_f4, solve_formulation
from .window import formulate_due_window

__all__ = [
    "FORMULATIONS",
    "Formulation",
    "Solution",
    "Violation",
    "formulate",
    "formulate_batch_delivery",
    "formulate_due_window",
    "formulate_machines",
    "formulate_setup_costs",
    "partition_penalty",
    "queyranne_inequalities",
    "separate_queyranne",
    "solve_f2_f4",
    "solve_formulation",
]
