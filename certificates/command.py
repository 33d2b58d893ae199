"""The command line of the checker, behind both `python -m certificates` and `polycert check`."""

import argparse
import io
import json
import os
import stat
import sys
from collections.abc import Iterator, Sequence

from .checker import VIPR_SUFFIXES, check_file
from .errors import Rejected
from .limits import set_limits

SUFFIXES = (".json", ".json.gz", *VIPR_SUFFIXES)


def _files_below(folder: str, seen: set[str]) -> Iterator[str]:
    """Links are followed, or CI would pass without looking behind them; `seen` ends their cycles.

    For the same reason an entry that cannot be examined raises OSError: it might be a folder.
    """
    if (real := os.path.realpath(folder)) in seen:
        return
    seen.add(real)
    for path in (os.path.join(folder, name) for name in sorted(os.listdir(folder))):
        if path.lower().endswith(SUFFIXES) and not os.path.isdir(path):
            yield path
        elif stat.S_ISDIR(os.stat(path).st_mode):
            yield from _files_below(path, seen)


def certificate_files(path: str) -> list[str]:
    """A file, or the certificates below a folder. Finding none is an error, so CI cannot pass on nothing."""
    if not os.path.isdir(path):
        os.stat(path)
        return [path]
    if found := list(_files_below(path, set())):
        return found
    raise FileNotFoundError(0, f"the folder has no certificate ({', '.join(SUFFIXES)})", path)


def _verdict(path: str) -> dict[str, object]:
    try:
        return {"file": path, "accepted": True, "statement": check_file(path)}
    except Rejected as rejection:
        return {"file": path, "accepted": False, "reason": str(rejection)}
    except OSError as error:
        return {"file": path, "accepted": False, "reason": f"cannot be read: {error.strerror}"}
    except MemoryError:
        return {"file": path, "accepted": False, "reason": "checking it needs more memory than there is"}


def main(arguments: Sequence[str] | None = None, program: str = "python -m certificates") -> int:
    parser = argparse.ArgumentParser(prog=program, description="Check certificates in exact arithmetic.")
    parser.add_argument("paths", nargs="+", metavar="PATH", help="a certificate, or a folder to search")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("--limit", action="append", default=[], metavar="NAME=N", help="change a size limit")
    options = parser.parse_intermixed_args(arguments)
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        set_limits(options.limit)
        files = [file for path in options.paths for file in certificate_files(path)]
    except (ValueError, OSError) as error:
        message = f"{error.filename}: {error.strerror}" if isinstance(error, OSError) else str(error)
        print(message, file=sys.stderr)
        if options.json:
            print(json.dumps({"error": message}))
        return 2
    verdicts = []
    for file in files:
        verdicts.append(verdict := _verdict(file))
        shown = file if file.isprintable() else repr(file)  # a name must not forge a line of output
        if not verdict["accepted"]:
            print(f"REJECTED {shown}: {verdict['reason']}", file=sys.stderr)
        elif not options.json:
            print(f"accepted {shown}: {verdict['statement']}", flush=True)
    accepted = sum(1 for verdict in verdicts if verdict["accepted"])
    rejected = len(verdicts) - accepted
    if options.json:
        print(json.dumps({"accepted": accepted, "rejected": rejected, "results": verdicts}))
    else:
        print(f"{accepted} accepted, {rejected} rejected")
    return 1 if rejected else 0
