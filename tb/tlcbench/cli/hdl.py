"""tlcbench hdl: the Verilog that one controller needs."""

from __future__ import annotations

import argparse
from pathlib import Path

from tlcmodels import CHIPS

from ..controllers import controller_class
from ..errors import InputError
from ..files import check_outputs, output_file
from ..sources import HDL
from .controller import add_bus_argument
from .options import chip_name

C_HEADER = HDL / "bus" / "tlc_regs.h"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", type=chip_name, metavar="CHIP", help=", ".join(CHIPS))
    add_bus_argument(parser)
    parser.add_argument("--copy", type=Path, metavar="FOLDER", help="copy the files there, instead of listing them")
    parser.add_argument("--force", action="store_true", help="with --copy, replace files that differ")


def run(args: argparse.Namespace) -> int:
    design = controller_class(args.chip, args.bus)(args.chip, {}).design()
    if args.copy is None:
        if args.force:
            raise InputError("--force goes with --copy")
        print(*design.sources, sep="\n")
        return 0
    if args.copy.exists() and not args.copy.is_dir():
        raise InputError(f"cannot copy to {args.copy}: it is not a folder")
    wanted = {args.copy / path.name: path.read_bytes() for path in [*design.sources, *[C_HEADER] * bool(args.bus)]}
    check_outputs(wanted)
    stale = [path for path, text in wanted.items() if not path.is_file() or path.read_bytes() != text]
    if (differing := [path.name for path in stale if path.exists()]) and not args.force:
        raise InputError(
            f"nothing was copied: {args.copy} has a different {', '.join(differing)}; --force replaces what differs"
        )
    for path in stale:
        with output_file(path) as scratch:
            scratch.write_bytes(wanted[path])
    print(f"{args.copy}: {len(stale)} copied, {len(wanted) - len(stale)} up to date. The top module is {design.top}.")
    return 0
