"""`tlcbench sim` never says 0 unless tests ran and passed."""

import os
import re
import shutil
import signal
import subprocess
import sys
import time
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import pytest

from tlcbench.cli.main import main
from tlcbench.sources import HDL
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job

SMOKE = ["sim", "tlc5940", "--test", "smoke"]


def spoil(tmp_path, addition):
    """A copy of hdl/ whose TLC5940 controller has one more statement."""
    copy = shutil.copytree(HDL, tmp_path / "hdl")
    top = copy / "tlc5940" / "tlc5940_ctrl.v"
    top.write_text(top.read_text().replace("endmodule", f"{addition}\nendmodule"))
    return copy


def test_a_pass_ends_with_a_table_junit_and_a_waveform(tmp_path, capsys):
    build = tmp_path / "a build"
    assert main([*SMOKE, "--test", "waves", "-j", "2", "--build-dir", str(build)]) == 0
    assert re.search(r"tlc5940 +2 +0 +[1-9]\d*  [\d.]+ ns \(\w+\)\n\n2 passed, 0 failed\n$", capsys.readouterr().out)
    assert len(ElementTree.parse(build / "junit.xml").findall(".//testcase")) == 2
    vcd, save_file = (build / "waves" / "tlc5940.vcd").read_text(), (build / "waves" / "tlc5940.gtkw").read_text()
    for name in ("sclk", "xlat", "state", "OUT15"):
        assert re.search(rf"\$var \w+ \d+ \S+ {name}\b", vcd, re.IGNORECASE)
        assert name.lower() in save_file.lower()
    assert str(tmp_path) not in save_file
    assert not list((build / "sim").iterdir())


@pytest.mark.parametrize("options", [["--test", "no-such-test"], ["--test", "smoke", "--shard", "9/9"]])
def test_zero_tests_is_not_a_pass(tmp_path, options):
    assert main(["sim", "tlc5940", "--build-dir", str(tmp_path), *options]) == 2


def test_shards_share_out_every_test_once(capsys):
    def listed(*options):
        assert main(["sim", "--list", "--test", "*", *options]) == 0
        return capsys.readouterr().out.splitlines()

    assert sorted(line for k in (1, 2, 3) for line in listed("--shard", f"{k}/3")) == sorted(listed())


def test_a_missing_simulator_gets_one_line(tmp_path, capsys, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert main([*SMOKE, "--build-dir", str(tmp_path)]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "apt-get install iverilog" in line


@pytest.mark.parametrize(
    ("addition", "verdict", "says"),
    [
        ("not verilog", Verdict.CRASHED, "iverilog ended with status"),
        ("initial @(posedge xlat) $finish;", Verdict.CRASHED, "SimFailure"),
        ("initial force ready = 0;", Verdict.FAILED, "waited .* for the controller"),
        ("initial force fault_hot = 1'bx;", Verdict.FAILED, "`fault_hot` is X"),
    ],
)
def test_a_crash_is_told_from_a_design_that_is_wrong(tmp_path, addition, verdict, says):
    outcome = run_job(Job("tlc5940", "smoke"), tmp_path / "run", hdl=spoil(tmp_path, addition))
    assert outcome.verdict is verdict
    assert re.search(says, outcome.message)


def test_a_simulator_that_spins_is_stopped(tmp_path):
    hdl = spoil(tmp_path, "reg spin = 0; initial forever spin = ~spin;")
    outcome = run_job(Job("tlc5940", "smoke"), tmp_path / "run", hdl=hdl, timeout_s=2)
    assert outcome.verdict is Verdict.CRASHED
    assert "hung" in outcome.message


def test_a_remote_worker_runs_the_tests(tmp_path, capsys):
    # An xdist worker in a folder of its own, as one on another machine would be.
    worker = f"popen//chdir={tmp_path / 'far'}"
    assert main([*SMOKE, "--tx", worker, "--build-dir", str(tmp_path / "near")]) == 0
    assert "1 passed" in capsys.readouterr().out


def simulators_in(folder):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if (process / "comm").read_text().strip() == "vvp" and folder in (process / "cwd").readlink().parents:
                found.append(process.name)
        except OSError:
            continue
    return found


def wait_for(condition, seconds):
    deadline = time.monotonic() + seconds
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL])
def test_an_interrupted_run_leaves_no_simulator_behind(tmp_path, how):
    command = [sys.executable, "-m", "tlcbench", "sim", "tlc5940", "--seeds", "500", "-j2", "--build-dir", tmp_path]
    # A job that a shell started in the background hands down an ignored SIGINT.
    as_in_a_terminal = partial(signal.signal, signal.SIGINT, signal.SIG_DFL)
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, preexec_fn=as_in_a_terminal, **quiet) as run:
        try:
            assert wait_for(lambda: simulators_in(tmp_path), 120)
            os.kill(run.pid, how)
            assert run.wait(60) != 0
        finally:
            run.kill()
    assert wait_for(lambda: not simulators_in(tmp_path), 2)
    assert not wait_for(lambda: simulators_in(tmp_path), 1.5)


def test_two_runs_at_once_do_not_disturb_each_other(tmp_path):
    command = [sys.executable, "-m", "tlcbench", "sim", "tlc5940", "--test", "waves", "--build-dir", tmp_path]
    runs = [subprocess.Popen(command, stdout=subprocess.DEVNULL) for _ in range(2)]
    assert [run.wait(300) for run in runs] == [0, 0]
    assert len(ElementTree.parse(tmp_path / "junit.xml").findall(".//testcase")) == 1
