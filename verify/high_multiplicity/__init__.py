"""High-multiplicity scheduling: few job and machine types, with counts of any size."""

from .instance import Instance, JobType, MachineType
from .reading import read_instance
from .solver import Schedule, solve
from .timetables import Configuration, Run

__all__ = ["Configuration", "Instance", "JobType", "MachineType", "Run", "Schedule", "read_instance", "solve"]
