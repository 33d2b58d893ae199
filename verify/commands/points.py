"""`polycert points`."""

import argparse

from facets.cuts.tables import POLYTOPES
from facets.formats import format_polyhedron

from .frame import Outcome, positive_integer


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "polytope", choices=POLYTOPES, help="every δ; all but δ = 0; or all but δ = 0 and δ = 1"
    )
    parser.add_argument("nodes", type=positive_integer, metavar="N", help="the number of nodes")
    parser.add_argument(
        "-o", "--output", metavar="OUT", help="a .poi, .ext or .csv file (default: print .poi)"
    )


def run(options: argparse.Namespace) -> Outcome:
    polytope = POLYTOPES[options.polytope](options.nodes)
    content = format_polyhedron(polytope, options.output or ".poi")
    count, size = len(polytope.points), polytope.ambient_dimension
    data = {"polytope": options.polytope, "nodes": options.nodes, "variables": polytope.names, "count": count}
    if options.output:
        text = f"Wrote {count} points with {size} coordinates to {options.output}."
        return Outcome(data | {"output": options.output}, text, files={options.output: content})
    if options.json:
        data["points"] = [list(map(str, point)) for point in polytope.points]
    return Outcome(data, content)
