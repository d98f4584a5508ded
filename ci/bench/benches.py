"""The cocotb test module: several benches around one controller, all timed by the same stopwatch."""

from __future__ import annotations

import json
import os
import resource
import time
from collections.abc import Iterator
from dataclasses import asdict, replace
from itertools import count, islice, takewhile
from pathlib import Path
from typing import Any

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import with_timeout

from tlcbench import attach
from tlcbench.controllers.host_port import Select
from tlcbench.sim.clock import now_ps
from tlcbench.sim.probe import ProbeTap
from tlcbench.uvm.scenario import Scenario
from tlcbench.uvm.script_test import run_script
from tlcbench.uvm.setup import Setup
from tlcbench.uvm.target import Target
from tlcmodels import Trace, Update
from tlcmodels.units import SECOND

from .usage import megabytes
from .workload import ENVIRONMENT_NAME, MODULUS, RESULT_FILE, STRIDE, Measured, Workload

_WARM_UP_FRAMES = 2


class Stopwatch:
    def __init__(self, harness: Any, target: Target, workload: Workload) -> None:
        self.running = False
        self._shown, self._patience_ps = harness.shown, target.patience_ps(None)
        self.result = cocotb.start_soon(self._time(workload))

    async def _time(self, workload: Workload) -> Measured:
        for _ in range(_WARM_UP_FRAMES):
            await self._next_frame()
        self.running, frames, started_s, started_ps = True, 0, time.process_time(), now_ps()
        while (cpu_s := time.process_time() - started_s) < workload.least_cpu_s or frames < workload.frames:
            await self._next_frame()
            frames += 1
        self.running = False
        return Measured(frames, cpu_s, now_ps() - started_ps, megabytes(resource.getrusage(resource.RUSAGE_SELF)))

    async def _next_frame(self) -> None:
        await with_timeout(self._shown.rising_edge, self._patience_ps, "ps")


def pictures(target: Target) -> Iterator[list[int]]:
    plane = target.planes[Select.GRAYSCALE]
    levels = (level % MODULUS & plane.top for level in count(0, STRIDE))
    while True:
        yield list(islice(levels, plane.size))


async def checked(harness: Any, target: Target, watch: Stopwatch) -> Measured:
    """The regression's bench, with all its checks."""
    model, edges = target.make_model(), 0
    scans_ps: list[int] = []

    def tally(trace: Trace, update: Update) -> None:
        nonlocal edges
        if watch.running:
            edges += sum(map(len, trace.waves.values()))
            scans_ps.extend(cycle.start_ps for cycle in update.cycles if cycle.row == 0)

    async def script(s: Scenario) -> None:
        for picture in takewhile(lambda _: not watch.result.done(), pictures(target)):
            await s.commit(picture)

    tap = ProbeTap(harness, target.design(), model, four_state="icarus" in cocotb.SIM_NAME.lower())
    scenario = await run_script(Setup(harness, target, model, tap, 1, [tally]), script)
    measured = await watch.result
    assert scenario.scoreboard.frames_checked >= _WARM_UP_FRAMES + measured.frames, "not every frame was checked"
    # Frames may be so short that no two cycles are reported while they are timed.
    refresh_hz = (len(scans_ps) - 1) * SECOND / (scans_ps[-1] - scans_ps[0]) if len(scans_ps) > 1 else 0
    return replace(measured, pin_edges=edges, refresh_hz=refresh_hz)


async def unobserved(harness: Any, target: Target, watch: Stopwatch) -> Measured:
    """Python wakes once a frame, for the stopwatch."""
    return await watch.result


async def clocked(harness: Any, target: Target, watch: Stopwatch) -> Measured:
    """A user's test at its fastest: cocotb's GPI clock, and nothing that wakes Python."""
    Clock(harness.clk, target.clock_ps, "ps", impl="gpi").start(start_high=False)
    return await watch.result


async def attached(harness: Any, target: Target, watch: Stopwatch) -> Measured:
    """The same with a chain of chips on it, which answers on SOUT and XERR, expects each picture and keeps coverage."""
    pins = {"sout": harness.sout, "xerr": harness.xerr}
    leds = attach(harness, target.chip, chain=target.chain, pins=pins, coverage="coverage")

    async def expect_each() -> None:
        for picture in pictures(target):
            leds.expect(picture)
            await harness.shown.rising_edge

    expecting = cocotb.start_soon(expect_each())
    measured = await clocked(harness, target, watch)
    expecting.cancel()
    await leds.all_shown()
    assert leds.coverage.hits["light"]["lit cycle"] >= _WARM_UP_FRAMES + measured.frames, "not every frame was seen"
    return measured


async def usual(harness: Any, target: Target, watch: Stopwatch) -> Measured:
    """A Python clock, and the pins read on every tick into a shift register. It checks no timing and no light."""
    Clock(harness.clk, target.clock_ps, "ps", impl="py").start(start_high=False)
    length = 12 * target.channels
    pins = [getattr(harness, name) for name in ("sclk", "sin", "xlat", "blank", "gsclk", "vprg")]
    register, latched, was_sclk, was_xlat = 0, [], 0, 0
    while not watch.result.done():
        await harness.clk.rising_edge
        sclk, sin, xlat, *_ = [int(pin.value) for pin in pins]
        if sclk > was_sclk:
            register = (register << 1 | sin) & (1 << length) - 1
            harness.sout.value = register >> length - 1
        if xlat > was_xlat:
            latched.append([register >> low & 0xFFF for low in range(0, length, 12)])
        was_sclk, was_xlat = sclk, xlat
    written = list(islice(pictures(target), _WARM_UP_FRAMES + watch.result.result().frames))
    assert latched[-len(written) :] == written, "the frames latched are not those written"
    return await watch.result


@cocotb.test()
async def run_workload(harness: Any) -> None:
    workload = Workload(**json.loads(os.environ[ENVIRONMENT_NAME]))
    bench = {each.__name__: each for each in (checked, unobserved, clocked, attached, usual)}[workload.bench]
    if bench not in (checked, attached):
        harness.sout.value, harness.xerr.value = 0, 1
    target = workload.target()
    measured = await bench(harness, target, Stopwatch(harness, target, workload))
    Path(RESULT_FILE).write_text(json.dumps(asdict(measured)))
