"""Which script runs with which parameters."""

from __future__ import annotations

import random
from collections.abc import Mapping
from dataclasses import replace
from functools import partial

from tlcmodels import US

from ...controllers.parameters import MHZ, SHARED_RANGES
from ...controllers.tlc5940 import has_eeprom
from ...controllers.tlc5940.rates import Rates
from .. import common, extremes, hard_reset, phases, round_trip
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS, TLC5941_BUGS
from .target import Tlc5940Target

ONE = {"PWM_BITS": 8}
TWO = {"PWM_BITS": 8, "CHIPS": 2}
SLOW = {"PWM_BITS": 8, "CLK_HZ": 10 * MHZ}
"""The fewest clocks for a frame."""
LANES = {"PWM_BITS": 9, "CLK_HZ": 48 * MHZ, "CHIPS": 3, "LANES": 2}
MATRIX = {"PWM_BITS": 9, "ROWS": 3, "LANES": 2}
ANY_ROW = {**SLOW, "ROWS": 3, "TEST_ANY_ROW": 1}
SLOWEST = {**SLOW, "GSCLK_MAX_HZ": MHZ, "MARGIN_NS": 250}

_EVERY_VARIANT = (
    Case("smoke", common.smoke, TWO),
    Case("waves", common.waves, ONE),
    Case("heat", common.heat, {**SLOW, "LANES": 2, "ROWS": 2}),
    Case("first-bit-lost", scripts.first_bit_lost, {**SLOW, "LANES": 2}, {"loses_first_dc_bit": True}),
)

_TLC5940 = (
    Case("plain-handles", common.smoke, ONE, plain_handles=True),
    Case("refresh-rate", partial(common.refresh_rate, at_least_hz=0.997 * 30e6 / 4096), {"CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", partial(common.random_traffic, frames=4), LANES),
    Case("handshakes", scripts.no_eeprom, SLOW),
    *phases.cases(ONE),
    Case("dot-correction-once", scripts.dot_correction_once, SLOW),
    Case("commit-phases", partial(common.commit_phases, stride=131, dense=8), SLOW),
    Case("commit-on-every-clock", scripts.commit_on_every_clock, SLOW, long=True),
    # Resets.
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=1), SLOW),
    Case("reset-on-every-clock", scripts.reset_on_every_clock, SLOW),
    Case("reset-on-every-fast-clock", scripts.reset_on_every_clock, {**ONE, "CLK_HZ": 155 * MHZ}, long=True),
    Case("long-reset", scripts.long_reset, SLOWEST),
    *hard_reset.cases({**SLOW, "ROWS": 2, "EEPROM": 1, "TEST_ANY_ROW": 1}, starts=6),
    Case("hard-reset-in-every-state", common.reset_in_every_state, {**ONE, "ROWS": 2, "HARD_RESET": 1}, long=True),
    # Faults.
    Case("fast-outputs", common.open_leds, {**TWO, "LANES": 2}, {"fast_outputs": True}),
    Case("led-test-figure", scripts.led_test, {"CHIPS": 2}),
    Case("led-test-text", scripts.led_test, TWO, {"lod_sampling": "text"}),
    Case("chosen-rows", common.chosen_rows, ANY_ROW),
    Case("row-test-follows-commit", scripts.row_test_follows_commit, ANY_ROW),
    Case("xerr", scripts.xerr, ONE, {"xerr_delay_ps": 1_000_000}),
    Case("slow-pull-up", scripts.slow_pull_up, ONE, {"xerr_rise_ps": 10 * US}),
    Case("broken-chain", common.broken_chain, {**SLOW, "CHIPS": 2, "LANES": 2}),
    Case("stuck-high", scripts.stuck_high, {**SLOW, "LANES": 2}),
    Case("lost-dot-correction", scripts.lost_dot_correction, {**SLOW, "CHIPS": 3}),
    *round_trip.cases(Tlc5940Target("tlc5940", {**ONE, "CLK_HZ": 100 * MHZ, "SOUT_DELAY_NS": 12})),
    # The EEPROM.
    Case("eeprom", scripts.program_eeprom, {**SLOW, "EEPROM": 1}),
    Case("from-eeprom", scripts.from_eeprom, {**ONE, "DC_FROM_EEPROM": 1}, {"initial_eeprom": range(0, 64, 4)}),
    # Parameters.
    Case("12-mhz", scripts.steady, {**ONE, "CLK_HZ": 12 * MHZ, "GAMMA_X100": 220, "SCLK_MAX_HZ": 2_500_000}),
    Case("133-mhz", scripts.steady, {**ONE, "CLK_HZ": 133 * MHZ, "SOUT_DELAY_NS": 40}),
    Case("200-mhz", scripts.steady, {**ONE, "CLK_HZ": 200 * MHZ}),
    Case("margin", scripts.steady, {**TWO, "CLK_HZ": 83_333_334, "MARGIN_NS": 21}),
    Case("forty-chips-briefly", extremes.last_addresses, {**SLOW, "CHIPS": 40}),
    Case("sixteen-lanes", partial(scripts.steady, status=False), {**SLOW, "LANES": 16}),
    Case("sixteen-rows", extremes.last_addresses, {**SLOW, "ROWS": 16}),
    Case("rows", scripts.steady, MATRIX),
    Case("binary-rows", scripts.steady, {**ONE, "ROWS": 5, "ROW_BINARY": 1, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 200}),
    Case("rows-of-long-chains", scripts.steady, {**SLOW, "CHIPS": 2, "ROWS": 2, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 0}),
    Case("rows-and-resets", common.soak, {**SLOW, "ROWS": 2}),
)

_FULL_SIZE = (
    Case("forty-chips", scripts.steady, {"CHIPS": 40, "CLK_HZ": 50 * MHZ}),
    Case("last-addresses", extremes.last_addresses, {**SLOW, "CHIPS": 16, "LANES": 16, "ROWS": 16}),
    Case("far-status", extremes.far_status, {**SLOW, "CHIPS": 33, "LANES": 4}),
    Case("slowest-sclk", common.smoke, {**ONE, "CLK_HZ": 20 * MHZ, "SCLK_MAX_HZ": 10_000}),
    Case("slowest-gsclk", scripts.steady, {"CLK_HZ": 200 * MHZ, "GSCLK_MAX_HZ": MHZ, "GAMMA_X100": 500}),
    Case("slowest-board", scripts.steady, {**ONE, "CLK_HZ": 200 * MHZ, "MARGIN_NS": 250, "SOUT_DELAY_NS": 250}),
    Case("slowest-rows", scripts.steady, {**ONE, "CLK_HZ": 200 * MHZ, "ROWS": 2, "ROW_DEAD_NS": 1_000_000}),
    Case(
        "slowest-pull-up",
        scripts.slow_pull_up,
        {**ONE, "CLK_HZ": 200 * MHZ, "XERR_RISE_NS": 1_000_000},
        {"xerr_rise_ps": 1000 * US},
    ),
    Case(
        "sixteen-rows-chosen",
        partial(common.chosen_rows, rows=[15, 8, 7, 0]),
        {**ANY_ROW, "ROWS": 16, "ROW_BINARY": 1, "GAMMA_X100": 10},
    ),
    Case("eeprom-at-200-mhz", scripts.program_eeprom, {**ONE, "CLK_HZ": 200 * MHZ, "EEPROM": 1}),
)

# A variant has the same logic and timing, so it repeats few cases. This is the last write that the -EP's EEPROM allows.
_EP = (
    Case(
        "eeprom-reset",
        partial(scripts.program_eeprom, reset=True),
        {**SLOW, "EEPROM": 1, "ROWS": 2},
        {"initial_eeprom_writes": 24},
    ),
)

_SOAK_CLOCKS = 15_000
"""The most for a scan with a status command, in clocks of a display with one lane."""


def _random_parameters(pick: random.Random, *, has_eeprom: bool) -> dict[str, int]:
    """From the whole of every range, but never so many slow choices together that the soak takes long."""
    ranges = {**SHARED_RANGES, **Tlc5940Target.ranges}
    flags = [name for name, ends in ranges.items() if ends == (0, 1) and (has_eeprom or "EEPROM" not in name)]
    sizes = [name for name, ends in ranges.items() if ends != (0, 1)]
    chosen = {**SLOW, **{name: pick.randint(0, 1) for name in flags}}
    for turn, name in enumerate(pick.sample(sizes, len(sizes))):
        tried = {**chosen, name: extremes.anywhere(pick, *ranges[name])}
        # The first choice stands whatever it costs, so that every value can come.
        if turn == 0 or _soak_clocks(tried) <= max(_SOAK_CLOCKS, 1.1 * _soak_clocks(chosen)):
            chosen = tried
    return chosen | {"GAMMA_X100": pick.choice([0, chosen.get("GAMMA_X100", 0)])}


def _soak_clocks(parameters: Mapping[str, int]) -> float:
    rates = Rates(parameters)
    scan = rates.clk_hz / rates.frames_hz + rates.heat_wait
    return rates.parameters["LANES"] * (scan + 2 * rates.status_transfer)


def build(chip: str) -> Suite:
    broken = planted((*_EVERY_VARIANT, *_TLC5940), BUGS)
    own = {"tlc5940": (*_TLC5940, *(replace(case, long=True) for case in _FULL_SIZE), *broken), "tlc5940-ep": _EP}
    own["tlc5941"] = (*planted(_EVERY_VARIANT, TLC5941_BUGS),)
    soak = partial(_random_parameters, has_eeprom=has_eeprom(chip))
    return Suite(chip, Tlc5940Target, [*_EVERY_VARIANT, *own.get(chip, ())], soak)
