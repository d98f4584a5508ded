"""The serial port of the TLC5971 and TLC59711: limits, the latch by pause, and the frames that go wrong."""

import random
import re
from functools import partial

import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Trace, X
from tlcmodels.pins import PinWindow
from tlcmodels.tlc5971 import Tlc5971, Tlc59711

A, B = [5000 * channel + 1 for channel in range(12)], [65535 - 999 * channel for channel in range(12)]
BOTH = pytest.mark.parametrize("chip", [Tlc5971, Tlc59711])


def found(pins, **options):
    pins.run(chip := Tlc5971(**options))
    return [(f.severity.value, f.name, f.count) for f in chip.findings]


def message(pins, **options):
    pins.run(chip := Tlc5971(**options))
    return next(iter(chip.findings)).message


@BOTH
@pytest.mark.parametrize(
    ("rule", "min_ps", "first", "second"),
    [
        ("twh", 10 * NS, {"scki": 1}, {"scki": 0}),
        ("twl", 10 * NS, {"scki": 0}, {"scki": 1}),
        ("tsu", 5 * NS, {"sdti": 1}, {"scki": 1}),
        ("th", 3 * NS, {"scki": 1}, {"sdti": 1}),
    ],
)
def test_each_limit_holds_to_the_picosecond(at_the_limit, driver, chip, rule, min_ps, first, second):
    idle = int(rule == "twl")
    at_the_limit(chip, rule, min_ps, lambda t: driver(scki=idle).set(**first).wait(t).set(**second).wait(US).take())


@pytest.mark.parametrize(("chip", "min_ps"), [(Tlc5971, 50 * NS), (Tlc59711, 100 * NS)])
def test_the_tlc59711_takes_half_the_clock_rate(at_the_limit, driver, chip, min_ps):
    at_the_limit(chip, "fclk", min_ps, lambda t: driver().clock("scki", 2, t).take())


@pytest.mark.parametrize(
    ("chip", "period_ps", "latest_ps"),
    [(Tlc5971, 100 * NS, 1_333_334), (Tlc59711, 100 * NS, 1_142_858), (Tlc5971, US, 8 * US)],
)
def test_the_next_clock_waits_for_the_slowest_chips_latch(at_the_limit, driver, chip, period_ps, latest_ps):
    def waveform(gap_ps):
        pins = driver().send(driver.packet(), period_ps).wait(latest_ps + gap_ps - period_ps // 2)
        return pins.set(scki=1).wait(US).take()

    at_the_limit(chip, "td6", 1340 * NS, waveform)


@pytest.mark.parametrize(
    ("rest_ns", "severity"),
    [(8440, "error"), (8441, "undecided"), (8640, "undecided"), (10_239, "undecided"), (10_240, "")],
)
def test_a_sampled_capture_knows_the_pause_only_to_eight_samples(driver, rest_ns, severity):
    pins = driver().send(driver.packet(), US).wait((rest_ns - 500) * NS)
    verdicts = [each[0] for each in found(pins.set(scki=1), resolution_ps=100 * NS) if each[1] == "td6"]
    assert verdicts == ([severity] if severity else [])


@pytest.mark.parametrize(("period_ps", "delay_ps"), [(50 * NS, 666_666), (US, 8 * US), (200 * US, 1_365_333_333)])
@pytest.mark.parametrize("idle", [0, 1])
def test_a_pause_of_eight_periods_latches_within_the_oscillators_bounds(driver, period_ps, delay_ps, idle):
    pins = driver().send(driver.packet(A)[:-1], period_ps).set(sdti=A[0] & 1).wait(period_ps // 2).set(scki=1)
    due_ps = pins.now_ps + delay_ps
    chip, trace = Tlc5971(), pins.wait(period_ps // 2).set(scki=idle).until(due_ps).take()
    before, after = map(chip.feed, trace.cut([due_ps]))
    assert (before.latches, [(x.time_ps, x.register) for x in after.latches]) == ([], [(due_ps, "gs"), (due_ps, "bc")])
    assert after.latches[0].values.tolist() == A
    link, windows = chip.links[0], {"scki": PinWindow(X, trace.waves["scki"].settled(X))}
    assert [link.latch_times(windows, end).tolist() for end in (due_ps, due_ps + 1)] == [[], [due_ps]]
    assert link.pause.delay_ps(period_ps) == delay_ps


def test_the_longest_rest_is_16384_clocks_of_the_slowest_oscillator():
    assert Tlc5971.links[0].pause.rest_ps(MS) == 2_730_666_667 + 1340 * NS


@pytest.mark.parametrize(("gap_ps", "cut"), [(800 * NS - 1, False), (800 * NS, True)])
@pytest.mark.parametrize("batches", [1, 2])
def test_a_gap_just_under_eight_periods_is_no_pause(driver, gap_ps, cut, batches):
    pins = driver().send(driver.packet(B)).wait(gap_ps - 100 * NS)
    cuts = [pins.now_ps] * (batches - 1)
    (chip := Tlc5971(chain=2)).run(*pins.send(driver.packet(A)).wait(5 * US).take().cut(cuts))
    assert chip.findings.names() == ({"pause-in-frame", "td6"} if cut else set())
    assert chip.latched["gs"].tolist() == A + B


def test_each_field_is_where_table_5_has_it(driver):
    near = driver.packet(A, (1, 2, 3), outtmg=0, extgck=1, tmgrst=0, dsprpt=1, blank=1)
    far = driver.packet(B, (125, 126, 127), outtmg=1, extgck=1, tmgrst=0, dsprpt=0, blank=0)
    gs, bc = driver().frame(near, far).run(chip := Tlc5971(chain=2)).latches
    assert (gs.values.tolist(), bc.values.tolist()) == (A + B, [1, 2, 3, 125, 126, 127])
    bits = {name: each.tolist() for name, each in chip.mode_bits.items()}
    assert bits == {"outtmg": [0, 1], "extgck": [1, 1], "tmgrst": [0, 0], "dsprpt": [1, 0], "blank": [1, 0]}


def test_the_link_names_the_fields_as_the_datasheet_does():
    gs, bc, *function = Tlc5971.links[0].fields
    assert [field.name for field in function] == list(Tlc5971().mode_bits)
    assert (gs.labels[:4], gs.labels[-1], len(gs.labels)) == (("OUTR0", "OUTG0", "OUTB0", "OUTR1"), "OUTB3", 12)
    assert bc.labels == ("BCR", "BCG", "BCB")


def test_lanes_are_latched_each_for_itself(driver):
    bits = np.array(driver.packet(A)) + 2 * np.array(driver.packet(B))
    latches = driver().frame(bits).run(Tlc5971(lanes=2)).latches
    assert [x.values.tolist() for x in latches if x.register == "gs"] == [A, B]


def test_a_chip_without_the_command_keeps_its_data(driver):
    pins = driver().frame(driver.packet(A), driver.packet(A)).frame(driver.packet(B), driver.packet(B, command=0x3F))
    pins.run(chip := Tlc5971(chain=2))
    assert chip.latched["gs"].tolist() == B + A
    assert [f.message for f in chip.findings.errors] == [
        "chip 1 latched nothing: it held 3Fh (111111) in place of the write command 25h"
    ]


@pytest.mark.parametrize(
    ("spoil", "says"),
    [
        (lambda b: [x for at in range(0, 224, 8) for x in b[at : at + 8][::-1]], "1Ah (011010) .*least significant"),
        (lambda b: [1, *b[:-1]], "32h (110010) .*one bit late"),
        (lambda b: [*b, 0], "0Bh (001011) .*one bit early.*; 225 clocks came, and a chain of 1 holds 224 bits"),
        (lambda b: [0] * 224, "00h (000000) .*every bit is 0$"),
        (lambda b: [0, X, *b[2:]], "held 0x0101 in place of the write command 25h$"),
    ],
)
def test_a_wrong_command_is_explained(driver, spoil, says):
    result = driver().frame(spoil(driver.packet(A))).wait(7 * MS).run(chip := Tlc5971())
    assert (result.latches, result.cycles, [f.name for f in chip.findings.errors]) == ([], [], ["wrong-command"])
    assert re.search(says.replace("(", r"\(").replace(")", r"\)"), chip.findings.errors[0].message)


def test_an_interrupt_between_packets_shows_one_chips_data_on_another(driver):
    pins = driver().frame(driver.packet(A), driver.packet(B)).wait(MS)
    pins.send(driver.packet(B)).wait(20 * US - 100 * NS).frame(driver.packet(A))
    result = pins.run(chip := Tlc5971(chain=2))
    assert [x.values.tolist() for x in result.latches[::2]] == [A + B, B + A, A + B]
    (finding,) = chip.findings
    assert (finding.name, finding.severity.value) == ("pause-in-frame", "error")
    assert finding.first_ps == result.latches[2].time_ps
    assert finding.message.startswith("SCKI paused for 20 µs after 224 of a frame's 448 clocks, so chip 0 latched")


def bytewise(pins, bits):
    for at in range(0, len(bits), 8):
        pins.frame(bits[at : at + 8])
    return pins


def test_pauses_that_happen_to_latch_nothing_are_a_warning(driver):
    assert found(bytewise(driver().load(), driver.packet())) == [("warning", "pause-in-frame", 27)]


def test_a_pause_latches_25h_that_it_finds_in_the_data(driver):
    pins = bytewise(driver().load([0] * 11 + [0x9400]), driver.packet())
    assert found(pins)[0] == ("error", "pause-in-frame", 1)


def test_a_cut_frame_may_be_padded_and_may_have_a_wrong_command(driver):
    for padding in (1, 222):
        padded = [0] * padding + driver.packet()
        assert found(driver().load().frame(padded[:-223]).frame(padded[-223:])) == [("warning", "pause-in-frame", 1)]
    bad = driver.packet(command=0)
    assert [name for _, name, _ in found(driver().load().frame(bad[:8]).frame(bad[8:]))] == [
        "wrong-command",
        "pause-in-frame",
    ]


def test_short_bursts_that_overrun_the_chain_by_a_whole_packet_are_no_cut_frame(driver):
    pins = driver().frame(*[driver.packet()] * 2).frame(*[driver.packet()] * 2)
    assert found(pins, chain=3) == [("error", "short-frame", 2)]


def test_a_stray_clock_before_a_frame_is_a_note(driver):
    pins = driver().load().send([0]).wait(2 * MS).load()
    assert message(pins) == "a latch came after 225 SCKI clocks; a chain of 1 holds 224 bits"


def test_nothing_is_blamed_on_clocks_that_floated(driver):
    pins = driver().load().frame([0] * 8).set(scki=X).wait(US).set(scki=0).frame([0] * 8).load()
    assert [name for _, name, _ in found(pins)] == ["floating-pin"]


def test_a_capture_that_starts_within_a_frame_comes_into_step(driver):
    bits = driver.packet()
    assert found(driver().frame(bits[100:]).load(), from_power_up=False) == []
    assert found(driver().frame(bits[100:]).load()) == [("note", "surplus-bits", 1)]
    pins = driver().frame(bits[:8]).frame(bits[8:]).frame(bits[:8]).frame(bits[8:])
    assert found(pins, from_power_up=False) == [("warning", "pause-in-frame", 1)]


def test_frames_that_are_too_short_are_an_error(driver):
    pins = driver()
    for _ in range(3):
        pins.frame(*[driver.packet()] * 2)
    assert found(pins, chain=3) == [("error", "short-frame", 3)]
    short = driver.packet()[:-8]
    assert found(driver().frame(short).frame(short).frame(short)) == [("error", "short-frame", 3)]
    assert message(driver().load(), chain=2) == "a pause came after 224 SCKI clocks; a chain of 2 holds 448 bits"
    assert found(driver().load().frame(*[driver.packet()] * 2), chain=2) == [("error", "short-frame", 1)]


def test_a_recording_may_end_within_a_frame(driver):
    assert found(driver().load().frame([0] * 8)) == []
    assert found(driver().load().send(driver.packet() + [0] * 223)) == []
    assert found(driver().frame([0] * 8).send([0] * 8)) == [("warning", "pause-in-frame", 1)]


@pytest.mark.parametrize(
    ("surplus", "blank", "verdict"),
    [
        (8, 0, [("note", "surplus-bits", 1)]),
        (232, 0, [("warning", "long-frame", 1)]),
        (448, 0, [("warning", "missing-pause", 1)]),
        (448, 1, []),
    ],
)
def test_surplus_clocks_in_front_fall_off_the_end(driver, surplus, blank, verdict):
    assert found(driver().frame([0] * surplus + driver.packet(blank=blank))) == verdict


def test_frames_without_a_pause_latch_nothing(driver):
    assert found(driver().send(driver.packet(A) * 2)) == [("error", "missing-pause", 1)]
    assert found(driver().load().send(driver.packet(A) * 2)) == [("warning", "missing-pause", 1)]
    assert message(driver().send(driver.packet(A) * 7), chain=2).startswith("3 frames of 448 clocks came with no pause")


@pytest.mark.parametrize(("period_ps", "slow"), [(142 * US, False), (144 * US, True)])
def test_the_clock_must_run_at_7_khz(driver, period_ps, slow):
    pins = driver().send(driver.packet(), period_ps).wait(3 * MS)
    pins.run(chip := Tlc5971())
    assert [f.message for f in chip.findings.errors] == ["SCKI ran at 6.94 kHz, needs 7 kHz or more"] * slow


@pytest.mark.parametrize("stage", [0, 8, 20, 223])
def test_an_unknown_bit_in_a_packet_is_an_error(driver, stage):
    bits = driver.packet(A)
    bits[stage] = X
    assert found(driver().load().frame(bits))[0] == ("error", "floating-pin", 1)


def test_an_unknown_command_leaves_unknown_what_it_would_change(driver):
    pins = driver().load(A).frame([X, *driver.packet([7, *A[1:]])[1:]]).wait(7 * MS)
    result = pins.run(chip := Tlc5971())
    assert chip.latched["gs"].tolist() == result.cycles[-2].steps.tolist() == [UNKNOWN, *A[1:]]
    assert len(result.latches) == 2


@pytest.mark.parametrize(
    ("chip", "fast", "td0", "td1", "width"),
    [
        (Tlc5971, False, 60, 40, 35),
        (Tlc5971, True, 10, 5, 12),
        (Tlc59711, False, 124, 53, 70),
        (Tlc59711, True, 44, 11, 29),
    ],
)
def test_each_chip_passes_the_clock_on_late_and_reshaped(driver, chip, fast, td0, td1, width):
    pins = driver().send([1] + [0] * 671, US)
    rose_ps = pins.now_ps - US // 2
    outputs = pins.wait(US).run(chip(chain=3, fast_outputs=fast)).outputs
    assert (outputs["sdto"].times.tolist(), outputs["sdto"].values.tolist()) == ([rose_ps + (2 * td1 + td0) * NS], [1])
    assert (outputs["scko"].times[-2:] - rose_ps).tolist() == [3 * td1 * NS, (3 * td1 + width) * NS]
    assert outputs["scko"].values.tolist() == [0] + [1, 0] * 672


def test_a_simulation_is_woken_for_the_latch_of_a_whole_frame_and_else_now_and_then(driver):
    chip, pins = Tlc5971(), driver().send(driver.packet()[:-1])
    chip.feed(pins.take())
    assert chip.forecast().until_ps == chip.now_ps + 250 * US
    chip.feed(pins.send([0]).take())
    assert len(chip.feed(Trace({}, until_ps := chip.forecast().until_ps)).latches) == 2
    assert until_ps == pins.now_ps + 750 * NS + 8


@BOTH
@pytest.mark.parametrize("seed", range(2))
def test_any_activity_gives_the_same_however_it_is_cut_and_as_forecast(
    same_however_cut, closed_loop, driver, chip, seed
):
    rng, pins = random.Random(seed), driver()

    def packet():
        bits = {name: int(rng.random() < 0.7) for name in ("outtmg", "tmgrst", "dsprpt")}
        bits |= {name: int(rng.random() < 0.3) for name in ("extgck", "blank")}
        return driver.packet([rng.randrange(200) for _ in range(12)], **bits)

    actions = [
        *[lambda: pins.frame(packet(), packet())] * 2,
        lambda: pins.send(packet()),
        lambda: pins.send(rng.choices([0, 1], k=rng.randrange(1, 600)), rng.choice([100 * NS, US])),
        lambda: pins.wait(rng.choice([700 * NS, 2 * US, MS, 8 * MS])),
    ]
    for _ in range(16):
        rng.choice(actions)()
    trace = pins.take()
    _, result = same_however_cut(partial(chip, chain=2), trace, seed)
    assert result.latches and result.cycles
    closed_loop(partial(chip, chain=2), trace, unplayed=["scko"])
