"""The light of the TLC5971 and TLC59711: the spread PWM, brightness and the function bits."""

import random

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Pulses, X
from tlcmodels.tlc5971 import Tlc5971, Tlc59711

CLOCK = 100 * NS
PERIOD = 65536 * CLOCK
START = 24_200 * NS
"""The first period after a driver's first packet."""
A, B = [5000 * channel + 1 for channel in range(12)], [65535 - 999 * channel for channel in range(12)]
DELAYS = np.array([60, 90, 120] * 4) * NS


def segments(cycle, channel):
    """The clocks for which it is on in each segment that it lights, counted from 1 as in Table 4."""
    pulses = cycle.pulses.where(cycle.pulses.channel == channel)
    number, late = np.divmod(pulses.on_ps - cycle.start_ps - DELAYS[channel], 512 * CLOCK)
    assert not late.any()
    return dict(zip((number + 1).tolist(), ((pulses.off_ps - pulses.on_ps) // CLOCK).tolist(), strict=True))


def test_a_value_is_spread_as_table_4_has_it(driver):
    values = [0, 1, 2, 3, 6, 9, 127, 128, 129, 0xFF01, 0xFFFE, 0xFFFF]
    every = range(1, 129)
    for cycle in driver().load(values).wait(3 * PERIOD).run(Tlc5971()).cycles[:3]:
        assert [segments(cycle, channel) for channel in range(12)] == [
            {},
            {1: 1},
            {1: 1, 65: 1},
            dict.fromkeys([1, 33, 65], 1),
            dict.fromkeys([1, 17, 33, 65, 81, 97], 1),
            dict.fromkeys([1, 65, 33, 97, 17, 81, 49, 113, 9], 1),
            dict.fromkeys(range(1, 128), 1),
            dict.fromkeys(every, 1),
            dict.fromkeys(every, 1) | {1: 2},
            dict.fromkeys(every, 510) | {1: 511},
            dict.fromkeys(every, 512) | {64: 511, 128: 511},
            dict.fromkeys(every, 512) | {128: 511},
        ]
        assert (cycle.steps.tolist(), cycle.clocks, cycle.interrupted) == (values, 65536, False)


@pytest.mark.parametrize(("chip", "hz"), [(Tlc5971, 6e6), (Tlc5971, 12e6), (Tlc59711, 7e6), (Tlc59711, None)])
def test_the_light_is_the_value_times_the_clock_times_its_colours_brightness(driver, chip, hz):
    cycle = driver().load(A, (127, 64, 0)).wait(12 * MS).run(chip(oscillator_hz=hz)).cycles[0]
    light = np.array(A) * 1e12 / (hz or 10e6) * ([1, 64 / 127, 0] * 4)
    assert cycle.light_ps()[0] == pytest.approx(light, rel=1e-5)


@pytest.mark.parametrize(("chip", "hz"), [(Tlc5971, 5_999_999), (Tlc5971, 12_000_001), (Tlc59711, 6_999_999)])
def test_an_oscillator_outside_the_datasheets_range_is_refused(chip, hz):
    with pytest.raises(ValueError, match="oscillator_hz must be"):
        chip(oscillator_hz=hz)


def test_a_far_chip_lights_later_by_the_delays_of_the_clock(driver):
    bits = np.array(driver.packet([1] * 12) * 2) * 3
    cycle = driver().frame(bits).run(Tlc59711(chain=2, lanes=2)).cycles[0]
    assert (cycle.pulses.on_ps - cycle.start_ps).tolist() == [*DELAYS, *(DELAYS + 53 * NS)] * 2


def test_the_chip_is_dark_from_power_up_and_while_blank_is_set(driver):
    chip = Tlc5971()
    assert (chip.function.blank.tolist(), chip.why_dark()) == ([1], None)
    assert driver().wait(MS).load(A, blank=1).wait(PERIOD).run(chip).cycles == []
    assert "BLANK" in chip.why_dark()


def test_no_brightness_is_a_reason_for_darkness_too(driver):
    for bc, reason in (((0, 0, 0), True), ((0, 1, 0), False)):
        driver().frame(driver.packet(A, bc), driver.packet(A, (0, 0, 0), blank=1)).run(chip := Tlc5971(chain=2))
        assert "brightness" in chip.why_dark() if reason else chip.why_dark() is None


def test_a_chip_that_was_already_running_is_unknown_until_it_latches(driver):
    cycles = driver().wait(PERIOD).load(A).wait(PERIOD).run(Tlc5971(from_power_up=False)).cycles
    assert [cycle.levels.tolist() for cycle in cycles] == [[UNKNOWN] * 12] * 2 + [A] * 2


def test_a_floating_clock_may_have_latched_anything(driver):
    cycles = driver().load(A).set(scki=X).wait(US).set(scki=0).wait(PERIOD).run(chip := Tlc5971()).cycles
    assert cycles[1].steps.tolist() == chip.latched["gs"].tolist() == [UNKNOWN] * 12


def test_an_unknown_function_bit_or_brightness_leaves_the_light_unknown(driver):
    unsure = driver().load([0, *A[1:]], dsprpt=X).wait(PERIOD).run(Tlc5971()).cycles[0]
    assert unsure.steps.tolist() == [0] + [UNKNOWN] * 11
    bits = driver.packet(A)
    bits[11] = X
    cycle = driver().frame(bits).wait(PERIOD).run(Tlc5971()).cycles[0]
    assert (cycle.steps.tolist(), np.isnan(cycle.light_ps()[0]).tolist()) == (A, [False, False, True] * 4)


def test_without_repeat_each_restart_gives_one_period(driver, said):
    pins = driver().load(A, dsprpt=0).wait(2 * PERIOD).load(B, dsprpt=0, tmgrst=0).wait(2 * PERIOD)
    result = pins.load(B, dsprpt=0).wait(2 * PERIOD).run(chip := Tlc5971())
    assert [cycle.steps.tolist() for cycle in result.cycles] == [A, B]
    assert said(chip) == [("warning", "single-period", result.latches[0].time_ps, 3)]
    driver().load(A, dsprpt=0, blank=1).load(dsprpt=0).run(chip := Tlc5971())
    assert not chip.findings


def test_the_same_data_without_a_reset_leaves_the_period_whole(driver):
    cycles = driver().load(A, tmgrst=0).wait(MS).load(A, tmgrst=0).wait(PERIOD).run(Tlc5971()).cycles
    assert (cycles[0].start_ps, cycles[0].end_ps, cycles[0].steps.tolist()) == (START, START + PERIOD, A)


@pytest.mark.parametrize(("tmgrst", "clocks"), [(0, 49152), (1, 65536)])
def test_a_latch_in_mid_period_takes_effect_at_once(driver, tmgrst, clocks):
    pins = driver().load([1280] * 12).until(START + PERIOD // 4 - 23_200 * NS).load([2560] * 12, tmgrst=tmgrst)
    first, second, *_ = pins.wait(PERIOD).run(Tlc5971()).cycles
    assert (first.clocks, first.steps[0], first.intended[0]) == (16384, 320, 1280)
    assert (second.clocks, second.steps[0], second.levels[0]) == (clocks, 2560 * clocks // 65536, 2560)


@pytest.mark.parametrize("outtmg", [0, 1])
def test_an_external_clock_gives_a_period_of_65536_clocks(driver, outtmg):
    pins, function = driver(), {"extgck": 1, "dsprpt": 0, "outtmg": outtmg}
    first_ps = pins.load(A, **function).now_ps + (100 if outtmg else 200) * NS
    pins.send([0] * 65536, 200 * NS).wait(5 * US).load(B, **function).send([0] * (65536 - 224)).load(A, **function)
    first, second = pins.run(chip := Tlc5971()).cycles
    assert (first.steps.tolist(), second.steps.tolist(), len(chip.findings)) == (A, B, 0)
    assert (first.start_ps, first.interrupted, second.interrupted) == (first_ps, False, False)
    assert first.on_time_ps()[0].tolist() == [200 * NS * value for value in A]


@pytest.mark.parametrize(("chip", "on_ps"), [(Tlc5971, MS + 1150 * NS), (Tlc59711, (9 + 8) * CLOCK + 150 * NS)])
def test_only_the_tlc59711_turns_off_when_its_external_clock_stops(driver, chip, on_ps):
    pins = driver().load([65535] * 11 + [1], extgck=1).send([0] * 10).wait(MS).send([0] * 2)
    cycles = pins.run(chip()).cycles
    lit = sum(cycle.on_time_ps()[0] for cycle in cycles)
    assert (lit[0], lit[11]) == (on_ps + 1, CLOCK * len(cycles))


def test_a_message_names_the_first_chip_that_it_is_about(driver):
    frames = [driver.packet(), driver.packet([1] * 12, dsprpt=0), driver.packet([1] * 12, extgck=1, dsprpt=0)]
    driver().frame(*frames).frame(*frames).run(chip := Tlc5971(chain=3))
    assert [f.message for f in chip.findings] == [
        "chip 1 runs on its oscillator with DSPRPT at 0, so it lights for one period only",
        "chip 2 has EXTGCK at 1, and SCKI gave it 672 clocks between latches; a period has 65536",
    ]


def test_rows_follow_the_latches(driver):
    pins = driver(row=1).load(A).wait(PERIOD).load(blank=1).set(row=2).load(B).wait(PERIOD + 100 * US)
    cycles = pins.set(row=1).wait(MS).run(chip := Tlc5971(rows=2)).cycles
    assert [(cycle.row, cycle.levels[0]) for cycle in cycles[:3]] == [(0, A[0]), (0, A[0]), (1, B[0])]
    assert chip.findings.names() == {"row-before-latch"}


def test_an_idle_second_keeps_no_times_of_its_own(driver):
    cycles = driver().load(B).wait(1000 * MS).run(Tlc5971()).cycles
    assert [cycle.start_ps for cycle in cycles] == list(range(START, 1000 * MS + START, PERIOD))
    assert (cycles[-2].pulses.on_ps - cycles[0].pulses.on_ps == 151 * PERIOD).all()
    assert (cycles[-2].on_time_ps()[0] // CLOCK).tolist() == B
    assert len({id(cycle.pulses.channel) for cycle in cycles}) == 2


def test_an_external_clock_that_brings_only_frames_is_reported(driver, said):
    result = driver().load(A, extgck=1).load(A, extgck=1).send([0]).load(A, extgck=1).run(chip := Tlc5971())
    assert said(chip) == [("warning", "no-grayscale-clock", result.latches[2].time_ps, 1)]


@pytest.mark.parametrize("level", [0, 1])
def test_grayscale_clocks_are_no_frame_but_a_wrong_command_among_them_is_found(driver, said, level):
    pins = driver().load(A, extgck=1).frame([level] * 8).frame([level] * 216).frame([level] * 224)
    due_ps = pins.load(B, command=0x24).now_ps - 4250 * NS
    pins.run(chip := Tlc5971())
    assert said(chip) == [("error", "wrong-command", due_ps, 1)]


def test_a_capture_may_start_within_an_external_period(driver):
    driver().send([0] * 3000).wait(5 * US).load(A, extgck=1).run(chip := Tlc5971(from_power_up=False))
    assert not chip.findings


def test_a_hot_chip_is_dark_until_the_period_after_it_has_cooled(driver, run_with_faults):
    def at(periods, celsius):
        return START + int(periods * PERIOD), lambda chip: chip.set_temperature(0, celsius)

    faults = [at(0.25, 165), at(0.5, 165.1), at(0.75, 155.1), at(1.5, 155)]
    cycles = run_with_faults(Tlc5971(), driver().load([256] * 12).wait(3 * PERIOD).take(), faults).cycles
    assert [cycle.steps[0] for cycle in cycles[:4]] == [128, 0, 0, 256]


class Chip:
    """One chip, an edge of its clock at a time."""

    ORDER = sorted(range(128), key=lambda segment: f"{segment:07b}"[::-1])

    def __init__(self):
        self.bits, self.count, self.done, self.on = {"blank": 1, "extgck": 0, "outtmg": 1}, None, False, False

    def latch(self, level, bits):
        if bits["blank"] or bits["tmgrst"] or self.bits["blank"]:
            self.count, self.done = None, False
        self.done &= not bits["dsprpt"]
        self.bits = bits
        self.widths = [level // 128 + (segment in self.ORDER[: level % 128]) for segment in range(128)]

    def edge(self):
        if not self.bits["blank"]:
            self.done |= self.count == 65535 and not self.bits["dsprpt"]
            self.count = 0 if self.count is None else (self.count + 1) % 65536
        return self.count is not None and not self.done and self.count % 512 < self.widths[self.count // 512]


@pytest.mark.parametrize("seed", range(5))
def test_chips_with_function_bits_of_their_own_light_as_counters_do(driver, seed):
    rng, pins, sent = random.Random(seed), driver(), []
    for _ in range(7):
        chances = {"outtmg": 0.7, "tmgrst": 0.3, "dsprpt": 0.7, "extgck": 0.25, "blank": 0.15}
        frame = [(rng.randrange(65536), {k: int(rng.random() < p) for k, p in chances.items()}) for _ in range(2)]
        pins.frame(*(driver.packet([level] * 12, **bits) for level, bits in frame))
        pins.wait(rng.choice([100 * US, MS, 7 * MS]) + 10 * NS)
        sent.append(frame)
    trace = pins.take()
    result, scki = Tlc5971(chain=2).run(trace), trace.waves["scki"]
    pulses = Pulses.join(cycle.pulses for cycle in result.cycles)
    times = [latch.time_ps for latch in result.latches[::2]] + [trace.end_ps - 2]
    for place in range(2):
        chip, lit, steps = Chip(), pulses.where(pulses.channel == 12 * place), 0
        for start_ps, end_ps, frame in zip(times, times[1:], sent, strict=False):
            chip.latch(*frame[place])
            edges = np.arange(0 if chip.bits["outtmg"] else CLOCK // 2, end_ps + 1, CLOCK)
            edges = scki.times[scki.values == chip.bits["outtmg"]] if chip.bits["extgck"] else edges
            edges = edges[(edges > start_ps) & (edges <= end_ps)]
            seen_ps = edges + (60 + 40 * place) * NS
            on = np.sort(lit.on_ps).searchsorted(seen_ps, "right") > np.sort(lit.off_ps).searchsorted(seen_ps, "right")
            expected = np.array([chip.edge() for _ in edges], bool)
            assert np.array_equal(on[edges < end_ps], expected[edges < end_ps])
            steps += expected.sum()
        assert sum(cycle.steps[12 * place] for cycle in result.cycles) == pytest.approx(steps, abs=len(sent))


def test_the_current_and_the_ratings_are_the_datasheets():
    electrical = Tlc5971.electrical
    assert [round(electrical.r_iref_ohm(ma)) for ma in (60, 15, 2)] == [827, 3307, 24805]
    ratings = {name: (x.rating_w, x.derating_w_per_c, x.stated_c_per_w) for name, x in electrical.packages.items()}
    assert ratings == {"htssop": (3.121, 0.0257, 68.6), "qfn": (3.106, 0.0248, 38)}
    assert (electrical.current_limits_ma(3, -40), electrical.max_output_v, electrical.max_junction_c) == (
        (2, 60),
        17,
        125,
    )
    assert (electrical.ambient_range_c, electrical.supply_ma, Tlc59711.electrical.supply_ma) == ((-40, 85), 36, 32)
    assert [electrical.headroom_v(ma) for ma in (10, 35, 60)] == pytest.approx([0.3, 0.5, 0.7])
    assert Tlc59711.electrical.packages == {"htssop": electrical.packages["htssop"]}
