"""A plan as text."""

from __future__ import annotations

import math
from collections.abc import Iterator

from ..controllers.controller import Controller
from .plan import Plan
from .power import Board, Power
from .speed import Speed

USUAL_IO_V = 3.3
Row = tuple[str, str, str, str]


def as_text(plan: Plan) -> str:
    rows = [("", "planned", "datasheet limit", ""), *_speed_rows(plan.speed), *_fpga_rows(plan)]
    rows += _power_rows(plan.board, plan.power)
    rows += [
        (part.name, f"{part.value:.0f} {part.unit}" if part.value else "open", "", part.note) for part in plan.parts
    ]
    table = "\n".join(f"{label:<15}{value:>10}{limit:>17}  {note}".rstrip() for label, value, limit, note in rows)
    warnings = "\n".join(f"warning: {warning}" for warning in plan.warnings)
    return "\n\n".join(filter(None, [_title(plan.target), table, warnings, plan.verilog, plan.constraints]))


def _title(target: Controller) -> str:
    lanes = f"{target.lanes} lanes of " if target.lanes > 1 else ""
    rows = f" in each of {target.rows} rows" if target.rows > 1 else ""
    return (
        f"{lanes}{target.chain} × {target.chip.upper()}: {target.channels} channels{rows}, {target.bits}-bit, "
        f"from a {target.parameters['CLK_HZ'] / 1e6:g} MHz clock"
    )


def _hertz(hz: float) -> str:
    return f"{hz / 1e6:.4g} MHz" if hz >= 1e6 else f"{hz / 1e3:.4g} kHz" if hz >= 1e4 else f"{hz:.1f} Hz"


def _speed_rows(speed: Speed) -> Iterator[Row]:
    for name, rate in speed.clocks.items():
        yield name.upper(), _hertz(rate.hz), _hertz(rate.limit_hz), ""
    for label, rate in (("refresh", speed.refresh), ("new frames", speed.frames)):
        yield label, _hertz(rate.hz), _hertz(rate.limit_hz), f"set by {rate.limited_by.upper()}"


def _fpga_rows(plan: Plan) -> Iterator[Row]:
    pins, given, io_v = plan.pins, plan.target.parameters, plan.levels.io_v
    yield "skew", f"{pins.skew_ns:g} ns", "", f"allowed between pins, with MARGIN_NS={given['MARGIN_NS']}"
    if plan.target.readback:
        note = f"allowed for read-back, with SOUT_DELAY_NS={given['SOUT_DELAY_NS']}"
        yield "round trip", f"{pins.round_trip_ns:g} ns", "", note
    blocks = plan.memory.ice40_block_rams
    yield (
        "memory",
        f"{plan.memory.bits} bits",
        "",
        f"about {blocks} iCE40 block RAM{'' if blocks == 1 else 's'} of 4 kbit",
    )
    for level in plan.levels.high:
        notes = [level.wiring]
        if io_v is None:
            verdict = "suits" if level.takes(USUAL_IO_V) else "DOES NOT SUIT"
            notes.append(f"{verdict} {USUAL_IO_V:g} V pins; give --io-v to check yours")
        limit = f"{level.least_v:g} to {level.most_v:g} V"
        yield "logic high", "" if io_v is None else f"{io_v:g} V", limit, "; ".join(filter(None, notes))


def _power_rows(board: Board, power: Power) -> Iterator[Row]:
    in_all = f"{power.led_current_ma / 1000:g} A from the LED supply, all outputs on"
    yield "current", f"{board.current_ma:g} mA", f"{power.max_current_ma:g} mA", in_all
    if power.row_current_ma:
        yield "row current", f"{power.row_current_ma / 1000:g} A", "", "through the switch of the row that is on"
    choices = ", ".join(f"{r.ohm} Ω ({r.series}) gives {r.current_ma:.1f} mA" for r in power.resistors)
    yield "R(IREF)", f"{power.r_iref_ohm:.0f} Ω", "", choices
    if board.led_v is None:
        yield "LED supply", "", f"{power.max_led_v:g} V", "not checked: give --led-v and --forward-v"
    else:
        yield "LED supply", f"{board.led_v:g} V", f"{power.max_led_v:g} V", ""
    # Rounded inwards, so that the figures shown are themselves allowed.
    least_v, most_v = math.ceil(round(100 * power.min_output_v, 6)) / 100, math.floor(100 * power.max_output_v) / 100
    yield "output voltage", f"{board.output_v:g} V", f"{least_v:g} to {most_v:g} V", "LED supply less forward voltage"
    heat = f"each chip, all outputs on, VCC {board.vcc:g} V"
    yield "dissipation", f"{power.dissipation_w:.2f} W", f"{power.rating_w:.2f} W", heat
    air = f"{power.package} in air of {board.ambient_c:g} °C"
    yield "junction", f"{power.junction_c:.0f} °C", f"{power.max_junction_c:g} °C", air
