"""Each rule of the kinds about integer cones and machine schedules, with a forgery that only it rejects."""

import pytest

from certificates import Certificate, check
from certificates.integer_cone.machines import Window, slots_of
from tests.support import assert_rejected


def put(*path_and_value):
    """A change that sets one entry; the path starts with "statement" or "proof"."""
    *path, last, value = path_and_value

    def change(statement, proof):
        node = {"statement": statement, "proof": proof}
        for key in path:
            node = node[key]
        node[last] = value

    return change


def both(*changes):
    return lambda statement, proof: [change(statement, proof) for change in changes]


def texts(*numbers):
    return [str(number) for number in numbers]


def segment(least, most):
    return {"dimension": 1, "inequalities": [texts(1, most), texts(-1, -least)]}


def weights(*pairs):
    return [{"point": texts(point), "weight": str(weight)} for point, weight in pairs]


def farkas(*terms):
    return {"farkas": [[row, str(factor)] for row, factor in terms]}


def split(direction, at):
    return {"split": texts(*direction), "at": str(at)}


def line(origin, *edges):
    return {"origin": texts(origin), "edges": [texts(edge) for edge in edges]}


SUPPORT = Certificate(
    "small-support",
    {"polyhedron": segment(0, 9), "given": weights((0, 2), (9, 2)), "rewritten": weights((4, 2), (5, 2))},
    {},
)
VERTICES = Certificate(
    "vertex-weights",
    {
        "dimension": 1,
        "parallelepiped": line(0, 6),
        "point": ["3"],
        "weight": "5",
        "rewritten": weights((0, 2), (3, 1), (6, 2)),
    },
    {"normals": [["1"]]},
)
PLANE = Certificate(
    "vertex-weights",
    {
        "dimension": 2,
        "parallelepiped": {"origin": texts(0, 0), "edges": [texts(2, 0)]},
        "point": texts(1, 0),
        "weight": "0",
        "rewritten": [],
    },
    {"normals": [texts(1, 0), texts(0, 1)]},
)
# 0 <= x <= 7/2: the integers 0 to 3.
COVER = Certificate(
    "parallelepiped-cover",
    {
        "polyhedron": {"dimension": 1, "inequalities": [texts(1, "7/2"), texts(-1, 0)]},
        "parallelepipeds": [line(0, 3)],
    },
    {"partition": [split([1], 3), "keep", farkas((0, 1), (2, 2))], "normals": [[["1"]]]},
)
NORMAL = Certificate(
    "cone-normal-form",
    {
        "polyhedron": segment(0, 10),
        "parallelepipeds": [line(0, 10)],
        "given": weights((5, 5)),
        "rewritten": weights((0, 2), (5, 1), (10, 2)),
    },
    {},
)
MEETS = Certificate(
    "integer-cone",
    {"sources": [segment(7, 9)], "target": segment(15, 15), "meets": True},
    {"combinations": [weights((7, 1), (8, 1))]},
)
# Variables n, y. Rows: y <= 10, y >= 10, n >= 0, y <= 9 n, y >= 7 n.
MISSES = Certificate(
    "integer-cone",
    {"sources": [segment(7, 9)], "target": segment(10, 10), "meets": False},
    {
        "truncated": [],
        "refutation": {
            "partitions": [["keep"]],
            "tree": [split([1, 0], 1), farkas((1, 1), (3, 1), (5, 9)), farkas((0, 1), (4, 1), (5, 7))],
        },
    },
)
# x >= 5, in a box of size 10. Variables n, y, ray.
# Rows: the target twice, ray >= 0, n >= 0, y >= 5 n, the box.
RAY = Certificate(
    "integer-cone",
    {"sources": [{"dimension": 1, "inequalities": [texts(-1, -5)]}], "target": segment(4, 4), "meets": False},
    {
        "truncated": [0],
        "refutation": {
            "partitions": [["keep"]],
            "tree": [
                {"switch": 0},
                farkas((1, 1), (5, 1), (7, 10), (8, 1)),
                farkas((0, 1), (2, 1), (4, 1), (7, 5)),
            ],
        },
    },
)
TASK = {"processing_time": "2", "release_time": "1", "deadline": "6", "cost": "0"}
RUNS = ("proof", "configurations", 0, "runs")
# Variables n, x. Rows: x <= 4, x >= 4, n <= 2, 3 n <= 5, n >= 0, x >= 0, x <= 4 n, 2 x <= 5 n.
SCHEDULE = Certificate(
    "machine-schedule",
    {
        "objective": "cost",
        "preemptive": False,
        "jobs": [{"name": "a", "count": "4", "weight": "1"}],
        "machines": [{"name": "m", "count": "2", "cost": "3", "tasks": [TASK]}],
        "value": "6",
        "bound": "6",
    },
    {
        "configurations": [{"machine": 0, "count": "2", "runs": [{"job": 0, "start": "1", "end": "5"}]}],
        "refutation": {
            "partitions": [["keep"]],
            "tree": [split([1, 0], 1), farkas((1, 2), (7, 1), (8, 5)), farkas((3, 1), (8, 3))],
        },
    },
)
MAKESPAN = Certificate(
    "machine-schedule",
    SCHEDULE.statement | {"objective": "makespan", "value": "5", "bound": "5"},
    SCHEDULE.proof | {"refutation": {"partitions": [["keep"]], "tree": [farkas((1, 2), (2, 3), (6, 1))]}},
)
# One machine has room for 5/2 of the 4 jobs, so more than one is tardy.
TARDY = Certificate(
    "machine-schedule",
    SCHEDULE.statement
    | {"objective": "tardy-weight", "value": "2", "bound": "2"}
    | {"machines": [{"name": "m", "count": "1", "cost": "3", "tasks": [TASK]}]},
    {
        "configurations": [SCHEDULE.proof["configurations"][0] | {"count": "1"}],
        "refutation": {"partitions": [["keep"]], "tree": [farkas((1, 5), (2, 2), (6, 1))]},
    },
)
TREE = ("proof", "refutation", "tree")
# With the bound 0, nothing but the timetables stands against a forgery.
TIMETABLE = Certificate(
    "machine-schedule", SCHEDULE.statement | {"bound": "0"}, SCHEDULE.proof | {"refutation": None}
)
IDLE = Certificate(
    "machine-schedule",
    TIMETABLE.statement | {"value": None},
    {"configurations": [], "refutation": None},
)
JOB, MACHINE = ("statement", "jobs", 0), ("statement", "machines", 0)
SQUARE = Certificate(
    "vertex-weights",
    PLANE.statement | {"parallelepiped": {"origin": texts(0, 0), "edges": [texts(2, 0), texts(0, 2)]}},
    PLANE.proof,
)


def runs(*intervals):
    return put(*RUNS, [{"job": 0, "start": str(start), "end": str(end)} for start, end in intervals])


FORGERIES = [
    (SUPPORT, put("statement", "rewritten", weights((-1, 2), (10, 2))), "violates inequality 1"),
    (SUPPORT, put("statement", "rewritten", weights((4, 7), (5, 2), (4, 2))), "the point is repeated"),
    (SUPPORT, put("statement", "rewritten", weights((3, 5), (-0, -1))), "-1 is less than 1"),
    (SUPPORT, put("statement", "rewritten", weights(("9/2", 4))), "not an integer"),
    (SUPPORT, put("statement", "rewritten", weights((4, 4))), "weighted sum of the points has changed"),
    (SUPPORT, put("statement", "rewritten", weights((9, 2))), "sum of the weights has changed"),
    (SUPPORT, put("statement", "rewritten", weights((3, 1), (4, 2), (7, 1))), r"3 points are more than 2\^1"),
    (SUPPORT, put("proof", "extra", 1), "unknown field"),
    (VERTICES, put("statement", "rewritten", weights((3, 5))), "no vertex has a weight above 1"),
    (VERTICES, put("statement", "rewritten", weights((0, 1), (2, 1), (3, 1), (4, 1), (6, 1))), "more than 2"),
    (VERTICES, put("statement", "rewritten", weights((0, 3), (6, 2))), "has changed"),
    (VERTICES, put("statement", "rewritten", weights((0, 3), (6, 1), (9, 1))), "violates inequality 0"),
    (VERTICES, put("proof", "normals", [["-1"]]), "must be positive on its own edge"),
    (PLANE, put("statement", "point", texts(1, 1)), "point: the point violates"),
    (PLANE, put("proof", "normals", 1, texts(1, 1)), "zero on the others"),
    (PLANE, put("proof", "normals", 1, texts(0, 0)), "normals are linearly dependent"),
    (NORMAL, put("statement", "parallelepipeds", [line(0, 5, 5)]), "edges are linearly dependent"),
    (
        NORMAL,
        put("statement", "parallelepipeds", [line(0, 10), line(5, -6)]),
        "a vertex violates inequality 1",
    ),
    (NORMAL, put("statement", "parallelepipeds", [line(0, 9)]), "weight above 1"),
    (NORMAL, put("statement", "given", weights((4, 5))), "has changed"),
    (NORMAL, put("statement", "rewritten", weights(*((x, 1) for x in range(3, 8)))), "more than 4"),
    (
        NORMAL,
        both(
            put("statement", "rewritten", weights(*((x, 1) for x in range(3, 8)))),
            put("statement", "parallelepipeds", [line(x) for x in range(3, 8)]),
        ),
        "5 vertices are used",
    ),
    (COVER, put("statement", "parallelepipeds", [line(0, 2)]), "not a row of its cell"),
    (COVER, put("statement", "parallelepipeds", []), "expected 1 entries"),
    (
        COVER,
        both(put("statement", "parallelepipeds", [line(0, 4)]), put("proof", "partition", 0, split([1], 4))),
        "a vertex violates inequality 0",
    ),
    (COVER, put("proof", "partition", [split([1], 3), "keep"]), "ends before all of its branches"),
    (COVER, lambda _, proof: proof["partition"].append(farkas()), "has already ended"),
    (COVER, put("proof", "partition", 0, split(["1/2"], 3)), "not an integer"),
    (COVER, put("proof", "partition", 0, split([1], "5/2")), "not an integer"),
    (COVER, put("proof", "partition", 2, farkas((2, 1))), "do not cancel"),
    (COVER, put("proof", "partition", 2, farkas()), "0 <= 0 is no contradiction"),
    (COVER, put("proof", "partition", 2, farkas((0, -1), (1, -2))), "less than 1"),
    (COVER, put("proof", "partition", 2, farkas((0, 1), (3, 2))), "an index from 0 to 2"),
    (COVER, put("proof", "partition", 0, {"switch": 0}), "expected an index"),
    (MEETS, put("proof", "combinations", [weights((7, 2))]), "combinations: the point violates"),
    (MEETS, put("proof", "combinations", [weights((5, 3))]), r"point: the point violates"),
    (MEETS, put("statement", "target", {"dimension": 2, "inequalities": []}), "fewer coordinates"),
    (MEETS, put("statement", "meets", False), "unknown field"),
    (MISSES, put("statement", "target", segment(9, 9)), "is no contradiction"),
    (MISSES, put(*TREE, 2, "keep"), "refutes nothing"),
    (MISSES, put("proof", "refutation", "partitions", []), "expected 1 entries"),
    (RAY, put("statement", "target", segment(5, 5)), "is no contradiction"),
    (RAY, put("proof", "truncated", [0, 0]), "repeated"),
    (SCHEDULE, put("statement", "machines", 0, "tasks", 0, "processing_time", "0"), "not positive"),
    (SCHEDULE, put("statement", "machines", 0, "cost", "-3"), "less than 0"),
    (SCHEDULE, put("statement", "jobs", 0, "name", "a\naccepted"), "unprintable"),
    (SCHEDULE, put("statement", "machines", 0, "tasks", [None]), "cannot run this job type"),
    (SCHEDULE, put("statement", "machines", 0, "count", "1"), "more than the 1 machines"),
    (SCHEDULE, runs((1, 3), (2, 4)), "starts before the previous one ends"),
    (SCHEDULE, runs((1, 5), (5, 3), (3, 5)), "has no length"),
    (SCHEDULE, runs((0, 4)), "before the release time"),
    (SCHEDULE, runs((3, 7)), "after the deadline"),
    (SCHEDULE, runs((1, 2), (3, 6)), "in the middle of a job"),
    (SCHEDULE, both(runs((1, 6)), put("statement", "preemptive", True)), "left unfinished"),
    (SCHEDULE, runs((1, 3)), "runs 2 times, not 4"),
    (SCHEDULE, put("statement", "value", "7"), "give 6, not 7"),
    (SCHEDULE, put("statement", "machines", 0, "tasks", 0, "cost", "1"), "give 10, not 6"),
    (SCHEDULE, put("statement", "value", None), "expected 0 entries"),
    (SCHEDULE, put("statement", "bound", "61/10"), "is no contradiction"),
    (SCHEDULE, put("statement", "bound", "infinity"), "an index from 0 to 7"),
    (SCHEDULE, put("statement", "bound", "0"), "takes no refutation"),
    (SCHEDULE, put("proof", "refutation", None), "expected an object"),
    (SCHEDULE, put("statement", "machines", 0, "tasks", 0, "deadline", "9"), "do not cancel"),
    (MAKESPAN, put("statement", "bound", "51/10"), "do not cancel"),
    (MAKESPAN, runs((2, 6)), "give 6, not 5"),
    (TARDY, put("statement", "bound", "21/10"), "is no contradiction"),
    (TARDY, put("statement", "jobs", 0, "count", "1"), "runs 2 times, not 1"),
    (TARDY, put("statement", "jobs", 0, "weight", "3"), "give 6, not 2"),
    (SUPPORT, put("statement", "rewritten", weights((3, 6))), "sum of the weights has changed"),
    (SUPPORT, put("statement", "rewritten", weights((3, "5/2"), (7, "3/2"))), "5/2 is not an integer"),
    (SUPPORT, put("statement", "rewritten", 0, "point", texts(4, 0)), "expected 1 entries"),
    (SUPPORT, put("statement", "polyhedron", "inequalities", 0, texts(9)), "expected 2 entries"),
    (MEETS, put("statement", "target", {"dimension": 0, "inequalities": []}), "at least 1"),
    (MEETS, put("proof", "combinations", []), "expected 1 entries"),
    (
        MEETS,
        both(
            put("statement", "sources", [{"dimension": size, "inequalities": []} for size in (2, 1)]),
            put("statement", "target", {"dimension": 2, "inequalities": []}),
            put("proof", "combinations", [[], []]),
        ),
        "fewer coordinates",
    ),
    (VERTICES, put("statement", "dimension", 0), "at least 1"),
    (VERTICES, put("statement", "weight", "-5"), "less than 0"),
    (VERTICES, put("statement", "weight", "9/2"), "not an integer"),
    (PLANE, put("proof", "normals", [texts(1, 0), texts(0, 1), texts(0, 1)]), "expected 2 entries"),
    (SQUARE, put("proof", "normals", 0, texts(1, -1)), "normal 0 must be"),
    (SQUARE, put("proof", "normals", 0, texts(1, 1)), "normal 0 must be"),
    (NORMAL, put("proof", "extra", 1), "unknown field"),
    (COVER, put("proof", "normals", []), "expected 1 entries"),
    (COVER, put("proof", "partition", 2, farkas((0, "3/2"), (2, 3))), "not an integer"),
    (COVER, put("proof", "partition", 2, {"farkas": [[0]]}), "expected 2 entries"),
    (IDLE, put("statement", "objective", "flow-time"), "expected one of"),
    (IDLE, put("statement", "bound", "-1"), "less than 0"),
    (IDLE, put(*JOB, "count", "-1"), "less than 0"),
    (IDLE, put(*JOB, "count", "1/2"), "not an integer"),
    (IDLE, put(*JOB, "weight", "-1"), "less than 0"),
    (IDLE, put(*MACHINE, "count", "-1"), "less than 0"),
    (IDLE, put(*MACHINE, "count", "1/2"), "not an integer"),
    (IDLE, put(*MACHINE, "tasks", []), "expected 1 entries"),
    (IDLE, put(*MACHINE, "tasks", 0, "processing_time", "0"), "not positive"),
    (IDLE, put(*MACHINE, "tasks", 0, "release_time", "-1"), "less than 0"),
    (IDLE, put(*MACHINE, "tasks", 0, "deadline", "-1"), "less than 0"),
    (IDLE, put(*MACHINE, "tasks", 0, "cost", "-1"), "less than 0"),
    (TIMETABLE, runs((1, 5), (5, 5)), "has no length"),
    (
        TIMETABLE,
        both(runs((1, 6)), put("statement", "preemptive", True), put(*JOB, "count", "10")),
        "left unfinished",
    ),
    (
        TIMETABLE,
        both(put(*RUNS[:-1], "count", "3/2"), put(*JOB, "count", "3"), put("statement", "value", "9/2")),
        "not an integer",
    ),
    (
        TIMETABLE,
        lambda statement, proof: (
            proof["configurations"].append({"machine": 0, "count": "-1", "runs": []}),
            statement.update(value="3"),
        ),
        "less than 1",
    ),
]


@pytest.mark.parametrize(("certificate", "change", "message"), FORGERIES)
def test_forgeries(certificate, change, message):
    assert_rejected(certificate, change, message)


def test_the_sentences_say_how_much_is_proved():
    def sentence(configurations, refutation, **fields):
        proof = {"configurations": configurations, "refutation": refutation}
        return check(Certificate(SCHEDULE.kind, SCHEDULE.statement | fields, proof))

    timetables, refutation = SCHEDULE.proof["configurations"], SCHEDULE.proof["refutation"]
    assert sentence(timetables, refutation).endswith("without preemption, the least cost is 6.")
    assert sentence(timetables, None, bound="0").endswith("is between 0 and 6.")
    assert sentence([], refutation, value=None).endswith("no schedule has a cost below 6.")


@pytest.mark.parametrize(
    ("certificate", "limit"), [(COVER, "cells=2"), (MISSES, "cells=9"), (SCHEDULE, "cells=9")]
)
def test_sizes_are_limited(certificate, limit, monkeypatch):
    assert_rejected(certificate, lambda *_: monkeypatch.setenv("POLYCERT_LIMITS", limit), "--limit cells")


def test_a_point_that_two_sources_give_is_counted_once():
    statement = {"sources": [segment(1, 2)] * 2, "target": segment(4, 4), "meets": True}
    proof = {"combinations": [weights((1, 1)), weights((1, 1), (2, 1))]}
    assert check(Certificate("integer-cone", statement, proof)).endswith("it uses 2 distinct points.")


def test_the_numbers_of_points_may_reach_their_bounds():
    fields = {"weight": "2", "rewritten": weights((2, 1), (4, 1))}
    check(Certificate(VERTICES.kind, VERTICES.statement | fields, VERTICES.proof))
    four = weights((3, 1), (4, 1), (6, 1), (7, 1))
    for vertices in ([], [line(3, 1), line(6, 1)]):
        fields = {"given": weights((5, 4)), "rewritten": four, "parallelepipeds": vertices}
        check(Certificate(NORMAL.kind, NORMAL.statement | fields, {}))


def test_a_job_has_a_variable_in_a_later_phase_exactly_if_it_can_end_in_time():
    urgent = Window(length=1, release=1, deadline=2, copies=1)
    slots = [slots_of({0: Window(3, 0, deadline, 1), 1: urgent}, preemptive=False) for deadline in (3, 4)]
    assert slots == [[(0, 0), (1, 1)], [(0, 0), (0, 1), (1, 1)]]
