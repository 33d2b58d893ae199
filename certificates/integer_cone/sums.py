"""The rule that no sum of points from some sources meets a target."""

from collections.abc import Sequence

from ..reading import Node
from .branching import Row, Switch, System, cells


def refute_sums(sources: Sequence[System], target: System, proof: Node) -> None:
    """No choice of finitely many points from each source, repeats allowed, has totals in the target.

    The target's variables are, for each source, the number of chosen points and their sum; further ones
    are free integers. The proof cuts each source into cells. If n points of a cell have the sum y, then n and
    y are integers and a · y <= b n for each row of the cell. A last tree shows that no such integers exist.
    """
    fields = proof.fields("partitions", "tree")
    # For each variable of the cells, the target's variable to which it contributes.
    origin: list[int] = []
    blocks: list[tuple[int, list[Row]]] = []
    offset = 0
    for source, steps in zip(sources, fields["partitions"].items(len(sources)), strict=True):
        for rows in cells(source, steps):
            count_row = (-1, *[0] * source.dimension)
            blocks.append((len(origin), [count_row, *((-row[-1], *row[:-1]) for row in rows)]))
            origin.extend(range(offset, offset + 1 + source.dimension))
        offset += 1 + source.dimension
    origin.extend(range(offset, target.dimension))
    height = len(target.rows) + sum(len(rows) for _, rows in blocks)
    height += sum(1 + len(switch.off) + len(switch.on) for switch in target.switches)
    proof.within("cells", height * len(origin), "entries in the system of the cells")

    def spread(vector: Sequence[int]) -> tuple[int, ...]:
        return tuple(vector[variable] for variable in origin)

    def spread_rows(rows: Sequence[Row]) -> list[Row]:
        return [(*spread(row), row[-1]) for row in rows]

    rows = spread_rows(target.rows)
    for start, block in blocks:
        rows += [(*[0] * start, *row, *[0] * (len(origin) - start - len(row)), 0) for row in block]
    switches = [
        Switch(spread(each.direction), spread_rows(each.off), spread_rows(each.on))
        for each in target.switches
    ]
    if cells(System(len(origin), rows, switches), fields["tree"]):
        fields["tree"].reject("a leaf is kept, so the tree refutes nothing")
