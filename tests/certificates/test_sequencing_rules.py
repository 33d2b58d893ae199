"""Each rule of the sequencing certificates, with a forgery that it rejects. No solver is involved."""

import pytest

from certificates import Certificate, Rejected, check
from certificates.limits import VARIABLE
from tests.support import assert_rejected, forged, stating


def problem(point, lengths=("1", "1", "1"), **more):
    names = list("abcde"[: len(point)])
    return {"jobs": names, "processing_times": list(lengths), "times": "completion", "point": point, **more}


def lottery(order, *schedules):
    return {"order": order, "schedules": [{"weight": weight, "moves": moves} for weight, moves in schedules]}


def inequality(*jobs, side="lower"):
    return {"jobs": list(jobs), "side": side}


# abc and cab, with weights 2/3 and 1/3.
INSIDE = Certificate(
    "sequencing-lottery",
    problem(["4/3", "7/3", "7/3"]),
    lottery([0, 1, 2], ("2/3", []), ("1/3", [[0, 2, 3]])),
)
OUTSIDE = Certificate(
    "sequencing-outside", problem(["1", "1", "4"]), {"inequality": inequality(0, 1), "amount": "1"}
)
INSTANT = Certificate(
    "sequencing-outside",
    problem(["2", "3"], ["2", "0"]),
    {"inequality": inequality(1, side="upper"), "amount": "1"},
)
FACE = Certificate(
    "sequencing-face",
    problem(
        ["5/4", "7/4", "3", "0", "3"],
        ["1", "1", "1", "0", "0"],
        blocks=[[0, 1], [2]],
        at_start=[3],
        at_end=[4],
        dimension=1,
        centre=["3/2", "3/2", "3", "0", "3"],
    ),
    lottery([3, 0, 1, 2, 4], ("3/4", []), ("1/4", [[1, 2, 3]])),
)
LINE = Certificate(
    "sequencing-line",
    problem(["2", "2", "2"], direction=["1", "0", "-1"], interval=["-1", "1"]),
    {
        "stops": [inequality(0), inequality(2)],
        "lotteries": [lottery([0, 1, 2], ("1", [])), lottery([2, 1, 0], ("1", []))],
    },
)
PARALLEL = Certificate(
    "sequencing-line",
    problem(["3", "0", "3"], direction=["1", "0", "-1"], interval=[]),
    {"parallel": inequality(1)},
)
PAST = Certificate(
    "sequencing-line",
    problem(["0", "0", "6"], direction=["1", "-1", "0"], interval=[]),
    {"stops": [inequality(0), inequality(1)]},
)


def proving(**fields):
    return lambda statement, proof: proof.update(fields)


def scheduling(*schedules):
    return proving(**lottery([0, 1, 2], *schedules))


def start_halfway(statement, proof):
    statement["interval"][0] = "0"
    proof["lotteries"][0] = lottery([0, 1, 2], ("1/2", []), ("1/2", [[0, 1, 3], [0, 1, 2]]))


MOVED = ("1/3", [[0, 2, 3]])


@pytest.mark.parametrize(
    ("certificate", "change", "message"),
    [
        (INSIDE, lambda s, p: (s.update(problem([], [])), p.update(lottery([], ("1", [])))), "no job"),
        (INSIDE, stating(jobs=["a", "a", "c"]), "name is repeated"),
        (INSIDE, stating(processing_times=["1", "1"]), "expected 3 entries"),
        (INSIDE, stating(point=["4/3", "7/3"]), "expected 3 entries"),
        (INSIDE, stating(times="end"), "one of start"),
        (INSIDE, stating(times="start"), "job a: .* differs"),
        (INSIDE, stating(point=["4/3", "7/3", "2"]), "job c: .* differs"),
        (INSIDE, stating(note=""), "unknown field"),
        (INSIDE, proving(order=[0, 0, 2]), "index is repeated"),
        (INSIDE, proving(order=[0, 1]), "expected 3 entries"),
        (INSIDE, proving(order=[0, 1, -1]), "an index from"),
        (INSIDE, scheduling(), "sum to 0"),
        (INSIDE, scheduling(("2/3", []), ("1/2", [[0, 2, 3]])), "sum to 7/6"),
        (INSIDE, scheduling(("1", []), ("-1/3", []), MOVED), "not positive"),
        (INSIDE, scheduling(("2/3", []), ("0", []), MOVED), "not positive"),
        (INSIDE, scheduling(("2/3", [[0, 1, 2], [0, 1, 2]]), MOVED), "first schedule"),
        (INSIDE, scheduling(("2/3", []), ("1/3", [[0, 2, 3], [1, 1, 2]])), "do not increase"),
        (INSIDE, scheduling(("2/3", []), ("1/3", [[0, 2, 3], [0, 2, 2]])), "do not increase"),
        (INSIDE, scheduling(("2/3", []), ("1/3", [[0, 2, 4]])), "an index from 0 to 3"),
        (INSIDE, scheduling(("2/3", []), ("1/3", [[0, 2]])), "expected 3 entries"),
        (OUTSIDE, stating(processing_times=["1", "1", "-1"]), "less than 0"),
        (OUTSIDE, proving(amount="2"), "the violation is 1"),
        (OUTSIDE, proving(inequality=inequality(0), amount="0"), "satisfies"),
        (OUTSIDE, proving(inequality=inequality(0, 1, side="upper"), amount="-3"), "satisfies"),
        (OUTSIDE, proving(inequality=inequality(0, 0)), "index is repeated"),
        (OUTSIDE, proving(inequality=inequality()), "set is empty"),
        (OUTSIDE, proving(inequality=inequality(0, 1, side="left")), "one of lower"),
        (INSTANT, stating(point=["2", "2"]), "satisfies"),
        (FACE, stating(blocks=[[0, 1, 2]]), "tight sets give"),
        (FACE, stating(blocks=[[0], [1], [2]]), "tight sets give"),
        (FACE, stating(blocks=[[2], [0, 1]]), "tight sets give"),
        (FACE, stating(at_start=[]), "at_start: the jobs"),
        (FACE, stating(at_end=[]), "at_end: the jobs"),
        (FACE, stating(dimension=2), "has dimension 1"),
        (FACE, stating(centre=["5/4", "7/4", "3", "0", "3"]), "not the centre"),
        (FACE, stating(point=["1/2", "5/2", "3", "0", "3"]), "differs"),
        (LINE, stating(interval=["-1", "1/2"]), "stop the line at -1 and 1"),
        (LINE, start_halfway, "stop the line at -1 and 1"),
        (LINE, stating(interval=["-1"]), "expected 2 entries"),
        (LINE, proving(stops=[inequality(2), inequality(2)]), "from below"),
        (LINE, proving(stops=[inequality(0), inequality(0)]), "from above"),
        (LINE, proving(stops=[inequality(1), inequality(2)]), "from below"),
        (LINE, proving(lotteries=[LINE.proof["lotteries"][0]] * 2), r"lotteries\[1\]: job a"),
        (LINE, proving(lotteries=[LINE.proof["lotteries"][1]] * 2), r"lotteries\[0\]: job a"),
        (PARALLEL, stating(direction=["0", "0", "0"]), "direction is zero"),
        (PARALLEL, stating(direction=["1", "-1", "0"]), "some point of the line"),
        (PARALLEL, stating(point=["2", "1", "3"]), "some point of the line"),
        (PARALLEL, proving(stops=[]), "unknown field"),
        (PAST, stating(point=["1", "1", "4"]), "leave the parameters from 0 to 0"),
    ],
)
def test_a_forgery_is_rejected(certificate, change, message):
    assert_rejected(certificate, change, message)


@pytest.mark.parametrize("setting", ["dimension=2", "steps=2"])
def test_sizes_are_guarded(monkeypatch, setting):
    monkeypatch.setenv(VARIABLE, setting)
    with pytest.raises(Rejected, match="over the limit"):
        check(INSIDE)


def test_the_sentences_state_the_problem():
    assert check(INSIDE) == (
        "The point (4/3, 7/3, 7/3) lies in the polytope of completion times for processing times (1, 1, 1): "
        "it is the mean of a lottery over 2 schedules."
    )
    assert check(OUTSIDE).endswith("violates the lower inequality of {a, b} by 1.")
    assert check(FACE).endswith("has dimension 1 and the ordered partition ({a, b}, {c}).")
    assert check(LINE).endswith("exactly for -1 <= t <= 1.")
    assert "misses" in check(PAST)


def test_a_name_cannot_pass_for_several_jobs():
    renamed = forged(FACE, stating(jobs=["a}, {b", "job 2", "c", "d", "e"]))
    assert check(renamed).endswith("ordered partition ({'a}, {b', 'job 2'}, {c}).")
    assert "inequality of {'c, a', b} by" in check(forged(OUTSIDE, stating(jobs=["c, a", "b", "c"])))


def test_a_long_number_is_rounded_and_not_cut_off():
    third = f"{10**50 + 1}/{3 * 10**50}"
    alone = Certificate("sequencing-lottery", problem([third], [third]), lottery([0], ("1", [])))
    assert check(alone).startswith("The point (about 0.333333333333) lies in")
