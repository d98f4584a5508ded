"""Control pins that move when no driver would move them: open wires, and pins of the wrong polarity."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from tlcmodels import Severity
from tlcmodels.trace import Ints

from . import rules
from .evidence import BLANK, Evidence
from .pulses import Seen, Shape
from .rules import Suspect

_FEW_CLOCKS = 32


def find_noise(seen: Evidence) -> Iterator[Suspect]:
    if not seen.from_board:
        return
    latches = {link.latch for link in seen.model.links}
    for pin, tally in seen.pulses.items():
        if pin == BLANK:
            spikes = tally.strays() if seen.clock else []
        elif pin in latches:
            spikes = _latch_spikes(seen, pin)
        elif any(pin in link.when for link in seen.model.links) or pin in rules.DC_ENABLES:
            spikes = [(shape, times) for shape, times in tally if shape.narrow]
        else:
            continue
        if (count := sum(times.count for _, times in spikes)) >= 2:
            yield _noisy(seen, pin, spikes, f"has {count} spikes that belong to no frame or cycle")
        elif drifts := _drifts(seen, pin, is_latch=pin in latches):
            yield _noisy(seen, pin, drifts, "drifts between high and low, out of step with the frames")


def _latch_spikes(seen: Evidence, pin: str) -> list[tuple[Shape, Seen]]:
    lengths = {link.register: link.depth * seen.model.chain for link in seen.links_of(pin)}
    strays = seen.pulses[pin].strays(one_width=True)
    if pin == seen.link.latch and seen.clock_runs_on:
        # Any count is a frame here, so only the driver's own, wider pulses set a spike apart.
        return strays if any(not shape.narrow for shape, _ in seen.pulses[pin]) else []
    frames_are_cut = any(0 <= shape.clocks < lengths.get(shape.register, 0) for shape, _ in seen.pulses[pin])
    return strays if frames_are_cut else []


def _drifts(seen: Evidence, pin: str, *, is_latch: bool) -> list[tuple[Shape, Seen]]:
    """Long high levels that begin and end anywhere."""
    if pin == BLANK or not seen.model.findings.errors:
        return []
    if not is_latch:
        pulses = [(shape, times) for shape, times in seen.pulses[pin] if shape.inside > _FEW_CLOCKS]
        ragged = [(shape, times) for shape, times in pulses if shape.inside % 8 > 1 and not seen.clock_runs_on]
        return ragged if len({shape.inside for shape, _ in ragged}) >= 3 else []
    lows, highs = _spans(seen, pin)
    wanders = all(len(spans) >= 2 and spans.max() > 1.2 * spans.min() + 2 * seen.sample_ps for spans in (lows, highs))
    # A driver that holds the latch open does so for one load, which takes as long as its register is.
    lengths = [link.depth * seen.model.chain for link in seen.links_of(pin)]
    shapes = seen.pulses[pin].shapes
    by_load = all(any(0 <= shape.inside - length <= 8 for length in lengths) for shape in shapes)
    is_slow = wanders and np.median(highs) > _FEW_CLOCKS * seen.pins[seen.link.clock].period_ps > 0
    swallows_frames = any(f.name == "clock-during-latch" and f.count > _FEW_CLOCKS for f in seen.model.findings)
    return list(seen.pulses[pin]) if is_slow and swallows_frames and not by_load else []


def _spans(seen: Evidence, pin: str) -> tuple[Ints, Ints]:
    """How long each low and each high level lasted."""
    wave = seen.pins[pin].opening
    spans, high = np.diff(wave.times), wave.values[:-1] == 1
    return spans[~high], spans[high]


def _noisy(seen: Evidence, pin: str, pulses: list[tuple[Shape, Seen]], what: str) -> Suspect:
    name = seen.pins[pin].name
    cure = (
        f"check that {name} is connected and driven; then give it a 10 kΩ pull resistor, "
        "keep its wire short and away from the clocks, and ground the probe beside the chip"
    )
    first_ps, count = min(times.first_ps for _, times in pulses), sum(times.count for _, times in pulses)
    found = rules.finding(rules.NOISY_PIN, first_ps, f"{name} {what}", cure, count=count)
    explains = {*seen.limits_on(pin), *rules.WRONG_DATA, *rules.ROWS, "glitch"}
    if pin == BLANK:
        explains |= rules.COUNTING
    else:
        explains |= {*rules.FRAMING, "spi-mode", "unused-dot-correction"}
    return Suspect(found, "wiring", f"{name} picks up noise, as an open or weakly driven wire does", explains)


def find_inverted(seen: Evidence) -> Iterator[Suspect]:
    blanks, cycles = seen.pulses[BLANK], seen.cycles
    blanked = sum(times.count for shape, times in blanks if shape.inside > seen.top // 8)
    dark = cycles.most_clocks <= _FEW_CLOCKS and cycles.any_light_latched
    if seen.clock and blanked >= 3 and dark and not seen.link.free_running:
        evidence = f"is high while {seen.clock.upper()} runs, and low for {cycles.most_clocks} clocks at most"
        yield _inverted(seen, BLANK, evidence, "the LEDs are all but dark", rules.COUNTING)
    latch = seen.link.latch
    lows, highs = _spans(seen, latch)
    rests_high = len(lows) >= 2 and len(highs) >= 1 and 20 * lows.max() < highs.min()
    if rests_high and seen.found("clock-during-latch", severity=Severity.ERROR):
        evidence = "is high while each frame is sent, and pulses low after it"
        yield _inverted(seen, latch, evidence, "the outputs follow every shift", rules.FRAMING)


def _inverted(seen: Evidence, pin: str, evidence: str, effect: str, explains: frozenset[str]) -> Suspect:
    name = seen.pins[pin].name
    cure = f"let {name} rest low and pulse high; if the probe is ahead of an inverter, give --pin {name}=~SIGNAL"
    found = rules.finding(rules.INVERTED_PIN, seen.pins[pin].opening.times[0], f"{name} {evidence}", cure)
    every = {*explains, *rules.WRONG_DATA, *seen.limits_on(pin)}
    return Suspect(found, "firmware", f"{name} has the wrong polarity, so {effect}", every)
