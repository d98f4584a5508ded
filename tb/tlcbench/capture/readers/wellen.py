"""What the VCD and FST readers take from pywellen. Call it only inside `isolated`."""

from __future__ import annotations

import gc
import re
from array import array
from collections.abc import Iterator
from fractions import Fraction
from itertools import chain, islice
from pathlib import Path
from typing import Any

import numpy as np

from tlcmodels import Wave
from tlcmodels.trace import Ints, parse_value

from .source import Signal, Tap

OPEN, CLOSE = "⟦", "⟧"
"""Stand-ins for brackets. pywellen drops the indices from a name, and merges bits that share one."""
_BLOCK = 2048
_SIMULATORS = re.compile(r"icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xcelium|ncsim|simvision|xsim|riviera", re.I)


def load(path: Path) -> Any:
    import pywellen

    gc.disable()  # Changes come as millions of tuples, none in a cycle.
    return pywellen.Waveform(str(path), multi_threaded=False)


def names_a_simulator(version: str) -> bool:
    return bool(_SIMULATORS.search(version))


def list_signals(waveform: Any) -> list[Signal]:
    signals = []
    for var in waveform.all_vars():
        scope = var.full_name.removesuffix(var.name).removesuffix(".")
        scope, name = (text.replace(OPEN, "[").replace(CLOSE, "]") for text in (scope, var.name))
        if name.startswith("["):  # A word of an array.
            scope, _, array = scope.rpartition(".")
            name = array + name
        name, indices = re.sub(r"\s+\[", "[", name.removeprefix("\\")), None
        width = var.bitwidth or 0
        if found := re.fullmatch(r"(.+)\[ *(-?\d+) *: *(-?\d+) *\]", name):
            name = found[1]
            if abs(int(found[2]) - int(found[3])) + 1 == width:
                indices = int(found[2]), int(found[3])
        if var.var_type not in ("Parameter", "Event"):
            signals.append(Signal(tuple(filter(None, scope.split("."))), name, str(var.signal_ref), width, indices))
    return signals


def changes_of(waveform: Any, taps: list[Tap]) -> dict[Tap, Iterator[Any]]:
    variables = {str(var.signal_ref): var for var in waveform.all_vars()}
    return {tap: iter(variables[tap.net].signal) for tap in taps}


def take(changes: Iterator[Any], count: int | None, tap: Tap, tick_ps: Fraction) -> Wave:
    """The next `count` changes of a tap's net, or all."""
    pairs, numbers = array("q"), chain.from_iterable(islice(changes, count))
    while block := list(islice(numbers, _BLOCK)):
        try:
            pairs.fromlist(block)
        except (TypeError, OverflowError):
            # X, Z or a very wide value. Stored negative, it is known to have been coded already.
            block[1::2] = [~_code(value, tap) for value in block[1::2]]
            pairs.fromlist(block)
    ticks, raw = np.array(pairs, np.int64).reshape(-1, 2).T
    values = np.where(raw < 0, ~raw, tap.bits_of(raw))
    return in_picoseconds(ticks, values, tick_ps)


def in_picoseconds(ticks: Ints, values: Ints, tick_ps: Fraction) -> Wave:
    if tick_ps.denominator == 1:
        return Wave(ticks * tick_ps.numerator, values)
    whole, rest = np.divmod(ticks, tick_ps.denominator)
    return Wave(whole * tick_ps.numerator + rest * tick_ps.numerator // tick_ps.denominator, values)


def _code(value: int | str, tap: Tap) -> int:
    if isinstance(value, int):
        return value >> tap.low & (1 << tap.width) - 1
    return parse_value(value[len(value) - tap.low - tap.width : len(value) - tap.low])
