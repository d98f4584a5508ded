"""What a design leaves to the pads and the board, and that as SDC, which Vivado reads as XDC."""

from __future__ import annotations

import math
from dataclasses import dataclass
from textwrap import fill

from tlcmodels import NS, US, Severity
from tlcmodels.units import SECOND

from ..controllers.controller import Controller
from .instance import chip_nets

USUAL_SKEW_NS = 3
"""Each pin within 1.5 ns of the clock pin: an FPGA's tools meet that with the flip-flops at or near the pads."""
USUAL_BOARD_NS = 1.0
USUAL_ROUND_TRIP_NS = 12
"""An output pad's 6 ns, the board, an input pad and its setup time's 3 ns, and the skew of a second clock pin."""
MOST_TOLERANCE_NS = 2.0
"""A pin is held this close to the clock pin even if there is more to spare, which then goes to the board."""


@dataclass(frozen=True)
class PinTiming:
    skew_ns: float
    """How much later than another a pin may reach the chip."""
    round_trip_ns: float
    """From the clock pin's flip-flop to the chip and back, less the chip's own delay."""


def plan_pins(target: Controller) -> PinTiming:
    """Each interval is its limit and MARGIN_NS, rounded up to whole clocks, or longer."""
    hz, margin_ps = target.parameters["CLK_HZ"], target.parameters["MARGIN_NS"] * NS
    spare_ps = (
        -(-(limit.min_ps + margin_ps) * hz // SECOND) * SECOND // hz - limit.min_ps
        for limit in target.make_model().limits
        # The EEPROM's milliseconds have more to spare than any skew.
        if limit.first.pin != limit.second.pin and limit.rule.severity is Severity.ERROR and limit.min_ps < US
        if limit.rule.name not in target.ample_limits
    )
    return PinTiming(_rounded_down_ns(min(spare_ps)), _rounded_down_ns(target.round_trip_ps))


def can_read_back(timing: PinTiming) -> bool:
    return timing.round_trip_ns >= USUAL_ROUND_TRIP_NS / 2


def constraints(target: Controller, timing: PinTiming) -> str:
    """For the nets of `instantiation`, as ports of the top level.

    Every pin is timed against the chips' shift clock as it leaves its pad. A window against the FPGA's own clock
    would have to hold the pads' whole spread over temperature and supply, which they share.
    """
    nets, period_ns = chip_nets(target), SECOND / target.parameters["CLK_HZ"] / NS
    links = target.make_model().links
    reference, tolerance_ns = links[0].clock, min(timing.skew_ns / 2, MOST_TOLERANCE_NS)
    outputs = [net for port, net in nets.items() if port not in (*target.readback, reference)]
    lines = [
        "# SDC or XDC, after your own create_clock. Name the port or pin that `clk` comes from.",
        "set led_source [get_ports clk]",
        f"set led_period_ns {period_ns:.3f}",
        f"# Every pin stays this close to {reference.upper()}, which is taken at its fastest.",
        f"set led_within_ns {tolerance_ns:g}",
        f"create_generated_clock -name led_clock -source $led_source -divide_by 2 {_ports([nets[reference]])}",
        f"set led_outputs {_ports(outputs)}",
        "set_output_delay -clock led_clock -max [expr {$led_period_ns - $led_within_ns}] $led_outputs",
        "set_output_delay -clock led_clock -min $led_within_ns $led_outputs",
    ]
    clocks = {link.output: link.clock for link in links}
    returned = [port for port in target.readback if port in clocks and can_read_back(timing)]
    if returned:
        lines += ["# The delay of the wires to the chips and back.", f"set led_board_ns {USUAL_BOARD_NS}"]
    for port in returned:
        late = "" if clocks[port] == reference else " + $led_within_ns"
        arrival = f"$led_period_ns - {timing.round_trip_ns} + $led_board_ns{late}"
        lines += [
            f"set_input_delay -clock led_clock -max [expr {{{arrival}}}] {_ports([nets[port]])}",
            f"set_false_path -hold -from {_ports([nets[port]])}",
        ]
    if untimed := [nets[port] for port in target.readback if port not in returned]:
        lines.append(f"set_false_path -from {_ports(untimed)}")
    return "\n".join(lines)


def _ports(nets: list[str]) -> str:
    return fill(f"[get_ports {{{' '.join(nets)}}}]", 80, subsequent_indent="    ")


def _rounded_down_ns(picoseconds: float) -> float:
    return math.floor(picoseconds / 100) / 10
