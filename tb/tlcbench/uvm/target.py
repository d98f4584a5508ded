"""What the bench expects of one controller with one set of parameters. Each suite subclasses it from the docs."""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from operator import attrgetter
from typing import Any, ClassVar, Protocol

import numpy as np

from tlcmodels import NS, US, ChipModel, Cycle, model_class
from tlcmodels.display import Geometry
from tlcmodels.trace import Bools, Ints

from ..controllers.controller import Controller
from ..controllers.host_port import Select
from .frames import Frame
from .host_port import HostPortDriver, HostPortMonitor
from .items import ChipStatus, Faults, Flags

HOT_C = 175.0
"""Above every chip's threshold. Tests inject this or room temperature."""
OUTPUTS_OFF_PS = 800 * NS
"""The longest that any chip's outputs take to follow BLANK."""


class HostConnection(Protocol):
    async def send(self, transaction: object) -> None: ...

    async def reset(self, clocks: int) -> None: ...


@dataclass(frozen=True)
class Scan:
    """One showing of every row."""

    cycles: Sequence[Cycle]
    commands: frozenset[int]
    """Those that ran at any time during it."""
    checked: Bools
    """The channels that the test has not excused."""


class Target(Controller):
    """The `check_` methods yield a sentence for each thing that is wrong."""

    coverage: ClassVar[Any] = None
    """A subclass of `uvm.coverage.Coverage`, if the controller has bins of its own."""
    resting_high: ClassVar[Sequence[str]] = ("blank",)
    """The chips' one-bit inputs that are high at rest."""
    after_hard_reset: ClassVar[Sequence[str]] = ("long-frame", "surplus-bits", "row-before-latch")
    """The rules that may fire until the first scan after a hard reset is over.

    The reset leaves bits in the chain, and the model judges a row from before it only once it has seen the next.
    """

    @property
    def hard_reset(self) -> bool:
        return bool(self.parameters.get("HARD_RESET"))

    def pins_at_rest(self, model: ChipModel) -> dict[str, int]:
        """The level of each pin at power-up, or after one clock of a hard reset."""
        levels = {name: int(name in self.resting_high) for name in model.inputs if name not in model.tied}
        if "row" in levels and self.parameters["ROW_ACTIVE_LOW"]:
            levels["row"] = (1 << self.rows) - 1
        return levels

    def model_options(self) -> dict[str, Any]:
        return super().model_options() | {"round_trip_ps": self.parameters.get("SOUT_DELAY_NS", 0) * NS}

    def connect_host(self, harness: Any, observe: Callable[[object], None]) -> HostConnection:
        HostPortMonitor(harness, self.clock_ps, observe)
        return HostPortDriver(harness, observe)

    def state_signals(self, harness: Any) -> dict[str, Any]:
        return {path: attrgetter(path)(harness.dut) for path in self.states}

    def least_setting(self, select: Select) -> int:
        """Random settings stay at or above this, so that there are cycles to wait for."""
        return int(select == Select.BRIGHTNESS)

    # Time.

    @abstractmethod
    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        """The longest time from the start of one cycle to the start of the next. Without a frame, after reset."""

    def scan_ps(self, frame: Frame | None = None) -> int:
        return self.cycle_ps(frame) * max(len(self.scan_rows(frame)), 1)

    @property
    def dark_after_reset_ps(self) -> int:
        """The controller's 2 µs, and the slowest output's delay."""
        return 2 * US + OUTPUTS_OFF_PS

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        """How long to wait for a frame or a command before calling the controller hung."""
        return 12 * self.scan_ps(frame) + self.rows * (8 * self.channels * self.clock_ps + self.chain * 200 * US)

    # Light.

    @cached_property
    def picture_register(self) -> str:
        return next(iter(model_class(self.chip).registers))

    @cached_property
    def geometry(self) -> Geometry:
        width = model_class(self.chip).registers[self.picture_register]
        return Geometry(
            channels_per_chip=self.channels_per_chip,
            bits=max(width, self.bits),
            chain=self.chain,
            lanes=self.lanes,
            rows=self.rows,
            planes=self.bits if width == 1 else 1,
        )

    def exposure(self, frame: Frame, index: int) -> Ints:
        """What the picture's register holds in that cycle of a scan."""
        values: Ints = frame.grayscale[self.scan_rows(frame)[index]]
        return values

    def scan_rows(self, frame: Frame | None) -> Sequence[int]:
        """The row of each cycle in a scan. Empty if the frame is shown without any cycle."""
        return range(self.rows)

    @abstractmethod
    def check_scan(self, frame: Frame, scan: Scan) -> Iterator[str]: ...

    def check_fragment(self, frame: Frame, cycle: Cycle, checked: Bools) -> Iterator[str]:
        """A cycle of a scan that a reset, a command or the end of the test cut short."""
        lit = cycle.on_time_ps() > 0
        for row, channel in np.argwhere(lit & (frame.grayscale == 0) & checked)[:1]:
            yield f"{self.dot(row, channel)} was lit, but the host wrote 0"

    def interrupts(self, command: int) -> bool:
        """Whether a command takes the picture away while it runs."""
        return False

    def is_interruption(self, frame: Frame | None, cycle: Cycle) -> bool:
        """Whether a cycle during such a command is the command's own. Any other is checked as part of the picture."""
        return True

    def check_interruption(self, command: int, frame: Frame | None, cycle: Cycle, checked: Bools) -> Iterator[str]:
        """A cycle during such a command. By default it is dark, or what is left of the picture."""
        if frame is not None:
            yield from self.check_fragment(frame, cycle, checked)
        elif cycle.on_time_ps().any():
            yield "a command lit LEDs before the first frame"

    def dot(self, row: int, channel: int) -> str:
        return f"channel {channel}" + (f" of row {row}" if self.rows > 1 else "")

    # Status.

    def can_test_row(self, row: int) -> bool:
        return bool(self.parameters.get("TEST_ANY_ROW")) and row < self.rows

    def testable(self, frame: Frame | None, faults: Faults) -> tuple[Bools, Bools]:
        """The channels that a status command must test, and those that it may."""
        none = np.zeros(self.channels, bool)
        return none, none

    def check_status(self, status: ChipStatus, frames: Sequence[Frame | None], faults: Faults) -> Iterator[str]:
        """`frames` are those that showed while the command ran."""
        lane, place = divmod(status.chip, self.chain)
        cuts = [chip % self.chain for chip in faults.cuts if chip // self.chain == lane]
        if status.broken and not cuts:
            yield "is reported broken, but its chain is whole"
        if not status.broken and any(cut >= place for cut in cuts):
            yield "is not reported broken, but its data cannot reach the controller"
        if cuts:
            return
        hot = self.senses_leds and faults.temperature_c[status.chip] >= HOT_C
        if status.hot != hot:
            yield f"is at {faults.temperature_c[status.chip]:g} °C, but status_hot is {status.hot:d}"
        bounds = [self.testable(frame, faults) for frame in frames]
        must = self._mask(np.all([must for must, _ in bounds], axis=0), status.chip)
        may = self._mask(np.any([may for _, may in bounds], axis=0), status.chip)
        if must & ~status.tested or status.tested & ~may:
            yield f"has status_tested {status.tested:#06x}; it must cover {must:#06x} and stay within {may:#06x}"
        is_open = self._mask(faults.open_leds, status.chip) & status.tested
        if status.open != is_open:
            yield f"has status_open {status.open:#06x}, but the open LEDs among those tested are {is_open:#06x}"

    def check_flags(self, flags: Flags, frame: Frame | None, faults: Faults) -> Iterator[str]:
        """Read once a status command and two scans have followed the last change of faults."""
        if flags.chain != bool(faults.cuts):
            yield f"fault_chain is {flags.chain:d} with {len(faults.cuts)} cut(s) in the chain"
        if faults.cuts:
            return
        hot = self.senses_leds and bool((faults.temperature_c >= HOT_C).any())
        if flags.hot != hot:
            yield f"fault_hot is {flags.hot:d} with the hottest chip at {faults.temperature_c.max():g} °C"
        if flags.open and not faults.open_leds.any():
            yield "fault_open is 1, but no LED is open"
        if not flags.open and not hot and (faults.open_leds & self.testable(frame, faults)[0]).any():
            yield "fault_open is 0, but a lit LED is open"

    def _mask(self, channels: Bools, chip: int) -> int:
        return int(channels.reshape(-1, self.channels_per_chip)[chip] @ (1 << np.arange(self.channels_per_chip)))
