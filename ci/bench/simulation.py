"""What checking costs, and how that grows. The targets are set for Icarus."""

from __future__ import annotations

from dataclasses import replace

from tlcbench.sim.process import ToolError

from .figures import Figure, Options
from .workload import Workload, measure

_FOUR_CHIPS = Workload("tlc5940", {"CHIPS": 4}, frames=10)
_ROUNDS = 3


def speed(options: Options) -> list[Figure]:
    workloads = [_FOUR_CHIPS, replace(_FOUR_CHIPS, bench="unobserved"), replace(_FOUR_CHIPS, bench="usual", frames=1)]
    # In turn, and the best of each: other work on the machine can only add time.
    runs = [(workload, measure(workload, options)) for _ in range(_ROUNDS) for workload in workloads]
    if len(lengths := {run.simulated_ps / workload.frames for workload, run in runs}) > 1:
        raise ToolError(f"the benches did not simulate the same: a frame took {sorted(lengths)} ps")
    checked, unobserved, usual = (max(w.frames / run.cpu_s for w, run in runs if w is each) for each in workloads)
    figures = [
        Figure("fully checked", checked, "frames/s"),
        Figure("nothing observing", unobserved, "frames/s"),
        Figure("usual cocotb bench", usual, "frames/s"),
        Figure("checked against unobserved", 100 * checked / unobserved, "%", at_least=60),
        Figure("checked against usual", checked / usual, "times", at_least=4),
    ]
    return figures if options.simulator == "icarus" else [replace(figure, at_least=None) for figure in figures]


def scaling(options: Options) -> list[Figure]:
    more_chips = replace(_FOUR_CHIPS, parameters={"CHIPS": 40})
    more_frames = replace(_FOUR_CHIPS, frames=10 * _FOUR_CHIPS.frames)
    before, wide, long, after = (measure(w, options) for w in (_FOUR_CHIPS, more_chips, more_frames, _FOUR_CHIPS))
    base = (before.cpu_s + after.cpu_s) / (before.pin_edges + after.pin_edges)
    return [
        Figure("time per pin edge, 4 chips", 1e6 * base, "µs"),
        Figure("the same with 40 chips", wide.cpu_s / wide.pin_edges / base, "times", at_most=1.3),
        Figure("the same at 10 times the frames", long.cpu_s / long.pin_edges / base, "times", at_most=1.3),
        Figure("peak memory, 4 chips", before.peak_mb, "MB"),
        Figure("the same at 10 times the frames", long.peak_mb / before.peak_mb, "times", at_most=1.05),
    ]
