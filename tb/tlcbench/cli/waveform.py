"""From a finished job's recording to the report and waveform files that `check` also makes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tlcmodels import Trace

from ..controllers.controller import waveform_name
from ..report import Analysis, Recording, Report, write_gtkw, write_vcd
from ..sim.loop import Listener
from ..sim.recording import replay
from ..suites.job import Job


def report_of(
    job: Job,
    folder: Path,
    vcd: Path | None,
    inputs: Sequence[Path] = (),
    *,
    gtkw: bool = False,
    listeners: Sequence[Listener] = (),
) -> Report:
    """`listeners` are given each batch and what the model made of it."""
    _, target = job.resolve()
    model = target.make_model()
    watched = target.design(waves=True).watched
    states = {waveform_name(path) for path in target.states}
    names = {name: f"{'controller' if name in states else 'host'}.{name}" for name in watched}
    labels = {names[waveform_name(path)]: dict(enumerate(values)) for path, values in target.state_names.items()}
    extra = {names[name]: width for name, (_, width) in watched.items()}
    recording = Recording(model, extra=extra, labels=labels) if vcd else None
    analysis = Analysis(model, recording=recording)
    for batch in replay(folder, model):
        trace = Trace({names.get(name, name): wave for name, wave in batch.waves.items()}, batch.end_ps)
        pins = Trace({name: wave for name, wave in batch.waves.items() if name not in names}, batch.end_ps)
        update = analysis.feed(trace if recording else pins)
        for listener in listeners:
            listener(trace, update)
    last = model.finish()
    for listener in listeners:
        listener(Trace({}, model.now_ps), last)
    report = analysis.finish(last)
    if vcd and recording:
        write_vcd(vcd, recording, inputs)
        if gtkw:
            write_gtkw(vcd.with_suffix(".gtkw"), recording, vcd.name)
    return report
