"""Whether latched values make far more sense when their bits are read another way."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from tlcmodels import Latch
from tlcmodels.trace import Ints

from . import rules
from .rules import Suspect

_LEAST_SAVING_BITS = 20
_MOST_CHANNELS = 256

Reading = Callable[[Ints], Ints]


def find_odd_values(latches: Sequence[Latch], width: int) -> Iterator[Suspect]:
    """`latches` are pictures whose values are all known, each `width` bits sent one after another."""
    streams = [(latch.values[:_MOST_CHANNELS][::-1, None] >> np.arange(width)[::-1] & 1).ravel() for latch in latches]
    if not streams:
        return

    def cost(reading: Reading) -> float:
        return sum(_bits_to_describe(_words(reading(stream), width), width) for stream in streams)

    as_latched = cost(lambda bits: bits)
    if as_latched < _LEAST_SAVING_BITS * len(streams):
        return
    least, looks, cure, reading = min(((cost(x[2]), *x) for x in _readings(width)), key=lambda entry: entry[0])
    if 2 * least <= as_latched and as_latched - least >= _LEAST_SAVING_BITS * len(streams):
        righted = np.trim_zeros(_words(reading(streams[0]), width)[::-1][1:-1])
        values = " ".join(map(str, righted[:6]))
        message = f"the values look {looks}: put right, the first frame has {values} in a row"
        summary = f"the wrong LEDs may light, because the latched values look {looks}"
        yield Suspect(
            rules.finding(rules.ODD_VALUES, latches[0].time_ps, message, cure), "firmware", summary, {"short-cycle"}
        )


def _readings(width: int) -> Iterator[tuple[str, str, Reading]]:
    def reversing(group: int, unit: int) -> Reading:
        return lambda bits: bits.reshape(-1, group // unit, unit)[:, ::-1].ravel()

    def shifting(places: int) -> Reading:
        return lambda bits: np.roll(bits, places)

    first = "send the most significant bit first"
    for group in (16, 24, 32):
        looks = f"byte-swapped in groups of {group // 8}"
        yield looks, "send the most significant byte first, or send single bytes", reversing(group, 8)
    yield "bit-reversed in each byte", first, reversing(8, 1)
    yield "bit-reversed", first, reversing(width, 1)
    for places in range(1, width):
        looks = f"shifted by {places} bit{'s' * (places > 1)} up the chain, or by {width - places} down"
        yield looks, "send nothing between the frame's last bit and its latch", shifting(places)


def _words(bits: Ints, width: int) -> Ints:
    words: Ints = bits.reshape(-1, width) @ (1 << np.arange(width)[::-1])
    return words


def _bits_to_describe(words: Ints, width: int) -> float:
    """Real pictures are off, fully on, or like a neighbour, the same colour of the last pixel, or a ramp."""
    words = words[1:-1]  # A shift loses bits at the ends.
    top = (1 << width) - 1
    # Values scaled up from fewer bits are no less orderly.
    ones = int(np.bitwise_or.reduce(words[words < top], initial=0))
    step = ones & -ones or 1
    past = np.concatenate((np.zeros(4, np.int64), words))
    before = [past[4 - lag : -lag] for lag in (1, 2, 3, 4)]
    guesses = np.array([*before, (2 * before[0] - before[1]) & top, np.zeros_like(words), np.full_like(words, top)])
    return float(np.log2(1 + np.abs(guesses - words).min(axis=0) / step).sum())
