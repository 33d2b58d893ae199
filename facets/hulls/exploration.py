"""The outer loop of adjacency decomposition: workers, progress, checkpoints and stopping."""

import time
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, wait
from functools import lru_cache

import numpy as np

from ..deadline import Deadline
from ..errors import InputError, Stopped
from ..executors import workers
from ..linear_algebra import IntegerRow
from .adjacency import Decomposer, Frontier, first_facet
from .checkpoint import Checkpoint
from .cone import Cone, exact_product
from .orbits import Orbits
from .run import Run
from .strategy import STARTS, is_good_start
from .symmetry import Group

_SECONDS_PER_TASK = 0.2


@lru_cache(maxsize=1)
def _orbits(cone: Cone, group: Group) -> Orbits:
    return Orbits(cone, group)


def _visit(
    cone: Cone,
    group: Group,
    beyond: IntegerRow | None,
    facets: list[int],
    symmetry: bool,
    seconds: float | None,
) -> tuple[list[int], dict[int, int], list[int]]:
    """A worker's task. Returns the facets that it visited, their neighbours, and the facets left over."""
    decomposer, found = Decomposer(Deadline(seconds), symmetry), {}
    enough = time.monotonic() + _SECONDS_PER_TASK
    visited = 0
    try:
        while visited < len(facets) and (not visited or time.monotonic() < enough):
            found.update(decomposer.neighbours(_orbits(cone, group), [facets[visited]], beyond))
            visited += 1
    except Stopped:
        pass
    return facets[:visited], found, facets[visited:]


def _resume(orbits: Orbits, checkpoint: Checkpoint, frontier: Frontier) -> None:
    cone = orbits.cone
    for mask in checkpoint.found:
        try:
            normal = cone.normal(mask)
        except ValueError:
            normal = (0,) * cone.rank
        slacks = exact_product(cone.array, np.array(normal, dtype=object))
        if slacks.min() < 0 or np.count_nonzero(slacks == 0) != mask.bit_count():
            raise InputError(f"it is damaged: {mask:x} is not a facet.", checkpoint.path)
    frontier.add(orbits.classes_of(checkpoint.found))
    frontier.done.update(orbits.classes_of(checkpoint.done))
    if not frontier.done <= frontier.sizes.keys():
        raise InputError("it is damaged: a facet is done that was never found.", checkpoint.path)


def explore(cone: Cone, group: Group, run: Run, beyond: IntegerRow | None = None) -> Frontier:
    """Find all classes of facets, or all that cut off `beyond`. Raises Stopped if not even one is found."""
    orbits, frontier = _orbits(cone, group), Frontier()

    def record(found: dict[int, int], done: list[int]) -> None:
        new = frontier.add(found)
        frontier.done.update(done)
        if run.checkpoint and (new or done):
            run.checkpoint.record(new, done)
        if run.progress:
            run.progress(f"{len(frontier.sizes):,} classes found, {len(frontier.done):,} done")

    if run.checkpoint:
        _resume(orbits, run.checkpoint, frontier)
    for seed in range(0 if frontier.sizes else STARTS):
        if (start := first_facet(cone, run.deadline, beyond, seed)) is None:
            break
        record(orbits.classes_of([start]), [])
        if is_good_start(start.bit_count(), cone.rank) or run.deadline.expired():
            break
    if frontier.complete:
        return frontier
    with workers(run.jobs, run.scheduler) as pool:
        running: set[Future[tuple[list[int], dict[int, int], list[int]]]] = set()
        while not frontier.complete and not run.deadline.expired():
            capacity = pool.count()
            # The last facets are the largest, so they go out one by one.
            batch = min(1000, 1 + (len(frontier.sizes) - len(frontier.done)) // (4 * capacity))
            try:
                while len(running) < capacity and (facets := frontier.take(batch)):
                    task = cone, group, beyond, facets, run.symmetry, run.deadline.remaining()
                    running.add(pool.executor.submit(_visit, *task))
                finished, running = wait(running, timeout=0.2, return_when=FIRST_COMPLETED)
                for future in finished:
                    done, found, left = future.result()
                    frontier.put_back(left)
                    record(found, done)
            except BrokenExecutor:
                raise Stopped("a worker process died, perhaps for lack of memory.") from None
    return frontier
