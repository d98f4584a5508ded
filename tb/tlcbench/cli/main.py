"""Controllers, models and a checker for TI's TLC5940, TLC5942, TLC5911 and TLC5920."""

from __future__ import annotations

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module

from ..errors import InputError

# Each is a module here with add_arguments() and run(). Only the chosen one is imported, so `check` never loads cocotb.
COMMANDS = {
    "sim": "run the regression of the controllers against the models",
    "play": "show frames or a picture through the real controller and the model",
    "check": "check a waveform or a logic-analyser capture",
    "plan": "work out a design's clocks, rates, resistor and heat, and print its Verilog",
    "hdl": "list or copy a controller's Verilog",
}


def main(argv: Sequence[str] | None = None) -> int:
    words = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="replace")
    parser = argparse.ArgumentParser(
        prog="tlcbench",
        description=__doc__,
        epilog="Exit status: 0 no error found, 1 an error found, 2 could not run or could not read the input.",
    )
    parser.add_argument("--version", action="store_true", help="print the version")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=f"{summary[0].upper()}{summary[1:]}.")
        if words[:1] == [name]:
            module = import_module(f"{__package__}.{name}")
            module.add_arguments(command)
            command.set_defaults(run=module.run)
    args = parser.parse_args(words)
    if args.version:
        print("tlcbench", import_module("importlib.metadata").version("tlcbench"))
        return 0
    if args.command is None:
        parser.print_help(sys.stderr)
        return 2
    try:
        status: int = args.run(args)
        sys.stdout.flush()
        return status
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 2
    except (InputError, OSError) as error:
        print(f"tlcbench: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("tlcbench: interrupted", file=sys.stderr)
        return 130
