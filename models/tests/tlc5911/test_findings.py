"""Each protocol rule's severity, time and count, on both sides of what provokes it."""

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, X, Z
from tlcmodels.tlc5911 import Tlc5911, brightness_word
from tlcmodels.trace import all_x, all_z, parse_value

RISE = 200 * NS
"""From the call of `pulse` to the pin's rise."""
EDGE = 100 * NS
"""From the call of `clock` to its first valid edge."""
PORTS = [("dclk", "din", "xlatch"), ("dcclk", "dcdin", "xdclat")]


@pytest.fixture
def found(said):
    return lambda pins, *rules, **options: said(pins.run(**options)[0], *rules)


@pytest.mark.parametrize(("clock", "data", "latch"), PORTS)
@pytest.mark.parametrize(
    ("words", "verdict"),
    [(1, ("error", "short-frame")), (17, ("note", "surplus-bits")), (48, ("warning", "long-frame"))],
)
def test_a_frame_is_judged_at_the_rise_of_its_latch(board, found, clock, data, latch, words, verdict):
    pins = board(dcena=1).shift(clock, data, [1] * words)
    at_ps = pins.now_ps + RISE
    assert found(pins.pulse(latch).shift(clock, data, [1] * 16).pulse(latch)) == [(*verdict, at_ps, 1)]


@pytest.mark.parametrize(("clock", "data", "latch"), PORTS)
def test_any_number_of_frames_may_flow_through_a_latch_in_the_dark(board, found, clock, data, latch):
    pins = board(dcena=1).set(**{latch: 1}).shift(clock, data, [1] * 48).set(**{latch: 0})
    assert found(pins) == [("note", "clock-during-latch", US + EDGE, 48)]


@pytest.mark.parametrize(("flowed", "surplus"), [(15, 2), (16, 0)])
def test_surplus_is_judged_unless_a_whole_frame_flowed_through(board, found, flowed, surplus):
    pins = board()
    for _ in range(2):
        pins.send([1] * 2).wait(US).set(xlatch=1).send([1] * flowed).set(xlatch=0)
    assert sum(count for *_, count in found(pins, "surplus-bits")) == surplus


@pytest.mark.parametrize(
    ("divider", "clocks", "severity"),
    [(1, 0, "note"), (1, 1, "error"), (1, 1023, "error"), (1, 1024, "note"), (2, 2046, "error"), (2, 2047, "note")],
)
def test_a_latch_must_be_closed_to_shifts_only_while_the_counter_runs(board, found, divider, clocks, severity):
    pins = board(bcena=1).write("bc", [brightness_word(divider=divider)]).write("gs", [1] * 16)
    at_ps = pins.set(blank=0).count(clocks).wait(US).set(xlatch=1).now_ps + EDGE
    assert found(pins.send([1] * 16), "clock-during-latch") == [(severity, "clock-during-latch", at_ps, 16)]


@pytest.mark.parametrize(
    ("divider", "old", "new", "clocks", "severity"),
    [
        (1, 9, 1, 9, "warning"),
        (1, 1, 9, 9, "warning"),
        (1, 8, 1, 9, "note"),
        (1, 0, 1, 1, "warning"),
        (1, 1, 0, 1, "warning"),
        (1, 1023, 0, 1023, "warning"),
        (1, 1023, 0, 1024, None),
        (3, 3, 1, 9, "warning"),
        (3, 1, 3, 9, "warning"),
        (3, 3, 1, 10, "note"),
        (2, 1023, 0, 2046, "warning"),
        (2, 1023, 0, 2047, None),
    ],
)
def test_grayscale_latched_in_mid_cycle_warns_if_a_changed_output_may_be_on(
    board, found, divider, old, new, clocks, severity
):
    pins = board(bcena=1).write("bc", [brightness_word(divider=divider)]).write("gs", [old] + [1000] * 15)
    at_ps = pins.send([new] + [1000] * 15).set(blank=0).count(clocks).now_ps + RISE
    assert found(pins.pulse("xlatch")) == ([(severity, "latch-while-lit", at_ps, 1)] if severity else [])


def lit_with_dot_correction_ready(board, levels, clocks):
    pins = board(dcena=1).write_b([9] * 16).write("gs", levels).shift("dcclk", "dcdin", [1] * 16)
    return pins.set(blank=0).count(clocks)


@pytest.mark.parametrize(("channel", "glow_ps"), [(0, 70 * NS), (15, 745 * NS)])
def test_a_rewrite_waits_for_the_last_output_to_follow_blank(board, found, channel, glow_ps):
    for wait_ps in (glow_ps - 1, glow_ps):
        pins = lit_with_dot_correction_ready(board, [100 * (n in (0, channel)) for n in range(16)], 9)
        at_ps = pins.wait(US).set(blank=1).wait(wait_ps).now_ps
        assert found(pins.set(xdclat=1)) == [("warning", "rewrite-while-lit", at_ps, 1)] * (wait_ps < glow_ps)


def test_a_rewrite_waits_for_an_output_to_follow_the_clock_that_ends_it(board):
    def messages(wait_ps):
        pins = lit_with_dot_correction_ready(board, [1] * 16, 2).wait(wait_ps).set(xdclat=1)
        return [finding.message for finding in pins.run()[0].findings]

    assert messages(682 * NS) == []
    assert messages(82 * NS) == ["dot correction was rewritten while channel 15 could stay on for 600 ns"]


def test_a_rewrite_under_light_names_the_first_output_that_is_on(board, said):
    pins = lit_with_dot_correction_ready(board, [0, 1, 2, 9] * 4, 2).wait(US)
    at_ps = pins.now_ps
    chip, _ = pins.set(xdclat=1).run()
    assert said(chip) == [("error", "rewrite-while-lit", at_ps, 1)]
    assert "channel 2 " in chip.findings.errors[0].message


def test_the_afterglow_of_unknown_data_is_not_blamed(board, found):
    assert found(board(dcena=1).set(blank=0).count(9).set(blank=1).set(xdclat=1), from_power_up=False) == []


@pytest.mark.parametrize(("level", "clocks", "severity"), [(5, 5, "error"), (5, 6, "undecided"), (0, 5, None)])
def test_with_an_unknown_divider_an_output_is_surely_on_for_its_value(board, found, level, clocks, severity):
    pins = board(bcena=1, dcena=1).write("gs", [level] * 16).set(blank=0).count(clocks).wait(US)
    at_ps = pins.now_ps
    expected = [(severity, "rewrite-while-lit", at_ps, 1)] if severity else []
    assert found(pins.set(xdclat=1), from_power_up=False) == expected


@pytest.mark.parametrize(("level", "undecided"), [(1, 1), (0, 0)])
def test_a_rewrite_after_the_count_was_lost_is_undecided(board, found, level, undecided):
    pins = lit_with_dot_correction_ready(board, [level] * 16, 5).wait(US).set(gspol=0).wait(US)
    at_ps = pins.now_ps
    assert found(pins.set(xdclat=1), "rewrite-while-lit") == [("undecided", "rewrite-while-lit", at_ps, 1)] * undecided


@pytest.mark.parametrize("ends", [True, False])
@pytest.mark.parametrize(("span_ps", "noted"), [(100 * NS, 0), (100 * NS + 1, 1)])
def test_rsel_that_rests_at_11_is_a_note(board, said, ends, span_ps, noted):
    pins, chip = board().set(rsel=3).wait(span_ps), Tlc5911()
    chip.run((pins.set(rsel=2) if ends else pins.wait(-1)).take())
    assert said(chip) == [("note", "rsel-inhibited", US, 1)] * noted


@pytest.mark.parametrize(
    ("pin", "pulses", "first_ps"), [("dclk", 3, EDGE), ("dcclk", 3, EDGE), ("xlatch", 2, EDGE), ("xdclat", 1, EDGE)]
)
def test_each_clock_and_latch_with_rsel_at_11_is_an_error(board, found, pin, pulses, first_ps):
    assert found(board(rsel=3).clock(pin, pulses))[0] == ("error", "rsel-inhibited", US + first_ps, pulses)


STEPS = {
    "rsel-during-clock": ("error", {"dclk": 1}, "rsel"),
    "rsel-during-latch": ("error", {"xlatch": 1}, "rsel"),
    "enable-during-clock": ("note", {"dclk": 1}, "xenable"),
    "mode-change": ("warning", {}, "dpol"),
}


@pytest.mark.parametrize("rule", STEPS)
def test_a_pin_that_moves_at_the_wrong_time_is_dated_and_counted(board, found, rule):
    severity, levels, pin = STEPS[rule]
    first = int(pin in ("xenable", "dpol"))
    pins = board(bcena=1, **{pin: first}).set(**levels)
    for level in (1 - first, first, 1 - first):
        pins.wait(US).set(**{pin: level})
    assert found(pins, rule) == [(severity, rule, 2 * US, 2 if pin == "xenable" else 3)]


@pytest.mark.parametrize(("before", "after"), [(0, 1), (1, 0)])
@pytest.mark.parametrize("pin", ["dclk", "xenable"])
def test_rsel_that_moves_with_an_edge_of_dclk_or_xenable_is_left_to_the_limits(board, found, pin, before, after):
    pins = board(**{"dclk": 1} | {pin: before}).set(rsel=1, **{pin: after})
    assert found(pins, "rsel-during-clock") == []


def test_an_unknown_dpol_has_no_active_level(board, found):
    assert found(board(dpol=X, dclk=X).set(rsel=1), "rsel-during-clock") == []


@pytest.mark.parametrize("levels", [{"gspol": 0}, {"mag": 1}])
def test_the_grayscale_clock_changes_its_mode_only_under_blank(board, found, levels):
    assert found(board().set(**levels)) == []
    chip, _ = board().write("gs", [0] * 16).cycle(2).set(blank=0).count(2).wait(US).set(**levels).run()
    assert [(f.name, f.first_ps, f.message.split()[0]) for f in chip.findings] == [
        ("mode-change", chip.now_ps - 3 * US - 1, next(iter(levels)).upper())
    ]


def test_a_mode_pin_that_is_first_driven_under_a_low_blank_has_not_changed(board, found):
    assert found(board(mag=all_x(3)).set(blank=0).wait(US).set(mag=0), "mode-change") == []


def test_each_shift_of_a_chain_without_dout_is_counted_and_port_b_needs_none(board, found):
    assert found(board(xoe=1).send([1] * 3), chain=2) == [("error", "shift-without-dout", US + EDGE, 3)]
    chip, result = board(xoe=1, dcena=1).write_b(range(32)).run(chain=2)
    assert (result.latches[0].values.tolist(), len(chip.findings)) == (list(range(32)), 0)


@pytest.mark.parametrize(
    ("levels", "latch"), [({"rsel": 2, "dcena": 1}, "xdclat"), ({}, "xdclat"), ({"rsel": 1}, "xlatch")]
)
def test_a_latch_that_reaches_no_register_is_dated_by_its_rise(board, found, levels, latch):
    assert found(board(**levels).pulse(latch)) == [("warning", "latch-ignored", US + RISE, 1)]


def test_light_before_data_is_dated_by_the_first_counted_edge_of_each_cycle(board, found):
    assert found(board().cycle(3).cycle(3)) == [("warning", "lit-before-data", US + 2 * EDGE, 2)]


@pytest.mark.parametrize(("register", "enable"), [("gs", "dcena"), ("dc", "bcena")])
def test_outputs_that_are_dark_by_one_register_need_no_other(board, found, register, enable):
    assert found(board(**{"dcena": 1, enable: 1}).write(register, [0] * 16).cycle(3)) == []


def test_a_register_that_its_enable_once_set_has_been_written(board, found):
    assert found(board().set(bcena=1, dcena=1).write("gs", [1] * 16).cycle(3)) == []


@pytest.mark.parametrize("unseen", [None, "dcclk", "xdclat"])
def test_dot_correction_may_have_come_by_a_port_that_was_not_recorded(board, found, unseen):
    pins = board(dcena=1).write("gs", [1] * 16).cycle(3)
    assert len(found(pins, unseen=[unseen] if unseen else [])) == (unseen is None)


@pytest.mark.parametrize(
    ("bcena", "level", "clocks", "severity"),
    [
        (1, 1023, 15_565, "note"),
        (1, 1023, 15_564, "warning"),
        (1, 1023, 17_203, "note"),
        (1, 1023, 17_204, "warning"),
        (1, 1023, 32_768, "warning"),
        (0, 1023, 16_384, "warning"),
        (1, 127, 2048, "note"),
        (1, 128, 2048, "warning"),
    ],
)
def test_a_long_cycle_is_table_3s_dimming_if_it_has_room_for_every_divider(
    board, found, bcena, level, clocks, severity
):
    pins = board(bcena=bcena).write("gs", [level] + [1] * 15)
    start_ps = (pins.write("bc", [brightness_word()]) if bcena else pins).now_ps
    assert found(pins.cycle(clocks)) == [(severity, "long-cycle", start_ps, 1)]


def test_one_period_of_the_pll_is_table_3s_dimming_too(board, found):
    pins = board(bcena=1, mag=4).write("gs", [1023] * 16).write("bc", [brightness_word()]).count(3, 200 * US)
    assert [each[:2] for each in found(pins.cycle(1, 200 * US), pll_lock_ps=0)] == [("note", "long-cycle")]


def test_with_an_unknown_divider_a_cycle_is_long_only_beyond_the_largest(board, found):
    assert [len(found(board(bcena=1).cycle(n), from_power_up=False)) for n in (17_203, 17_204)] == [0, 1]


@pytest.mark.parametrize(("span_ps", "warned"), [(128 * US - 1, 0), (128 * US, 1)])
def test_blank_that_stays_low_for_a_whole_count_with_no_clock_is_a_warning(board, said, span_ps, warned):
    chip = Tlc5911()
    chip.run(board().set(blank=0).wait(span_ps - 1).take())
    assert said(chip) == [("warning", "no-grayscale-clock", US, 1)] * warned


def test_the_watchdog_is_reported_when_it_runs_out_and_again_as_blank_falls(board, found):
    pins = board().write("gs", [0] * 16).set(blank=0).count(3).wait(11 * MS).set(blank=1).wait(US).cycle(3)
    assert found(pins, wdcap_pf=0) == [
        ("warning", "watchdog-margin", 5 * MS, 1),
        ("warning", "watchdog-expired", 10 * MS, 2),
    ]


def test_the_pll_is_blamed_from_when_it_lost_lock(board, found):
    pins = board(mag=1).write("gs", [1] * 16).count(3, 50 * US)
    last_edge_ps = pins.now_ps - 25 * US
    pins.set(blank=0).wait(200 * US)
    assert found(pins, pll_lock_ps=0) == [("error", "pll-not-locked", last_edge_ps + 51 * US, 1)]


@pytest.mark.parametrize(
    ("resolution_ps", "step_ps", "locked"), [(0, US, True), (0, US + 1, False), (9, US + 9, True), (9, US + 10, False)]
)
def test_the_pll_follows_a_step_of_2_per_cent_and_a_sample(board, found, resolution_ps, step_ps, locked):
    pins = board(mag=1).write("gs", [1] * 16).count(4, 50 * US).wait(-step_ps).count(1, 50 * US).set(blank=0)
    assert (found(pins, "pll-not-locked", pll_lock_ps=100 * US, resolution_ps=resolution_ps) == []) == locked


def test_a_late_capture_has_two_of_the_slowest_periods_to_show_its_pll(board, found):
    blamed_ps = 2 * 262 * US // 3
    pins = board(mag=1, blank=0).wait(200 * US)
    assert found(pins, "pll-not-locked", from_power_up=False) == [("error", "pll-not-locked", blamed_ps, 1)]


@pytest.mark.parametrize("unseen", ["gsclk", "gspol"])
def test_a_pll_whose_clock_was_not_recorded_is_not_blamed(board, found, unseen):
    assert found(board(mag=1).write("gs", [1] * 16).set(blank=0).wait(US), unseen=[unseen]) == []


def test_a_pll_out_of_range_is_reported_at_each_steady_edge(board, found):
    assert found(board(mag=1).count(4, 100 * US)) == [("warning", "pll-range", 251 * US, 2)]
    assert found(board(mag=1).count(4, 88 * US), resolution_ps=US) == []


@pytest.mark.parametrize(("fast", "delay_ps"), [(True, NS), (False, US)])
def test_the_self_test_may_reach_xdown2_at_once(board, changes, fast, delay_ps):
    _, result = board().set(xdwn2tst=0).wait(2 * US).set(xdwn2tst=1).run(fast_outputs=fast)
    assert changes(result, "xdown2") == [(1, 1), (US + delay_ps, 0), (3 * US + delay_ps, 1)]


@pytest.mark.parametrize(
    ("levels", "pin", "delay_ns"),
    [
        ({"blank": 0}, "bout", 10),
        ({"gsclk": 1}, "xgsout", 10),
        ({"dpol": 0}, "xdpout", 10),
        ({"xoe": 1}, "dout", 10),
        ({"rsel": 1}, "dout", 10),
    ],
)
def test_fast_outputs_take_the_tables_shortest_delays(board, changes, levels, pin, delay_ns):
    pins = board().send([1] * 16).wait(US)
    since_ps = pins.now_ps
    _, result = pins.set(**levels).run(fast_outputs=True)
    assert changes(result, pin, since_ps)[0][0] == since_ps + delay_ns * NS


@pytest.mark.parametrize(
    ("before", "levels", "fast", "delay_ns", "value"),
    [
        (1, {"xoe": 0}, True, 10, 1),
        (1, {"xoe": 0, "rsel": 1}, False, 40, all_x(10)),
        (0, {"xoe": 1, "rsel": 1}, False, 25, all_z(10)),
        (0, {"xoe": X}, False, 35, all_x(10)),
    ],
)
def test_dout_waits_for_the_slower_of_rsel_and_xoe_only_to_be_driven(
    board, changes, before, levels, fast, delay_ns, value
):
    pins = board(xoe=before).send([1] * 16).wait(US)
    since_ps = pins.now_ps
    _, result = pins.set(**levels).run(fast_outputs=fast)
    assert changes(result, "dout", since_ps) == [(since_ps + delay_ns * NS, value)]


@pytest.mark.parametrize(("fast", "delay_ps"), [(True, 100 * NS), (False, US)])
def test_heat_reaches_xdown1_within_its_delay(board, run_with_faults, changes, fast, delay_ps):
    result = run_with_faults(
        Tlc5911(fast_outputs=fast), board().done(), [(US, lambda chip: chip.set_temperature(0, 200))]
    )
    assert changes(result, "xdown1") == [(1, 1), (US + delay_ps, 0)]


def test_a_chip_that_may_have_shut_down_has_unknown_light(board, run_with_faults):
    trace = board(tsena=X).write("gs", [3] * 32).cycle(9).done()
    result = run_with_faults(Tlc5911(chain=2), trace, [(0, lambda chip: chip.set_temperature(1, 200))])
    assert np.isnan(result.cycles[0].light_ps()[0, [0, 16]]).tolist() == [False, True]


@pytest.mark.parametrize(("source", "output"), [("blank", "bout"), ("gsclk", "xgsout"), ("gspol", "xpout")])
def test_a_buffer_passes_z_on_as_x(board, changes, source, output):
    assert changes(board().set(**{source: Z}).run()[1], output)[-1] == (US + 40 * NS, X)


def test_xgsout_follows_gsclk_only_while_mag_is_0(board, changes):
    pins = board().set(mag=1).wait(US).set(gsclk=1).wait(US).set(mag=0).wait(US).set(gsclk=0)
    assert changes(pins.run()[1], "xgsout") == [
        (n * US + 40 * NS, level) for n, level in ((0, 1), (1, X), (3, 0), (4, 1))
    ]


@pytest.mark.parametrize(("rsel", "spoilt"), [("0x", {"gs", "bc"}), ("x0", {"gs", "dc"}), ("x1", {"bc"})])
def test_a_clock_under_an_unknown_rsel_spoils_only_the_registers_that_it_may_select(board, rsel, spoilt):
    pins = board(bcena=1, dcena=1)
    for code in range(3):
        pins.set(rsel=code).send([1] * 16).wait(US)
    pins.set(rsel=parse_value(rsel)).send([1]).wait(US)
    for code in range(3):
        pins.set(rsel=code).pulse("xlatch")
    assert {latch.register for latch in pins.run()[1].latches if latch.values.max() == UNKNOWN} == spoilt


@pytest.mark.parametrize(
    ("clock", "data", "output", "width"), [("dclk", "din", "dout", 10), ("dcclk", "dcdin", "dcdout", 7)]
)
def test_a_floating_clock_makes_its_output_unknown_45_ns_later(board, changes, clock, data, output, width):
    pins = board().shift(clock, data, [1] * 16).wait(US)
    since_ps = pins.now_ps
    assert changes(pins.set(**{clock: X}).run()[1], output, since_ps) == [(since_ps + 45 * NS, all_x(width))]


def test_a_disabled_dclk_may_float_without_harm_to_the_words(board):
    pins = board().send([1] * 16).set(xenable=1).wait(US).set(dclk=X).wait(US).set(dclk=0).pulse("xlatch")
    assert pins.run()[1].latches[0].values.tolist() == [1] * 16


@pytest.mark.parametrize(("word", "known"), [(127, True), (126, False)])
def test_under_a_floating_enable_a_latch_is_known_only_where_it_equals_the_default(board, word, known):
    pins = board(dcena=1).write_b([word] * 16).write("gs", [1] * 16).set(dcena=X).cycle(3)
    assert np.isnan(pins.run()[1].cycles[0].light_ps()[0, 0]) != known


def test_a_low_enable_shows_its_default_as_latched(board):
    chip, _ = board(bcena=1, dcena=1).write_b([1] * 16).write("bc", [1]).set(bcena=0, dcena=0).run()
    assert {name: set(words.tolist()) for name, words in chip.latched.items()} == {"dc": {127}, "bc": {0x21F}}


def test_a_latch_that_the_trace_ends_under_is_reported(board):
    (latch,) = board().send([1] * 16).wait(US).set(xlatch=1).run()[1].latches
    assert latch.values.tolist() == [1] * 16


@pytest.mark.parametrize(
    ("option", "most"), [("wdcap_pf", 10**8), ("stagger_ps", US), ("pll_lock_ps", 10**14), ("shutdown_c", 1000)]
)
def test_an_option_is_taken_at_both_ends_of_its_range_and_not_beyond(option, most):
    for inside, outside in ((0, -1), (most, most + 1)):
        assert getattr(Tlc5911(**{option: inside}), option) == inside
        with pytest.raises(ValueError, match=f"{option} must be 0 to {most}, not {outside}"):
            Tlc5911(**{option: outside})


@pytest.mark.parametrize(
    ("levels", "forecast"),
    [
        ({}, {"dout": ("dclk", 1, 15), "dcdout": ("dcclk", 1, 15)}),
        ({"dpol": 0}, {"dout": ("dclk", 0, 15), "dcdout": ("dcclk", 1, 15)}),
        ({"rsel": 1}, {"dout": ("dclk", 1, 0), "dcdout": ("dcclk", 1, 15)}),
        ({"rsel": 2}, {"dout": ("dclk", 1, 15), "dcdout": ("dclk", 1, 15)}),
        ({"rsel": 3}, {}),
        ({"xenable": X}, {"dout": ("dclk", 1, 0), "dcdout": ("dcclk", 1, 15)}),
        *(({pin: level}, {"dcdout": ("dcclk", 1, 15)}) for pin, level in (("xenable", 1), ("xoe", 1), ("dpol", X))),
    ],
)
def test_the_forecast_has_each_output_that_a_clock_would_move(board, levels, forecast):
    chip = Tlc5911()
    chip.feed(board(**levels).take())
    assert {pin: (x.clock, x.edge, len(x.values)) for pin, x in chip.forecast().clocked.items()} == forecast
