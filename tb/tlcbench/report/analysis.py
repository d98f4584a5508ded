"""Runs a model over a waveform and keeps what a report needs."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, field

from tlcmodels import ChipModel, Finding, Latch, Margin, Rule, Severity, Trace, Update

from ..diagnosis import Cause, Doubt, Verdict
from ..diagnosis.verdict import decide
from .excerpts import Excerpt, History
from .frames import Gallery
from .recording import Recording

NOTHING_LATCHED = Rule(
    "nothing-latched",
    Severity.ERROR,
    "serial interface",
    "the LEDs never show the data",
    "check which signals were taken for the latch, clock and data pins, and record a whole frame and its latch",
)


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

    @property
    def findings(self) -> list[Finding]:
        return list(self.model.findings)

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
        return decide(self.findings, self.doubts)

    @property
    def cause(self) -> Cause | None:
        if self.verdict is not Verdict.INCONCLUSIVE:
            return None
        doubt = max(self.doubts, key=lambda doubt: doubt.blocks_pass)
        return Cause(doubt.name, "capture", doubt.why, "", doubt.remedy)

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
    ) -> None:
        """`diagnose` adds the rules that judge a whole recording of a board, such as stuck-pin."""
        self._diagnose = diagnose
        self._model = model
        self._report = Report(model, Gallery())
        self._history = History(model)
        self._recording = recording
        self._keep_latches = keep_latches
        self._any_value_known = False

    def feed(self, trace: Trace) -> Update:
        """Runs the model. The trace may also hold the recording's extra signals."""
        extra = self._recording.extra if self._recording else ()
        update = self._model.feed(Trace({n: w for n, w in trace.waves.items() if n not in extra}, trace.end_ps))
        self.add(trace, update)
        return update

    def add(self, trace: Trace, update: Update) -> None:
        """Takes a batch that someone else has fed to the model, and what the model gave back."""
        for latch in update.latches:
            self._report.latch_counts[latch.register] += latch.lane == 0
            self._any_value_known = self._any_value_known or bool((latch.values >= 0).any())
        if self._keep_latches:
            self._report.latches += update.latches
        for cycle in update.cycles:
            self._report.gallery.add(cycle)
        self._history.add(trace)
        if self._recording:
            self._recording.add(trace, update)

    def finish(self, last: Update | None = None) -> Report:
        """Ends the waveform. Whoever has already called the model's `finish` passes its result."""
        model, report = self._model, self._report
        self.add(Trace({}, model.now_ps), model.finish() if last is None else last)
        report.gallery.close()
        report.excerpts = self._history.close()
        data_seen = all({link.clock, link.data}.isdisjoint(model.unseen) for link in model.links[:1])
        if not report.latch_counts:
            model.findings.add(NOTHING_LATCHED, 0, "nothing was latched")
        elif not self._any_value_known and data_seen:
            model.findings.add(NOTHING_LATCHED, 0, "no latch took a value that is known")
        return report


def analyse(
    model: ChipModel, traces: Iterable[Trace], *, recording: Recording | None = None, keep_latches: bool = True
) -> Report:
    """Runs a fresh model over a whole waveform."""
    analysis = Analysis(model, recording=recording, keep_latches=keep_latches)
    for trace in traces:
        analysis.feed(trace)
    return analysis.finish()
