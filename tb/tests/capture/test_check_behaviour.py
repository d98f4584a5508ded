"""Pins from behaviour: captures whose channels are called D0 to D7, in any order."""

import random
import shlex

import numpy as np
import pytest

from tlcmodels import NS, US, Trace, Wave, serial_bits


class Board:
    """Pins that are written side by side, each at its own times."""

    def __init__(self, **levels):
        self.changes = {pin: ([0], [level]) for pin, level in levels.items()}

    def set(self, pin, times, levels):
        times, levels = np.broadcast_arrays(np.atleast_1d(times), levels)
        self.changes[pin][0].extend(times.tolist())
        self.changes[pin][1].extend(levels.tolist())

    def pulse(self, pin, start, width):
        self.set(pin, [start, start + width], [1, 0])

    def clock(self, pin, start, count, period):
        self.set(pin, start + np.arange(2 * count, dtype=np.int64) * period // 2, 1 - np.arange(2 * count) % 2)
        return start + count * period

    def shift(self, clock, data, start, bits, period, byte_gap=0):
        times = (
            start + np.arange(len(bits), dtype=np.int64) * period + np.arange(len(bits), dtype=np.int64) // 8 * byte_gap
        )
        self.set(data, times, bits)
        self.set(clock, np.column_stack([times + period // 2, times + period]).ravel(), np.tile([1, 0], len(bits)))
        return int(times[-1]) + period

    def trace(self, start, end):
        waves = {}
        for pin, (times, levels) in self.changes.items():
            order = np.argsort(times, kind="stable")
            before, after = Wave.of(np.array(times)[order], np.array(levels)[order]).split(end)[0].split(start + 1)
            waves[pin] = Wave.join([Wave.of([0], before.values[-1:]), Wave(after.times - start, after.values)])
        return Trace(waves, end - start)


def picture(rng, chips, top=4096):
    kind = rng.choice(["random", "one lit", "all alike"])
    if kind == "all alike":
        return [rng.randrange(1, top)] * (16 * chips)
    lit = rng.randrange(16 * chips)
    return [rng.randrange(1, top) * (kind == "random" or n == lit) for n in range(16 * chips)]


def tlc5940(rng, cycles=5, habit=None):
    chips, period = rng.choice([1, 2, 3]), rng.choice([250, 500, 1000]) * NS
    habit = habit or rng.choice(["timer", "paused", "in the dark", "on change", "dot correction"])
    board, now = Board(sclk=0, sin=0, xlat=0, blank=0, gsclk=0), 10 * US
    byte_gap = rng.choice([0, 500 * NS])
    if habit == "dot correction":
        board = Board(sclk=0, sin=0, xlat=0, blank=0, gsclk=0, vprg=0)
    for cycle in range(cycles):
        latches = habit != "on change" or cycle % 2 == 1
        corrects = habit == "dot correction" and cycle == 2
        bits = serial_bits(picture(rng, chips, 64), 6) if corrects else serial_bits(picture(rng, chips), 12)
        if corrects:
            board.pulse("vprg", now + 5 * US, 1022 * US)
        if latches and habit != "in the dark":
            board.shift("sclk", "sin", now + 20 * US, bits, period, byte_gap)
        now = board.clock("gsclk", now, 4096, 250 * NS)
        if habit == "timer":
            board.clock("gsclk", now, 2, 250 * NS)
            board.pulse("blank", now - 125 * NS, 500 * NS)
            board.pulse("xlat", now + 60 * NS, 100 * NS)
            now += 500 * NS
            continue
        board.set("blank", now + 500 * NS, 1)
        if habit == "in the dark":
            now = board.shift("sclk", "sin", now + US, bits, period, byte_gap)
        if latches:
            board.pulse("xlat", now + US, 500 * NS)
        board.set("blank", now + 2 * US, 0)
        now += 4 * US
    return board.trace(rng.randrange(900) * US, now), chips


def tlc5942(rng):
    chips, corrects, now = rng.choice([1, 2, 3]), rng.random() < 0.5, 10 * US
    board = Board(gssclk=0, gssin=0, xgslat=0, blank=0, **dict.fromkeys(("dcsclk", "dcsin", "xdclat") * corrects, 0))
    for cycle in range(4):
        if corrects and cycle:
            end = board.shift("dcsclk", "dcsin", now + 50 * US, serial_bits(picture(rng, chips, 128), 7), US)
            board.pulse("xdclat", end + US, US)
        bits = [0] * (4096 - 192 * chips) + serial_bits([*picture(rng, chips)[:-1], 4000], 12)
        now = board.shift("gssclk", "gssin", now, bits, 250 * NS)
        board.pulse("blank", now + 500 * NS, 2 * US)
        board.pulse("xgslat", now + US, 500 * NS)
        now += 4 * US
    return board.trace(rng.randrange(700) * US, now), chips


def tlc5920(rng):
    chips, now = rng.choice([1, 2]), 10 * US
    board = Board(sclk=0, sin=0, latch=0, blank=0, csel0=0, csel1=0, csel2=0)
    rows = [[int(rng.random() < 0.3) for _ in range(16 * chips)] for _ in range(8)]
    for step in range(24):
        end = board.shift("sclk", "sin", now, rows[step % 8], 500 * NS)
        board.pulse("blank", end + US, 4 * US)
        board.pulse("latch", end + 2 * US, 500 * NS)
        for bit in range(3):
            board.set(f"csel{bit}", end + 3 * US, step >> bit & 1)
        now += 100 * US
    return board.trace(rng.randrange(200) * US, now), chips


def spare(rng, end):
    """An idle channel, a heartbeat LED, or a UART."""
    kind = rng.choice(["low", "high", "heartbeat", "uart"])
    times = {
        "heartbeat": np.arange(rng.randrange(1, 900) * US, end, 1777 * US, dtype=np.int64),
        "uart": rng.randrange(1, 900) * US + np.cumsum([rng.choice([1, 1, 2, 3]) for _ in range(60)]) * 8680 * NS,
    }.get(kind, [])
    return Wave.of([0, *times], (np.arange(len(times) + 1) + (kind != "low")) % 2)


def on_channels(rng, trace, extra=spare):
    """The capture, and the channel of each pin."""
    order = [*trace.waves, *[None] * (8 - len(trace.waves))]
    rng.shuffle(order)
    waves = {f"D{n}": trace.waves[pin] if pin else extra(rng, trace.end_ps) for n, pin in enumerate(order)}
    channels = {pin: f"D{n}" for n, pin in enumerate(order) if pin}
    if "csel0" in channels:
        channels["csel"] = ",".join(channels.pop(f"csel{bit}") for bit in range(3))
    return Trace(waves, trace.end_ps), channels


def idle(rng, end):
    return Wave.of([0], [0])


@pytest.mark.parametrize("seed", [*range(4), *(pytest.param(n, marks=pytest.mark.signoff) for n in range(4, 40))])
@pytest.mark.parametrize("make", [tlc5940, tlc5942, tlc5920])
def test_a_healthy_board_needs_no_flag(check, files, make, seed):
    trace, chips = make(rng := random.Random(seed))
    capture, channels = on_channels(rng, trace)
    result = check(files.sr(capture, period_ps=40 * NS), chip=make.__name__)
    assert (result["pins"], result["chain"], result.status) == (channels, chips, 0)


def test_the_choice_is_printed_as_options_that_give_the_same(check, files):
    capture, _ = on_channels(rng := random.Random(1), tlc5940(rng)[0])
    path = files.sr(files.renamed(capture, lambda name: name.replace("D", "Channel ")), period_ps=40 * NS)
    (line,) = [line for line in check(path, text=True).out.splitlines() if "worked out" in line]
    pasted = check(path, *shlex.split(line.partition("worked out")[2]))
    assert (pasted["pins"], pasted["latches"]) == (check(path)["pins"], check(path)["latches"])


def test_of_two_data_lines_that_fit_alike_one_is_checked_and_the_other_named(check, files, good):
    sin = good.waves["sin"]
    both = Trace({**good.waves, "other": Wave(sin.times, 1 - sin.values)}, good.end_ps)
    path = files.sr(files.renamed(both, lambda pin: f"D{list(both.waves).index(pin)}"))
    result = check(path)
    (other,) = {"D1", "D5"} - {result["pins"]["sin"]}
    assert result.status == 0 and f"what {other} did" in " ".join(result["not_checked"])
    assert check(path, "--pin", "SIN=D5").status == 0


@pytest.mark.parametrize("level", [0, 1])
@pytest.mark.parametrize("pin", ["sclk", "sin", "xlat", "blank", "gsclk"])
def test_a_board_with_a_dead_pin_does_not_pass(check, files, pin, level):
    trace, _ = tlc5940(rng := random.Random(pin), habit="paused")
    capture, channels = on_channels(rng, Trace({**trace.waves, pin: Wave.of([0], [level])}, trace.end_ps), idle)
    result = check(files.sr(capture, period_ps=40 * NS), text=True)
    assert result.status in (1, 3)
    cause = result.out.partition("\n\n")[0]
    # Unused channels read low here, and a dead pin that does too is one of several.
    assert pin.upper() in cause and (channels[pin] in cause or not level)
    named = check(files.sr(capture, period_ps=40 * NS), *(f"--pin={name}={at}" for name, at in channels.items()))
    # With SIN always high, every LED is fully on, and that may be meant.
    assert named.status in (1, 3) or (pin, level, named.status) == ("sin", 1, 0)


def test_an_inverted_blank_does_not_pass_for_the_latch(check, files):
    trace, _ = tlc5940(rng := random.Random(0), habit="in the dark")
    blank = trace.waves["blank"]
    capture, _ = on_channels(rng, Trace({**trace.waves, "blank": Wave(blank.times, 1 - blank.values)}, trace.end_ps))
    assert check(files.sr(capture, period_ps=40 * NS)).status != 0


def test_uneven_loads_fail_whether_or_not_the_pins_are_named(check, files, driver, frames):
    trace = driver().show(*(frames[1][:count] for count in (13, 11, 14, 12, 10))).take()
    channels = {pin: f"D{n}" for n, pin in enumerate(trace.waves)}
    path = files.sr(files.renamed(trace, channels.get))
    assert check(path).status == 1
    assert check(path, *(f"--pin={pin}={name}" for pin, name in channels.items())).status == 1


def test_one_signal_may_be_latch_and_blank(check, files):
    trace, _ = tlc5940(random.Random(2), habit="paused")
    tied = files.renamed(trace, {"sclk": "D0", "sin": "D1", "blank": "D2", "gsclk": "D3"}.get)
    result = check(files.sr(Trace({**tied.waves, "D4": idle(None, 0)}, tied.end_ps), period_ps=40 * NS))
    assert (result.status, result["pins"]["xlat"], result["pins"]["blank"]) == (0, "D2", "D2")
    assert any("both XLAT and BLANK" in line for line in result["not_checked"])


def test_one_signal_may_be_both_clocks(check, files):
    trace, chips = tlc5942(random.Random(0))
    names = {"gssclk": "SCLK", "gssin": "SIN", "xgslat": "XLAT", "blank": "BLANK"}
    path = files.sr(files.renamed(trace, names.get), period_ps=40 * NS)
    for result in (check(path), check(path, "--pin", "GSCLK=SCLK")):
        assert (result.status, result["pins"]["gsclk"], result["chain"]) == (0, "SCLK", chips)


def test_a_first_frame_long_after_the_start_is_waited_for(check, files, driver, frames):
    pins = driver()
    for _ in range(60):
        pins.light(4096)
    trace = pins.show(*frames).take()
    result = check(files.sr(files.renamed(trace, lambda pin: f"D{list(trace.waves).index(pin)}")))
    assert (result["chain"], result.values()[-1], result["pins"]["xlat"]) == (2, frames[-1], "D2")


def test_a_spare_signal_that_moves_only_late_is_stated(check, files, driver, frames):
    pins = driver(aux=0).show(*frames)
    for _ in range(90):
        pins.light(4096)
    result = check(files.sr(pins.set(aux=1).wait(US).take()))
    assert any("what aux did" in line for line in result["not_checked"])


def test_signals_that_behave_like_no_chip_are_listed(check, files):
    rng = random.Random(0)
    noise = {f"D{n}": Wave.of(np.cumsum([0, *rng.choices(range(1, 99), k=50)]) * US, np.arange(51) % 2) for n in (0, 1)}
    assert "candidates: D0, D1" in check(files.sr(Trace(noise, 5000 * US))).refusal


def test_the_bits_of_a_vector_are_offered(check, files, good):
    times = np.unique(np.concatenate([wave.times for wave in good.waves.values()]))
    port = Wave(times, files.levels(good, times) @ (1 << np.arange(5)))
    refusal = check(files.vcd(Trace({"gpio [6:2]": port}, good.end_ps), {"gpio [6:2]": 5})).refusal
    assert "--pin SCLK='gpio[2]' --pin SIN='gpio[3]' --pin XLAT='gpio[4]'" in refusal


def test_a_simulation_s_signal_that_acts_as_an_assumed_pin_is_doubted(check, files):
    trace = files.renamed(tlc5920(random.Random(0))[0], lambda pin: pin.replace("blank", "OE"))
    path = files.write("sim.vcd", files.vcd_text(trace).replace("$var wire", "$var reg"))
    result = check(path, chip="tlc5920")
    assert result.status == 3 and "--pin BLANK=OE" in result["cause"]["cure"]
    assert check(path, "--pin", "BLANK=OE", chip="tlc5920").status == 0


def matrix(select):
    """Four rows. `select` switches to one inside BLANK."""
    board, now = Board(sclk=0, sin=0, xlat=0, blank=1, gsclk=0, a=0, b=0, c=0, d=0), 10 * US
    for step in range(10):
        now = board.shift("sclk", "sin", now, serial_bits([step % 4 * 16 + n for n in range(16)], 12), 200 * NS)
        board.pulse("xlat", now + US, US)
        select(board, now + 3 * US, step % 4)
        board.set("blank", now + 20 * US, 0)
        now = board.clock("gsclk", now + 21 * US, 64, 200 * NS)
        board.set("blank", now + US, 1)
        now += 3 * US
    return board.trace(0, now)


def lines(board, time, row, on=1):
    for number, pin in enumerate("abcd"):
        board.set(pin, time, on if number == row else 1 - on)


def address(board, time, row):
    board.set("a", time, row & 1)
    board.set("b", time, row >> 1)


def register(board, time, row, on=1):
    end = board.shift("a", "b", time, [on if n == row else 1 - on for n in reversed(range(8))], US)
    board.pulse("c", end + US, US)


@pytest.mark.parametrize(
    ("select", "flags", "how"),
    [
        (lines, "--pin ROW=a,b,c,d", "a line each"),
        (lambda *args: lines(*args, on=0), "--pin ROW=a,b,c,d", "a line each, active low"),
        (address, "--rows 4 --pin ROW=a,b", "by an address"),
        (address, "--pin ROW=a,b", "by an address"),
        (register, "--rows 4 --pin ROW_SCLK=a --pin ROW_SIN=b --pin ROW_LATCH=c", "behind a shift register"),
        (lambda *args: register(*args, on=0), "--rows 4", "behind a shift register, active low"),
        (lines, "--rows 4", "a line each"),
        (address, "--rows 4", "by an address"),
    ],
)
def test_a_matrix_s_rows_are_read_as_it_is_built(check, files, select, flags, how):
    path = files.sr(matrix(select))
    assert f"4, {how}\n" in check(path, *flags.split(), text=True).out
    result = check(path, *flags.split())
    assert (result.status, result.rules(), result["refreshes"] in (2, 3)) == (0, set(), True)


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--rows 8 --pin ROW=a,b", "an address of 3 bit"),
        ("--rows 4 --pin ROW_SIN=b", "--pin ROW_SCLK=SIGNAL --pin ROW_LATCH=SIGNAL"),
        ("--rows 16", "an address of 4 bit"),
    ],
)
def test_rows_that_do_not_add_up_are_refused(check, files, flags, cause):
    assert cause in check(files.sr(matrix(address)), *flags.split()).refusal
