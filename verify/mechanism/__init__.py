"""Optimal mechanisms for sequencing jobs whose weights and processing times are private."""

from .distribution import JobType, TypeDistribution
from .models import mechanism_model

__all__ = ["JobType", "TypeDistribution", "mechanism_model"]
