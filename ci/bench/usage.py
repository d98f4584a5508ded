"""Measuring CPU time and memory on a machine whose speed wanders."""

from __future__ import annotations

import os
import resource
import subprocess
import sys
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from typing import TypeVar

from tlcbench.process import die_with_parent, require_success

T = TypeVar("T")


@dataclass(frozen=True)
class Usage:
    cpu_s: float
    """User and system time, with that of its children."""
    peak_mb: float
    """Of the largest of its processes."""
    output: str


def megabytes(usage: resource.struct_rusage) -> float:
    return usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024) / 1e6


def run_measured(command: Sequence[str | Path], log: Path) -> Usage:
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdout=output, stderr=subprocess.STDOUT, preexec_fn=die_with_parent)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    require_success(Path(command[0]).name, process.returncode, log)
    return Usage(usage.ru_utime + usage.ru_stime, megabytes(usage), log.read_text(errors="replace"))


def side_by_side(*lanes: Sequence[Callable[[], T]]) -> list[list[T]]:
    """Runs the lanes at once on one core, so that whatever else slows that core slows them all alike."""

    def run(lane: Sequence[Callable[[], T]]) -> list[T]:
        if sys.platform == "linux":
            os.sched_setaffinity(0, {max(os.sched_getaffinity(0))})
        return [action() for action in lane]

    with ThreadPoolExecutor(len(lanes)) as pool:
        return list(pool.map(run, lanes))
