"""What docs/chips/tlc5911.md promises."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from tlcmodels import ChipModel, Cycle
from tlcmodels.trace import Bools, Floats, Ints
from tlcmodels.units import MS, format_span

from ...controllers.host_port import Command, Select
from ...controllers.tlc5911 import Tlc5911Controller
from ...uvm.frames import Frame
from ...uvm.items import ChipStatus, Faults, Flags
from ...uvm.pwm_target import PwmTarget
from ...uvm.target import HOT_C, Scan
from .coverage import Tlc5911Coverage

LOCK_PS = 30 * MS


def division(frame: Frame | None) -> int:
    return 1 + int(frame.planes[Select.DIVIDER][0]) if frame else 1


class Tlc5911Target(Tlc5911Controller, PwmTarget):
    coverage = Tlc5911Coverage
    counts_to_full = False
    resting_high = ("blank", "xenable", "tsena", "xdwn2tst", "bcena", "dcena")

    self_test_failed = False
    """Set by a script that has run command 1 or 4 on a stuck XDOWN2."""

    def pins_at_rest(self, model: ChipModel) -> dict[str, int]:
        given = self.parameters
        straps = {"dpol": given["DPOL"], "gspol": given["GSPOL"], "mag": given["MAG"]}
        return super().pins_at_rest(model) | straps | {"dclk": 1 - given["DPOL"], "gsclk": 1 - given["GSPOL"]}

    # Time.

    def cycle_ps(self, frame: Frame | None, commands: frozenset[int] = frozenset()) -> int:
        return self.rates.cycle(division(frame), currents=True) * self.clock_ps

    def patience_ps(self, frame: Frame | None, command: int | None = None) -> int:
        rates = self.rates
        clocks = 4 * (rates.copy + rates.transfer(currents=True)) + (rates.led_scan(division(frame)) if command else 0)
        lock = LOCK_PS + 4 * rates.gsclk * self.clock_ps if rates.pll else 0
        return 6 * self.scan_ps(frame) + clocks * self.clock_ps + lock + 10_000_000

    # Light.

    def steps(self, frame: Frame) -> Ints:
        return frame.grayscale * division(frame)

    def current(self, frame: Frame) -> Floats:
        return super().current(frame) * np.repeat(65 + frame.planes[Select.BRIGHTNESS], self.channels_per_chip) / 128

    def check_scan(self, frame: Frame, scan: Scan) -> Iterator[str]:
        yield from super().check_scan(frame, scan)
        longest = self.rates.blank_low(self.rates.cycle_steps, division(frame)) * self.clock_ps
        shortest = self.rates.cycle_steps * self.rates.periods_in_step(division(frame)) * self.step_ps
        for cycle in scan.cycles:
            if not shortest <= (span := cycle.end_ps - cycle.start_ps) <= longest:
                yield f"BLANK was low for {format_span(span)}, not {format_span(shortest)} to {format_span(longest)}"

    def interrupts(self, command: int) -> bool:
        return command == Command.READ_STATUS

    def is_interruption(self, frame: Frame | None, cycle: Cycle) -> bool:
        probe = self.rates.blank_low(self.rates.probe_steps, division(frame))
        return frame is None or cycle.end_ps - cycle.start_ps <= probe * self.clock_ps

    def check_interruption(self, command: int, frame: Frame | None, cycle: Cycle, checked: Bools) -> Iterator[str]:
        """A probe lights one output. More can only be the picture, cut short by a reset."""
        if frame is None or np.count_nonzero(cycle.on_time_ps() * checked) > 1:
            yield from super().check_interruption(command, frame, cycle, checked)
        else:
            yield from self._check_current(frame, cycle, checked)

    # Status. XDOWN1, XDOWN2 and DOUT are each one line for the whole chain.

    def testable(self, frame: Frame | None, faults: Faults) -> tuple[Bools, Bools]:
        if frame is None or faults.cuts or self.self_test_failed or _is_hot(faults):
            return super().testable(frame, faults)
        has_current = frame.planes[Select.DOT_CORRECTION] > 0
        return has_current, has_current

    def check_status(self, status: ChipStatus, frames: Sequence[Frame | None], faults: Faults) -> Iterator[str]:
        if faults.cuts and (not status.broken or status.tested or status.open):
            yield f"is in a cut chain, so it should be broken and untested: {status}"
        hottest = np.full_like(faults.temperature_c, faults.temperature_c.max())
        yield from super().check_status(status, frames, Faults(faults.time_ps, faults.open_leds, hottest, faults.cuts))

    def check_flags(self, flags: Flags, frame: Frame | None, faults: Faults) -> Iterator[str]:
        if self.self_test_failed:
            if not flags.chain:
                yield "the self-test of XDOWN2 must have failed, but fault_chain is 0"
            flags = Flags(flags.open, flags.hot, bool(faults.cuts))
        yield from super().check_flags(flags, frame, faults)


def _is_hot(faults: Faults) -> bool:
    return bool((faults.temperature_c >= HOT_C).any())
