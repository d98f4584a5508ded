"""tlcbench check: a waveform or a logic-analyser capture."""

from __future__ import annotations

import argparse
import sys
from fractions import Fraction
from pathlib import Path

from tlcmodels import CHIPS
from tlcmodels.chip import MAX_CHAIN, MAX_ROWS

from ..capture import Settings, check, open_source
from ..capture.readers.source import parse_rate
from ..errors import InputError
from ..files import check_outputs
from ..report import write_gtkw, write_html, write_json, write_vcd
from ..report.wording import printable
from .terminal import Progress, print_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="VCD, FST, sigrok .sr, or CSV from sigrok or Saleae; may be gzipped")
    add("--chip", required=True, metavar="C", help=", ".join(CHIPS))
    add("--chain", type=int, metavar="N", help="chips in each lane (default: worked out from the clocks)")
    add(
        "--pin",
        action="append",
        default=[],
        metavar="PIN=SIGNAL",
        help="a signal, a bit such as portb[5], ~inverted, a list such as a0,a1,a2 from the lowest bit up, "
        "a level for a tied pin, or none for one not recorded",
    )
    add("--rows", type=int, metavar="R", help="rows of a scanned matrix")
    add("--sample-rate", metavar="RATE", help="such as 24MHz (default: the file's own, if it states one)")
    add("--start", choices=("power-up", "running"), help="how the waveform begins (default: worked out)")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="an option of the chip's model")
    add("--json", action="store_true", help="print one JSON object in place of the text")
    add(
        "--vcd", type=Path, metavar="OUT", help="write the pins, light and findings, with a GTKWave save file beside it"
    )
    add("--html", type=Path, metavar="OUT", help="write a page with the findings, the margins and the LEDs")


def run(args: argparse.Namespace) -> int:
    for flag, most in (("chain", MAX_CHAIN), ("rows", MAX_ROWS)):
        if getattr(args, flag) is not None and not 1 <= getattr(args, flag) <= most:
            raise InputError(f"--{flag} must be 1 to {most}, not {getattr(args, flag)}")
    check_outputs([args.vcd, args.html], [args.file])
    save_file = args.vcd.with_suffix(".gtkw") if args.vcd else None
    check_outputs([args.vcd, args.html, save_file], [args.file])
    settings = Settings(
        chip=args.chip,
        chain=args.chain,
        rows=args.rows,
        pins=_pairs("--pin", "PIN=SIGNAL", args.pin),
        options=_pairs("--option", "NAME=VALUE", args.option),
        from_power_up=None if args.start is None else args.start == "power-up",
        keep_latches=args.json,
        record=bool(args.vcd),
    )
    progress = Progress()
    try:
        with open_source(args.file, _rate(args.sample_rate)) as source:
            report, recording = check(source, settings, progress.show)
    except InputError as error:
        raise InputError(printable(str(error))) from error
    finally:
        progress.clear()
    if args.html:
        write_html(args.html, report)
    if recording and save_file:
        write_vcd(args.vcd, recording)
        if args.vcd.is_file():
            write_gtkw(save_file, recording, args.vcd.name)
    if args.json:
        write_json(sys.stdout, report)
    else:
        print_report(report)
    return 0 if report.passed else 1


def _pairs(flag: str, shape: str, typed: list[str]) -> dict[str, str]:
    pairs: dict[str, str] = {}
    for text in typed:
        name, _, value = (part.strip() for part in text.partition("="))
        if not name or not value:
            raise InputError(f"{flag} takes {shape}, not {text!r}")
        if pairs.setdefault(name.lower(), value) != value:
            raise InputError(f"{flag} {name} is given twice")
    return pairs


def _rate(text: str | None) -> Fraction | None:
    if text is not None and parse_rate(text) is None:
        raise InputError(f"--sample-rate takes a rate such as 24MHz, not {text!r}")
    return parse_rate(text or "")
