"""How many chips there are, from the weight of all the loads."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from tlcmodels.chip import MAX_CHAIN

from ..diagnosis import Doubt, thresholds
from ..errors import InputError
from .opening import Load, Opening
from .signs import bursts

_SETS_IT = "; --chain sets it"
_CHAIN_RULES = frozenset({"short-frame", "long-frame", "sout-mismatch", "status-mismatch"})
_WORD_BITS = 16


class ChainGuess(NamedTuple):
    chips: int
    evidence: str = ""
    doubt: Doubt | None = None
    rival: int = 0
    """Another number that fits as well."""


def count_chips(opening: Opening, *, from_power_up: bool) -> ChainGuess:
    loads = _as_meant(opening)
    whole = [load for load in loads if (from_power_up and load.time_ps < _first_gap(opening)) or not load.first]
    counted = [load for load in whole if not load.link.free_running]
    if (
        2 * sum(map(is_exact, counted)) <= len(counted) - any(map(is_exact, counted))
        and not is_steady(counted)
        and (guess := _from_bursts(opening))
    ):
        return guess
    if counted:
        return _with_wide_words(_vote(counted), counted, opening)
    exact = [load for load in whole if len(load.edges) % load.link.depth == 0]
    if any(load.dark for load in exact) or 0 < len(exact) == len(whole):
        # A PWM cycle can be a whole number of chips long by chance.
        most_data = max(map(_data_clocks, whole))
        return _vote([load for load in exact if load.dark and len(load.edges) >= most_data] or exact)
    if cut := [load for load in loads if not load.link.free_running]:
        load = max(cut, key=lambda load: len(load.edges) / load.link.depth)
        chips = max(1, (len(load.edges) + max(load.link.depth - 2, 0)) // load.link.depth)
        return ChainGuess(_in_range(chips), _from(load))
    return _from_data(loads) if loads else ChainGuess(1, f"assumed, since no latch follows any clocks{_SETS_IT}")


def _first_gap(opening: Opening) -> int:
    return min(opening.trace.gaps, default=opening.trace.end_ps)


def _as_meant(opening: Opening) -> list[Load]:
    """Frame after frame that a stuck or floating mode pin sends to another register is still a frame of the picture."""
    picture, loads = opening.links[0], opening.loads
    lengths = {len(load.edges) for load in loads if load.link is picture and not load.first}
    strays = [x for x in loads if x.link.clock == picture.clock and x.link.depth < picture.depth]
    strays = [x for x in strays if is_exact(replace(x, link=picture)) and len(x.edges) in (lengths or [len(x.edges)])]
    if len(strays) >= 2:
        loads = [replace(load, link=picture) if any(load is x for x in strays) else load for load in loads]
    loads = [_last_frame(load, min(lengths, default=0)) if load.link is picture else load for load in loads]
    # One surplus clock would add a chip to a register of one word.
    return [load for load in loads if load.link.depth > 1] or loads


def _last_frame(load: Load, shortest: int) -> Load:
    """Where a latch was missed, frames as long as the shortest stand far apart."""
    whole = shortest // load.link.depth * load.link.depth
    if load.link.free_running or shortest - whole > 1 or not 0 < 2 * whole <= len(load.edges):
        return load
    pauses = np.diff(load.edges[-whole - 1 :])
    is_apart = pauses[0] > thresholds.BURST_PAUSE * pauses[1:].max(initial=0)
    return replace(load, edges=load.edges[-whole:], bits=load.bits[-whole:]) if is_apart else load


def is_exact(load: Load) -> bool:
    """One more clock may be the one that fetches status."""
    return len(load.edges) >= load.link.depth and len(load.edges) % load.link.depth <= (load.link.depth > 2)


def is_steady(loads: list[Load]) -> bool:
    lengths = Counter(len(load.edges) for load in loads)
    return 2 * max(lengths.values(), default=0) > len(loads)


def _nearest(load: Load) -> int:
    return max(1, (len(load.edges) + (load.link.depth - 1) // 2) // load.link.depth)


def _from(load: Load) -> str:
    return f"from {len(load.edges)} {load.link.clock.upper()} clocks to a latch{_SETS_IT}"


def _vote(loads: list[Load]) -> ChainGuess:
    """Loads of whole chips count for most, and a tie goes to the longer chain: too short a guess hides short frames."""
    exact, others = [x for x in loads if is_exact(x)], Counter(len(x.edges) for x in loads if not is_exact(x))
    voters = exact if len(exact) >= max(others.values(), default=0) else loads
    picture = next((x for x in voters if x.link.depth == max(y.link.depth for y in loads)), voters[0])
    # Data that is sent twice, as TI advises for dot correction, is no longer than the picture's chain.
    voters = [x for x in voters if x.link is picture.link or not _repeats(x, _nearest(picture))]
    votes = Counter(map(_nearest, voters))
    chips = max(votes, key=lambda chips: (votes[chips], chips))
    backers = [load for load in voters if _nearest(load) == chips]
    lengths = Counter(len(load.edges) for load in backers)
    usual = max(backers, key=lambda load: (load.link is picture.link, lengths[len(load.edges)]))
    return ChainGuess(_in_range(chips), _from(usual), *_rival(loads, usual, votes, picture))


def _repeats(load: Load, chips: int) -> bool:
    bits = chips * load.link.depth
    return len(load.edges) >= 2 * bits and np.array_equal(load.bits[-2 * bits : -bits], load.bits[-bits:])


def _overflows(load: Load, chips: int) -> bool:
    """What would fall off the end of so many chips is data: neither padding nor a copy of the rest."""
    surplus = load.bits[: -chips * load.link.depth]
    return len(surplus) > load.link.depth // 4 and len(set(surplus[1:].tolist())) > 1 and not _repeats(load, chips)


def _rival(loads: list[Load], usual: Load, votes: Counter[int], picture: Load) -> tuple[Doubt | None, int]:
    chips, depth = _nearest(usual), usual.link.depth
    if usual.link.free_running:
        return None, 0
    if chips > 1 and chips * depth - len(usual.edges) > depth // 8 and not _overflows(usual, chips - 1):
        return None, chips - 1  # Too few for this chain, or padding before a shorter one.
    if (shorter := _nearest(picture)) < chips and votes[shorter] == votes[chips] and usual.link is not picture.link:
        return None, shorter
    longer = [x for x in loads if not x.link.free_running and len(x.edges) - chips * x.link.depth > x.link.depth // 4]
    backed = [x for x in longer if is_exact(x) and thresholds.CLEAR_MAJORITY * votes[_nearest(x)] > votes[chips]]
    if weighty := [load for load in (*backed, usual) if _overflows(load, chips)]:
        return None, _in_range(max(_nearest(weighty[0]), chips + 1))
    if not (exact := [load for load in longer if is_exact(load) and not _repeats(load, chips)]):
        return None, 0
    why = f"whether the chain is longer: one latch follows {len(exact[0].edges)} clocks, which is more than it holds"
    return Doubt("chain", why, "give --chain", blocks_pass=False), 0


def _with_wide_words(guess: ChainGuess, loads: list[Load], opening: Opening) -> ChainGuess:
    """A program may send each value as a whole word of its serial port."""
    link, channels = opening.links[0], opening.model.channels_per_chip
    clocks = Counter(len(load.edges) for load in loads).most_common(1)[0][0]
    if clocks % link.depth <= 1 or clocks % (channels * _WORD_BITS) or link.depth % channels or link.depth <= channels:
        return guess
    why = f"{clocks} clocks are also {clocks // channels // _WORD_BITS} chips' values as {_WORD_BITS}-bit words"
    remedy = f"if so, pack them into {link.depth // channels} bits each"
    return guess._replace(doubt=Doubt("chain", f"another reading: {why}", remedy, blocks_pass=False))


def _from_bursts(opening: Opening) -> ChainGuess | None:
    """For a latch that is dead or fires at random."""
    link = opening.links[0]
    sizes = bursts(opening.edges(link))
    whole = sizes[(sizes >= link.depth) & (sizes % link.depth <= 1)]
    if link.free_running or not len(whole) or 2 * len(whole) < (sizes >= link.depth // 2).sum():
        return None
    clocks = Counter(whole.tolist()).most_common(1)[0][0]
    return ChainGuess(_in_range(clocks // link.depth), f"from bursts of {clocks} {link.clock.upper()} clocks{_SETS_IT}")


def _data_clocks(load: Load) -> int:
    """The clocks from the first change of the data on. At the very first, the last frame's bit may linger."""
    moves = np.flatnonzero(np.diff(load.bits[2:]))
    return len(load.bits) - 3 - int(moves[0]) if len(moves) else 0


def _from_data(loads: list[Load]) -> ChainGuess:
    """Surplus clocks carry no data, so the longest burst of it is the least that the chain holds."""
    moved = sorted((load for load in loads if _data_clocks(load)), key=_data_clocks)
    if not moved:
        return ChainGuess(1, f"assumed, since the data never moves{_SETS_IT}")
    # A frame that no latch follows, or noise, makes a few loads far longer than the rest.
    least = min([len(load.edges) for load in moved if not load.first] or [len(moved[0].edges)])
    load = [x for x in moved if _data_clocks(x) <= least or x is moved[0]][-1]
    if (clocks := _data_clocks(load)) >= thresholds.MOSTLY * len(load.edges) and not load.dark:
        # The data comes first and the clock pushes it out, unless the chain is as long as a whole cycle.
        clocks = int(np.ptp(np.flatnonzero(np.diff(load.bits[2:])))) + 1
        if clocks >= thresholds.MOSTLY * len(load.edges) and is_steady([x for x in loads if not x.first] or loads):
            raise InputError(f"cannot work out the number of chips, as {load.link.clock.upper()} runs on; give --chain")
    doubt = Doubt("chain", "chips further along may be sent only zeros", "give --chain", False, _CHAIN_RULES)
    return ChainGuess(
        _in_range(ceil(clocks / load.link.depth)), f"a guess from {clocks} clocks of data{_SETS_IT}", doubt
    )


def _in_range(chips: int) -> int:
    if chips > MAX_CHAIN:
        raise InputError(f"the clocks would fill {chips} chips, and the limit is {MAX_CHAIN}; check the pins")
    return chips
