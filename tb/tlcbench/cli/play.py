"""tlcbench play: a user's frames or picture, through the real controller into the model."""

from __future__ import annotations

import argparse
import sys
import tempfile
from pathlib import Path

import numpy as np

from tlcmodels import Rule, Severity

from ..errors import InputError
from ..files import check_outputs
from ..report import write_html
from ..sim.runners.simulators import SIMULATORS
from ..suites.job import FRAMES_FILE, PLAY, Job
from ..suites.runner import TIMEOUT_S, Verdict, run_job
from .controller import add_controller_arguments
from .panel import Panel, add_panel_arguments
from .show import read_show
from .terminal import print_report
from .waveform import report_of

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
    add("file", type=Path, metavar="FILE", help="a PNG, GIF or JPEG; or CSV, a row a frame and a column a channel")
    add_controller_arguments(parser, chain_default="from the file")
    add("--header", action="store_true", help="the first row is a header, although it holds numbers")
    add(
        "--sim",
        choices=list(SIMULATORS),
        default="icarus",
        help="verilator is faster for many frames (default: icarus)",
    )
    add("--vcd", type=Path, metavar="OUT", help="write the pins and the model's outputs")
    add("--html", type=Path, metavar="OUT", help="write a report page")
    add_panel_arguments(parser)


def run(args: argparse.Namespace) -> int:
    check_outputs([args.vcd, args.html, args.picture], [args.file])
    SIMULATORS[args.sim].require()
    show = read_show(args)
    panel = None
    if show.layout and (args.picture or args.html):
        panel = Panel(args, show.layout, show.target, show.durations_ms)
    job = Job(args.chip, PLAY, simulator=args.sim, parameters=show.target.overrides, record=True)
    if sys.stderr.isatty():
        print(f"Simulating {len(show.frames)} frame(s)...", file=sys.stderr)
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as scratch:
        folder = Path(scratch)
        np.save(folder / FRAMES_FILE, show.frames)
        outcome = run_job(job, folder, timeout_s=TIMEOUT_S + SECONDS_PER_FRAME * len(show.frames))
        if outcome.verdict is Verdict.CRASHED:
            raise InputError(f"the simulation could not run: {outcome.message}")
        report = report_of(job, folder, args.vcd, [args.file], listeners=[panel.exposure] if panel else [])
    report.source = args.file.name
    if outcome.verdict is Verdict.FAILED:
        report.model.findings.add(WRONG_LIGHT, 0, outcome.message)
    elif panel and (drawn := len(panel.exposure.frames)) != len(show.frames):
        report.model.findings.add(WRONG_LIGHT, 0, f"{drawn} of {len(show.frames)} frames gave light to draw")
    if show.origin:
        report.facts.append(("picture", show.origin))
    played = f"{outcome.frames} of {len(show.frames)} frames seen whole in the model's light"
    report.facts.append(("played", f"{played}, from a {args.clock_mhz:g} MHz clock"))
    if panel:
        panel.develop(report)
    if args.html:
        write_html(args.html, report, [args.file])
    print_report(report)
    return 0 if report.passed else 1
