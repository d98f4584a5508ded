"""What VCD and FST have in common: declared variables, a unit of time, and signs of what wrote them."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from math import ceil
from statistics import median
from typing import NamedTuple

import numpy as np

from tlcmodels import Wave
from tlcmodels.units import SECOND

from ...errors import InputError
from .pauses import RECORDING
from .signaltap import Sampling, sample_rate, split_path
from .source import Chunk, Overrides, Signal, Source, Tap, parse_rate

MAX_DEPTH = 200
"""Of scopes."""
_NO_SIGNAL = ("parameter", "real_parameter", "event")
_NO_LOGIC = ("real", "realtime", "shortreal", "string")
_ILA_MARKS = ("_TRIGGER", "_WINDOW", "_GAP")
_SIMULATORS = re.compile(r"icarus|verilat|ghdl|nvc|modelsim|questa|vcs|xcelium|ncsim|simvision|xsim|riviera", re.I)
_TOO_BRIEF_PS = 250
"""No design changes its pins this often."""
_RANGE = re.compile(r"(.+)\[ *(-?\d{1,9}) *: *(-?\d{1,9}) *\]")


class Variable(NamedTuple):
    scope: tuple[str, ...]
    kind: str
    """Such as "wire"."""
    width: int
    net: str
    reference: str
    """The name with its indices."""


class Header(NamedTuple):
    variables: list[Variable]
    tick_ps: Fraction | None
    version: str
    comments: str = ""
    signaltap: Sampling | None = None


class Dump(Source):
    _first_sample_ps = 0

    def _describe(self, header: Header, given: Overrides, first_ticks: Sequence[int], *, undriven: bool) -> Fraction:
        """Sets what a source tells, and returns the unit of time. `undriven` says that an X or a Z was seen."""
        if not header.variables:
            raise InputError(f"{self.name} declares no signal")
        about = f"{header.version} {header.comments}"
        marks = {each.reference: each.net for each in header.variables if each.reference in _ILA_MARKS}
        steps = [step for step in np.diff(np.array(first_ticks, np.int64)).tolist() if step > 0]
        brief = bool(header.tick_ps and header.tick_ps <= 1 and steps)
        brief = brief and median(steps) * (header.tick_ps or 0) <= _TOO_BRIEF_PS
        ila = len(marks) > 1 or (brief and "Vivado" in about)
        self._breaks = [Tap(net) for name, net in marks.items() if ila and name != "_TRIGGER"]
        ours = header.version == "tlcbench"
        signals = (_signal(variable, ila) for variable in header.variables if variable.kind not in _NO_SIGNAL)
        # What our model added is no part of the waveform.
        self.signals = [s for s in signals if not (ours and s.scope[1:2] == ("model",)) and s.name not in marks]

        if header.signaltap:
            return self._describe_signaltap(header.signaltap, given.tick_ps or header.tick_ps, given.rate_hz)
        stated = re.search(r"Acquisition (?:with \S+ channels )?at (\S+ \w?Hz)", about)
        self.rate_hz = given.rate_hz or (parse_rate(stated[1]) if stated else None)
        counts_samples = ila or not header.tick_ps or (brief and given.rate_hz is not None)
        self.tick_ps = tick_ps = self._unit(header, given, counts_samples=counts_samples, ila=ila)
        if self.rate_hz and tick_ps > 1 and SECOND / self.rate_hz % tick_ps:
            self.rounding_ps = ceil(tick_ps)

        if ila:
            self.captured, self.evidence, self.gap_cause = True, "it is a Vivado ILA's dump", "a new capture window"
        elif stated or "libsigrok" in about or re.search(r"from sample \d+ to sample", about):
            self.captured, self.evidence = True, "it speaks of samples"
        elif not ours:
            self.evidence = next(_signs_of_simulation(header, undriven=undriven), "")
            self.simulated = bool(self.evidence)
        return tick_ps

    def _describe_signaltap(self, sampling: Sampling, tick_ps: Fraction | None, rate_hz: Fraction | None) -> Fraction:
        self.captured, self.evidence = True, "it is SignalTap's dump"
        self.rate_hz = sample_rate(rate_hz, tick_ps and tick_ps * sampling.period_ticks, self.name)
        self.tick_ps = SECOND / self.rate_hz / sampling.period_ticks
        self._first_sample_ps = int(self.tick_ps * sampling.first_tick + Fraction(1, 2))
        for at, signal in enumerate(self.signals):
            scope, name = split_path(signal.name)
            self.signals[at] = replace(signal, scope=signal.scope + scope, name=name)
        return self.tick_ps

    def _unit(self, header: Header, given: Overrides, *, counts_samples: bool, ila: bool) -> Fraction:
        if given.tick_ps:
            self.rate_hz = self.rate_hz or (SECOND / given.tick_ps if ila else None)
            return given.tick_ps
        if header.tick_ps and not counts_samples:
            self.tick_stated = True
            return header.tick_ps
        if self.rate_hz:
            return SECOND / self.rate_hz
        if ila:
            cause = "is a Vivado ILA's dump, whose times count samples whatever its $timescale says"
            raise InputError(f"{self.name} {cause}; give the ILA's clock with --sample-rate")
        cure = "give the length of a tick with --timescale, or an analyser's rate with --sample-rate"
        raise InputError(f"{self.name} has no $timescale; {cure}")

    def _with_windows(self, chunks: Iterator[Chunk], taps: list[Tap]) -> Iterator[Chunk]:
        """Inferred: an ILA's _WINDOW and _GAP change where its samples do not follow one another."""
        levels: dict[str, int] = {}
        if self._first_sample_ps:
            yield Chunk({RECORDING: Wave.of([0, self._first_sample_ps], [0, 1])}, 0, 0.0)
        for chunk in chunks:
            times: set[int] = set()
            for tap in self._breaks:
                wave = chunk.waves[tap.key] if tap in taps else chunk.waves.pop(tap.key)
                if len(wave):
                    times.update(wave.settled(levels.get(tap.key, int(wave.values[0]))).times.tolist())
                    levels[tap.key] = int(wave.values[-1])
            if times:
                turns = [time + resumes for time in sorted(times) for resumes in (0, 1)]
                chunk.waves[RECORDING] = Wave.of(turns, [0, 1] * len(times))
            yield chunk


def _signal(variable: Variable, paths_in_names: bool) -> Signal:
    scope, name = variable.scope, variable.reference.removeprefix("\\")
    if paths_in_names:
        *inner, name = name.split("/")
        scope += tuple(filter(None, inner))
    width, indices = 0 if variable.kind in _NO_LOGIC else variable.width, None
    if "[" in name:
        name = name.replace(" [", "[")
        if name.startswith("[") and scope:  # A word of an array.
            scope, name = scope[:-1], scope[-1] + name
        if found := _RANGE.fullmatch(name):
            name = found[1]
            if abs(int(found[2]) - int(found[3])) + 1 == width:
                indices = int(found[2]), int(found[3])
    return Signal(scope, name, variable.net, width, indices)


def _signs_of_simulation(header: Header, *, undriven: bool) -> Iterator[str]:
    """An analyser writes one flat list of wires that are 0 or 1."""
    variables = header.variables
    if any(variable.kind != "wire" for variable in variables):
        yield "it declares variables that are no wires"
    if len({variable.net for variable in variables}) < len(variables):
        yield "it gives one net several names"
    if len({variable.scope for variable in variables}) > 1 and any(len(each.scope) > 1 for each in variables):
        yield "it has a hierarchy"
    if undriven:
        yield "it has X or Z"
    if _SIMULATORS.search(header.version):
        yield "it names a simulator"
