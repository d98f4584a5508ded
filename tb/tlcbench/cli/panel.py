"""The side of `play` that draws the LEDs."""

from __future__ import annotations

import argparse
from collections.abc import Sequence
from pathlib import Path

from ..controllers.controller import Controller
from ..errors import InputError
from ..files import output_file
from ..pictures import require_pillow
from ..pictures.exposure import Exposure
from ..pictures.layout import MONO, Layout
from ..report import Report
from .layout import add_layout_arguments, layout_of
from .options import whole_number

FORMATS = {".png": "PNG", ".gif": "GIF"}


def _picture_path(text: str) -> Path:
    if Path(text).suffix.lower() not in FORMATS:
        raise argparse.ArgumentTypeError(f"must end in {' or '.join(FORMATS)}, not {text!r}")
    return Path(text)


def add_panel_arguments(parser: argparse.ArgumentParser) -> None:
    add_layout_arguments(group := parser.add_argument_group("pictures (--gamma is 2.2 unless given)"))
    add = group.add_argument
    add("--picture", type=_picture_path, metavar="OUT", help="draw the model's light as .png or .gif")
    add("--led-size", type=whole_number(1, 200), metavar="P", help="pixels for each LED; 1 gives the bare picture")


def csv_layout(args: argparse.Namespace, target: Controller) -> Layout | None:
    """How to draw frames that did not come from a picture, if they are to be drawn."""
    if args.geometry:
        return layout_of(args, args.geometry, target.rows)
    if args.colour_order not in (None, MONO) or args.serpentine or args.planar:
        raise InputError("a CSV has no width or height: give --geometry too")
    size = (target.channels, target.rows) if target.rows > 1 else (target.channels_per_chip, target.chips)
    return layout_of(args, size, target.rows, MONO) if args.picture else None


class Panel:
    """Made before the simulation, so that what cannot be drawn is refused at once."""

    def __init__(
        self, args: argparse.Namespace, layout: Layout, target: Controller, durations_ms: Sequence[int]
    ) -> None:
        require_pillow()
        from ..pictures.drawing import choose_led_size

        self.exposure = Exposure(target)
        self._args, self._layout, self._durations_ms = args, layout, durations_ms
        self._led_size = choose_led_size(layout, len(durations_ms), args.led_size)

    def develop(self, report: Report) -> None:
        """Puts the frames that were shown in the report, and writes --picture."""
        from ..pictures.drawing import draw, encode

        if not self.exposure.frames:
            return
        images = [draw(light, self._layout, self._led_size) for light in self.exposure.frames]
        durations = self._durations_ms[: len(images)]
        if self._args.html:
            report.panel_png = encode(images, durations, "PNG")
        if path := self._args.picture:
            with output_file(path, [self._args.file]) as scratch:
                scratch.write_bytes(encode(images, durations, FORMATS[path.suffix.lower()]))
