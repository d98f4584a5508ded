"""tlcbench plan: clocks, rates, resistor and heat for a design, its Verilog and its constraints."""

from __future__ import annotations

import argparse
import json
import math
from collections.abc import Iterator
from dataclasses import asdict

from ..controllers import controller_class
from ..controllers.controller import Controller
from ..controllers.elaboration import buildable
from ..errors import InputError
from ..planning import (
    Board,
    PinTiming,
    Power,
    Speed,
    constraints,
    instantiation,
    plan_pins,
    plan_power,
    plan_speed,
)
from .controller import add_bus_argument, add_controller_arguments, parameters_of

JSON_FORMAT = 1
_LEAST_SKEW_NS = 1
_LEAST_ROUND_TRIP_NS = 10
Row = tuple[str, str, str, str]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_controller_arguments(parser, chain_default="1")
    add_bus_argument(parser)
    for name, metavar, meaning in (
        ("current_ma", "I", "of each output"),
        ("vcc", "V", "the chips' supply"),
        ("ambient_c", "T", "the air's temperature"),
    ):
        usual = getattr(Board, name)
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(flag, type=float, default=usual, metavar=metavar, help=f"{meaning} (default: {usual:g})")
    for flag, meaning in (
        ("--led-v", "the LEDs' supply"),
        ("--forward-v", "of the LEDs on one output, together"),
        (
            "--output-v",
            "across an output that is on: the supply less the forward voltage (default: 1)",
        ),
    ):
        parser.add_argument(flag, type=float, metavar="V", help=meaning)
    parser.add_argument("--package", metavar="P", help="such as htssop, qfn or pdip (default: the chip's usual one)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    # The tops leave these off for the designs that predate them. A new one wants a bus that behaves like memory.
    like_memory = {"BUS_WAIT": 1, "READ_BACK": 1} if args.bus else {}
    parameters = {**like_memory, **parameters_of(args), "CHIPS": args.chain or 1}
    target = buildable(controller_class(args.chip, args.bus), args.chip, parameters)
    output_v, led_v = _voltages(args.output_v, args.led_v, args.forward_v)
    if output_v is None:
        output_v = max(Board.output_v, round(target.make_model().electrical.headroom_v(args.current_ma), 6))
    board = Board(args.current_ma, args.vcc, output_v, args.ambient_c, args.package, led_v)
    speed, power, pins = plan_speed(target), plan_power(target, board), plan_pins(target)
    verilog, sdc = instantiation(target), constraints(target, pins)
    if args.json:
        plan = {"format": JSON_FORMAT, "chip": args.chip, "module": target.design().top}
        plan |= {"parameters": target.parameters, **asdict(speed), "power": asdict(board) | asdict(power)}
        print(json.dumps(plan | {"verilog": verilog, "pins": asdict(pins), "constraints": sdc}, indent=1))
    else:
        rows = [*_speed_rows(speed), *_pin_rows(pins, reads_back=bool(target.readback)), *_power_rows(board, power)]
        print(_title(target), _table(rows), verilog, sdc, sep="\n\n")
    return 0


def _voltages(
    output_v: float | None, led_v: float | None, forward_v: float | None
) -> tuple[float | None, float | None]:
    """The output's voltage and the LEDs' supply. Any two of the three give the third."""
    if forward_v is not None and not forward_v > 0:
        raise InputError(f"--forward-v must be above 0, not {forward_v:g}")
    if led_v is not None and forward_v is not None:
        left_v = round(led_v - forward_v, 6)
        if output_v is not None and not math.isclose(output_v, left_v, abs_tol=0.005):
            raise InputError(f"--led-v less --forward-v is {left_v:g} V, but --output-v is {output_v:g} V; give two")
        return left_v, led_v
    if output_v is None and (led_v, forward_v) != (None, None):
        raise InputError("--led-v and --forward-v go together: what is left between them heats the chip")
    return output_v, led_v if output_v is None or forward_v is None else round(output_v + forward_v, 6)


def _title(target: Controller) -> str:
    lanes = f"{target.lanes} lanes of " * (target.lanes > 1)
    rows = f" in each of {target.rows} rows" * (target.rows > 1)
    return (
        f"{lanes}{target.chain} × {target.chip.upper()}: {target.channels} channels{rows}, {target.bits}-bit, "
        f"from a {target.parameters['CLK_HZ'] / 1e6:g} MHz clock"
    )


def _hertz(hz: float) -> str:
    return f"{hz / 1e6:.4g} MHz" if hz >= 1e6 else f"{hz / 1e3:.4g} kHz" if hz >= 1e4 else f"{hz:.1f} Hz"


def _speed_rows(speed: Speed) -> Iterator[Row]:
    rates = {name.upper(): rate for name, rate in speed.clocks.items()}
    for label, rate in {**rates, "refresh": speed.refresh, "new frames": speed.frames}.items():
        cause = f"set by {rate.limited_by.upper()}" * (label != rate.limited_by.upper())
        yield label, _hertz(rate.hz), _hertz(rate.limit_hz), cause


def _pin_rows(pins: PinTiming, *, reads_back: bool) -> Iterator[Row]:
    skew = "allowed between pins" if pins.skew_ns >= _LEAST_SKEW_NS else "LESS THAN PADS DIFFER BY"
    yield "skew", f"{pins.skew_ns:g} ns", "", f"{skew}; --set MARGIN_NS= gives more"
    if not reads_back:
        return
    trip = "allowed for read-back" if pins.round_trip_ns >= _LEAST_ROUND_TRIP_NS else "LESS THAN MOST PADS TAKE"
    yield "round trip", f"{pins.round_trip_ns:g} ns", "", f"{trip}; --set SOUT_DELAY_NS= gives more"


def _power_rows(board: Board, power: Power) -> Iterator[Row]:
    yield "current", f"{board.current_ma:g} mA", f"{power.max_current_ma:g} mA", ""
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


def _table(rows: list[Row]) -> str:
    rows = [("", "planned", "datasheet limit", ""), *rows]
    return "\n".join(f"{label:<15}{value:>10}{limit:>17}  {note}".rstrip() for label, value, limit, note in rows)
