"""What a simulator is given and must do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from importlib.metadata import version
from pathlib import Path
from typing import ClassVar

from ...errors import InputError
from ..harness import TOP

LOG_NAME = "sim.log"
COVERAGE_FILE = "coverage.dat"


@dataclass(frozen=True)
class Wishes:
    """Most matter only to Verilator. Icarus shows every signal, starts registers as X and measures no coverage."""

    inspected: Sequence[tuple[str, str]] = ()
    """What Python reads inside the design: the names of a module (or `*`) and of its signal."""
    seed: int = 1
    """Of the values in registers that have no initial value."""
    code_coverage: bool = False
    """Leave `COVERAGE_FILE` in the folder."""
    long_run: bool = False
    """It is worth a slower build."""
    dump: bool = False
    """Let the harness dump the design."""


NO_WISHES = Wishes()


class Simulator(ABC):
    four_state: ClassVar[bool]
    environment: ClassVar[Mapping[str, str]] = {}
    """What cocotb must be told."""

    @abstractmethod
    def require(self) -> None:
        """Raises InputError, saying what to install, if it cannot run here."""

    @abstractmethod
    def build(self, sources: Sequence[Path], folder: Path, top: str = TOP, wishes: Wishes = NO_WISHES) -> list[str]:
        """Returns the command that runs the build under cocotb, in `folder`."""


def require_cocotb() -> None:
    """The package also installs beside cocotb 2.0, for `attach` and the VIP."""
    if (installed := version("cocotb")).startswith("2.0."):
        raise InputError(f"simulating the controllers needs cocotb 2.1, not {installed}: `pip install 'cocotb==2.1.*'`")
