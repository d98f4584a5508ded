"""What `tlcbench sim` prints: its progress, and then a table or the causes of the failures."""

from __future__ import annotations

import sys
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TextIO

from tlcmodels.units import format_span, format_time

from ..report.wording import counted
from ..suites.causes import Cause, Result
from ..suites.job import Job
from ..suites.runner import Outcome, Verdict
from .waveform import Waveform

_MARKS = {Verdict.PASSED: ".", Verdict.FAILED: "F", Verdict.CRASHED: "E"}
_MARKS_IN_LINE = 100
_CAUSES_IN_BRIEF = 2
"""After the first, which is told in full. With these the report fits 24 lines."""
_WIDTH = 118


@dataclass
class Summary:
    total: int
    folder: Path
    verbose: bool = False
    stream: TextIO = field(default_factory=lambda: sys.stdout)
    results: list[Result] = field(default_factory=list)
    waveforms: dict[str, Waveform] = field(default_factory=dict)
    """By the job's name."""
    causes: list[Cause] = field(default_factory=list)

    @property
    def failures(self) -> list[Result]:
        return [(job, outcome) for job, outcome in self.results if outcome.verdict is not Verdict.PASSED]

    def add(self, job: Job, outcome: Outcome, seconds: float) -> None:
        self.results.append((job, outcome))
        done = len(self.results)
        count = f"[{done:{len(str(self.total))}}/{self.total}]"
        if self.verbose:
            word = "ok" if outcome.verdict is Verdict.PASSED else outcome.verdict.value.upper()
            text = f"{count} {word:7} {job.name}  {seconds:.1f} s\n"
        elif self.stream.isatty():
            text = f"\r\x1b[K{count} {len(self.failures)} failed  {job.name}"
        else:
            text = _MARKS[outcome.verdict] + (f" {count}\n" if done % _MARKS_IN_LINE == 0 or done == self.total else "")
        print(text, end="", file=self.stream, flush=True)

    def print_end(self, junit: Path) -> None:
        lines = ["\r\x1b[K" if self.stream.isatty() else ""]
        lines += self._causes(self.causes, junit) if self.causes else self._table()
        lines += ["", f"{len(self.results) - len(self.failures)} passed, {len(self.failures)} failed"]
        print("\n".join(lines), file=self.stream)

    def _table(self) -> list[str]:
        paths = sorted(f"waveform: {waveform.path}" for waveform in self.waveforms.values())
        table = [("chip", "tests", "failed", "frames checked", "tightest timing margin")]
        for chip in dict.fromkeys(sorted(job.chip for job, _ in self.results)):
            outcomes = [outcome for job, outcome in self.results if job.chip == chip]
            slacks = [(slack, rule) for outcome in outcomes for rule, slack in outcome.slack_ps.items()]
            tightest = f"{format_span(min(slacks)[0])} ({min(slacks)[1]})" if slacks else "-"
            table.append((chip, str(len(outcomes)), "0", str(sum(o.frames for o in outcomes)), tightest))
        rows = [f"{row[0]:<11}{row[1]:>6}{row[2]:>8}{row[3]:>16}  {row[4]}" for row in table]
        return [*paths, "", *rows] if paths else rows

    def _causes(self, causes: Sequence[Cause], junit: Path) -> list[str]:
        in_full = causes if self.verbose else causes[:1]
        lines = [line for cause in in_full for line in (*self._in_full(cause), "")]
        if rest := causes[len(in_full) :]:
            lines.append("Other failures, which may follow from that one:")
            for cause in rest[:_CAUSES_IN_BRIEF]:
                lines.append(f"  {_title(cause)}")
                lines.append(_cut(f"    {cause.outcome.message.splitlines()[0]}"))
            if left := rest[_CAUSES_IN_BRIEF:]:
                tests = counted(sum(len(cause.results) for cause in left), "test")
                lines.append(f"  and {tests} with {counted(len(left), 'other cause')}; --verbose tells each")
        return [*lines, f"{junit} has every failure. `make waves CHIP=... TEST=...` opens any test."]

    def _in_full(self, cause: Cause) -> list[str]:
        job, outcome = cause.job, cause.outcome
        facts = {}
        if waveform := self.waveforms.get(job.name):
            if bit := waveform.wrong_bit:
                facts["began"] = f"at {format_time(bit.time_ps)}, with the first wrong bit on {bit.pin.upper()}"
            facts["waveform"] = f"{waveform.path}; `make waves` opens it at the first wrong moment"
        facts |= {"replay": job.replay_command, "log": str(self.folder / job.name / "sim.log")}
        return [
            f"{outcome.verdict.value.upper()} {_title(cause)}",
            *(f"  {line}" for line in outcome.message.splitlines()),
            *(f"  {f'{label}:':<10}{text}" for label, text in facts.items()),
        ]


def _title(cause: Cause) -> str:
    chips: Mapping[str, int] = Counter(job.chip for job, _ in cause.results)
    title = f"{cause.job.chip} {cause.job.case}"
    if len(cause.results) > 1:
        title += f", and {counted(len(cause.results) - 1, 'more test')} in the same way"
    return f"{title} ({', '.join(sorted(chips))})" if len(chips) > 1 else title


def _cut(line: str) -> str:
    return line if len(line) <= _WIDTH else f"{line[: _WIDTH - 3]}..."
