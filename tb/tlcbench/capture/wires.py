"""What a pin is connected to: bits of a file's signals, and levels."""

from __future__ import annotations

import re
import shlex
from collections import Counter
from dataclasses import dataclass, replace
from difflib import get_close_matches

from ..errors import InputError
from ..pin_spec import Bits, NoSuchSignal, parse_connection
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

    def slice(self, low: int, width: int) -> tuple[Tap, ...]:
        """Of a signal, or of a bus of single bits."""
        taps = self.taps
        return (Tap(taps[0].net, taps[0].low + low, width),) if len(taps) == 1 else tuple(taps[low : low + width])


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
        """What a user typed."""
        try:
            items = parse_connection(text, self._whole)
        except NoSuchSignal as error:
            labels = [wire.label for wire in self.singles]
            near = get_close_matches(str(error), labels[:5000], 4) if len(labels) > 16 else []
            raise InputError(f"there is no signal {str(error)!r}; the file has {some(near or labels, 16)}") from None
        except ValueError as error:
            raise InputError(str(error)) from None
        first = items[0]
        if len(items) == 1 and isinstance(first, Bits) and first.label == first.signal.label and not first.inverted:
            return first.signal
        parts: list[Tap | int] = []
        inverted = 0
        for item in items:
            if isinstance(item, Bits):
                inverted |= ((1 << item.width) - 1) * item.inverted << Wire("", tuple(parts)).width
                parts += item.signal.slice(item.low, item.width)
            else:
                parts.append(item)
        return Wire(text, tuple(parts), inverted)

    def has(self, name: str) -> bool:
        return any(wire.name == name for wire in self.singles)

    def bits(self, vector: Wire) -> list[Wire]:
        """Each bit of a signal under its declared number, or the signals of one of `buses`."""
        if vector not in self._signals:
            return [wire for part in vector.parts for wire in self.singles if wire.parts == (part,)]
        left, right = self._signals[vector].indices or (vector.width - 1, 0)
        numbers = range(right, left + 1) if left >= right else range(right, left - 1, -1)
        return [Wire(f"{vector.label}[{number}]", vector.slice(bit, 1)) for bit, number in enumerate(numbers)]

    def _whole(self, text: str) -> Bits[Wire] | None:
        wire = self._named(text) or ("/" in text and self._named(text.strip("/").replace("/", ".")))
        wire = wire or next((w for w, signal in self._signals.items() if text and signal.title == text), None)
        if not wire:
            return None
        return Bits(wire, wire.label, wire.width, self._signals[wire].indices if wire in self._signals else None)

    def _named(self, text: str) -> Wire | None:
        """By its label, its whole path or any end of that, in its own letter case if that matters."""
        lower = text.lower()
        for wires in (self.singles, self.buses):
            likely = [w for w in wires if lower.endswith(w.name.lower()) or w.label.lower().endswith(lower)]
            for fold in (str, str.lower):
                paths = {wire: fold(".".join(("", *wire.scope, wire.name))) for wire in likely}
                exact = [wire for wire in likely if fold(text) in (fold(wire.label), paths[wire][1:])]
                found = exact or [wire for wire in likely if paths[wire].endswith(fold(f".{text}"))]
                if len({wire.parts for wire in found}) > 1:
                    raise InputError(f"{text!r} could be {some([wire.label for wire in found])}; name one of them")
                if found and not found[0].width:
                    raise InputError(f"{found[0].label} is not a logic signal")
                if found:
                    return found[0]
        return None


def pin_option(pin: str, wire: Wire) -> str:
    """What to paste into a shell."""
    label = f"@{wire.label}" if wire.label.isdecimal() else wire.label
    return f"--pin {pin.upper()}={shlex.quote(label)}"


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
