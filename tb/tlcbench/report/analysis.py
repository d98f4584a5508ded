"""Runs a model over a waveform and keeps what a report needs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace

import numpy as np

from tlcmodels import ChipModel, Finding, Latch, Margin, Severity, Trace, Update
from tlcmodels.display.recording import Timeline

from ..diagnosis import Cause, Diagnosis, Doubt, Evidence, Examination, Verdict, examine
from ..diagnosis.examination import Witness
from ..diagnosis.rules import NOTHING_LATCHED
from .excerpts import Excerpt, History
from .frames import Gallery
from .gate import Gate
from .recording import Recording

_FIRST_PICTURES = 3


@dataclass
class Report:
    model: ChipModel
    gallery: Gallery
    latches: list[Latch] = field(default_factory=list)
    latch_counts: Counter[str] = field(default_factory=Counter)
    """By register. A latch on several lanes counts once."""
    excerpts: dict[Finding, list[Excerpt]] = field(default_factory=dict)
    source: str = ""
    """The name of what was checked."""
    facts: list[tuple[str, str]] = field(default_factory=list)
    """(label, text) lines that the caller adds to the summary."""
    unchecked: list[str] = field(default_factory=list)
    """What could not be checked, and why."""
    details: dict[str, object] = field(default_factory=dict)
    """Keys that the caller adds to the JSON."""
    panel_png: bytes = b""
    """The LEDs as they are arranged on the display, for the page. It may be animated."""
    doubts: list[Doubt] = field(default_factory=list)
    """What the caller had to guess. The verdict and the cause follow it."""
    examination: Examination = field(default_factory=Examination)
    """What the rules on a whole recording found."""
    first_latches: list[Latch] = field(default_factory=list)
    """The first few of lane 0 that are worth reading: known, different, and not dark if any is lit."""
    to_try: list[str] = field(default_factory=list)
    """What no recording shows, for whoever has a pass and LEDs that are still wrong."""
    gate: Gate = field(default_factory=Gate)

    @property
    def timeline(self) -> Timeline:
        """The light over time."""
        return self.gallery.timeline

    @property
    def diagnosis(self) -> Diagnosis:
        return self.gate.diagnose(self.model, self.examination.suspects, [*self.doubts, *self.examination.doubts])

    @property
    def findings(self) -> list[Finding]:
        """The model's and those on the whole recording, the gravest first."""
        return self.diagnosis.findings

    @property
    def not_checked(self) -> list[str]:
        doubts = (f"{doubt.why}; {doubt.remedy}" for doubt in self.diagnosis.open_doubts)
        return [*self.unchecked, *doubts, *self.examination.unchecked]

    @property
    def refresh_hz(self) -> float | None:
        return None if self.examination.cycles_are_blurred else self.gallery.refresh_hz

    def excerpts_of(self, finding: Finding) -> list[Excerpt]:
        """Also for a finding that a doubt has made undecided."""
        alike = (
            views for f, views in self.excerpts.items() if (f.name, f.first_ps) == (finding.name, finding.first_ps)
        )
        return next(alike, [])

    @property
    def margins(self) -> dict[str, Margin]:
        return self.model.margins

    @property
    def unexercised(self) -> list[str]:
        """The limits whose edges never came."""
        names = (limit.rule.name for limit in self.model.limits if limit.rule.severity is Severity.ERROR)
        measured = self.margins
        return [name for name in dict.fromkeys(names) if name not in measured]

    @property
    def verdict(self) -> Verdict:
        return self.diagnosis.verdict

    @property
    def cause(self) -> Cause | None:
        return self.diagnosis.cause

    @property
    def passed(self) -> bool:
        return self.verdict is Verdict.PASS


class Analysis:
    """Takes a waveform batch by batch. Without `keep_latches`, memory does not grow with its length."""

    def __init__(
        self,
        model: ChipModel,
        *,
        recording: Recording | None = None,
        keep_latches: bool = True,
        diagnose: bool = False,
        witnesses: Sequence[Witness] = (),
    ) -> None:
        """`diagnose` adds the rules that judge a whole recording of a board, such as stuck-pin."""
        self._witnesses = witnesses
        self._evidence = Evidence(model) if diagnose else None
        self._model = model
        self._report = Report(model, Gallery(model, self._evidence.light if self._evidence else Timeline(model)))
        self._history = History(model)
        self._recording = recording
        self._keep_latches = keep_latches
        self._any_value_known = False
        self._picture = next(iter(model.registers))
        self._first: dict[str, list[Latch]] = {register: [] for register in model.registers}

    def thin(self, trace: Trace) -> Trace:
        """A batch without the endless noise of a floating pin, which the diagnosis then tells of."""
        return self._evidence.chatter.thin(trace) if self._evidence else trace

    def feed(self, trace: Trace) -> Update:
        """Runs the model. The trace may also hold the recording's extra signals."""
        extra = self._recording.extra if self._recording else ()
        update = self._model.feed(replace(trace, waves={n: w for n, w in trace.waves.items() if n not in extra}))
        self.add(trace, update)
        return update

    def add(self, trace: Trace, update: Update) -> None:
        """Takes a batch that someone else has fed to the model, and what the model gave back."""
        for latch in update.latches:
            self._report.latch_counts[latch.register] += latch.lane == 0
            self._any_value_known = self._any_value_known or bool((latch.values >= 0).any())
            self._keep_if_first(latch)
        if self._keep_latches:
            self._report.latches += update.latches
        for cycle in update.cycles:
            self._report.gallery.add(cycle)
        for witness in self._witnesses:
            witness.add(trace, update)
        if self._evidence:
            self._evidence.add(trace, update)
        else:
            self._report.timeline.add(update, trace.end_ps, gaps=trace.gaps)
        self._history.add(trace, self._evidence.moments if self._evidence else ())
        if self._recording:
            self._recording.add(trace, update)

    def finish(self, last: Update | None = None) -> Report:
        """Ends the waveform. Whoever has already called the model's `finish` passes its result."""
        model, report = self._model, self._report
        self.add(Trace({}, model.now_ps), model.finish() if last is None else last)
        report.gallery.close()
        data_seen = all({link.clock, link.data}.isdisjoint(model.unseen) for link in model.links[:1])
        if not report.latch_counts:
            model.findings.add(NOTHING_LATCHED, 0, "nothing was latched")
        elif not self._any_value_known and data_seen:
            model.findings.add(NOTHING_LATCHED, 0, "no latch took a value that is known")
        if self._evidence:
            pictures = [latch for latch in self._first[self._picture] if latch.values.min() >= 0]
            report.examination = examine(self._evidence, pictures)
        for witness in self._witnesses:
            witness.finish(report.examination)
        report.gate = Gate(failing=report.examination.failing)
        if not report.examination.data_is_blurred:
            report.first_latches = sorted((x for kept in self._first.values() for x in kept), key=lambda x: x.time_ps)
        report.excerpts = self._history.close(suspect.finding for suspect in report.examination.suspects)
        report.excerpts = {f: views for f, views in report.excerpts.items() if f.rule is not NOTHING_LATCHED}
        return report

    def _keep_if_first(self, latch: Latch) -> None:
        kept = self._first[latch.register]
        if latch.lane or len(kept) == _FIRST_PICTURES:
            return
        if not kept or _worth(latch) > _worth(kept[0]):
            kept[:] = [latch] * bool(latch.values.max() >= 0)
        elif latch.register == self._picture and _worth(latch) == _worth(kept[0]):
            kept += [latch] * (not any(np.array_equal(latch.values, other.values) for other in kept))


def _worth(latch: Latch) -> tuple[bool, bool]:
    return bool(latch.values.min() >= 0), bool(latch.values.max() > 0)


def analyse(
    model: ChipModel,
    traces: Iterable[Trace],
    *,
    recording: Recording | None = None,
    keep_latches: bool = True,
    diagnose: bool = False,
) -> Report:
    """Runs a fresh model over a whole waveform."""
    analysis = Analysis(model, recording=recording, keep_latches=keep_latches, diagnose=diagnose)
    for trace in traces:
        analysis.feed(trace)
    return analysis.finish()
