"""An input pin that is not simply one signal of the design."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Any

from ..pin_spec import Bits
from .cocotb_internals import OnChange, read_bits, watch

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

    def watch(self, on_change: OnChange) -> None:
        """Calls `on_change` now and at every change of the bundle's own bits."""
        texts = [str(p) if isinstance(p, int) else select(p, read_bits(p.signal)) for p in self._parts]
        told = ""

        def changed(signal: Any, time_ps: int, bits: str) -> bool:
            nonlocal told
            for at, part in enumerate(self._parts):
                if isinstance(part, Bits) and part.signal is signal:
                    texts[at] = select(part, bits)
            before, told = told, "".join(texts)
            return told != before and on_change(time_ps, told)

        for signal in {id(part.signal): part.signal for part in self._parts if isinstance(part, Bits)}.values():
            watch(signal, partial(changed, signal))
