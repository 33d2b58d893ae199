"""Alterations that apply to every kind. Each changes a document in place."""

import json
import re
from fractions import Fraction

JUNK = [
    None,
    True,
    -1,
    10**17,
    1.5,
    "",
    "x",
    "1/0",
    "2/4",
    "-0",
    "1e9",
    "9" * 40,
    "\ud800",
    [],
    [[]],
    [0],
    {},
]
WORDS = [
    ("cut", "nonempty-cut", "nontrivial-cut"),
    ("min", "max"),
    ("optimal", "infeasible", "unbounded", "stopped"),
    ("L", "E", "G"),
    ("lin", "rnd"),
    ("start", "half", "completion"),
    ("lower", "upper"),
    ("early", "tardy", "straddling"),
    ("time-indexed", "linear-ordering", "f1", "f2", "f3", "f4"),
]
# How the checker says what it would accept in place of a stated value.
HINT = re.compile(
    r"statement\.(\w+): (?:the proof (?:shows|gives)|the face has dimension|the schedule costs) ([-\w/]+)"
)


def copied(value):
    return json.loads(json.dumps(value))


def places(value, path=()):
    """Every (path, container, key) below a value."""
    for key in value if isinstance(value, dict) else range(len(value)):
        yield (*path, key), value, key
        if isinstance(value[key], dict | list):
            yield from places(value[key], (*path, key))


def some_place(document, rng, wanted=lambda _: True):
    """A field is drawn first and then a place within it, so that long lists do not take every draw."""
    fields = {}
    for path, container, key in places(document):
        if len(path) > 1 and wanted(container[key]):
            fields.setdefault(tuple(step for step in path if isinstance(step, str)), []).append(
                (container, key)
            )
    return rng.choice(rng.choice(list(fields.values())))


def is_rational(value):
    return isinstance(value, str) and re.fullmatch(r"-?\d+(/[1-9]\d*)?", value) is not None


def is_filled_list(value):
    return isinstance(value, list) and bool(value)


def nudged(text, rng):
    value = Fraction(text)
    step = rng.choice([1, -1]) * rng.choice([1, 1, Fraction(1, 2), Fraction(1, 1000)])
    return str(rng.choice([value + step, value + step, value + step, -value, 0, 2 * value, value / 2]))


def change_a_value(document, rng):
    container, key = some_place(document, rng, lambda value: not isinstance(value, dict | list))
    value = container[key]
    if isinstance(value, bool):
        container[key] = not value
    elif isinstance(value, int):
        container[key] = value + rng.choice([1, -1])
    elif value is None:
        container[key] = str(rng.randint(-2, 3))
    elif is_rational(value):
        container[key] = None if key in ("lower", "upper") and rng.random() < 0.3 else nudged(value, rng)
    else:
        container[key] = rng.choice(next((words for words in WORDS if value in words), ["other"]))


def change_a_number_everywhere(document, rng):
    container, key = some_place(document, rng, is_rational)
    old, new = container[key], nudged(container[key], rng)
    for _, container, key in places(document):
        if container[key] == old:
            container[key] = new


def scale_a_part(document, rng):
    container, key = some_place(document, rng, lambda value: isinstance(value, dict | list))
    factor = rng.choice([-1, 0, 2, Fraction(1, 2)])
    for _, inner, at in places(container[key]):
        if is_rational(inner[at]):
            inner[at] = str(factor * Fraction(inner[at]))


def change_a_list(document, rng):
    container, key = some_place(document, rng, is_filled_list)
    entries = container[key]
    i, j = rng.randrange(len(entries)), rng.randrange(len(entries))
    match rng.choice(["drop", "drop", "repeat", "overwrite", "exchange", "cut short"]):
        case "drop":
            del entries[i]
        case "repeat":
            entries.insert(j, copied(entries[i]))
        case "overwrite":
            entries[j] = copied(entries[i])
        case "exchange":
            entries[i], entries[j] = entries[j], entries[i]
        case "cut short":
            del entries[i:]


def change_lists_alike(document, rng):
    """Lists of one length often run in parallel: over the jobs, the coordinates, or a sparse vector."""
    container, key = some_place(document, rng, is_filled_list)
    length = len(container[key])
    i, j = rng.randrange(length), rng.randrange(length)
    kept = list(range(length))
    kept[i], kept[j] = j, i
    kept = rng.choice([kept, kept[:-1], [*kept, i]])
    for _, inner, at in reversed(list(places(rng.choice([document, container])))):
        if isinstance(inner[at], list) and len(inner[at]) == length:
            inner[at] = [copied(inner[at][position]) for position in kept]


def damage(document, rng):
    container, key = some_place(document, rng)
    if rng.random() < 0.3:
        del container[key]
    else:
        other, at = some_place(document, rng)
        container[key] = copied(rng.choice([other[at], rng.choice(JUNK), rng.choice(JUNK)]))


EDITS = [*[change_a_value] * 5, *[change_a_list] * 3]
EDITS += [change_a_number_everywhere, scale_a_part, change_lists_alike, damage]


def graft(document, donor, rng):
    """Take the proof, the kind, or some fields from the certificate of a neighbouring problem."""
    match rng.choice(["proof", "kind", "kind and proof", "fields", "fields", "fields"]):
        case "fields":
            theirs = {path: container[key] for path, container, key in places(donor) if len(path) > 1}
            different = [
                (path, container, key)
                for path, container, key in places(document)
                if len(path) <= 3 and theirs.get(path, container[key]) != container[key]
            ]
            for path, container, key in rng.sample(different, min(len(different), rng.randint(1, 3))):
                container[key] = copied(theirs[path])
        case parts:
            document.update({part: copied(donor[part]) for part in parts.split(" and ")})


def follow_hint(document, rejection):
    """State what the rejection says that the proof does show, so the checker's strongest claim is tested."""
    statement = document["statement"]
    if match := HINT.match(rejection):
        key, word = match.groups()
        statement[key] = int(word) if key.endswith("dimension") else None if word == "none" else word
    elif match := re.search(r"prove only (\S+),|more than the cost (\S+)", rejection):
        statement["bound"] = match[1] or match[2]
    elif match := re.search(r"the violation is (\S+)", rejection):
        document["proof"]["amount"] = match[1]
    elif match := re.search(r"stop the line at (\S+) and (\S+)", rejection):
        statement["interval"] = list(match.groups())
    return match is not None
