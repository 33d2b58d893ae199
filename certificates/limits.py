"""Limits on input size, so that a small hostile or damaged file cannot take the machine.

They live in the environment variable POLYCERT_LIMITS ("digits=200000,points=5000000"), which worker
processes inherit. The flag `--limit NAME=VALUE` adds to it.
"""

import os
from functools import lru_cache

VARIABLE = "POLYCERT_LIMITS"

DEFAULTS = {
    "file-bytes": 2**29,  # a file as stored
    "unpacked-bytes": 2**28,  # a gzip or xlsx file once unpacked
    "nesting": 200,  # brackets inside brackets
    "digits": 100_000,  # characters in one number
    "exponent": 100_000,  # the e of 1e-7, either sign
    "dimension": 100_000,  # coordinates, variables, jobs, item types
    "rows": 20_000_000,  # rows that a file announces or a model generates
    "points": 2**21,  # points generated from a name, a predicate or a group
    "cells": 10**8,  # entries of one table or matrix held in memory
    "steps": 10**10,  # elementary steps, counted before they are taken
}


@lru_cache(maxsize=8)
def _parse(settings: str) -> dict[str, int]:
    values = dict(DEFAULTS)
    for setting in filter(None, settings.split(",")):
        name, _, value = setting.strip().partition("=")
        if name not in DEFAULTS or not (value.isascii() and value.isdigit() and len(value) < 100):
            raise ValueError(
                f'"{setting}" is not a limit. Write NAME=INTEGER with a name from: {", ".join(DEFAULTS)}.'
            )
        values[name] = int(value)
    return values


def limit(name: str) -> int:
    return _parse(os.environ.get(VARIABLE, ""))[name]


def set_limits(settings: list[str]) -> None:
    """Apply `NAME=VALUE` settings to this process and its children, or raise ValueError."""
    combined = ",".join(filter(None, [os.environ.get(VARIABLE, ""), *settings]))
    _parse(combined)
    if combined:
        os.environ[VARIABLE] = combined


def excess(name: str, amount: int, what: str) -> str | None:
    """The refusal to give when `amount` passes the limit, or None. `what` says what was counted."""
    if amount <= limit(name):
        return None
    shown = f"{amount:,}" if amount < 10**24 else f"about 2^{amount.bit_length() - 1}"
    return f"{what}: {shown} is over the limit of {limit(name):,}. Raise it with --limit {name}=N."
