"""From a finished job's recording to its report and its waveform files."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tlcmodels import ChipModel, Rule, Severity, Trace, Update, Wave
from tlcmodels.trace import all_z

from ..controllers.controller import waveform_name
from ..report import Analysis, Recording, Report, write_gtkw, write_vcd
from ..report.design_dump import design_signals, join_dumps
from ..report.gtkw import EXPECTED, View
from ..sim.harness import DUMP_FILE
from ..sim.loop import Listener
from ..sim.recording import notes, replay
from ..sim.wrong_bit import WrongBit, first_wrong_bit
from ..suites.job import Job
from ..uvm.failure import Failure
from ..uvm.target import Target

_CLOCKS_IN_VIEW = 100
_BITS_IN_VIEW = 32
_CAPTION_WIDTH = 34


@dataclass(frozen=True)
class Waveform:
    path: Path
    wrong_bit: WrongBit | None

    @property
    def save_file(self) -> Path:
        return self.path.with_suffix(".gtkw")


def report_of(
    job: Job, folder: Path, vcd: Path | None, inputs: Sequence[Path] = (), *, listeners: Sequence[Listener] = ()
) -> Report:
    """`listeners` are given each batch and what the model made of it."""
    _, target = job.resolve()
    analysis, last, recording = _replay(target, folder, _expected_values(target, folder) if vcd else None, listeners)
    report = analysis.finish(last)
    if vcd and recording:
        write_vcd(vcd, recording, inputs)
    return report


def write_waveform(job: Job, folder: Path, vcd: Path, failure: Failure | None = None) -> Waveform:
    """Writes the pins and the model as `vcd`. If the job dumped its design, a second file beside it has that too."""
    _, target = job.resolve()
    expected, wrong_bit = _expected_values(target, folder), None
    if failure and failure.register:
        model = target.make_model()
        pins = Trace.join(list(replay(folder, model))).waves
        wrong_bit = first_wrong_bit(model, pins, failure.register, failure.time_ps, np.array(failure.wanted, np.int64))
    if wrong_bit:
        expected[f"{EXPECTED}.{wrong_bit.pin}"] = model.pins[wrong_bit.pin].width, wrong_bit.expected
    _, last, recording = _replay(target, folder, expected)
    assert recording
    # The analysis is not finished, as it would blame a run that a failure cut short for what it never did.
    recording.add(Trace({}, recording.end_ps), last)
    view = View()
    if failure:
        _add_finding(recording.model, failure)
        view = _view_of(failure, wrong_bit, target)
    write_vcd(vcd, recording)
    write_gtkw(vcd.with_suffix(".gtkw"), recording, vcd.name, view=view)
    if not (dump := folder / DUMP_FILE).exists():
        return Waveform(vcd, wrong_bit)
    view = replace(view, end_ps=(view.marker_ps or 0) + view.span_ps)
    whole = Waveform(join_dumps(vcd, dump, vcd.with_name(f"{vcd.stem}-design"), view.end_ps), wrong_bit)
    ports = ["clk", *(port.name for port in target.design().host_ports)]
    write_gtkw(
        whole.save_file, recording, whole.path.name, view=replace(view, design=design_signals(dump), ports=ports)
    )
    return whole


def _replay(
    target: Target, folder: Path, more: dict[str, tuple[int, Wave]] | None, listeners: Sequence[Listener] = ()
) -> tuple[Analysis, Update, Recording | None]:
    """It makes a recording if it is given `more` signals for it, each with its width."""
    model = target.make_model()
    watched = target.design(waves=True).watched
    states = {waveform_name(path) for path in target.states}
    names = {name: f"{'controller' if name in states else 'host'}.{name}" for name in watched}
    labels = {names[waveform_name(path)]: dict(enumerate(values)) for path, values in target.state_names.items()}
    extra = {names[name]: width for name, (_, width) in watched.items()}
    extra |= {name: width for name, (width, _) in (more or {}).items()}
    recording = None if more is None else Recording(model, extra=extra, labels=labels)
    analysis = Analysis(model, recording=recording)
    to_come = {name: wave for name, (_, wave) in (more or {}).items()}
    due_ps = 0
    for batch in replay(folder, model):
        waves = {names.get(name, name): wave for name, wave in batch.waves.items()}
        if due_ps < batch.end_ps:
            for name, wave in to_come.items():
                waves[name], to_come[name] = wave.split(batch.end_ps)
            to_come = {name: wave for name, wave in to_come.items() if len(wave)}
            due_ps = min((int(wave.times[0]) for wave in to_come.values()), default=0)
        trace = Trace(waves, batch.end_ps)
        pins = Trace({name: wave for name, wave in batch.waves.items() if name not in names}, batch.end_ps)
        update = analysis.feed(trace if recording else pins)
        for listener in listeners:
            listener(trace, update)
    last = model.finish()
    for listener in listeners:
        listener(Trace({}, model.now_ps), last)
    return analysis, last, recording


def _expected_values(target: Target, folder: Path) -> dict[str, tuple[int, Wave]]:
    """The frame's number, and a signal for each channel that is named like the model's register."""
    by_time = {each.time_ps: each for each in notes(folder)}
    if not by_time:
        return {}
    times = np.array([0, *sorted(by_time)], np.int64)
    register, per_chip = target.picture_register, target.channels_per_chip
    width = target.make_model().registers[register]
    values = np.array(
        [np.full(target.channels, all_z(width), np.int64), *(by_time[time].values for time in times[1:])], np.int64
    )
    signals = {f"{EXPECTED}.frame": (16, Wave.of(times, [0, *(by_time[time].frame & 0xFFFF for time in times[1:])]))}
    for channel, column in enumerate(values.T):
        name = f"{EXPECTED}.chip{channel // per_chip}.{register}{channel % per_chip}"
        signals[name] = width, Wave(times, column).distinct(-1)
    return signals


def _add_finding(model: ChipModel, failure: Failure) -> None:
    if failure.rule not in model.findings.names(Severity.ERROR, Severity.WARNING):
        model.findings.add(Rule(failure.rule, Severity.ERROR, "scoreboard", "", ""), failure.time_ps, failure.text)


def _view_of(failure: Failure, wrong_bit: WrongBit | None, target: Target) -> View:
    view = View(
        marker_ps=failure.time_ps,
        span_ps=_CLOCKS_IN_VIEW * target.clock_ps,
        caption=textwrap.wrap(failure.text, _CAPTION_WIDTH, max_lines=4),
        channels=failure.channels,
        register=failure.register or target.picture_register,
    )
    if wrong_bit:
        return replace(view, marker_ps=wrong_bit.time_ps, span_ps=max(view.span_ps, _BITS_IN_VIEW * wrong_bit.clock_ps))
    return view
