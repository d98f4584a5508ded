"""What `tlcbench sim` prints: a line for each test, then the failures, then one table."""

from __future__ import annotations

import sys
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

from tlcmodels.units import format_span

from ..suites.job import Job
from ..suites.runner import Outcome, Verdict


@dataclass
class Summary:
    total: int
    folder: Path
    stream: TextIO = field(default_factory=lambda: sys.stdout)
    results: list[tuple[Job, Outcome]] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)

    @property
    def failures(self) -> list[tuple[Job, Outcome]]:
        return [(job, outcome) for job, outcome in self.results if outcome.verdict is not Verdict.PASSED]

    def add(self, job: Job, outcome: Outcome, seconds: float) -> None:
        self.results.append((job, outcome))
        passed = outcome.verdict is Verdict.PASSED
        word = "ok" if passed else outcome.verdict.value.upper()
        line = f"[{len(self.results):{len(str(self.total))}}/{self.total}] {word:7} {job.name}  {seconds:.1f} s"
        if self.stream.isatty():
            print(f"\r\x1b[K{line}", end="" if passed else "\n", file=self.stream, flush=True)
        else:
            print(line, file=self.stream, flush=True)

    def print_end(self) -> None:
        lines = ["\r\x1b[K" if self.stream.isatty() else ""]
        for job, outcome in self.failures:
            lines += [f"{outcome.verdict.value.upper()} {job.name}"]
            lines += [f"  {line}" for line in outcome.message.splitlines()]
            lines += [f"  log:    {self.folder / job.name / 'sim.log'}", f"  replay: {job.replay_command}", ""]
        lines += [*sorted(self.notes), ""] if self.notes else []
        table = [("chip", "tests", "failed", "frames checked", "tightest timing margin")]
        for chip in dict.fromkeys(sorted(job.chip for job, _ in self.results)):
            outcomes = [outcome for job, outcome in self.results if job.chip == chip]
            slacks = [(slack, rule) for outcome in outcomes for rule, slack in outcome.slack_ps.items()]
            tightest = f"{format_span(min(slacks)[0])} ({min(slacks)[1]})" if slacks else "-"
            failed = sum(outcome.verdict is not Verdict.PASSED for outcome in outcomes)
            table.append((chip, str(len(outcomes)), str(failed), str(sum(o.frames for o in outcomes)), tightest))
        lines += [f"{row[0]:<11}{row[1]:>6}{row[2]:>8}{row[3]:>16}  {row[4]}" for row in table]
        lines += ["", f"{len(self.results) - len(self.failures)} passed, {len(self.failures)} failed"]
        print("\n".join(lines), file=self.stream)
