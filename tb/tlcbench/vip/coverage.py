"""Collects what a test reaches of the chip's datasheet."""

from __future__ import annotations

from pyuvm import uvm_root, uvm_subscriber

from ..coverage import Coverage
from ..coverage.sampler import Sampler
from ..coverage.stored import folder_for, save_in
from ..sim.monitor import Activity
from .config import config_of


class ChipCoverage(uvm_subscriber):  # type: ignore[misc]
    """Connect an agent's `activity` to `analysis_export`. A test that passes keeps it in the config's folder."""

    def build_phase(self) -> None:
        self._folder = folder_for(config_of(self).coverage)
        self._sampler: Sampler | None = None
        self.test_name = type(uvm_root().uvm_test_top).__name__

    @property
    def coverage(self) -> Coverage:
        """What has been reached so far."""
        if self._sampler is None:
            raise RuntimeError(f"{self.get_full_name()} has seen nothing: connect a ChipAgent's `activity` to it")
        return self._sampler.coverage

    def write(self, activity: Activity) -> None:
        if not isinstance(activity, Activity):
            raise TypeError(f"{self.get_full_name()} takes a ChipAgent's `activity`, not a {type(activity).__name__}")
        self._sampler = self._sampler or Sampler(activity.model, activity.wired, self.test_name)
        self._sampler.sample(activity.trace, activity.update)

    def report_phase(self) -> None:
        if self._sampler:
            self._sampler.finish()
        coverage = self.coverage
        self.logger.info(coverage.headline)
        if self._folder:
            save_in(self._folder, coverage)
