"""The light expected of the three PWM controllers."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from tlcmodels import NS, UNKNOWN, Cycle
from tlcmodels.trace import Bools, Floats, Ints
from tlcmodels.units import format_span

from ..controllers.design import Design
from ..controllers.host_port import Select
from ..controllers.parameters import ROW_SETUP_NS
from ..controllers.pwm import PwmController
from ..sources import HDL
from .frames import Frame
from .target import Scan, Target


class PwmTarget(PwmController, Target):
    counts_to_full = True
    """Every cycle has exactly one clock for each level."""

    def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
        """Binary rows reach the model through a decoder, the slowest that the controller allows for."""
        design = super().design(hdl, waves=waves)
        if not self.parameters.get("ROW_BINARY") or self.rows == 1:
            return design
        bits, low = (self.rows - 1).bit_length(), self.parameters["ROW_ACTIVE_LOW"]
        delay_ps = (ROW_SETUP_NS + self.parameters["MARGIN_NS"]) * NS - 2
        decoder = [
            f"wire [{self.rows - 1}:0] row_pins;",
            f"wire [{bits - 1}:0] row_address;",
            f"assign #{delay_ps} row_address = row_pins[{bits - 1}:0];",
            "// A spare pin that is not low spoils the enable.",
            f"assign row = {'~' * low}(row_pins >> {bits} == {1 - low} ? 1 << row_address : 0);",
        ]
        return replace(design, harness_lines=[*design.harness_lines, *decoder], connections={"row": "row_pins"})

    def on_time_slack_ps(self, commands: frozenset[int]) -> int:
        """How far an on-time may be from its steps times `step_ps`, such as for a pause in the clock."""
        return 0

    def steps(self, frame: Frame) -> Ints:
        """Grayscale clocks for each dot [row, channel]."""
        return frame.grayscale

    def current(self, frame: Frame) -> Floats:
        """Each channel's share of the current that R(IREF) sets."""
        return frame.planes[Select.DOT_CORRECTION] / self.planes[Select.DOT_CORRECTION].top

    def check_scan(self, frame: Frame, scan: Scan) -> Iterator[str]:
        slack = self.on_time_slack_ps(scan.commands)
        for cycle in scan.cycles:
            steps, on_time = self.steps(frame)[cycle.row], cycle.on_time_ps()[cycle.row]
            for channel in np.flatnonzero((cycle.steps != steps) & scan.checked)[:1]:
                seen = "an unknown number of" if cycle.steps[channel] == UNKNOWN else cycle.steps[channel]
                yield f"{self.dot(cycle.row, channel)} was lit for {seen} clocks, not {steps[channel]}"
            for channel in np.flatnonzero((abs(on_time - steps * self.step_ps) > slack) & scan.checked)[:1]:
                spans = format_span(int(on_time[channel])), format_span(int(steps[channel]) * self.step_ps)
                yield f"{self.dot(cycle.row, channel)} was lit for {spans[0]}, not {spans[1]}"
            yield from self._check_current(frame, cycle, scan.checked)
        for cycle in scan.cycles:
            if self.counts_to_full and cycle.clocks != 1 << self.bits:
                yield f"a cycle had {cycle.clocks} clocks, not {1 << self.bits}"

    def check_fragment(self, frame: Frame, cycle: Cycle, checked: Bools) -> Iterator[str]:
        yield from super().check_fragment(frame, cycle, checked)
        if cycle.row != UNKNOWN:
            steps = self.steps(frame)[cycle.row]
            for channel in np.flatnonzero(((cycle.steps > steps) | (cycle.steps == UNKNOWN)) & checked)[:1]:
                yield f"{self.dot(cycle.row, channel)} was lit for more than its {steps[channel]} clocks"

    def _check_current(self, frame: Frame, cycle: Cycle, checked: Bools) -> Iterator[str]:
        pulses = cycle.pulses
        wanted = self.current(frame)[pulses.channel]
        # Written so that NaN, an unknown current, is wrong.
        right = abs(pulses.current - wanted) < 1e-9
        for at in np.flatnonzero(~right & checked[pulses.channel])[:1]:
            yield f"channel {pulses.channel[at]} had {pulses.current[at]:.1%} of full current, not {wanted[at]:.1%}"
