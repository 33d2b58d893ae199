"""`polycert fctp`: for each inequality, the points that violate it and those that lie on it."""

import argparse

from facets.formats.porta import PortaFile
from facets.porta.faces import dimension_of, positions, selection

from . import porta_style as porta
from .frame import Outcome

configure = porta.add_both_files


def run(options: argparse.Namespace) -> Outcome:
    system_path, system, _, generators = porta.read_both_files(options)
    dimension = dimension_of(generators)
    lines, verdicts, outputs = [f"dimension: {dimension}"], [], {}
    if system.equations:
        lines.append(f"equations skipped: {len(system.equations)}")
    for number, position in enumerate(positions(system.inequalities, generators), 1):
        path, paths = f"{system_path}{number}.poi", []
        face, face_dimension = selection(generators, position.tight), None
        if position.violating:
            outputs[path] = porta.file_text(options, PortaFile(selection(generators, position.violating)))
            paths.append(path)
            path += ".poi"
        else:
            face_dimension = dimension_of(face)
        if position.tight:
            ending = "" if position.violating else f"DIMENSION OF THE POLYHEDRON : {face_dimension}\n"
            outputs[path] = porta.file_text(options, PortaFile(face)) + ending
            paths.append(path)
        facet = dimension > 0 and face_dimension == dimension - 1
        verdict = "facet" if facet else f"valid, face of dimension {face_dimension}"
        if position.violating:
            verdict = f"not valid, violated by {len(position.violating)}"
        where = f" ({', '.join(paths)})" if paths else ""
        lines.append(f"inequality {number}: {verdict}, tight at {len(position.tight)}{where}")
        verdicts.append(
            {
                "valid": not position.violating,
                "facet": facet,
                "face_dimension": face_dimension,
                "violating": len(position.violating),
                "tight": len(position.tight),
                "files": paths,
            }
        )
    return porta.conclude(
        options, {"dimension": dimension, "inequalities": verdicts}, "\n".join(lines), outputs
    )
