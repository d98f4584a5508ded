"""Writes down every cycle of light and every word that the firmware reports, for test_processor.py to judge."""

import json
import os
from pathlib import Path

import cocotb
from cocotb.triggers import Timer

from tlcbench import attach

END = 0xE0D


@cocotb.test(timeout_time=20, timeout_unit="ms")
async def watch(board):
    asked = json.loads(os.environ["EXERCISE"])
    leds = attach(board, asked["chip"], fail_on="warning", **asked["model"])
    seen = {"cycles": [], "reports": []}

    async def watch_light():
        while True:
            cycle = await leds.next_cycle()
            seen["cycles"].append((int(cycle.row), cycle.steps.tolist()))

    await Timer(1, "us")
    if asked["open"] is not None:
        await leds.set_open(asked["open"])
    cocotb.start_soon(watch_light())
    while seen["reports"][-1:] != [END]:
        await board.reporting.falling_edge
        seen["reports"].append(int(board.report.value))
    seen["retries"] = int(board.retries.value)
    if asked["corrects"]:
        seen["correction"] = leds.latched("dc").tolist()
    Path("seen.json").write_text(json.dumps(seen))
