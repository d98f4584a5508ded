"""tlcbench plan: clocks, rates, resistor and heat for a design, its Verilog and its constraints."""

from __future__ import annotations

import argparse
import json
import math

from ..controllers import controller_class
from ..errors import InputError
from ..planning import Board
from ..planning.margins import with_margins
from ..planning.plan import Plan
from ..planning.table import as_text
from .controller import add_bus_argument, add_controller_arguments, parameters_of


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
        ("--io-v", "the high level of the FPGA's pins, or of a level shifter after them"),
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
    target = with_margins(controller_class(args.chip, args.bus), args.chip, parameters)
    output_v, led_v = _voltages(args.output_v, args.led_v, args.forward_v)
    if output_v is None:
        output_v = max(Board.output_v, round(target.electrical.headroom_v(args.current_ma), 6))
    plan = Plan(target, Board(args.current_ma, args.vcc, output_v, args.ambient_c, args.package, led_v, args.io_v))
    print(json.dumps(plan.as_json(), indent=1) if args.json else as_text(plan))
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
