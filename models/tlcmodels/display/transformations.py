"""The mistakes that turn one picture into another. Each says what it would have made of the expected picture."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from math import log2

import numpy as np

from ..trace import Bools, Ints
from .geometry import Geometry

_FURTHEST = 64
"""Moves of more channels than this are tried only in whole chips."""


@dataclass(frozen=True, eq=False)
class Transformation:
    kind: str
    text: str
    result: Ints
    choice_bits: float
    """What it takes to single this one out among those of its kind."""
    open: Bools | None = None
    """The dots that it says nothing about, such as those that a move leaves empty."""


def transformations(
    expected: Ints, seen: Ints, geometry: Geometry, others: Mapping[str, Ints]
) -> Iterator[Transformation]:
    """All that are worth trying. `seen` only suggests their figures; the caller judges each."""
    yield from _moved_channels(expected, geometry)
    yield from _moved_rows(expected, geometry)
    yield from _reversed_order(expected, geometry)
    yield from _stuck_address(expected, geometry)
    yield from _torn(expected, seen, geometry, others)
    if geometry.bits > 1:
        yield from _moved_bits(expected, geometry)
        yield from _reversed_bits(expected, geometry)
        yield from _stuck_bits(expected, seen, geometry)
        yield from _rescaled(expected, seen, geometry)


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def _number_bits(number: int) -> float:
    """Small figures are likelier, and one bit goes to the sign."""
    return 2 + 2 * log2(abs(number))


def _groups(geometry: Geometry) -> dict[int, str]:
    """The runs of channels within which things go wrong, by length, each with the words that name it."""
    chip, lane = geometry.channels_per_chip, geometry.channels_per_chip * geometry.chain
    return {chip: " within each chip", lane: " within each lane", geometry.channels: ""}


def _shifted(items: Ints, places: int) -> tuple[Ints, Bools]:
    """Moved up along the last axis, and the places that were left, which hold what fell off the other end."""
    left = np.zeros(items.shape, bool)
    left[..., slice(places) if places > 0 else slice(places, None)] = True
    return np.roll(items, places, axis=-1), left


def _moves(kind: str, text: str, moved: Ints, left: Bools, choice_bits: float) -> Iterator[Transformation]:
    yield Transformation(kind, text, moved, choice_bits + 1)
    yield Transformation(kind, text, np.where(left, 0, moved), choice_bits + 2)
    yield Transformation(kind, text, moved, choice_bits + 2, left)


def _direction(places: int, noun: str) -> str:
    return f"towards higher {noun}s" if places > 0 else f"towards {noun} 0"


def _moved_channels(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    chip = geometry.channels_per_chip
    groups = {geometry.rows * geometry.channels: ", running on from row to row", **_groups(geometry)}
    for group, where in groups.items():
        reach = min(group, geometry.channels)
        for distance in sorted({*range(1, min(reach, _FURTHEST)), *range(chip, min(reach, chip * _FURTHEST), chip)}):
            steps, noun = (distance // chip, "chip") if distance % chip == 0 else (distance, "channel")
            for places in (distance, -distance):
                moved, left = _shifted(expected.reshape(-1, group), places)
                moved, left = moved.reshape(expected.shape), left.reshape(expected.shape)
                text = f"the picture is moved by {counted(steps, noun)}{where}, {_direction(places, 'channel')}"
                yield from _moves("moved-channels", text, moved, left, _number_bits(steps) + (2 if where else 1))


def _moved_rows(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    for distance in range(1, geometry.rows):
        for places in (distance, -distance):
            moved, left = _shifted(expected.T, places)
            when = f"{counted(distance, 'row')} {'late' if places > 0 else 'early'}"
            text = f"the picture is moved by {counted(distance, 'row')}: each row's values show {when}"
            yield from _moves("moved-rows", text, moved.T, left.T, _number_bits(distance))


def _stream(values: Ints, bits: int, group: int) -> Ints:
    """[run of channels, bit], from the lowest bit of the run's first channel, which is sent last."""
    spread: Ints = (values[..., None] >> np.arange(bits) & 1).astype(np.uint8)
    return spread.reshape(-1, group * bits)


def _values(stream: Ints, geometry: Geometry) -> Ints:
    values: Ints = stream.reshape(*geometry.shape, geometry.bits) @ (1 << np.arange(geometry.bits, dtype=np.int64))
    return values


def _moved_bits(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    bits, lane = geometry.bits, geometry.channels_per_chip * geometry.chain
    for group, where in {geometry.channels_per_chip: " within each chip", lane: ""}.items():
        stream = _stream(expected, bits, group)
        for distance in (each for each in range(1, min(3 * bits, group * bits)) if each % bits):
            for places in (distance, -distance):
                moved, left = _shifted(stream, places)
                cause = "clocks too many" if places > 0 else "clocks too few"
                text = f"the picture is moved by {counted(distance, 'bit')}{where}, as by {cause} before the latch"
                dots = np.asarray(left.reshape(*expected.shape, bits).any(axis=2))
                yield Transformation("moved-bits", text, _values(moved, geometry), _number_bits(distance) + 1, dots)


def _reversed_order(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    parts = expected.reshape(geometry.rows, geometry.lanes, geometry.chain, geometry.channels_per_chip)
    orders = {
        (2, 3): ("channels", "the channels are in reverse order"),
        (3,): ("channels", "the channels of each chip are in reverse order"),
        (2,): ("chips", "the chips are in reverse order"),
        (1,): ("lanes", "the lanes are in reverse order"),
        (0,): ("rows", "the rows are in reverse order"),
        (1, 2, 3): ("channels", "the channels of all lanes together are in reverse order"),
        (0, 1, 2, 3): ("picture", "the rows and the channels are both in reverse order"),
    }
    for axes, (what, text) in orders.items():
        yield Transformation(f"reversed-{what}", text, np.flip(parts, axes).reshape(expected.shape), 4.5)
    for group in (2, 3, 4, 8):
        if geometry.channels % group == 0:
            turned = expected.reshape(-1, group)[:, ::-1].reshape(expected.shape)
            yield Transformation(
                "reversed-channels", f"the channels are in reverse order in groups of {group}", turned, 5
            )


def _reversed_bits(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    bits, lane = geometry.bits, geometry.channels_per_chip * geometry.chain
    stream = _stream(expected, bits, lane)
    orders = [
        ("bits", "the bits of each value are in reverse order", bits, 1),
        ("bits", "the bits of the whole frame are in reverse order", lane * bits, 1),
        ("bits", "the bits of each chip's frame are in reverse order", geometry.channels_per_chip * bits, 1),
        ("bits", "the bits of each byte are in reverse order", 8, 1),
        *(("bytes", f"the bytes are in reverse order in groups of {size}", 8 * size, 8) for size in (2, 3, 4)),
        ("bytes", "the bytes of the whole frame are in reverse order", lane * bits, 8),
    ]
    for what, text, group, unit in orders:
        if lane * bits % group == 0 and group % unit == 0:
            turned = stream.reshape(-1, group // unit, unit)[:, ::-1]
            yield Transformation(f"reversed-{what}", text, _values(turned, geometry), 3)
    # A driver that uses fewer bits than the chip has turns only those.
    for width in range(max(int(expected.max()).bit_length(), 2), bits):
        turned = (expected[..., None] >> np.arange(width) & 1) @ (1 << np.arange(width)[::-1])
        yield Transformation("reversed-bits", f"the {width} bits of each value are in reverse order", turned, 5)


def _stuck_address(expected: Ints, geometry: Geometry) -> Iterator[Transformation]:
    """A counter or an address that lacks a bit shows some dots twice and others never."""
    parts = expected.reshape(geometry.rows, geometry.lanes, -1)
    for axis, noun in enumerate(("row", "lane", "channel")):
        count = parts.shape[axis]
        index = np.arange(count)
        sources = {f"every {noun} shows the values of {noun} {only}": np.full(count, only) for only in (0, count - 1)}
        for bit in range((count - 1).bit_length()):
            sources[f"bit {bit} of the {noun} number is stuck at 0"] = index & ~(1 << bit)
            sources[f"bit {bit} of the {noun} number is stuck at 1"] = index | 1 << bit
            sources[f"bit {bit} of the {noun} number is inverted"] = index ^ 1 << bit
        for text, source in sources.items():
            if source.max() < count:
                result = parts.take(source, axis).reshape(expected.shape)
                yield Transformation("wrong-address", text, result, 3 + log2(len(sources)))


def _stuck_bits(expected: Ints, seen: Ints, geometry: Geometry) -> Iterator[Transformation]:
    known = seen >= 0
    for level, changed in enumerate((expected & ~seen, ~expected & seen)):
        mask = int(np.bitwise_or.reduce(changed[known], initial=0))
        if stuck := [bit for bit in range(geometry.bits) if mask >> bit & 1]:
            if len(stuck) == 1:
                which = f"bit {stuck[0]} of every value is"
            elif stuck[-1] - stuck[0] < len(stuck):
                which = f"bits {stuck[0]} to {stuck[-1]} of every value are"
            else:
                which = f"bits {', '.join(map(str, stuck))} of every value are"
            result = expected | mask if level else expected & ~mask
            choice_bits = 1 + min(len(stuck) * log2(geometry.bits), geometry.bits + 1)
            yield Transformation("stuck-bit", f"{which} stuck at {level}", result, choice_bits)


def _rescaled(expected: Ints, seen: Ints, geometry: Geometry) -> Iterator[Transformation]:
    top, most = geometry.top, int(seen.max())
    yield Transformation(
        "capped", f"no value is above {most}, as if the cycle were cut short", expected.clip(0, most), 8
    )
    for places in range(1, geometry.bits):
        cost = _number_bits(places)
        yield Transformation("scaled", f"every value is divided by {1 << places}", expected >> places, cost)
        for result in (expected << places & top, (expected << places).clip(0, top), expected << places):
            yield Transformation("scaled", f"every value is multiplied by {1 << places}", result, cost + 1)
    # Values at either end may have been clipped, and say nothing of the figure.
    inside = (seen > 0) & (seen < most) & (expected > 0)
    if not inside.any():
        inside = (seen > 0) & (expected > 0)
    if not inside.any():
        return
    if offset := int(np.median(seen[inside] - expected[inside])):
        text = f"is {abs(offset)} too {'high' if offset > 0 else 'low'}"
        moved, cost = expected + offset, _number_bits(offset) + 2
        for result in (moved.clip(0, top), moved.clip(0), moved & top):
            yield Transformation("offset", f"every value {text}", result, cost)
            yield Transformation("offset", f"every lit value {text}", np.where(expected > 0, result, 0), cost)
    ratio = seen[inside].sum() / expected[inside].sum()
    scaled = (expected * ratio).clip(0, top)
    # Rounding is the driver's own, and so costs each dot its last bits.
    result = np.where(abs(scaled - seen) < 1.5, seen, np.rint(scaled)).astype(np.int64)
    rounding_bits = log2(3) * np.count_nonzero(expected)
    text = f"every value is scaled to {100 * ratio:.3g} %"
    yield Transformation("scaled", text, result, geometry.bits + rounding_bits)


def _torn(expected: Ints, seen: Ints, geometry: Geometry, others: Mapping[str, Ints]) -> Iterator[Transformation]:
    wrong = np.flatnonzero(expected != seen)
    address = np.arange(expected.size).reshape(expected.shape)
    first, last = (geometry.dot(*divmod(int(at), geometry.channels)) for at in wrong[[0, -1]])
    parts = {f"from {first} on": address >= wrong[0], f"up to {last}": address <= wrong[-1]}
    for label, other in others.items():
        cost = log2(len(others)) + 1
        for where, part in parts.items():
            text = f"the picture is torn: {where} it is {label}"
            yield Transformation("torn", text, np.where(part, other, expected), cost + log2(seen.size))
        choices = np.count_nonzero(other != expected)
        text = f"the picture is torn: it has {counted(len(wrong), 'dot')} of {label}"
        yield Transformation("torn", text, np.where(seen == other, other, expected), cost + choices)
