"""The controller on Verilator with nothing around it but a C++ loop: the fastest that the RTL can be run."""

from __future__ import annotations

import shutil
import tempfile
from collections.abc import Callable
from pathlib import Path

from tlcbench.process import run_tool
from tlcbench.sim.runners.verilator_install import find_verilator

from .figures import Options, Skipped
from .usage import run_measured
from .workload import MODULUS, STRIDE, Measured, Workload

_LOOP = """
#include <cstdio>
#include <ctime>
#include "Vtop.h"

int main() {
    Vtop top;
    long clocks = 0, frames = 0, level = 0, first_clock = 0;
    top.xerr = top.wr_en = 1;
    for (double start = 0;; ++clocks) {
        top.rst = clocks < 3;
        top.wr_data = level & 0xFFF;
        top.commit = top.wr_addr == CHANNELS - 1;
        top.clk = 0;
        top.eval();
        const bool taken = top.ready && !top.rst;
        top.clk = 1;
        top.eval();
        if (taken) {
            top.wr_addr = (top.wr_addr + 1) % CHANNELS;
            level = (level + STRIDE) % MODULUS;
        }
        if (!top.shown) continue;
        const double now = double(std::clock()) / CLOCKS_PER_SEC;
        if (++frames == 2) start = now, first_clock = clocks;
        if (frames > 2 && now - start >= SECONDS)
            return std::printf("%ld %f %ld\\n", frames - 2, now - start, clocks - first_clock) < 0;
    }
}
"""


def prepare_bare(workload: Workload, options: Options) -> Callable[[], Measured]:
    """As `prepare`, for the TLC5940."""
    verilator, target = find_verilator(), workload.target()
    if not (verilator and shutil.which("g++")):
        raise Skipped("it needs g++ and the Verilator that `make setup SIM=verilator` installs")
    design, folder = target.design(), Path(tempfile.mkdtemp(dir=options.folder))
    constants = {"CHANNELS": target.channels, "STRIDE": STRIDE, "MODULUS": MODULUS, "SECONDS": workload.least_cpu_s}
    (folder / "loop.cpp").write_text("".join(f"#define {name} {value}\n" for name, value in constants.items()) + _LOOP)
    verilate: list[str | Path] = [verilator.program, "--cc", "-O3", "-Wno-fatal", "--prefix", "Vtop", "--Mdir", "."]
    verilate += ["--top-module", design.top, *(f"-G{name}={value}" for name, value in design.parameters.items())]
    run_tool([*verilate, *design.sources], folder, folder / "log", 600, verilator.environment)
    parts = ["verilated.cpp", "verilated_threads.cpp", *sorted(path.name for path in folder.glob("*.cpp"))]
    (folder / "all.cc").write_text("".join(f'#include "{part}"\n' for part in parts))
    run_tool(
        ["g++", "-O2", "-w", "-DVL_TIME_CONTEXT", *verilator.includes, "all.cc", "-obare", "-pthread"],
        folder,
        folder / "log",
        600,
    )

    def run() -> Measured:
        usage = run_measured([folder / "bare"], folder / "out")
        frames, cpu_s, clocks = usage.output.split()
        return Measured(int(frames), float(cpu_s), int(clocks) * target.clock_ps, usage.peak_mb)

    return run
