"""Pins that float or were not recorded, and the parts of the model that decide what follows from that."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Findings, Wave, X
from tlcmodels.pins import PinWindow, still
from tlcmodels.tlc5911 import Tlc5911
from tlcmodels.tlc5911.clocks import ClockPin
from tlcmodels.tlc5911.open_leds import OpenLedDetector
from tlcmodels.tlc5911.pll import Pll
from tlcmodels.tlc5911.protection import Watchdog


def window(before, changes):
    return PinWindow(before, Wave.of(list(changes), list(changes.values())))


def pll_at_262(*edges_ps, rbias_ohm=None):
    findings = Findings()
    pll = Pll(findings, lock_ps=0, rbias_ohm=rbias_ohm, fills_level=False, resolution_ps=0)
    pll.restart(0, 1, settled=False)
    for edge_ps in edges_ps:
        pll.reference(edge_ps)
    return pll, findings


def test_a_clock_may_have_clocked_as_it_begins_to_float_and_as_it_ends():
    pin = ClockPin()
    batches = window(0, {10: X}), still(X), window(X, {20: 0})
    assert [pin.edges(batch, still(1)).doubtful.tolist() for batch in batches] == [[10], [], [20]]


def test_each_edge_is_judged_by_the_polarity_at_its_time():
    edges = ClockPin().edges(window(0, {10: 1, 20: 0, 40: 1, 50: 0}), window(1, {30: 0}))
    assert [times.tolist() for times in edges] == [[10, 50], [20, 40], [30]]


def test_one_reference_edge_is_not_enough_for_lock():
    assert pll_at_262(US)[0].locked_until(US) < US


def test_pllclk_has_whole_picoseconds_when_the_ratio_does_not_divide_the_period():
    period = 26 * US + 1
    clock = pll_at_262(0, period)[0].clock(period, 2 * period)
    assert clock.times.tolist() == [period + period * half // 524 for half in range(524)]


def test_a_pllclk_outside_table_7_is_reported_with_the_resistors_band():
    _, findings = pll_at_262(0, 262 * US, 524 * US, rbias_ohm=30_000)
    assert [finding.message for finding in findings] == ["GSCLK ×262 is 1 MHz, but RBIAS gives 8 to 14 MHz"]


def test_open_leds_cost_nothing_while_ledchk_is_low():
    detector = OpenLedDetector(US, US)
    detector.set(0, np.array([3]), ledchk=0, xdwn2tst=1)
    assert detector.idle


def test_a_watchdog_whose_trigger_was_not_recorded_does_not_expire(board):
    chip, result = board().write("gs", [5] * 16).wait(20 * MS).cycle().run(wdcap_pf=0, unseen=["wdtrg"])
    assert (chip.findings.names(), result.cycles[0].on_time_ps()[0, 0]) == (set(), 5 * 200 * NS)


def test_a_cycle_that_starts_from_a_floating_blank_is_not_cut_short_by_the_trace(board):
    _, result = board().write("gs", [5] * 16).set(blank=X).wait(US).cycle().run(from_power_up=False)
    assert result.cycles[-1].complete


def test_a_watchdog_that_is_fed_every_millisecond_is_never_late():
    wdtrg = window(0, {n * MS: n % 2 for n in range(1, 30)})
    assert Watchdog(0, 0, seen=True).advance(wdtrg, 0, 30 * MS) == {}


@pytest.mark.parametrize(("celsius", "line"), [(25, [1]), (200, [1, X])])
def test_a_floating_tsena_leaves_only_a_hot_chip_in_doubt(board, run_with_faults, celsius, line):
    trace = board(tsena=0).set(tsena=X).done()
    result = run_with_faults(Tlc5911(), trace, [(0, lambda chip: chip.set_temperature(0, celsius))])
    assert result.outputs["xdown1"].values.tolist() == line


@pytest.mark.parametrize("unseen", [None, "dclk", "dpol", "xenable", "xlatch", "rsel"])
def test_clocks_are_not_counted_if_a_pin_of_port_a_was_not_recorded(board, unseen):
    chip, _ = board().write("gs", [1] * 5).run(unseen=[unseen] if unseen else [])
    assert ("short-frame" in chip.findings.names()) == (unseen is None)


@pytest.mark.parametrize(("before", "latches"), [(0, 1), (X, 0)])
def test_an_unloaded_register_counts_as_latched_only_if_xlatch_was_seen_to_rise(board, before, latches):
    _, result = board(xlatch=before).set(xlatch=1).wait(US).set(xlatch=0).run()
    assert len(result.latches) == latches


def test_a_cycle_that_starts_from_a_floating_blank_has_unknown_light(board):
    _, result = board().write("gs", [5] * 16).cycle(9).set(blank=X).wait(US).cycle(9).cycle(9).run()
    assert [int(result.cycles[index].steps[0]) for index in (0, -2, -1)] == [5, UNKNOWN, 5]


def test_a_link_shifts_on_the_edge_that_dpol_picks_unless_xenable_is_high():
    pins = {
        "dclk": window(0, {10: 1, 20: 0, 40: 1, 50: 0, 70: 1, 80: 0}),
        "dpol": window(1, {30: 0}),
        "xenable": window(0, {60: 1}),
    }
    assert Tlc5911.links[0].edges(pins).tolist() == [10, 50]


def test_a_moment_that_is_doubtful_for_two_reasons_is_listed_once():
    edges = ClockPin().edges(window(0, {10: X, 20: 0, 40: X}), window(1, {20: 0, 30: 1, 40: 0}))
    assert edges.doubtful.tolist() == [10, 20, 30, 40]
