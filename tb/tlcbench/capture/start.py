"""Whether a waveform begins at power-up or with the driver running."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from tlcmodels import ChipModel
from tlcmodels.trace import NO_TIMES, Ints

from .opening import Load, Opening
from .readers.source import Source

_CHANGES_TRIED = 40_000
_LONG_REGISTER = 96


class StartGuess(NamedTuple):
    from_power_up: bool
    evidence: str = ""
    sure: bool = True


def find_start(source: Source, opening: Opening, running: ChipModel) -> StartGuess:
    """`running` is a fresh model with the right chain that blames nothing on the start."""
    if _begins_undriven(opening):
        return StartGuess(True, "pins begin undriven")
    changes = np.sort(np.concatenate([NO_TIMES, *(window.changes for window in opening.recorded.values())]))
    if len(changes) < 2:
        return StartGuess(False)
    lead_ps, pauses = int(changes[0]) - opening.start_ps, np.diff(changes)
    if source.captured or opening.start_ps or (source.rate_hz and not source.simulated):
        # A display that is running never rests for longer than it does later on.
        return StartGuess(True, "it begins with a long silence") if lead_ps > 2 * pauses.max() else StartGuess(False)
    if not source.simulated and any(opening.pins[link.latch].level(0) == 1 for link in opening.links if link.latch):
        return StartGuess(False, "the latch begins high")
    load_is_cut = any(_is_cut(opening, load, running.chain, source) for load in opening.loads[:1] if load.first)
    cycle_is_cut = _first_cycle_is_cut(opening, running, source, lead_ps, pauses)
    first_pulses = _first_pulses(opening)
    if load_is_cut or cycle_is_cut:
        # A simulator starts at power-up, so it takes two signs to be sure that its file has been trimmed.
        signs = load_is_cut + cycle_is_cut + any(pulse < 1 for pulse in first_pulses)
        return StartGuess(False, f"its first {'frame' if load_is_cut else 'cycle'} is cut", signs > source.simulated)
    return StartGuess(True, "it begins at time 0", source.simulated or all(pulse >= 1 for pulse in first_pulses))


def _begins_undriven(opening: Opening) -> bool:
    """Data may be X between frames, and a pin that is never driven says nothing of the start."""
    data = {link.data for link in opening.links}
    undriven = [
        bool(window.values[0] >> 32)
        for name, window in opening.recorded.items()
        if name not in data and not (window.values >> 32).all()
    ]
    return bool(undriven) and all(undriven) if opening.start_ps else any(undriven)


def _first_pulses(opening: Opening) -> list[float]:
    """How long each clock keeps its first level, as a share of the least that it keeps one later."""
    clocks = {opening.model.grayscale_clock, *(link.clock for link in opening.links)}
    edges = [window.changes[:64] for name, window in opening.recorded.items() if name in clocks]
    return [float((own[0] - opening.start_ps + 1) / np.diff(own).min()) for own in edges if len(own) > 2]


def _is_cut(opening: Opening, first: Load, chain: int, source: Source) -> bool:
    """A short first load whose clock was already running, from a driver that sends whole ones later."""
    later = [load for load in opening.loads if not load.first]
    if not later or any(len(load.edges) < load.link.depth * chain for load in later):
        return False
    alike = [first] if source.simulated else [first, later[0]]
    longest_pause = max(np.diff(load.edges).max(initial=0) for load in alike)
    short = len(first.edges) < first.link.depth * chain * (0.98 if source.simulated else 1)
    # A cut falls anywhere, and a wrong number of chips leaves whole chips out.
    short &= first.link.depth < _LONG_REGISTER or len(first.edges) % first.link.depth != 0
    return bool(short and first.edges[0] - opening.start_ps <= longest_pause)


def _first_cycle_is_cut(opening: Opening, model: ChipModel, source: Source, lead_ps: int, pauses: Ints) -> bool:
    """Lit from the first moment, for less time than later on."""
    head = next(opening.trace.cut([opening.start_ps + int(pauses[:_CHANGES_TRIED].sum()) + lead_ps + 1]))
    cycles = model.feed(head).cycles
    if model.oscillator or len(cycles) < (2 if source.simulated else 1) or cycles[0].start_ps > opening.start_ps:
        return False
    if any(cycle.clocks for cycle in cycles):
        under_way = cycles[0].clocks > 0 and lead_ps <= pauses[:32].max()
    else:
        under_way = not source.simulated and len({cycle.row for cycle in cycles}) > 2
    first, *later = (cycle.clocks or cycle.end_ps - cycle.start_ps for cycle in cycles)
    if not later:
        return bool(under_way and first < (1 << next(iter(model.registers.values()))) - 1)
    longest = max(later[:16])
    return bool(under_way and first < (0.98 * longest if source.simulated else longest - 1))
