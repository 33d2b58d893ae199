"""`polycert member`."""

import argparse

from facets import Generators, Inequality, certify_member
from facets.formats import read_polyhedron
from facets.hulls.cone import homogeneous_rows

from .frame import Outcome, add_solving_options


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", metavar="FILE", help="the polyhedron, in any format that 'hull' reads")
    parser.add_argument("point", metavar="POINT", help='such as "1/2,0,0.25" or "x1=1/2, x3=0.25"')
    add_solving_options(parser)


def run(options: argparse.Namespace) -> Outcome:
    polyhedron = read_polyhedron(options.file)
    certificate = certify_member(polyhedron, options.point, time_limit=options.time_limit)
    proof = certificate.proof
    if certificate.kind == "outside":
        separator = Inequality(**proof["separator"]).to_text(polyhedron.names)
        return Outcome(
            {"inside": False, "separator": separator}, f"Outside: it violates {separator}", certificate
        )
    terms = []
    if isinstance(polyhedron, Generators):
        rows = homogeneous_rows(polyhedron)
        terms = [
            {
                "weight": weight,
                "point" if rows[at][0] else "direction": [str(entry) for entry in rows[at][1:]],
            }
            for at, weight in zip(proof["rows"], proof["weights"], strict=True)
        ]
    lines = [
        f"  {term['weight']} × {'' if 'point' in term else 'direction '}"
        f"({', '.join(term.get('point') or term.get('direction', ()))})"
        for term in terms
    ]
    return Outcome({"inside": True, "weights": terms}, "\n".join(["Inside.", *lines]), certificate)
