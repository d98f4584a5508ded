"""The scoreboard on made-up events: each of its checks is seen to fail."""

from dataclasses import replace

import numpy as np
import pytest
from pyuvm import uvm_root

from tlcbench.controllers.host_port import Command, Plane, Select
from tlcbench.uvm import items, scoreboard
from tlcbench.uvm.items import BenchFailure
from tlcbench.uvm.pwm_target import PwmTarget
from tlcmodels import US, Cycle, Latch, Pulses

CYCLE_PS = 300 * US


class Toy(PwmTarget):
    defaults = {"CLK_HZ": 10_000_000, "CHIPS": 1, "ROWS": 1, "GAMMA_X100": 0}  # noqa: RUF012
    bits = 8
    step_ps = US
    pace = round_trip_ps = None

    def setting_planes(self):
        return {Select.DOT_CORRECTION: Plane(16, 6, 63)}

    def cycle_ps(self, frame, commands=frozenset()):
        return CYCLE_PS

    def testable(self, frame, faults):
        return (frame.grayscale[0] > 0,) * 2


class Bench:
    def __init__(self, monkeypatch, rows=1):
        uvm_root().clear_children()
        self.now, self.rows = 0, rows
        monkeypatch.setattr(scoreboard, "now_ps", lambda: self.now)
        self.board = scoreboard.Scoreboard("board", None, Toy("tlc5940", {"ROWS": rows}))
        self.see = self.board.write
        self.see(items.Faults(0, np.arange(16) == 0, np.array([25.0]), {}))

    def commit(self, level):
        for row in range(self.rows):
            self.see(items.Write(Select.GRAYSCALE, 16 * row, level))
        self.see(items.Committed(self.now, False))

    def show(self, level):
        self.commit(level)
        self.see(items.Shown(self.now))

    def cycle(self, level, row=0, current=1.0, late_ps=0):
        start, self.now = self.now, self.now + CYCLE_PS
        pulses = Pulses(*np.array([[0], [row], [start], [start + level * US + late_ps]]), np.array([current]))
        self.see(Cycle(start, self.now - US, level * (np.arange(16) == 0), pulses, 256, row, self.rows))


@pytest.fixture
def bench(monkeypatch):
    return Bench(monkeypatch)


def test_the_right_light_passes(bench):
    for level in (5, 9):
        bench.show(level)
        bench.cycle(level)
        bench.cycle(level)
    bench.board.check_phase()
    assert (bench.board.frames_checked, bench.board.scans_checked) == (2, 4)


def test_seeing_nothing_is_a_failure(bench):
    with pytest.raises(BenchFailure, match="saw no frame"):
        bench.board.check_phase()


@pytest.mark.parametrize(
    ("wrong", "says"),
    [
        (lambda b: b.commit(6), "frame 2 was committed but never shown"),
        (lambda b: b.show(6), "frame 2 was committed but never shown"),
        (lambda b: b.see(items.CommandStarted(b.now, 1)), "command 1 never finished"),
        (lambda b: setattr(b, "now", 3 * CYCLE_PS), "next cycle did not start"),
        (lambda b: b.cycle(6), "channel 0 is 6, not 5"),
        (lambda b: b.cycle(5, late_ps=1), "channel 0 was lit for 5.000001 µs, not 5 µs"),
        (lambda b: b.cycle(5, current=0.5), "50.0% of full current"),
        (lambda b: b.cycle(5, current=np.nan), "nan% of full current"),
        (lambda b: (b.commit(6), b.cycle(6)), "frame 1: .*the later frame 2 is shown in its place"),
        (lambda b: b.see(items.Shown(b.now)), "no frame is waiting"),
        (lambda b: (b.show(6), b.show(7), b.cycle(7)), "frame 2 was never shown whole"),
        (lambda b: (b.see(items.Reset(b.now)), b.cycle(5)), "lit after reset"),
        (lambda b: b.see(items.ChipStatus(0, 0, 1, False, False)), "none has been read since reset"),
        (lambda b: b.see(items.Flags(False, False, False)), "fault_open is 0"),
        (lambda b: b.see(items.Flags(True, True, False)), "fault_hot is 1"),
        (lambda b: b.see(items.Flags(True, False, True)), "fault_chain is 1"),
    ],
)
def test_after_a_good_frame_each_wrong_thing_fails(bench, wrong, says):
    bench.show(5)
    bench.cycle(5)
    with pytest.raises(BenchFailure, match=says):
        wrong(bench)
        bench.board.check_phase()


@pytest.mark.parametrize(("latched", "says"), [(5, "nothing was latched"), (7, "channel 0 is 7, not 6")])
def test_a_wrong_picture_is_dated_by_its_latch_or_by_the_cycle_that_lacked_one(bench, latched, says):
    def latch(level):
        bench.see(Latch(bench.now - US, 0, "gs", level * (np.arange(16) == 0)))

    bench.now = CYCLE_PS
    latch(5)
    bench.show(5)
    bench.cycle(5)
    if latched != 5:
        latch(latched)
    bench.show(6)
    with pytest.raises(BenchFailure, match=says) as raised:
        bench.cycle(latched)
    assert raised.value.failure.time_ps == 2 * CYCLE_PS - (US if latched != 5 else 0)


def test_light_before_the_first_frame_fails(bench):
    with pytest.raises(BenchFailure, match="lit before any frame"):
        bench.cycle(5)


def test_dot_correction_may_come_early_but_not_late(bench):
    bench.show(5)
    bench.cycle(5)
    bench.see(items.Write(Select.DOT_CORRECTION, 0, 21))
    bench.commit(6)
    bench.cycle(5, current=1 / 3)
    bench.see(items.Shown(bench.now))
    with pytest.raises(BenchFailure, match="100.0% of full current, not 33.3%"):  # noqa: RUF043
        bench.cycle(6)


@pytest.mark.parametrize(
    ("wrong", "says"),
    [
        (lambda b: b.cycle(5, row=0), "lit row 0, but row 1 was due"),
        (lambda b: (b.show(6), b.cycle(6, row=1)), "replaced in the middle of a scan"),
    ],
)
def test_a_scan_must_have_every_row_of_one_frame(monkeypatch, wrong, says):
    bench = Bench(monkeypatch, rows=2)
    bench.show(5)
    bench.cycle(5, row=0)
    with pytest.raises(BenchFailure, match=says):
        wrong(bench)


@pytest.mark.parametrize(
    ("change", "says"),
    [
        ({"open": 0}, "status_open 0x0000"),
        ({"tested": 0, "open": 0}, "must cover 0x0001"),
        ({"tested": 3}, "stay within 0x0001"),
        ({"hot": True}, "status_hot is 1"),
        ({"broken": True}, "chain is whole"),
    ],
)
def test_status_must_match_the_injected_faults(bench, change, says):
    bench.show(5)
    bench.see(items.CommandStarted(0, Command.READ_STATUS))
    bench.see(items.CommandsReady(1))
    right = items.ChipStatus(0, open=1, tested=1, hot=False, broken=False)
    bench.see(right)
    with pytest.raises(BenchFailure, match=says):
        bench.see(replace(right, **change))
