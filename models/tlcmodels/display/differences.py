"""Names the difference between two pictures by the simplest thing that explains it.

"Simplest" is the shortest description, in bits. An explanation counts only if it is much shorter than a list of the
wrong dots, so random damage is given no name.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from math import lgamma, log, log2

import numpy as np
from numpy.typing import ArrayLike

from ..trace import Bools, Floats, Ints
from .geometry import Geometry
from .transformations import Transformation, counted, transformations

_KIND_BITS = 4
"""To choose among the kinds of transformation."""
_LEAST_SAVING_BITS = 7
"""Random damage saves this much less than once in 2**7 times."""
_TABLE_WIDTH = 100
_TABLE_ROWS = 2


@dataclass(frozen=True, eq=False)
class Difference:
    kind: str
    """Such as "moved-channels" or "stuck-bit"; "dots" where nothing explains it."""
    text: str
    expected: Ints
    seen: Ints
    wrong: Bools
    """Like the two pictures, [row, channel]."""

    def __str__(self) -> str:
        return "\n".join([self.text, *self.table()])

    def table(self) -> list[str]:
        """Expected above seen, around the first wrong dot of the first wrong rows."""
        lines = []
        digits = max(len(str(each)) for each in (self.expected.max(), self.seen.max(), self.seen.shape[1] - 1))
        for row in np.flatnonzero(self.wrong.any(axis=1))[:_TABLE_ROWS]:
            title = f"row {row}, channel" if len(self.seen) > 1 else "channel"
            fitting = (_TABLE_WIDTH - 16) // (digits + 1) // 8 * 8
            first = max(0, min(int(self.wrong[row].argmax()) // 8 * 8, self.seen.shape[1] - fitting))
            shown = slice(first, first + fitting)
            cells = {
                title: range(self.seen.shape[1])[shown],
                "expected": self.expected[row, shown].tolist(),
                "seen": ["?" if value < 0 else value for value in self.seen[row, shown].tolist()],
                "": ["^" if wrong else "" for wrong in self.wrong[row, shown]],
            }
            for label, values in cells.items():
                lines.append(f"{label:<{len(title) + 1}}{''.join(f' {each:>{digits}}' for each in values)}".rstrip())
        return lines


def difference(
    expected: ArrayLike,
    seen: ArrayLike,
    geometry: Geometry,
    *,
    others: Mapping[str, ArrayLike] | None = None,
    checked: Bools | None = None,
) -> Difference | None:
    """None if the pictures are the same.

    `others` are pictures that may have been shown in its place, by a name such as "frame 3". Only the dots or
    channels that are set in `checked` are compared.
    """
    wanted, shown = (np.asarray(each, np.int64).reshape(geometry.shape) for each in (expected, seen))
    compared = np.broadcast_to(True if checked is None else checked, geometry.shape)
    wrong = (wanted != shown) & compared
    if not wrong.any():
        return None
    named = {label: np.asarray(other, np.int64).reshape(geometry.shape) for label, other in (others or {}).items()}
    kind, text = _name(wanted, np.where(compared, shown, wanted), compared, geometry, named)
    return Difference(kind, text, wanted, shown, wrong)


def _name(
    expected: Ints, seen: Ints, compared: Bools, geometry: Geometry, others: Mapping[str, Ints]
) -> tuple[str, str]:
    wrong = expected != seen
    if not seen[compared].any():
        return "dark", "the picture is dark"
    for label, other in others.items():
        if np.array_equal(other[compared], seen[compared]):
            return "other-picture", f"{label} is shown in its place"
    if (seen[compared] < 0).all():
        return "unknown", "the picture is unknown"
    if (seen[compared] == geometry.top).all() and np.count_nonzero(wrong) > 1:
        return "all-on", "every LED is fully on"
    if (seen + expected == geometry.top)[compared].all():
        return "inverted", "every value is inverted"
    dot_bits = _dot_bits(expected, seen, geometry)
    listing_bits = _choice_bits(int(compared.sum()), int(wrong.sum())) + dot_bits[wrong].sum()
    best, least_bits = None, listing_bits - _LEAST_SAVING_BITS
    for each in transformations(expected, seen, geometry, others):
        if (bits := _KIND_BITS + each.choice_bits) < least_bits and _explains(each, seen, compared):
            # It must spell out the dots that it leaves open.
            bits += 0 if each.open is None else np.maximum(dot_bits, 1)[each.open & compared].sum()
            if bits < least_bits:
                best, least_bits = each, bits
    return (best.kind, best.text) if best else _list_dots(expected, seen, geometry)


def _explains(transformation: Transformation, seen: Ints, compared: Bools) -> bool:
    claimed = compared if transformation.open is None else compared & ~transformation.open
    return not ((transformation.result != seen) & claimed).any()


def _choice_bits(dots: int, wrong: int) -> float:
    """To say how many dots are wrong, and which."""
    ways = lgamma(dots + 1) - lgamma(wrong + 1) - lgamma(dots - wrong + 1)
    return ways / log(2) + min(log2(dots), 2 * log2(wrong) + 1)


def _dot_bits(expected: Ints, seen: Ints, geometry: Geometry) -> Floats:
    """To give each dot's seen value by itself, in the cheapest way that damage to one dot takes."""
    if geometry.bits == 1:
        return np.zeros(seen.shape)
    flipped = expected ^ seen
    known, counts = np.unique(expected, return_counts=True)
    share = np.where(np.isin(seen, known), counts[known.searchsorted(seen).clip(0, len(known) - 1)], 0) / seen.size
    ways = [
        np.full(seen.shape, float(geometry.bits)),
        np.where((seen <= 0) | (seen == geometry.top), 1, np.inf),
        np.where(flipped & (flipped - 1) == 0, log2(geometry.bits), np.inf),
        1 + 2 * np.log2(np.maximum(abs(seen - expected), 1)),
        -np.log2(np.maximum(share, 2.0**-geometry.bits)),
    ]
    bits: Floats = np.min(ways, axis=0)
    return bits


def _list_dots(expected: Ints, seen: Ints, geometry: Geometry) -> tuple[str, str]:
    wrong = expected != seen
    rows, channels = np.nonzero(wrong)
    value = seen[rows[0], channels[0]]
    first = f"{geometry.dot(rows[0], channels[0])} is {'unknown' if value < 0 else value}"
    first += f", not {expected[rows[0], channels[0]]}"
    if len(rows) == 1:
        return "dots", first
    parts = {
        "channel": channels if geometry.rows > 1 else None,
        "chip": channels // geometry.channels_per_chip if geometry.chain * geometry.lanes > 1 else None,
        "lane": channels // (geometry.channels // geometry.lanes)
        if geometry.lanes > 1 and geometry.chain > 1
        else None,
        "row": rows if geometry.rows > 1 else None,
    }
    places = [f"{noun} {at[0]}" for noun, at in parts.items() if at is not None and (at == at[0]).all()]
    state = "dark" if not seen[wrong].any() else "unknown" if (seen[wrong] < 0).all() else "wrong"
    where = f", all in {places[0]}" if places else ""
    return "dots", f"{counted(len(rows), 'dot')} of {wrong.size} are {state}{where}; {first}"
