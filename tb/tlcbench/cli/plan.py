"""tlcbench plan: clocks, rates, resistor and heat for a design, and its Verilog."""

from __future__ import annotations

import argparse
import json
import math
from dataclasses import asdict

from ..controllers import controller_class
from ..controllers.controller import Controller
from ..controllers.elaboration import buildable
from ..planning import Board, Power, Rate, Speed, instantiation, plan_power, plan_speed
from .controller import add_bus_argument, add_controller_arguments, parameters_of

JSON_FORMAT = 1


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_controller_arguments(parser, chain_default="1")
    add_bus_argument(parser)
    for name, metavar, meaning in (
        ("current_ma", "I", "of each output"),
        ("vcc", "V", "the chips' supply"),
        ("output_v", "V", "across an output that is on: the LEDs' supply less their forward voltage"),
        ("ambient_c", "T", "the air's temperature"),
    ):
        usual = getattr(Board, name)
        flag = f"--{name.replace('_', '-')}"
        parser.add_argument(flag, type=float, default=usual, metavar=metavar, help=f"{meaning} (default: {usual:g})")
    parser.add_argument("--package", metavar="P", help="such as htssop or qfn (default: the chip's usual one)")
    parser.add_argument("--json", action="store_true", help="print one JSON object")


def run(args: argparse.Namespace) -> int:
    parameters = {**parameters_of(args), "CHIPS": args.chain or 1}
    target = buildable(controller_class(args.chip, args.bus), args.chip, parameters)
    board = Board(args.current_ma, args.vcc, args.output_v, args.ambient_c, args.package)
    speed, power, verilog = plan_speed(target), plan_power(target, board), instantiation(target)
    if args.json:
        plan = {"format": JSON_FORMAT, "chip": args.chip, "module": target.design().top}
        plan |= {"parameters": target.parameters, **asdict(speed), "power": asdict(board) | asdict(power)}
        print(json.dumps(plan | {"verilog": verilog}, indent=1))
    else:
        print(_title(target), _table(speed, board, power), verilog, sep="\n\n")
    return 0


def _title(target: Controller) -> str:
    lanes = f"{target.lanes} lanes of " * (target.lanes > 1)
    rows = f" in each of {target.rows} rows" * (target.rows > 1)
    return (
        f"{lanes}{target.chain} × {target.chip.upper()}: {target.channels} channels{rows}, {target.bits}-bit, "
        f"from a {target.parameters['CLK_HZ'] / 1e6:g} MHz clock"
    )


def _hertz(hz: float) -> str:
    return f"{hz / 1e6:.4g} MHz" if hz >= 1e6 else f"{hz / 1e3:.4g} kHz" if hz >= 1e4 else f"{hz:.1f} Hz"


def _table(speed: Speed, board: Board, power: Power) -> str:
    def rate_row(label: str, rate: Rate) -> tuple[str, str, str, str]:
        cause = f"set by {rate.limited_by.upper()}" * (label != rate.limited_by.upper())
        return label, _hertz(rate.hz), _hertz(rate.limit_hz), cause

    # Rounded down, so that the figure shown is itself allowed.
    most_v = math.floor(100 * power.max_output_v) / 100
    heat = f"each chip, all outputs on; {power.package} at {board.ambient_c:g} °C, VCC {board.vcc:g} V"
    rows = [
        ("", "planned", "datasheet limit", ""),
        *(rate_row(name.upper(), rate) for name, rate in speed.clocks.items()),
        rate_row("refresh", speed.refresh),
        rate_row("new frames", speed.frames),
        ("current", f"{board.current_ma:g} mA", f"{power.max_current_ma:g} mA", ""),
        ("R(IREF)", f"{power.r_iref_ohm:.0f} Ω", "", "a larger one gives less current"),
        ("output voltage", f"{board.output_v:g} V", f"{most_v:g} V", "LED supply less forward voltage (--output-v)"),
        ("dissipation", f"{power.dissipation_w:.2f} W", f"{power.rating_w:.2f} W", heat),
    ]
    return "\n".join(f"{label:<15}{value:>10}{limit:>17}  {note}".rstrip() for label, value, limit, note in rows)
