"""How the VIP's parts are adapted to our own controllers: the harness's tap, and a stricter judge."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass

from tlcmodels import ChipModel, Finding, Severity
from tlcmodels.display import Geometry

from ..sim.clock import now_ps
from ..sim.monitor import Monitor
from ..vip import ChipConfig, ChipMonitor, Fault, PictureScoreboard
from .failure import BenchFailure
from .setup import Setup

# The models call these a note where they cannot be seen. A controller must not cause them at all.
_NEVER_HARMLESS = ("row-bleed", "ghost-light", "clock-during-latch")


class HarnessConfig(ChipConfig):
    """The model and its tap exist already, so there are no signals to find."""

    def __init__(self, setup: Setup) -> None:
        super().__init__(chip=setup.target.chip, fail_on=None)
        self._setup = setup

    @property
    def geometry(self) -> Geometry:
        return Geometry.of(self._setup.model, planes=self._setup.target.geometry.planes)

    def _connect(self, *, answers: bool) -> Monitor:
        setup = self._setup
        # Where a reset moves a clock and a latch together, the model cannot forecast its outputs.
        monitor = Monitor(setup.model, setup.tap, self.geometry, audit=not setup.target.hard_reset)
        monitor.loop.listeners[:0] = setup.listeners
        return monitor


class AnyFault(Fault):
    def __init__(self, change: Callable[[], None]) -> None:
        super().__init__("fault")
        self._change = change

    def apply(self, model: ChipModel) -> None:
        self._change()


class OptionalPictures(PictureScoreboard):
    """The bench's own scoreboard sees every frame, so a script need give this one none."""

    def check_phase(self) -> None:
        self._expectations.conclude(now_ps())


@dataclass(frozen=True, eq=False)
class Pardon:
    """While the chips' monitor holds it, these rules may fire. None stands for all."""

    rules: Collection[str] | None = None


class StrictMonitor(ChipMonitor):
    """Fails on any error or warning that the script has not provoked."""

    def build_phase(self) -> None:
        super().build_phase()
        self.expected_findings: dict[str, bool] = {}
        self.pardons: list[Pardon] = []
        self._pardoned: set[tuple[str, Severity]] = set()

    def judge(self, finding: Finding) -> None:
        is_grave = finding.severity in (Severity.ERROR, Severity.WARNING) or finding.name in _NEVER_HARMLESS
        if not is_grave or finding.name in self.expected_findings:
            return
        key = finding.name, finding.severity
        if any(pardon.rules is None or finding.name in pardon.rules for pardon in self.pardons):
            self._pardoned.add(key)
            return
        what = f"{finding.severity.value} {finding.name}"
        if key in self._pardoned:
            # The model keeps the time and the words of the first alone.
            time_ps, text = self.model.now_ps, f"{what} just now, and no reset caused it"
        else:
            time_ps, text = finding.first_ps, f"{what}: {finding.message} ({finding.rule.source})"
        raise BenchFailure(time_ps, text, cause=finding.name, rule=finding.name)

    def check_phase(self) -> None:
        required = {rule for rule, is_required in self.expected_findings.items() if is_required}
        if missing := required - self.model.findings.names():
            raise BenchFailure(self.model.now_ps, f"the model never reported {', '.join(sorted(missing))}")
