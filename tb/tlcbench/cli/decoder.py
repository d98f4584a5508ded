"""tlcbench decoder: protocol decoders for PulseView and sigrok-cli."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..decoders import decoder_files, serial_chips
from ..errors import InputError
from ..files import copy_into
from ..report.wording import printable

_USUAL_FOLDER = "~/.local/share/libsigrokdecode/decoders"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--copy",
        type=Path,
        metavar="FOLDER",
        help=f"write them there, such as {_USUAL_FOLDER}, instead of listing them",
    )
    parser.add_argument("--force", action="store_true", help="with --copy, replace files that differ")


def run(args: argparse.Namespace) -> int:
    chips = serial_chips()
    if args.copy is None:
        if args.force:
            raise InputError("--force goes with --copy")
        print("\n".join(chips))
        return 0
    files = {f"{chip}/{name}": text for chip in chips for name, text in decoder_files(chip).items()}
    done = copy_into(args.copy, files, force=args.force)
    print(f"{printable(str(args.copy))}: {done}. The decoders are {', '.join(chips)}.")
    if args.copy.resolve() != Path(_USUAL_FOLDER).expanduser().resolve():
        print("For sigrok to find them, set SIGROKDECODE_DIR to that folder.")
    return 0
