"""From a finished job's recording to the report and waveform files that `check` also makes."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from tlcmodels import Trace

from ..report import Recording, Report, analyse, write_gtkw, write_vcd
from ..sim.recording import replay
from ..suites.job import Job


def report_of(job: Job, folder: Path, vcd: Path | None, inputs: Sequence[Path] = (), *, gtkw: bool = False) -> Report:
    _, target = job.resolve()
    model = target.make_model()
    watched = target.design(waves=True).watched
    states = {path.replace(".", "_") for path in target.states}
    names = {name: f"{'controller' if name in states else 'host'}.{name}" for name in watched}
    labels = {names[path.replace(".", "_")]: dict(enumerate(values)) for path, values in target.state_names.items()}
    extra = {names[name]: width for name, (_, width) in watched.items()}
    recording = Recording(model, extra=extra, labels=labels) if vcd else None
    traces = (
        Trace({names.get(n, n): wave for n, wave in trace.waves.items() if recording or n not in names}, trace.end_ps)
        for trace in replay(folder, model)
    )
    report = analyse(model, traces, recording=recording)
    if vcd and recording:
        write_vcd(vcd, recording, inputs)
        if gtkw:
            write_gtkw(vcd.with_suffix(".gtkw"), recording, vcd.name)
    return report
