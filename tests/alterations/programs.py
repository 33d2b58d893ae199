"""Small linear and integer programs, with free variables, crossed bounds and empty rows among them."""

from fractions import Fraction

from facets.lp import Model, solve

from .edits import copied

ROUNDS = 35
ENTRIES = [0, 1, -1, 2, -2, 3, 5, Fraction(1, 2), Fraction(-2, 3)]


def solved(draw):
    model, size = Model(), draw([1, 2, 2, 3, 3])
    for _ in range(size):
        # The search need not end if an integer variable lacks a bound. Alterations remove them.
        missing = [] if (integer := draw([True, True, False])) else [None, None]
        lower, upper = draw([0, 0, -2, Fraction(-1, 2), *missing]), draw([1, 3, Fraction(5, 2), *missing])
        model.add_variable(None, lower, upper, integer=integer)
    for _ in range(draw([0, 1, 2, 2, 3])):
        terms, side = {j: draw(ENTRIES) for j in range(size)}, draw(ENTRIES)
        model.add_row(
            terms, *draw([(None, side), (None, side), (side, None), (side, side), (side - 1, side)])
        )
    draw([model.minimise, model.maximise])({j: draw(ENTRIES) for j in range(size)}, draw([0, 0, "7/3"]))
    return solve(model)


def genuine(draw):
    yield solved(draw).certificate


def _sparse(size, rng, entries=ENTRIES):
    indices = rng.sample(range(size), rng.randint(0, min(size, 2)))
    return {"indices": indices, "values": [str(rng.choice(entries)) for _ in indices]}


def _search(document):
    return document["proof"].get("search", document["proof"])


def _size(document):
    statement = document["statement"]
    return len(statement["variables"] if "variables" in statement else statement["jobs"])


def leave_out_a_part(document, rng):
    """Without a solution to contradict it, only the rules of the tree stand against a false bound."""
    del _search(document)[rng.choice(["solution", "solution", "tree"])]


def invent_a_leaf(document, rng):
    tree = _search(document)["tree"]
    position = rng.choice([at for at, node in enumerate(tree) if "weight" in node])
    tree[position] = {"weight": str(rng.choice([0, 1, 1, 2, -1])), "rows": _sparse(rng.randint(0, 2), rng)}


def split_a_leaf(document, rng):
    tree = _search(document)["tree"]
    position = rng.choice([at for at, node in enumerate(tree) if "weight" in node])
    terms = {
        "indices": [rng.randrange(_size(document))],
        "values": [rng.choice(["1", "1", "-1", "2", "1/2"])],
    }
    sides = [
        copied(tree[position]) | {"splits": {"indices": [0], "values": [str(sign * rng.choice([1, 2, 5]))]}}
        for sign in (-1, 1)
    ]
    tree[position : position + 1] = [{"split": terms, "at": rng.choice(["-1", "0", "1", "1/2"])}, *sides]


def invent_a_solution(document, rng):
    _search(document)["solution"] = _sparse(_size(document), rng)


def invent_a_ray(document, rng):
    proof = document["proof"]
    proof.pop("tree", None)
    proof["ray"] = _sparse(len(document["statement"]["variables"]), rng, [1, -1])


EDITS = [leave_out_a_part, invent_a_leaf, split_a_leaf, invent_a_solution, invent_a_ray]
