"""The smallest face of the scheduling polytope that holds a point, as a chain of tight sets."""

from fractions import Fraction

from ..rationals import Rational, Vector
from ..reading import Node
from ..sequencing import PROBLEM_FIELDS, check_lottery, listed, read_problem


def _tight_blocks(lengths: Vector, half_times: Vector, order: list[int]) -> list[list[int]]:
    """Cut the jobs of positive length after each initial segment of `order` that is tight."""
    blocks, block = [], []
    length: Rational = 0
    value: Rational = 0
    for job in order:
        if lengths[job]:
            block.append(job)
            length += lengths[job]
            value += lengths[job] * half_times[job]
            if 2 * value == length * length:
                blocks.append(sorted(block))
                block = []
    return blocks


def check(statement: Node, proof: Node) -> str:
    fields = statement.fields(*PROBLEM_FIELDS, "blocks", "at_start", "at_end", "dimension", "centre")
    problem = read_problem(fields)
    lengths, size = problem.lengths, len(problem.lengths)
    half_times, total = problem.half_times(problem.point), sum(lengths)

    # A tight set runs first in every schedule of the lottery, so one order shows all the candidates.
    order, _ = check_lottery(problem, problem.point, proof)
    blocks = _tight_blocks(lengths, half_times, order)
    if [block.indices(size) for block in fields["blocks"].items()] != blocks:
        fields["blocks"].reject(f"the tight sets give the blocks {listed(blocks)}")

    instant = [job for job in range(size) if not lengths[job]]
    at_start = [job for job in instant if half_times[job] == 0]
    at_end = [job for job in instant if half_times[job] == total > 0]
    for name, jobs in (("at_start", at_start), ("at_end", at_end)):
        if fields[name].indices(size) != jobs:
            fields[name].reject(f"the jobs of length zero at this end are [{listed(jobs)}]")

    dimension = size - len(blocks) - len(at_start) - len(at_end)
    if fields["dimension"].count() != dimension:
        fields["dimension"].reject(f"the face has dimension {dimension}")

    centre: list[Rational] = [Fraction(total, 2)] * size
    for job in at_start + at_end:
        centre[job] = half_times[job]
    clock: Rational = 0
    for block in blocks:
        length = sum(lengths[job] for job in block)
        for job in block:
            centre[job] = clock + Fraction(length, 2)
        clock += length
    if list(problem.half_times(fields["centre"].vector(size))) != centre:
        fields["centre"].reject("this is not the centre of the face")

    partition = ", ".join(map(problem.set_text, blocks[:8]))
    partition += f" and {len(blocks) - 8} more" if len(blocks) > 8 else ""
    return (
        f"In {problem.polytope()}, the smallest face that holds ({listed(problem.point)}) "
        f"has dimension {dimension} and the ordered partition ({partition})."
    )
