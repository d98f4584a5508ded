"""PWM, brightness and dot correction (Tables 2 to 5), the rules on cycles, and the buffered outputs."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Severity, X
from tlcmodels.tlc5911 import Tlc5911, brightness_word

LEVELS = [0, 1, 2, 511, 512, 1022, 1023, *range(100, 109)]
PERIOD = 200 * NS


def currents(cycle):
    return (cycle.light_ps() / cycle.on_time_ps())[0]


@pytest.mark.parametrize("gspol", [1, 0])
def test_outputs_turn_on_at_the_trailing_edge_after_the_first_valid_one_for_their_level_in_clocks(board, gspol):
    pins = board(gspol=gspol).write("gs", LEVELS)
    start = pins.now_ps
    chip, result = pins.cycle().run()
    (cycle,) = result.cycles
    assert (cycle.start_ps, cycle.clocks, cycle.complete, cycle.steps.tolist()) == (start, 1024, True, LEVELS)
    assert cycle.pulses.on_ps.tolist() == [start + PERIOD + (7 + 45 * n) * NS for n in range(1, 16)]
    assert cycle.on_time_ps()[0].tolist() == [level * PERIOD for level in LEVELS]
    assert not chip.findings


def test_a_trailing_edge_before_the_first_valid_one_does_not_count(board):
    pins = board(gsclk=1).write("gs", [1] * 16).set(blank=0).wait(100 * NS).set(gsclk=0)
    since = pins.now_ps
    cycle = pins.cycle(2).run(stagger_ps=0)[1].cycles[0]
    assert (cycle.clocks, set(cycle.pulses.on_ps)) == (2, {since + PERIOD + 7 * NS})


def test_an_early_blank_turns_out0_off_in_70_ns_and_the_others_in_turn(board):
    chip, result = board().write("gs", [1023] * 16).cycle(10).run()
    (cycle,) = result.cycles
    assert (cycle.pulses.off_ps - cycle.end_ps).tolist() == [(70 + 45 * n) * NS for n in range(16)]
    assert not chip.findings


@pytest.mark.parametrize(("word", "percent", "at_20_ma"), [(0x000, 50.8, 10.2), (0x01F, 99.2, 19.8), (0x21F, 100, 20)])
def test_table_2_with_din9_as_the_least_significant_bit(board, word, percent, at_20_ma):
    ratio = currents(board(bcena=1).write("gs", [1] * 16).write("bc", [word]).cycle(2).run()[1].cycles[0])[0]
    assert (round(100 * ratio, 1), round(20 * ratio, 1)) == (percent, at_20_ma)


def test_the_current_has_64_even_steps(board):
    pins = board(bcena=1).write("gs", [1] * 1024).write("bc", [brightness_word(code) for code in range(64)])
    assert np.diff(currents(pins.cycle(2).run(chain=64)[1].cycles[0])[::16]) == pytest.approx([1 / 128] * 63)


def test_table_3_each_chip_divides_its_own_clock_by_1_to_16(board):
    pins = board(bcena=1).write("gs", [1023] * 256).write("bc", [code << 5 for code in range(16)])
    chip, result = pins.cycle(16384).run(chain=16)
    steps = result.cycles[0].steps[::16]
    assert steps.tolist() == [1023 * divider for divider in range(1, 17)]
    assert 100 * steps[[0, 14, 15]] / steps[15] == pytest.approx([6.3, 93.8, 100], abs=0.051)
    assert not chip.findings


def test_table_4_and_its_product_with_brightness(board):
    pins = board(dcena=1, bcena=1).write("gs", [1] * 16).write_b([0, 126] + [127] * 14)
    _, result = pins.write("bc", [0x21F]).cycle(2).write("bc", [0]).cycle(2).run()
    full, dimmed = map(currents, result.cycles)
    assert np.round(40 * full[:3], 1).tolist() == [0, 39.7, 40]
    assert dimmed == pytest.approx(full * 65 / 128)


@pytest.mark.parametrize(("current", "divider"), [(64, 1), (-1, 1), (0, 0), (0, 17)])
def test_a_brightness_word_out_of_range_is_refused(current, divider):
    with pytest.raises(ValueError, match="must be"):
        brightness_word(current, divider)


@pytest.mark.parametrize(("pin", "register", "words"), [("bcena", "bc", [1 << 5]), ("dcena", "dc", [5] * 16)])
def test_a_low_enable_sets_the_default_which_stays_until_the_next_write(board, pin, register, words):
    pins = board(**{pin: 1}).write("gs", [2] * 16).write(register, words).cycle(8)
    chip, result = pins.set(**{pin: 0}).cycle(8).set(**{pin: 1}).cycle(8).run()
    assert [cycle.light_ps()[0, 0] == 2 * PERIOD for cycle in result.cycles] == [False, True, True]
    assert chip.latched[register][0] == {"bc": 0x21F, "dc": 127}[register]
    assert not chip.findings


def test_a_write_while_the_enable_is_low_is_ignored(board):
    chip, result = board().write("dc", [5] * 16).run()
    assert (result.latches[0].values.tolist(), chip.findings.names()) == ([127] * 16, {"latch-ignored"})


@pytest.mark.parametrize("missing", ["gs", "bc", "dc"])
def test_every_register_is_unknown_until_written(board, missing):
    def waveform():
        pins = board(bcena=1, dcena=1)
        for register, words in {"gs": [1] * 16, "bc": [0], "dc": [1] * 16}.items():
            pins.write(register, [] if register == missing else words)
        return pins.cycle(4)

    chip, result = waveform().run()
    assert chip.findings.names() == {"lit-before-data"}
    assert np.isnan(result.cycles[0].light_ps()).all()
    assert not waveform().run(from_power_up=False)[0].findings


REWRITES = {
    "brightness": lambda pins: pins.write("bc", [0]),
    "the same brightness": lambda pins: pins.write("bc", [0x21F]),
    "dot correction by port A": lambda pins: pins.write("dc", [1] * 16),
    "dot correction by port B": lambda pins: pins.write_b([1] * 16),
    "DCENA": lambda pins: pins.set(dcena=0),
}


@pytest.mark.parametrize("rewrite", REWRITES)
@pytest.mark.parametrize(
    ("clocks", "rules"), [(0, set()), (1, {"rewrite-while-lit"}), (5, {"rewrite-while-lit"}), (6, set())]
)
def test_rewriting_is_an_error_exactly_while_an_output_is_on(board, rewrite, clocks, rules):
    pins = board(bcena=1, dcena=1).write("bc", [0x21F]).write("dc", [9] * 16).write("gs", [0] * 15 + [5])
    chip, _ = REWRITES[rewrite](pins.set(blank=0).count(clocks).wait(US)).cycle(8).run()
    assert chip.findings.names() == chip.findings.names(Severity.ERROR) == rules


def test_a_rewrite_under_unknown_grayscale_data_is_undecided(board):
    chip, _ = board(dcena=1).set(blank=0).count(5).write_b([1] * 16).run(from_power_up=False)
    assert [(f.name, f.severity) for f in chip.findings] == [("rewrite-while-lit", Severity.UNDECIDED)]


def test_a_level_latched_below_the_count_stays_on_until_the_counter_is_full(board):
    pins = board().write("gs", [50, 50, 5] + [0] * 13).set(blank=0).count(20).write("gs", [10, 30, 90] + [0] * 13)
    chip, result = pins.cycle(1030).cycle().run()
    assert [cycle.steps[:4].tolist() for cycle in result.cycles] == [[1023, 30, 5, 0], [10, 30, 90, 0]]
    assert chip.findings.names() == {"latch-while-lit"}


def test_light_before_an_unknown_level_was_latched_stays_known(board):
    pins = board().write("gs", [9] * 16).set(blank=0).count(5).write("gs", [X] * 16).cycle(9)
    pulses = pins.run()[1].cycles[0].pulses
    assert np.isnan(pulses.current[pulses.channel == 0]).tolist() == [False, True]


def test_latching_the_same_grayscale_data_in_mid_cycle_is_harmless(board):
    chip, result = board().write("gs", LEVELS).set(blank=0).count(24).write("gs", LEVELS).cycle(1000).run()
    assert (result.cycles[0].steps.tolist(), len(chip.findings)) == (LEVELS, 0)


@pytest.mark.parametrize(
    ("divider", "clocks", "severities"),
    [(1, 1075, []), (1, 1076, ["warning"]), (2, 2150, []), (2, 2151, ["warning"]), (4, 16384, ["note"])],
)
def test_a_long_cycle_is_a_warning_unless_it_is_the_datasheets_way_to_dim(board, divider, clocks, severities):
    pins = board(bcena=1).write("gs", [1023] * 16).write("bc", [brightness_word(divider=divider)])
    chip, result = pins.cycle(clocks).run()
    assert [(f.name, f.severity.value) for f in chip.findings] == [("long-cycle", s) for s in severities]
    assert result.cycles[0].steps[0] == 1023 * divider


def test_blank_cycling_without_a_clock_is_a_warning_but_one_empty_cycle_is_not(board):
    chip, result = board().write("gs", LEVELS).cycle(0).cycle(4).run()
    assert ([cycle.clocks for cycle in result.cycles], len(chip.findings)) == ([0, 4], 0)
    assert board().cycle(0).cycle(0).run()[0].findings.names() == {"no-grayscale-clock"}
    assert board().set(blank=0).wait(200 * US).run()[0].findings.names() == {"no-grayscale-clock"}


def test_gsclk_may_run_through_blank(board):
    chip, result = board().count(9).write("gs", LEVELS).count(9).cycle().count(9).run()
    assert (result.cycles[0].steps.tolist(), len(chip.findings)) == (LEVELS, 0)


@pytest.mark.parametrize(
    ("levels", "rule"),
    [({"gsclk": X}, "floating-pin"), ({"blank": X}, "floating-pin"), ({"gspol": 0}, "mode-change")],
)
def test_a_disturbed_clock_makes_the_cycle_unknown_except_where_the_level_is_0(board, levels, rule):
    chip, result = board().write("gs", LEVELS).set(blank=0).count(5).wait(US).set(**levels).run()
    assert result.cycles[0].steps.tolist() == [0] + [UNKNOWN] * 15
    assert chip.findings.names() == {rule}


def test_cycles_cut_by_the_ends_of_a_capture_are_incomplete(board):
    _, result = board(blank=0).cycle(5).cycle(5).set(blank=0).count(5).run(from_power_up=False)
    assert [cycle.complete for cycle in result.cycles] == [False, True, False]


@pytest.mark.parametrize(("wait_ns", "rules"), [(745, set()), (744, {"row-bleed"})])
def test_the_row_must_wait_for_out15_to_turn_off(board, wait_ns, rules):
    pins = board(row=1).write("gs", [1023] * 16).set(blank=0).count(9).wait(US).set(blank=1).wait(wait_ns * NS)
    chip, result = pins.set(row=2).wait(US).cycle().run(rows=2)
    assert ([cycle.row for cycle in result.cycles], chip.findings.names()) == ([0, 1], rules)


def test_bout_repeats_blank_and_the_other_three_invert_their_pins_40_ns_later(board, changes):
    _, result = board(xenable=1).set(dpol=0, gspol=0, gsclk=1).wait(US).set(blank=0).run()
    assert changes(result, "bout") == [(40 * NS, 1), (2040 * NS, 0)]
    assert changes(result, "xdpout") == changes(result, "xpout") == [(40 * NS, 0), (1040 * NS, 1)]
    assert changes(result, "xgsout") == [(40 * NS, 1), (1040 * NS, 0)]


def test_a_tied_pin_shows_on_its_output(board, changes):
    assert changes(board().run(tied={"dpol": 0})[1], "xdpout") == [(40 * NS, 1)]


def test_the_resistor_equation_and_the_power_rating():
    electrical = Tlc5911.electrical
    assert [electrical.max_current_ma(ohm) for ohm in (1200, 600)] == pytest.approx([38, 76])
    assert electrical.current_limits_ma(5, 85) == (5, 80)
    assert electrical.power_rating_w("PZP", 85) == pytest.approx(4.7 - 60 * 0.0382)
    with pytest.raises(ValueError, match="5 to 80 mA"):
        electrical.r_iref_ohm(81)
