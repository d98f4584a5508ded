"""Which script runs with which parameters."""

from __future__ import annotations

import random
from functools import partial

from .. import common
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5940Target

MHZ = 1_000_000
ONE = {"PWM_BITS": 8}
TWO = {"PWM_BITS": 8, "CHIPS": 2}
SLOW = {"PWM_BITS": 8, "CLK_HZ": 10 * MHZ}
"""The fewest clocks for a frame."""
LANES = {"PWM_BITS": 9, "CLK_HZ": 48 * MHZ, "CHIPS": 3, "LANES": 2}
MATRIX = {"PWM_BITS": 9, "ROWS": 3, "LANES": 2}
SLOWEST = {**SLOW, "GSCLK_MAX_HZ": MHZ, "MARGIN_NS": 250}

_BOTH_VARIANTS = (
    Case("smoke", common.smoke, TWO),
    Case("waves", common.waves, ONE),
    Case("heat", common.heat, {**SLOW, "LANES": 2, "ROWS": 2}),
)

_TLC5940 = (
    Case("plain-handles", common.smoke, ONE, plain_handles=True),
    Case("refresh-rate", partial(common.refresh_rate, at_least_hz=0.997 * 30e6 / 4096), {"CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", common.random_traffic, LANES),
    Case("handshakes", scripts.no_eeprom, ONE),
    Case("dot-correction-once", scripts.dot_correction_once, ONE),
    Case("commit-phases", scripts.commit_on_every_clock, SLOW),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=2), SLOW),
    Case("reset-on-every-clock", scripts.reset_on_every_clock, {**ONE, "CLK_HZ": 55 * MHZ}),
    Case("long-reset", scripts.long_reset, SLOWEST),
    # Faults.
    Case("fast-outputs", common.open_leds, LANES, {"fast_outputs": True}),
    Case("led-test-figure", scripts.led_test, {"CHIPS": 2}),
    Case("led-test-text", scripts.led_test, TWO, {"lod_sampling": "text"}),
    Case("xerr", scripts.xerr, ONE, {"xerr_delay_ps": 1_000_000}),
    Case("broken-chain", common.broken_chain, {**SLOW, "CHIPS": 2, "LANES": 2}),
    Case("stuck-high", scripts.stuck_high, {**SLOW, "LANES": 2}),
    Case("lost-dot-correction", scripts.lost_dot_correction, {**SLOW, "CHIPS": 3}),
    # The EEPROM.
    Case("eeprom", scripts.program_eeprom, {**SLOW, "EEPROM": 1}),
    Case("from-eeprom", scripts.from_eeprom, {**ONE, "DC_FROM_EEPROM": 1}, {"initial_eeprom": range(0, 64, 4)}),
    # Parameters.
    Case("12-mhz", scripts.steady, {**ONE, "CLK_HZ": 12 * MHZ, "GAMMA_X100": 220, "SCLK_MAX_HZ": 2_500_000}),
    Case("133-mhz", scripts.steady, {"PWM_BITS": 9, "CLK_HZ": 133 * MHZ, "CHIPS": 2}),
    Case("200-mhz", scripts.steady, {**ONE, "CLK_HZ": 200 * MHZ}),
    Case("margin", scripts.steady, {**TWO, "CLK_HZ": 83_333_334, "MARGIN_NS": 21}),
    Case("forty-chips", scripts.steady, {"CHIPS": 40, "CLK_HZ": 50 * MHZ}),
    Case("sixteen-lanes", scripts.steady, {**SLOW, "LANES": 16}),
    Case("rows", scripts.steady, MATRIX),
    Case("rows-of-long-chains", scripts.steady, {**SLOW, "CHIPS": 2, "ROWS": 2, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 0}),
    Case("rows-and-resets", common.soak, {**ONE, "ROWS": 2}),
)

# The variant has the same logic and timing, so it repeats few cases. This is the last write that its EEPROM allows.
_EP = (
    Case(
        "eeprom-reset",
        partial(scripts.program_eeprom, reset=True),
        {**SLOW, "EEPROM": 1, "ROWS": 2},
        {"initial_eeprom_writes": 24},
    ),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    clock_hz = pick.choice([pick.randint(10 * MHZ, 65 * MHZ), pick.randint(10 * MHZ, 200 * MHZ)])
    return {
        "CLK_HZ": clock_hz,
        "CHIPS": pick.choice([1, 1, 2, 3, 5]),
        "LANES": pick.choice([1, 1, 2, 3]),
        "ROWS": pick.choice([1, 1, 1, 2, 3]),
        "ROW_DEAD_NS": pick.choice([0, 90, 1000]),
        "ROW_ACTIVE_LOW": pick.randint(0, 1),
        "MARGIN_NS": pick.choice([0, 0, 3, 12]),
        "GAMMA_X100": pick.choice([0, 0, 180, 220]),
        "PWM_BITS": pick.choice([8, 8, 9, 10]),
        "SCLK_MAX_HZ": pick.choice([30 * MHZ, min(30 * MHZ, clock_hz // pick.randint(3, 5))]),
        "GSCLK_MAX_HZ": pick.choice([30 * MHZ, min(30 * MHZ, clock_hz // 3)]),
        "EEPROM": pick.randint(0, 1),
        "DC_FROM_EEPROM": pick.choice([0, 0, 0, 1]),
    }


def build(chip: str) -> Suite:
    broken = planted((*_BOTH_VARIANTS, *_TLC5940), BUGS)
    own = _EP if chip.endswith("-ep") else (*_TLC5940, *broken)
    return Suite(chip, Tlc5940Target, [*_BOTH_VARIANTS, *own], _random_parameters)
