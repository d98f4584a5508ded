"""tlcbench play: a user's frames, through the real controller into the model."""

from __future__ import annotations

import argparse
import re
import sys
import tempfile
from pathlib import Path

import numpy as np

from tlcmodels import Rule, Severity
from tlcmodels.chip import CHANNELS
from tlcmodels.trace import Ints

from ..errors import InputError
from ..files import check_outputs
from ..frames_csv import read_frames
from ..report import format_report, write_html
from ..suites import load_suite
from ..suites.job import FRAMES_FILE, PLAY, Job
from ..suites.runner import TIMEOUT_S, Verdict, run_job
from ..uvm.items import Select
from .options import chip_name, number, to_hz, whole_number
from .waveform import report_of

MAX_CHAIN = 40
SECONDS_PER_FRAME = 30
"""Far more than any frame takes to simulate."""
WRONG_LIGHT = Rule(
    "bench-failure",
    Severity.ERROR,
    "scoreboard",
    "the LEDs do not show the frames",
    "this is a fault in tlcbench's controller: please report it with the file and the command",
)


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="CSV: a row for each frame, a column for each channel")
    add("--chip", type=chip_name, required=True)
    add("--chain", type=whole_number(1, MAX_CHAIN), metavar="N", help="chips in a lane (default: from the file)")
    add("--lanes", type=whole_number(1, 16), metavar="L", help="parallel chains (default: 1)")
    add("--rows", type=whole_number(1, 16), metavar="R", help="rows of a scanned matrix (default: 1; TLC5920: 8)")
    add("--clock-mhz", type=number(10, 200), default=60.0, metavar="F", help="the controller's clock (default: 60)")
    add("--bits", type=whole_number(1, 12), metavar="B", help="of grayscale (default: the chip's; TLC5920: 1)")
    add("--gamma", type=number(1, 4), metavar="G", help="take 8-bit values through the controller's gamma table")
    add("--header", action="store_true", help="the first row is a header, although it holds numbers")
    add("--vcd", type=Path, metavar="OUT", help="write the pins and the model's outputs")
    add("--html", type=Path, metavar="OUT", help="write a report page")


def _parameters(args: argparse.Namespace) -> dict[str, int]:
    """Those that the flags set, without the chain's length."""
    target = load_suite(args.chip).target
    parameters = {"CLK_HZ": to_hz(args.clock_mhz), "ROWS": args.rows or target.defaults["ROWS"]}
    if args.lanes not in (None, 1):
        if "LANES" not in target.defaults:
            raise InputError(f"--lanes: the {args.chip.upper()} controller drives one chain")
        parameters["LANES"] = args.lanes
    if args.bits:
        assert target.depth_parameter
        parameters[target.depth_parameter] = args.bits
    if args.gamma:
        parameters["GAMMA_X100"] = round(100 * args.gamma)
    return parameters


def _read_csv(args: argparse.Namespace, parameters: dict[str, int]) -> tuple[int, Ints]:
    """The chain's length and the frames."""
    table = read_frames(args.file, header=args.header)
    lanes, rows = parameters.get("LANES", 1), parameters["ROWS"]
    per_chip = CHANNELS * lanes * rows
    chain = args.chain or max(1, round(table.width / per_chip))
    if chain > MAX_CHAIN:
        where = table.place(table.rows[0], MAX_CHAIN * per_chip)
        raise InputError(f"{where}: the row has {table.width} values, more than {MAX_CHAIN} chips take; use --lanes")
    target = load_suite(args.chip).target(args.chip, {**parameters, "CHIPS": chain})
    shape = f"a chain of {chain}" + f" in {lanes} lanes" * (lanes > 1) + f" with {rows} rows" * (rows > 1)
    frames = table.values(chain * per_chip, target.planes[Select.GRAYSCALE].top, shape)
    if table.skipped_lines:
        print(f"Taken as a title or header: line {', '.join(map(str, table.skipped_lines))}", file=sys.stderr)
    elif not args.header and np.array_equal(frames[0] - frames[0, 0], np.arange(frames.shape[1])) and frames[0, 0] < 2:
        print(
            f"Line {table.rows[0].line} is played as a frame; give --header if it names the channels", file=sys.stderr
        )
    return chain, frames


def run(args: argparse.Namespace) -> int:
    check_outputs([args.vcd, args.html], [args.file])
    parameters = _parameters(args)
    parameters["CHIPS"], frames = _read_csv(args, parameters)
    job = Job(args.chip, PLAY, parameters=parameters, record=True)
    if sys.stderr.isatty():
        print(f"Simulating {len(frames)} frame(s)...", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as scratch:
        folder = Path(scratch)
        np.save(folder / FRAMES_FILE, frames)
        outcome = run_job(job, folder, timeout_s=TIMEOUT_S + SECONDS_PER_FRAME * len(frames))
        if outcome.verdict is Verdict.CRASHED:
            if refusal := re.search(r"\w+_must_\w+", outcome.message):
                name, _, need = refusal[0].partition("_must_")
                raise InputError(f"the controller cannot be built so: {name} must {need.replace('_', ' ')}")
            raise InputError(f"the simulation could not run: {outcome.message}")
        report = report_of(job, folder, args.vcd, [args.file])
    report.source = args.file.name
    if outcome.verdict is Verdict.FAILED:
        report.model.findings.add(WRONG_LIGHT, 0, outcome.message)
    played = f"{outcome.frames} of {len(frames)} frames seen whole in the model's light"
    report.facts.append(("played", f"{played}, from a {args.clock_mhz:g} MHz clock"))
    if args.html:
        write_html(args.html, report, [args.file])
    print(format_report(report, colour=sys.stdout.isatty()))
    return 0 if report.passed else 1
