"""Optimal mechanisms for sequencing jobs whose weights and processing times are private.

Jobs, and the types of each job, are numbered from 0 in the order in which they are given.
"""

from .auditing import Audit, Deviation, audit
from .distribution import JobType, TypeDistribution
from .mechanisms import Allocation, Mechanism
from .models import mechanism_model
from .payments import with_least_payments
from .reading import read_distribution, read_mechanism
from .smith import VirtualWeight, virtual_weights
from .solving import MechanismAnswer, optimal_mechanism, smith_mechanism

__all__ = [
    "Allocation",
    "Audit",
    "Deviation",
    "JobType",
    "Mechanism",
    "MechanismAnswer",
    "TypeDistribution",
    "VirtualWeight",
    "audit",
    "mechanism_model",
    "optimal_mechanism",
    "read_distribution",
    "read_mechanism",
    "smith_mechanism",
    "virtual_weights",
    "with_least_payments",
]
