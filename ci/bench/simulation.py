"""What checking costs, and how that grows."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

from tlcbench.process import ToolError

from .bare import prepare_bare
from .figures import Figure, Options
from .usage import side_by_side
from .workload import Measured, Workload, prepare

_FOUR_CHIPS = Workload("tlc5940", {"CHIPS": 4}, frames=10)
_TIMED = replace(_FOUR_CHIPS, frames=2, least_cpu_s=6)


def _frame_rates(*benches: Callable[[], Measured]) -> list[float]:
    runs = [run for (run,) in side_by_side(*([bench] for bench in benches))]
    if len(lengths := {run.simulated_ps / run.frames for run in runs}) > 1:
        raise ToolError(f"the benches did not simulate the same: a frame took {sorted(lengths)} ps")
    return [run.frames / run.cpu_s for run in runs]


def speed(options: Options) -> list[Figure]:
    workloads = _TIMED, replace(_TIMED, bench="unobserved"), replace(_TIMED, bench="usual")
    benches, on_icarus = [prepare(workload, options) for workload in workloads], options.simulator == "icarus"
    checked, unobserved, usual, *bare = _frame_rates(*benches, *[] if on_icarus else [prepare_bare(_TIMED, options)])
    return [
        Figure("fully checked", checked, "frames/s"),
        Figure("nothing observing", unobserved, "frames/s"),
        Figure("usual cocotb bench", usual, "frames/s"),
        *(Figure("bare C++ loop", rate, "frames/s") for rate in bare),
        Figure("checked against unobserved", 100 * checked / unobserved, "%", at_least=60 if on_icarus else None),
        Figure("checked against usual", checked / usual, "times", at_least=3.5 if on_icarus else None),
        *(Figure("checked against the bare loop", 100 * checked / rate, "%", at_least=12) for rate in bare),
    ]


def attach(options: Options) -> list[Figure]:
    workloads = replace(_TIMED, bench="clocked"), replace(_TIMED, bench="attached")
    without, attached = _frame_rates(*(prepare(workload, options) for workload in workloads))
    return [
        Figure("a test on cocotb's GPI clock", without, "frames/s"),
        Figure("with attach, expect and coverage", attached, "frames/s"),
        Figure(
            "time with attach against without",
            without / attached,
            "times",
            at_most=1.4 if options.simulator == "icarus" else None,
        ),
    ]


def scaling(options: Options) -> list[Figure]:
    more_chips = replace(_FOUR_CHIPS, parameters={"CHIPS": 40})
    more_frames = replace(_FOUR_CHIPS, frames=10 * _FOUR_CHIPS.frames)
    # The short runs are repeated, to last about as long as the long one.
    repeats = (_FOUR_CHIPS, 5), (more_chips, 2), (more_frames, 1)
    base, wide, long = side_by_side(*([prepare(workload, options)] * count for workload, count in repeats))
    return [
        Figure("time per pin edge, 4 chips", 1e6 * _per_edge(base), "µs"),
        Figure("the same with 40 chips", _per_edge(wide) / _per_edge(base), "times", at_most=1.3),
        Figure("the same at 10 times the frames", _per_edge(long) / _per_edge(base), "times", at_most=1.3),
        Figure("peak memory, 4 chips", base[0].peak_mb, "MB"),
        Figure("the same at 10 times the frames", long[0].peak_mb / base[0].peak_mb, "times", at_most=1.05),
    ]


def _per_edge(runs: list[Measured]) -> float:
    return sum(run.cpu_s for run in runs) / sum(run.pin_edges for run in runs)
