"""The TLC5911's closed-loop tests."""

from __future__ import annotations

import random
from functools import partial

from .. import common
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5911Target

MHZ = 1_000_000
ONE = {"CLK_HZ": 16 * MHZ, "PWM_BITS": 6}
TWO = {**ONE, "CHIPS": 2}
INVERTED = {"DPOL": 0, "GSPOL": 0}

_CASES = (
    Case("smoke", common.smoke, {"CLK_HZ": 16 * MHZ, "CHIPS": 2, "PWM_BITS": 8}),
    Case("waves", common.waves, {"CLK_HZ": 48 * MHZ, "PWM_BITS": 7}),
    Case("plain-handles", scripts.options, ONE, plain_handles=True),
    Case("refresh-rate", partial(scripts.rates, at_least_hz=0.99 * 8e6 / 1024), {"CLK_HZ": 48 * MHZ, "CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", partial(common.random_traffic, frames=4), {**TWO, "PORT_B": 0}),
    Case("handshakes", common.handshakes, ONE),
    Case("commit-phases", partial(common.commit_phases, stride=19, dense=8), ONE),
    Case("only-what-changed", scripts.only_what_changed, ONE),
    Case("dividers", scripts.dividers, ONE),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=0), ONE),
    Case(
        "reset-on-every-clock",
        partial(scripts.reset_on_every_clock, clocks=24),
        {**ONE, "CLK_HZ": 10 * MHZ, "PORT_B": 0},
    ),
    # Faults.
    Case("open-leds", common.open_leds, ONE, {"fast_outputs": True}),
    Case("each-led", scripts.finds_each_led, {**TWO, "CLK_HZ": 48 * MHZ}),
    Case("heat", common.heat, ONE),
    Case("thermal-shutdown", scripts.thermal_shutdown, TWO),
    Case("broken-chain", common.broken_chain, TWO),
    Case("self-test", scripts.self_test, ONE),
    Case("watchdog", scripts.watchdog, {**ONE, "CLK_HZ": 10 * MHZ}),
    # Parameters.
    Case("port-a-inverted", scripts.options, {**TWO, **INVERTED, "PORT_B": 0, "CLK_HZ": 133 * MHZ}),
    Case("margin", scripts.margins, {**ONE, "CLK_HZ": 200 * MHZ, "MARGIN_NS": 31, "GSPOL": 0}),
    Case(
        "slow-clocks",
        partial(scripts.rates, within=1.15),
        {**TWO, "CLK_HZ": 12 * MHZ, "DCLK_MAX_HZ": 700_000, "GSCLK_MAX_HZ": 4 * MHZ},
    ),
    Case("forty-chips", scripts.rates, {"CLK_HZ": 10 * MHZ, "CHIPS": 40, "PORT_B": 0, "GAMMA_X100": 220}),
    Case("rows", scripts.finds_each_led, {**ONE, "ROWS": 3, "ROW_DEAD_NS": 1500}),
    Case(
        "rows-of-long-chains",
        partial(scripts.rates, within=1.5),
        {**ONE, "CHIPS": 5, "ROWS": 2, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 0},
    ),
    Case("pll", scripts.pll, {"CLK_HZ": 10 * MHZ, "PWM_BITS": 8, "MAG": 1, "GSPOL": 0}, {"rbias_ohm": 30_000}),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    parameters = {
        "CLK_HZ": pick.randint(10 * MHZ, pick.choice([50, 200]) * MHZ),
        "CHIPS": pick.choice([1, 1, 2, 3]),
        "ROWS": pick.choice([1, 1, 1, 2, 3]),
        "ROW_DEAD_NS": pick.choice([0, 90, 1000]),
        "ROW_ACTIVE_LOW": pick.randint(0, 1),
        "MARGIN_NS": pick.choice([0, 0, 3, 35]),
        "GAMMA_X100": pick.choice([0, 0, 180, 220]),
        "PWM_BITS": pick.choice([6, 6, 7, 8, 10]),
        "PORT_B": pick.randint(0, 1),
        "DPOL": pick.randint(0, 1),
        "GSPOL": pick.randint(0, 1),
        "DCLK_MAX_HZ": pick.choice([15 * MHZ, pick.randint(4 * MHZ, 15 * MHZ)]),
        "GSCLK_MAX_HZ": pick.choice([8 * MHZ, pick.randint(3 * MHZ, 8 * MHZ)]),
    }
    if pick.random() < 0.04:
        # Rare and on a slow clock, since each reset costs 30 ms.
        parameters |= {"MAG": pick.randint(1, 7), "CLK_HZ": pick.randint(10 * MHZ, 17 * MHZ)}
    return parameters


def suite(chip: str) -> Suite:
    broken = planted(_CASES, BUGS)
    return Suite(chip, Tlc5911Target, [*_CASES, *broken], _random_parameters)
