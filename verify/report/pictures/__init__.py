"""From a certificate that the checker has accepted to its picture."""

from collections.abc import Callable

from certificates import Certificate
from certificates.rationals import long_integers

from ..canvas import Canvas, NothingToDraw
from . import lotteries, mechanisms, packing, polyhedra, programs, schedules

PAINTERS: dict[str, Callable[[Certificate], Canvas]] = {
    "facet": polyhedra.inequality,
    "not-facet": polyhedra.inequality,
    "valid": polyhedra.inequality,
    "all-valid": polyhedra.family,
    "all-facets": polyhedra.family,
    "violated": polyhedra.separation,
    "outside": polyhedra.separation,
    "inside": polyhedra.point,
    "vertex": polyhedra.point,
    "not-vertex": polyhedra.point,
    "hull": polyhedra.classes,
    "some-facets": polyhedra.classes,
    "some-vertices": polyhedra.vertices,
    "sequencing-lottery": lotteries.lottery,
    "sequencing-face": lotteries.face,
    "sequencing-line": lotteries.line,
    "sequencing-outside": lotteries.violation,
    "due-date": schedules.due_date,
    "due-date-formulation": schedules.due_date,
    "due-date-variant": schedules.variant,
    "machine-schedule": schedules.timetables,
    "packing": packing.patterns,
    "no-packing": packing.oversized,
    "mechanism": mechanisms.optimum,
    "mechanism-audit": mechanisms.audit,
    "lp": programs.solution,
}


def picture(certificate: Certificate) -> Canvas:
    """Raises NothingToDraw, with the reason, if the answer has no picture."""
    if certificate.kind not in PAINTERS:
        raise NothingToDraw(f'a certificate of kind "{certificate.kind}" has no picture')
    with long_integers():
        return PAINTERS[certificate.kind](certificate)
