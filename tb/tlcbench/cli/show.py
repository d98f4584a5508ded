"""What `play` shows: the frames in a CSV or a picture, and a controller that fits them."""

from __future__ import annotations

import argparse
import sys
from dataclasses import dataclass

import numpy as np

from tlcmodels import model_class
from tlcmodels.trace import Ints

from ..controllers import controller_class
from ..controllers.controller import Controller
from ..controllers.elaboration import buildable
from ..controllers.host_port import Select
from ..errors import InputError
from ..frames_csv import read_frames
from ..pictures import picture_format, require_pillow
from ..pictures.gamma import PICTURE_GAMMA
from ..pictures.layout import Layout
from ..report.wording import printable
from .controller import parameters_of
from .layout import layout_of
from .panel import csv_layout

CSV_FRAME_MS = 100


@dataclass(frozen=True)
class Show:
    target: Controller
    frames: Ints
    """[frame, address], as the host writes them."""
    durations_ms: list[int]
    """In the drawing. The simulation shows each frame only until the next is ready."""
    layout: Layout | None
    origin: str = ""


def read_show(args: argparse.Namespace) -> Show:
    parameters, kind = parameters_of(args), picture_format(args.file)
    return _read_picture(args, parameters, kind) if kind else _read_csv(args, parameters)


def _target(args: argparse.Namespace, parameters: dict[str, int], chain: int) -> Controller:
    return buildable(controller_class(args.chip), args.chip, {**parameters, "CHIPS": chain})


def _read_csv(args: argparse.Namespace, parameters: dict[str, int]) -> Show:
    channels_per_chip = model_class(args.chip).channels_per_chip
    table = read_frames(args.file, channels_per_chip, header=args.header, outputs=model_class(args.chip).output_names())
    lanes, rows = parameters.get("LANES", 1), parameters["ROWS"]
    per_chip = channels_per_chip * lanes * rows
    chain = args.chain or max(1, round(table.width / per_chip))
    if chain > (most := controller_class(args.chip).longest_chain()):
        where = table.place(table.rows[0], most * per_chip)
        raise InputError(f"{where}: the row has {table.width} values, more than {most} chips take; use --lanes")
    target = _target(args, parameters, chain)
    shape = f"a chain of {chain} in {lanes} lanes" if lanes > 1 else f"a chain of {chain}"
    if rows > 1:
        shape += f" with {rows} rows"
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
    chain = args.chain or -(-layout.channels // (model_class(args.chip).channels_per_chip * parameters.get("LANES", 1)))
    if chain > (most := controller_class(args.chip).longest_chain()):
        raise InputError(
            f"{layout} takes {chain} chips in a lane, and the most is {most}; "
            "give a smaller --geometry, or more --rows or --lanes"
        )
    target = _target(args, {"GAMMA_X100": round(100 * PICTURE_GAMMA), **parameters}, chain)
    _require_room(layout, target)
    origin = f"{layout} with gamma {target.parameters['GAMMA_X100'] / 100:g}"
    if animation.source_size != (width, height):
        origin += ", scaled from {} × {}".format(*animation.source_size)
    return Show(target, layout.to_frames(animation.pixels, target.channels), animation.durations_ms, layout, origin)


def _require_room(layout: Layout, target: Controller) -> None:
    if layout.channels > target.channels:
        rows = f" in each of {target.rows} rows" if target.rows > 1 else ""
        raise InputError(f"{layout} takes {layout.channels} channels{rows}, but the chips have {target.channels}")
