"""The body of a VCD file, one word after another. It takes every dialect, and says what is wrong with a bad file."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from tlcmodels import Wave
from tlcmodels.trace import all_x
from tlcmodels.units import SECOND

from .pauses import RECORDING
from .source import MAX_SECONDS, Tap, too_long

KEYWORDS = {b"$dumpoff": 0, b"$dumpon": 1, b"$dumpvars": None, b"$dumpall": None, b"$end": None}
"""Each with what it makes of RECORDING."""
LEVELS = b"01xXzZuUwWlLhH-"
VECTORS, OTHER_VALUES = b"bB", b"rRsS"
_WORD = re.compile(rb"\S+")
_TIME = re.compile(rb"#(\d{1,24})(\.\d{0,24})?")


class Piece(NamedTuple):
    waves: dict[str, Wave]
    last_ps: int
    rest: bytes
    """A last value whose code has yet to come."""


class Fault(Exception):
    def __init__(self, at: int, what: str) -> None:
        super().__init__(what)
        self.at = at


class WordReader:
    def __init__(self, widths: Mapping[bytes, int], taps: Sequence[Tap], tick_ps: Fraction) -> None:
        self._widths, self._taps, self._tick_ps = widths, taps, tick_ps
        self._tapped: dict[bytes, list[Tap]] = {}
        for tap in taps:
            self._tapped.setdefault(tap.net.encode("latin-1"), []).append(tap)

    def read(self, text: bytes, now_ps: int) -> Piece:
        """`text` is whole words, without comments. Raises Fault."""
        changes: dict[str, list[tuple[int, int]]] = {key: [] for key in (RECORDING, *(tap.key for tap in self._taps))}
        words, rest = _WORD.finditer(text), b""
        for found in words:
            word, at = found[0], found.start()
            if word.startswith(b"#"):
                now_ps = self._time(word, at, now_ps)
                continue
            if word in KEYWORDS:
                if (recording := KEYWORDS[word]) is not None:
                    changes[RECORDING].append((now_ps, recording))
                continue
            if word[0] not in LEVELS + VECTORS + OTHER_VALUES:
                raise Fault(at, f"{_shown(word)} is not a time or a change")
            if word[0] in LEVELS and len(word) > 1:
                value, code = word[:1], word[1:]
            elif named := next(words, None):
                value, code = word, named[0]
            else:
                rest = text[at:]
                break
            if code not in self._widths:
                raise Fault(at, f"no signal was declared with the code {_shown(code)}")
            for tap in self._tapped.get(code, ()):
                changes[tap.key].append((now_ps, self._value(value, code, tap, at)))
        waves = {key: Wave.of([t for t, _ in pairs], [v for _, v in pairs]) for key, pairs in changes.items()}
        return Piece(waves, now_ps, rest)

    def _time(self, word: bytes, at: int, now_ps: int) -> int:
        if not (found := _TIME.fullmatch(word)):
            raise Fault(at, f"{_shown(word)} is not a time or a change")
        # Migen writes fractions.
        ticks = Fraction(word[1:].decode()) if found[2] and found[2].strip(b".0") else int(found[1])
        time_ps = int((ticks * self._tick_ps.numerator + self._tick_ps.denominator // 2) // self._tick_ps.denominator)
        if time_ps < now_ps:
            raise Fault(at, f"time runs backwards, to {word.decode()}")
        if time_ps > MAX_SECONDS * SECOND:
            raise Fault(at, f"it {too_long(self._tick_ps)}")
        return time_ps

    def _value(self, word: bytes, code: bytes, tap: Tap, at: int) -> int:
        if word[0] in OTHER_VALUES:
            return all_x(tap.width)
        levels = word[word[0] in VECTORS :].decode("latin-1")
        if len(levels) > self._widths[code]:
            raise Fault(at, f"{len(levels)} bits are given for a signal of {self._widths[code]}")
        try:
            return tap.bits_in(levels or "?")
        except ValueError:
            raise Fault(at, f"{_shown(word)} is not a row of bits") from None


def _shown(word: bytes) -> str:
    return repr(word[:40].decode(errors="replace"))
