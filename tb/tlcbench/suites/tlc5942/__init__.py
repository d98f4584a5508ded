"""The TLC5942's closed-loop tests."""

from __future__ import annotations

import random
from functools import partial

from ...controllers.tlc5942.rates import Rates
from .. import common, extremes, hard_reset, phases, round_trip
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5942Target

MHZ = 1_000_000
ONE = {"PWM_BITS": 8}
TWO = {"PWM_BITS": 9, "CHIPS": 2}
LANES = {**TWO, "LANES": 2}
MATRIX = {**ONE, "ROWS": 3, "LANES": 2, "ROW_DEAD_NS": 300}
SLOWEST = {"CLK_HZ": 200 * MHZ, "GSSCLK_MAX_HZ": MHZ, "DCSCLK_MAX_HZ": 100_000}
_SOAK_WORK = 1_000_000
"""A scan's clocks, weighted by the scans in a soak and the cost of a clock. It is some ten seconds of Icarus."""

_CASES = (
    Case("smoke", common.smoke, TWO),
    Case("waves", common.waves, ONE),
    Case("plain-handles", common.smoke, ONE, plain_handles=True),
    Case("refresh-rate", partial(common.refresh_rate, at_least_hz=0.997 * 30e6 / 4096), {"CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", common.random_traffic, LANES),
    Case("handshakes", common.handshakes, ONE),
    *phases.cases(ONE),
    Case("commit-phases", partial(common.commit_phases, stride=131, dense=16), ONE),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=1), {**ONE, "ROWS": 2}),
    Case("reset-on-every-clock", partial(scripts.reset_on_every_clock, clocks=22), ONE),
    *hard_reset.cases({**ONE, "CLK_HZ": 20 * MHZ, "ROWS": 2, "LANES": 2, "ROW_DEAD_NS": 300}, starts=8),
    # Faults.
    Case("open-leds", common.open_leds, LANES, {"fast_outputs": True}),
    Case("lod-threshold", scripts.lod_threshold, {"CHIPS": 2}),
    Case("heat", common.heat, {**ONE, "LANES": 2, "ROWS": 2}),
    Case("hot-and-open", scripts.hot_and_open, TWO),
    Case("broken-grayscale-chain", common.broken_chain, TWO, {"cut_ports": ("gs",)}),
    Case("broken-dot-correction-chain", common.broken_chain, LANES, {"cut_ports": ("dc",)}),
    Case("cut-in-the-dark", scripts.cut_in_the_dark, {**ONE, "LANES": 2}, {"cut_ports": ("gs",)}),
    Case("dot-correction-verified", scripts.dot_correction_verified, TWO, {"cut_ports": ("dc",)}),
    *round_trip.cases(Tlc5942Target("tlc5942", {**ONE, "CLK_HZ": 100 * MHZ, "SOUT_DELAY_NS": 12})),
    # Parameters.
    Case("10-mhz-slow-gssclk", scripts.steady, {**ONE, "CLK_HZ": 10 * MHZ, "CHIPS": 4, "GSSCLK_MAX_HZ": 4 * MHZ}),
    Case("50-mhz", scripts.steady, {"CLK_HZ": 50 * MHZ, "PWM_BITS": 10, "CHIPS": 5}),
    Case("133-mhz-with-margin", scripts.margins, {**ONE, "CLK_HZ": 133 * MHZ, "MARGIN_NS": 21}),
    Case("slow-dcsclk", scripts.steady, {**ONE, "DCSCLK_MAX_HZ": 7 * MHZ}),
    Case("forty-chips", common.waves, {"CHIPS": 40}),
    Case("sixteen-lanes", extremes.last_addresses, {**ONE, "LANES": 16}),
    Case("200-mhz-with-gamma", common.smoke, {"PWM_BITS": 9, "CLK_HZ": 200 * MHZ, "GAMMA_X100": 220}),
    Case("rows", scripts.one_row_each, MATRIX),
    Case("rows-of-long-chains", scripts.steady, {**ONE, "CHIPS": 3, "ROWS": 2, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 0}),
    Case(
        "binary-rows-from-x",
        hard_reset.from_x,
        {**ONE, "CLK_HZ": 20 * MHZ, "ROWS": 3, "ROW_BINARY": 1, "HARD_RESET": 1},
    ),
    Case("binary-rows", scripts.steady, {**ONE, "ROWS": 5, "ROW_BINARY": 1, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 200}),
    Case("chosen-rows", common.chosen_rows, {**MATRIX, "TEST_ANY_ROW": 1}),
    # Dot correction leaves no time for a longer copy here, so it has memories of its own.
    Case("two-memories", common.open_leds, {**ONE, "LANES": 3, "DCSCLK_MAX_HZ": 15 * MHZ}),
    # The largest and the slowest.
    Case("last-addresses", extremes.last_addresses, {**ONE, "CHIPS": 3, "LANES": 3, "ROWS": 3}),
    Case("sixteen-rows", common.smoke, {**ONE, "CLK_HZ": 10 * MHZ, "ROWS": 16, "GAMMA_X100": 10}, long=True),
    Case(
        "sixteen-binary-rows",
        partial(common.chosen_rows, rows=[15, 8]),
        {**ONE, "ROWS": 16, "ROW_BINARY": 1, "TEST_ANY_ROW": 1, "GAMMA_X100": 500},
        long=True,
    ),
    Case("most-words", extremes.last_addresses, {"CHIPS": 16, "LANES": 16, "ROWS": 16}, long=True),
    Case("forty-chips-steady", scripts.steady, {"CHIPS": 40}, long=True),
    Case("far-status", extremes.far_status, {"CHIPS": 40, "LANES": 16}, long=True),
    Case("slowest-clocks", common.smoke, {**ONE, **SLOWEST, "MARGIN_NS": 250, "SOUT_DELAY_NS": 250}, long=True),
    Case("longest-dead-time", common.waves, {**ONE, "CLK_HZ": 200 * MHZ, "ROWS": 2, "ROW_DEAD_NS": 10**6}, long=True),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    while True:
        parameters = extremes.draw(pick, Tlc5942Target)
        rates, lanes = Rates(parameters), parameters["LANES"]
        if rates.clk_hz / rates.frames_hz * (lanes + 8) * (lanes + 4) < _SOAK_WORK:
            return parameters


def suite(chip: str) -> Suite:
    broken = planted(_CASES, BUGS)
    return Suite(chip, Tlc5942Target, [*_CASES, *broken], _random_parameters)
