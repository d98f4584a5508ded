"""Simulates an example in Icarus, with models of two TLC5940s on its `led_` pins, and prints their light."""

import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from tlcbench import attach

CLOCK_HZ = 25_000_000
RAMP = [10 * (dot + 1) for dot in range(32)]
OPEN_LED = 21


async def power_up(dut):
    leds = attach(dut, "tlc5940", chain=2, prefix="led_", fail_on="warning", timeout_ms=2)
    dut.rst.value = 1
    Clock(dut.clk, 10**9 // CLOCK_HZ, "ns", impl="gpi").start(start_high=False)
    await ClockCycles(dut.clk, 4)
    dut.rst.value = 0
    return leds


async def expect(leds, levels):
    steps = (await leds.shows(levels)).cycle.steps.tolist()
    print("light:", *steps)
    assert steps == levels


@cocotb.test()
async def ramp(dut):
    await expect(await power_up(dut), RAMP)


@cocotb.test()
async def open_led(dut):
    leds = await power_up(dut)
    await leds.set_open(OPEN_LED)
    await expect(leds, RAMP)
    await expect(leds, [0 if dot == OPEN_LED else level for dot, level in enumerate(RAMP)])


def simulate(sources, top, folder, test, parameters=None):
    """Runs one of the tests above, and exits with its result."""
    runner, folder = get_runner("icarus"), Path(folder).resolve()
    settings = {"hdl_toplevel": top, "build_dir": folder}
    runner.build(sources=sources, parameters=parameters or {}, timescale=("1ns", "1ps"), always=True, **settings)
    tests, failed = get_results(runner.test(test_module="light", testcase=test, **settings))
    sys.exit(1 if failed or not tests else 0)


if __name__ == "__main__":
    # python light.py TOP FILE.v ...
    simulate(sys.argv[2:], sys.argv[1], "build", "ramp")
