"""Mixed-integer formulations of common due date problems, built from the jobs. Jobs count from 0."""
