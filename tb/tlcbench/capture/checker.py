"""From an open file to a report."""

from __future__ import annotations

from collections.abc import Callable, Generator
from contextlib import closing
from dataclasses import replace
from pathlib import Path

from tlcmodels import ChipModel, Trace
from tlcmodels.pins import Role
from tlcmodels.units import format_span, format_time

from ..report import Analysis, Recording, Report
from . import doubts
from .harness import read_wires
from .preparation import Settings, Setup, set_up
from .readback import Readback
from .readers.source import Source, format_rate
from .timebase import Grid
from .window import window
from .wires import pin_option
from .wiring import Wiring

__all__ = ["Settings", "check"]


def check(
    source: Source, settings: Settings, progress: Callable[[float], None] = lambda _: None
) -> tuple[Report, Recording | None]:
    source = window(source, settings.from_ps, settings.to_ps)
    setup = set_up(source, settings)
    model, wiring = setup.model, setup.wiring
    recording = Recording(model) if settings.record else None
    witnesses = [make(model) for make in settings.witnesses]
    analysis = Analysis(
        model, recording=recording, keep_latches=settings.keep_latches, diagnose=True, witnesses=witnesses
    )
    still = _tied_outputs(source, setup)
    readback = Readback(model, [name for name in wiring.wires if name not in still], setup.probed)
    controls = [name for name, pin in model.inputs.items() if pin.role is Role.CONTROL and name in wiring.wires]
    with closing(_traces(source, setup)) as traces:
        for trace in traces:
            source.budget.spend_on_controls({name: len(trace.waves[name]) for name in controls}, source.progress)
            update = model.feed(trace)
            readback.add(trace, update)
            analysis.add(trace, update)
            progress(source.progress)
    readback.close()
    report = analysis.finish()
    report.source = Path(source.name).name
    file = _describe(source, model, setup.grid) + _describe_window(settings)
    report.facts = [*setup.facts, ("file", file), *source.facts, *_describe_wiring(wiring, model)]
    if readback.compared or readback.status:
        report.facts.append(("read back", f"{readback.compared} bits compared with the model"))
    report.unchecked += [
        *doubts.unchecked(wiring, model),
        *(f"{name.upper()}, which carries no data" for name in still),
        *filter(None, (source.left_out, source.cut_short and f"the rest of the run: {source.cut_short}")),
        *setup.unchecked,
    ]
    report.doubts += [
        *doubts.about_pins(wiring, model),
        *doubts.about_samples(source, wiring, model, setup.grid),
        *setup.doubts,
    ]
    report.details.update(
        pins={name: wire.label for name, wire in wiring.wires.items()},
        tied=dict(model.tied),
        unseen=wiring.unseen,
        from_power_up=model.from_power_up,
        sample_rate_hz=float(source.rate_hz) if source.rate_hz else None,
        status=readback.status,
    )
    return report, recording


def _traces(source: Source, setup: Setup) -> Generator[Trace, None, None]:
    """The file by pin. On the way, a watched signal that moves joins the wiring's ignored ones."""
    wiring = setup.wiring
    if setup.whole and not wiring.watched:
        yield setup.start
        return
    watched = {f" {wire.label}": wire for wire in wiring.watched}
    levels = dict.fromkeys(watched, 0)
    with closing(read_wires(source, {**wiring.wires, **watched})) as batches:
        for batch in batches:
            for key in watched:
                levels[key] += int((batch.waves[key].values >> 32 == 0).sum())
            yield replace(batch, waves={pin: batch.waves[pin] for pin in wiring.wires})
    wiring.ignored += [wire for key, wire in watched.items() if levels[key] > 1 + len(source.gaps)]


def _tied_outputs(source: Source, setup: Setup) -> list[str]:
    """A bench without a chip in it often ties the chain's output to a level."""
    outputs = dict.fromkeys(link.output for link in setup.model.links if link.output in setup.wiring.wires)
    if source.captured or (source.rate_hz and not source.simulated):
        return []
    return [name for name in outputs if name and (setup.start.waves[name].values >> 32 == 0).sum() <= 1]


def _describe(source: Source, model: ChipModel, grid: Grid | None) -> str:
    text = source.kind
    if source.rate_hz:
        rate = format_rate(source.rate_hz) + " to judge by its times" * bool(grid)
        text += f", sampled at {rate}, so intervals are ± {format_span(model.resolution_ps)}"
    elif grid:
        rate = format_rate(grid.rate_hz).replace(" ", "")
        text += f" whose times are taken as exact; if an analyser sampled it, they fit --sample-rate {rate}"
    elif source.captured:
        text += " without a sample rate, so times are taken as exact; --sample-rate gives it"
    return text + f"; time 0 is its {source.origin}" * bool(source.origin)


def _describe_window(settings: Settings) -> str:
    ends = {"from": settings.from_ps, "to": settings.to_ps}
    parts = [f"{word} {format_time(time_ps)}" for word, time_ps in ends.items() if time_ps is not None]
    return f"; checked only {' '.join(parts)}" * bool(parts)


def _describe_wiring(wiring: Wiring, model: ChipModel) -> list[tuple[str, str]]:
    wires = {name: wiring.wires[name] for name in model.pins if name in wiring.wires}
    lines = {
        "pins": " ".join(f"{name.upper()}={wire.label}" for name, wire in wires.items() if name not in wiring.guessed),
        "worked out": " ".join(pin_option(name, wire) for name, wire in wires.items() if name in wiring.guessed),
        "tied": " ".join(f"{name.upper()}={level}" for name, level in wiring.tied.items()),
        "assumed": " ".join(f"{name.upper()}={level}" for name, level in wiring.assumed.items()),
        "not used": " ".join(wiring.passed_over),
    }
    return [(label, text) for label, text in lines.items() if text]
