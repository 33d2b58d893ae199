"""The words of the LP format."""

import re
from collections.abc import Iterator

Token = tuple[str, str, int]
"""Its kind, its text and its line. The kind of a section's keyword is "section"."""

_SECTIONS = {
    "min": r"minimi[sz]e|minimum|min",
    "max": r"maximi[sz]e|maximum|max",
    "rows": r"subject\s+to|such\s+that|s\.t\.|st\.?|lazy\s+constraints",
    "bounds": r"bounds?",
    "integers": r"generals?|gen|integers?",
    "binaries": r"binary|binaries|bin",
    "unsupported": r"semi-continuous|semis?|sos[12]?|user\s+cuts|general\s+constraints|pwlobj",
    "end": r"end",
}
KEYWORD = re.compile(
    r"\s*(?:" + "|".join(f"(?P<{name}>{words})" for name, words in reversed(_SECTIONS.items())) + r")(?!\S)",
    re.I,
)
_VARIABLE_FOLLOWS = re.compile(r"\s*(?:[:<>=]|free\s*$)", re.I)
_TOKEN = re.compile(
    r"(?P<sign>[+-])"
    r"|(?P<number>[0-9]+\s*/\s*[0-9]+(?![0-9.])|(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?)"
    r"|(?P<name>[^\s0-9.,;+\-<>=:*^\[\]/][^\s+\-<>=:*^]*)"
    r"|(?P<relation><=|=<|>=|=>|==|[<>=])"
    r"|(?P<other>\S)"
)
_SYMBOLS = str.maketrans({"≤": "<=", "≥": ">=", "\N{MINUS SIGN}": "-"})


def _without_comments(text: str) -> Iterator[str]:
    """A backslash comments out the rest of its line, and \\* ... *\\ a stretch of any length."""
    lines, resume = text.split("\n"), 0
    closing = [number for number, line in enumerate(lines, 1) if "*\\" in line][::-1]
    for number, line in enumerate(lines, 1):
        if number < resume:
            line = ""
        if number == resume:
            line = line.partition("*\\")[2]
        kept, slash, comment = line.partition("\\")
        if slash and comment.startswith("*"):
            while closing and closing[-1] <= number:
                closing.pop()
            if "*\\" in comment:
                kept += " " + comment.partition("*\\")[2].partition("\\")[0]
            elif closing and "\\*" not in lines[closing[-1] - 1].partition("*\\")[0]:
                resume = closing[-1]
        yield kept


def clean_lines(text: str) -> list[str]:
    text = text if text.isascii() else text.translate(_SYMBOLS)
    return list(_without_comments(text)) if "\\" in text else text.split("\n")


def tokens(lines: list[str], after: int = 0) -> Iterator[Token]:
    """The tokens that follow the first `after` lines, and then "eof" for ever."""
    started, last = after > 0, max(after, 1)
    for number in range(after + 1, len(lines) + 1):
        line = lines[number - 1]
        if match := KEYWORD.match(line):
            rest, section = line[match.end() :], match.lastgroup or ""
            is_objective = section in ("min", "max")
            continues = not is_objective and section != "rows" and rest.lstrip().startswith(("+", "-"))
            if not (_VARIABLE_FOLLOWS.match(rest) or continues or (is_objective and started)):
                yield "section", match[0].strip(), number
                line, started, last = rest, True, number
        for token in _TOKEN.finditer(line):
            last = number
            yield token.lastgroup or "", token[0], number
    while True:
        yield "eof", "", last
