"""What a pin is connected to: bits of a file's signals, and levels."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

import numpy as np

from tlcmodels import Trace, Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_TIMES, all_x

from ..errors import InputError
from .readers.source import Signal, Tap


@dataclass(frozen=True)
class Wire:
    label: str
    """What to type for it."""
    parts: tuple[Tap | int, ...]
    """From the lowest bit up. An int is one bit at that level."""
    inverted: int = 0
    """A mask of bits."""
    scope: tuple[str, ...] = ()
    name: str = ""
    """What is compared with a pin's names."""

    @property
    def taps(self) -> list[Tap]:
        return [part for part in self.parts if isinstance(part, Tap)]

    @property
    def width(self) -> int:
        return sum(part.width if isinstance(part, Tap) else 1 for part in self.parts)


class Catalogue:
    """A file's signals as wires, each also as part of a bus where its name ends in a number."""

    def __init__(self, signals: list[Signal]) -> None:
        shared = _common_scope(signals)
        paths = Counter(signal.path.lower() for signal in signals)
        seen: Counter[str] = Counter()
        self._signals: dict[Wire, Signal] = {}
        for signal in dict.fromkeys(signals):
            seen[path := signal.path.lower()] += 1
            label = ".".join((*signal.scope[shared:], signal.name)) + (f"#{seen[path]}" if paths[path] > 1 else "")
            self._signals[Wire(label, (Tap(signal.net, 0, signal.width),), 0, signal.scope, signal.name)] = signal
        self.singles = list(self._signals)
        self.buses = _buses(self.singles)

    def find(self, text: str) -> Wire:
        """What a user typed: signals, bits, slices or levels, lowest first and with commas between, ~ inverting."""
        if wire := self._named(text):
            return wire
        parts: list[Tap | int] = []
        inverted = 0
        for item in (item.strip() for item in text.split(",")):
            wire = self._named(item)
            flip = not wire and item.startswith(("~", "!"))
            wire = wire or self._item(item[flip:])
            inverted |= ((1 << wire.width) - 1) * flip << Wire("", tuple(parts)).width
            parts += wire.parts
        return Wire(text, tuple(parts), inverted)

    def _item(self, text: str) -> Wire:
        if text in ("0", "1"):
            return Wire(text, (int(text),))
        if wire := self._named(text):
            return wire
        found = re.fullmatch(r"(.+)\[(-?\d{1,9})(?::(-?\d{1,9}))?\]", text)
        if found and (whole := self._named(found[1])) in self._signals:
            signal = self._signals[whole]
            left, right = signal.indices or (signal.width - 1, 0)
            ends = int(found[2]), int(found[3] or found[2])
            if not all(min(left, right) <= end <= max(left, right) for end in ends):
                raise InputError(f"there is no {text}: {whole.label} is [{left}:{right}]")
            low, high = sorted(abs(end - right) for end in ends)
            return Wire(text, (Tap(signal.net, low, high - low + 1),))
        labels = [wire.label for wire in self.singles]
        near = get_close_matches(text, labels[:5000], 4) if len(labels) > 16 else []
        raise InputError(f"there is no signal {text!r}; the file has {some(near or labels, 16)}")

    def _named(self, text: str) -> Wire | None:
        """By its label, its whole path or any end of that, in its own letter case if that matters."""
        if text in ("0", "1"):
            return None
        text = text.removeprefix("@")
        for wires in (self.singles, self.buses):
            for fold in (str, str.lower):
                paths = {wire: fold(".".join(("", *wire.scope, wire.name))) for wire in wires}
                exact = [wire for wire in wires if fold(text) in (fold(wire.label), paths[wire][1:])]
                found = exact or [wire for wire in wires if paths[wire].endswith(fold(f".{text}"))]
                if len({wire.parts for wire in found}) > 1:
                    raise InputError(f"{text!r} could be {some([wire.label for wire in found])}; name one of them")
                if found and not found[0].width:
                    raise InputError(f"{found[0].label} is not a logic signal")
                if found:
                    return found[0]
        return None


def some(names: list[str], most: int = 8) -> str:
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def _common_scope(signals: list[Signal]) -> int:
    levels = zip(*{signal.scope for signal in signals}, strict=False)
    shortest = min((len(signal.scope) for signal in signals), default=0)
    return next((depth for depth, names in enumerate(levels) if len(set(names)) > 1), shortest)


def _buses(wires: list[Wire]) -> list[Wire]:
    groups: dict[tuple[tuple[str, ...], str], list[tuple[int, Wire]]] = {}
    for wire in wires:
        if wire.width == 1 and (found := re.fullmatch(r"(.*?[^\d_ \[<(])[_ \[<(]*(\d{1,4})[\]>)]?", wire.name)):
            groups.setdefault((wire.scope, found[1].lower()), []).append((int(found[2]), wire))
    buses = []
    for (_, stem), members in groups.items():
        numbers, bits = zip(*sorted(members, key=lambda member: member[0]), strict=True)
        if len(bits) > 1 and list(numbers) == list(range(numbers[0], numbers[0] + len(bits))):
            label = ",".join(bit.label for bit in bits)
            buses.append(replace(bits[0], label=label, parts=tuple(bit.parts[0] for bit in bits), name=stem))
    return buses


class Harness:
    """Turns batches by tap into batches by pin."""

    def __init__(self, wires: Mapping[str, Wire]) -> None:
        self._wires = wires
        self.taps = [tap for wire in wires.values() for tap in wire.taps]
        self._levels = {tap: all_x(tap.width) for tap in self.taps}

    def connect(self, trace: Trace) -> Trace:
        windows = {tap: PinWindow(level, trace.waves[tap.key].settled(level)) for tap, level in self._levels.items()}
        self._levels = {tap: window.after for tap, window in windows.items()}
        return Trace({pin: _assemble(wire, windows) for pin, wire in self._wires.items()}, trace.end_ps)


def _assemble(wire: Wire, windows: Mapping[Tap, PinWindow]) -> Wave:
    if len(wire.parts) == 1:
        times, values = windows[wire.taps[0]].times, windows[wire.taps[0]].values
    else:
        times = np.sort(np.concatenate([NO_TIMES, *(windows[tap].times for tap in wire.taps)]), kind="stable")
        values, low = np.zeros(len(times), np.int64), 0
        for part in wire.parts:
            values |= (windows[part].at(times) if isinstance(part, Tap) else part) << low
            low += part.width if isinstance(part, Tap) else 1
    wave = Wave(times, values ^ (wire.inverted & ~(values >> 32)) if wire.inverted else values)
    return wave.settled(-1) if len(wire.parts) > 1 else wave
