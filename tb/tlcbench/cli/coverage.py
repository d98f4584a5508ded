"""tlcbench coverage: merges what tests reached of the datasheets."""

from __future__ import annotations

import argparse
from pathlib import Path

from ..coverage import load, save, write_html
from ..coverage.stored import files_in
from ..errors import InputError
from ..files import check_outputs
from ..report.wording import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("paths", nargs="+", type=Path, metavar="PATH", help="a coverage file, or a folder of them")
    parser.add_argument("--html", type=Path, metavar="FILE", help="write one page")
    parser.add_argument("--json", type=Path, metavar="FILE", help="write all runs as one file, which merges again")
    parser.add_argument("--at-least", type=float, metavar="PERCENT", help="exit with 1 if a chip's coverage is lower")


def run(args: argparse.Namespace) -> int:
    if args.at_least is not None and not 0 <= args.at_least <= 100:
        raise InputError(f"--at-least must be 0 to 100, not {args.at_least:g}")
    files = files_in(args.paths)
    check_outputs([args.html, args.json], files)
    coverages = load(*files)
    print("\n\n".join(map(str, coverages)))
    if args.html:
        write_html(args.html, coverages, files)
    if args.json:
        save(args.json, coverages, files)
    short = [each for each in coverages if each.percent < (args.at_least or 0)]
    for each in short:
        print(f"\n{printable(each.chip.upper())} has {each.percent:.1f} %, which is under {args.at_least:g} %")
    return 1 if short else 0
