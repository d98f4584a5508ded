"""The TLC5920's closed-loop tests."""

from __future__ import annotations

import random
from functools import partial

from ...controllers.tlc5920.rates import LEAST_SCAN_HZ, Rates
from .. import common, extremes, hard_reset, phases, round_trip
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5920Target

MHZ = 1_000_000


def _fast(step: int = 40, **parameters: int) -> dict[str, int]:
    """With a SCAN_HZ that makes a grayscale step at least `step` clocks, and not much more."""
    return {**parameters, "SCAN_HZ": Rates(parameters).scan_hz_for(step)}


SMALL = _fast(100, CLK_HZ=25 * MHZ, ROWS=2, BITS=2)
TINY = _fast(CLK_HZ=25 * MHZ, ROWS=2)
LANES = _fast(CLK_HZ=20 * MHZ, CHIPS=2, LANES=2, ROWS=2, BITS=2)
TWO_CHIPS = _fast(CLK_HZ=10 * MHZ, CHIPS=2, ROWS=2)
_SOAK_WORK = 400_000
"""A scan's clocks, weighted by the cost of a clock. It is some ten seconds of Icarus."""

_CASES = (
    Case("smoke", common.smoke, _fast(300, CHIPS=2, ROWS=3, BITS=2)),
    Case("waves", common.waves, _fast(180, BITS=2)),
    Case("plain-handles", common.smoke, TINY, plain_handles=True),
    Case("fast-outputs", scripts.steady, _fast(600, CLK_HZ=50 * MHZ, CHIPS=3, ROWS=1), {"fast_outputs": True}),
    Case("refresh-rate", partial(common.refresh_rate, at_least_hz=9000), {**TWO_CHIPS, "SCAN_HZ": 9000}),
    # The light. Just above 12.5 MHz a plane loses most to rounding, and with 16 rows its step is shortest.
    Case("grayscale", scripts.grayscale, {"CLK_HZ": 10 * MHZ, "CHIPS": 2, "BITS": 8}),
    Case("grayscale-at-worst", scripts.grayscale, {"CLK_HZ": 12_600_000, "CHIPS": 2, "ROWS": 16, "BITS": 8}),
    Case("brightness", scripts.brightness, _fast(60, CLK_HZ=33 * MHZ, ROWS=1, BITS=4)),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, TINY),
    Case("random-traffic", common.random_traffic, LANES),
    Case("handshakes", common.handshakes, SMALL),
    *phases.cases(SMALL),
    Case("commit-phases", partial(common.commit_phases, stride=19, dense=9), TINY),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=2), SMALL),
    Case("reset-through-a-plane", scripts.reset_through_a_plane, _fast(80, CLK_HZ=40 * MHZ, ROWS=1)),
    *hard_reset.cases(_fast(CLK_HZ=10 * MHZ, ROWS=2, LANES=2, BITS=2)),
    # Faults.
    Case("broken-chain", common.broken_chain, _fast(CLK_HZ=20 * MHZ, CHIPS=2, LANES=3, ROWS=1)),
    Case("cut-in-the-dark", scripts.cut_in_the_dark, _fast(CLK_HZ=10 * MHZ, LANES=2, ROWS=2)),
    Case("chain-too-short", scripts.wrong_length, TWO_CHIPS, {"chain": 1}),
    Case("chain-too-long", scripts.wrong_length, TWO_CHIPS, {"chain": 3}),
    *round_trip.cases(Tlc5920Target("tlc5920", _fast(CLK_HZ=40 * MHZ, ROWS=2, SOUT_DELAY_NS=250)), scripts.steady),
    # Parameters.
    Case("paired", scripts.steady, _fast(CLK_HZ=12 * MHZ, CHIPS=2, ROWS=16)),
    Case("eight-rows-at-133-mhz", scripts.steady, _fast(CLK_HZ=133 * MHZ)),
    Case("slow-sclk", scripts.steady, _fast(CLK_HZ=10 * MHZ, ROWS=3, SCLK_MAX_HZ=1_500_000)),
    Case("margin-at-200-mhz", scripts.margins, _fast(700, CLK_HZ=200 * MHZ, ROWS=2, MARGIN_NS=27)),
    Case("forty-chips", common.smoke, _fast(CLK_HZ=20 * MHZ, CHIPS=40, ROWS=2)),
    Case("sixteen-lanes", common.smoke, _fast(CLK_HZ=10 * MHZ, LANES=16, ROWS=2)),
    Case("gamma", common.smoke, _fast(8, CLK_HZ=10 * MHZ, ROWS=1, BITS=7, GAMMA_X100=220)),
    # The largest and the slowest.
    Case("last-addresses", extremes.last_addresses, _fast(CLK_HZ=10 * MHZ, CHIPS=3, LANES=3, ROWS=3, BITS=3)),
    Case("far-status", extremes.far_status, _fast(CLK_HZ=10 * MHZ, CHIPS=5, LANES=14, ROWS=1)),
    Case("farthest-status", extremes.far_status, _fast(CHIPS=40, LANES=16, ROWS=1, GAMMA_X100=10), long=True),
    Case("most-words", extremes.last_addresses, _fast(CHIPS=16, LANES=16, ROWS=16, BITS=8), long=True),
    Case(
        "slowest-sclk",
        common.smoke,
        _fast(CLK_HZ=200 * MHZ, ROWS=2, BITS=2, SCLK_MAX_HZ=100_000, MARGIN_NS=250, GAMMA_X100=500),
        long=True,
    ),
    Case("longest-plane", scripts.one_scan, {"CLK_HZ": 200 * MHZ, "ROWS": 1, "SCAN_HZ": LEAST_SCAN_HZ}, long=True),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    while True:
        parameters = extremes.draw(pick, Tlc5920Target)
        rows, highest_hz = parameters["ROWS"], Rates(parameters).scan_hz_for(1)
        if highest_hz >= LEAST_SCAN_HZ and (rows <= 8 or (rows == 16 and parameters["CHIPS"] % 2 == 0)):
            parameters["SCAN_HZ"] = extremes.anywhere(pick, LEAST_SCAN_HZ, highest_hz)
            if parameters["CLK_HZ"] / parameters["SCAN_HZ"] * (parameters["LANES"] + 8) < _SOAK_WORK:
                return parameters


def suite(chip: str) -> Suite:
    broken = planted(_CASES, BUGS)
    return Suite(chip, Tlc5920Target, [*_CASES, *broken], _random_parameters)
