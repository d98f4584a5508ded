"""The side of `play` that deals in pixels: its arguments, and the drawing of the LEDs."""

from __future__ import annotations

import argparse
import re
from collections.abc import Sequence
from pathlib import Path

from tlcmodels import model_class

from ..controllers.controller import Controller
from ..errors import InputError
from ..files import output_file
from ..pictures import require_pillow
from ..pictures.exposure import Exposure
from ..pictures.layout import COLOURS, MONO, Layout
from ..report import Report
from .options import whole_number

FORMATS = {".png": "PNG", ".gif": "GIF"}
_MOST_OUTPUTS_IN_PIXEL = 16


def _geometry(text: str) -> tuple[int, int]:
    if not (found := re.fullmatch(r"([1-9]\d{0,4}) ?[x×*] ?([1-9]\d{0,4})", text.strip().lower())):
        raise argparse.ArgumentTypeError(f"must be a width and a height, as in 16x8, not {text!r}")
    return int(found[1]), int(found[2])


def _colour_order(text: str) -> str:
    order = text.upper()
    colours = order.replace("X", "")
    if order != MONO and not (
        len(order) <= _MOST_OUTPUTS_IN_PIXEL and 0 < len(colours) == len(set(colours) & set(COLOURS))
    ):
        raise argparse.ArgumentTypeError(
            f"must be mono, or R, G and B at most once each with X for a gap, not {text!r}"
        )
    return order


def _picture_path(text: str) -> Path:
    if Path(text).suffix.lower() not in FORMATS:
        raise argparse.ArgumentTypeError(f"must end in {' or '.join(FORMATS)}, not {text!r}")
    return Path(text)


def add_panel_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("pictures (--gamma is 2.2 unless given)").add_argument
    add("--geometry", type=_geometry, metavar="WxH", help="the display's pixels (default: the picture's)")
    order = "a pixel's outputs, such as GRB, RG, RGBX or mono (default: RGB)"
    add("--colour-order", "--color-order", type=_colour_order, metavar="ORDER", help=order)
    add("--serpentine", action="store_true", help="every second line runs from right to left")
    add("--planar", action="store_true", help="each colour has chips of its own")
    add("--picture", type=_picture_path, metavar="OUT", help="draw the model's light as .png or .gif")
    add("--led-size", type=whole_number(1, 200), metavar="P", help="pixels for each LED; 1 gives the bare picture")


def layout_of(args: argparse.Namespace, size: tuple[int, int], rows: int, usual_order: str = COLOURS) -> Layout:
    planar = model_class(args.chip).channels_per_chip if args.planar else 0
    return Layout(*size, args.colour_order or usual_order, rows, args.serpentine, planar)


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
