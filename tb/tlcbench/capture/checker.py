"""From an open file to a report."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from itertools import chain
from math import ceil
from pathlib import Path
from typing import Any

from tlcmodels import ChipModel, Trace, model_class
from tlcmodels.units import SECOND, format_span, format_time

from ..errors import InputError
from ..report import Analysis, Recording, Report
from . import gaps
from .grid import Grid, find_grid
from .inference import Guess, Opening
from .options import model_options
from .readback import Readback
from .readers.source import Source, format_rate, head
from .wires import Harness
from .wiring import Wiring, find_wiring

_OPENING_CHANGES = 300_000
_MAX_OPENING_CHANGES = 5_000_000
_GRID_CHANGES = 100_000
_ENOUGH_LOADS = 4
_ROW = "row"

Build = Callable[..., ChipModel]


@dataclass(frozen=True, kw_only=True)
class Settings:
    """What is None is worked out from the file."""

    chip: str
    chain: int | None = None
    rows: int | None = None
    pins: Mapping[str, str] = field(default_factory=dict)
    options: Mapping[str, str] = field(default_factory=dict)
    from_power_up: bool | None = None
    keep_latches: bool = True
    record: bool = False


def check(
    source: Source, settings: Settings, progress: Callable[[float], None] = lambda _: None
) -> tuple[Report, Recording | None]:
    build, wiring, grid = _prepare(source, settings)
    harness = Harness(wiring.wires)
    with closing(source.read(harness.taps)) as batches:
        traces = map(harness.connect, batches)
        first: list[Trace] = []
        for _ in range(_MAX_OPENING_CHANGES // _OPENING_CHANGES):
            first += (more := head(traces, _OPENING_CHANGES))
            opening = Opening(build(), Trace.join(first))
            if not more or len(opening.loads) >= _ENOUGH_LOADS:
                break
        model, facts, doubt = _infer(source, settings, build, opening)
        excused = [] if model.from_power_up else opening.short_starts(model.chain)
        recording = Recording(model) if settings.record else None
        analysis = Analysis(model, recording=recording, keep_latches=settings.keep_latches)
        # A bench without a chip in it often ties the chain's output to a level.
        outputs = {link.output for link in model.links if link.output in wiring.wires and source.simulated}
        still = [name for name in wiring.wires if name in outputs and sum(len(t.waves[name]) for t in first) <= 1]
        readback = Readback(model, [name for name in wiring.wires if name not in still])
        for trace in chain(first, traces):
            update = model.feed(trace)
            readback.add(trace, update)
            analysis.add(trace, update)
            progress(source.progress)
    readback.close()
    report = analysis.finish()
    report.source = Path(source.name).name
    report.facts = [*facts, ("file", _describe(source, model, grid)), *_describe_wiring(wiring, model)]
    report.unchecked = [
        *gaps.unrecorded(wiring, report),
        *(f"{name.upper()}, which carries no data" for name in still),
        *filter(None, (source.left_out, doubt)),
        *(
            f"the latch at {format_time(load.time_ps)}, as the file holds only {len(load.edges)} clocks before it"
            for load in excused
        ),
        *gaps.too_fast(report),
        *gaps.never_seen(report),
    ]
    if readback.compared or readback.status:
        report.facts.append(("read back", f"{readback.compared} bits compared with the model"))
    report.details = {
        "pins": {name: wire.label for name, wire in wiring.wires.items()},
        "tied": dict(model.tied),
        "unseen": wiring.unseen,
        "from_power_up": model.from_power_up,
        "sample_rate_hz": float(source.rate_hz) if source.rate_hz else None,
        "status": readback.status,
    }
    return report, recording


def _build(chip: type[ChipModel], **options: Any) -> ChipModel:
    try:
        return chip(**options)
    except ValueError as error:
        raise InputError(str(error)) from error


def _prepare(source: Source, settings: Settings) -> tuple[Build, Wiring, Grid | None]:
    """Finds the pins. The result builds a model that lacks only its chain and how it starts."""
    try:
        chip = model_class(settings.chip)
    except ValueError as error:
        raise InputError(str(error)) from error
    options = model_options(chip, settings.options)
    # Options with a value for each channel need the true chain, and do not change the pins.
    sized = {name: options.pop(name) for name, value in list(options.items()) if isinstance(value, list)}
    build = partial(_build, chip, chain=settings.chain or 2, **options)
    pins = build(rows=settings.rows or 2).pins
    laned = _laned_pins(build)
    given = {}
    for typed, text in settings.pins.items():
        spelled = typed.lower().strip()
        name = spelled if spelled in pins else next((p.name for p in pins.values() if spelled in p.aliases), None)
        if name is None:
            raise InputError(f"{chip.name} has no pin {typed!r}; it has {', '.join(pins).upper()}")
        given[name] = text
    on_request = _ROW if _ROW in pins and not settings.rows else ""
    wiring = find_wiring(source, pins, given, [*laned, on_request], on_request)
    rows = settings.rows or (wiring.wires[_ROW].width if _ROW in wiring.wires else None)
    if on_request in given and (rows or 1) == 1:
        raise InputError("ROW takes a signal for each row, two or more")
    widths = {name: wiring.wires[name].width for name in laned if name in wiring.wires}
    if len(set(widths.values())) > 1:
        listed = ", ".join(f"{name.upper()} has {width}" for name, width in widths.items())
        raise InputError(f"the numbers of lanes differ: {listed}; choose bits with --pin, or leave one out with =none")
    grid = _grid(source, wiring, build()) if source.captured and not source.rate_hz else None
    if grid and grid.sampled:
        source.rate_hz, source.rounding_ps = grid.rate_hz, grid.rounding_ps
    known: dict[str, Any] = {
        **({"rows": rows} if rows else {}),
        "lanes": max(widths.values(), default=1),
        "tied": wiring.assumed | wiring.tied,
        "unseen": wiring.unseen,
        "resolution_ps": ceil(SECOND / source.rate_hz) + source.rounding_ps if source.rate_hz else 0,
    }
    known["fast_outputs"] = not wiring.wires.keys() <= build(**known).inputs.keys()

    def finish(*, final: bool = False, **rest: Any) -> ChipModel:
        return build(**known, **rest, **(sized if final else {}))

    return finish, wiring, grid


def _grid(source: Source, wiring: Wiring, model: ChipModel) -> Grid | None:
    clocks = {limit.first.pin for limit in model.limits if limit.first == limit.second}
    harness = Harness(wiring.wires)
    with closing(source.read(harness.taps)) as batches:
        return find_grid(Trace.join(head(map(harness.connect, batches), _GRID_CHANGES)), clocks)


def _laned_pins(build: Build) -> list[str]:
    one = build().pins
    try:
        return [name for name, pin in build(lanes=2).pins.items() if pin.width == 2 and one[name].width == 1]
    except InputError:
        return []


def _infer(
    source: Source, settings: Settings, build: Build, opening: Opening
) -> tuple[ChipModel, list[tuple[str, str]], str]:
    power_up = settings.from_power_up
    if power_up is None:
        chips = settings.chain or opening.chain(from_power_up=False).chips
        power_up = opening.from_power_up(source, build(chain=chips, from_power_up=False))
    chips, evidence, doubt = Guess(settings.chain) if settings.chain else opening.chain(from_power_up=power_up)
    start = "at power-up" if power_up else "with the driver running"
    if settings.from_power_up is None:
        start += f"; --start {'running' if power_up else 'power-up'} if it does not"
    facts = [("chain", evidence)] * bool(evidence) + [("starts", start)]
    return build(chain=chips, from_power_up=power_up, final=True), facts, doubt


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


def _describe_wiring(wiring: Wiring, model: ChipModel) -> list[tuple[str, str]]:
    lines = {
        "pins": " ".join(f"{name.upper()}={wiring.wires[name].label}" for name in model.pins if name in wiring.wires),
        "tied": " ".join(f"{name.upper()}={level}" for name, level in wiring.tied.items()),
        "assumed": " ".join(f"{name.upper()}={level}" for name, level in wiring.assumed.items()),
        "not used": " ".join(wiring.passed_over),
    }
    return [(label, text) for label, text in lines.items() if text]
