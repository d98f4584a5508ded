"""Counts what a simulation reaches of a chip's datasheet. The bins come from the model's description of the chip."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator
from uuid import uuid4

import numpy as np

from tlcmodels import ChipModel, Cycle, Latch, Limit, Severity, Trace, Update
from tlcmodels.links import Link
from tlcmodels.pins import Pin, Role
from tlcmodels.trace import NO_CHANGES, Ints

from .results import Approach, Coverage, Run
from .status_reads import StatusReads


class Sampler:
    """`wired` are the chip's outputs that the design is given. What the others show, nobody has read."""

    def __init__(self, model: ChipModel, wired: Collection[str], test: str = "") -> None:
        self._model, self._wired, self._test, self._id = model, wired, test, uuid4().hex
        self._top = (1 << next(iter(model.registers.values()))) - 1
        self._mode_pins = _mode_pins(model)
        self._reads = {link.output: StatusReads(model, link) for link in model.links if link.status}
        self._alarms = [name for name, pin in model.pins.items() if pin.open_drain]
        self._serial_outputs = list(dict.fromkeys(link.output for link in model.links if link.output))
        self._latch_rose = {(link.register, link.latch): -1 for link in model.links}
        """When each pin last latched each register."""
        self._latched: dict[tuple[str, int], Ints] = {}
        self._bits_seen: dict[str, tuple[int, int]] = {}
        self._lit = np.zeros(model.channels_per_chip, bool)
        self._was_hot = np.zeros(model.chips, bool)
        self._cuts: dict[int, int] = {}
        self._hits = {group: dict.fromkeys(bins, 0) for group, bins in self._bins().items()}
        self._hits = {group: bins for group, bins in self._hits.items() if bins}
        self._hit("wiring", ["one chip" if model.chain == 1 else "a chain"])
        self._hit("modes", (f"{pin}={level}" for pin, level in model.tied.items()))

    def _bins(self) -> dict[str, Iterable[str]]:
        model = self._model
        levels = {pin.name: set(range(1 << pin.width)) - set(pin.reserved) for pin in self._mode_pins}
        levels |= {name: {0, 1} for name in model.mode_bits}
        has_grayscale, senses_leds = self._top > 1, bool(self._reads or self._alarms)
        return {
            "wiring": ["one chip", "a chain"],
            "modes": [f"{name}={level}" for name, each in levels.items() for level in sorted(each)],
            "registers": [name for register in model.registers for name in self._register_bins(register)],
            "values": [
                each
                for register in model.registers
                for name, _, top in self._fields(register, np.zeros(1, np.int64))
                for each in _value_bins(name, top)
            ],
            "light": ["dark cycle", "lit cycle", *(["full-scale cycle"] if has_grayscale else []), "every output lit"],
            "status": [
                *(name for reads in self._reads.values() for name in reads.bins),
                *(f"{pin} pulled low" for pin in self._alarms),
                *(f"data out of {pin}" for pin in self._serial_outputs),
            ],
            "faults": [
                *(["open LED driven"] if senses_leds else []),
                *(["overheated", "cooled again"] if model.hot_above_c is not None else []),
                *(["cut stuck at 0", "cut stuck at 1"] if self._serial_outputs else []),
            ],
        }

    def _register_bins(self, register: str) -> list[str]:
        links = self._links(register)
        ports = [f"{register} latched by {link.latch}" for link in links] if len(links) > 1 else []
        return [*(ports or [f"{register} latched"]), f"{register} changed"]

    def _links(self, register: str) -> list[Link]:
        return [link for link in self._model.links if link.register == register]

    def _fields(self, register: str, values: Ints) -> Iterator[tuple[str, Ints, int]]:
        """The name, the values and the top of each setting in a register."""
        fields = self._model.register_fields.get(register)
        if not fields:
            yield register, values, (1 << self._model.registers[register]) - 1
        for name, bits in (fields or {}).items():
            own = np.sum([(values >> bit & 1) << place for place, bit in enumerate(bits)], axis=0)
            yield f"{register}.{name}", own, (1 << len(bits)) - 1

    @property
    def coverage(self) -> Coverage:
        """What has been reached so far."""
        model = self._model
        limits: dict[str, Approach] = {}
        for limit in model.limits:
            if limit.rule.severity is Severity.ERROR:
                limits.setdefault(limit.rule.name, _approach(limit, None))
        limits |= {rule: _approach(margin.limit, margin.slack_ps) for rule, margin in model.margins.items()}
        bins = {group: dict(bins) for group, bins in self._hits.items()}
        return Coverage(model.name, [Run(self._id, model.name, self._test, bins, limits)])

    def sample(self, trace: Trace, update: Update) -> None:
        """Takes a batch of a closed loop, once the model has."""
        waves = trace.waves
        for pin in self._mode_pins:
            if pin.name in waves:
                self._hit("modes", (f"{pin.name}={level}" for level in waves[pin.name].values.tolist()))
        for link in self._model.links:
            wave = waves.get(link.latch, NO_CHANGES)
            if len(wave) and wave.values[-1] == 1 and all(self._model.level(p) == at for p, at in link.when.items()):
                self._latch_rose[link.register, link.latch] = int(wave.times[-1])
        for latch in update.latches:
            self._sample_latch(latch)
        for cycle in update.cycles:
            self._sample_cycle(cycle)
        for output, reads in self._reads.items():
            if output in self._wired:
                self._hit("status", reads.sample(trace, update))
        for output, wave in update.outputs.items():
            if output in self._wired and output in self._alarms:
                self._hit("status", [f"{output} pulled low"] * int(np.count_nonzero(wave.values == 0)))
            elif output in self._wired and np.count_nonzero(wave.values >> 32 == 0) > 1:
                self._hit("status", [f"data out of {output}"])
        self._sample_faults()

    def finish(self) -> None:
        for reads in self._reads.values():
            self._hit("status", reads.finish())

    def _hit(self, group: str, names: Iterable[str]) -> None:
        """Whatever is no bin, such as an unknown level, is passed over."""
        bins = self._hits.get(group, {})
        for name in names:
            if name in bins:
                bins[name] += 1

    def _sample_latch(self, latch: Latch) -> None:
        register, known = latch.register, latch.values[latch.values >= 0]
        links = self._links(register)
        ports = [link.latch for link in links if self._latch_rose[register, link.latch] >= latch.time_ps]
        # A register can also take a default, or lose its values, with no latch.
        if not len(known) or (not ports and any(link.latch for link in links)):
            return
        before = self._latched.get((register, latch.lane), latch.values)
        self._latched[register, latch.lane] = latch.values
        self._hit("registers", [f"{register} latched", *(f"{register} latched by {pin}" for pin in ports)])
        if ((before != latch.values) & (before >= 0) & (latch.values >= 0)).any():
            self._hit("registers", [f"{register} changed"])
        for name, values, top in self._fields(register, known):
            seen = set(values.tolist())
            self._hit("values", {f"{name}={value}" for value in seen & {0, 1, top - 1, top}})
            if seen - {0, 1, top - 1, top}:
                self._hit("values", [f"{name} between"])
            ones, zeros = before_bits = self._bits_seen.get(name, (0, 0))
            bits = ones | int(np.bitwise_or.reduce(values)), zeros | top & ~int(np.bitwise_and.reduce(values))
            self._bits_seen[name] = bits
            if before_bits != bits == (top, top):
                self._hit("values", [f"{name} every bit 0 and 1"])
        for name, levels in self._model.mode_bits.items():
            self._hit("modes", (f"{name}={level}" for level in set(levels.tolist())))

    def _sample_cycle(self, cycle: Cycle) -> None:
        if not cycle.complete:
            return
        model, pulses = self._model, cycle.pulses
        # NaN, an unknown current, is neither lit nor dark.
        lit = pulses.channel[pulses.current > 0]
        if not pulses.current.any():
            self._hit("light", ["dark cycle"])
        if not len(lit):
            return
        self._hit("light", ["lit cycle"])
        if not cycle.interrupted and (cycle.levels[lit] == self._top).any():
            self._hit("light", ["full-scale cycle"])
        if not self._lit.all():
            self._lit[lit % model.channels_per_chip] = True
            self._hit("light", ["every output lit"] if self._lit.all() else [])
        if cycle.row >= 0 and model.open_dots[cycle.row, lit].any():
            self._hit("faults", ["open LED driven"])

    def _sample_faults(self) -> None:
        model = self._model
        if model.hot_above_c is not None:
            hot = model.temperature_c > model.hot_above_c
            self._hit("faults", ("overheated" if now else "cooled again" for now in hot[hot != self._was_hot]))
            self._was_hot = hot
        if model.cuts != self._cuts:
            self._hit("faults", (f"cut stuck at {level}" for _, level in model.cuts.items() - self._cuts.items()))
            self._cuts = dict(model.cuts)


def _mode_pins(model: ChipModel) -> list[Pin]:
    """The inputs that are neither clocks, data, latches nor BLANK."""
    timed = {model.blank_pin, *(link.latch for link in model.links)}
    return [pin for pin in model.inputs.values() if pin.role is Role.CONTROL and pin.name not in timed]


def _value_bins(name: str, top: int) -> list[str]:
    corners = [f"{name}={value}" for value in sorted({0, 1, top - 1, top})]
    return [*corners, f"{name} between", f"{name} every bit 0 and 1"] if top > 3 else corners


def _approach(limit: Limit, slack_ps: int | None) -> Approach:
    second = "and again" if limit.first == limit.second else limit.second.text
    return Approach(f"{limit.first.text}, {second}", limit.min_ps, slack_ps)
