"""The ways in which the signals can be the pins: as the user says, by name, then by behaviour. Or what to type."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from tlcmodels import ChipModel
from tlcmodels.chip import MAX_LANES
from tlcmodels.pins import Pin, Role

from ..errors import InputError
from ..pin_spec import NOT_CONNECTED, ROW, parse_level, pin_named
from .by_name import NameSearch
from .probing import MAX_PROBES, Survey, survey
from .proposals import Proposal
from .readers.source import Source
from .signs import Probe
from .wires import Catalogue, Wire, pin_option, some

_AS_NAMED = Proposal({}, 0)


@dataclass
class Wiring:
    wires: dict[str, Wire] = field(default_factory=dict)
    tied: dict[str, int] = field(default_factory=dict)
    assumed: dict[str, int] = field(default_factory=dict)
    """Optional inputs that the file lacks, at their default levels."""
    unseen: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)
    """The pins that were found by their behaviour."""
    cost: float = 0
    """How unlikely that is, before the model has judged it."""
    claims: Mapping[str, str] = field(default_factory=dict)
    """By pin, what is taken to be so although no signal shows it: that it is dead, shared or not probed."""
    suspected: dict[str, Wire] = field(default_factory=dict)
    """Signals of a simulation that behave like an assumed pin, and are named as something else."""
    passed_over: list[str] = field(default_factory=list)
    """Options for signals that might be a pin and were not used."""
    ignored: list[Wire] = field(default_factory=list)
    """Signals that change, were not used, and may be an input whose level is assumed."""
    bystanders: list[Wire] = field(default_factory=list)
    """A simulation's other signals that change beside the pins."""
    idle: dict[Wire, int] = field(default_factory=dict)
    """The level of each unused signal that was not seen to move."""
    odd_high: Wire | None = None
    """The one idle signal that is high and unlike an unplugged probe: the others are low, or it lies among the pins."""
    watched: list[Wire] = field(default_factory=list)
    """Idle signals that may yet move, as only the start of the file was looked at."""


@dataclass(frozen=True, kw_only=True)
class Sockets:
    """What there is to connect."""

    model: ChipModel
    """The chip alone, with one lane."""
    row_pins: Mapping[str, Pin]
    """Those of every kind of outside row switch. They are connected only for a matrix."""
    elastic: Collection[str]
    """Pins that take a signal of any width."""
    rows: int = 0
    """As the user gave them."""


def find_wirings(source: Source, sockets: Sockets, given: Mapping[str, str]) -> tuple[list[Wiring], Source | None]:
    """The likeliest first, and a stretch of the file on which to judge them."""
    finder = _Finder(source, sockets)
    for typed, text in given.items():
        finder.take(typed, text)
    finder.choose_by_name()
    return [finder.complete(proposal) for proposal in finder.propose()], finder.survey.sample


class _Finder:
    def __init__(self, source: Source, sockets: Sockets) -> None:
        self.wiring = Wiring()
        self._source, self._sockets, self._model = source, sockets, sockets.model
        self._pins = {**sockets.model.pins, **sockets.row_pins}
        self._open = list(self._pins)
        self._required = [name for name, pin in sockets.model.inputs.items() if pin.default is None]
        self._catalogue = Catalogue(source.signals)
        self._names = NameSearch(
            source, self._catalogue, self._pins, self.wiring.wires, required=self._required, elastic=sockets.elastic
        )
        self.survey = Survey()
        self._named_rows: list[Wire] = []

    def take(self, typed: str, text: str) -> None:
        name = pin_named(typed, self._pins)
        if name is None:
            raise InputError(f"{self._model.name} has no pin {typed!r}; it has {', '.join(self._pins).upper()}")
        if name not in self._open:
            raise InputError(f"--pin {name.upper()} is given twice, once as {typed.upper()}")
        self._open.remove(name)
        pin = self._pins[name]
        if text.lower() == NOT_CONNECTED:
            self.wiring.unseen += [name] * (pin.role is not Role.OUTPUT)
        elif (level := parse_level(text, pin)) is not None:
            if pin.role is Role.OUTPUT and not self._catalogue.has(text):
                raise InputError(f"{name.upper()} is an output and cannot be tied")
            # Where channels are called 0 and 1, a pin that boards do not tie is surely meant to be one of them.
            if self._catalogue.has(text) and pin.default is None:
                raise InputError(
                    f"--pin {name.upper()}={text} may be a level or a signal: give @{text} for the signal, "
                    f"or 0{text} for the level"
                )
            self.wiring.tied[name] = level
        else:
            wire = self._catalogue.find(text)
            if not wire.taps or not self._names.fits(name, wire):
                needs = f"1 to {MAX_LANES}" if name in self._sockets.elastic else pin.width
                raise InputError(f"{name.upper()} takes {needs} bit(s) of a signal, and {text} has {wire.width}")
            self.wiring.wires[name] = wire

    def choose_by_name(self) -> None:
        wiring, row_pins = self.wiring, self._sockets.row_pins
        chosen = list(wiring.wires.values())
        is_matrix = self._sockets.rows > 1 or not wiring.wires.keys().isdisjoint(row_pins)
        doubts = []
        for name in list(self._open):
            best = self._names.best(name, chosen)
            if (name in row_pins and not is_matrix) or (len(best) > 1 and self._pins[name].role is Role.OUTPUT):
                wiring.passed_over += [pin_option(name, wire) for wire in best[:4]]
                if name == ROW and len(best) == 1:
                    self._named_rows = self._catalogue.bits(best[0])
                if name not in row_pins:
                    self._open.remove(name)
            elif len(best) > 1:
                options = " or ".join(pin_option(name, wire) for wire in best[:8]) + " or another" * (len(best) > 8)
                doubts.append(f"{name.upper()} could be {len(best)} signals: add {options}")
            elif best := best or self._names.part_of_bus(name):
                self._connect(name, best[0])
        if doubts:
            raise InputError("; ".join(doubts))

    def propose(self) -> list[Proposal]:
        """A pin counts as not probed only when no signal is left that could be it."""
        missing = [name for name in self._open if name in self._required]
        # A driver may name its data output as the chip does.
        outputs_too = any(name in self._sockets.elastic for name in missing)
        spare = _unused(self._catalogue.singles, self._taken(outputs_too=outputs_too))
        bits = self._candidates([wire for wire in spare if wire.width == 1], missing)
        if any(map(self._names.near_misses, missing)) or (missing and len(bits) > MAX_PROBES):
            raise self._cannot_tell(missing, spare, {})
        bits = list({wire.parts: wire for wire in (*self._named_rows, *bits)}.values())
        if not (missing or bits):
            return [_AS_NAMED]
        self.survey = found = self._look_at(bits)
        choice = self._choice(found.proposals[0]) if found.proposals else {}
        moving = [wire for wire in bits if wire in found.moving]
        outputs = [wire for name, wire in self.wiring.wires.items() if self._pins[name].role is Role.OUTPUT]
        if missing and any(wire in outputs for wire in choice.values()):
            raise self._cannot_tell(missing, moving, choice)
        is_anything_named = any(name in self.wiring.wires for name in self._required)
        if missing and not any(choice.get(name) in moving for name in missing):
            # A named file holds the pins that were probed, and only a capture has channels that nobody named.
            if not is_anything_named or (moving and self._source.simulated):
                raise self._cannot_tell(missing, moving or spare, {})
            if self._source.simulated:
                return [_AS_NAMED]
        if missing or not self._source.simulated:
            return found.proposals or [_AS_NAMED]
        # A simulation's inner signals behave like its pins, so only a name makes one a pin.
        self.wiring.suspected = {name: wire for name, wire in choice.items() if name in self._model.inputs}
        rows = found.proposals[0].parts.get(ROW, ()) if ROW in choice else ()
        is_named = rows and {probe.wire.parts for probe in rows} == {wire.parts for wire in self._named_rows}
        return [_AS_NAMED.plus(ROW, sorted(rows, key=lambda probe: probe.wire.parts)) if is_named else _AS_NAMED]

    def _candidates(self, bits: list[Wire], missing: list[str]) -> list[Wire]:
        """An analyser's few probes were each put on something for a reason, and a simulation dumps everything."""
        if self._source.simulated:
            bits = list({wire.parts: wire for wire in reversed(bits)}.values())[::-1]
            scopes = {wire.scope for wire in self.wiring.wires.values()}
            bits = bits if missing else [wire for wire in bits if wire.scope in scopes]
        return bits if missing or len(bits) <= MAX_PROBES // 4 or self._source.captured else []

    def _look_at(self, bits: list[Wire]) -> Survey:
        settled = {name: self.wiring.wires.get(name) for name in self._pins if name not in self._open}
        return survey(self._source, self._model, settled, bits[:MAX_PROBES], row_pins=bool(self._sockets.row_pins))

    def _choice(self, proposal: Proposal) -> dict[str, Wire]:
        widths = {pin: described.width for pin, described in self._model.pins.items()}
        return {pin: _wire(own, widths.get(pin, 0)) for pin, own in proposal.parts.items() if pin in self._open}

    def complete(self, proposal: Proposal) -> Wiring:
        """What is left open is unseen, or assumed."""
        choice, found = self._choice(proposal), self.survey
        options = [
            option for option in self.wiring.passed_over if not (ROW in choice and option.startswith("--pin ROW"))
        ]
        wiring = replace(
            self.wiring,
            wires={**self.wiring.wires, **choice},
            unseen=list(self.wiring.unseen),
            assumed={},
            passed_over=options,
            guessed=list(choice),
            cost=proposal.cost,
            claims=proposal.claims,
        )
        named = self._other_lanes()
        for name in (name for name in self._open if name not in choice):
            if name in self._required:
                wiring.unseen.append(name)
            elif name in self._model.inputs and (default := self._pins[name].default) is not None:
                wiring.assumed[name] = default
                named += (near := self._names.near_misses(name))
                wiring.passed_over += [pin_option(name, wire) for wire in near[:2]]
        probes = [] if self._source.simulated and set(choice) <= {ROW} else self._catalogue.singles[:MAX_PROBES]
        spare = _unused(list(dict.fromkeys(named + probes)), wiring.wires.values())
        spare = [wire for wire in spare if 0 < wire.width <= MAX_LANES]
        wiring.idle = {wire: found.idle[wire] for wire in spare if wire in found.idle}
        wiring.ignored = [wire for wire in spare if wire in found.moving]
        order = [wire for wire in self._catalogue.singles if wire in wiring.idle or wire in found.moving]
        among = order[: max((at for at, wire in enumerate(order) if wire in found.moving), default=0)]
        high = [wire for wire, level in wiring.idle.items() if level]
        odd = high if len(high) == 1 < len(wiring.idle) else [wire for wire in high if wire in among]
        wiring.odd_high = odd[0] if len(odd) == 1 and choice else None
        beside = _unused([wire for wire in self._catalogue.singles if wire in found.moving], wiring.wires.values())
        wiring.bystanders = [wire for wire in beside if wire not in wiring.ignored]
        unknown = [wire for wire in named if wire in spare and wire not in wiring.ignored and len(wire.parts) == 1]
        wiring.watched = list(dict.fromkeys([*unknown, *([] if found.whole else wiring.idle)]))[:MAX_PROBES]
        return wiring

    def _other_lanes(self) -> list[Wire]:
        """Signals beside a data pin's that are called the same, and may feed chains of their own."""
        wires = self.wiring.wires
        data = [link.data for link in self._model.links if link.data in wires]
        return [other for pin in data for other in self._names.namesakes(pin) if other.scope == wires[pin].scope]

    def _connect(self, name: str, wire: Wire) -> None:
        self.wiring.wires[name] = wire
        self._open.remove(name)

    def _taken(self, *, outputs_too: bool) -> list[Wire]:
        return [w for n, w in self.wiring.wires.items() if not (outputs_too and self._pins[n].role is Role.OUTPUT)]

    def _cannot_tell(self, missing: list[str], spare: list[Wire], likely: dict[str, Wire]) -> InputError:
        hints = {name: self._names.near_misses(name) for name in missing}
        offers = likely or {
            name: wires[0] for name, wires in hints.items() if [self._names.fits(name, w) for w in wires] == [True]
        }
        # Which bits of a vector are pins, and which a counter's, is for the user to say.
        vectors = [wire for wire in spare if wire.width > 1]
        bits = [bit for wire in vectors for bit in self._catalogue.bits(wire)] if len(vectors) <= 8 else []
        if bits and len(bits) <= MAX_PROBES and not any(hints.values()):
            found = self._look_at(bits)
            offers = self._choice(found.proposals[0]) if found.proposals and not found.proposals[0].claims else {}
            spare = [bit for bit in bits if bit in found.moving] + [wire for wire in spare if wire.width <= 1] or spare
        options = " ".join(
            pin_option(name, offers[name]) if name in offers else f"--pin {name.upper()}=SIGNAL"
            for name in dict.fromkeys([*missing, *offers])
        )
        near = [wire for wires in hints.values() for wire in wires]
        labels = [wire.label + ("" if wire.width else " (not logic)") for wire in dict.fromkeys(near + spare)]
        return InputError(
            f"cannot tell which signal is {', '.join(missing).upper()}: add {options} "
            f"(0 or 1 for a tied pin, {NOT_CONNECTED} for one not recorded); candidates: {some(labels, 16) or 'none'}"
        )


def _unused(wires: list[Wire], taken: Collection[Wire]) -> list[Wire]:
    used = {tap.net for wire in taken for tap in wire.taps}
    return [wire for wire in wires if not any(tap.net in used for tap in wire.taps)]


def _wire(probes: Sequence[Probe], width: int) -> Wire:
    """A bus that lacks its top bits has them low."""
    if len(probes) == 1 and width <= 1:
        return probes[0].wire
    zeros = max(width - len(probes), 0)
    labels = [f"@{p.wire.label}" if p.wire.label.isdecimal() else p.wire.label for p in probes]
    return Wire(",".join(labels + ["0"] * zeros), (*(probe.wire.parts[0] for probe in probes), *[0] * zeros))
