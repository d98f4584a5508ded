"""The time unit, the start, the chain and the sample rate are guesses, and the verdict says when it rests on one."""

import numpy as np
import pytest

from tlcmodels import NS, US, Stimulus, Trace, Wave, X, model_class

ONE, RAMP = [40] * 16, list(range(32))
SIMULATOR = "$version Icarus Verilog $end $timescale 1ps $end"


def remedy(result):
    assert (result.status, result["verdict"], result["passed"]) == (3, "inconclusive", False)
    return result["cause"]["cure"]


@pytest.mark.parametrize("unit", ["1s", "1ps"])
def test_a_time_unit_that_cannot_be_right_is_refused_and_can_be_set(check, files, good, frames, unit):
    path = files.vcd(good, header=f"$timescale {unit} $end", tick_ps=50 * NS)
    assert "--timescale" in check(path).refusal
    assert check(path, "--timescale", "50ns").values() == frames
    assert "fsclk" in check(path, "--timescale", "2ns").rules("error")


def test_a_dump_that_begins_with_x_begins_at_power_up(check, files, driver):
    trace = driver().load(ONE[:10]).light().load(ONE, lead=1).light().take()
    waves = {pin: Wave.join([Wave.of([0], [X]), Wave(w.times + 10 * NS, w.values)]) for pin, w in trace.waves.items()}
    result = check(files.vcd(Trace(waves, trace.end_ps + US)))
    assert (result["from_power_up"], result.status, result.rules("error")) == (True, 1, {"short-frame"})


def test_a_simulation_that_may_have_been_trimmed_asks_how_it_starts(check, files, driver):
    path = files.vcd(files.trimmed(driver().show(ONE[:10], ONE, ONE).take(), US), header=SIMULATOR)
    assert "--start" in remedy(check(path))
    assert [check(path, "--start", start).status for start in ("running", "power-up")] == [0, 1]


def corrected(driver, values, *frames):
    return driver(vprg=1).load(values, bits=6).set(vprg=0).wait(US).show(*frames).take()


@pytest.mark.parametrize("frames", [1, 3])
def test_dot_correction_sent_twice_does_not_lengthen_the_chain(check, files, driver, frames):
    result = check(files.vcd(corrected(driver, RAMP[:16] * 2, *[ONE] * frames)))
    assert (result.status, result["chain"]) == (0, 1)


def test_one_long_load_does_not_outvote_the_frames_and_is_stated(check, files, driver):
    result = check(files.vcd(corrected(driver, RAMP, *[ONE] * 4)))
    assert (result.status, result["chain"]) == (0, 1)
    assert "whether the chain is longer" in " ".join(result["not_checked"])


@pytest.mark.parametrize("frames", [1, 2])
def test_registers_that_disagree_on_the_chain_leave_it_open(check, files, driver, frames):
    path = files.vcd(corrected(driver, RAMP, *[ONE] * frames))
    assert "--chain" in remedy(check(path))
    assert [check(path, "--chain", chips).status for chips in (1, 2)] == [0, 1]


def test_data_that_falls_off_the_chain_leaves_it_open_and_padding_does_not(check, files, driver):
    assert "--chain" in remedy(check(files.vcd(driver().load(ONE * 2, bits=8).light().take())))
    assert check(files.vcd(driver().load(ONE, lead=64).light().take())).status == 0
    assert "--chain 1" in remedy(check(files.vcd(driver().load(ONE, lead=128).light().take())))


def test_without_a_latch_the_chain_comes_from_the_bursts(check, files, driver):
    pins = driver()
    for _ in range(3):
        pins.send(ONE * 3).light()
    assert check(files.sr(pins.take()))["chain"] == 3


def test_a_load_that_may_be_dot_correction_asks_for_the_mode_pin(check, files, driver):
    path = files.sr(driver().show(ONE).load(ONE, bits=6).show(ONE, ONE).take())
    assert "--pin VPRG=0" in remedy(check(path))
    assert check(path, "--pin", "VPRG=0").rules("error") == {"short-frame"}


@pytest.mark.parametrize("pin", ["SCLK", "SIN", "XLAT"])
def test_without_the_serial_port_the_file_cannot_tell(check, files, good, pin):
    assert remedy(check(files.vcd(good), "--pin", f"{pin}=none"))


def test_any_file_whose_clock_slips_against_a_grid_is_a_capture(check, files, driver):
    trace = driver().show(ONE, ONE).take()
    waves = {p: Wave((np.ceil(w.times * 2.47 / 10**5) * 10**5).astype(int), w.values) for p, w in trace.waves.items()}
    assert check(files.vcd(Trace(waves, trace.end_ps * 3)))["sample_rate_hz"] == 10e6


def test_an_error_after_a_gap_is_found(check, files, driver):
    pins = driver().show(ONE, ONE)
    gap_ps = pins.wait(US).now_ps
    text = files.vcd_text(pins.wait(9 * US).show(ONE, ONE[:10]).take())
    head, mark, tail = text.partition(f"#{gap_ps + 9 * US}\n")
    levels = "0s0 0s1 0s2 1s3 0s4".replace(" ", "\n")
    gap = f"#{gap_ps}\n$dumpoff\nxs0\nxs1\nxs2\nxs3\nxs4\n$end\n#{gap_ps + US}\n$dumpon\n{levels}\n$end\n"
    assert mark
    result = check(files.write("gap.vcd", head + gap + mark + tail))
    assert (result.rules("error"), "gap" in " ".join(result["not_checked"])) == ({"short-frame"}, True)


def test_a_pulse_of_no_width_reaches_the_model(check, files, good):
    sclk = good.waves["sclk"]
    runt = Wave.join([sclk, Wave.of([good.end_ps - NS] * 2, [1, 0])])
    assert check(files.vcd(Trace({**good.waves, "sclk": runt}, good.end_ps))).rules("error") == {"glitch"}


def test_rows_8_to_15_are_checked_without_being_asked_for(check, files):
    pins = Stimulus(sclk=0, sin=0, latch=0, blank=1, csel=0, dsel_n=0).wait(US)
    for row in [*range(16)] * 2:
        pins.shift("sclk", "sin", [n == row for n in range(32)], 400 * NS).set(blank=int(row < 9)).wait(US)
        pins.pulse("latch").set(csel=row % 8, dsel_n=row // 8).wait(US).set(blank=0).wait(20 * US)
    path = files.vcd(pins.take(), {"csel": 3})
    assert check(path, chip="tlc5920").rules() == {"ghost-light"}
    assert "ghost-light" not in check(path, "--rows", 8, chip="tlc5920").rules()


def test_lanes_that_were_left_out_are_stated(check, files, good):
    sin = good.waves["sin"]
    waves = {
        **files.renamed(good, lambda pin: pin.replace("sin", "l_sin")).waves,
        "r_sin": Wave(sin.times, 1 - sin.values),
    }
    result = check(files.vcd(Trace(waves, good.end_ps), header=SIMULATOR), "--pin", "SIN=l_sin")
    assert "what r_sin did" in " ".join(result["not_checked"])


def test_a_probe_between_two_chips_is_not_a_broken_chain(check, files, driver, frames):
    trace = driver().show(*frames).take()
    first = model_class("tlc5940")(tied={"vprg": 0, "vprg_hv": 0, "dcprg": 0}).run(trace).outputs["sout"]
    sout = Wave(first.times, first.values * (first.values <= 1))
    result = check(files.vcd(Trace({**trace.waves, "sout": sout}, trace.end_ps)))
    assert (result["chain"], result.rules(), "probe-mid-chain" in result.rules("note")) == (2, set(), True)


def test_a_window_checks_only_its_part_and_keeps_the_file_s_times(check, files, driver, frames):
    pins = driver().show(*frames)
    before_ps = pins.now_ps
    after_ps = pins.load(frames[0][:20], lead=1).light().now_ps
    path = files.sr(pins.show(*frames).take())
    whole, early, late = (
        check(path, *flags) for flags in ([], ["--to", f"{before_ps}ps"], [f"--from={after_ps / US} us"])
    )
    assert [result.status for result in (whole, early, late)] == [1, 0, 0]
    assert (early["latches"], late["latches"][1:]) == (whole["latches"][:3], whole["latches"][-2:])
    assert not late["from_power_up"]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--from 5", "with its unit"),
        ("--to soon", "with its unit"),
        ("--from 2ms --to 1ms", "later than --from"),
        ("--from 1s", "after the end"),
        ("--timescale 5", "such as 1ns"),
        ("--pin SCLK=sclk --pin SCK=sin", "twice"),
    ],
)
def test_a_bad_flag_gets_one_line(check, files, good, flags, cause):
    assert cause in check(files.vcd(good), *flags.split()).refusal


def test_a_channel_called_1_is_not_taken_for_a_level(check, files, good, frames):
    path = files.sr(files.renamed(good, lambda pin: pin.replace("sin", "1")))
    assert "@1" in check(path, "--pin", "SIN=1").refusal
    assert check(path, "--pin", "SIN=@1").values() == frames
