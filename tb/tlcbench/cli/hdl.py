"""tlcbench hdl: the Verilog that one controller needs."""

from __future__ import annotations

import argparse
from pathlib import Path

from tlcmodels import CHIPS

from ..controllers import controller_name
from ..controllers.headers import VIVADO, Header
from ..errors import InputError
from ..files import copy_into
from ..integrations import INCLUDE_DIR
from ..integrations.vhdl import component_package
from ..report.wording import printable
from ..sources import top_files
from .controller import add_bus_argument
from .options import chip_name

C_HEADERS = [INCLUDE_DIR / name for name in ("tlc.h", "tlc_regs.h")]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", type=chip_name, metavar="CHIP", help=", ".join(CHIPS))
    add_bus_argument(parser)
    parser.add_argument("--vivado", action="store_true", help="the AXI4-Lite top with aclk and aresetn")
    parser.add_argument("--vhdl", action="store_true", help="print a VHDL component package, or add it to the copy")
    parser.add_argument("--copy", type=Path, metavar="FOLDER", help="copy the files there, instead of listing them")
    parser.add_argument("--force", action="store_true", help="with --copy, replace files that differ")


def run(args: argparse.Namespace) -> int:
    if args.vivado and args.bus not in (None, "axil"):
        raise InputError(f"--vivado is for AXI4-Lite, not for --bus {args.bus}")
    top = f"{controller_name(args.chip)}_{VIVADO if args.vivado else args.bus or 'ctrl'}"
    sources = top_files(top)
    package = component_package(Header.of(top, sources))
    if args.copy is None:
        if args.force:
            raise InputError("--force goes with --copy")
        print(package.rstrip() if args.vhdl else "\n".join(map(str, sources)))
        return 0
    files = sources + C_HEADERS if args.bus or args.vivado else sources
    wanted = {path.name: path.read_bytes() for path in files}
    if args.vhdl:
        wanted[f"{top}_pkg.vhd"] = package.encode()
    print(f"{printable(str(args.copy))}: {copy_into(args.copy, wanted, force=args.force)}. The top module is {top}.")
    return 0
