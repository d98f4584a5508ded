"""Decides which signal is which pin, or says what to type where that is not sure."""

from __future__ import annotations

import re
import shlex
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import closing
from dataclasses import dataclass, field

from tlcmodels import Trace, Wave
from tlcmodels.chip import MAX_LANES
from tlcmodels.pins import Pin, Role

from ..errors import InputError
from .names import Match, match
from .readers.source import Source, Tap, head
from .wires import Catalogue, Harness, Wire, some

NOT_RECORDED = "none"
_PREVIEW_CHANGES = 500_000
_MAX_PREVIEWED = 64


@dataclass
class Wiring:
    wires: dict[str, Wire] = field(default_factory=dict)
    tied: dict[str, int] = field(default_factory=dict)
    assumed: dict[str, int] = field(default_factory=dict)
    """Optional inputs that the file lacks, at their default levels."""
    unseen: list[str] = field(default_factory=list)
    passed_over: list[str] = field(default_factory=list)
    """Options for signals that might be a pin and were not used."""
    ignored: list[str] = field(default_factory=list)
    """Signals that change, were not used, and may be an input whose level is assumed."""


def find_wiring(
    source: Source, pins: Mapping[str, Pin], given: Mapping[str, str], elastic: Collection[str], on_request: str
) -> Wiring:
    """`elastic` pins take a signal of any width. The pin `on_request` is connected only if `given` names it."""
    finder = _Finder(source, pins, elastic)
    for name, text in given.items():
        finder.take(name, text)
    finder.choose_rest(given, on_request)
    return finder.wiring


class _Finder:
    def __init__(self, source: Source, pins: Mapping[str, Pin], elastic: Collection[str]) -> None:
        self.wiring = Wiring()
        self._source, self._pins, self._elastic = source, pins, elastic
        self._catalogue = catalogue = Catalogue(source.signals)
        self._required = [name for name, pin in pins.items() if pin.role is not Role.OUTPUT and pin.default is None]
        matches = {name: match(name, pins.values()) for name in {w.name for w in catalogue.singles + catalogue.buses}}
        self._matches = {w: found for w in catalogue.singles + catalogue.buses if (found := matches[w.name])}
        self._fellows: dict[object, set[str]] = defaultdict(set)
        for wire, found in self._matches.items():
            if found.sure and found.pin in self._required and self._fits(found.pin, wire):
                self._fellows[wire.scope].add(found.pin)
                self._fellows[wire.scope, found.family].add(found.pin)

    def take(self, name: str, text: str) -> None:
        pin = self._pins[name]
        if text.lower() == NOT_RECORDED:
            self.wiring.unseen += [name] * (pin.role is not Role.OUTPUT)
        elif re.fullmatch("[0-9]{1,9}", text) and int(text) < 1 << pin.width:
            if pin.role is Role.OUTPUT:
                raise InputError(f"{name.upper()} is an output and cannot be tied")
            self.wiring.tied[name] = int(text)
        else:
            wire = self._catalogue.find(text)
            if not wire.taps or not self._fits(name, wire):
                needs = f"1 to {MAX_LANES}" if name in self._elastic else pin.width
                raise InputError(f"{name.upper()} takes {needs} bit(s) of a signal, and {text} has {wire.width}")
            self.wiring.wires[name] = wire

    def choose_rest(self, given: Collection[str], on_request: str) -> None:
        wiring = self.wiring
        chosen = list(wiring.wires.values())
        doubts = []
        rest = [name for name in self._pins if name not in given]
        for name in rest:
            best = self._best(name, chosen)
            if name == on_request or (len(best) > 1 and self._pins[name].role is Role.OUTPUT):
                wiring.passed_over += [_option(name, wire) for wire in best[:4]]
            elif len(best) > 1:
                doubts.append(f"{name.upper()} could be {len(best)} signals: add {_options(name, best)}")
            elif best := best or self._part_of_bus(name):
                wiring.wires[name] = best[0]
        if doubts:
            raise InputError("; ".join(doubts))
        missing = [name for name in rest if name not in wiring.wires and name != on_request]
        self._ask_for([name for name in missing if name in self._required])
        for name in missing:
            if name in self._required:
                wiring.unseen.append(name)
            elif (default := self._pins[name].default) is not None:
                wiring.assumed[name] = default
                wiring.passed_over += [_option(name, wire) for wire in self._near_misses(name)[:2]]
        # An analyser's few probes were each put on something for a reason, and a simulation dumps everything.
        named = [wire for name in wiring.assumed for wire in self._near_misses(name)]
        probes = self._catalogue.singles if self._source.captured and wiring.assumed else []
        spare = [wire for wire in self._unused(list(dict.fromkeys(named + probes))) if 0 < wire.width <= MAX_LANES]
        wiring.ignored = [wire.label for wire in self._active([wire for wire in spare if len(wire.parts) == 1])]

    def _part_of_bus(self, name: str) -> list[Wire]:
        """An optional bus of which only some bits are there, such as RSEL0. The others take their defaults."""
        pin, scopes = self._pins[name], {wire.scope for wire in self.wiring.wires.values()}
        if pin.default is None or pin.width == 1 or name in self._elastic:
            return []
        bits: list[Tap | int] = [pin.default >> bit & 1 for bit in range(pin.width)]
        labels = list(map(str, bits))
        for wire in self._near_misses(name):
            if self._matches[wire].sure and wire.scope in scopes and len(wire.parts) == 1 and wire.width:
                number = re.search(r"(\d{1,4})\D*$", wire.name)
                low = int(number[1]) if number and wire.width == 1 else 0
                places = range(low, low + wire.width)
                if places[-1] >= pin.width or any(isinstance(bits[place], Tap) for place in places):
                    return []
                for place in places:
                    bits[place], labels[place] = Tap(wire.taps[0].net, place - low), wire.label * (place == low)
        whole = Wire(",".join(filter(None, labels)), tuple(bits))
        return [whole] if whole.taps else []

    def _fits(self, name: str, wire: Wire) -> bool:
        return 1 <= wire.width <= MAX_LANES if name in self._elastic else wire.width == self._pins[name].width

    def _unused(self, wires: list[Wire], *, outputs_too: bool = False) -> list[Wire]:
        taken = (w for n, w in self.wiring.wires.items() if not (outputs_too and self._pins[n].role is Role.OUTPUT))
        used = {tap.net for wire in taken for tap in wire.taps}
        return [wire for wire in wires if not any(tap.net in used for tap in wire.taps)]

    def _near_misses(self, name: str) -> list[Wire]:
        named = (w for w, found in self._matches.items() if found.pin == name and not found.everyday)
        return [wire for wire in named if not any(wire.parts == other.parts for other in self.wiring.wires.values())]

    def _best(self, name: str, chosen: list[Wire]) -> list[Wire]:
        """The likeliest signals for a pin, one for each different waveform."""

        def fellows(wire: Wire, found: Match) -> tuple[int, int]:
            return len(self._fellows[wire.scope, found.family] - {name}), len(self._fellows[wire.scope] - {name})

        def rank(wire: Wire) -> tuple[int, ...]:
            found = self._matches[wire]
            beside = [self._matches.get(other) for other in chosen if other.scope == wire.scope]
            same_family = any(other and other.family == found.family for other in beside)
            return (not found.everyday, bool(beside), same_family, *fellows(wire, found), found.official)

        def plausible(wire: Wire, found: Match) -> bool:
            in_family, in_scope = fellows(wire, found)
            near_chosen = any(other.scope == wire.scope for other in chosen)
            alone_will_do = (found.official or near_chosen) and name in self._required
            return found.sure and bool(alone_will_do or (in_family if found.everyday else in_scope))

        wires = [w for w, m in self._matches.items() if m.pin == name and self._fits(name, w) and plausible(w, m)]
        # Numbered bits are one bus, unless each has pins of its own beside it.
        in_buses = {part for wire in wires if len(wire.parts) > 1 for part in wire.parts}
        wires = [w for w in wires if len(w.parts) > 1 or w.parts[0] not in in_buses or fellows(w, self._matches[w])[0]]
        wires = [w for w in wires if not any(w.parts == other.parts for other in chosen)]
        top = max(map(rank, wires), default=None)
        best = sorted((wire for wire in wires if rank(wire) == top), key=lambda wire: len(wire.scope))
        # What a module's inner parts do with a pin is not what the chip sees.
        best = [
            w for w in best if not any(o.scope == w.scope[: len(o.scope)] != w.scope for o in best[:_MAX_PREVIEWED])
        ]
        best = list({wire.parts: wire for wire in reversed(best)}.values())[::-1]
        if 1 < len(best) <= _MAX_PREVIEWED and self._all_alike(best):
            return best[:1]
        return best

    def _all_alike(self, wires: list[Wire]) -> bool:
        """Through the whole file, since two buses can start alike."""
        harness = Harness({wire.label: wire for wire in wires})
        with closing(self._source.read(harness.taps)) as traces:
            batches = (list(harness.connect(trace).waves.values()) for trace in traces)
            return len({wire.width for wire in wires}) == 1 and all(w == waves[0] for waves in batches for w in waves)

    def _ask_for(self, missing: list[str]) -> None:
        """A pin counts as not probed only when no signal is left that could be it."""
        if not missing:
            return
        # A driver may name its data output as the chip does.
        spare = self._unused(self._catalogue.singles, outputs_too=any(name in self._elastic for name in missing))
        active = self._active([wire for wire in spare if wire.width == 1])
        hints = {name: self._near_misses(name) for name in missing}
        nothing_found = not any(name in self.wiring.wires for name in self._required)
        if not (active or nothing_found or any(hints.values())):
            return
        near = list(dict.fromkeys(wire for wires in hints.values() for wire in wires))
        options = " ".join(
            _option(name, hints[name][0])
            if [self._fits(name, w) for w in hints[name]] == [True]
            else f"--pin {name.upper()}=SIGNAL"
            for name in missing
        )
        labels = [
            wire.label + ("" if wire.width else " (not logic)") for wire in dict.fromkeys(near + (active or spare))
        ]
        raise InputError(
            f"cannot tell which signal is {', '.join(missing).upper()}: add {options} "
            f"(0 or 1 for a tied pin, {NOT_RECORDED} for one not recorded); candidates: {some(labels, 16) or 'none'}"
        )

    def _active(self, wires: list[Wire]) -> list[Wire]:
        if not wires or len(wires) > _MAX_PREVIEWED:
            return wires
        harness = Harness({wire.label: wire for wire in wires})
        with closing(self._source.read(harness.taps)) as traces:
            waves: Mapping[str, Wave] = Trace.join(head(map(harness.connect, traces), _PREVIEW_CHANGES)).waves
        return [wire for wire in wires if len(waves[wire.label]) > 1]


def _option(pin: str, wire: Wire) -> str:
    label = f"@{wire.label}" if wire.label.isdecimal() else wire.label
    return f"--pin {pin.upper()}={shlex.quote(label)}"


def _options(pin: str, wires: list[Wire]) -> str:
    return " or ".join(_option(pin, wire) for wire in wires[:8]) + " or another" * (len(wires) > 8)
