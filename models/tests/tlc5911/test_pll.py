"""The PLL: Tables 6 and 7, and its lock."""

import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Severity, X

LEVELS = [0, 1, 255, 1023] * 4
REFERENCE = 104_200 * NS
"""10 MHz at ×1042."""


def show(pins, periods=1, period_ps=REFERENCE):
    """A cycle of whole reference periods. BLANK moves with the trailing edges."""
    return pins.set(blank=0).count(periods, period_ps).set(blank=1)


def loaded(board, **levels):
    return board(**{"mag": 3} | levels).write("gs", LEVELS)


@pytest.mark.parametrize("gspol", [1, 0])
@pytest.mark.parametrize(("mag", "ratio"), list(enumerate([262, 522, 1042, 2082, 4162, 8322, 16642], 1)))
def test_table_6(board, mag, ratio, gspol):
    period = ratio * 100 * NS
    chip, result = show(loaded(board, mag=mag, gspol=gspol).count(3, period), 1, period).run(pll_lock_ps=0)
    (cycle,) = result.cycles
    assert (cycle.clocks, cycle.steps[2], cycle.on_time_ps()[0, 2]) == (ratio, 255, 255 * 100 * NS)
    assert chip.findings.names() <= {"long-cycle"}


def test_a_cycle_may_span_several_reference_periods(board):
    chip, result = show(loaded(board, mag=1).count(3, 30 * US), 4, 30 * US).run(pll_lock_ps=0)
    assert (result.cycles[0].clocks, result.cycles[0].steps.tolist(), len(chip.findings)) == (1048, LEVELS, 0)


@pytest.mark.parametrize(("early_ps", "step", "rules"), [(0, 255, set()), (1, UNKNOWN, {"pll-not-locked"})])
def test_the_pll_locks_30_ms_after_the_first_edge(board, early_ps, step, rules):
    pins = loaded(board)
    locked = pins.now_ps + REFERENCE // 2 + 30 * MS
    end = pins.count(300, REFERENCE).now_ps
    pins.now_ps = locked - early_ps
    pins.set(blank=0).wait(REFERENCE).set(blank=1).now_ps = end
    chip, result = pins.run()
    assert (result.cycles[0].steps[2], chip.findings.names(), chip.findings.names(Severity.ERROR)) == (
        step,
        rules,
        rules,
    )


def test_a_dark_picture_may_run_before_lock(board):
    chip, _ = show(board(mag=3).write("gs", [0] * 16).count(3, REFERENCE)).run()
    assert not chip.findings


DISTURBANCES = {
    "a step of 1 %": (lambda pins: pins.wait(REFERENCE // 100), set()),
    "a step of 3 %": (lambda pins: pins.wait(3 * REFERENCE // 100), {"pll-not-locked"}),
    "a change of MAG": (lambda pins: pins.set(mag=2), {"pll-not-locked"}),
}


@pytest.mark.parametrize("what", DISTURBANCES)
def test_a_disturbance_loses_lock_and_a_steady_reference_regains_it(board, what):
    disturb, rules = DISTURBANCES[what]
    pins = show(disturb(loaded(board).count(12, REFERENCE)).count(3, REFERENCE))
    chip, result = show(pins.count(12, REFERENCE)).run(pll_lock_ps=MS)
    assert chip.findings.names() == rules
    assert [cycle.steps[2] for cycle in result.cycles] == [UNKNOWN if rules else 255, 255]


def test_lock_is_lost_when_gsclk_stops_under_a_low_blank(board):
    chip, _ = loaded(board).count(3, REFERENCE).set(blank=0).wait(REFERENCE).run(pll_lock_ps=0)
    assert chip.findings.names() == {"pll-not-locked"}


def test_a_capture_that_starts_late_is_taken_as_locked(board):
    chip, result = show(show(loaded(board)).count(2, REFERENCE)).run(from_power_up=False)
    assert ([cycle.steps[2] for cycle in result.cycles], len(chip.findings)) == ([UNKNOWN, 255], 0)


def test_a_late_capture_is_not_excused_a_gsclk_that_never_runs(board):
    chip, _ = loaded(board).set(blank=0).wait(MS).run(from_power_up=False)
    assert chip.findings.names() == {"pll-not-locked"}


@pytest.mark.parametrize(
    ("rbias", "low", "high"), [(22_000, 13, 16), (30_000, 8, 14), (62_000, 4, 9), (120_000, 3, 5), (None, 3, None)]
)
def test_table_7(board, rbias, low, high):
    def in_band(period_ps):
        return "pll-range" not in board(mag=1).count(3, period_ps).run(rbias_ohm=rbias)[0].findings.names()

    slowest = 262 * US / low
    assert (in_band(int(slowest * 1.000099)), in_band(int(slowest * 1.000101))) == (True, False)
    if high:
        fastest = 262 * US / high
        assert (in_band(int(fastest * 0.999901)), in_band(int(fastest * 0.999899))) == (True, False)


def test_the_other_reading_puts_every_pulse_within_the_level(board):
    pins = show(loaded(board).count(3, 2 * REFERENCE), 1, 2 * REFERENCE)
    cycle = pins.run(pll_lock_ps=0, pll_fills_level=True)[1].cycles[0]
    assert (cycle.clocks, cycle.on_time_ps()[0, 3]) == (1042, 1023 * 100 * NS)


def test_xgsout_carries_pllclk_on_request_and_is_otherwise_unknown(board, changes):
    def waveform():
        return board().set(mag=1).count(2, 26_200 * NS).wait(30 * US)

    assert changes(waveform().run()[1], "xgsout") == [(40 * NS, 1), (1040 * NS, X)]
    second_edge = 1000 * NS + 39_300 * NS
    expected = [(second_edge + (40 + 50 * n) * NS, 1 - n % 2) for n in range(2 * 262)]
    assert changes(waveform().run(pll_on_xgsout=True)[1], "xgsout", 2 * US) == expected
