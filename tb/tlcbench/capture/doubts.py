"""What a verdict does not cover, and the guesses about pins and samples that it may rest on."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil

from tlcmodels import ChipModel, Severity
from tlcmodels.units import SECOND

from ..diagnosis import Doubt
from ..pin_spec import NOT_CONNECTED
from .behaviour import Probe
from .casting import BLANK
from .chain import is_exact, is_steady
from .opening import Opening
from .readers.source import Source, format_rate
from .timebase import Grid
from .wires import pin_option, some
from .wiring import Wiring


def unchecked(wiring: Wiring, model: ChipModel) -> Iterator[str]:
    """So that a pass is not taken for more than it is."""
    for name in wiring.unseen:
        limits = _limits_on(model, name)
        if name not in wiring.lost:
            yield f"all that needs {name.upper()}, which was not recorded" + f" ({', '.join(limits)})" * bool(limits)
    selects = [pin for pin in wiring.assumed if any(pin in link.when for link in model.links)]
    if selects and "short-frame" in model.findings.names():
        yield f"whether a short frame was meant for another register, as {selects[0].upper()} was not recorded"
    high = [wire.label for wire, level in wiring.idle.items() if level and wire not in wiring.ignored]
    low = [pin.upper() for pin, level in wiring.assumed.items() if not level and model.pins[pin].width == 1]
    # Unplugged probes read high too, so this cannot hold up a pass.
    if high and low and not wiring.lost:
        yield f"whether {' or '.join(low)} is stuck high on {some(high)}; if it was probed, name it with --pin"
    if wiring.ignored:
        labels = some([wire.label for wire in wiring.ignored])
        yield f"what {labels} did; if that is an assumed pin, more lanes or a matrix's rows, name it with --pin"


def about_pins(wiring: Wiring, model: ChipModel) -> Iterator[Doubt]:
    link = model.links[0]
    if wiring.lost:
        yield _lost(wiring, model)
    elif blind := [pin for pin in (link.clock, link.data, link.latch) if pin in wiring.unseen]:
        why = f"{' and '.join(blind).upper()} was not recorded, so the file cannot show what the chips hold"
        yield Doubt("pins", why, "record it too, or name its signal with --pin", excuses={"nothing-latched"})
    if link.latch in wiring.guessed and wiring.wires[link.latch] == wiring.wires.get(BLANK):
        yield from _shared_latch(wiring, model)
    for name, wire in wiring.suspected.items():
        level = wiring.assumed[name]
        why = f"{wire.label} behaves like {name.upper()}, which was assumed to stay at {level}"
        yield Doubt("pins", why, f"add {pin_option(name, wire)}, or --pin {name.upper()}={level}", excuses="all")


def _lost(wiring: Wiring, model: ChipModel) -> Doubt:
    """An idle channel may be a dead pin or an unplugged probe."""
    link, names = model.links[0], [pin.upper() for pin in wiring.lost]
    port = {link.clock, link.data, link.latch}
    why = f"no signal moves as {' or '.join(names)} would, so it is stuck or was not probed"
    remedy = f"name its channel with --pin {names[0]}=SIGNAL, or give --pin {names[0]}={NOT_CONNECTED}"
    if {link.clock, link.data} <= set(wiring.lost) and not wiring.ignored:
        why = "no signal carries data, so the picture stood still or the serial port was not probed"
        remedy = f"capture while the picture changes, with probes on {', '.join(names)}"
    spare = [f"{wire.label} stays {'high' if level else 'low'}" for wire, level in wiring.idle.items()]
    spare += [f"{wire.label} moves otherwise" for wire in wiring.ignored]
    # A wiring with a hole in its serial port is itself unsure.
    return Doubt("pins", why, remedy, excuses=() if port.isdisjoint(wiring.lost) else "all", evidence=some(spare))


def _shared_latch(wiring: Wiring, model: ChipModel) -> Iterator[Doubt]:
    """A board with one of the two dead looks the same as one that ties them together."""
    latch = model.links[0].latch
    wire = wiring.wires[latch]
    last_used = max(wiring.channels.index(w) for w in wiring.wires.values() if w in wiring.channels)
    # Probes are plugged in from the first channel on, and those that are not all read alike.
    alike = len(set(wiring.idle.values())) == 1
    plugged = [other for other in wiring.idle if not alike or wiring.channels.index(other) < last_used]
    if suspects := [*wiring.idle, *wiring.ignored]:
        yield Doubt(
            "pins",
            f"{wire.label} was taken for both {latch.upper()} and BLANK, "
            f"but one of them may be dead on {some([other.label for other in suspects])}",
            f"if they share a wire, add {pin_option(latch, wire)} {pin_option(BLANK, wire)}; if not, name both",
            blocks_pass=bool(plugged or wiring.ignored),
            excuses="all" if plugged or wiring.ignored else (),
        )


def about_latch(wiring: Wiring, opening: Opening) -> Iterator[Doubt]:
    """An inverted BLANK and a short latch look just like a chip select that latches and a short BLANK."""
    latch = opening.links[0].latch
    if latch not in wiring.guessed or BLANK not in wiring.guessed or wiring.wires[latch] == wiring.wires[BLANK]:
        return
    own, blank = wiring.wires[latch], wiring.wires[BLANK]
    if Probe(own, opening.trace.waves[latch], opening.start_ps, opening.trace.end_ps).high > 0.5:
        why = f"{own.label} was taken for {latch.upper()} but is mostly high, so it may be a BLANK that is upside down"
        remedy = f"add {pin_option(latch, own)}, or {pin_option(BLANK, own)} {pin_option(latch, blank)}"
        yield Doubt("pins", why, remedy, excuses="all")


def about_loads(wiring: Wiring, opening: Opening) -> Iterator[Doubt]:
    """Loads that are neither whole nor alike come from a faulty board, or from the wrong signals."""
    link = opening.links[0]
    loads = [load for load in opening.loads if load.link.clock == link.clock and not load.first]
    if link.free_running or not {link.clock, link.latch} <= set(wiring.guessed) or len(loads) < 3:
        return
    if 4 * sum(map(is_exact, loads)) < len(loads) and not is_steady(loads):
        why = "the pins were worked out from loads of uneven length, so they may be the wrong signals"
        yield Doubt("pins", why, "name them with --pin", blocks_pass=False, excuses="all")


def about_mode(source: Source, wiring: Wiring, opening: Opening, chain: int) -> Iterator[Doubt]:
    """Where the pin that selects the register was not probed, a load for the shorter one looks like a short frame."""
    picture, *others = opening.links
    absent = [pin for pin in picture.when if pin in wiring.assumed]
    depths = {link.depth * chain for link in others if link.clock == picture.clock}
    loads = [load for load in opening.loads if load.link is picture]
    short = [load for load in loads if len(load.edges) < picture.depth * chain]
    short = [load for load in short if not load.first or len(load.edges) in depths]
    # A simulation dumps every pin that its design has.
    if not absent or source.simulated or not 0 < len(short) < len(loads):
        return
    if all(len(load.edges) in depths or len(load.edges) - 1 in depths for load in short) and (
        source.captured or len(short[0].edges) % picture.depth > 1
    ):
        name = absent[0].upper()
        why = f"{len(short[0].edges)} clocks are too few for a frame and just right for another register"
        remedy = f"record {name} too, or give --pin {name}={wiring.assumed[absent[0]]} if it is tied"
        yield Doubt("pins", f"{why}, and {name} was not recorded", remedy, False, {"short-frame"})


def about_samples(source: Source, wiring: Wiring, model: ChipModel, grid: Grid | None) -> Iterator[Doubt]:
    for net in dict.fromkeys(tap.net for wire in wiring.wires.values() for tap in wire.taps):
        if net in source.doubts:
            why, _, remedy = source.doubts[net].rpartition("; ")
            yield Doubt("threshold", why or remedy, remedy if why else "give --threshold", excuses="all")
    if source.rate_hz or not source.captured or not grid:
        return
    step_ps, broken = ceil(SECOND / grid.rate_hz), model.findings.names(Severity.ERROR)
    close = [name for name, margin in model.margins.items() if name in broken and -margin.slack_ps < step_ps]
    if close:
        rate = format_rate(grid.rate_hz).replace(" ", "")
        why = f"the file states no sample rate, and at the one that its times fit, {', '.join(close)} cannot be decided"
        remedy = f"give the analyser's rate, such as --sample-rate {rate}, or --sample-rate 1000GHz for exact times"
        first = next(finding for finding in model.findings.errors if finding.name in close)
        yield Doubt("sample-rate", why, remedy, False, set(close), evidence=f"exact times would give {first}")


def _limits_on(model: ChipModel, pin: str) -> list[str]:
    return list(dict.fromkeys(x.rule.name for x in model.limits if pin in (x.first.pin, x.second.pin)))
