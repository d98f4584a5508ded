"""What a design leaves to the pads and the board, and that as SDC, which Vivado reads as XDC."""

from __future__ import annotations

import math
from dataclasses import dataclass
from textwrap import fill

from tlcmodels import NS, US, Severity
from tlcmodels.units import SECOND

from ..controllers.controller import Controller
from .instance import chip_nets

USUAL_PAD_NS = 8.0
USUAL_BOARD_NS = 1.0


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


def constraints(target: Controller, timing: PinTiming) -> str:
    """For the nets of `instantiation`, as ports of the top level."""
    nets, period_ns = chip_nets(target), SECOND / target.parameters["CLK_HZ"] / NS
    sampled = {link.output for link in target.make_model().links}
    outputs = [net for port, net in nets.items() if port not in target.readback]
    lines = [
        "# SDC or XDC. Name the clock, and give your device's longest time from its source to a pad",
        "# and the delay of the wires to the chips and back.",
        "set led_clock [get_clocks clk]",
        f"set led_pad_ns {USUAL_PAD_NS}",
        f"set led_board_ns {USUAL_BOARD_NS}",
        f"set led_outputs {_ports(outputs)}",
        "set_output_delay -clock $led_clock 0 $led_outputs",
        "set_max_delay -to $led_outputs $led_pad_ns",
        f"set_min_delay -to $led_outputs [expr {{$led_pad_ns - {timing.skew_ns}}}]",
    ]
    if returned := [nets[port] for port in target.readback if port in sampled]:
        arrival = f"{period_ns:.3f} - {timing.round_trip_ns} + $led_pad_ns + $led_board_ns"
        lines += [
            f"set led_returned {_ports(returned)}",
            f"set_input_delay -clock $led_clock -max [expr {{{arrival}}}] $led_returned",
            "set_false_path -hold -from $led_returned",
        ]
    if synchronised := [nets[port] for port in target.readback if port not in sampled]:
        lines.append(f"set_false_path -from {_ports(synchronised)}")
    return "\n".join(lines)


def _ports(nets: list[str]) -> str:
    return fill(f"[get_ports {{{' '.join(nets)}}}]", 80, subsequent_indent="    ")


def _rounded_down_ns(picoseconds: float) -> float:
    return math.floor(picoseconds / 100) / 10
