"""The TLC5942's closed-loop tests."""

from __future__ import annotations

import random
from functools import partial

from .. import common, hard_reset, round_trip
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5942Target

MHZ = 1_000_000
ONE = {"PWM_BITS": 8}
TWO = {"PWM_BITS": 9, "CHIPS": 2}
LANES = {**TWO, "LANES": 2}
MATRIX = {**ONE, "ROWS": 3, "LANES": 2, "ROW_DEAD_NS": 300}

_CASES = (
    Case("smoke", common.smoke, TWO),
    Case("waves", common.waves, ONE),
    Case("plain-handles", common.smoke, ONE, plain_handles=True),
    Case("refresh-rate", partial(common.refresh_rate, at_least_hz=0.997 * 30e6 / 4096), {"CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", common.random_traffic, LANES),
    Case("handshakes", common.handshakes, ONE),
    Case("commit-phases", partial(common.commit_phases, stride=131, dense=16), ONE),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=1), {**ONE, "ROWS": 2}),
    Case("reset-on-every-clock", partial(scripts.reset_on_every_clock, clocks=22), ONE),
    *hard_reset.cases({**ONE, "CLK_HZ": 20 * MHZ, "ROWS": 2, "LANES": 2, "ROW_DEAD_NS": 300}),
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
    Case("forty-chips", scripts.steady, {"CHIPS": 40}),
    Case("sixteen-lanes", common.smoke, {**ONE, "LANES": 16}),
    Case("200-mhz-with-gamma", common.smoke, {"PWM_BITS": 9, "CLK_HZ": 200 * MHZ, "GAMMA_X100": 220}),
    Case("rows", scripts.one_row_each, MATRIX),
    Case("rows-of-long-chains", scripts.steady, {**ONE, "CHIPS": 3, "ROWS": 2, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 0}),
    Case("binary-rows", scripts.steady, {**ONE, "ROWS": 5, "ROW_BINARY": 1, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 200}),
    Case("chosen-rows", common.chosen_rows, {**MATRIX, "TEST_ANY_ROW": 1}),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    clock_hz = pick.randint(10 * MHZ, 200 * MHZ)
    return {
        "CLK_HZ": clock_hz,
        "CHIPS": pick.choice([1, 1, 2, 3, 4, 5]),
        "LANES": pick.choice([1, 1, 2, 3]),
        "ROWS": pick.choice([1, 1, 1, 2, 3]),
        "ROW_DEAD_NS": pick.choice([0, 90, 1000]),
        "ROW_ACTIVE_LOW": pick.randint(0, 1),
        "MARGIN_NS": pick.choice([0, 0, 3, 12]),
        "GAMMA_X100": pick.choice([0, 0, 180, 220]),
        "PWM_BITS": pick.choice([8, 8, 9, 10]),
        "GSSCLK_MAX_HZ": pick.choice([30 * MHZ, min(30 * MHZ, clock_hz // 3)]),
        "DCSCLK_MAX_HZ": pick.choice([30 * MHZ, min(30 * MHZ, clock_hz // pick.randint(3, 9))]),
    }


def suite(chip: str) -> Suite:
    broken = planted(_CASES, BUGS)
    return Suite(chip, Tlc5942Target, [*_CASES, *broken], _random_parameters)
