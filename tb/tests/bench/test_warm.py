"""Tests that are forked from one waiting simulator know nothing of each other."""

import shutil
import sys

import pytest

from tlcbench.sim import cocotb_internals
from tlcbench.sim.runners import warm
from tlcbench.sources import HDL
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux forks")


def test_each_fork_runs_its_own_design_and_a_hang_spoils_no_later_test(tmp_path, monkeypatch):
    started = []
    monkeypatch.setattr(warm, "WarmSimulator", lambda *a, real=warm.WarmSimulator: started.append(1) or real(*a))
    warm.retire()
    top = shutil.copytree(HDL, tmp_path / "hdl", copy_function=shutil.copyfile) / "tlc5940" / "tlc5940_ctrl.v"
    sound = top.read_text()

    def verdict(addition, **options):
        top.write_text(sound.replace("endmodule", f"{addition}\nendmodule"))
        return run_job(Job("tlc5940", "waves"), tmp_path / "same folder", hdl=tmp_path / "hdl", **options).verdict

    assert verdict("") is Verdict.PASSED
    assert verdict("initial force shown = 0;") is Verdict.FAILED
    assert verdict("") is Verdict.PASSED
    assert verdict("reg spin = 0; initial forever spin = ~spin;", timeout_s=0.5) is Verdict.CRASHED
    assert len(started) == 1
    assert verdict("") is Verdict.PASSED


def test_without_cocotbs_internals_each_test_starts_a_plain_simulator(tmp_path, monkeypatch):
    monkeypatch.setattr(cocotb_internals, "START_UP_MODULES", ("cocotb._gone",))
    monkeypatch.setattr(warm, "WarmSimulator", None)
    warm.retire()
    assert run_job(Job("tlc5940", "waves"), tmp_path).verdict is Verdict.PASSED
