"""Other people's drivers, and files as analysers really write them."""

import shutil
import subprocess

import pytest

from ci.bench import arduino
from tlcbench.capture import open_source
from tlcbench.capture.readers.source import Tap
from tlcmodels import NS, Trace

A = [1 if n == 1 else 4095 if n == 31 else 129 * n for n in range(32)]
B = [4000 - 100 * n for n in range(32)]
D = [63 - n for n in range(32)]
ZEROS = [0] * 32


@pytest.mark.parametrize(
    ("name", "values", "warnings"),
    [
        ("avr_gpio.vcd", [D, A, A, A], {"lit-before-data"}),
        ("avr_gpio.sr", [D, A, A, A], {"lit-before-data"}),
        ("arduino_spi.vcd", [ZEROS, ZEROS, A, B], set()),
        ("arduino_bitbang.vcd", [ZEROS, ZEROS, [42] * 32, A, B], set()),
    ],
)
def test_working_firmware_passes(check, shared, name, values, warnings):
    result = check(shared / "waveforms" / name)
    assert (result.status, result["chain"], result.values()) == (0, 2, values)
    assert result.rules("warning") == warnings


def test_a_race_at_the_dot_correction_latch_is_a_note(check, shared):
    findings = check(shared / "waveforms/arduino_bitbang.vcd")["findings"]
    assert [(f["severity"], f["count"]) for f in findings if f["rule"] == "tsu5"] == [("note", 1)]


def test_an_fpga_with_two_buses_needs_one_named(check, shared):
    path = shared / "waveforms/fpga_12_lanes.vcd"
    assert "--pin SIN=led_l_sin or --pin SIN=led_r_sin" in check(path).refusal
    result = check(path, "--pin", "SIN=led_l_sin")
    assert (result.status, result["chain"], result["lanes"], result.rules()) == (0, 3, 6, {"lit-before-data"})
    assert len(result.values()) == 4
    assert result.values()[0] == [0, 0, 0, 5, 223, 217, 104, 8, *[0] * 8] * 3


def test_an_fpga_with_a_short_load_fails(check, shared):
    result = check(shared / "waveforms/fpga_short_load.vcd", "--pin", "SIN=led_l_sin")
    assert (result.status, result["chain"]) == (1, 3)
    assert result.rules() >= {"short-frame", "clock-during-latch", "latch-while-lit"}
    assert [latch["register"] for latch in result["latches"] if not latch["lane"]] == ["dc", "gs", "gs", "gs"]
    assert [channel for channel, value in enumerate(result.values()[0]) if value is None] == [47]


def read_all(path, rate_hz=None):
    with open_source(path, rate_hz) as source:
        taps = [Tap(signal.net) for signal in source.signals]
        waves = Trace.join(list(source.read(taps))).waves
        return [(signal.name, waves[tap.key].settled(-1)) for signal, tap in zip(source.signals, taps, strict=True)]


@pytest.mark.parametrize(
    ("first", "second"),
    [
        ("sigrok_tlc5620_dac.sr", "sigrokcli_tlc5620_dac.vcd"),
        ("sigrok_ws281x_snippet.sr", "sigrokcli_ws281x_default.csv"),
        ("sigrok_ws281x_snippet.sr", "sigrokcli_ws281x_time.csv"),
        ("sigrok_ws281x_snippet.sr", "sigrokcli_ws281x_time_dedup.csv"),
        ("saleae2_official_digital.csv", "saleae2_official_digital_iso8601.csv"),
    ],
)
def test_two_exports_of_one_capture_read_alike(shared, first, second):
    waves = read_all(shared / "formats" / first)
    assert len(waves[0][1]) > 100
    assert waves == read_all(shared / "formats" / second)


def test_odd_sessions_are_read(shared):
    assert [name for name, _ in read_all(shared / "formats/sigrok_hub75.sr")].count("NC") == 3
    assert [name for name, _ in read_all(shared / "formats/sigrok_ws2801.sr")] == ["UNI1", "CLK"]
    assert dict(read_all(shared / "formats/saleae2_74hc595_iso8601.csv"))["RCK"].times[1] == 634_572 * NS


def test_saleaes_binary_export_reads_as_its_csv(shared):
    binary = read_all(shared / "formats/saleae2_digital_0.bin")
    for (name, ours), (title, theirs) in zip(
        binary, read_all(shared / "formats/saleae2_official_digital.csv"), strict=True
    ):
        assert (name, ours.values.tolist()) == (title, theirs.values.tolist())
        assert abs(ours.times - theirs.times).max() <= NS


@pytest.mark.parametrize(
    ("name", "rate_hz", "changes"),
    [
        ("dsview_protocol.dsl", None, {"SDA": 154, "SCL": 510}),
        ("signaltap_stp1.csv", 50_000_000, {"RESET_n": 0, "cpu_addr[15]": 2}),
        ("signaltap_stp4.csv", 50_000_000, {"sdSCLK": 55}),
        ("tek_mso64_digital.csv", None, {"REF1_D7": 2}),
        ("rigol_DS1102D-A.csv", None, {"CH 1": 4}),
    ],
)
def test_instruments_files_are_read(shared, name, rate_hz, changes):
    waves = dict(read_all(shared / "formats" / name, rate_hz))
    assert {channel: len(waves[channel]) - 1 for channel in changes} == changes


def test_a_decoded_table_is_refused(check, shared):
    assert "decoded" in check(shared / "formats/saleae2_official_analyzer_table_NOT_raw.csv").refusal


@pytest.mark.skipif(not shutil.which("sigrok-cli"), reason="needs sigrok-cli")
@pytest.mark.parametrize("output", ["vcd", "csv", "csv:time=true:dedup=true", "csv:time=true:dedup=true:label=channel"])
def test_sigrok_exports_keep_their_times_when_the_period_is_not_whole(shared, files, output):
    session = shared / "waveforms/avr_gpio.sr"
    text = subprocess.run(["sigrok-cli", "-i", session, "-O", output], capture_output=True, check=True).stdout
    assert read_all(files.write("export", text)) == read_all(session)


def test_the_benchmarks_capture_is_a_healthy_board(check, tmp_path):
    latches = arduino.write_session(path := tmp_path / "board.sr", 0.03)
    result = check(path)
    assert (result["verdict"], result["chain"], len(result["latches"])) == ("pass", 2, latches)
    assert arduino.count_edges(path) == sum(len(wave) - 1 for _, wave in read_all(path))
