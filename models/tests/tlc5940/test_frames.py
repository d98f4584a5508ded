"""The clocks before each latch, the first bit of dot correction, and when each finding is dated."""

from dataclasses import replace
from functools import partial

import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Wave, X, serial_bits
from tlcmodels.tlc5940 import Tlc5940

A, FULL = list(range(1, 17)), [63] * 16
RISE = 200 * NS
"""From the call of `latch` to XLAT's rise."""


def run(d, **options):
    chip = Tlc5940(**options)
    return chip, chip.run(d.take())


@pytest.fixture
def found(said):
    return lambda d, *rules, **options: said(run(d, **options)[0], *rules)


def dc_mode(driver):
    return driver().set(vprg=1).wait(US)


@pytest.mark.parametrize(
    ("vprg", "clocks", "verdict"),
    [
        (0, 1, ("error", "short-frame")),
        (0, 383, ("error", "short-frame")),
        (0, 384, None),
        (0, 385, None),
        (0, 386, ("note", "surplus-bits")),
        (0, 575, ("note", "surplus-bits")),
        (0, 576, ("warning", "long-frame")),
        (0, 768, ("warning", "long-frame")),
        (1, 193, ("note", "surplus-bits")),
        (1, 383, ("warning", "long-frame")),
        (1, 384, None),
        (1, 576, ("warning", "long-frame")),
    ],
)
def test_a_frame_is_judged_by_its_clocks_at_the_rise_of_xlat(driver, found, vprg, clocks, verdict):
    d = driver(vprg=vprg).clock("sclk", clocks)
    at_ps = d.now_ps + RISE
    assert found(d.latch(), chain=2) == ([(*verdict, at_ps, 1)] if verdict else [])


@pytest.mark.parametrize("vprg", [0, 1])
@pytest.mark.parametrize("from_power_up", [True, False])
def test_a_latch_with_no_clocks_after_a_mode_change_takes_leftovers(driver, found, vprg, from_power_up):
    d = driver(vprg=1 - vprg).set(vprg=vprg)
    assert found(d.latch(), from_power_up=from_power_up) == [("error", "short-frame", US + RISE, 1)]


def test_a_mode_that_comes_back_has_still_lost_the_frame(driver, found):
    assert len(found(driver().send(A).latch().pulse("vprg").latch(), "short-frame")) == 1


def test_the_first_level_of_vprg_is_no_mode_change(driver, found):
    assert found(driver(vprg=X).set(vprg=1).latch()) == []
    assert found(driver(vprg=1).send(FULL, 6).latch()) == []


def test_clocks_from_before_the_mode_change_count_only_for_the_first_latch(driver, found):
    d = driver(vprg=1).clock("sclk", 96).wait(US).set(vprg=0).clock("sclk", 96).latch().clock("sclk", 96).latch()
    assert [(severity, count) for severity, _, _, count in found(d)] == [("error", 1), ("warning", 1)]


@pytest.mark.parametrize(("inside", "short"), [(7, False), (6, True)])
def test_a_frame_that_is_completed_under_xlat_is_early_and_not_short(driver, found, inside, short):
    d = driver().clock("sclk", 185).wait(US)
    rise_ps = d.now_ps
    d.set(xlat=1).clock("sclk", inside).set(xlat=0)
    early = ("error", "clock-during-latch", rise_ps + 100 * NS, inside)
    assert found(d) == [("error", "short-frame", rise_ps, 1)] * short + [early]


def test_a_short_frame_is_reported_although_the_trace_ends_under_xlat(driver, found):
    assert found(driver().clock("sclk", 5).wait(US).set(xlat=1)) == [("error", "short-frame", 3 * US, 1)]


@pytest.mark.parametrize(("more", "long"), [(-2, True), (-1, False), (0, False), (1, False), (2, True)])
def test_sclk_that_is_also_gsclk_has_no_surplus(driver, found, more, long):
    d = driver().clock("gsclk", 7).set(vprg=1).wait(US).set(vprg=0)
    for _ in range(2):
        start_ps = d.wait(US).now_ps
        d.clock("gsclk", 500 + more).now_ps = start_ps
        d.clock("sclk", 500).wait(US).latch()
    assert [(name, count) for _, name, _, count in found(d)] == [("long-frame", 2)] * long


@pytest.mark.parametrize(("pad", "top", "far"), [([], 63, 31), ([], 32, 0), ([], 31, 31), ([1], 63, 63)])
def test_a_chip_that_loses_the_first_bit_halves_the_far_out15(driver, same_however_cut, pad, top, far):
    bits = [3 * bit for bit in pad + serial_bits([63] * 31 + [top], 6)]
    trace = dc_mode(driver).shift("sclk", "sin", bits).latch().take()
    for loses, value in ((True, far), (False, top)):
        make = partial(Tlc5940, chain=2, lanes=2, loses_first_dc_bit=loses)
        _, result = same_however_cut(make, trace, 0, cuts=4)
        assert [latch.values.tolist() for latch in result.latches] == [[63] * 31 + [value]] * 2


def test_the_bit_is_lost_each_time_that_the_mode_is_entered_and_never_from_grayscale(driver):
    d = driver().dot_correction(FULL).grayscale([4095] * 16).set(vprg=1).send(FULL, 6).latch().send(FULL, 6).latch()
    assert [latch.values[15] for latch in run(d, loses_first_dc_bit=True)[1].latches] == [31, 4095, 31, 63]


@pytest.mark.parametrize("leaves", [True, False])
def test_a_first_bit_that_is_needed_is_at_risk_from_its_latch(driver, found, leaves):
    d = dc_mode(driver).shift("sclk", "sin", [2] + [0] * 95)
    at_ps = d.now_ps + RISE
    d.latch().latch().set(vprg=int(not leaves))
    assert found(d, lanes=2) == [("note", "first-bit-at-risk", at_ps, 1)]


@pytest.mark.parametrize(
    "send",
    [
        lambda d: d.send(FULL * 2, 6).latch(),
        lambda d: d.send(FULL, 6).latch().send(FULL, 6).latch(),
        lambda d: d.clock("sclk", 8).send(FULL, 6).latch(),
        lambda d: d.send([63] * 15 + [31], 6).latch(),
        lambda d: d.send(FULL, 6).wait(US).set(vprg=0).wait(US).send([4095] * 16).latch(),
    ],
)
def test_a_first_bit_that_is_0_or_padding_or_sent_again_is_safe(driver, found, send):
    assert found(send(dc_mode(driver)), "first-bit-at-risk") == []


def test_the_first_frame_after_dot_correction_wants_its_193rd_clock(driver, found):
    d = driver().dot_correction(A).send(A)
    at_ps = d.now_ps + RISE
    assert found(d.latch().cycle(0).cycle(9).cycle(9)) == [("note", "missing-status-clock", at_ps, 1)]
    assert found(driver().dot_correction(A).send(A).latch().light(9).clock("sclk", 1).cycle(9)) == []
    assert (
        found(driver().dot_correction(A).send(A).latch().set(blank=0).wait(US).set(blank=1), "missing-status-clock")
        == []
    )
    assert found(driver().dot_correction(A).grayscale(A).send(A).latch().cycle(9)) == []
    assert found(driver().send(A).latch().cycle(9)) == []


def test_a_missing_status_clock_is_dated_by_the_next_latch(driver, found):
    d = driver().send(A).latch().send(A)
    at_ps = d.now_ps + RISE
    assert found(d.latch().send(A).latch()) == [("note", "missing-status-clock", at_ps, 2)]


@pytest.mark.parametrize(
    ("old", "new", "clocks", "severity"),
    [
        (9, 1, 9, "warning"),
        (1, 9, 9, "warning"),
        (8, 1, 9, "note"),
        (0, 8, 9, "note"),
        (1, 0, 1, "warning"),
        (4095, 0, 4094, "warning"),
        (4095, 0, 4095, None),
    ],
)
def test_a_latch_in_mid_cycle_warns_if_a_changed_output_may_be_on(driver, found, old, new, clocks, severity):
    d = driver().grayscale([old] + [4000] * 15).send([new] + [4000] * 15).light(clocks)
    at_ps = d.now_ps + RISE
    assert found(d.latch()) == ([(severity, "latch-while-lit", at_ps, 1)] if severity else [])


@pytest.mark.parametrize(("from_power_up", "rules"), [(True, ["warning"]), (False, [])])
def test_the_first_latch_in_mid_cycle_is_a_change_only_after_power_up(driver, found, from_power_up, rules):
    result = found(driver().send([1] * 16).light(9).latch(), "latch-while-lit", from_power_up=from_power_up)
    assert [severity for severity, *_ in result] == rules


def test_light_before_data_is_reported_once_in_each_cycle_from_its_first_clock(driver, found):
    d = driver().light(3).set(dcprg=1).clock("gsclk", 3).set(dcprg=0).cycle(3).cycle(3)
    assert found(d) == [("warning", "lit-before-data", US + 100 * NS, 2)]


@pytest.mark.parametrize(("clocks", "early"), [(4094, True), (4095, False)])
def test_unwritten_dot_correction_that_is_selected_after_the_last_step_lights_nothing(driver, found, clocks, early):
    d = driver().grayscale(A).light(clocks).set(dcprg=1).clock("gsclk", 1)
    assert bool(found(d, "lit-before-data")) == early


def test_a_long_cycle_and_an_idle_one_are_dated_by_blanks_fall(driver, found):
    d = driver().grayscale(A)
    start_ps = d.now_ps
    assert found(d.cycle(4301)) == [("warning", "long-cycle", start_ps, 1)]
    d = driver().grayscale(A).cycle(1)
    starts = [d.now_ps + n * 2 * US for n in range(4)]
    for _ in starts:
        d.set(blank=0).wait(US).set(blank=1).wait(US)
    assert found(d) == [("warning", "no-grayscale-clock", starts[1], 3)]


@pytest.mark.parametrize(
    ("data", "cycles", "reported"), [(A, 0, 0), (A, 1, 1), ([0] * 16, 1, 0), ([0] * 16, 2, 1), ([0] * 16, 3, 1)]
)
def test_a_grayscale_clock_that_never_runs_is_reported_at_the_first_idle_cycle(driver, found, data, cycles, reported):
    d = driver().grayscale(data)
    start_ps = d.now_ps
    for _ in range(cycles):
        d.set(blank=0).wait(US).set(blank=1).wait(US)
    assert found(d) == [("warning", "no-grayscale-clock", start_ps, 1)] * reported


def test_data_that_moves_under_a_dot_correction_latch_is_counted(driver, found):
    d = driver(vprg=1).send([0] * 16, 6).wait(US).set(xlat=1)
    at_ps = d.now_ps + 200 * NS
    assert found(d.pulse("sin").set(xlat=0).pulse("sin")) == [("note", "data-during-latch", at_ps, 2)]
    assert found(driver().send(A).wait(US).set(xlat=1).pulse("sin")) == []


def test_light_is_unknown_from_a_clock_under_xlat_until_xlat_falls(driver):
    d = driver().grayscale([9] * 16).send([9] * 16).wait(US).set(xlat=1).light(2)
    edge_ps = d.now_ps + 100 * NS
    pulses = run(d.clock("sclk", 2).clock("gsclk", 2).set(blank=1))[1].cycles[0].pulses
    first = pulses.where(pulses.channel == 0)
    assert (first.off_ps[0], first.current[0], first.current[1] != first.current[1]) == (edge_ps + 60 * NS, 1, True)


@pytest.mark.parametrize(("vprg", "lost"), [(0, {"gs"}), (1, {"dc"}), (X, {"gs", "dc"})])
def test_a_floating_xlat_loses_the_register_that_the_mode_selects(driver, vprg, lost):
    d = driver().dot_correction(A).grayscale(A).set(vprg=vprg).wait(US)
    at_ps = d.now_ps
    latches = run(d.set(xlat=X).wait(US))[1].latches[2:]
    assert {(x.register, x.time_ps, x.values.max()) for x in latches} == {(name, at_ps, UNKNOWN) for name in lost}


def test_a_latch_at_22_volts_loses_dot_correction_and_keeps_grayscale(driver, said):
    d = driver().dot_correction(A).grayscale(A).set(vprg_hv=1)
    at_ps = d.now_ps + RISE
    chip, _ = run(d.latch())
    assert (chip.latched["dc"].max(), chip.latched["gs"].tolist()) == (UNKNOWN, A)
    assert said(chip) == [("error", "latch-while-programming", at_ps, 1)]


def test_the_eeprom_rules_are_dated_by_the_start_of_the_write(driver, found):
    at_ps = 2 * US + MS
    assert found(driver().program(), initial_eeprom_writes=50) == [
        ("error", "eeprom-worn", at_ps, 1),
        ("warning", "programmed-before-data", at_ps, 1),
    ]


@pytest.mark.parametrize(
    ("levels", "spoilt"),
    [
        ({"vprg_hv": X, "dcprg": 1}, True),
        ({"vprg_hv": 1, "dcprg": X}, True),
        ({"vprg_hv": X}, False),
        ({"dcprg": X}, False),
    ],
)
def test_pins_that_may_have_written_the_eeprom_leave_it_unknown(driver, levels, spoilt):
    assert run(driver().set(**levels).wait(US))[0].eeprom.tolist() == [UNKNOWN if spoilt else 63] * 16


@pytest.mark.parametrize("hurry", ["setup_ps", "write_ps", "hold_ps"])
@pytest.mark.parametrize(("short_ps", "kept"), [(US, True), (US + 1, False)])
def test_a_sampled_write_is_spoilt_only_if_it_was_surely_hurried(driver, hurry, short_ps, kept):
    d = driver().dot_correction(A).program(**{hurry: (20 * MS if hurry == "write_ps" else MS) - short_ps})
    assert run(d, resolution_ps=US)[0].eeprom.tolist() == (A if kept else [UNKNOWN] * 16)


@pytest.mark.parametrize("dcprg", [0, 1])
def test_a_capture_that_begins_at_22_volts_is_not_timed_from_its_start(driver, dcprg):
    def programmed(**options):
        d = driver(vprg=1, vprg_hv=1, dcprg=dcprg).set(dcprg=1).wait(20 * MS - 2 * US * dcprg)
        return run(d.set(dcprg=0).wait(MS).set(vprg_hv=0), **options)[0]

    chip = programmed(from_power_up=False)
    assert (len(chip.findings), chip.eeprom_writes, chip.eeprom.max()) == (0, 1 - dcprg, UNKNOWN)
    assert "tsu6" in programmed().findings.names()


def test_a_write_that_a_gap_cuts_short_is_not_judged(driver):
    d, chip = driver().dot_correction(A).set(vprg_hv=1).wait(MS).set(dcprg=1).wait(US), Tlc5940()
    chip.feed(d.take())
    idle = driver().take()
    after = {pin: Wave(wave.times + d.now_ps + US, wave.values) for pin, wave in idle.waves.items()}
    chip.run(replace(idle, waves=after, end_ps=d.now_ps + 3 * US, gaps=(d.now_ps,)))
    assert (len(chip.findings), chip.eeprom.max()) == (0, UNKNOWN)


@pytest.mark.parametrize("rise_ps", [1, 2800 * NS])
def test_a_weak_pull_up_delays_only_xerrs_rise(driver, closed_loop, same_however_cut, rise_ps):
    trace = driver().grayscale([9] * 16).cycle(12).wait(5 * US).cycle(7).wait(5 * US).take()
    faults, make = [(0, lambda chip: chip.set_open(0))], partial(Tlc5940, xerr_rise_ps=rise_ps)
    quick, slow = (same_however_cut(each, trace, 0, faults, 8)[1].outputs["xerr"] for each in (Tlc5940, make))
    assert slow.values.tolist() == [1, 0, 1, 0, 1]
    assert (slow.times - quick.times).tolist() == [0, 0, rise_ps, 0, rise_ps]
    closed_loop(make, trace, faults)


@pytest.mark.parametrize(
    ("option", "least", "most"),
    [("xerr_rise_ps", 0, MS), ("xerr_delay_ps", 1, US), ("chain", 1, 1024), ("lanes", 1, 31), ("rows", 1, 31)],
)
def test_an_option_is_taken_at_both_ends_of_its_range_and_not_beyond(option, least, most):
    for inside, outside in ((least, least - 1), (most, most + 1)):
        assert getattr(Tlc5940(**{option: inside}), option) == inside
        with pytest.raises(ValueError, match=f"{option} must be {least} to {most}, not {outside}"):
            Tlc5940(**{option: outside})


def test_the_eeprom_may_begin_with_any_value_or_unknown():
    assert Tlc5940(initial_eeprom=[UNKNOWN, 0] + [63] * 14).eeprom.tolist() == [UNKNOWN, 0] + [63] * 14
    with pytest.raises(ValueError, match="initial_eeprom must be 16 values of 0 to 63"):
        Tlc5940(initial_eeprom=[-2] * 16)
