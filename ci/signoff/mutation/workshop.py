"""One process's copy of the Verilog, and each question that can be put about it. Answers are cached by content."""

from __future__ import annotations

import os
import shutil
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import NamedTuple

import tlcbench
import tlcmodels
from tlcbench import sources
from tlcbench.process import ToolError
from tlcbench.suites.job import Job
from tlcbench.suites.runner import TIMEOUT_S, Verdict, run_job

from ..stage import ROOT
from . import miter
from .cache import cached, content
from .forked_pytest import Tested, run_pytest
from .replay import RECORDING, Ports, Replayed, elaborate, replay
from .sample import Mutant
from .scopes import Scope


class Baseline(NamedTuple):
    seconds: float
    design: str
    recording: str

    @property
    def patience_s(self) -> float:
        """When a mutant has hung. There is room for a machine that has become busy."""
        return 20 + 10 * self.seconds


@cache
def bench_version() -> str:
    """A hash of the models and the bench."""
    bench = Path(tlcbench.__file__).parent
    folders = [Path(tlcmodels.__file__).parent, *(bench / name for name in ("controllers", "sim", "uvm", "suites"))]
    files = (file for folder in folders for file in folder.rglob("*") if file.suffix in (".py", ".v"))
    return content([ROOT / "ci/constraints.txt", *files])


def job_version(job: Job) -> tuple[str, str]:
    return job.to_json(), bench_version()


@cache
def tool_versions() -> str:
    answers = (subprocess.run([tool, "-V"], capture_output=True, check=False).stdout for tool in ("iverilog", "yosys"))
    return repr([sys.version, *(answer.splitlines()[:1] for answer in answers)])


class Workshop:
    def __init__(self, hdl: Path, folder: Path) -> None:
        self._cache = folder / "cache"
        self.folder = folder / "work" / str(os.getpid())
        self._hdl = self.folder / "hdl"
        shutil.rmtree(self.folder, ignore_errors=True)
        shutil.copytree(hdl, self._hdl, copy_function=shutil.copyfile)
        self._designs: dict[str, tuple[Ports, list[Path]]] = {}

    @contextmanager
    def changed(self, file: str, text: str) -> Iterator[None]:
        path = self._hdl / file
        original = path.read_bytes()
        path.write_text(text, encoding="utf-8")
        try:
            yield
        finally:
            path.write_bytes(original)

    def baseline(self, job: Job) -> Baseline:
        """Runs the job unmutated, and records the design's ports. Raises ToolError unless it passes."""
        ports, files = self._design(job)

        def record() -> Baseline:
            (top,) = (file for file in files if file.stem == job.resolve()[1].design().top)
            before, end, after = top.read_text(encoding="utf-8").rpartition("endmodule")
            started = time.monotonic()
            with self.changed(str(top), before + ports.recorder + end + after):
                problem = self._run(job, TIMEOUT_S)
            if problem or not (design := elaborate(ports, files, self.folder)):
                raise ToolError(f"{job.name} does not pass unmutated: {problem or 'its replay does not compile'}")
            recording = self.folder / "job" / RECORDING
            baseline = Baseline(time.monotonic() - started, design, content([recording]))
            (self._cache / baseline.recording).mkdir(exist_ok=True)
            recording.replace(self._cache / baseline.recording / RECORDING)
            return baseline

        return Baseline(*cached(self._cache, ("baseline", self._key(job), job_version(job)), record))

    def elaborated(self, mutant: Mutant, job: Job) -> str | None:
        """A hash of the design with the job's parameters, or None if it does not compile."""
        with self.changed(mutant.file, mutant.text):
            return cached(self._cache, ("design", self._key(job)), lambda: elaborate(*self._design(job), self.folder))

    def replay(self, mutant: Mutant, job: Job, baseline: Baseline) -> Replayed:
        def compare() -> Replayed:
            design = elaborate(*self._design(job), self.folder)
            cached(self._cache, ("design", self._key(job)), lambda: design)
            if design in (None, baseline.design):
                return Replayed.IDENTICAL if design else Replayed.REFUSED
            return replay(self.folder, self._cache / baseline.recording / RECORDING, baseline.patience_s)

        with self.changed(mutant.file, mutant.text):
            return Replayed(cached(self._cache, ("replay", self._key(job), baseline[1:]), compare))

    def failure(self, mutant: Mutant, job: Job, baseline: Baseline) -> str:
        """What the bench finds wrong with the mutant, if anything. Raises ToolError if it crashes or hangs."""
        with self.changed(mutant.file, mutant.text):
            key = ("run", self._key(job), job_version(job))
            return cached(self._cache, key, lambda: self._run(job, baseline.patience_s))

    def pytest(self, scope: Scope, mutant: Mutant | None = None, only: str = "") -> Tested:
        def run() -> dict[str, object]:
            module = Path(sources.__file__).resolve()
            text = module.read_text().replace("\n\n\ndef ", f"\nHDL = Path({str(self._hdl)!r})\n\n\ndef ", 1)
            arguments = [only] if only else [*scope.test_files, "-k", scope.keywords]
            return asdict(run_pytest(arguments, self.folder, 60, changed={module: text}))

        file = mutant.file if mutant else scope.files[0]
        with self.changed(file, mutant.text if mutant else (self._hdl / file).read_text(encoding="utf-8")):
            files = [*self._hdl.rglob("*.v"), *(ROOT / name for name in scope.test_files)]
            return Tested(**cached(self._cache, ("pytest", scope.name, only, content(files), bench_version()), run))  # type: ignore[arg-type]

    def proves(self, mutant: Mutant, job: Job) -> bool:
        def original() -> str:
            return miter.write_aiger(*self._design(job), self.folder, "original").read_bytes().hex()

        def prove() -> bool:
            try:
                miter.write_aiger(*self._design(job), self.folder, "mutant")
                return miter.prove(self.folder)
            except ToolError:  # Such as for a logic loop, or a memory of another shape.
                return False

        aiger = cached(self._cache, ("aiger", self._key(job), miter.TO_AIGER), original)
        (self.folder / "original.aig").write_bytes(bytes.fromhex(aiger))
        with self.changed(mutant.file, mutant.text):
            return cached(self._cache, ("proof", aiger, self._key(job), miter.TO_AIGER, miter.PROOFS), prove)

    def _design(self, job: Job) -> tuple[Ports, list[Path]]:
        if job.name not in self._designs:
            _, target = job.resolve()
            design = target.design(self._hdl)
            self._designs[job.name] = Ports(design, target.make_model()), list(design.sources)
        return self._designs[job.name]

    def _key(self, job: Job) -> tuple[str, ...]:
        ports, files = self._design(job)
        return ports.player, content(files), tool_versions()

    def _run(self, job: Job, timeout_s: float) -> str:
        shutil.rmtree(self.folder / "job", ignore_errors=True)
        outcome = run_job(job, self.folder / "job", hdl=self._hdl, timeout_s=timeout_s)
        if outcome.verdict is Verdict.CRASHED:
            raise ToolError(f"{job.name} crashed: {outcome.message}")
        return outcome.message if outcome.verdict is Verdict.FAILED else ""
