"""`polycert posie`: the points and rays that satisfy a system."""

import argparse

from facets.formats.porta import PortaFile
from facets.porta.faces import positions, selection

from . import porta_style as porta
from .frame import Outcome


def configure(parser: argparse.ArgumentParser) -> None:
    porta.add_both_files(parser)
    porta.add_output(parser, "FILE.ieq.poi")


def run(options: argparse.Namespace) -> Outcome:
    system_path, system, _, generators = porta.read_both_files(options)
    path = porta.output_path(options, system_path + ".poi")
    remaining = set(range(sum(porta.counts(generators).values())))
    for position in positions([*system.equations, *system.inequalities], generators):
        remaining.difference_update(position.violating)
    satisfying = selection(generators, sorted(remaining))
    data = porta.counts(satisfying)
    content = porta.file_text(options, PortaFile(satisfying))
    return porta.conclude(options, data, porta.listing(data), {path: content})
