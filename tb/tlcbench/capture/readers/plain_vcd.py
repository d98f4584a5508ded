"""The bulk of a VCD file, read with NumPy, since pywellen hands over its changes one Python object at a time.

It takes only text that is nothing but times, and 0s and 1s on declared signals. Whatever else there is, right or
wrong, is left to pywellen.
"""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from tlcmodels.trace import Bools, Ints

_DECIMAL, _BINARY, _CODE = (ord("0"), 10), (ord("0"), 2), (0, 128)
"""Each is the character of digit 0, and the base."""
_Bytes = NDArray[np.uint8]


class NotPlain(Exception):
    pass


def _require(holds: object) -> None:
    if not holds:
        raise NotPlain


class PlainReader:
    def __init__(self, widths: Mapping[str, int]) -> None:
        """`widths` has the code of each logic signal."""
        self.codes = sorted((code for code in widths if code.isascii() and len(code) < 9), key=_number)
        self._numbers = np.array([*map(_number, self.codes), np.iinfo(np.int64).max])
        self._widths = np.array([widths[code] for code in self.codes], np.int64)

    def read(self, text: str, first_tick: int, last_tick: int) -> tuple[Ints, Ints, Ints]:
        """The tick, the place in `codes` and the value of each change. Raises NotPlain."""
        _require(text.isascii())
        data = np.frombuffer(f" {text} ".encode(), np.uint8)
        starts, ends = _words(data)
        heads = data[starts]
        vector = _vector_values(heads == ord("b"))
        named = np.roll(vector, 1)
        timed = (heads == ord("#")) & ~named
        ticks = np.append(first_tick, _numbers(data, starts[timed] + 1, ends[timed], *_DECIMAL))
        _require(ticks[-1] == last_tick and (ticks[1:] >= ticks[:-1]).all())

        at = np.flatnonzero(~(timed | vector))
        wide = named[at]
        numbers = _numbers(data, starts[at] + ~wide, ends[at], *_CODE)
        places = self._numbers.searchsorted(numbers)
        _require((self._numbers[places] == numbers).all())
        values, widths = heads[at].astype(np.int64) - ord("0"), self._widths[places]
        _require((wide | (values >> 1 == 0) & (widths == 1)).all())
        bits_start, bits_end = starts[vector] + 1, ends[vector]
        _require((bits_end - bits_start <= widths[wide]).all())
        values[wide] = _numbers(data, bits_start, bits_end, *_BINARY)
        return ticks[np.cumsum(timed)[at]], places, values


def _number(code: str) -> int:
    return sum(ord(letter) << 7 * place for place, letter in enumerate(reversed(code)))


def _words(data: _Bytes) -> tuple[Ints, Ints]:
    blank = data <= ord(" ")
    _require(np.count_nonzero(blank) == sum(np.count_nonzero(data == space) for space in b" \n\t"))
    bounds = np.flatnonzero(blank[1:] != blank[:-1]) + 1
    return bounds[::2], bounds[1::2]


def _vector_values(starts_with_b: Bools) -> Bools:
    """A code may start with b too, so in a run of such words every other one is a value."""
    at = np.flatnonzero(starts_with_b)
    run_start = np.maximum.accumulate(np.where(np.diff(at, prepend=-2) > 1, at, 0))
    values = np.zeros_like(starts_with_b)
    values[at[(at - run_start) % 2 == 0]] = True
    _require(not values[-1:].any())
    return values


def _numbers(data: _Bytes, starts: Ints, ends: Ints, zero: int, base: int) -> Ints:
    lengths, numbers = ends - starts, np.empty(len(starts), np.int64)
    _require(not len(starts) or 1 <= lengths.min() <= lengths.max() < 63 / np.log2(base))
    for length in np.flatnonzero(np.bincount(lengths)).tolist():
        these = lengths == length
        digits = sliding_window_view(data, length)[starts[these]] - np.uint8(zero)
        _require(digits.max() < base)
        numbers[these] = digits @ base ** np.arange(length - 1, -1, -1)
    return numbers
