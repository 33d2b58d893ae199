"""The options of a long computation."""

from collections.abc import Callable
from dataclasses import dataclass

from ..deadline import Deadline
from .checkpoint import Checkpoint


@dataclass(frozen=True)
class Run:
    deadline: Deadline
    symmetry: bool = True
    jobs: int = 1
    scheduler: str | None = None
    checkpoint: Checkpoint | None = None
    progress: Callable[[str], None] | None = None

    @property
    def is_long(self) -> bool:
        return self.jobs > 1 or self.scheduler is not None or self.checkpoint is not None
