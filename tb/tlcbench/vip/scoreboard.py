"""Holds the pictures that the chips show against those that are expected."""

from __future__ import annotations

from numpy.typing import ArrayLike
from pyuvm import uvm_scoreboard, uvm_subscriber

from tlcmodels.display import Picture

from ..sim.clock import now_ps
from ..sim.expectations import Expectations
from ..sim.judge import ChipError
from .config import config_of


class PictureScoreboard(uvm_scoreboard):  # type: ignore[misc]
    """Connect an agent's `pictures` to `analysis_export`, and call `expect` or write to `expected_export`.

    It fails if another picture is shown in place of an expected one, if one is never shown, and if none was expected.
    """

    def build_phase(self) -> None:
        self.config = config_of(self)
        self.analysis_export = uvm_subscriber.uvm_AnalysisImp("analysis_export", self, self.write)
        self.expected_export = uvm_subscriber.uvm_AnalysisImp("expected_export", self, self.expect)
        self._expectations = Expectations(self.config.geometry)

    def start_of_simulation_phase(self) -> None:
        self._expectations.monitor = self.config._monitor

    @property
    def shown(self) -> int:
        """How many of the expected pictures have been shown."""
        return self._expectations.pictures.shown

    def expect(self, values: ArrayLike) -> None:
        self._expectations.add(values)

    def write(self, picture: Picture) -> None:
        self._expectations.see(picture)

    async def all_shown(self) -> None:
        """Waits until every expected picture has been shown."""
        await self._expectations.all_shown(self.config.timeout_ms)

    def check_phase(self) -> None:
        self._expectations.conclude(now_ps())
        if not self.shown:
            raise ChipError(f"{self.get_full_name()} was given no picture to expect, so it has checked nothing")
