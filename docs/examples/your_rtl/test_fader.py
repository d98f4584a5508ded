"""Run it with `python test_fader.py`. It exits with 1 until the bug in fader.v is mended."""

import sys
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

from tlcbench import attach


@cocotb.test()
async def every_channel_gets_its_level(dut):
    leds = attach(dut, "tlc5940", chain=2, prefix="led_")
    dut.base.value = 5
    Clock(dut.clk, 20, "ns").start()

    frame = await leds.next_frame()

    levels = [5 + 8 * channel for channel in range(32)]
    assert frame.values.tolist() == levels
    assert frame.cycle.steps.tolist() == levels


if __name__ == "__main__":
    runner = get_runner("icarus")
    runner.build(sources=[Path(__file__).with_name("fader.v")], hdl_toplevel="fader", build_dir="build", always=True)
    tests, failed = get_results(runner.test(test_module="test_fader", hdl_toplevel="fader"))
    sys.exit(1 if failed or not tests else 0)
