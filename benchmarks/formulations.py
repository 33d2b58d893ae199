"""The due date formulations: processor time to solve one exactly and check the certificate."""

import json
import statistics
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from verify.due_date import random_instance

from .harness import POLYCERT, data_folder, measure, print_table

LIMIT = 60
HEADER = ("formulation", "jobs", "h", "solved", "median seconds", "most seconds", "median nodes")
SETTINGS = [
    ("f1", 10, "1"),
    ("f2", 10, "1"),
    ("f3", 10, "1"),
    ("f4", 10, "0.4"),
    ("time-indexed", 10, "0.4"),
    ("linear-ordering", 10, "0.4"),
    ("f2", 20, "1"),
    ("f3", 20, "1"),
    ("time-indexed", 20, "0.4"),
]
MORE_SETTINGS = [("f4", 20, "0.2"), ("time-indexed", 50, "0.4")]


def _row(name: str, size: int, h: str, inputs: Iterable[Sequence[str | Path]]) -> tuple[object, ...]:
    runs = [
        measure([*POLYCERT, "formulation", name, *each, "--h", h, "--json"], limit=LIMIT) for each in inputs
    ]
    nodes = [json.loads(run.output)["nodes"] for run in runs if run.exit_status == 0]
    seconds = [run.seconds for run in runs]
    typical = statistics.median_low(nodes) if nodes else "-"
    return name, size, h, f"{len(nodes)} of {len(runs)}", statistics.median(seconds), max(seconds), typical


def _long_jobs(count: int) -> Iterator[tuple[object, ...]]:
    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, f"{seed}.csv") for seed in range(count)]
        for seed, path in enumerate(paths):
            jobs = random_instance(10, seed=seed, longest=200)
            columns = (jobs.names, jobs.processing_times, jobs.earliness_penalties, jobs.tardiness_penalties)
            lines = [",".join(map(str, job)) for job in zip(*columns, strict=True)]
            path.write_text("\n".join(["job,processing_time,earliness,tardiness", *lines]))
        for name, h in (("f3", "1"), ("f4", "0.4"), ("time-indexed", "0.4")):
            yield _row(name, 10, h, ([path] for path in paths))


def run(full: bool) -> None:
    count = 10 if full else 3
    if folder := data_folder("common-due-date"):
        rows = (
            _row(name, size, h, ([folder / f"sch{size}.txt", "--instance", str(k + 1)] for k in range(count)))
            for name, size, h in SETTINGS + MORE_SETTINGS * full
        )
        print_table(f"Biskup and Feldmann's instances 1 to {count}, at most {LIMIT} s each", HEADER, rows)
    print_table("Seeded instances with lengths up to 200", HEADER, _long_jobs(count))
