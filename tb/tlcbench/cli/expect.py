"""The side of `check` that reads the frames of --expect, as `play` reads its own."""

from __future__ import annotations

import argparse
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import numpy as np

from tlcmodels import ChipModel, model_class
from tlcmodels.display import Geometry
from tlcmodels.trace import Ints

from ..diagnosis.expectation import Expectation
from ..errors import InputError
from ..frames_csv import read_frames
from ..pictures import picture_format, require_pillow
from ..pictures.gamma import GAMMA_INPUT_TOP, PICTURE_GAMMA, gamma_table
from ..report import Report
from ..report.comparison import difference_in
from ..report.wording import counted
from .layout import add_layout_arguments, layout_of
from .options import number, whole_number

_MOST_BITS = 16
_FOR_PICTURES = ("geometry", "colour_order", "serpentine", "planar")


@dataclass(frozen=True)
class ExpectedFrames:
    witness: Callable[[ChipModel], Expectation]
    description: str

    def describe_in(self, report: Report) -> None:
        found = difference_in(report.findings)
        report.facts.append(("expected", self.description))
        report.details["difference"] = found and {
            "kind": found.kind,
            "expected": found.expected.ravel().tolist(),
            "seen": [None if value < 0 else value for value in found.seen.ravel().tolist()],
        }


def add_expect_arguments(parser: argparse.ArgumentParser) -> None:
    add = (group := parser.add_argument_group("expected frames")).add_argument
    add("--expect", type=Path, metavar="FRAMES", help="a CSV or a picture, as `play` takes it, that must be shown")
    add("--header", action="store_true", help="the CSV's first row is a header, although it holds numbers")
    add("--bits", type=whole_number(1, _MOST_BITS), metavar="B", help="of the driver's grayscale (default: the chip's)")
    add("--gamma", type=number(1, 4), metavar="G", help="the values are 8-bit, before this gamma (pictures: 2.2)")
    add_layout_arguments(group)


def read_expected(args: argparse.Namespace) -> ExpectedFrames | None:
    if args.expect is None:
        _refuse_given(args, ("header", "bits", "gamma", *_FOR_PICTURES), "describes the frames of --expect")
        return None
    try:
        model = model_class(args.chip)
    except ValueError as error:
        raise InputError(str(error)) from None
    chip_bits = next(iter(model.registers.values()))
    bits = args.bits or chip_bits
    if bits > chip_bits > 1:
        raise InputError(f"--bits: the {args.chip.upper()} has {chip_bits} bits of grayscale")
    read = _read_picture if picture_format(args.expect) else _read_table
    frames, description = read(args, model.channels_per_chip, bits)
    return ExpectedFrames(partial(Expectation, frames, planes=bits), description)


def _refuse_given(args: argparse.Namespace, names: tuple[str, ...], why: str) -> None:
    for name in names:
        if getattr(args, name):
            raise InputError(f"--{name.replace('_', '-')} {why}")


def _read_table(args: argparse.Namespace, per_chip: int, bits: int) -> tuple[Callable[[Geometry], Ints], str]:
    _refuse_given(args, _FOR_PICTURES, f"lays out a picture, and {args.expect} is a CSV")
    table = read_frames(args.expect, per_chip, header=args.header, outputs=model_class(args.chip).output_names())
    chips = (args.chain or 1) * (args.rows or 1)
    width = max(1, round(table.width / (chips * per_chip))) * chips * per_chip
    top = GAMMA_INPUT_TOP if args.gamma else (1 << bits) - 1
    frames = table.values(width, top, f"a display of {counted(width // per_chip, 'chip')} or rows of a chip")
    description = f"{counted(len(frames), 'frame')} of {args.expect.name}"
    if args.gamma:
        frames = gamma_table(args.gamma, bits)[frames]
        description += f" with gamma {args.gamma:g}"
    return lambda _: frames, ". ".join([description, *table.remarks])


def _read_picture(args: argparse.Namespace, per_chip: int, bits: int) -> tuple[Callable[[Geometry], Ints], str]:
    require_pillow()
    from ..pictures.reading import read_picture

    pixels = read_picture(args.expect, picture_format(args.expect) or "", args.geometry).pixels
    size, gamma = (pixels.shape[2], pixels.shape[1]), args.gamma or PICTURE_GAMMA

    def lay_out(geometry: Geometry) -> Ints:
        layout = layout_of(args, size, geometry.rows)
        frames = layout.to_frames(pixels, max(geometry.channels, layout.channels))
        return np.asarray(gamma_table(gamma, bits)[frames])

    name = f"{counted(len(pixels), 'frame')} of {args.expect.name}"
    return lay_out, f"{name}, as {layout_of(args, size, 1)} with gamma {gamma:g}"
