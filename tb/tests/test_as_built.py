"""What each controller is before its first clock: its defaults, its intervals and its outputs.

A simulation shows an interval at one clock rate, where rounding can hide a wrong nanosecond. Here it is read from
the elaborated design at many.
"""

import random

import pytest

from tlcbench.controllers.tlc5911.rates import Rates as Rates5911
from tlcbench.controllers.tlc5920.rates import Rates as Rates5920
from tlcbench.controllers.tlc5940.rates import Rates as Rates5940
from tlcbench.controllers.tlc5942.rates import Rates as Rates5942
from tlcbench.suites import load_suite

MHZ = 1_000_000
# At 200 MHz these margins put every interval on the edge of a clock once. Then come rates on the edge of each cap.
EDGES = [{"CLK_HZ": 200 * MHZ, "MARGIN_NS": margin} for margin in (*range(10), *range(30, 35))]
EDGES += [{"CLK_HZ": hz + more} for hz in (60 * MHZ, 80 * MHZ, 120 * MHZ) for more in (0, 1)]
EDGES += [{"CLK_HZ": 60 * MHZ, "MARGIN_NS": 6}]


def clocks(given, ns):
    return -(-(ns + given["MARGIN_NS"]) * given["CLK_HZ"] // 10**9)


def tlc5940(given):
    rates = Rates5940(given)
    return {
        "SCLK_PERIOD": rates.sclk_period,
        "GSCLK_PERIOD": rates.gsclk_period,
        "STEP": clocks(given, 20),
        "OUTPUTS_OFF": clocks(given, 540),
        "LOD_VALID": clocks(given, 1510),
        "TEST_BIT": rates.tested_level.bit_length() - 1,
    }


def tlc5942(given):
    rates = Rates5942(given)
    return {
        "GS_PERIOD": rates.gssclk_period,
        "DC_PERIOD": rates.dcsclk_period,
        "OUTPUTS_OFF": clocks(given, 140),
        "LATCH_HIGH": clocks(given, 30),
        "CYCLES": rates.cycles_in_pass,
    }


def tlc5920(given):
    rates, margin = Rates5920(given), given["MARGIN_NS"]
    return {
        "SCLK_PERIOD": rates.sclk_period,
        "ROW_OFF": rates.clocks(120 + margin),
        "LATCH_HIGH": rates.clocks(40 + margin),
        "ROW_SELECT": rates.clocks(120 + margin),
        "AFTERGLOW": rates.afterglow,
        "STEP": rates.step,
    }


def tlc5911(given):
    rates = Rates5911(given)
    return {
        "TICK": rates.half_dclk,
        "pwm.PERIOD": rates.step,
        "pwm.SETUP": clocks(given, 10),
        "pwm.WIDTH": clocks(given, 40),
        "pwm.TAIL": clocks(given, 745),
        "pwm.CYCLE_STEPS": rates.cycle_steps,
        "pwm.PROBE_STEPS": rates.probe_steps,
    }


INTERVALS = {intervals.__name__: intervals for intervals in (tlc5940, tlc5942, tlc5920, tlc5911)}
AT_REST = {
    "tlc5940": {"blank": 1, "dcprg": 1} | dict.fromkeys(["sclk", "sin", "xlat", "gsclk", "vprg", "vprg_hv"], 0),
    "tlc5942": {"blank": 1} | dict.fromkeys(["gssclk", "gssin", "xgslat", "dcsclk", "dcsin", "xdclat"], 0),
    "tlc5920": {"blank": 1} | dict.fromkeys(["sclk", "sin", "latch", "csel", "dsel_n"], 0),
    "tlc5911": dict.fromkeys(["blank", "xenable", "tsena", "xdwn2tst"], 1)
    | dict.fromkeys(["din", "dclk", "xlatch", "rsel", "dcdin", "dcclk", "xdclat", "gsclk", "wdtrg", "ledchk"], 0),
}
QUIET_HOST = dict.fromkeys(["ready", "shown", "fault_open", "fault_hot", "fault_chain", "status_broken"], 0)


@pytest.fixture
def built(icarus):
    """For each set of parameters, the values of some expressions inside the controller, before any clock."""

    def read(chip, parameter_sets, names):
        lines = ["module board;"]
        for n, parameters in enumerate(parameter_sets):
            settings = ", ".join(f".{name}({value})" for name, value in parameters.items())
            lines.append(f"{chip}_ctrl {f'#({settings})' * bool(settings)} c{n} ();")
            lines += [f'initial #{n + 1} $display("{n} {name} %0d", c{n}.{name});' for name in names]
        values = [{} for _ in parameter_sets]
        for line in icarus.printed(f"{chip}_ctrl", "\n".join([*lines, "endmodule"])).splitlines():
            n, name, value = line.split()
            values[int(n)][name] = int(value) if value.isdigit() else value
        return values

    return read


@pytest.mark.parametrize("chip", INTERVALS)
def test_the_defaults_are_the_documented_ones(built, chip):
    defaults = load_suite(chip).target.defaults
    assert built(chip, [{}], defaults) == [defaults]


@pytest.mark.parametrize("chip", INTERVALS)
def test_every_interval_is_the_documented_time_rounded_up(built, chip):
    suite = load_suite(chip)
    sets = EDGES + [{**suite.random_parameters(random.Random(seed)), "GAMMA_X100": 0} for seed in range(8)]
    wanted = [INTERVALS[chip]({**suite.target.defaults, **parameters}) for parameters in sets]
    assert built(chip, sets, wanted[0]) == wanted


@pytest.mark.parametrize("chip", INTERVALS)
def test_the_outputs_rest_from_power_up(built, chip):
    wanted = AT_REST[chip] | QUIET_HOST
    assert built(chip, [{}], wanted) == [wanted]


def test_the_tlc5911_clocks_rest_away_from_their_valid_edges(built):
    sets = [{"DPOL": level, "GSPOL": level, "MAG": mag} for level in (0, 1) for mag in (0, 1)]
    assert built("tlc5911", sets, ["dclk", "gsclk"]) == [dict.fromkeys(["dclk", "gsclk"], 1 - s["DPOL"]) for s in sets]


@pytest.mark.parametrize("chip", INTERVALS)
def test_the_address_check_holds_up_to_the_largest_display(built, chip):
    store = "store" if chip == "tlc5911" else "frames"
    pairs = [
        (address, words) for words in (48, 32768, 40960, 65536) for address in (0, words - 1, words % 65536, 65535)
    ]
    wanted = {f"{store}.below({address},{words})": int(address < words) for address, words in pairs}
    assert built(chip, [{}], wanted) == [wanted]
