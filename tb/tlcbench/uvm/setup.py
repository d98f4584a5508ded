"""Everything that one test's environment is built from."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from tlcmodels import ChipModel

from ..sim.loop import Listener
from ..sim.tap import Tap
from .items import Expected
from .target import Target


@dataclass(frozen=True)
class Setup:
    harness: Any
    target: Target
    model: ChipModel
    tap: Tap
    seed: int
    listeners: Sequence[Listener] = ()
    on_expected: Callable[[Expected], None] | None = None
