"""From a schedule to the natural variables of F3 and F4 (θ, θ' and θ̃'), and back."""

from collections.abc import Sequence

from certificates.rationals import Rational, Vector

from .rows import Point, per_job, per_pair


def named(prefix: str, values: Sequence[Rational]) -> dict[str, Rational]:
    return dict(zip(per_job(prefix, len(values)), values, strict=True))


def values_of(prefix: str, size: int, point: Point) -> Vector:
    return tuple(point[name] for name in per_job(prefix, size))


def encode_partition(early: Sequence[int]) -> dict[str, Rational]:
    """(δ, X) for a 0/1 vector δ."""
    differ = {name: early[i] ^ early[j] for (i, j), name in per_pair("x", len(early)).items()}
    return named("d", early) | differ


def _distances(times: Vector, reference: Rational) -> dict[str, Rational]:
    earliness = named("e", [max(reference - time, 0) for time in times])
    return earliness | named("t", [max(time - reference, 0) for time in times])


def encode_f3(times: Vector, due_date: Rational) -> dict[str, Rational]:
    return _distances(times, due_date) | encode_partition([int(time <= due_date) for time in times])


def encode_f4(
    lengths: Vector, times: Vector, due_date: Rational, *, second: bool = False
) -> dict[str, Rational] | None:
    """The reference point is the start of the first tardy job; None if there is no such job.

    The `second` encoding counts a job that completes at the due date as tardy.
    """
    early = [int(time < due_date if second else time <= due_date) for time in times]
    starts = [(times[job] - lengths[job], job) for job in range(len(times)) if not early[job]]
    if not starts:
        return None
    reference, first = min(starts)
    shift = due_date - reference
    marks = named("g", [int(job == first) for job in range(len(times))])
    shifts = named("b", [shift * flag for flag in early]) | {"a": shift}
    return _distances(times, reference) | encode_partition(early) | marks | shifts


def decode(point: Point, size: int, due_date: Rational) -> Vector:
    """C = d - a - e + t, read literally: the jobs may overlap."""
    reference = due_date - point.get("a", 0)
    return tuple(reference - point[f"e{job}"] + point[f"t{job}"] for job in range(1, size + 1))
