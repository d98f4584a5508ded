"""From a file's wiring and what the user said of it to its readings: the rows, the chain and the start."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from math import ceil
from typing import Any

from tlcmodels import ChipModel, Trace, model_class
from tlcmodels.pins import Pin
from tlcmodels.units import SECOND

from ..diagnosis import Doubt
from ..diagnosis.examination import Witness
from ..errors import InputError
from ..pin_spec import ROW, row_pins
from . import doubts
from .chain import ChainGuess, count_chips
from .matrix import find_matrix, paired_rows
from .opening import Opening, read_start, with_enough_loads
from .options import model_options
from .readback import chips_before_probe
from .readers.source import Source
from .start import StartGuess, find_start
from .timebase import Grid, find_grid, require_real_times
from .wiring import Sockets, Wiring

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
    from_ps: int | None = None
    """Only what lies from here on, and before `to_ps`, is checked."""
    to_ps: int | None = None
    witnesses: Sequence[Callable[[ChipModel], Witness]] = ()
    """Each is made afresh for every reading of the file."""


@dataclass(frozen=True)
class Reading:
    """One way to read a file."""

    build: Build
    """Makes a fresh model."""
    wiring: Wiring
    grid: Grid | None
    facts: list[tuple[str, str]]
    doubts: list[Doubt]
    start: Trace
    """The first part of the file, by pin."""
    whole: bool
    """`start` is all of it."""
    probed: Build | None
    """Makes a model of only the chips before the recorded output, where that is not the last chip's."""
    topic: str = ""
    """For a rival of the likeliest reading: what it differs in, what it supposes, and the option that settles it."""
    supposing: str = ""
    remedy: str = ""


def _builder(settings: Settings) -> tuple[Build, dict[str, object], dict[str, object]]:
    """A maker of models, the user's options, and apart from those the ones that need the true chain."""
    try:
        chip = model_class(settings.chip)
    except ValueError as error:
        raise InputError(str(error)) from error
    options = model_options(chip, settings.options)
    sized = {name: options.pop(name) for name, value in list(options.items()) if isinstance(value, list)}
    return partial(_build, chip, chain=settings.chain or 2, **options), options, sized


def sockets_of(settings: Settings) -> Sockets:
    build = _builder(settings)[0]
    model = build()
    return Sockets(
        model=model, row_pins=row_pins(type(model)), elastic=[*_laned_pins(build), ROW], rows=settings.rows or 0
    )


def readings_of(source: Source, sockets: Sockets, wiring: Wiring, settings: Settings) -> list[Reading]:
    """The likeliest, and its rivals."""
    build, options, sized = _builder(settings)
    laned = [pin for pin in sockets.elastic if pin != ROW]
    batches, whole = read_start(source, wiring.wires)
    start = Trace.join(batches)
    grid = _settle_times(source, sockets.model, start)
    one_clock = _has_one_clock(sockets.model, wiring)
    build = partial(
        build,
        lanes=_lanes(wiring, laned),
        resolution_ps=ceil(SECOND / source.rate_hz) + source.rounding_ps if source.rate_hz else 0,
    )
    opening = Opening(_connected(build, wiring)(), start, one_clock=one_clock)
    matrix = find_matrix(sockets, wiring, opening, options)
    build = _connected(partial(build, **matrix.options), wiring)
    _drop_unused_row_pins(wiring, build().pins, settings)
    start = opening.trace = Trace({pin: start.waves[pin] for pin in wiring.wires}, start.end_ps, start.gaps)
    loaded = (
        opening if whole or settings.chain else with_enough_loads(source, wiring.wires, opening, one_clock=one_clock)
    )

    def chain_if(from_power_up: bool) -> ChainGuess:
        return ChainGuess(settings.chain) if settings.chain else count_chips(loaded, from_power_up=from_power_up)

    def reading(chain: ChainGuess, begins: StartGuess) -> Reading:
        rows = (not settings.rows and paired_rows(opening, chain.chips)) or matrix
        own = partial(build, chain=chain.chips, from_power_up=begins.from_power_up, **rows.options, **sized)
        before_probe = 0 if sized else chips_before_probe(loaded, chain.chips)
        facts = {"chain": chain.evidence, "rows": rows.description, "starts": _describe_start(begins, settings)}
        open_points = [*filter(None, [chain.doubt]), *doubts.about_mode(source, wiring, loaded, chain.chips)]
        probed = partial(own, chain=before_probe) if before_probe else None
        return Reading(
            own, wiring, grid, [fact for fact in facts.items() if fact[1]], open_points, start, whole, probed
        )

    if settings.from_power_up is None and not settings.from_ps:
        begins = find_start(source, opening, build(chain=chain_if(False).chips, from_power_up=False))
    else:
        begins = StartGuess(bool(settings.from_power_up))
    chain = chain_if(begins.from_power_up)
    readings = [reading(chain, begins)]
    if chain.rival and not sized:
        supposing, remedy = (
            f"the chain has {chain.rival} chip(s)",
            f"give --chain {chain.chips} or --chain {chain.rival}",
        )
        readings.append(
            replace(reading(ChainGuess(chain.rival), begins), topic="chain", supposing=supposing, remedy=remedy)
        )
    if not begins.sure:
        supposing = "the file was trimmed" if begins.from_power_up else "the file begins at power-up"
        other, remedy = StartGuess(not begins.from_power_up), "give --start power-up or --start running"
        readings.append(replace(reading(chain, other), topic="start", supposing=supposing, remedy=remedy))
    return readings


def _build(chip: type[ChipModel], **options: Any) -> ChipModel:
    try:
        return chip(**options)
    except ValueError as error:
        raise InputError(str(error)) from error


def _connected(build: Build, wiring: Wiring) -> Build:
    """Tells the model of the inputs that have no signal."""
    model = build()
    inputs = model.inputs
    defaults = {name: pin.default for name, pin in inputs.items() if pin.default is not None}
    absent = inputs.keys() - wiring.wires.keys() - set(wiring.unseen)
    tied = {name: level for name, level in (defaults | wiring.tied).items() if name in absent}
    unseen = [name for name in wiring.unseen if name in inputs]
    has_outputs = any(name in wiring.wires for name in model.pins.keys() - inputs.keys())
    return partial(build, tied=tied, unseen=unseen, fast_outputs=has_outputs)


def _drop_unused_row_pins(wiring: Wiring, pins: Mapping[str, Pin], settings: Settings) -> None:
    """A design may hold both an address and the lines that it decodes to."""
    for name in wiring.wires.keys() - pins.keys():
        if name in map(str.lower, settings.pins):
            raise InputError(f"{name.upper()} is no pin of rows that are selected this way; leave it out")
        del wiring.wires[name]


def _laned_pins(build: Build) -> list[str]:
    one = build().pins
    try:
        return [name for name, pin in build(lanes=2).pins.items() if pin.width == 2 and one[name].width == 1]
    except InputError:
        return []


def _lanes(wiring: Wiring, laned: list[str]) -> int:
    widths = {name: wiring.wires[name].width for name in laned if name in wiring.wires}
    if len(set(widths.values())) > 1:
        listed = ", ".join(f"{name.upper()} has {width}" for name, width in widths.items())
        raise InputError(f"the numbers of lanes differ: {listed}; choose bits with --pin, or leave one out with =none")
    return max(widths.values(), default=1)


def _has_one_clock(model: ChipModel, wiring: Wiring) -> bool:
    """One signal serves the shift clock's pin and the PWM clock's."""
    pins = {model.links[0].clock, model.grayscale_clock}
    return len(pins & wiring.wires.keys()) == 2 and len({w.parts for p, w in wiring.wires.items() if p in pins}) == 1


def _settle_times(source: Source, model: ChipModel, start: Trace) -> Grid | None:
    """A file whose clocks slip against a grid is a capture at that rate, whatever wrote it."""
    clocks = {limit.first.pin for limit in model.limits if limit.first == limit.second}
    require_real_times(source, start, clocks)
    grid = None if source.rate_hz or source.simulated else find_grid(start, clocks)
    if grid and grid.sampled:
        source.rate_hz, source.rounding_ps, source.captured = grid.rate_hz, grid.rounding_ps, True
    return grid


def _describe_start(guess: StartGuess, settings: Settings) -> str:
    text = "at power-up" if guess.from_power_up else "with the driver running"
    if settings.from_power_up is not None:
        return text
    other = "running" if guess.from_power_up else "power-up"
    reason = f", as {guess.evidence}" if guess.evidence else ""
    return f"{text}{reason}; --start {other} if it does not"
