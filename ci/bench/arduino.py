"""A synthetic sigrok capture of an Arduino that drives two TLC5940s, and the least work that reading it takes."""

from __future__ import annotations

import random
import sys
import zipfile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

RATE_HZ = 24_000_000
_PINS = ("SCLK", "SIN", "XLAT", "BLANK", "GSCLK")
_SCLK, _SIN, _XLAT, _BLANK, _GSCLK = (1 << bit for bit in range(len(_PINS)))
_CHANNELS = 32
_PICTURES = 16
_CYCLE = 16384
"""Clocks of the 16 MHz processor in a PWM cycle. GSCLK and SCLK each take four."""
_FRAME = 2 * _CYCLE
_BYTE = 48
_SLIP = 37
"""Samples that the analyser gains in one round of the pictures, 47 ppm, as its crystal is not the board's."""
_MEMBER = 1 << 22
_CACHED = 1 << 18
"""Samples at a time. Larger blocks are slower, which would flatter what is compared with this."""

_Bytes = NDArray[np.uint8]


def _frame(words: list[int]) -> _Bytes:
    """The pins at each clock of the processor: two PWM cycles, the words shifted in the first, and their latch."""
    pins = np.resize(np.array([0, _GSCLK, _GSCLK, 0], np.uint8), _FRAME)
    for at, bit in enumerate("".join(f"{word:012b}" for word in words)):
        start = 1000 + _BYTE * (at // 8) + 4 * (at % 8)
        pins[start:] = pins[start:] & ~np.uint8(_SIN) | _SIN * int(bit)
        pins[start + 2 : start + 4] |= _SCLK
    pins.reshape(2, _CYCLE)[:, -5:-1] |= _BLANK
    pins[-5:-3] |= _XLAT
    return pins


def write_session(path: Path, seconds: float, *, floating: str = "", edges: int = 0) -> int:
    """A new picture in every other PWM cycle, while GSCLK runs at 4 MHz. Returns the number of latches.

    A pin that is `floating` changes `edges` times at random in each round of the pictures, which takes 33 ms.
    """
    pick = random.Random(1)
    pins = np.concatenate([_frame([pick.getrandbits(12) for _ in range(_CHANNELS)]) for _ in range(_PICTURES)])
    count = len(pins) * 3 // 2 + _SLIP
    once = pins[np.arange(count, dtype=np.int64) * len(pins) // count]
    if floating:
        flips, bit = np.zeros(count, np.uint8), np.uint8(1 << _PINS.index(floating))
        flips[np.random.default_rng(1).choice(count, edges, replace=False)] = bit
        once = once & ~bit | np.bitwise_xor.accumulate(flips)
    rounds = max(1, round(seconds * RATE_HZ / count))
    enough = np.tile(once, _MEMBER // count + 2)
    probes = "".join(f"probe{number}={name}\n" for number, name in enumerate(_PINS, 1))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("version", "2")
        device = f"capturefile=logic-1\ntotal probes=8\nsamplerate={RATE_HZ // 10**6} MHz\nunitsize=1\n{probes}"
        archive.writestr("metadata", f"[global]\nsigrok version=0.5.2\n\n[device 1]\n{device}")
        for number, start in enumerate(range(0, rounds * count, _MEMBER), 1):
            samples = enough[start % count :][: min(_MEMBER, rounds * count - start)]
            archive.writestr(f"logic-1-{number}", samples.tobytes())
    return rounds * _PICTURES


def count_edges(path: Path) -> int:
    """Unpacks a session and finds where each pin changes."""
    edges, last = 0, np.empty(0, np.uint8)
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist()[2:]:
            with archive.open(name) as member:
                while block := member.read(_CACHED):
                    samples = np.concatenate((last, np.frombuffer(block, np.uint8)))
                    changes, last = samples[1:] ^ samples[:-1], samples[-1:]
                    edges += sum(len(np.flatnonzero(changes & (1 << bit) != 0)) for bit in range(len(_PINS)))
    return edges


if __name__ == "__main__":
    print(count_edges(Path(sys.argv[1])), "edges")
