"""The solution of a linear or mixed-integer program."""

from typing import Any

from certificates import Certificate
from certificates.rationals import Rational

from ..canvas import Canvas, NothingToDraw
from ..charts import bars
from ..numbers import counted, outcome, rational, rationals


def dense(vector: dict[str, Any], size: int) -> list[Rational]:
    entries = dict(zip(vector["indices"], rationals(vector["values"]), strict=True))
    return [entries.get(position, 0) for position in range(size)]


def solution(certificate: Certificate) -> Canvas:
    statement, proof = certificate.statement, certificate.proof
    if "solution" not in proof:
        infeasible = statement["status"] == "infeasible"
        raise NothingToDraw(
            "an infeasible program has no solution to draw" if infeasible else "no solution was found"
        )
    names = [variable["name"] for variable in statement["variables"]]
    integers = sum(variable["integer"] for variable in statement["variables"])
    if "ray" in proof:
        canvas = Canvas("The program is unbounded")
    else:
        bound = None if statement["bound"] is None else rational(statement["bound"])
        canvas = Canvas(f"A solution of {outcome('value', rational(statement['value']), bound)}")
    aim = "Minimising" if statement["sense"] == "min" else "Maximising"
    canvas.note(
        f"{aim} over {counted(len(names), 'variable')}"
        f"{f' ({integers:,} integer)' if integers else ''} and {counted(len(statement['rows']), 'row')}."
    )
    for key, heading in (("solution", "A solution"), ("ray", "A direction that improves it without end")):
        if "ray" in proof:
            canvas.heading(heading)
        if key in proof:
            bars(canvas, list(zip(names, dense(proof[key], len(names)), strict=True)), "variable")
    return canvas
