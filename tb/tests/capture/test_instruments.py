"""What is peculiar to one instrument's files. test_dialects.py holds that each gives the right latches."""

import gzip
import io
import random
import struct
import sys
import zipfile

import numpy as np
import pytest

from tb.tests.capture.dialects import DIALECTS, STEP_NS, Samples
from tlcbench.capture.readers import saleae_source
from tlcmodels import NS, US
from tlcmodels.pins import PinWindow


@pytest.fixture
def samples(files, good, tmp_path):
    levels = files.levels(good, np.arange(0, good.end_ps, STEP_NS * NS, dtype=np.int64))
    return Samples(list(good.waves), levels, random.Random(1), tmp_path)


def saleae_binary(wave, spans, version, zero_s=0.0):
    data = b"<SALEAE>" + struct.pack("<ii", version, 0) + (struct.pack("<Q", len(spans)) if version else b"")
    for begin, end in spans:
        times = wave.settled(-1).split(end)[0].split(begin + 1)[1].times / 1e12 + zero_s
        data += struct.pack("<I", PinWindow(0, wave).level(begin)) + (struct.pack("<d", 20e6) if version else b"")
        data += struct.pack("<ddQ", begin / 1e12 + zero_s, end / 1e12 + zero_s, len(times)) + times.tobytes()
    return data


def saleae_export(files, trace, version, zero_s=0.0, **spans):
    """Returns the first file, and the flags that name the pins."""
    paths = [
        files.write(f"digital_{n}.bin", saleae_binary(wave, spans.get(pin, [(0, trace.end_ps)]), version, zero_s))
        for n, (pin, wave) in enumerate(trace.waves.items())
    ]
    return paths[0], [f"--pin={pin}=Channel {n}" for n, pin in enumerate(trace.waves)]


@pytest.mark.parametrize(("version", "zero_s"), [(0, 0.0), (0, -0.25), (1, 0.0)])
def test_saleaes_binary_export_is_read_from_its_folder_or_any_file(
    check, files, good, frames, monkeypatch, version, zero_s
):
    monkeypatch.setattr(saleae_source, "STEP", 97)
    first, pins = saleae_export(files, good, version, zero_s)
    times = [latch["time_ns"] for latch in check(files.vcd(good))["latches"]]
    for path in (first, first.parent):
        result = check(path, *pins)
        assert (result.status, result.values()) == (0, frames)
        assert [latch["time_ns"] for latch in result["latches"]] == times


def test_a_break_in_one_channel_of_a_binary_export_is_a_gap(check, files, good, frames):
    first, pins = saleae_export(files, good, 1, sclk=[(0, 60 * US), (70 * US, good.end_ps)])
    result = check(first, *pins)
    assert not result.rules("error") and result.values()[-1] == frames[-1]
    assert "the gap from 60.000 µs to 70.000 µs" in " ".join(result["not_checked"])


@pytest.mark.parametrize(
    ("damage", "says"),
    [
        (lambda data: data[:-3], "digital_0.bin is cut off"),
        (lambda data: data[:-8] + bytes(8), "out of order"),
        (lambda data: data[:-8] + struct.pack("<d", np.nan), "out of order"),
        (lambda data: data[:8] + b"\2" + data[9:], "version 2"),
        (lambda data: data[:12] + b"\1" + data[13:], "analog"),
        (lambda data: data[:16] + b"\7" + data[17:], "damaged"),
    ],
)
def test_a_damaged_binary_export_is_refused(check, files, good, damage, says):
    first, pins = saleae_export(files, good, 0)
    first.write_bytes(damage(first.read_bytes()))
    assert says in check(first.parent, *pins).refusal


@pytest.mark.parametrize(
    ("header", "members", "says"),
    [
        ("total samples = 64\nsamplerate = 1 MHz", {"O-0/0": 64}, "export it as CSV"),
        ("total samples = 128\nsamplerate = 1 MHz", {"L-0/0": 8, "L-0/2": 8}, "samples are missing"),
        ("total samples = 64", {"L-0/0": 8}, "--sample-rate"),
        ("samplerate = 1 MHz", {"L-0/0": 8}, "number of samples"),
    ],
)
def test_a_dsview_session_that_cannot_be_read_is_refused(check, tmp_path, header, members, says):
    with zipfile.ZipFile(path := tmp_path / "capture.dsl", "w") as archive:
        archive.writestr("header", f"[header]\n{header}\n")
        for name, size in members.items():
            archive.writestr(name, bytes(size))
    assert says in check(path).refusal


def test_signaltap_without_its_clocks_period_is_refused(check, files):
    table = "Groups:\n\nData:\ntime unit: ns, a|sclk, \n0, X, \n1, 0, \n2, 1, \n"
    assert "SignalTap's clock with --sample-rate" in check(files.write("stp.csv", table)).refusal


@pytest.mark.parametrize("dialect", ["tektronix digital", "signaltap csv", "signaltap vcd", "dsview session"])
@pytest.mark.parametrize("seed", range(2))
def test_the_sample_rate_is_kept(check, files, samples, dialect, seed):
    samples.pick = random.Random(seed)
    written = DIALECTS[dialect](samples)
    assert check(files.write("capture", written.content), *written.flags)["sample_rate_hz"] == 20e6


def test_a_table_that_is_cut_anywhere_in_its_last_line_is_refused(check, files, samples):
    samples.levels = samples.levels[:1000]
    written = DIALECTS["rigol mso5000"](samples)
    whole = written.content.rstrip("\n")
    start = whole.rindex("\n") + 1
    for end in (start + 1, start + 5, whole.index(",", start) + 3, len(whole) - 4, len(whole) - 1):
        assert "cut off in its last line" in check(files.write("cut.csv", whole[:end]), *written.flags).refusal
    assert "cut off" in check(files.write("cut.csv", whole[: start + 5] + "\n"), *written.flags).refusal
    assert check(files.write("whole.csv", whole), *written.flags).status != 2


def test_a_dash_reads_standard_input(check, files, good, frames, monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(gzip.compress(files.vcd_text(good).encode()))))
    assert check("-").values() == frames
    assert "standard input is empty" in check("-").refusal
