"""What every stage of the sign-off gives back, and the command line that they share."""

from __future__ import annotations

import argparse
import json
import os
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass, field
from pathlib import Path

from tlcbench.cli.options import chip_name
from tlcbench.controllers import CONTROLLERS, controller_name
from tlcbench.errors import InputError
from tlcbench.files import output_file
from tlcbench.process import ToolError

ROOT = Path(__file__).resolve().parents[2]


@dataclass(frozen=True)
class Options:
    controllers: Sequence[str] = CONTROLLERS
    seed: int = 1
    workers: int = os.cpu_count() or 1
    folder: Path = ROOT / "build" / "signoff"
    """Each stage keeps its scratch in a folder of its name here, and its result beside it."""


@dataclass(frozen=True)
class Check:
    name: str
    passed: bool
    measured: str
    wanted: str


@dataclass
class Stage:
    name: str
    method: str
    """A sentence or two on how the figures were got."""
    checks: list[Check] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """What a reader must know: waivers, survivors, results that are only bounded."""
    data: dict[str, object] = field(default_factory=dict)
    """Raw figures, for the JSON report."""
    seconds: float = 0

    @property
    def passed(self) -> bool:
        """A stage that checked nothing has not passed."""
        return bool(self.checks) and all(check.passed for check in self.checks)

    def __str__(self) -> str:
        width = max((len(check.name) for check in self.checks), default=0)
        lines = [f"{self.name}: {'passed' if self.passed else 'FAILED'} in {self.seconds:.0f} s"]
        for check in self.checks:
            verdict = "ok  " if check.passed else "FAIL"
            lines.append(f"  {verdict} {check.name:<{width}}  {check.measured} (wanted: {check.wanted})")
        return "\n".join(lines + [f"  - {note}" for note in self.notes])


Run = Callable[[Options], Stage]


def run_stage(name: str, run: Run, options: Options) -> Stage:
    """Times a stage, prints it and saves it. A tool that cannot run makes a failed stage, never a missing one."""
    started = time.monotonic()
    saved = options.folder / f"{name}.json"
    saved.unlink(missing_ok=True)
    options.folder.mkdir(parents=True, exist_ok=True)
    try:
        stage = run(options)
    except (InputError, ToolError) as error:
        stage = Stage(name, "It could not run.", [Check("tools", False, str(error), "a result")])
    stage.seconds = time.monotonic() - started
    with output_file(saved) as scratch:
        scratch.write_text(json.dumps({**asdict(stage), "passed": stage.passed}, indent=1))
    print(stage, flush=True)
    return stage


def commit() -> str:
    try:
        command = ["git", "describe", "--always", "--abbrev=10", "--dirty"]
        return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip()
    except (OSError, subprocess.CalledProcessError):
        return "unknown"


def parse_options(description: str | None, argv: Sequence[str] | None = None) -> Options:
    parser = argparse.ArgumentParser(description=description)
    parser.add_argument("chips", nargs="*", type=chip_name, metavar="CHIP")
    parser.add_argument("--seed", type=int, default=Options.seed)
    parser.add_argument("--jobs", "-j", type=int, default=Options.workers)
    parser.add_argument("--folder", type=Path, default=Options.folder)
    args = parser.parse_args(argv)
    controllers = tuple(dict.fromkeys(map(controller_name, args.chips))) or CONTROLLERS
    return Options(controllers, args.seed, args.jobs, args.folder.resolve())


def main(name: str, run: Run) -> None:
    """For a stage's `if __name__ == "__main__"`."""
    options = parse_options(sys.modules["__main__"].__doc__)
    raise SystemExit(0 if run_stage(name, run, options).passed else 1)
