"""The arguments that choose a controller and its parameters, for `play`, `plan` and `hdl`."""

from __future__ import annotations

import argparse
import re

from tlcmodels import CHIPS

from ..controllers import controller_class
from ..controllers.headers import BUSES
from ..errors import InputError
from .options import chip_name, number, to_hz, whole_number

MAX_CHAIN = 128
"""Of any controller. Most take fewer, and say so."""


def _setting(text: str) -> tuple[str, int]:
    found = re.fullmatch(r"(\w+)=(\d[\d_]{0,12})", text.replace(" ", ""), re.ASCII)
    if not found or (value := int(found[2].replace("_", ""))) >> 31:
        raise argparse.ArgumentTypeError(f"must be a name and a whole number, as in MARGIN_NS=10, not {text!r}")
    return found[1].upper(), value


def add_controller_arguments(parser: argparse.ArgumentParser, *, chain_default: str) -> None:
    add = parser.add_argument
    add("--chip", type=chip_name, required=True, metavar="C", help=", ".join(CHIPS))
    add("--chain", type=whole_number(1, MAX_CHAIN), metavar="N", help=f"chips in a lane (default: {chain_default})")
    add("--lanes", type=whole_number(1, 16), metavar="L", help="parallel chains (default: 1)")
    add("--rows", type=whole_number(1, 16), metavar="R", help="rows of a scanned matrix (default: 1; TLC5920: 8)")
    add("--clock-mhz", type=number(10, 200), default=60.0, metavar="F", help="the controller's clock (default: 60)")
    add("--bits", type=whole_number(1, 16), metavar="B", help="of grayscale (default: the chip's; TLC5920: 1)")
    add("--gamma", type=number(1, 4), metavar="G", help="take 8-bit values through the controller's gamma table")
    add("--set", type=_setting, action="append", default=[], metavar="NAME=VALUE", help="any other parameter")


def add_bus_argument(parser: argparse.ArgumentParser) -> None:
    names = ", ".join(f"{bus} is {name}" for bus, name in BUSES.items())
    parser.add_argument("--bus", type=str.lower, choices=BUSES, help=f"the controller behind a bus: {names}")


def parameters_of(args: argparse.Namespace) -> dict[str, int]:
    """Those that the flags set, without the chain's length."""
    target = controller_class(args.chip)
    parameters = {"CLK_HZ": to_hz(args.clock_mhz), "ROWS": args.rows or target.defaults["ROWS"]}
    if args.lanes not in (None, 1):
        if "LANES" not in target.defaults:
            raise InputError(f"--lanes: the {args.chip.upper()} controller drives one chain")
        parameters["LANES"] = args.lanes
    if args.bits and target.depth_parameter:
        parameters[target.depth_parameter] = args.bits
    elif args.bits and args.bits != (bits := target(args.chip, {}).bits):
        raise InputError(f"--bits: the {args.chip.upper()} counts its own PWM period, which always has {bits} bits")
    if args.gamma:
        parameters["GAMMA_X100"] = round(100 * args.gamma)
    flags = {"CLK_HZ": "clock-mhz", "CHIPS": "chain", "LANES": "lanes", "ROWS": "rows", "GAMMA_X100": "gamma"}
    flags[target.depth_parameter] = "bits"
    for name, value in args.set:
        if name in flags:
            raise InputError(f"--set: give {name} with --{flags[name]}")
        parameters[name] = value
    return parameters
