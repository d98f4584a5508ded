"""A small file buys little work, a large one no more than its share, and a run that is ended leaves nothing behind."""

import gzip
import io
import os
import signal
import subprocess
import sys
import time
import zipfile

import pytest

from tlcbench import tables
from tlcbench.capture import open_source
from tlcbench.capture.readers import budget, pauses
from tlcbench.cli.main import main

PINS = "".join(f"$var wire 1 {code} {name} $end\n" for code, name in zip("!%&", ("sclk", "sin", "xlat"), strict=True))
HEAD = f"$timescale 1ns $end\n{PINS}$enddefinitions $end\n"
TITLES = "Time [s],SCLK,SIN,XLAT\n0,0,0,0\n"
MB = 1 << 20


def packed(head, again, megabytes=12):
    return gzip.compress((head + again * (megabytes * MB // len(again))).encode())


def session(samples, method=zipfile.ZIP_DEFLATED):
    with zipfile.ZipFile(data := io.BytesIO(), "w", method) as archive:
        probes = "probe1=SCLK\nprobe2=SIN\nprobe3=XLAT\n"
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=1 MHz\n{probes}")
        archive.writestr("logic-1", samples)
    return data.getvalue()


BOMBS = {
    "changes with no times": (lambda: packed(HEAD, "0!\n1!\n"), "times at 0"),
    "one time again and again": (lambda: packed(HEAD, "#5\n"), "no later time|far more work"),
    "an endless comment": (lambda: packed(HEAD + "#0 $comment ", "no end "), "no later time|far more work"),
    "an endless word": (lambda: packed(HEAD + "#0 b", "01"), "no later time|far more work"),
    "an endless header": (lambda: packed("", PINS), "far more work"),
    "endless scopes": (lambda: packed("", "$scope module a $end\n"), "deeper"),
    "rows at one time": (lambda: packed(TITLES, "1,0,0,0\n"), "far more work"),
    "comments for rows": (lambda: packed(TITLES, "; no row\n"), "far more work"),
    "empty rows": (lambda: packed(TITLES, "\n"), "empty rows"),
    "gzip in gzip": (lambda: gzip.compress(packed(HEAD, "#5\n", 24)), "times its size"),
    "pins that change in every sample": (lambda: session(b"\0\7" * 4 * MB), "far more work"),
    "a clock on the latch": (lambda: session(b"\0\0\1\1\0\0\4\4" * 40_000), "XLAT changes more often"),
    "a session packed with bzip2": (lambda: session(bytes(4 * MB), zipfile.ZIP_BZIP2), "times its size"),
}


@pytest.mark.parametrize("kind", BOMBS)
def test_a_small_file_that_asks_for_much_work_is_refused(check, files, monkeypatch, kind):
    monkeypatch.setattr(budget, "FREE_UNITS", budget.FREE_UNITS // 20)
    monkeypatch.setattr(tables, "_MAX_EMPTY", 10**5)
    make, causes = BOMBS[kind]
    refusal = check(files.write("bomb", make())).refusal
    assert any(cause in refusal for cause in causes.split("|")), refusal


def test_gaps_without_end_are_refused(check, files, monkeypatch):
    monkeypatch.setattr(pauses, "MAX_GAPS", 5)
    body = "".join(f"#{n}0 $dumpon 0! $end #{n}5 $dumpoff $end\n" for n in range(1, 9))
    assert "5 gaps" in check(files.write("gaps.vcd", HEAD + body)).refusal


def test_many_signals_take_time_in_proportion(check, files, good, frames):
    def seconds(count):
        cells = "".join(
            f"$scope module u{n} $end\n$var wire 1 q{n} q{n} $end\n$var wire 8 d{n} data [7:0] $end\n$upscope $end\n"
            for n in range(count // 2)
        )
        values = "".join(f"0q{n}\nb0 d{n}\n" for n in range(count // 2))
        text = files.vcd_text(good, header=f"$timescale 1ps $end\n{cells}").replace("#0\n", f"#0\n{values}", 1)
        start = time.process_time()
        assert check(files.write("many.vcd", text)).values() == frames
        return time.process_time() - start

    # Time in the square of the count would make it 64.
    assert seconds(32_000) < 24 * seconds(4000)


@pytest.mark.parametrize(
    ("name", "content", "says"),
    [
        ("a", b"\x7f\x01\x05\x01\tData save\x03\0", "Logic 1 session"),
        ("a.logicdata", b"\x7f\x01\x02\0", "Saleae session"),
        ("a", b"BM\x36\x10\0\0\0\0\0\0\x36\0", "BMP picture"),
        ("a", b"RIFF\x10\0\0\0WEBPVP8 ", "WebP picture"),
        ("a.wfm", b"\x01\xff\xff\xff\0", "save it as CSV"),
        ("a", b"$var port 1 <0 sclk $end\n", "$dumpports"),
        ("a", b"Time[s],A,Time[s],B\n0.0,0,0.0,1\n0.1,1,0.3,0\n", "one time column"),
    ],
)
def test_a_format_that_is_not_read_is_named(check, files, name, content, says):
    assert says in check(files.write(name, content)).refusal


@pytest.mark.skipif(os.name != "posix", reason="needs signals and a named pipe")
@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_run_that_is_ended_leaves_no_scratch_files(tmp_path, number):
    os.mkfifo(pipe := tmp_path / "pipe")
    (scratch := tmp_path / "scratch").mkdir()
    with (
        subprocess.Popen(
            [sys.executable, "-m", "tlcbench", "check", pipe, "--chip=tlc5940"],
            env={**os.environ, "TMPDIR": str(scratch)},
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as run,
        pipe.open("wb") as writer,
    ):
        writer.write(bytes(MB))  # More than a pipe holds, so it is being read.
        assert list(scratch.iterdir())
        run.send_signal(number)
        writer.raw.close()
        assert (run.wait(60), run.stderr.read()) == (128 + number, b"tlcbench: interrupted\n")
    assert not list(scratch.iterdir())


@pytest.mark.parametrize("command", ["check", "play"])
def test_a_files_name_stays_text_in_an_error(capfd, tmp_path, command):
    if command == "play":
        pytest.importorskip("cocotb")
    assert main([command, str(tmp_path / "a\nPASS\x1b[2J.csv"), "--chip=tlc5940"]) == 2
    error = capfd.readouterr().err
    assert "a\\nPASS\\x1b[2J.csv" in error
    assert error[:-1].isprintable()


def test_a_source_leaves_no_scratch_files(files, good, tmp_path, monkeypatch):
    (scratch := tmp_path / "scratch").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(scratch))
    with open_source(files.write("a.gz", gzip.compress(files.vcd_text(good).encode()))):
        assert list(scratch.iterdir())
    assert not list(scratch.iterdir())
