"""`tlcbench check` on large VCD files and long captures, as a whole process."""

from __future__ import annotations

import random
import re
import shutil
import sys
from functools import partial
from pathlib import Path
from statistics import fmean

import numpy as np

from tlcbench.diagnosis.rules import RULES
from tlcbench.process import ToolError
from tlcmodels.tlc5940 import Tlc5940

from . import arduino
from .figures import Figure, Options, Skipped
from .usage import Usage, run_measured, side_by_side

_MB = 50
_SECONDS = 10
_FLOATING_EDGES = 300_000
_CHANNELS = 64
_HALF_PERIOD_NS = 50
"""Every change is on this grid, and SCLK changes on every point of it, so no coarser sampling can decode it."""
_HEADER = """$timescale 1ns $end
$scope module board $end
$var wire 1 ! sin $end
$var wire 1 " sclk $end
$var wire 1 + xlat $end
$var wire 1 , blank $end
$var wire 1 - gsclk $end
$upscope $end
$enddefinitions $end
#0
0!
0"
0+
1,
0-
"""


def _frame(words: list[int]) -> list[str]:
    """The changes at each point of the grid: a PWM cycle, during which `words` are shifted, and their latch."""
    bits = "".join(f"{word:012b}" for word in words)
    steps = ["0-\n", "1-\n"] * 4096 + ["0-\n", "1,\n", "1+\n", "0+\n", "0,\n"]
    for at, bit in enumerate(bits):
        steps[2 * at] += f"{bit}!\n" * (not at or bit != bits[at - 1])
        steps[2 * at + 1] += '1"\n'
        steps[2 * at + 2] += '0"\n'
    return steps


def write_vcd(path: Path, megabytes: float) -> list[int]:
    """Four TLC5940s on 10 MHz clocks. Returns the words that were shifted."""
    pick = random.Random(1)
    pictures = [[pick.getrandbits(12) for _ in range(_CHANNELS)] for _ in range(16)]
    templates = ["".join(f"#%d\n{step}" for step in _frame(words)) for words in pictures]
    times = _HALF_PERIOD_NS * np.arange(1, 1 + templates[0].count("#"))
    sent: list[int] = []
    with path.open("w") as file:
        size, frame = file.write(_HEADER), 0
        while size < megabytes * 1e6:
            size += file.write(templates[frame % len(pictures)] % tuple((times + frame * times[-1]).tolist()))
            sent += pictures[frame % len(pictures)]
            frame += 1
        file.write(f"#{times[0] + frame * times[-1]}\n")
    return sent


def time_check(path: Path, latches: int) -> Usage:
    usage = run_measured([sys.executable, "-m", "tlcbench", "check", path, "--chip=tlc5940"], path.with_suffix(".txt"))
    if not re.search(rf"\b{latches} pictures\b", usage.output):
        raise ToolError(f"check did not find the file's {latches} latches:\n{usage.output}")
    return usage


def run_check(path: Path, sent: list[int]) -> Usage:
    return time_check(path, len(sent) // _CHANNELS)


def run_sigrok(path: Path, sent: list[int]) -> Usage:
    decoder = ["-P", "spi:clk=sclk:mosi=sin:wordsize=12", "-A", "spi=mosi-data"]
    command = ["sigrok-cli", "-i", str(path), "-I", f"vcd:downsample={_HALF_PERIOD_NS}", *decoder]
    usage = run_measured(command, path.with_suffix(".log"))
    if [int(word, 16) for word in re.findall(r"spi-1: (\w+)", usage.output)] != sent:
        raise ToolError("sigrok-cli did not decode the words in the file")
    return usage


def against_sigrok(options: Options) -> list[Figure]:
    if not shutil.which("sigrok-cli"):
        raise Skipped("sigrok-cli is missing: install it with `sudo apt-get install sigrok-cli`")
    sent = write_vcd(path := options.folder / "pins.vcd", _MB)
    (ours,), (theirs,) = side_by_side([partial(run_check, path, sent)], [partial(run_sigrok, path, sent)])
    return [
        Figure(f"tlcbench check, {_MB} MB", ours.cpu_s, "s"),
        Figure("sigrok-cli's SPI decoder", theirs.cpu_s, "s"),
        Figure("check against sigrok-cli", ours.cpu_s / theirs.cpu_s, "times", at_most=0.35),
    ]


def large_file(options: Options) -> list[Figure]:
    paths = {megabytes: options.folder / f"{megabytes}.vcd" for megabytes in (_MB, 10 * _MB)}
    check_small, check_large = (partial(run_check, path, write_vcd(path, size)) for size, path in paths.items())
    small, (large,) = side_by_side([check_small] * 4, [check_large])
    return [
        Figure(f"tlcbench check, {10 * _MB} MB", large.cpu_s, "s"),
        Figure(
            f"time per byte against {_MB} MB",
            large.cpu_s / 10 / fmean(run.cpu_s for run in small),
            "times",
            at_most=1.3,
        ),
        Figure("peak memory", large.peak_mb, "MB", at_most=1000),
    ]


def against_unpacking(options: Options) -> list[Figure]:
    latches = arduino.write_session(path := options.folder / "board.sr", _SECONDS)
    unpack = partial(run_measured, [sys.executable, arduino.__file__, path], path.with_suffix(".log"))
    (ours,), least = side_by_side([partial(time_check, path, latches)], [unpack] * 4)
    least_s = fmean(run.cpu_s for run in least)
    return [
        Figure(f"tlcbench check, {_SECONDS} s at 24 MHz", ours.cpu_s, "s"),
        Figure("unpacking it and finding its edges", least_s, "s", note=least[0].output.strip()),
        Figure("check against that", ours.cpu_s / least_s, "times", at_most=4),
    ]


def floating_pin(options: Options) -> list[Figure]:
    """Two rounds of a healthy board have as many edges as one round and the noise."""
    latches = arduino.write_session(healthy := options.folder / "healthy.sr", 0.066)
    figures = []
    for pin in ("XLAT", "BLANK"):
        arduino.write_session(path := options.folder / f"{pin}.sr", 0, floating=pin, edges=_FLOATING_EDGES)
        (ours,), (usual,) = side_by_side([partial(_time_noise, path, pin)], [partial(time_check, healthy, latches)])
        figures += [
            Figure(f"tlcbench check, {pin} floating", ours.cpu_s, "s"),
            Figure("against a healthy capture with as many edges", ours.cpu_s / usual.cpu_s, "times", at_most=3),
            Figure("peak memory", ours.peak_mb, "MB", at_most=300),
        ]
    return figures


def _time_noise(path: Path, pin: str) -> Usage:
    """The noise is allowed, so that the check ends with 0."""
    allowed = f"--allow={','.join(rule.name for rule in (*RULES, *Tlc5940().rules))}"
    usage = run_measured(
        [sys.executable, "-m", "tlcbench", "check", path, "--chip=tlc5940", allowed], path.with_suffix(".txt")
    )
    if f"{pin} picks up noise" not in usage.output:
        raise ToolError(f"check did not find the noise on {pin}:\n{usage.output}")
    return usage


def long_capture(options: Options) -> list[Figure]:
    paths = {seconds: options.folder / f"{seconds}.sr" for seconds in (_SECONDS, 10 * _SECONDS)}
    check_short, check_long = (partial(time_check, path, arduino.write_session(path, s)) for s, path in paths.items())
    short, (long,) = side_by_side([check_short] * 3, [check_long])
    slowing = long.cpu_s / 10 / fmean(run.cpu_s for run in short)
    return [
        Figure(f"tlcbench check, {10 * _SECONDS} s at 24 MHz", long.cpu_s, "s"),
        Figure(f"time per second of capture against {_SECONDS} s", slowing, "times", at_most=1.3),
        Figure("peak memory", long.peak_mb, "MB", at_most=500),
    ]
