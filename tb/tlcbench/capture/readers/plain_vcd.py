"""The body of a VCD file as simulators write it, read with NumPy. Anything else is left to `vcd_words`.

Eight bytes of text are handled as one number, so that a time or a code takes a few operations whatever its length.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from tlcmodels import Wave
from tlcmodels.trace import Ints, all_x, parse_value
from tlcmodels.units import SECOND

from .pauses import RECORDING
from .source import MAX_SECONDS, Tap, in_picoseconds
from .vcd_words import KEYWORDS, LEVELS, OTHER_VALUES, VECTORS, Piece

_Eights = NDArray[np.uint64]

_ODD, _KEYWORD, _TIME, _VALUE, _SCALAR, _CODE = range(6)
"""The kinds of word. The last two each end a change."""
_KINDS = {b"$": _KEYWORD, b"#": _TIME, VECTORS + OTHER_VALUES: _VALUE, LEVELS: _SCALAR}
_KIND_BY_HEAD = bytes(next((kind for heads, kind in _KINDS.items() if head in heads), _ODD) for head in range(256))
_LEVEL = np.array([parse_value(chr(letter)) if letter in LEVELS else -1 for letter in range(256)], np.int64)
_LAST_BYTES = np.array([(1 << 64) - (1 << 64 - 8 * count) for count in range(9)], np.uint64)
_EACH_BYTE = 0x0101010101010101
_MAX_DIGITS = 18
_MAX_KEYWORDS = 1000
_SHORT_CODES = 1 << 16
_MARGIN = 24


class NotPlain(Exception):
    pass


def _require(holds: object) -> None:
    if not holds:
        raise NotPlain


class _Words:
    def __init__(self, text: bytes) -> None:
        self._padded = b"".join((bytes(_MARGIN), b" ", text, b" "))
        self.data = np.frombuffer(self._padded, np.uint8, offset=_MARGIN)
        blanks = np.flatnonzero(self.data <= ord(" "))
        _require(not self.data[blanks].tobytes().translate(None, b" \n\r\t"))
        self.starts, self.ends = blanks[:-1] + 1, blanks[1:]
        if not (filled := self.starts != self.ends).all():
            self.starts, self.ends = self.starts[filled], self.ends[filled]
        self.heads = self.data[self.starts]
        self.kinds = np.frombuffer(bytearray(self.heads).translate(_KIND_BY_HEAD), np.uint8)
        self.rest = b""
        if len(valued := np.flatnonzero(self.kinds == _VALUE)):
            # A code may start with b too, so in a run of such words every other one is a value.
            run_start = np.maximum.accumulate(np.where(np.diff(valued, prepend=-2) > 1, valued, 0))
            valued = valued[(valued - run_start) & 1 == 0]
            if valued[-1] == len(self.kinds) - 1:
                self.rest, valued = text[self.starts[-1] - 1 :], valued[:-1]
            self.kinds[valued + 1] = _CODE
        _require(self.kinds.all())

    def eight_before(self, ends: Ints, skipped: int = 0) -> _Eights:
        """The last letter is the highest byte."""
        eights = np.ndarray(len(self.data), "<u8", self._padded, _MARGIN - 8 - skipped, (1,))
        return eights[ends]

    def text(self, word: int) -> bytes:
        return self.data[self.starts[word] : self.ends[word]].tobytes()

    def decimals(self, words: Ints) -> Ints:
        """The numbers that follow these words' first letters."""
        ends = self.ends[words]
        lengths = ends - self.starts[words] - 1
        shortest, longest = int(lengths.min()), int(lengths.max())
        _require(1 <= shortest <= longest <= _MAX_DIGITS)
        numbers = np.zeros(len(words), np.uint64)
        for done in range(0, longest, 8):
            digits = self.eight_before(ends, done)
            digits ^= np.uint64(ord("0") * _EACH_BYTE)
            digits &= _LAST_BYTES[np.clip((longest if shortest == longest else lengths) - done, 0, 8)]
            _require(digits.view(np.uint8).max() <= 9)
            # Neighbouring digits are joined, then neighbouring pairs, then fours.
            for bits, power, mask in ((8, 10, 0x00FF00FF00FF00FF), (16, 100, 0x0000FFFF0000FFFF), (32, 10**4, 0)):
                digits *= np.uint64((power << bits) + 1)
                digits >>= np.uint64(bits)
                if mask:
                    digits &= np.uint64(mask)
            numbers += digits * np.uint64(10**done) if done else digits
        return numbers.view(np.int64)

    def codes(self, words: Ints) -> Ints:
        ends = self.ends[words]
        lengths = ends - self.starts[words] - (self.kinds[words] == _SCALAR)
        longest = lengths.max(initial=1)
        _require(1 <= lengths.min(initial=1) <= longest < 8)
        if longest == 1:
            return self.data[ends - 1].astype(np.int64)
        codes: Ints = (self.eight_before(ends) >> (64 - 8 * lengths).astype(np.uint64)).view(np.int64)
        return codes

    def values(self, words: Ints, tap: Tap, declared_width: int) -> Ints:
        """Of the changes that end with these words."""
        named = self.kinds[words] == _CODE
        if not named.any() and (tap.low, tap.width) == (0, 1) and declared_width:
            levels: Ints = _LEVEL[self.heads[words]]
            return levels
        words = words - named
        first = self.starts[words] + named
        end = np.where(named, self.ends[words], first + 1)
        logic = ~np.isin(self.heads[words], list(OTHER_VALUES))
        _require(((first < end) & (end - first <= declared_width) | ~logic).all())
        values = np.zeros(len(words), np.int64)
        for bit in range(tap.width):
            at = end - 1 - tap.low - bit
            levels = _LEVEL[self.data[np.maximum(at, first)]]
            _require((levels[logic] >= 0).all())
            values |= np.where((at < first) & (levels == 1), 0, levels) << bit
        return np.where(logic, values, all_x(tap.width))


class PlainReader:
    def __init__(self, widths: Mapping[bytes, int], taps: Sequence[Tap], tick_ps: Fraction) -> None:
        self._widths, self._taps, self._tick_ps = widths, taps, tick_ps
        codes = sorted(int.from_bytes(code, "little") for code in widths if len(code) < 8)
        self._codes = np.array([*codes, np.iinfo(np.int64).max], np.int64)
        self._declared = np.zeros(_SHORT_CODES, np.bool_)
        self._declared[self._codes[self._codes < _SHORT_CODES]] = True

    def read(self, text: bytes, now_ps: int) -> Piece:
        """As WordReader.read, but raises NotPlain."""
        words = _Words(text)
        timed = words.kinds == _TIME
        times, stretches = self._times(words, np.flatnonzero(timed), now_ps), np.cumsum(timed, dtype=np.int32)
        changes = np.flatnonzero(words.kinds >= _SCALAR)
        codes = words.codes(changes)
        if codes.max(initial=0) < _SHORT_CODES:
            _require(self._declared[codes].all())
        else:
            _require((self._codes[self._codes.searchsorted(codes)] == codes).all())
        waves = {}
        for tap in self._taps:
            code = tap.net.encode("latin-1")
            own = changes[np.flatnonzero(codes == int.from_bytes(code, "little"))] if len(code) < 8 else changes[:0]
            waves[tap.key] = Wave(times.take(stretches[own]), words.values(own, tap, self._widths[code]))
        keywords = np.flatnonzero(words.kinds == _KEYWORD)
        _require(len(keywords) <= _MAX_KEYWORDS and all(words.text(word) in KEYWORDS for word in keywords.tolist()))
        turns = {word: turn for word in keywords.tolist() if (turn := KEYWORDS[words.text(word)]) is not None}
        waves[RECORDING] = Wave.of(times[stretches[list(turns)]], list(turns.values()))
        return Piece(waves, int(times[-1]), words.rest)

    def _times(self, words: _Words, timed: Ints, now_ps: int) -> Ints:
        """`now_ps`, and then the time of each of these words."""
        if not len(timed):
            return np.array([now_ps], np.int64)
        ticks = words.decimals(timed)
        _require((ticks[1:] >= ticks[:-1]).all() and int(ticks[-1]) * self._tick_ps <= MAX_SECONDS * SECOND)
        times = np.concatenate(([now_ps], in_picoseconds(ticks, self._tick_ps)))
        _require(times[1] >= now_ps)
        return times
