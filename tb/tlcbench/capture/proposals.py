"""Proposes which signal is which pin, where names say nothing. A pin may be dead, noisy, upside down or shared."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cache

import numpy as np

from tlcmodels import ChipModel
from tlcmodels.links import Link

from ..diagnosis import thresholds
from ..pin_spec import ROW, ROW_PORT
from . import signs
from .names import match_all
from .row_signs import Selects, address_bits, row_lines, row_register
from .signs import Probe

_ADDRESS, _ADDRESS_TOP = "csel", "dsel_n"
_MOST_DRAFTS = 16

Roles = dict[str, Probe | None]


@dataclass(frozen=True)
class Proposal:
    parts: Mapping[str, tuple[Probe, ...]]
    """The signals of each pin, from its lowest bit up."""
    cost: float
    """How unlikely it is before the model has judged it."""
    claims: Mapping[str, str] = field(default_factory=dict)
    """By pin, what it takes to be so although no signal shows it."""

    def plus(self, pin: str, probes: Sequence[Probe], cost: float = 0, claim: str = "") -> Proposal:
        parts = {**self.parts, pin: tuple(probes)} if probes else self.parts
        return Proposal(parts, self.cost + cost, {**self.claims, pin: claim} if claim else self.claims)

    def single(self, pin: str) -> Probe | None:
        return self.parts[pin][0] if pin in self.parts else None


def vital_pins(model: ChipModel) -> list[str]:
    """The pins without which a chip shows no picture."""
    pins = (*model.links[0].inputs, model.blank_pin, model.grayscale_clock)
    return [pin for pin in dict.fromkeys(pins) if pin and model.pins[pin].default is None]


class Proposer:
    """`known` has the pins that are settled: each with its signal, or None if it has no single one."""

    def __init__(
        self, model: ChipModel, known: Roles, probes: Sequence[Probe], idle: Sequence[Probe], row_pins: bool
    ) -> None:
        """`probes` are the other signals in the file's order, of which `idle` have never moved."""
        self._model, self._known, self._channels, self._idle = model, known, probes, idle
        self._moving = [probe for probe in probes if len(probe.changes)]
        self._named = match_all([probe.wire.name for probe in idle], model.pins.values())
        self._link = link = model.links[0]
        self._depths = tuple(other.depth for other in model.links if other.clock == link.clock and other.depth > 1)
        self._steps = 1 << model.registers[link.register]
        self._has_row_pins = row_pins and known.keys().isdisjoint((ROW, *ROW_PORT))
        self._vital, self._given = vital_pins(model), list[str]()
        self._sign: Callable[..., float] = cache(lambda sign, *arguments: sign(*arguments))
        self._selects: Callable[[Probe | None], set[Probe | None]] = cache(self._selects_of)

    def proposals(self) -> list[Proposal]:
        """The likeliest first. Empty if nothing moves as a serial port does."""
        link, model = self._link, self._model
        drafts = [Proposal({pin: (probe,) for pin, probe in self._known.items() if probe}, 0)]
        # Each role is given in turn, by its fit to those before it, and only the best drafts go on.
        bus = link.data if model.pins[link.data].width > 1 else None
        for pin in dict.fromkeys((link.clock, bus, model.grayscale_clock, link.latch, link.data, model.blank_pin)):
            if pin and pin not in self._known:
                self._given.append(pin)
                drafts = [more for draft in drafts for more in self._give(draft, pin)]
                drafts = sorted(drafts, key=self._promise)[:_MOST_DRAFTS]
        whole = [
            x for draft in filter(self._has_port, drafts) for more in self._complete(draft) for x in self._explain(more)
        ]
        unique: dict[object, Proposal] = {}
        for proposal in sorted(map(self._priced, whole), key=lambda proposal: proposal.cost):
            unique.setdefault(
                frozenset((pin, *(p.place for p in own)) for pin, own in proposal.parts.items()), proposal
            )
        return list(unique.values())

    # The pins that every picture needs.

    def _give(self, draft: Proposal, pin: str) -> Iterator[Proposal]:
        """To nobody, to each signal that is left, or to that of the pin with which working boards let it share."""
        link, model = self._link, self._model
        yield draft
        if model.pins[pin].width > 1:
            yield from self._with_bus(draft)
            return
        probes = self._spare(draft)
        is_control = pin in (link.latch, model.blank_pin)
        if is_control:
            probes += [probe.inverse for probe in probes if len(probe.changes) < signs.MOST_EVENTS and probe.rests_high]
        elif pin != link.data:
            probes = [probe for probe in probes if len(probe.rises) >= min(self._depths) // 2]
        for probe in probes:
            fit = self._fit(draft, pin, probe)
            misfit = thresholds.MISFIT * (1 - fit)
            if is_control and probe.spiky and (fit < thresholds.MOSTLY or pin != link.latch):
                misfit = thresholds.OPEN_LATCH if pin == link.latch else thresholds.OPEN_BLANK
                if (latch := draft.single(link.latch)) and not latch.spiky:
                    # The driver's own pulses may still be there, among the spikes.
                    misfit *= 1 - self._sign(signs.nested, latch, probe)
            yield self._placed(draft.plus(pin, [probe], misfit), pin)
        pairs = {model.grayscale_clock: link.clock, link.clock: model.grayscale_clock}
        other = {**pairs, model.blank_pin: link.latch, link.latch: model.blank_pin}.get(pin)
        if model.grayscale_clock and other and (shared := draft.single(other)):
            claim = f"{shared.wire.label} is both {other.upper()} and {pin.upper()}"
            misfit = thresholds.MISFIT * (1 - self._fit(draft.plus(pin, [shared]), pin, shared))
            if other == link.clock and other not in self._known:
                # A clock that runs on need not come in bursts.
                misfit -= thresholds.MISFIT * (float(shared.regular) - self._fit(draft, other, shared))
            yield draft.plus(pin, [shared], thresholds.SHARED_WIRE + misfit, claim)

    def _with_bus(self, draft: Proposal) -> Iterator[Proposal]:
        """Parallel data is taken to lie on neighbouring channels, from its lowest bit up."""
        pin, free = self._link.data, self._spare(draft, self._channels)
        fits = {probe: self._fit(draft, pin, probe) for probe in free if len(probe.changes)}
        width = self._model.pins[pin].width
        # Small values leave the top bits idle, and never the lowest.
        runs = [self._channels[at : at + width] for at, probe in enumerate(self._channels) if probe in fits]
        for run in (run for run in runs if len(run) == width and set(run) <= set(free)):
            own = [fits[probe] for probe in run if probe in fits]
            yield draft.plus(pin, run, sum(thresholds.MISFIT * (1 - fit) for fit in own if fit < thresholds.MOSTLY))

    def _fit(self, draft: Proposal, pin: str, probe: Probe) -> float:
        link = self._link
        clock, latch = draft.single(link.clock), draft.single(link.latch)
        counter = draft.single(self._model.grayscale_clock or "")
        runs_on = link.free_running or (clock is not None and clock is counter)
        latch = None if latch and latch.spiky else latch
        if pin == link.clock:
            return self._sign(signs.shift_clock_fit, probe, self._depths, runs_on)
        if pin == link.latch:
            return self._sign(signs.latch_fit, clock, probe, self._depths, runs_on)
        if pin == self._model.blank_pin:
            return self._sign(signs.blank_fit, counter, probe, latch, self._steps)
        if pin != link.data:
            return signs.grayscale_clock_fit(probe, self._steps)
        if (
            not clock
            and counter
            and self._sign(signs.data_fit, counter, probe, latch, link.depth, False) > thresholds.MOSTLY
        ):
            return 0  # It has a clock.
        return self._sign(signs.data_fit, clock, probe, latch, link.depth, runs_on)

    def _placed(self, draft: Proposal, pin: str) -> Proposal:
        """The latch usually lies inside BLANK, and BLANK never inside the latch."""
        latch, blank = draft.single(self._link.latch), draft.single(self._model.blank_pin or "")
        if not (latch and blank and pin in (self._link.latch, self._model.blank_pin)):
            return draft
        outside = 0 if latch.spiky or blank.spiky else 1 - self._sign(signs.nested, latch, blank)
        return draft.plus(pin, (), (outside + self._sign(signs.nested, blank, latch)) / 2)

    def _promise(self, draft: Proposal) -> float:
        """What it may cost in the end, less what is the same for all drafts."""
        missing = sum(pin not in draft.parts and pin in self._vital for pin in self._given)
        selects = self._selects(self._stepper(draft))
        spare = [probe for probe in self._spare(draft) if probe not in selects]
        return draft.cost + missing * (thresholds.DEAD_PIN + thresholds.FAULT) + thresholds.NO_ROLE * len(spare)

    def _stepper(self, draft: Proposal) -> Probe | None:
        """The signal that pulses once for each row."""
        pulsing = (draft.single(pin or "") for pin in (self._link.latch, self._model.blank_pin))
        return next((probe for probe in pulsing if probe and not probe.spiky), None)

    def _selects_of(self, stepper: Probe | None) -> set[Probe | None]:
        if not stepper:
            slow = (probe for probe in self._moving if probe.regular and len(probe.changes) < signs.MOST_EVENTS)
            return max(map(self._selects, slow), key=len, default=set())
        if len(others := [probe for probe in self._moving if probe.place != stepper.place]) < 2:
            return set()
        return {*row_lines(stepper, others)[0], *address_bits(stepper, others), *row_register(stepper, others)}

    def _has_port(self, draft: Proposal) -> bool:
        """Something must be sure: an even clock, or data that comes in bursts."""
        link = self._link
        clock, data, latch = (draft.single(pin) for pin in (link.clock, link.data, link.latch))
        counter, blank = (draft.single(pin or "") for pin in (self._model.grayscale_clock, self._model.blank_pin))
        shares_clock = clock is not None and clock is counter and link.clock != self._model.grayscale_clock
        if draft.claims and (shares_clock or (latch and latch is blank)):
            return bool(counter and blank and self._has_cycles(counter, blank, alone=shares_clock))
        is_sure = data is not None and self._fit(draft, link.data, data) >= thresholds.MOSTLY
        return link.clock in self._known or is_sure or any(probe and probe.regular for probe in (clock, counter))

    def _has_cycles(self, clock: Probe, blank: Probe, *, alone: bool) -> bool:
        """A board whose grayscale clock is dead must not pass for one that counts with its shift clock."""
        usual = int(np.median(counts)) if len(counts := signs.cycles(clock, blank)) else 0
        is_a_load = alone and signs.whole_loads(np.array([usual]), self._depths)[0] > 0
        least = self._steps - 2 * thresholds.FEW_CLOCKS if is_a_load else self._steps // 4 if alone else 1
        return least <= usual < self._steps * (1 + thresholds.UNEVEN_TIME)

    def _spare(self, proposal: Proposal, probes: Sequence[Probe] | None = None) -> list[Probe]:
        used = {probe.place for own in proposal.parts.values() for probe in own}
        return [probe for probe in (self._moving if probes is None else probes) if probe.place not in used]

    def _priced(self, proposal: Proposal) -> Proposal:
        """Where a pin has no signal of its own, one that is left over is likely to be it."""
        left_over = len(self._spare(proposal))
        return proposal.plus("", (), thresholds.NO_ROLE * (left_over + bool(left_over and proposal.claims)))

    # The pins that a board may have as well.

    def _complete(self, proposal: Proposal) -> Iterator[Proposal]:
        link = self._link
        clock, latch = proposal.single(link.clock), proposal.single(link.latch)
        for pin in link.when.keys() - self._known.keys():
            if clock and latch and self._model.pins[pin].width == 1:
                low, high = (next(x.depth for x in self._model.links if x.when.get(pin) == level) for level in (0, 1))
                able = [
                    p for p in self._spare(proposal) if self._sign(signs.selects_register, clock, latch, p, (low, high))
                ]
                proposal = proposal.plus(pin, able[:1])
        for other in self._model.links:
            if other.latch != link.latch and self._model.pins[other.data].width == 1:
                proposal = self._with_port(proposal, other)
            clock, data = proposal.single(other.clock), proposal.single(other.data)
            is_open = other.output not in {None, *self._known, *proposal.parts}
            if clock and data and is_open and self._model.pins[other.data].width == 1:
                able = [p for p in self._spare(proposal) if self._sign(signs.is_output, clock, data, p, other.depth)]
                proposal = proposal.plus(other.output or "", able if len(able) == 1 else ())
        yield from self._with_rows(proposal)

    def _with_port(self, proposal: Proposal, link: Link) -> Proposal:
        """A second port with pins of its own, whose latch may be dead."""
        if not self._known.keys().isdisjoint(link.inputs):
            return proposal
        spare, depths = self._spare(proposal), (link.depth,)
        clock = max(spare, key=lambda p: signs.shift_clock_fit(p, depths, False), default=None)
        if not clock or signs.shift_clock_fit(clock, depths, False) < thresholds.MOSTLY:
            return proposal
        fits: dict[str, Callable[[Probe], float]] = {
            link.latch: lambda p: signs.latch_fit(clock, p, depths, False),
            link.data: lambda p: signs.data_fit(clock, p, None, link.depth, False),
        }
        proposal = proposal.plus(link.clock, [clock])
        for pin, fit in fits.items():
            able = sorted(
                (p for p in self._spare(proposal) if fit(p) > (thresholds.MOSTLY if pin == link.latch else 0.5)),
                key=fit,
                reverse=True,
            )
            proposal = proposal.plus(pin, able[:1])
        return proposal

    def _with_rows(self, proposal: Proposal) -> Iterator[Proposal]:
        latch = self._stepper(proposal)
        spare, pins = self._spare(proposal), self._model.pins
        if latch and spare and _ADDRESS in pins and _ADDRESS not in self._known:
            bits = address_bits(latch, spare)
            top = bits[pins[_ADDRESS].width :][:1] if _ADDRESS_TOP not in self._known else []
            proposal = proposal.plus(_ADDRESS_TOP, [bit for bit in top if bit])
            yield from self._with_selects(proposal, _ADDRESS, bits[: pins[_ADDRESS].width], None)
        elif latch and len(spare) > 1 and self._has_row_pins:
            (lines, off), bits = row_lines(latch, spare), address_bits(latch, spare)
            if port := row_register(latch, spare):
                for pin, probe in zip(ROW_PORT, port, strict=True):
                    proposal = proposal.plus(pin, [probe])
                yield proposal
            elif lines and sum(map(bool, lines)) >= sum(map(bool, bits)):
                yield from self._with_selects(proposal, ROW, lines, off)
            else:
                yield from self._with_selects(proposal, ROW, bits if sum(map(bool, bits)) > 1 else [], None)
        else:
            yield proposal

    # The pins that no signal plays.

    def _with_selects(self, proposal: Proposal, pin: str, selects: Selects, off: int | None) -> Iterator[Proposal]:
        """A place that is left in the scan is a dead line, or one that was not probed."""
        found = [probe for probe in selects if probe]
        proposal = proposal.plus(pin, found)
        idle = self._idle_probe(proposal, off)
        if len(selects) - len(found) != 1 or not idle:
            yield proposal
            return
        # Two pictures for each address are also how a driver makes brightness in steps.
        cost = thresholds.NO_ROLE if off is None and not selects[0] else thresholds.UNPROBED
        yield proposal.plus(pin, (), cost, "the select line that seems to be missing was not probed")
        claim = f"a select line of the rows is dead on {idle[1].wire.label}"
        yield proposal.plus(pin, [probe or idle[1] for probe in selects], idle[0], claim)

    def _explain(self, proposal: Proposal) -> Iterator[Proposal]:
        """Those that a picture needs are dead on idle channels, or were not probed."""
        needed = [*self._vital, *(x.latch for x in self._model.links[1:] if x.clock in proposal.parts)]
        missing = [pin for pin in dict.fromkeys(needed) if pin not in self._known and pin not in proposal.parts]
        dead = unprobed = proposal
        for pin in missing:
            unprobed = unprobed.plus(pin, (), thresholds.UNPROBED, f"{pin.upper()} was not probed")
            if (idle := self._idle_probe(dead)) and self._model.pins[pin].width == 1:
                dead = dead.plus(pin, idle[1:], idle[0], f"{pin.upper()} is dead on {idle[1].wire.label}")
            else:
                dead = dead.plus(pin, (), thresholds.UNPROBED, unprobed.claims[pin])
        yield from (dead, unprobed) if missing else (proposal,)

    def _idle_probe(self, proposal: Proposal, level: int | None = None) -> tuple[float, Probe] | None:
        """The likeliest to be a dead pin. Probes are plugged in from the first on, and the others all read alike."""
        idle = [probe for probe in self._spare(proposal, self._idle) if probe.wire.name not in self._named]
        used = [*(p for own in proposal.parts.values() for p in own), *self._moving]
        places = [probe.place for probe in used] or [0]
        holes = [probe for probe in idle if probe.place < max(places)]

        def cost(probe: Probe) -> float:
            alike = sum(other.pin.after == probe.pin.after for other in idle)
            if (alike == 1 and len(idle) > 2) or holes == [probe]:
                return 0
            return thresholds.IDLE_PROBE / (2 if probe in holes or alike == 1 < len(idle) else 1)

        able = [(thresholds.DEAD_PIN + cost(probe), probe) for probe in idle if level in (None, probe.pin.after)]
        return min(able, key=lambda pair: pair[0], default=None)
