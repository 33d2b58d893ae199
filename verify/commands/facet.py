"""`polycert facet`."""

import argparse

from facets import certify_facet
from facets.formats import read_polyhedron

from .frame import Outcome, add_solving_options

_VERDICTS = {"facet": "Valid, and a facet.", "not-facet": "Valid, but not a facet.", "violated": "Not valid."}


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the polyhedron, in any format that 'hull' reads")
    parser.add_argument("inequality", metavar="INEQUALITY", help='such as "x1 + 2 x3 <= 1"')
    add_solving_options(parser)


def run(options: argparse.Namespace) -> Outcome:
    certificate = certify_facet(
        read_polyhedron(options.file), options.inequality, time_limit=options.time_limit
    )
    statement = certificate.statement
    data = {
        "valid": certificate.kind != "violated",
        "facet": certificate.kind == "facet",
        "face_dimension": statement.get("face_dimension"),
        "dimension": statement.get("dimension"),
        "violated_by": statement.get("point"),
    }
    return Outcome(data, _VERDICTS[certificate.kind], certificate)
