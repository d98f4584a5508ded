"""The shift register, the level latch, the logic outputs and the rules on them."""

import pytest

from tlcmodels import NS, UNKNOWN, US, Trace, Wave, X, Z
from tlcmodels.tlc5920 import Tlc5920

NOTED, WARNED = {"surplus-bits": "note"}, {"long-frame": "warning"}


def found(pins, **options):
    chip = Tlc5920(**options)
    chip.run(pins.take())
    assert chip.findings.names() <= {rule.name for rule in chip.rules}
    return {f.name: f.severity.value for f in chip.findings}


def dots(latch):
    return latch.values.nonzero()[0].tolist()


def test_the_first_bit_lands_on_s15_of_the_far_chip(scanner):
    pins = scanner().shift("sclk", "sin", [1] + [0] * 29 + [1, 0])
    rise = pins.now_ps + 200 * NS
    (latch,) = Tlc5920(chain=2).run(pins.pulse("latch").take()).latches
    assert (latch.time_ps, latch.register, dots(latch)) == (rise, "segments", [1, 31])


def test_lanes_follow_one_another(scanner):
    latches = Tlc5920(lanes=2).run(scanner().shift("sclk", "sin", [2] + [0] * 14 + [1]).pulse("latch").take()).latches
    assert [(x.lane, dots(x)) for x in latches] == [(0, [0]), (1, [15])]


def test_the_latch_is_transparent_while_high(scanner):
    pins = scanner().send(1).wait(US).set(latch=1).clock("sclk", 1).set(latch=0).clock("sclk", 3)
    assert [dots(x) for x in Tlc5920().run(pins.take()).latches] == [[0, 1]]


def test_sout_follows_the_16th_clock_by_40_ns(scanner):
    sout = Tlc5920().run(scanner().send(0x8000).clock("sclk", 1).take()).outputs["sout"]
    assert sout == Wave.of([US + 3140 * NS, US + 3340 * NS], [1, 0])


def test_dsel_is_the_inverse_of_its_input_40_ns_later(scanner):
    dsel = Tlc5920().run(scanner().set(dsel_n=1).wait(US).set(dsel_n=Z).wait(US).take()).outputs["dsel"]
    assert dsel == Wave.of([40 * NS, 1040 * NS, 2040 * NS], [1, 0, X])
    assert Tlc5920(tied={"dsel_n": 0}).run(scanner().take()).outputs["dsel"] == Wave.of([40 * NS], [1])


def test_a_cut_wire_starves_the_chips_beyond_it(scanner):
    chip = Tlc5920(chain=2)
    chip.set_cut(0, 0)
    assert dots(chip.run(scanner(2).load(0xFFFF0001).take()).latches[0]) == [0]


@pytest.mark.parametrize(
    ("clocks", "expected"),
    [(0, {}), (31, {"short-frame": "error"}), (32, {}), (33, NOTED), (47, NOTED), (48, WARNED), (64, WARNED)],
)
def test_a_frame_must_fill_the_chain_and_not_a_chip_more(scanner, clocks, expected):
    assert found(scanner().clock("sclk", clocks).pulse("latch"), chain=2) == expected


def test_only_the_first_latch_of_a_running_capture_may_be_short(scanner):
    assert found(scanner().clock("sclk", 3).pulse("latch").light(), from_power_up=False) == {}
    assert found(scanner().load(0).clock("sclk", 3).pulse("latch"), from_power_up=False) == {"short-frame": "error"}


def test_a_clock_that_was_undriven_at_first_does_not_excuse_a_short_frame(scanner):
    assert found(scanner(sclk=Z).set(sclk=0).clock("sclk", 3).pulse("latch")) == {"short-frame": "error"}


@pytest.mark.parametrize("early", [0, 15])
@pytest.mark.parametrize(("blank", "severity"), [(1, "note"), (0, "warning")])
def test_bits_may_flow_through_the_latch_in_the_dark_and_show_in_the_light(scanner, early, blank, severity):
    pins = scanner().load(0).clock("sclk", early).wait(US).set(latch=1, blank=blank).clock("sclk", 16 - early)
    assert found(pins.set(latch=0)) == {"clock-during-latch": severity}


def test_a_latch_that_never_closes_is_still_judged_and_takes_any_number_of_frames(scanner):
    pins = scanner().load(0).set(latch=1, blank=0)
    first_ps, chip = pins.now_ps + 100 * NS, Tlc5920()
    chip.run(pins.send(0).send(1).send(2).take())
    assert [(f.name, f.first_ps, f.count) for f in chip.findings] == [("clock-during-latch", first_ps, 48)]


@pytest.mark.parametrize(("flowed", "surplus"), [(15, True), (16, False)])
def test_surplus_is_judged_unless_a_whole_frame_flowed_through(scanner, flowed, surplus):
    pins = scanner().send(0).wait(US).set(latch=1).clock("sclk", flowed).set(latch=0)
    assert found(pins).keys() == {"clock-during-latch", *["surplus-bits"] * surplus}


def test_a_clock_in_the_same_sample_as_the_latch_is_undecided(scanner):
    pins = scanner().clock("sclk", 15).wait(US).set(sclk=1, latch=1).wait(US).set(sclk=0, latch=0)
    assert found(pins, resolution_ps=50 * NS) == {"tsu-sclk-latch": "undecided"}


def test_a_row_must_not_be_on_before_the_first_latch(scanner):
    assert found(scanner().light()) == {"lit-before-data": "warning"}
    assert found(scanner().load(1).light()) == {}


@pytest.mark.parametrize("pin", ["sclk", "latch"])
def test_x_on_the_clock_or_the_latch_makes_the_segments_unknown(scanner, pin):
    pins = scanner().load(1).set(**{pin: X}).wait(US).set(**{pin: 0}).wait(US)
    if pin == "sclk":
        pins.pulse("latch")
    chip = Tlc5920()
    assert chip.run(pins.light().take()).cycles[0].steps.tolist() == [UNKNOWN] * 16
    assert chip.latched["segments"].tolist() == [UNKNOWN] * 16
    assert "floating-pin" in chip.findings.names()


@pytest.mark.parametrize("unseen", ["sclk", "sin", "latch", "blank", "csel", "dsel_n"])
def test_nobody_is_blamed_for_a_pin_that_was_not_recorded(scanner, unseen):
    trace = scanner().scan([1, 2, 4]).take()
    chip = Tlc5920(unseen=[unseen])
    cycles = chip.run(Trace({p: w for p, w in trace.waves.items() if p != unseen}, trace.end_ps)).cycles
    assert not chip.findings
    assert len(cycles) == (0 if unseen == "blank" else 3)
    assert not any((cycle.pulses.current == 1).any() for cycle in cycles)
