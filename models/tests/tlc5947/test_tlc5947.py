"""The TLC5947 against its datasheet, SBVS114B."""

import random
from functools import partial

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Stimulus, Trace, X, serial_bits
from tlcmodels.tlc5947 import Tlc5947

CLOCK = 250 * NS
PERIOD = 4096 * CLOCK
RAMP = [170 * channel + 1 for channel in range(24)]
FULL = [4095] * 24


class Driver(Stimulus):
    def __init__(self, **levels):
        super().__init__(**{"sclk": 0, "sin": 0, "xlat": 0, "blank": 1} | levels)
        self.wait(US)

    def send(self, values, period_ps=100 * NS):
        return self.shift("sclk", "sin", serial_bits(values, 12), period_ps)

    def load(self, values):
        return self.send(values).pulse("xlat")

    def until(self, time_ps):
        return self.wait(time_ps - self.now_ps)

    def lit(self, values):
        """The first period begins at 100 µs."""
        return self.load(values).until(100 * US - 5 * CLOCK).set(blank=0)


def run(pins, **options):
    chip = Tlc5947(**options)
    return chip, chip.run(pins.take())


def edges(first, gap_ps, second, **levels):
    return Driver(**levels).set(**first).wait(gap_ps).set(**second).wait(US).take()


def two_clocks(period_ps):
    return Driver().clock("sclk", 2, period_ps).wait(US).take()


def latch_after_clock(gap_ps):
    return Driver().clock("sclk", 287).wait(US).set(sclk=1).wait(gap_ps).set(xlat=1).wait(US).take()


@pytest.mark.parametrize(
    ("rule", "chain", "min_ps", "waveform"),
    [
        ("fsclk", 1, 33_334, two_clocks),
        ("fsclk", 2, 66_667, two_clocks),
        ("twh0", 1, 12 * NS, lambda t: edges({"sclk": 1}, t, {"sclk": 0})),
        ("twl0", 1, 10 * NS, lambda t: edges({"sclk": 0}, t, {"sclk": 1}, sclk=1)),
        ("twh1", 1, 30 * NS, lambda t: edges({"xlat": 1}, t, {"xlat": 0})),
        ("twh1", 1, 30 * NS, lambda t: edges({"blank": 1}, t, {"blank": 0}, blank=0)),
        ("tsu0", 1, 5 * NS, lambda t: edges({"sin": 1}, t, {"sclk": 1})),
        ("tsu1", 1, 100 * NS, lambda t: edges({"xlat": 1}, t, {"sclk": 1})),
        ("tsu2", 1, 30 * NS, lambda t: edges({"xlat": 1}, t, {"blank": 0})),
        ("th0", 1, 3 * NS, lambda t: edges({"sclk": 1}, t, {"sin": 1})),
        ("th1", 1, 10 * NS, latch_after_clock),
    ],
)
def test_each_limit_holds_to_the_picosecond(at_the_limit, rule, chain, min_ps, waveform):
    at_the_limit(partial(Tlc5947, chain=chain), rule, min_ps, waveform)


@pytest.mark.parametrize(("chain", "low_ps", "warned"), [(2, 30 * NS, 0), (2, 30 * NS - 1, 1), (1, 10 * NS, 0)])
def test_a_chain_needs_the_low_half_of_the_clock_for_sout(said, chain, low_ps, warned):
    (chip := Tlc5947(chain=chain)).run(edges({"sclk": 0}, low_ps, {"sclk": 1}, sclk=1))
    assert said(chip) == [("warning", "chain-too-fast", US, 1)] * warned


def test_the_first_bit_lands_on_out23_of_the_far_chip_in_each_lane():
    pins = Driver().shift("sclk", "sin", [1] + [0] * 574 + [2]).pulse("xlat")
    first, second = run(pins, chain=2, lanes=2)[1].latches
    assert (first.values.tolist(), second.values.tolist()) == ([0] * 47 + [2048], [1] + [0] * 47)


def test_sout_changes_25_ns_after_the_clock_falls():
    pins = Driver().shift("sclk", "sin", [1] + [0] * 287)
    fell_ps = pins.now_ps
    sout = run(pins.clock("sclk", 2).wait(US))[1].outputs["sout"]
    assert (sout.times.tolist(), sout.values.tolist()) == ([fell_ps + 25 * NS, fell_ps + 225 * NS], [1, 0])


def test_a_cut_wire_shows_on_sout_without_a_clock(run_with_faults):
    faults = [(50 * US, lambda chip: chip.set_cut(0, 1)), (60 * US, lambda chip: chip.set_cut(0, None))]
    sout = run_with_faults(Tlc5947(), Driver().send([0] * 24).until(70 * US).take(), faults).outputs["sout"]
    assert (sout.times[1:].tolist(), sout.values.tolist()) == ([50_025 * NS, 60_025 * NS], [0, 1, 0])


@pytest.mark.parametrize(
    ("clocks", "found"),
    [(575, ("error", "short-frame")), (576, None), (584, ("note", "surplus-bits")), (864, ("warning", "long-frame"))],
)
def test_a_frame_has_288_bits_for_each_chip(said, clocks, found):
    chip, _ = run(Driver().clock("sclk", clocks).pulse("xlat"), chain=2)
    assert [each[:2] for each in said(chip)] == ([found] if found else [])


@pytest.mark.parametrize(("resolution_ps", "severity"), [(0, "error"), (50 * NS, "undecided")])
def test_a_clock_in_the_latchs_own_sample_may_belong_to_the_next_frame(said, resolution_ps, severity):
    pins = Driver().clock("sclk", 288).pulse("xlat").set(sclk=1, xlat=1).wait(US)
    assert said(run(pins, resolution_ps=resolution_ps)[0], "short-frame")[0][0] == severity


@pytest.mark.parametrize("hz", [2_400_000, 4_000_000, 5_600_000])
def test_every_period_shows_the_values_at_any_rate_of_the_oscillator(hz):
    chip, result = run(Driver().lit(RAMP).wait(6 * MS), oscillator_hz=hz)
    *whole, last = result.cycles
    assert len(whole) == int(6e-3 * hz / 4096)
    for cycle, following in zip(whole, result.cycles[1:], strict=True):
        assert (cycle.steps.tolist(), cycle.clocks, cycle.complete, cycle.interrupted) == (RAMP, 4096, True, False)
        assert cycle.end_ps == following.start_ps == pytest.approx(cycle.start_ps + 4096e12 / hz, abs=4096)
        assert cycle.light_ps()[0] == pytest.approx(np.array(RAMP) * 1e12 / hz, rel=1e-5)
    assert (last.complete, last.intended.tolist(), len(chip.findings)) == (False, RAMP, 0)


@pytest.mark.parametrize("hz", [2_399_999, 5_600_001, float("nan")])
def test_an_oscillator_outside_the_datasheets_range_is_refused(hz):
    with pytest.raises(ValueError, match="oscillator_hz must be 2400000 to 5600000 on the TLC5947"):
        Tlc5947(oscillator_hz=hz)


def test_the_light_begins_on_the_fifth_clock_after_blank_in_four_groups():
    cycles = run(Driver().lit(FULL).until(100 * US + 2 * PERIOD + 7 * CLOCK + 1).set(blank=1).wait(MS))[1].cycles
    delays = np.array([40, 73, 106, 139] * 6, np.int64) * NS
    for number, cycle in enumerate(cycles):
        assert cycle.pulses.on_ps.tolist() == (100 * US + number * PERIOD + delays).tolist()
    assert cycles[1].pulses.off_ps.tolist() == (100 * US + 2 * PERIOD - CLOCK + delays).tolist()
    assert cycles[2].pulses.off_ps.tolist() == (cycles[2].end_ps + delays).tolist()
    assert (len(cycles), cycles[2].clocks, cycles[2].steps[0], cycles[2].complete) == (3, 8, 8, True)


def test_a_latch_darkens_the_rest_of_the_period_and_does_not_reset_the_counter():
    pins = Driver().lit(RAMP).send(FULL).until(100 * US + 1000 * CLOCK).set(xlat=1).wait(2 * MS)
    cut, whole, _ = run(pins)[1].cycles
    assert (cut.steps.tolist(), cut.intended.tolist()) == ([min(value, 1000) for value in RAMP], RAMP)
    assert (cut.end_ps, whole.start_ps, whole.steps.tolist()) == (100 * US + 1000 * CLOCK, 100 * US + PERIOD, FULL)


def test_a_latch_before_the_first_period_costs_nothing():
    first = run(Driver().lit(FULL).wait(CLOCK).set(xlat=1).wait(2 * MS))[1].cycles[0]
    assert (first.start_ps, first.steps.tolist()) == (100 * US, FULL)


def latching(per_second, values=FULL, span_ps=20 * MS, **levels):
    pins = Driver().lit(values).until(MS)
    for _ in range(span_ps * per_second // 10**12):
        pins.set(xlat=1, **levels).wait(US).set(xlat=0, blank=0).wait(10**12 // per_second - US)
    return pins


@pytest.mark.parametrize(
    ("per_second", "values", "severity", "loss"),
    [
        (50, FULL, "note", "1.8 to 4.3"),
        (100, FULL, "note", "3.7 to 8.5"),
        (200, FULL, "warning", "7.3 to 17.1"),
        (200, [0] * 23 + [1024], "note", "1.8 to 4.3"),
        (1000, FULL, "warning", "36.6 to 70.7"),
        (50, [90] * 24, None, ""),
        (1000, [0] * 24, None, ""),
    ],
)
def test_latches_are_told_how_much_light_they_cost(said, per_second, values, severity, loss):
    chip, _ = run(latching(per_second, values, 40 * MS))
    assert said(chip) == ([(severity, "latch-dimming", MS, 2)] if severity else [])
    times = "once" if per_second == 50 else f"{per_second // 50} times"
    for finding in chip.findings:
        assert f"XLAT rose {times} in 20 ms" in finding.message
        assert f"up to 1.7 ms, and costs the brightest {loss} % of" in finding.message


@pytest.mark.parametrize(("hz", "reported"), [(2_400_000, 0.707), (5_600_000, 0.366)])
def test_the_loss_that_is_reported_is_what_the_light_shows(hz, reported):
    cycles = run(latching(1000, span_ps=200 * MS), oscillator_hz=hz)[1].cycles
    lit_ps = sum(cycle.light_ps()[0, 0] for cycle in cycles)
    assert 1 - lit_ps / (200.9 * MS) == pytest.approx(reported, abs=0.015)


def test_a_latch_under_blank_costs_nothing():
    assert not run(latching(500, blank=1))[0].findings
    pins = Driver().lit(FULL).until(2 * MS).set(xlat=1).wait(US).set(blank=1).wait(US).set(blank=0).wait(2 * MS)
    assert not run(pins)[0].findings


@pytest.mark.parametrize(
    ("spans", "value", "options", "count"),
    [
        ([-1] * 4, 2395, {}, 2),
        ([0] * 4, 2395, {}, 0),
        ([-1, -1, 0, -1, -1], 2395, {}, 0),
        ([-1] * 4, 2395, {"resolution_ps": 1}, 0),
        ([US - MS] * 4, 0, {}, 0),
        ([US - MS] * 3, 1, {}, 1),
    ],
)
def test_blank_must_leave_time_for_the_highest_value_on_the_slowest_oscillator(said, spans, value, options, count):
    pins, falls = Driver().load([0] * 23 + [value]), []
    for early_ps in spans:
        falls.append(pins.now_ps)
        pins.set(blank=0).wait(MS + early_ps).set(blank=1).wait(US)
    assert said(run(pins, **options)[0]) == ([("warning", "short-cycle", falls[2], count)] if count else [])


def test_light_before_data_is_a_warning_unless_blank_was_never_high(said):
    assert said(run(Driver().set(blank=0))[0]) == [("warning", "lit-before-data", US, 1)]
    chip, result = run(Driver().load(RAMP).wait(3 * MS), tied={"blank": 0})
    assert said(chip, "lit-before-data") == [("note", "lit-before-data", 0, 1)]
    assert [cycle.steps.tolist() for cycle in result.cycles[:2]] == [[UNKNOWN] * 24, RAMP]
    assert [cycle.complete for cycle in result.cycles[:2]] == [False, True]
    assert not run(Driver(blank=0), from_power_up=False)[0].findings


@pytest.mark.parametrize("pin", ["xlat", "blank"])
def test_a_floating_control_pin_leaves_the_light_unknown(pin):
    chip, result = run(Driver().lit([0, *FULL[1:]]).until(2 * MS).set(**{pin: X}).wait(3 * MS))
    assert result.cycles[-2].steps.tolist() == [UNKNOWN if pin == "xlat" else 0] + [UNKNOWN] * 23
    assert np.isnan(result.cycles[-2].light_ps()[0, 1:]).all()
    assert chip.latched["gs"][1] == (UNKNOWN if pin == "xlat" else 4095)


def test_a_hot_chip_goes_dark_at_once_and_lights_in_the_period_after_it_has_cooled(run_with_faults):
    def at(periods, celsius):
        return 100 * US + int(periods * PERIOD), lambda chip: chip.set_temperature(1, celsius)

    faults = [at(0.5, 162), at(1.25, 162.1), at(2.5, 152.1), at(3.5, 152)]
    trace = Driver().lit(FULL * 2).until(100 * US + 5 * PERIOD).take()
    cycles = run_with_faults(chip := Tlc5947(chain=2), trace, faults).cycles
    assert [cycle.steps[24] for cycle in cycles[:7]] == [4095, 1024, 0, 0, 0, 0, 4095]
    assert [cycle.levels[24] for cycle in cycles[:7]] == [4095, 4095, 0, 0, 0, 0, 4095]
    assert (sum(cycle.steps[0] for cycle in cycles[:7]), chip.hot_above_c) == (5 * 4095, 162)


def test_rows_place_each_period():
    pins = Driver(row=1).lit(RAMP).wait(2 * MS).set(blank=1).wait(US).set(row=2).load(FULL).set(blank=0).wait(2 * MS)
    chip, result = run(pins, rows=2)
    assert ([cycle.row for cycle in result.cycles], len(chip.findings)) == ([0, 0, 1, 1], 0)
    assert result.cycles[2].on_time_ps()[:, 0].tolist() == [0, 4095 * CLOCK]


def test_a_simulation_is_woken_at_the_end_of_each_period():
    chip, pins = Tlc5947(), Driver().lit(RAMP)
    chip.feed(pins.take())
    assert chip.forecast().until_ps == 100 * US + PERIOD + 1
    assert len(chip.feed(Trace({}, chip.forecast().until_ps)).cycles) == 1


def test_the_current_and_the_ratings_are_the_datasheets():
    electrical = Tlc5947.electrical
    assert [round(electrical.r_iref_ohm(ma)) for ma in (30, 15, 2)] == [1640, 3280, 24600]
    ratings = {name: electrical.power_rating_w(name, 85) for name in electrical.packages}
    assert ratings == pytest.approx({"htssop": 2.765, "htssop-unsoldered": 1.466, "qfn": 1.811}, abs=0.001)
    assert electrical.dissipation_w(vcc=5.5, output_v=30, current_ma=30) == pytest.approx(5.5 * 0.09 + 24 * 0.9)
    assert (electrical.current_limits_ma(3, -40), electrical.package("htssop").c_per_w) == ((2, 30), 32.8)
    assert (electrical.vcc_range, electrical.ambient_range_c) == ((3, 5.5), (-40, 85))
    assert (electrical.max_output_v, electrical.max_junction_c) == (30, 125)
    assert [electrical.headroom_v(ma) for ma in (10, 20, 30)] == pytest.approx([0.4, 0.5, 0.6])


@pytest.mark.parametrize("seed", range(4))
def test_any_activity_gives_the_same_however_it_is_cut_and_as_forecast(same_however_cut, closed_loop, seed):
    rng, pins = random.Random(seed), Driver()
    actions = [
        lambda: pins.load([rng.randrange(4096) for _ in range(48)]),
        lambda: pins.shift("sclk", "sin", rng.choices([0, 1], k=rng.randrange(1, 700))),
        lambda: pins.set(**{rng.choice(["blank", "xlat", "sclk"]): rng.randrange(2)}).wait(200 * NS),
        lambda: pins.set(blank=0).wait(rng.randrange(4 * MS)),
    ]
    for _ in range(24):
        rng.choice(actions)()
    trace = pins.take()
    faults = [(trace.end_ps // 2, lambda chip: chip.set_temperature(0, 170))]
    faults += [(trace.end_ps * 2 // 3, lambda chip: chip.set_temperature(0, 25))]
    _, result = same_however_cut(partial(Tlc5947, chain=2), trace, seed, faults)
    assert result.latches and result.cycles
    closed_loop(partial(Tlc5947, chain=2), trace, faults)
