"""XDOWN1 (the watchdog and thermal shutdown) and XDOWN2 (Table 8)."""

import pytest

from tlcmodels import MS, NS, US, Severity, X, Z
from tlcmodels.tlc5911 import Tlc5911


def levels(result, pin):
    return result.outputs[pin].values.tolist()


def with_open(*channels, **options):
    chip = Tlc5911(**options)
    for channel in channels:
        chip.set_open(channel)
    return chip


def heat(chip, celsius):
    return lambda model: model.set_temperature(chip, celsius)


@pytest.mark.parametrize(("wdcap_pf", "ms"), [(0, 10), (1000, 160), (10_000, 1510)])
def test_the_watchdog_expires_by_its_equation_and_recovers_on_either_edge(board, changes, wdcap_pf, ms):
    pins = board().set(wdtrg=1).wait(ms * MS).set(wdtrg=0)
    fed = pins.now_ps
    chip, result = pins.wait(ms * MS + 5 * US).set(wdtrg=1).wait(2 * ms * MS).set(wdtrg=0).run(wdcap_pf=wdcap_pf)
    assert changes(result, "xdown1")[:3] == [(1, 1), (fed + ms * MS + US, 0), (fed + ms * MS + 6 * US, 1)]
    assert levels(result, "xdown1") == [1, 0, 1, 0, 1]
    assert not chip.findings


def test_the_watchdog_turns_off_outputs_that_a_stopped_scan_left_on(board):
    chip, result = board().write("gs", [1023] * 32).set(blank=0).count(5).wait(20 * MS).run(chain=2, wdcap_pf=0)
    assert result.cycles[0].pulses.off_ps[[0, 16]].tolist() == [10 * MS + 7 * NS] * 2
    assert chip.findings.names(Severity.WARNING) == {"watchdog-margin", "watchdog-expired"}


def test_light_comes_back_with_the_next_toggle(board):
    _, result = board().write("gs", [3] * 16).wait(11 * MS).cycle(9).set(wdtrg=1).cycle(9).run(wdcap_pf=0)
    assert [cycle.steps[0] for cycle in result.cycles] == [0, 3]


@pytest.mark.parametrize(
    ("wdcap_pf", "gap_ps", "found"), [(0, 5 * MS, []), (0, 5 * MS + 1, ["warning"]), (None, 20 * MS, ["note"])]
)
def test_a_trigger_that_is_late_for_the_fastest_chips(board, wdcap_pf, gap_ps, found):
    pins = board().write("gs", [1] * 16).set(blank=0).count(3).set(wdtrg=1).wait(gap_ps).set(wdtrg=0)
    chip, result = pins.run(wdcap_pf=wdcap_pf)
    assert [(f.name, f.severity.value) for f in chip.findings] == [("watchdog-margin", s) for s in found]
    assert levels(result, "xdown1") == [1]


@pytest.mark.parametrize("options", [{}, {"wdcap_pf": 0, "unseen": ["wdtrg"]}])
def test_a_grounded_wdcap_or_an_unrecorded_wdtrg_never_shuts_down(board, options):
    chip, result = board().write("gs", [3] * 16).wait(2000 * MS).cycle(9).run(**options)
    assert (result.cycles[0].steps[0], levels(result, "xdown1"), len(chip.findings)) == (3, [1], 0)


def test_a_hot_chip_stays_off_after_cooling_until_tsena_falls(board, run_with_faults, changes):
    pins = board().write("gs", [3] * 32).cycle(9)
    hot = pins.now_ps
    cool = pins.cycle(9).now_ps
    cleared = pins.cycle(9).now_ps
    trace = pins.set(tsena=0).wait(US).set(tsena=1).cycle(9).done()
    result = run_with_faults(Tlc5911(chain=2), trace, [(US, heat(1, 160)), (hot, heat(1, 161)), (cool, heat(1, 25))])
    assert [cycle.steps[[0, 16]].tolist() for cycle in result.cycles] == [[3, 3], [3, 0], [3, 0], [3, 3]]
    assert changes(result, "xdown1") == [(1, 1), (hot + US, 0), (cleared + US, 1)]


@pytest.mark.parametrize(("tsena", "line"), [(1, [1, 0]), (X, [1, X])])
def test_a_low_tsena_disables_shutdown_only_while_it_lasts(board, run_with_faults, tsena, line):
    trace = board(tsena=0).write("gs", [3] * 16).cycle(9).set(tsena=tsena).done()
    result = run_with_faults(Tlc5911(), trace, [(0, heat(0, 200))])
    assert (result.cycles[0].steps[0], levels(result, "xdown1")) == (3, line)


@pytest.mark.parametrize(("lit", "line"), [((1, 2, 3, 4), [1, 0, 1]), ((1, 2), [1, 0, 1]), ((), [1]), ((1, 3), [1])])
def test_table_8(board, lit, line):
    trace = board(ledchk=1).write("gs", [10 * (n in lit) for n in range(16)]).cycle(20).done()
    assert levels(with_open(2, 4).run(trace), "xdown2") == line


def test_lighting_one_output_at_a_time_finds_the_open_leds_of_a_chain(board, changes):
    pins, starts = board(ledchk=1), []
    for channel in range(32):
        starts.append(pins.write("gs", [9 * (n == channel) for n in range(32)]).now_ps)
        pins.cycle(10)
    result = with_open(3, 31, chain=2).run(pins.done())
    falls = [time for time, level in changes(result, "xdown2") if level == 0]
    assert falls == [starts[n] + (200 + 7 + 45 * (n % 16) + 1000) * NS for n in (3, 31)]


@pytest.mark.parametrize(("period_ps", "line"), [(200_000, [1, 0, 1]), (199_999, [1])])
def test_an_output_must_be_on_for_1_us_to_be_checked(board, period_ps, line):
    trace = board(ledchk=1).write("gs", [5] * 16).cycle(9, period_ps).done()
    assert levels(with_open(0).run(trace), "xdown2") == line


def test_xdown2_follows_ledchk_in_1_us(board, changes):
    pins = board().write("gs", [1023] * 16).set(blank=0).count(20)
    t = pins.now_ps
    result = with_open(0).run(pins.set(ledchk=1).count(10).set(ledchk=0).done())
    assert changes(result, "xdown2") == [(1, 1), (t + US, 0), (t + 3 * US, 1)]


@pytest.mark.parametrize(
    ("dot", "celsius", "line"), [(1, 25, [1, 0, 1]), (0, 25, [1]), (1, 200, [1]), (None, 25, [1, X, 1])]
)
def test_an_output_that_sinks_no_current_shows_no_open_led(board, dot, celsius, line):
    chip = with_open(0)
    chip.set_temperature(0, celsius)
    pins = board(ledchk=1, dcena=1).write("gs", [9] * 16).write_b([] if dot is None else [dot] * 16)
    assert levels(chip.run(pins.cycle(12).done()), "xdown2") == line


@pytest.mark.parametrize("ledchk", [0, 1])
def test_xdwn2tst_pulls_xdown2_low_and_is_itself_pulled_up(board, changes, ledchk):
    chip, result = board(ledchk=ledchk, xdwn2tst=Z).set(xdwn2tst=0).wait(2 * US).set(xdwn2tst=Z).run()
    assert changes(result, "xdown2") == [(1, 1), (2 * US, 0), (4 * US, 1)]
    assert not chip.findings


@pytest.mark.parametrize(("stuck", "line"), [(0, [1, 0, 1, 0, 1]), (1, [1, 0, 1])])
def test_a_stuck_xdown2_hides_the_test_and_open_leds_until_it_is_mended(board, run_with_faults, stuck, line):
    pins = board(ledchk=1).write("gs", [9] * 16).set(xdwn2tst=0).wait(2 * US).set(xdwn2tst=1).wait(2 * US).cycle(12)
    faults = [(0, lambda chip: chip.set_xdown2_stuck(stuck)), (pins.now_ps, lambda chip: chip.set_xdown2_stuck(None))]
    assert levels(run_with_faults(with_open(0), pins.cycle(12).done(), faults), "xdown2") == line
    with pytest.raises(ValueError, match="stuck at 0 or 1"):
        Tlc5911().set_xdown2_stuck(2)
