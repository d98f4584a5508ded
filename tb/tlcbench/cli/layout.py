"""The arguments that say which output drives each pixel, for `play` and `check --expect`."""

from __future__ import annotations

import argparse
import re

from tlcmodels import model_class

from ..pictures.layout import COLOURS, MONO, Layout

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


def add_layout_arguments(group: argparse._ArgumentGroup) -> None:
    add = group.add_argument
    add("--geometry", type=_geometry, metavar="WxH", help="the display's pixels (default: the picture's)")
    order = "a pixel's outputs, such as GRB, RG, RGBX or mono (default: RGB)"
    add("--colour-order", "--color-order", type=_colour_order, metavar="ORDER", help=order)
    add("--serpentine", action="store_true", help="every second line runs from right to left")
    add("--planar", action="store_true", help="each colour has chips of its own")


def layout_of(args: argparse.Namespace, size: tuple[int, int], rows: int, usual_order: str = COLOURS) -> Layout:
    planar = model_class(args.chip).channels_per_chip if args.planar else 0
    return Layout(*size, args.colour_order or usual_order, rows, args.serpentine, planar)
