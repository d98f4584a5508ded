"""The verdict: each protocol rule, the chain, the start of the file, the sample rate and recorded outputs."""

import random
import subprocess
import sys

import pytest

from tlcmodels import NS, US, Stimulus, Trace, Wave, Z, model_class, serial_bits

ONE, OTHER = [40] * 16, [9] * 16
BREACHES = {
    ("short-frame", "error"): lambda d: d.show(ONE, ONE).load(ONE[:15]),
    ("long-frame", "warning"): lambda d: d.show(ONE, ONE).load(ONE * 2, lead=1),
    ("clock-during-latch", "error"): lambda d: d.send(ONE).wait(US).set(xlat=1).clock("sclk", 1).wait(US).set(xlat=0),
    ("floating-pin", "error"): lambda d: d.show(ONE).set(xlat=Z).wait(US),
    ("lit-before-data", "warning"): lambda d: d.light().show(ONE),
    ("latch-while-lit", "warning"): lambda d: d.show(ONE).set(blank=0).clock("gsclk", 20).load(OTHER, lead=1).light(),
    ("long-cycle", "warning"): lambda d: d.load(ONE).light(4400),
    ("no-grayscale-clock", "warning"): lambda d: d.load(ONE).light(0).light(0).light(0),
    ("missing-status-clock", "note"): lambda d: d.load(ONE).load(ONE).light(),
    ("twh2", "error"): lambda d: d.send(ONE).pulse("xlat", 19 * NS),
    ("nothing-latched", "error"): lambda d: d.send(ONE),
}


@pytest.mark.parametrize(("rule", "severity"), BREACHES)
def test_each_rule_is_found_alone_in_a_small_waveform(check, files, driver, rule, severity):
    result = check(files.vcd(BREACHES[rule, severity](driver()).take()))
    assert [(finding["rule"], finding["severity"]) for finding in result["findings"]] == [(rule, severity)]
    assert result.status == (severity == "error")


def test_two_chips_sent_192_bits_stick_channels_22_to_29_on(check, files, driver):
    result = check(files.vcd(driver().load([0] * 32).light().load([0] * 16, lead=1).light().take()), "--chain", 2)
    assert (result.status, result.rules("error")) == (1, {"short-frame"})
    assert result.values()[1][22:30] == [4095] * 8


def test_a_latch_of_nothing_known_is_not_a_pass(check, files, driver):
    assert check(files.vcd(driver().pulse("xlat").take())).rules("error") == {"nothing-latched"}


@pytest.mark.parametrize(("chips", "lead"), [(1, 0), (1, 8), (3, 1), (7, 16)])
def test_the_chain_is_worked_out_despite_surplus_bits(check, files, driver, chips, lead):
    result = check(files.vcd(driver().load(ONE * chips, lead=lead).light().take()))
    assert (result["chain"], result.values(), result.rules()) == (chips, [ONE * chips], set())


def tlc5942(values, dot_correction):
    pins = Stimulus(gssclk=0, gssin=0, xgslat=0, blank=1, dcsclk=0, dcsin=0, xdclat=0).wait(US)
    if dot_correction:
        pins.shift("dcsclk", "dcsin", serial_bits([100] * len(values), 7)).pulse("xdclat")
    for _ in range(2):
        pins.shift("gssclk", "gssin", [0] * 700 + serial_bits(values, 12)).pulse("xgslat")
    return pins.take()


@pytest.mark.parametrize("dot_correction", [True, False])
def test_a_clock_that_also_counts_does_not_lengthen_the_chain(check, files, frames, dot_correction):
    result = check(files.vcd(tlc5942(frames[1], dot_correction)), chip="tlc5942")
    assert (result.status, result["chain"], result.values()[-1]) == (0, 2, frames[1])


@pytest.mark.parametrize("kind", ["vcd", "vcd from 0", "sr"])
def test_a_file_that_starts_and_ends_anywhere_does_not_blame_the_driver(check, files, driver, frames, kind):
    whole, rng = driver().show(*frames, *frames).take(), random.Random(kind)
    for _ in range(8):
        start, end = rng.randrange(20, 3600) * 50 * NS, whole.end_ps - rng.randrange(1500) * 50 * NS
        part = files.trimmed(whole, start, end, rebase=kind != "vcd")
        result = check(files.sr(part) if kind == "sr" else files.vcd(part))
        assert (result.rules(), result["chain"]) == (set(), 2), start
        assert result.values()[1] in frames


def test_an_excused_first_latch_is_stated_and_can_be_judged(check, files, good):
    path = files.sr(files.trimmed(good, 30 * US))
    assert "clocks before it" in check(path)["not_checked"][0]
    assert "short-frame" in check(path, "--start", "power-up").rules("error")


def test_a_short_first_frame_after_a_quiet_start_is_an_error(check, files, driver):
    trace = driver().wait(20 * US).load(ONE[:10]).light().load(ONE, lead=1).light().take()
    assert check(files.vcd(trace)).rules("error") == check(files.sr(trace)).rules("error") == {"short-frame"}


def test_an_interval_too_close_to_tell_is_undecided(check, files, driver):
    trace = driver().send(ONE).pulse("xlat", 18 * NS).light().take()
    path = files.write("wave.csv", files.saleae_text(trace))
    assert check(path).rules("error") == check(path, "--sample-rate", "500MS/s").rules("error") == {"twh2"}
    for result in (check(path, "--sample-rate", "100 MHz"), check(files.sr(trace, period_ps=10 * NS))):
        assert (result.status, result.rules("undecided")) == (0, {"twh2"})


def with_outputs(trace, chip="tlc5940", fault=lambda model: None, chain=2):
    """What a probe on the outputs of real chips would add. Unknown levels come out as 0."""
    absent = {n: p.default for n, p in model_class(chip)().inputs.items() if n not in trace.waves}
    fault(model := model_class(chip)(chain=chain, tied=absent))
    outputs = {pin: Wave(w.times, w.values * (w.values <= 1)) for pin, w in model.run(trace).outputs.items()}
    return Trace({**trace.waves, **outputs}, trace.end_ps)


@pytest.fixture
def led_test(driver):
    """Latches the frame again while it shows, so that status can tell an open LED."""
    lit = [4000] * 32
    pins = driver().show(lit).send(lit, lead=1).set(blank=0).wait(US).clock("gsclk", 20).pulse("xlat")
    return pins.load(lit, lead=1).set(blank=1).wait(US).take()


def test_healthy_status_is_decoded_and_agrees(check, files, led_test):
    result = check(files.vcd(with_outputs(led_test)))
    assert result.rules() == set()
    (status,) = result["status"]
    assert (status["lod"], status["tef"], status["dc"]) == ([0] * 32, [0, 0], [63] * 32)


def test_an_open_led_and_a_hot_chip_are_named(check, files, led_test):
    result = check(files.vcd(with_outputs(led_test, fault=lambda m: (m.set_open(19), m.set_temperature(0, 170)))))
    messages = {finding["rule"]: finding["message"] for finding in result["findings"]}
    assert result.rules() == {"open-led", "over-temperature", "flag-raised"}
    assert messages["open-led"].endswith("channel 19")
    assert messages["over-temperature"].endswith("chip 0")


def test_a_broken_chain_shows_in_status(check, files, led_test):
    assert "status-mismatch" in check(files.vcd(with_outputs(led_test, fault=lambda m: m.set_cut(0)))).rules()


def test_data_that_does_not_come_out_as_sent_is_an_error(check, files, frames):
    trace = tlc5942(frames[1], dot_correction=True)
    assert check(files.vcd(with_outputs(trace, "tlc5942")), chip="tlc5942").rules() == {"never-lit"}
    assert "sout-mismatch" in check(files.vcd(with_outputs(trace, "tlc5942", chain=3)), chip="tlc5942").rules("error")


def test_our_own_vcd_checks_the_same_again(check, files, led_test, tmp_path):
    first = check(files.sr(with_outputs(led_test), period_ps=10 * NS), "--vcd", tmp_path / "out.vcd")
    again = check(tmp_path / "out.vcd")
    assert all(first[key] == again[key] for key in ("latches", "status", "margins", "sample_rate_hz"))


def test_no_output_overwrites_the_input(check, files, good):
    path = files.vcd(good)
    before = path.read_bytes()
    for flag in ("--vcd", "--html"):
        assert "also the input" in check(path, flag, path).refusal
    assert path.read_bytes() == before


def test_checking_does_not_import_cocotb():
    script = "import sys, tlcbench.cli.check; sys.exit('cocotb' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script]).returncode == 0


def test_a_simulation_without_a_chip_is_not_blamed_for_its_tied_sout(check, files, led_test):
    trace = Trace({**led_test.waves, "sout": Wave.of([0], [1])}, led_test.end_ps)
    result = check(files.vcd(trace, header="$version Icarus Verilog $end $timescale 1ps $end"))
    assert (result.rules(), result["not_checked"]) == (set(), ["SOUT, which carries no data"])
    assert "over-temperature" in check(files.sr(trace)).rules()


def test_a_dump_trimmed_without_first_values_does_not_blame_the_driver(check, files, good, frames):
    trace = Trace({pin: wave.split(30 * US)[1] for pin, wave in good.waves.items()}, good.end_ps)
    result = check(files.vcd(trace))
    assert (result.rules(), result.values()[-2:]) == (set(), frames[1:])
