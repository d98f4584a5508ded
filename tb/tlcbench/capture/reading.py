"""One way to read a file, and what the model makes of it."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from tlcmodels import ChipModel, Trace
from tlcmodels.pins import Role
from tlcmodels.units import format_span, format_time

from ..diagnosis import Examination
from ..report import Analysis, Recording, Report
from . import doubts
from .harness import read_wires
from .preparation import Reading, Settings
from .readback import Readback
from .readers.source import Source, format_rate
from .timebase import Grid
from .wires import pin_option, some
from .wiring import Wiring


def follow(
    source: Source, reading: Reading, settings: Settings, progress: Callable[[float], None] = lambda _: None
) -> tuple[Report, Recording | None]:
    """Runs a fresh model over the whole source."""
    model, wiring = reading.build(), reading.wiring
    recording = Recording(model) if settings.record else None
    witnesses = [make(model) for make in settings.witnesses]
    analysis = Analysis(
        model, recording=recording, keep_latches=settings.keep_latches, diagnose=True, witnesses=witnesses
    )
    still = _tied_outputs(source, reading, model)
    readback = Readback(
        model, [name for name in wiring.wires if name not in still], reading.probed and reading.probed()
    )
    controls = [name for name, pin in model.inputs.items() if pin.role is Role.CONTROL and name in wiring.wires]
    with closing(_traces(source, reading)) as traces:
        for trace in map(analysis.thin, traces):
            source.budget.spend_on_controls({name: len(trace.waves[name]) for name in controls}, source.progress)
            update = model.feed(trace)
            readback.add(trace, update)
            analysis.add(trace, update)
            progress(source.progress)
    readback.close()
    report = analysis.finish()
    _name_dead_channels(report.examination, wiring)
    report.examination.suspects += doubts.about_idle_probe(wiring, model)
    report.source = Path(source.name).name
    file = _describe(source, model, reading.grid) + _describe_window(settings)
    report.facts = [*reading.facts, ("file", file), *source.facts, *_describe_wiring(wiring, model)]
    if readback.compared or readback.status:
        report.facts.append(("read back", f"{readback.compared} bits compared with the model"))
    report.unchecked += [
        *doubts.unchecked(wiring, model),
        *(f"{name.upper()}, which carries no data" for name in still),
        *filter(None, (source.left_out, source.cut_short and f"the rest of the run: {source.cut_short}")),
    ]
    report.doubts += [
        *doubts.about_pins(wiring, model),
        *doubts.about_samples(source, wiring, model, reading.grid),
        *reading.doubts,
    ]
    report.to_try += doubts.to_try(wiring, model, from_board=source.captured or bool(source.rate_hz))
    report.details.update(
        pins={name: wire.label for name, wire in wiring.wires.items()},
        tied=dict(model.tied),
        unseen=wiring.unseen,
        from_power_up=model.from_power_up,
        sample_rate_hz=float(source.rate_hz) if source.rate_hz else None,
        status=readback.status,
    )
    return report, recording


def _name_dead_channels(examination: Examination, wiring: Wiring) -> None:
    """Nobody said which channel a dead pin is on, so the first line does."""
    for at, suspect in enumerate(examination.suspects):
        wire = wiring.wires.get(suspect.pin)
        if wire and suspect.pin in wiring.claims and wire.width == 1 and [*wiring.wires.values()].count(wire) == 1:
            summary = f"{suspect.summary} (taken to be {wire.label})"
            examination.suspects[at] = replace(suspect, summary=summary)
            examination.doubts = [
                replace(x, why=summary) if x.finding is suspect.finding else x for x in examination.doubts
            ]


def _traces(source: Source, reading: Reading) -> Generator[Trace, None, None]:
    """The file by pin. On the way, a watched signal that moves joins the wiring's ignored ones."""
    wiring = reading.wiring
    if reading.whole and not wiring.watched:
        yield reading.start
        return
    watched = {f" {wire.label}": wire for wire in wiring.watched}
    levels = dict.fromkeys(watched, 0)
    with closing(read_wires(source, {**wiring.wires, **watched})) as batches:
        for batch in batches:
            for key in watched:
                levels[key] += int((batch.waves[key].values >> 32 == 0).sum())
            yield replace(batch, waves={pin: batch.waves[pin] for pin in wiring.wires})
    wiring.ignored += [
        wire for key, wire in watched.items() if levels[key] > 1 + len(source.gaps) and wire not in wiring.ignored
    ]


def _tied_outputs(source: Source, reading: Reading, model: ChipModel) -> list[str]:
    """A bench without a chip in it often ties the chain's output to a level."""
    outputs = dict.fromkeys(link.output for link in model.links if link.output in reading.wiring.wires)
    if source.captured or (source.rate_hz and not source.simulated):
        return []
    return [name for name in outputs if name and (reading.start.waves[name].values >> 32 == 0).sum() <= 1]


def _describe(source: Source, model: ChipModel, grid: Grid | None) -> str:
    text = source.kind
    if source.rate_hz:
        rate = format_rate(source.rate_hz) + (" to judge by its times" if grid else "")
        text += f", sampled at {rate}, so intervals are ± {format_span(model.resolution_ps)}"
    elif grid:
        rate = format_rate(grid.rate_hz).replace(" ", "")
        text += f" whose times are taken as exact; if an analyser sampled it, they fit --sample-rate {rate}"
    elif source.captured:
        text += " without a sample rate, so times are taken as exact; --sample-rate gives it"
    return f"{text}; time 0 is its {source.origin}" if source.origin else text


def _describe_window(settings: Settings) -> str:
    ends = {"from": settings.from_ps, "to": settings.to_ps}
    parts = [f"{word} {format_time(time_ps)}" for word, time_ps in ends.items() if time_ps is not None]
    return f"; checked only {' '.join(parts)}" if parts else ""


def _describe_wiring(wiring: Wiring, model: ChipModel) -> list[tuple[str, str]]:
    wires = {name: wiring.wires[name] for name in model.pins if name in wiring.wires}
    lines = {
        "pins": " ".join(f"{name.upper()}={wire.label}" for name, wire in wires.items() if name not in wiring.guessed),
        "worked out": " ".join(pin_option(name, wire) for name, wire in wires.items() if name in wiring.guessed),
        "tied": " ".join(f"{name.upper()}={level}" for name, level in wiring.tied.items()),
        "assumed": " ".join(f"{name.upper()}={level}" for name, level in wiring.assumed.items()),
        "not used": " ".join(wiring.passed_over),
        "no role": some([wire.label for wire in wiring.bystanders]),
    }
    return [(label, text) for label, text in lines.items() if text]
