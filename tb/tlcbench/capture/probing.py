"""Looks through a file for a stretch in which its unnamed signals show which pins they are."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field

from tlcmodels import ChipModel, Trace, Wave
from tlcmodels.trace import X

from .behaviour import Probe
from .casting import BLANK, Cast, Casting
from .harness import read_wires
from .readers.source import Source, head
from .wires import Wire

MAX_PROBES = 64
_STRETCH_CHANGES = 200_000
_MOST_TRIES = 8


@dataclass
class Survey:
    choices: list[dict[str, Wire]] = field(default_factory=list)
    """The wires of the pins that were open: none, the one choice that fits, or several that fit alike."""
    moving: set[Wire] = field(default_factory=set)
    idle: dict[Wire, int] = field(default_factory=dict)
    """The level of each signal that was not seen to move."""
    whole: bool = False
    """The file was read to its end."""


def vital_pins(model: ChipModel) -> list[str]:
    """The pins without which a chip shows no picture."""
    link = model.links[0]
    pins = (link.clock, link.data, link.latch, BLANK, model.grayscale_clock)
    return [pin for pin in dict.fromkeys(pins) if pin in model.pins and model.pins[pin].default is None]


def survey(
    source: Source, model: ChipModel, settled: Mapping[str, Wire | None], spare: Sequence[Wire], rows: int
) -> Survey:
    """`settled` has the pins that are not to be looked for, and `spare` the single bits that may be the others."""
    result, best = Survey(), list[Cast]()
    known = {pin: wire for pin, wire in settled.items() if wire and wire.width == 1 and pin in model.inputs}
    wires = {wire.label: wire for wire in (*known.values(), *spare)}
    serial = model.pins[model.links[0].data].width == 1
    wanted = {pin for pin in vital_pins(model) if pin not in settled and serial}
    tries, news = 0, False
    with closing(read_wires(source, wires, probing=True)) as batches:
        for stretch, result.whole in _stretches(batches):
            start_ps = min((int(wave.times[0]) for wave in stretch.waves.values() if len(wave)), default=0)
            probes = {
                wire: Probe(wire, stretch.waves[label], start_ps, stretch.end_ps) for label, wire in wires.items()
            }
            moving = {wire for wire, probe in probes.items() if len(probe.changes)}
            # A stretch may begin or end inside a frame, so the one after a signal's first move is tried as well.
            worth_trying, news = news or not moving <= result.moving, not moving <= result.moving
            result.moving |= moving
            result.idle = {w: probes[w].pin.after for w in spare if w not in result.moving and probes[w].pin.after < 2}
            if serial and worth_trying:
                roles = {pin: probes[known[pin]] if pin in known else None for pin in settled}
                casts = Casting(model, roles, [probes[wire] for wire in spare]).best(rows)
                best = max(best, casts, key=lambda found: (len(found[0].parts), found[0].points) if found else (0, 0))
                tries += 1
            complete = len(best) == 1 and wanted <= best[0].parts.keys() and not _is_stopgap(best[0], model)
            if not wanted or complete or tries >= _MOST_TRIES:
                break
    result.choices = [
        {
            pin: _wire(probes, model.pins[pin].width if pin in model.pins else 0)
            for pin, probes in cast.parts.items()
            if pin not in settled
        }
        for cast in best
    ]
    return result


def _is_stopgap(cast: Cast, model: ChipModel) -> bool:
    """BLANK stands in for a latch that may yet move."""
    return cast.parts.get(model.links[0].latch) == cast.parts.get(BLANK)


def _stretches(batches: Iterator[Trace]) -> Iterator[tuple[Trace, bool]]:
    """The file in stretches that overlap, each with the levels at its start, and whether it is the last."""
    last: list[Trace] = []
    opening = Trace({}, 0)
    while more := head(batches, _STRETCH_CHANGES):
        is_last = sum(len(wave) for batch in more for wave in batch.waves.values()) < _STRETCH_CHANGES
        stretch = Trace.join([opening, *last, *more])
        yield stretch, is_last
        if last:
            cut_ps = last[-1].end_ps
            before = {key: wave.split(cut_ps)[0].values[-1:] for key, wave in stretch.waves.items()}
            opening = Trace({k: Wave.of([cut_ps - 1], v if len(v) else [X]) for k, v in before.items()}, cut_ps)
        last = more


def _wire(probes: Sequence[Probe], width: int) -> Wire:
    """A bus that lacks its top bits has them low."""
    if len(probes) == 1 and width <= 1:
        return probes[0].wire
    zeros = max(width - len(probes), 0)
    labels = [f"@{p.wire.label}" if p.wire.label.isdecimal() else p.wire.label for p in probes]
    return Wire(",".join(labels + ["0"] * zeros), (*(probe.wire.parts[0] for probe in probes), *[0] * zeros))
