"""The checkpoint of a long run: a journal of JSON lines that only grows, so a kill loses no finished work.

The first line holds the problem. Each later line lists facets that were `found` and facets that are
`done`, each as the hexadecimal mask of its tight rows. A last line without its newline is ignored.
"""

import json
import os
from collections.abc import Sequence

from certificates.rationals import vector_to_text

from ..errors import InputError
from ..files import FilePath, write_whole
from ..linear_algebra import IntegerRow

_FORMAT = 1


class Checkpoint:
    def __init__(self, path: FilePath, rows: Sequence[IntegerRow], task: dict[str, object]) -> None:
        """Open the journal or start it. A file that belongs to anything else is refused and left alone."""
        self.path = os.fspath(path)
        self.found: list[int] = []
        self.done: list[int] = []
        header = {
            "format": _FORMAT,
            "kind": "checkpoint",
            "rows": [vector_to_text(row) for row in rows],
            **task,
        }
        if not os.path.exists(path) or (os.path.isfile(path) and not os.path.getsize(path)):
            write_whole(path, json.dumps(header, separators=(",", ":")) + "\n")
        try:
            self._read(header, len(rows))
        except OSError as error:
            raise InputError(f"cannot be read: {error.strerror}.", self.path) from None

    def _read(self, header: dict[str, object], row_count: int) -> None:
        with open(self.path, "rb") as stream:
            first = stream.readline(2 * len(json.dumps(header)) + 10_000)
            try:
                matches = first.endswith(b"\n") and json.loads(first) == header
            except (ValueError, RecursionError):
                matches = False
            if not matches:
                raise InputError(
                    "this is not a checkpoint of this input with these options. Name another file.", self.path
                )
            self._length = len(first)
            for number, line in enumerate(stream, 2):
                if not line.endswith(b"\n"):
                    break
                try:
                    entry = json.loads(line)
                    found, done = ([int(text, 16) for text in entry[key]] for key in ("found", "done"))
                    if not all(0 <= mask < (1 << row_count) - 1 for mask in found + done):
                        raise ValueError
                except (ValueError, TypeError, KeyError, RecursionError):
                    raise InputError(
                        "the line is damaged. Delete it and all after it to resume from there.",
                        f"{self.path}, line {number}",
                    ) from None
                self.found += found
                self.done += done
                self._length += len(line)

    def record(self, found: Sequence[int], done: Sequence[int]) -> None:
        entry = {"found": [f"{mask:x}" for mask in found], "done": [f"{mask:x}" for mask in done]}
        line = json.dumps(entry, separators=(",", ":")).encode() + b"\n"
        try:
            with open(self.path, "r+b") as stream:
                stream.seek(self._length)
                stream.write(line)
                stream.truncate()
        except OSError as error:
            raise InputError(f"cannot be written: {error.strerror}.", self.path) from None
        self._length += len(line)
