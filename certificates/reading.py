"""Typed access to untrusted JSON. Every value knows its place, so every rejection names it."""

from collections.abc import Collection, Iterable
from typing import NoReturn

from .errors import Rejected
from .limits import excess
from .rationals import Rational, Vector, rational_from_text


class Node:
    """One JSON value and its path, such as `proof.terms[3].weight`."""

    __slots__ = ("path", "value")

    def __init__(self, value: object, path: str) -> None:
        self.value = value
        self.path = path

    def reject(self, cause: str) -> NoReturn:
        raise Rejected(f"{self.path}: {cause}")

    def _expected(self, wanted: str) -> NoReturn:
        shown = {"dict": "an object", "list": "a list"}.get(type(self.value).__name__) or repr(self.value)[
            :40
        ]
        self.reject(f"expected {wanted}, found {shown}")

    def within(self, limit_name: str, amount: int, what: str) -> None:
        """Refuse before building something larger than the named limit allows."""
        if refusal := excess(limit_name, amount, what):
            self.reject(refusal)

    def fields(self, *required: str, optional: Iterable[str] = ()) -> dict[str, "Node"]:
        """The members of an object that has all of `required`, and nothing unknown."""
        if not isinstance(self.value, dict):
            self._expected("an object")
        known = {*required, *optional}
        for key in self.value:
            if key not in known:
                self.reject(f"unknown field {key[:40]!r}")
        for key in required:
            if key not in self.value:
                self.reject(f"the field {key!r} is missing")
        return {key: Node(value, f"{self.path}.{key}") for key, value in self.value.items()}

    def has(self, key: str) -> bool:
        """Whether this is an object with that member: for telling variants apart before `fields`."""
        return isinstance(self.value, dict) and key in self.value

    def items(self, length: int | None = None) -> list["Node"]:
        if not isinstance(self.value, list):
            self._expected("a list")
        if length is not None and len(self.value) != length:
            self.reject(f"expected {length} entries, found {len(self.value)}")
        return [Node(value, f"{self.path}[{position}]") for position, value in enumerate(self.value)]

    def text(self) -> str:
        if not isinstance(self.value, str):
            self._expected("a string")
        return self.value

    def choice(self, options: Collection[str]) -> str:
        if self.text() not in options:
            self._expected("one of " + ", ".join(options))
        return self.text()

    def boolean(self) -> bool:
        if not isinstance(self.value, bool):
            self._expected("true or false")
        return self.value

    def count(self, least: int = 0) -> int:
        """A JSON integer: a size or a position, never a quantity of the problem."""
        if type(self.value) is not int or self.value < least:
            self._expected(f"an integer of at least {least}")
        return self.value

    def index(self, size: int) -> int:
        """A position in a list of `size` entries, counted from 0."""
        if type(self.value) is not int or not 0 <= self.value < size:
            self._expected(f"an index from 0 to {size - 1}")
        return self.value

    def indices(self, size: int, length: int | None = None) -> list[int]:
        """Distinct positions. With `length` equal to `size` they are a permutation."""
        positions = [item.index(size) for item in self.items(length)]
        if len(set(positions)) != len(positions):
            self.reject("an index is repeated")
        return positions

    def names(self, length: int | None = None) -> list[str]:
        """Distinct strings that are safe to print: a name must not be able to forge a line of output."""
        names = [item.text() for item in self.items(length)]
        if not all(name and name.isprintable() for name in names):
            self.reject("a name is empty or has an unprintable character")
        if len(set(names)) != len(names):
            self.reject("a name is repeated")
        return names

    def rational(self, least: Rational | None = None) -> Rational:
        """An int when the value is whole, so divide with Fraction(a, b) and never with `/`."""
        if not isinstance(self.value, str):
            self._expected('a rational in a string, such as "-7/3"')
        if len(self.value) > 100:
            self.within("digits", len(self.value), "characters in a number")
        value = rational_from_text(self.value)
        if value is None:
            self._expected('a rational in lowest terms, such as "-7/3"')
        if least is not None and value < least:
            self.reject(f"{value} is less than {least}")
        return value

    def integer(self, least: int | None = None) -> int:
        """A rational that is whole."""
        value = self.rational(least)
        if not isinstance(value, int):
            self.reject(f"{value} is not an integer")
        return value

    def vector(self, length: int | None = None) -> Vector:
        return tuple(item.rational() for item in self.items(length))
