"""An input pin that is not simply one signal of the design."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from tlcmodels.trace import parse_value

from ..pin_spec import Bits
from .signals import OnChange, bits_of, watch

_INVERTED = str.maketrans("01lLhH", "101100")


def invert(bits: str) -> str:
    return bits.translate(_INVERTED)


def select(part: Bits[Any], bits: str) -> str:
    """The part's bits, from those of its whole signal."""
    end = len(bits) - part.low
    own = bits[end - part.width : end]
    return invert(own) if part.inverted else own


class Bundle:
    """Bits of signals, and levels, from the lowest up. Not every simulator can watch a bit, so wholes are watched."""

    def __init__(self, parts: Sequence[Bits[Any] | int]) -> None:
        self._parts = parts[::-1]

    def watch(self, on_change: OnChange, *, quiet: bool) -> None:
        """Calls `on_change` now and at every change of the bundle's own bits."""
        texts = [str(p) if isinstance(p, int) else select(p, bits_of(p.signal)) for p in self._parts]
        told = ""

        def changed(signal: Any, time_ps: int, bits: str) -> None:
            nonlocal told
            for at, part in enumerate(self._parts):
                if isinstance(part, Bits) and part.signal is signal:
                    texts[at] = select(part, bits)
            before, told = told, "".join(texts)
            if told != before:
                on_change(time_ps, told)

        for signal in {id(part.signal): part.signal for part in self._parts if isinstance(part, Bits)}.values():
            watch(signal, partial(changed, signal), quiet=quiet)

    async def edge(self, level: int) -> None:
        """Of a bundle that is one bit."""
        (part,) = self._parts
        assert isinstance(part, Bits)
        now = select(part, bits_of(part.signal))
        while True:
            await part.signal.value_change
            before, now = now, select(part, bits_of(part.signal))
            if (parse_value(before), parse_value(now)) == (1 - level, level):
                return
