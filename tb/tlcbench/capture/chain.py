"""How many chips there are, from the weight of all the loads."""

from __future__ import annotations

from collections import Counter
from dataclasses import replace
from math import ceil
from typing import NamedTuple

import numpy as np

from tlcmodels.chip import MAX_CHAIN

from ..diagnosis import Doubt
from ..errors import InputError
from .opening import Load, Opening

_SETS_IT = "; --chain sets it"
_CHAIN_RULES = frozenset({"short-frame", "long-frame", "sout-mismatch", "status-mismatch"})
_CLEAR_MAJORITY = 3
"""So many loads outweigh one that is meant for a longer chain."""


class ChainGuess(NamedTuple):
    chips: int
    evidence: str = ""
    doubt: Doubt | None = None


def count_chips(opening: Opening, *, from_power_up: bool) -> ChainGuess:
    loads = _as_meant(opening)
    whole = [load for load in loads if (from_power_up and load.time_ps < _first_gap(opening)) or not load.first]
    counted = [load for load in whole if not load.link.free_running]
    if not any(map(is_exact, counted)) and not is_steady(counted) and (guess := _from_bursts(opening)):
        return guess
    if counted:
        return _vote(counted)
    if exact := [load for load in whole if len(load.edges) % load.link.depth == 0]:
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
    """Frame after frame that a stuck mode pin sends to another register is still a frame of the picture."""
    picture, loads = opening.links[0], opening.loads
    stuck = any(not len(opening.pins[pin].changes) for pin in picture.when)
    if stuck and len(loads) > 2 and all(x.link.clock == picture.clock and x.link.depth < picture.depth for x in loads):
        meant = [replace(load, link=picture) for load in loads]
        if all(is_exact(load) for load in meant if not load.first):
            return meant
    # One surplus clock would add a chip to a register of one word.
    return [load for load in loads if load.link.depth > 1] or loads


def is_exact(load: Load) -> bool:
    """One more clock may be the one that fetches status."""
    return len(load.edges) >= load.link.depth and len(load.edges) % load.link.depth <= (load.link.depth > 2)


def is_steady(loads: list[Load]) -> bool:
    lengths = Counter(len(load.edges) for load in loads)
    return 2 * max(lengths.values(), default=0) > len(loads)


def _nearest(load: Load) -> int:
    return max(1, (len(load.edges) + (load.link.depth - 1) // 2) // load.link.depth)


def _from(load: Load) -> str:
    return f"from {len(load.edges)} {load.link.clock.upper()} clocks to a {load.link.register} latch{_SETS_IT}"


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
    return ChainGuess(_in_range(chips), _from(usual), _doubt(loads, usual, votes, picture))


def _repeats(load: Load, chips: int) -> bool:
    bits = chips * load.link.depth
    return len(load.edges) >= 2 * bits and np.array_equal(load.bits[-2 * bits : -bits], load.bits[-bits:])


def _overflows(load: Load, chips: int) -> bool:
    """What would fall off the end of so many chips is data: neither padding nor a copy of the rest."""
    surplus = load.bits[: -chips * load.link.depth]
    return len(surplus) > load.link.depth // 4 and len(set(surplus[1:].tolist())) > 1 and not _repeats(load, chips)


def _doubt(loads: list[Load], usual: Load, votes: Counter[int], picture: Load) -> Doubt | None:
    chips, depth = _nearest(usual), usual.link.depth
    if usual.link.free_running:
        return None
    if chips > 1 and chips * depth - len(usual.edges) > depth // 8 and not _overflows(usual, chips - 1):
        why = f"a latch follows {len(usual.edges)} clocks: too few for {chips} chips, or padding before {chips - 1}"
        return Doubt("chain", why, f"give --chain {chips} or --chain {chips - 1}", False, _CHAIN_RULES)
    if (shorter := _nearest(picture)) < chips and votes[shorter] == votes[chips] and usual.link is not picture.link:
        why = f"the {usual.link.register} data is for {chips} chips and the {picture.link.register} data for {shorter}"
        return Doubt("chain", why, f"give --chain {chips} or --chain {shorter}", False, _CHAIN_RULES)
    longer = [x for x in loads if not x.link.free_running and len(x.edges) - chips * x.link.depth > x.link.depth // 4]
    if not longer:
        return None
    backed = [x for x in longer if is_exact(x) and _CLEAR_MAJORITY * votes[_nearest(x)] > votes[chips]]
    weighty = [load for load in (*backed, usual) if _overflows(load, chips)]
    load = (weighty or longer)[0]
    why = (
        f"whether the chain is longer is open: a {load.link.register} latch follows {len(load.edges)} clocks, "
        f"and {chips} chip(s) hold {chips * load.link.depth}"
    )
    return Doubt("chain", why, "give --chain", blocks_pass=bool(weighty))


def _from_bursts(opening: Opening) -> ChainGuess | None:
    """For a latch that is dead or fires at random."""
    link = opening.links[0]
    pauses = np.diff(opening.edges(link))
    if link.free_running or len(pauses) < link.depth - 1:
        return None
    ends = np.flatnonzero(pauses > max(20 * np.median(pauses), pauses.max() / 4))
    bursts = np.diff(ends, prepend=-1, append=len(pauses))
    whole = bursts[(bursts >= link.depth) & (bursts % link.depth <= 1)]
    if not len(whole) or 2 * len(whole) < len(bursts):
        return None
    clocks = Counter(whole.tolist()).most_common(1)[0][0]
    return ChainGuess(_in_range(clocks // link.depth), f"from bursts of {clocks} {link.clock.upper()} clocks{_SETS_IT}")


def _data_clocks(load: Load) -> int:
    """The clocks from the first change of the data on. At the very first, the last frame's bit may linger."""
    moves = np.flatnonzero(np.diff(load.bits[2:]))
    return len(load.bits) - 3 - int(moves[0]) if len(moves) else 0


def _from_data(loads: list[Load]) -> ChainGuess:
    """Surplus clocks carry no data, so the longest burst of it is the least that the chain holds."""
    load = max(loads, key=_data_clocks)
    if not 0 < (clocks := _data_clocks(load)) < 0.9 * len(load.edges):
        raise InputError(f"cannot work out the number of chips, as {load.link.clock.upper()} runs on; give --chain")
    doubt = Doubt("chain", "chips further along may be sent only zeros", "give --chain", False, _CHAIN_RULES)
    return ChainGuess(
        _in_range(ceil(clocks / load.link.depth)), f"a guess from {clocks} clocks of data{_SETS_IT}", doubt
    )


def _in_range(chips: int) -> int:
    if chips > MAX_CHAIN:
        raise InputError(f"the clocks would fill {chips} chips, and the limit is {MAX_CHAIN}; check the pins")
    return chips
