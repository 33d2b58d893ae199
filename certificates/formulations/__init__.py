"""Mixed-integer formulations of common due date problems, built from the jobs. Jobs count from 0."""

from .axes import pairs_of as pairs_of
from .programs import Jobs as Jobs
from .programs import f2 as f2
