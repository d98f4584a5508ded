"""Looks through a file for a stretch in which its unnamed signals show which pins they are."""

from __future__ import annotations

from collections.abc import Collection, Generator, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from math import ceil
from typing import Any, cast

from tlcmodels import ChipModel, Trace, Wave
from tlcmodels.trace import X
from tlcmodels.units import SECOND

from .harness import read_wires
from .proposals import Proposal, Proposer, vital_pins
from .readers.source import Source, Tap, head
from .signs import Probe
from .wires import Wire

MAX_PROBES = 64
_STRETCH_CHANGES = 200_000
_MOST_TRIES = 8


@dataclass
class Survey:
    proposals: list[Proposal] = field(default_factory=list)
    sample: Source | None = None
    """The stretch that they come from, for the model to judge them on."""
    moving: set[Wire] = field(default_factory=set)
    idle: dict[Wire, int] = field(default_factory=dict)
    """The level of each signal that was not seen to move."""
    whole: bool = False
    """The file was read to its end."""


class Stretch:
    """A part of a file, held in memory. All but `read` is the source's."""

    def __init__(self, source: Source, trace: Trace, *, is_start: bool) -> None:
        self._source, self._trace, self.is_start = source, trace, is_start
        self.signals = [x for x in source.signals if Tap(x.net, 0, x.width).key in trace.waves]

    def __getattr__(self, name: str) -> Any:
        return getattr(self._source, name)

    def read(self, taps: Collection[Tap], **_: Any) -> Generator[Trace, None, None]:
        yield replace(self._trace, waves={tap.key: self._trace.waves[tap.key] for tap in taps})


def stretches(source: Source, taps: Collection[Tap]) -> Iterator[tuple[Source, bool]]:
    """The file in stretches that overlap, each with the levels at its start, and whether it is the last."""
    last: list[Trace] = []
    opening = Trace({}, 0)
    with closing(source.read(taps, probing=True)) as batches:
        while more := head(batches, _STRETCH_CHANGES):
            is_last = sum(len(wave) for batch in more for wave in batch.waves.values()) < _STRETCH_CHANGES
            trace = Trace.join([opening, *last, *more])
            yield cast(Source, Stretch(source, trace, is_start=not opening.end_ps)), is_last
            if last:
                cut_ps = last[-1].end_ps
                before = {key: wave.split(cut_ps)[0].values[-1:] for key, wave in trace.waves.items()}
                opening = Trace({k: Wave.of([cut_ps - 1], v if len(v) else [X]) for k, v in before.items()}, cut_ps)
            last = more


def survey(
    source: Source, model: ChipModel, settled: Mapping[str, Wire | None], spare: Sequence[Wire], *, row_pins: bool
) -> Survey:
    """`settled` has the pins that are not to be looked for, and `spare` the single bits that may be the others."""
    result = Survey()
    known = {pin: wire for pin, wire in settled.items() if wire and wire.width == 1 and pin in model.inputs}
    wires = {wire.label: wire for wire in (*known.values(), *spare)}
    taps = [tap for wire in (*filter(None, settled.values()), *spare) for tap in wire.taps]
    places = {signal.net: place << 16 for place, signal in enumerate(source.signals)}
    wanted = {pin for pin in vital_pins(model) if pin not in settled}
    sample_ps = ceil(SECOND / source.rate_hz) if source.rate_hz else 0
    tries, news, seen_moving = 0, False, -1
    for stretch, result.whole in stretches(source, taps):
        trace = next(read_wires(stretch, wires))
        start_ps = min((int(wave.times[0]) for wave in trace.waves.values() if len(wave)), default=0)
        probes = {
            wire: Probe(
                wire,
                trace.waves[label],
                (start_ps, trace.end_ps),
                sample_ps,
                places[wire.taps[0].net] + wire.taps[0].low,
            )
            for label, wire in wires.items()
        }
        moving = {wire for wire, probe in probes.items() if len(probe.changes)}
        # A stretch may begin or end inside a frame, so the one after a signal's first move is tried as well.
        worth_trying, news = news or not moving <= result.moving, not moving <= result.moving
        result.moving |= moving
        result.idle = {w: probes[w].pin.after for w in spare if w not in result.moving and probes[w].pin.after < 2}
        if worth_trying:
            roles = {pin: probes[known[pin]] if pin in known else None for pin in settled}
            idle = [probes[wire] for wire in result.idle]
            found = Proposer(model, roles, [probes[wire] for wire in spare], idle, row_pins).proposals()
            tries += 1
            is_better = found and (not result.proposals or found[0].cost < result.proposals[0].cost)
            if found and (len(moving) > seen_moving or (len(moving) == seen_moving and is_better)):
                result.proposals, result.sample, seen_moving = found, stretch, len(moving)
        # A pin that seems dead or shared may yet move.
        is_settled = result.proposals and not result.proposals[0].claims
        if not wanted or is_settled or tries >= _MOST_TRIES:
            break
    return result
