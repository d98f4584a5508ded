"""The TLC5911's closed-loop tests."""

from __future__ import annotations

import random
from functools import partial

from ...controllers.parameters import SHARED_RANGES
from ...controllers.tlc5911.rates import SLOWEST_PLL_HZ, Rates
from .. import common, extremes, hard_reset, phases, round_trip
from ..suite import Case, Suite, planted
from . import scripts
from .bugs import BUGS
from .target import Tlc5911Target

MHZ = 1_000_000
ONE = {"CLK_HZ": 16 * MHZ, "PWM_BITS": 6}
TWO = {**ONE, "CHIPS": 2}
INVERTED = {"DPOL": 0, "GSPOL": 0}
SLOW = {**ONE, "CLK_HZ": 10 * MHZ}
RANGES = {name: ends for name, ends in {**SHARED_RANGES, **Tlc5911Target.ranges}.items() if name != "LANES"}
LOWEST, HIGHEST = ({name: ends[end] for name, ends in RANGES.items()} for end in (0, 1))

_CASES = (
    Case("smoke", common.smoke, {"CLK_HZ": 16 * MHZ, "CHIPS": 2, "PWM_BITS": 8}),
    Case("waves", common.waves, {"CLK_HZ": 48 * MHZ, "PWM_BITS": 7}),
    Case("plain-handles", scripts.options, ONE, plain_handles=True),
    Case("refresh-rate", partial(scripts.rates, at_least_hz=0.99 * 8e6 / 1024), {"CLK_HZ": 48 * MHZ, "CHIPS": 4}),
    # The host.
    Case("dark-until-commit", common.dark_until_commit, ONE),
    Case("random-traffic", partial(common.random_traffic, frames=4), {**TWO, "PORT_B": 0}),
    Case("handshakes", common.handshakes, ONE),
    *phases.cases(ONE),
    Case("commit-phases", partial(common.commit_phases, stride=19, dense=8), ONE),
    Case("only-what-changed", scripts.only_what_changed, ONE),
    Case("dividers", scripts.dividers, ONE),
    Case("reset-in-every-state", partial(common.reset_in_every_state, at_random=0), ONE),
    Case(
        "reset-on-every-clock",
        partial(scripts.reset_on_every_clock, clocks=24),
        {**SLOW, "PORT_B": 0},
    ),
    *hard_reset.cases({**SLOW, "ROWS": 2, "ROW_DEAD_NS": 300, "TEST_ANY_ROW": 1}, starts=10),
    Case(
        "hard-reset-on-every-clock",
        partial(scripts.reset_on_every_clock, clocks=12),
        {**SLOW, **INVERTED, "HARD_RESET": 1},
    ),
    # Faults.
    Case("open-leds", common.open_leds, ONE, {"fast_outputs": True}),
    Case("each-led", scripts.finds_each_led, {**TWO, "CLK_HZ": 48 * MHZ}),
    Case("chosen-rows", scripts.lights_the_chosen_row, {**SLOW, "ROWS": 3, "TEST_ANY_ROW": 1, "ROW_DEAD_NS": 200}),
    *round_trip.cases(Tlc5911Target("tlc5911", {**ONE, "CLK_HZ": 30 * MHZ, "SOUT_DELAY_NS": 60}), scripts.options),
    Case("heat", common.heat, ONE),
    Case("thermal-shutdown", scripts.thermal_shutdown, TWO),
    Case("broken-chain", common.broken_chain, TWO),
    Case("self-test", scripts.self_test, ONE),
    Case("watchdog", scripts.watchdog, SLOW),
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
    Case(
        "sixteen-binary-rows",
        scripts.steady,
        {**SLOW, "ROWS": 16, "ROW_BINARY": 1, "ROW_ACTIVE_LOW": 1, "ROW_DEAD_NS": 200},
    ),
    Case("last-addresses", extremes.last_addresses, {**SLOW, "CHIPS": 9, "ROWS": 2}),
    Case("panel-dimming", partial(scripts.panel_dimming, codes=(15, 6, 0)), {**SLOW, "PANEL_DIMMING": 1}),
    Case(
        "pll-from-x",
        hard_reset.from_x,
        {"CLK_HZ": 10 * MHZ, "PWM_BITS": 8, "MAG": 1, "HARD_RESET": 1},
        {"rbias_ohm": 30_000},
    ),
    Case("pll", scripts.pll, {"CLK_HZ": 10 * MHZ, "PWM_BITS": 8, "MAG": 1, "GSPOL": 0}, {"rbias_ohm": 30_000}),
    # The ends of the ranges.
    Case("lowest", scripts.options, LOWEST, long=True),
    Case("highest", extremes.last_addresses, HIGHEST, long=True),
    Case("highest-direct", scripts.options, {**HIGHEST, "MAG": 0, "CHIPS": 1, "ROWS": 2}, long=True),
    Case("slowest-clocks", scripts.options, {**LOWEST, "CLK_HZ": 200 * MHZ, "MARGIN_NS": 250}, long=True),
    Case("slowest-pll", scripts.options, {**LOWEST, "MAG": 7, "PLLCLK_MAX_HZ": 3_333_333}, long=True),
    Case("each-of-640-leds", scripts.finds_each_led, {**SLOW, "CHIPS": 40}, long=True),
    Case("each-of-16-rows", scripts.lights_the_chosen_row, {**SLOW, "ROWS": 16, "TEST_ANY_ROW": 1}, long=True),
    Case("table-3", scripts.panel_dimming, {"CLK_HZ": 16 * MHZ, "PANEL_DIMMING": 1}, long=True),
    Case("table-3-with-pll", scripts.panel_dimming, {"CLK_HZ": 16 * MHZ, "PANEL_DIMMING": 1, "MAG": 7}, long=True),
)


def _random_parameters(pick: random.Random) -> dict[str, int]:
    """From the whole of every range, drawn again while the run would be too long. Now and then it may be long."""
    most_clocks = pick.choice([150_000] * 39 + [2_500_000])
    while True:
        parameters = {name: extremes.anywhere(pick, *RANGES[name]) for name in Tlc5911Target.defaults}
        parameters["GAMMA_X100"] *= pick.randint(0, 1)
        hz = parameters["CLK_HZ"]
        parameters["PLLCLK_MAX_HZ"] = max(parameters["PLLCLK_MAX_HZ"], hz // (hz // SLOWEST_PLL_HZ))
        rates = Rates(parameters)
        if 12 * rates.rows * rates.cycle() + 2 * rates.led_scan() + rates.pll * hz // 16 <= most_clocks:
            return parameters


def suite(chip: str) -> Suite:
    broken = planted(_CASES, BUGS)
    return Suite(chip, Tlc5911Target, [*_CASES, *broken], _random_parameters)
