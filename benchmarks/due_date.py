"""Time and memory of `polycert due-date` and of its checker."""

import json
import statistics
import tempfile
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from pathlib import Path

from verify.due_date import Instance, random_instance

from .harness import POLYCERT, Measurement, data_folder, measure, print_table

MEDIAN_TARGETS = {200: 3, 1000: 40}
CHECK_TARGET, MEGABYTE_TARGET = 60, 1000
LIMIT = 600


def _solve_and_check(arguments: Sequence[str | Path], scratch: Path) -> tuple[Measurement, Measurement, bool]:
    """The command's time includes its own check of the certificate."""
    saved = scratch / "certificate.json"
    saved.unlink(missing_ok=True)
    solving = measure([*POLYCERT, "due-date", *arguments, "--json", "--certificate", saved], limit=LIMIT)
    checking = measure([*POLYCERT, "check", saved], limit=LIMIT)
    closed = (
        solving.exit_status == checking.exit_status == 0 and json.loads(solving.output)["status"] == "optimal"
    )
    return solving, checking, closed


def _benchmark_rows(folder: Path, scratch: Path, full: bool) -> Iterator[list[object]]:
    for size in (10, 20, 50, 100, 200, 500, 1000) if full else MEDIAN_TARGETS:
        cases = product(range(1, 11 if full else 3), ("0.2", "0.4", "0.6", "0.8"))
        runs = [
            _solve_and_check([folder / f"sch{size}.txt", "--instance", str(number), "--h", h], scratch)
            for number, h in cases
        ]
        solving, checking, closed = zip(*runs, strict=True)
        median = statistics.median(run.seconds for run in solving)
        slowest_check = max(run.seconds for run in checking)
        megabytes = round(max(run.megabytes for run in (*solving, *checking)))
        verdict = ""
        if size in MEDIAN_TARGETS:
            fast = median < MEDIAN_TARGETS[size] and slowest_check < CHECK_TARGET
            verdict = "met" if all(closed) and fast and megabytes < MEGABYTE_TARGET else "MISSED"
        slowest = max(run.seconds for run in solving)
        yield [size, f"{sum(closed)} of {len(runs)}", median, slowest, slowest_check, megabytes, verdict]


def _other_instances() -> Iterator[tuple[str, Instance]]:
    def changed(instance: Instance, lengths: Sequence[int | Fraction]) -> Instance:
        due_date = Fraction(2, 5) * sum(lengths) // 1
        return Instance(lengths, instance.earliness_penalties, instance.tardiness_penalties, due_date)

    yield "lengths up to 10⁹, h = 0.4", random_instance(30, seed=0, h="0.4", longest=10**9)
    yield "lengths up to 10⁹, h = 0.4", random_instance(60, seed=0, h="0.4", longest=10**9)
    yield "lengths up to 10⁹, h = 1", random_instance(500, seed=0, longest=10**9)
    usual = random_instance(200, seed=0)
    giants = [10**9 + 7, 10**9 + 9, 10**9 - 3]
    yield "three lengths near 10⁹, h = 0.4", changed(usual, [*giants, *usual.processing_times[3:]])
    fine = random_instance(100, seed=0, longest=2000)
    yield (
        "lengths with two decimals, h = 0.4",
        changed(fine, [Fraction(p, 100) for p in fine.processing_times]),
    )
    lengths = usual.processing_times
    yield "all ratios equal, h = 0.4", changed(Instance(lengths, lengths, lengths, 0), lengths)
    yield "benchmark ranges, h = 0.4", random_instance(2000, seed=0, h="0.4")


def _other_rows(scratch: Path) -> Iterator[list[object]]:
    for description, instance in _other_instances():
        columns = instance.processing_times, instance.earliness_penalties, instance.tardiness_penalties
        rows = "".join(f"{p},{alpha},{beta}\n" for p, alpha, beta in zip(*columns, strict=True))
        (path := scratch / "jobs.csv").write_text("processing_time,earliness,tardiness\n" + rows)
        solving, checking, closed = _solve_and_check([path, "--due-date", str(instance.due_date)], scratch)
        status = "optimal" if closed else "open"
        yield [
            description,
            instance.size,
            status,
            solving.seconds,
            checking.seconds,
            round(solving.megabytes),
        ]


def run(full: bool) -> None:
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        if folder := data_folder("common-due-date"):
            # The first run compiles the kernel, once for each installation.
            _solve_and_check([folder / "sch100.txt", "--instance", "1", "--h", "0.2"], scratch)
            print_table(
                "Biskup and Feldmann's instances. Targets: a median under 3 s at 200 jobs and 40 s at 1,000, "
                "a check under 60 s, and under 1 GB.",
                ["jobs", "optimal", "median s", "slowest s", "slowest check s", "MB", "targets"],
                _benchmark_rows(folder, scratch, full),
            )
        print_table(
            "Seeded instances with what the benchmark lacks.",
            ["data", "jobs", "status", "s", "check s", "MB"],
            _other_rows(scratch),
        )
