"""The signals that a file's names offer for each pin."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Collection, Mapping
from contextlib import closing

from tlcmodels.chip import MAX_LANES
from tlcmodels.pins import Pin

from .harness import read_wires
from .names import Match, match_all
from .readers.source import Source, Tap
from .wires import Catalogue, Wire

_MAX_COMPARED = 64


class NameSearch:
    """`wires` is the wiring so far, as it grows. `elastic` pins take a signal of any width."""

    def __init__(
        self,
        source: Source,
        catalogue: Catalogue,
        pins: Mapping[str, Pin],
        wires: Mapping[str, Wire],
        *,
        required: Collection[str],
        elastic: Collection[str],
    ) -> None:
        self._source, self._pins, self._wires, self._required, self._elastic = source, pins, wires, required, elastic
        everything = catalogue.singles + catalogue.buses
        matches = match_all({wire.name for wire in everything}, pins.values())
        self._matches = {wire: matches[wire.name] for wire in everything if wire.name in matches}
        self._fellows: dict[object, set[str]] = defaultdict(set)
        for wire, found in self._matches.items():
            if found.sure and found.pin in required and self.fits(found.pin, wire):
                self._fellows[wire.scope].add(found.pin)
                self._fellows[wire.scope, found.family].add(found.pin)

    def part_of_bus(self, name: str) -> list[Wire]:
        """An optional bus of which only some bits are there, such as RSEL0. The others take their defaults."""
        pin, scopes = self._pins[name], {wire.scope for wire in self._wires.values()}
        if pin.default is None or pin.width == 1 or name in self._elastic:
            return []
        bits: list[Tap | int] = [pin.default >> bit & 1 for bit in range(pin.width)]
        labels = list(map(str, bits))
        for wire in self.near_misses(name):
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

    def fits(self, name: str, wire: Wire) -> bool:
        return 1 <= wire.width <= MAX_LANES if name in self._elastic else wire.width == self._pins[name].width

    def near_misses(self, name: str) -> list[Wire]:
        named = (w for w, found in self._matches.items() if found.pin == name and not found.everyday)
        return [wire for wire in named if not any(wire.parts == other.parts for other in self._wires.values())]

    def namesakes(self, name: str) -> list[Wire]:
        return [wire for wire in self.near_misses(name) if self._matches[wire].sure and self.fits(name, wire)]

    def best(self, name: str, chosen: list[Wire]) -> list[Wire]:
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

        wires = [w for w, m in self._matches.items() if m.pin == name and self.fits(name, w) and plausible(w, m)]
        # Numbered bits are one bus, unless each has pins of its own beside it.
        in_buses = {part for wire in wires if len(wire.parts) > 1 for part in wire.parts}
        wires = [w for w in wires if len(w.parts) > 1 or w.parts[0] not in in_buses or fellows(w, self._matches[w])[0]]
        free = [w for w in wires if not any(w.parts == other.parts for other in chosen)]
        # One signal may serve two pins, as with GSCLK=sclk, but no input's signal is an output.
        wires = free or [w for w in wires if name in self._required and self._matches[w].official]
        top = max(map(rank, wires), default=None)
        best = sorted((wire for wire in wires if rank(wire) == top), key=lambda wire: len(wire.scope))
        # What a module's inner parts do with a pin is not what the chip sees.
        best = [w for w in best if not any(o.scope == w.scope[: len(o.scope)] != w.scope for o in best[:_MAX_COMPARED])]
        best = list({wire.parts: wire for wire in reversed(best)}.values())[::-1]
        if 1 < len(best) <= _MAX_COMPARED and self._all_alike(best):
            return best[:1]
        return best

    def _all_alike(self, wires: list[Wire]) -> bool:
        """Through the whole file, since two buses can start alike."""
        with closing(read_wires(self._source, {wire.label: wire for wire in wires}, probing=True)) as traces:
            batches = (list(trace.waves.values()) for trace in traces)
            return len({wire.width for wire in wires}) == 1 and all(w == waves[0] for waves in batches for w in waves)
