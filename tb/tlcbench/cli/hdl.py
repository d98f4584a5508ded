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
from ..integrations.chip_models import model_of
from ..integrations.symbiyosys import rules_files, rules_sby
from ..integrations.vhdl import component_package
from ..report.wording import printable
from ..sources import HDL, top_files
from .controller import add_bus_argument
from .options import chip_name

C_HEADERS = [INCLUDE_DIR / name for name in ("tlc.h", "tlc_regs.h")]


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("chip", type=chip_name, metavar="CHIP", help=", ".join(CHIPS))
    add_bus_argument(parser)
    parser.add_argument("--vivado", action="store_true", help="the AXI4-Lite top with aclk and aresetn")
    parser.add_argument("--serial", action="store_true", help="add the SPI slave and the TPM2 UART")
    parser.add_argument("--vhdl", action="store_true", help="print a VHDL component package, or add it to the copy")
    instead = parser.add_mutually_exclusive_group()
    instead.add_argument("--model", action="store_true", help="a model of the chip, to simulate your own driver with")
    instead.add_argument("--rules", action="store_true", help="the chip's rules, to prove your own driver with")
    parser.add_argument("--copy", type=Path, metavar="FOLDER", help="copy the files there, instead of listing them")
    parser.add_argument("--force", action="store_true", help="with --copy, replace files that differ")


def run(args: argparse.Namespace) -> int:
    if args.force and args.copy is None:
        raise InputError("--force goes with --copy")
    if not (args.model or args.rules):
        return _controller(args)
    if args.bus or args.vivado or args.serial or args.vhdl:
        flag = "--model" if args.model else "--rules"
        raise InputError(f"{flag} watches the chip's pins, so it goes with none of --bus, --vivado, --serial, --vhdl")
    return _model(args) if args.model else _rules(args)


def _controller(args: argparse.Namespace) -> int:
    if args.vivado and args.bus not in (None, "axil"):
        raise InputError(f"--vivado is for AXI4-Lite, not for --bus {args.bus}")
    if args.serial and (args.bus or args.vivado):
        raise InputError("--serial feeds the host port, which a bus top does not have: leave out --bus and --vivado")
    top = f"{controller_name(args.chip)}_{VIVADO if args.vivado else args.bus or 'ctrl'}"
    sources = top_files(top)
    package = component_package(Header.of(top, sources))
    if args.serial:
        sources += sorted(HDL.glob("serial/*.v"))
        package += "".join(component_package(Header.of(front, sources)) for front in ("tlc_spi", "tlc_tpm2"))
    if args.vhdl and args.copy is None:
        print(package.rstrip())
        return 0
    if args.copy is not None and (args.bus or args.vivado):
        sources += C_HEADERS
    return _deliver(args, sources, {f"{top}_pkg.vhd": package} if args.vhdl else {}, f"The top module is {top}.")


def _model(args: argparse.Namespace) -> int:
    model = model_of(args.chip)
    variant = f', with VARIANT = "{model.variant}"' if model.variant else ""
    return _deliver(args, model.files, {}, f"Instantiate {model.top}{variant}.")


def _rules(args: argparse.Namespace) -> int:
    name = controller_name(args.chip)
    sby = f"{name}_rules.sby"
    return _deliver(args, rules_files(name), {sby: rules_sby(name)}, f"Instantiate {name}_rules, and run {sby}.")


def _deliver(args: argparse.Namespace, files: list[Path], written: dict[str, str], next_step: str) -> int:
    """Lists `files`, or copies them along with the `written` texts."""
    if args.copy is None:
        print(*files, sep="\n")
        return 0
    wanted = {path.name: path.read_bytes() for path in files} | {name: text.encode() for name, text in written.items()}
    print(f"{printable(str(args.copy))}: {copy_into(args.copy, wanted, force=args.force)}. {next_step}")
    return 0
