"""tlcbench play: a user's frames or picture, through the real controller into the model."""

from __future__ import annotations

import argparse
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from tlcmodels import Rule, Severity
from tlcmodels.chip import CHANNELS
from tlcmodels.trace import Ints

from ..errors import InputError
from ..files import check_outputs
from ..frames_csv import read_frames
from ..pictures import picture_format, require_pillow
from ..pictures.layout import Layout
from ..report import format_report, write_html
from ..report.wording import printable
from ..suites.elaboration import buildable
from ..suites.job import FRAMES_FILE, PLAY, Job
from ..suites.runner import TIMEOUT_S, Verdict, run_job
from ..uvm.items import Select
from ..uvm.target import Target
from .controller import MAX_CHAIN, add_controller_arguments, parameters_of, target_class
from .panel import Panel, add_panel_arguments, csv_layout, layout_of
from .waveform import report_of

PICTURE_GAMMA_X100 = 220
CSV_FRAME_MS = 100
SECONDS_PER_FRAME = 30
"""Far more than any frame takes to simulate."""
WRONG_LIGHT = Rule(
    "bench-failure",
    Severity.ERROR,
    "scoreboard",
    "the LEDs do not show the frames",
    "this is a fault in tlcbench's controller: please report it with the file and the command",
)


@dataclass(frozen=True)
class Show:
    target: Target
    frames: Ints
    """[frame, address], as the host writes them."""
    durations_ms: list[int]
    """In the drawing. The simulation shows each frame only until the next is ready."""
    layout: Layout | None
    origin: str = ""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, metavar="FILE", help="a PNG, GIF or JPEG; or CSV, a row a frame and a column a channel")
    add_controller_arguments(parser, chain_default="from the file")
    add("--header", action="store_true", help="the first row is a header, although it holds numbers")
    add("--vcd", type=Path, metavar="OUT", help="write the pins and the model's outputs")
    add("--html", type=Path, metavar="OUT", help="write a report page")
    add_panel_arguments(parser)


def _target(args: argparse.Namespace, parameters: dict[str, int], chain: int) -> Target:
    return buildable(target_class(args.chip), args.chip, {**parameters, "CHIPS": chain})


def _read_csv(args: argparse.Namespace, parameters: dict[str, int]) -> Show:
    table = read_frames(args.file, header=args.header)
    lanes, rows = parameters.get("LANES", 1), parameters["ROWS"]
    per_chip = CHANNELS * lanes * rows
    chain = args.chain or max(1, round(table.width / per_chip))
    if chain > MAX_CHAIN:
        where = table.place(table.rows[0], MAX_CHAIN * per_chip)
        raise InputError(f"{where}: the row has {table.width} values, more than {MAX_CHAIN} chips take; use --lanes")
    target = _target(args, parameters, chain)
    shape = f"a chain of {chain}" + f" in {lanes} lanes" * (lanes > 1) + f" with {rows} rows" * (rows > 1)
    frames = table.values(chain * per_chip, target.planes[Select.GRAYSCALE].top, shape)
    for remark in table.remarks:
        print(printable(remark), file=sys.stderr)
    counts_up = frames[0, 0] < 2 and np.array_equal(frames[0] - frames[0, 0], np.arange(frames.shape[1]))
    if counts_up and not table.skipped_lines:
        print(
            f"Line {table.rows[0].line} is played as a frame; give --header if it names the channels", file=sys.stderr
        )
    if layout := csv_layout(args, target):
        _require_room(layout, target)
    return Show(target, frames, [CSV_FRAME_MS] * len(frames), layout)


def _read_picture(args: argparse.Namespace, parameters: dict[str, int], kind: str) -> Show:
    require_pillow()
    from ..pictures.reading import read_picture

    animation = read_picture(args.file, kind, args.geometry)
    _, height, width, _ = animation.pixels.shape
    layout = layout_of(args, (width, height), parameters["ROWS"])
    chain = args.chain or -(-layout.channels // (CHANNELS * parameters.get("LANES", 1)))
    if chain > MAX_CHAIN:
        raise InputError(
            f"{layout} takes {chain} chips in a lane, and the most is {MAX_CHAIN}; "
            "give a smaller --geometry, or more --rows or --lanes"
        )
    target = _target(args, {"GAMMA_X100": PICTURE_GAMMA_X100, **parameters}, chain)
    _require_room(layout, target)
    origin = f"{layout} with gamma {target.parameters['GAMMA_X100'] / 100:g}"
    if animation.source_size != (width, height):
        origin += ", scaled from {} × {}".format(*animation.source_size)
    return Show(target, layout.to_frames(animation.pixels, target.channels), animation.durations_ms, layout, origin)


def _require_room(layout: Layout, target: Target) -> None:
    if layout.channels > target.channels:
        rows = f" in each of {target.rows} rows" * (target.rows > 1)
        raise InputError(f"{layout} takes {layout.channels} channels{rows}, but the chips have {target.channels}")


def run(args: argparse.Namespace) -> int:
    check_outputs([args.vcd, args.html, args.picture], [args.file])
    parameters, kind = parameters_of(args), picture_format(args.file)
    show = _read_picture(args, parameters, kind) if kind else _read_csv(args, parameters)
    panel = None
    if show.layout and (args.picture or args.html):
        panel = Panel(args, show.layout, show.target, show.durations_ms)
    job = Job(args.chip, PLAY, parameters=show.target.overrides, record=True)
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
    print(format_report(report, colour=sys.stdout.isatty()))
    return 0 if report.passed else 1
