"""Rows behind a line each, a decoder, or a 74HC595."""

import numpy as np
import pytest

from tlcmodels import NS, UNKNOWN, US, Stimulus, X, Z, model_class
from tlcmodels.tlc5940 import Tlc5940
from tlcmodels.trace import parse_value

TIED = {"vprg": 0, "vprg_hv": 0, "dcprg": 0}
SHIFT = {"row_select": "shift"}
ADDRESS = {"row_select": "address"}


def loaded(**rows):
    return Stimulus(sclk=0, sin=0, xlat=0, blank=1, gsclk=0, **rows).shift("sclk", "sin", [1] * 192).pulse("xlat")


def show(pins):
    return pins.pulse("xlat").set(blank=0).clock("gsclk", 4).set(blank=1).wait(US)


def shifted(pins, bits):
    return pins.shift("row_sclk", "row_sin", bits).pulse("row_latch")


def behind_595(**levels):
    return loaded(**{"row_sin": 0, "row_sclk": 0, "row_latch": 0, "row_oe_n": 0} | levels)


def lit_rows(pins, tied=(), **options):
    """For each cycle, the rows that had light."""
    cycles = Tlc5940(tied=TIED | dict(tied), **options).run(pins.take()).cycles
    return [np.flatnonzero(cycle.on_time_ps()[:, 0]).tolist() for cycle in cycles]


@pytest.mark.parametrize("chip", ["tlc5940", "tlc5942", "tlc5911"])
@pytest.mark.parametrize(
    ("options", "widths", "optional"),
    [
        ({"rows": 1, **SHIFT}, {}, {}),
        ({"rows": 5}, {"row": 5}, {}),
        ({"rows": 2, **ADDRESS}, {"row": 1, "row_enable": 1}, {"row_enable": 1}),
        ({"rows": 8, **ADDRESS, "row_active_low": True}, {"row": 3, "row_enable": 1}, {"row_enable": 0}),
        ({"rows": 9, **ADDRESS}, {"row": 4, "row_enable": 1}, {"row_enable": 1}),
        ({"rows": 9, **SHIFT}, dict.fromkeys(("row_sin", "row_sclk", "row_latch", "row_oe_n"), 1), {"row_oe_n": 0}),
    ],
)
def test_each_way_has_its_own_pins_and_an_absent_enable_is_on(chip, options, widths, optional):
    model = model_class(chip)(**options)
    pins = [pin for name, pin in model.inputs.items() if name.startswith("row")]
    assert {pin.name: pin.width for pin in pins} == widths
    assert {pin.name: pin.default for pin in pins if pin.default is not None} == optional
    assert {rule.name for rule in model.rules if "row" in rule.name} == (
        {"row-bleed", "row-before-latch"} if pins else set()
    )


@pytest.mark.parametrize("option", [{"row_select": "gray"}, {"row_off_ps": -1}])
def test_a_bad_option_is_refused_by_name(option):
    with pytest.raises(ValueError, match=next(iter(option))):
        Tlc5940(**option)


@pytest.mark.parametrize(
    ("value", "low", "rows"),
    [("010", False, [1]), ("010", True, [0, 2]), ("1z0", False, [1, 2]), ("1z0", True, [0, 1])],
)
def test_a_line_conducts_at_its_level_and_may_while_it_floats(value, low, rows):
    assert lit_rows(show(loaded(row=parse_value(value))), rows=3, row_active_low=low) == [rows]


def test_a_slow_switch_keeps_the_old_row_on():
    def rows(off_ps):
        return lit_rows(loaded(row=1).set(row=2, blank=0).clock("gsclk", 4), rows=2, row_off_ps=off_ps)

    assert (rows(160 * NS), rows(160 * NS + 1)) == ([[1]], [[0, 1]])


def test_a_decoder_lights_the_row_of_its_address_and_none_beyond_the_last(same_however_cut):
    pins = loaded(row=0, row_enable=1)
    for address in range(8):
        show(pins.set(row=address))
    chip, result = same_however_cut(lambda: Tlc5940(tied=TIED, rows=6, **ADDRESS), pins.take(), 0)
    assert [cycle.row for cycle in result.cycles] == [0, 1, 2, 3, 4, 5, UNKNOWN, UNKNOWN]
    assert not chip.findings


@pytest.mark.parametrize("low", [False, True])
def test_a_decoder_is_on_while_it_is_enabled_and_may_be_while_that_floats(low):
    pins = loaded(row=2, row_enable=0)
    for level in (0, 1, X):
        show(pins.set(row_enable=level))
    assert lit_rows(pins, rows=4, row_active_low=low, **ADDRESS) == ([[2], [], [2]] if low else [[], [2], [2]])


def test_a_floating_address_bit_may_light_either_row_and_a_tied_address_lights_one():
    assert lit_rows(show(loaded(row=parse_value("1x0"), row_enable=1)), rows=8, **ADDRESS) == [[4, 6]]
    assert lit_rows(show(loaded()), {"row": 3, "row_enable": 1}, rows=4, **ADDRESS) == [[3]]


@pytest.mark.parametrize(
    ("levels", "options"),
    [
        ({"row": X << 1 | Z}, {"from_power_up": False}),
        ({}, {"unseen": ["row"]}),
        ({"row": X, "row_enable": 1}, {"from_power_up": False, **ADDRESS}),
        ({"row": 1, "row_enable": X}, {"from_power_up": False, **ADDRESS}),
    ],
)
def test_a_row_that_the_trace_does_not_show_is_not_taken_as_on(levels, options):
    assert lit_rows(show(loaded(**levels)), rows=2, **options) == [[]]


@pytest.mark.parametrize(("low", "rows"), [(False, [[0], [9]]), (True, [[*range(1, 10)], [*range(9)]])])
def test_the_last_bit_into_a_74hc595_is_row_0_and_shows_at_the_latch(low, rows):
    pins = show(shifted(behind_595(), [1] * 6 + [0] * 9 + [1]).shift("row_sclk", "row_sin", [0] * 9))
    assert lit_rows(show(pins.pulse("row_latch")), rows=10, row_active_low=low, **SHIFT) == rows


def test_a_bit_that_walks_through_a_74hc595_scans_the_rows(same_however_cut):
    pins = shifted(behind_595(), [0] * 3)
    for bit in (1, 0, 0, 1):
        show(shifted(pins, [bit]))
    chip, result = same_however_cut(lambda: Tlc5940(tied=TIED, rows=3, **SHIFT), pins.take(), 0)
    assert ([cycle.row for cycle in result.cycles], len(chip.findings)) == ([0, 1, 2, 0], 0)


def test_with_its_clocks_tied_together_a_74hc595_latches_before_it_shifts():
    pins = behind_595().shift("row_sclk", "row_sin", [0, 0, 1]).set(row_sin=0).wait(US).set(row_sclk=1, row_latch=1)
    assert lit_rows(show(pins), rows=3, **SHIFT) == [[0]]


def test_a_74hc595_is_off_while_its_oe_is_high_and_unknown_until_it_is_loaded():
    pins = show(show(shifted(behind_595(row_oe_n=1), [1, 0])).set(row_oe_n=0))
    assert lit_rows(pins, rows=2, **SHIFT) == [[], [1]]
    for from_power_up, rows in ((True, [[0, 1, 2], [1, 2]]), (False, [[], []])):
        pins = show(shifted(show(behind_595()), [0]))
        assert lit_rows(pins, rows=3, from_power_up=from_power_up, **SHIFT) == rows


def test_a_row_takes_effect_at_the_rise_of_its_latch():
    pins = shifted(behind_595(), [0, 1]).shift("row_sclk", "row_sin", [0]).pulse("xlat").set(blank=0).clock("gsclk", 9)
    rise_ps, chip = pins.now_ps, Tlc5940(tied=TIED, rows=2, **SHIFT)
    chip.run(pins.set(row_latch=1).clock("gsclk", 9).set(blank=1).wait(US).take())
    assert [(f.name, f.first_ps) for f in chip.findings] == [("row-before-latch", rise_ps)]


@pytest.mark.parametrize(("resolution_ps", "severity"), [(0, "warning"), (US, "undecided")])
def test_a_latch_tells_a_late_row_from_an_early_one(said, resolution_ps, severity):
    for latch, rule in ((True, "row-bleed"), (False, "row-before-latch")):
        pins = show(loaded(row=1))
        (pins.pulse("xlat") if latch else pins).set(blank=0).clock("gsclk", 1).set(row=2).clock("gsclk", 5)
        chip = Tlc5940(tied=TIED, rows=2, resolution_ps=2 * resolution_ps)
        chip.run(pins.set(blank=1).wait(US).take())
        assert [found[:2] for found in said(chip, "row-bleed", "row-before-latch")] == [(severity, rule)]


def test_a_row_switch_is_off_at_once_unless_it_is_said_to_be_slow():
    assert lit_rows(loaded(row=1).set(blank=0).clock("gsclk", 1).wait(-40 * NS).set(row=2).wait(US), rows=2) == [[1]]


def test_an_active_low_line_for_each_row_lights_none_while_all_are_high():
    chip = Tlc5940(tied=TIED, rows=2, row_active_low=True)
    assert [cycle.row for cycle in chip.run(show(loaded(row=3)).take()).cycles] == [UNKNOWN]


def test_with_a_floating_address_bit_after_power_up_the_first_and_the_last_row_may_both_be_on():
    assert lit_rows(show(loaded(row=Z, row_enable=1)), rows=2, **ADDRESS) == [[0, 1]]
    assert lit_rows(show(loaded(row=1, row_enable=1)), rows=2, from_power_up=False, **ADDRESS) == [[1]]
