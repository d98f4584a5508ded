"""A failing run names the bug on one screen, and leaves a waveform and a command that show it again."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest
from vcd.reader import TokenKind, tokenize

from tlcbench.cli.main import main
from tlcbench.report import design_dump
from tlcbench.sources import HDL
from tlcbench.suites.causes import causes_of
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Outcome, Verdict
from tlcbench.uvm.failure import BenchFailure

TESTS = ["--test", "smoke", "--test", "broken-chain", "--test", "handshakes", "--test", "bus-wb"]


def run(folder, *words):
    return subprocess.run(words, cwd=folder, capture_output=True, text=True, encoding="utf-8")


@pytest.fixture(scope="module")
def failed(tmp_path_factory):
    """A folder in which a TLC5920 controller that reads the next channel's bit has failed, and what was printed."""
    folder = tmp_path_factory.mktemp("a project")
    shifter = shutil.copytree(HDL, folder / "my hdl") / "tlc5920" / "tlc5920_shifter.v"
    text, count = re.subn(r"(assign channel = .*);", r"\1 + 1;", shifter.read_text())
    assert count == 1
    shifter.write_text(text)
    ended = run(folder, sys.executable, "-m", "tlcbench", "sim", "tlc5920", *TESTS, "-j1", "--hdl", "my hdl")
    assert ended.returncode == 1
    return folder, ended.stdout


def changes(path):
    """Each signal's changes by its whole name, read by another's parser."""
    names, scopes, found, now = {}, [], {}, 0
    with path.open("rb") as file:
        for token in tokenize(file):
            if token.kind is TokenKind.SCOPE:
                scopes.append(token.scope.ident)
            elif token.kind is TokenKind.UPSCOPE:
                scopes.pop()
            elif token.kind is TokenKind.VAR:
                names[".".join([*scopes, token.var.reference])] = found.setdefault(token.var.id_code, [])
            elif token.kind is TokenKind.CHANGE_TIME:
                assert token.time_change >= now
                now = token.time_change
            elif token.kind in (TokenKind.CHANGE_SCALAR, TokenKind.CHANGE_VECTOR):
                found[token.data.id_code].append((now, str(token.data.value)))
    return names


def at(wave, time):
    return [value for since, value in wave if since <= time][-1]


def test_the_first_screen_names_the_difference_and_junit_has_the_same_words(failed):
    folder, printed = failed
    assert len(printed.splitlines()) <= 24
    assert printed.startswith(f"Verilog: {folder / 'my hdl'} ")
    said = re.search(r"^FAILED .*\n  (at [\d.]+ µs: frame 1: the picture is moved by 1 channel.*)", printed, re.M)[1]
    assert re.search(r"\n +expected +[01 ]+\n +seen +[01 ]+\n", printed)
    assert any(said in each.text for each in ElementTree.parse(folder / "build/junit.xml").findall(".//failure"))


def test_the_waveform_has_the_design_and_opens_on_the_first_wrong_bit(failed):
    folder, printed = failed
    path = folder / re.search(r"waveform: (\S+);", printed)[1]
    signals = changes(path)
    for name in ("clk", "rst", "wr_addr", "shifter.index"):
        assert signals[f"tlc_harness.dut.{name}"]
    for name in ("model.chip0.out0", "model.chip0.segments0", "expected.chip0.segments0"):
        assert signals[f"tlc5920.{name}"]
    assert signals["tlc5920.model.findings.error_wrong_picture"][-1][1] == "1"
    marker = int(re.search(r"^\*\S+ (\d+)", path.with_suffix(".gtkw").read_text(), re.M)[1])
    assert f"began:    at {marker / 1e6:.3f} µs" in printed
    sin, due = signals["tlc5920.sin"], signals["tlc5920.expected.sin"]
    clocks = [time for time, value in signals["tlc_harness.dut.sclk"] if value == "1" and "z" not in at(due, time)]
    assert next(time for time in clocks if at(sin, time) != at(due, time)) == marker


def test_the_printed_command_fails_in_the_same_way(failed):
    folder, printed = failed
    again = run(folder, *shlex.split(re.search("replay: +(.*)", printed)[1]))
    assert again.returncode == 1
    assert re.search(r"  at .*", printed)[0] in again.stdout


@pytest.mark.skipif(os.name != "posix", reason="its stand-in for GTKWave is a shell script")
@pytest.mark.parametrize("options", [[], ["--test", "waves", "--hdl", str(HDL)]])
def test_waves_opens_the_last_failure_or_any_other_test(failed, tmp_path, monkeypatch, capsys, options):
    folder, printed = failed
    shutil.copytree(folder / "build/waves", tmp_path / "build/waves", ignore=shutil.ignore_patterns("tlc*"))
    (viewer := tmp_path / "gtkwave").write_text('#!/bin/sh\ncat "$1" > /dev/null && cp "$2" ../../opened\n')
    viewer.chmod(0o755)
    monkeypatch.setenv("PATH", f"{tmp_path}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.chdir(tmp_path)
    assert main(["waves", *options]) == 0
    opened = Path("opened").read_text()
    assert "tlc_harness.dut.wr_addr" in opened
    # GTKWave draws a trace of colour 1 red, and the unknown values in one of colour 0.
    assert bool(re.search(r"^\[color\] [01]$", opened, re.M)) == (not options)
    assert (re.search(r"  at .*", printed)[0] in capsys.readouterr().out) == (not options)


@pytest.mark.skipif(not shutil.which("vcd2fst"), reason="vcd2fst, which comes with GTKWave, is missing")
def test_a_large_waveform_is_written_as_fst(tmp_path, monkeypatch):
    monkeypatch.setattr(design_dump, "LARGE_BYTES", 0)
    assert main(["sim", "tlc5940", "--test", "waves", "--waves", "--build-dir", str(tmp_path)]) == 0
    assert "tlc5940-design.fst" in (tmp_path / "waves/tlc5940-design.gtkw").read_text()
    with (tmp_path / "back.vcd").open("wb") as file:
        subprocess.run(["fst2vcd", tmp_path / "waves/tlc5940-design.fst"], stdout=file, check=True)
    signals = changes(tmp_path / "back.vcd")
    assert signals["tlc_harness.dut.xlat"][-4:] == signals["tlc5940.xlat"][-4:]
    assert main(["check", str(tmp_path / "waves/tlc5940.vcd"), "--chip", "tlc5940"]) == 0


def test_a_checkout_whose_verilog_is_not_the_one_built_is_pointed_out(tmp_path, monkeypatch, capsys):
    (tmp_path / "hdl/common").mkdir(parents=True)
    monkeypatch.chdir(tmp_path)
    assert main(["sim", "tlc5940", "--test", "smoke"]) == 0
    assert f"Verilog: {HDL} " in (printed := capsys.readouterr().out)
    assert "add --hdl hdl" in printed
    assert main(["sim", "tlc5940", "--test", "smoke", "--hdl", "build"]) == 2


def test_failures_that_differ_only_in_their_figures_are_one_cause_and_the_simplest_test_leads():
    def result(case, text):
        failure = BenchFailure(1000, text).failure
        return Job("tlc5920", case), Outcome(Verdict.FAILED, str(failure), failure=failure)

    crash = Job("tlc5920", "gamma"), Outcome(Verdict.CRASHED, "iverilog ended with status 1")
    results = [
        crash,
        result("handshakes", "`ready` is X"),
        result("bus-wb", "frame 1: channel 3 was lit for 2 µs, not 40 ns"),
        result("forty-chips", "frame 2: channel 300 of row 1 was lit for 1.5 ms, not 3 µs"),
        result("smoke", "frame 1: channel 7 of row 0 was lit for 0 ns, not 3 µs"),
    ]
    assert [[job.case for job, _ in cause.results] for cause in causes_of(results)] == [
        ["smoke", "forty-chips", "bus-wb"],
        ["handshakes"],
        ["gamma"],
    ]
