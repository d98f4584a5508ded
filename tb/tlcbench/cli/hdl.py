"""tlcbench hdl: the Verilog that one controller needs."""

from __future__ import annotations

import argparse
from pathlib import Path

from tlcmodels import CHIPS

from ..controllers import controller_name
from ..controllers.headers import VIVADO, Header
from ..errors import InputError
from ..files import check_outputs, output_file
from ..integrations import INCLUDE_DIR
from ..integrations.vhdl import component_package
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
    if args.copy.exists() and not args.copy.is_dir():
        raise InputError(f"cannot copy to {args.copy}: it is not a folder")
    files = sources + C_HEADERS if args.bus or args.vivado else sources
    wanted = {args.copy / path.name: path.read_bytes() for path in files}
    if args.vhdl:
        wanted[args.copy / f"{top}_pkg.vhd"] = package.encode()
    check_outputs(wanted)
    stale = [path for path, text in wanted.items() if not path.is_file() or path.read_bytes() != text]
    if (differing := [path.name for path in stale if path.exists()]) and not args.force:
        raise InputError(
            f"nothing was copied: {args.copy} has a different {', '.join(differing)}; --force replaces what differs"
        )
    for path in stale:
        with output_file(path) as scratch:
            scratch.write_bytes(wanted[path])
    print(f"{args.copy}: {len(stale)} copied, {len(wanted) - len(stale)} up to date. The top module is {top}.")
    return 0
