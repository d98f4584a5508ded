"""tlcbench check: a waveform or a logic-analyser capture."""

from __future__ import annotations

import argparse
import re
import sys
from fractions import Fraction
from pathlib import Path

from tlcmodels import CHIPS
from tlcmodels.chip import MAX_CHAIN, MAX_ROWS
from tlcmodels.units import SECOND

from ..capture import Settings, check, open_source
from ..capture.readers.source import MAX_SECONDS, parse_rate, parse_thresholds, parse_tick
from ..errors import InputError
from ..files import check_outputs
from ..report import write_gtkw, write_html, write_json, write_vcd
from ..report.junit import write_junit
from ..report.wording import printable
from .expect import add_expect_arguments, read_expected
from .gate import add_gate_arguments, apply_gate
from .terminal import Progress, print_report


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "file",
        type=Path,
        metavar="FILE",
        help="VCD, FST, sigrok .sr, DSView .dsl, the folder of a Saleae binary export, or an instrument's CSV; "
        "may be gzipped; - for standard input",
    )
    add("--chip", required=True, metavar="C", help=", ".join(CHIPS))
    add("--chain", type=int, metavar="N", help="chips in each lane (default: worked out from the clocks)")
    add(
        "--pin",
        action="append",
        default=[],
        metavar="PIN=SIGNAL",
        help="a signal, a bit such as portb[5], ~inverted, a list such as a0,a1,a2 from the lowest bit up, "
        "a level for a tied pin, or none for one not recorded (default: found by name, then by behaviour)",
    )
    add("--rows", type=int, metavar="R", help="rows of a scanned matrix")
    add("--sample-rate", metavar="RATE", help="such as 24MHz (default: the file's own, if it states one)")
    add("--timescale", metavar="TIME", help="what one tick of the file's times really is, such as 1ns")
    add(
        "--threshold",
        action="append",
        default=[],
        metavar="[CHANNEL=]VOLTS",
        help="an oscilloscope's logic threshold (default: midway between each channel's two levels)",
    )
    add("--from", dest="from_time", metavar="TIME", help="check only from this time on, such as 1.5ms")
    add("--to", dest="to_time", metavar="TIME", help="check only up to this time")
    add("--start", choices=("power-up", "running"), help="how the waveform begins (default: worked out)")
    add("--option", action="append", default=[], metavar="NAME=VALUE", help="an option of the chip's model")
    add("--verbose", action="store_true", help="also print the margins' table and every finding in full")
    add("--json", action="store_true", help="print one JSON object in place of the text")
    add(
        "--vcd", type=Path, metavar="OUT", help="write the pins, light and findings, with a GTKWave save file beside it"
    )
    add("--html", type=Path, metavar="OUT", help="write a page with the findings, the margins and the LEDs")
    add_expect_arguments(parser)
    add_gate_arguments(parser)


def run(args: argparse.Namespace) -> int:
    for flag, most in (("chain", MAX_CHAIN), ("rows", MAX_ROWS)):
        if getattr(args, flag) is not None and not 1 <= getattr(args, flag) <= most:
            raise InputError(f"--{flag} must be 1 to {most}, not {getattr(args, flag)}")
    inputs = [args.file, *filter(None, [args.expect])]
    check_outputs([args.vcd, args.html, args.junit], inputs)
    save_file = args.vcd.with_suffix(".gtkw") if args.vcd else None
    check_outputs([args.vcd, args.html, args.junit, save_file], inputs)
    expected = read_expected(args)
    settings = Settings(
        chip=args.chip,
        chain=args.chain,
        rows=args.rows,
        pins=_pairs("--pin", "PIN=SIGNAL", args.pin),
        options=_pairs("--option", "NAME=VALUE", args.option),
        from_power_up=None if args.start is None else args.start == "power-up",
        keep_latches=args.json,
        record=bool(args.vcd),
        from_ps=_moment("--from", args.from_time),
        to_ps=_moment("--to", args.to_time),
        witnesses=[expected.witness] if expected else [],
    )
    rate_hz, tick_ps, thresholds = _rate(args.sample_rate), _tick(args.timescale), parse_thresholds(args.threshold)
    progress = Progress()
    try:
        with open_source(args.file, rate_hz, tick_ps=tick_ps, thresholds=thresholds) as source:
            report, recording = check(source, settings, progress.show)
    except InputError as error:
        raise InputError(printable(str(error))) from error
    finally:
        progress.clear()
    if expected:
        expected.describe_in(report)
    apply_gate(args, report)
    if args.junit:
        write_junit(args.junit, report)
    if args.html:
        write_html(args.html, report)
    if recording and save_file:
        write_vcd(args.vcd, recording)
        if args.vcd.is_file():
            write_gtkw(save_file, recording, args.vcd.name)
    if args.json:
        write_json(sys.stdout, report)
    else:
        print_report(report, verbose=args.verbose)
    return report.verdict.exit_status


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


def _tick(text: str | None) -> Fraction | None:
    if text is not None and parse_tick(text) is None:
        raise InputError(f"--timescale takes a time such as 1ns, not {text!r}")
    return parse_tick(text or "")


def _moment(flag: str, text: str | None) -> int | None:
    if text is None:
        return None
    found = re.fullmatch(r"(\d{1,15}\.?\d{0,15}|\.\d{1,15}) *(\D*)", text.strip())
    number, unit_ps = (Fraction(found[1]), parse_tick(f"1{found[2]}")) if found else (None, None)
    if number is None or (number and not unit_ps) or number * (unit_ps or 0) > MAX_SECONDS * SECOND:
        raise InputError(f"{flag} takes a time with its unit, such as 1.5ms or 200us, not {text!r}")
    return round(number * (unit_ps or 0))
