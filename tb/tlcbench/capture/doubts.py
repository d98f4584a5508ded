"""What a verdict does not cover, and the guesses about pins and samples that it may rest on."""

from __future__ import annotations

from collections.abc import Iterator
from math import ceil

from tlcmodels import ChipModel, Severity
from tlcmodels.units import SECOND

from ..diagnosis import Doubt, rules
from .opening import Opening
from .readers.source import Source, format_rate
from .timebase import Grid
from .wires import pin_option, some
from .wiring import Wiring


def unchecked(wiring: Wiring, model: ChipModel) -> Iterator[str]:
    """So that a pass is not taken for more than it is."""
    for name in wiring.unseen:
        limits = _limits_on(model, name)
        among = f" ({', '.join(limits)})" if limits and name not in wiring.claims else ""
        yield f"all that needs {name.upper()}, which was not recorded{among}"
    selects = [pin for pin in wiring.assumed if any(pin in link.when for link in model.links)]
    if selects and "short-frame" in model.findings.names():
        yield f"whether a short frame was meant for another register, as {selects[0].upper()} was not recorded"
    high = [wire.label for wire, level in wiring.idle.items() if level and wire not in wiring.ignored]
    low = [pin.upper() for pin, level in wiring.assumed.items() if not level and model.pins[pin].width == 1]
    # Unplugged probes read high too, so this cannot hold up a pass.
    if high and low and len(high) < len(wiring.idle):
        yield f"whether {' or '.join(low)} is stuck high on {some(high)}; if it was probed, name it with --pin"
    if wiring.ignored:
        labels = some([wire.label for wire in wiring.ignored])
        yield f"what {labels} did; if that is an assumed pin, more lanes or a matrix's rows, name it with --pin"


def to_try(wiring: Wiring, model: ChipModel, *, from_board: bool) -> Iterator[str]:
    """What no capture shows."""
    if not from_board:
        return
    yield "compare the pins with your probes and the chip's wires; measure the ground, both supplies and IREF"
    lows = [pin for pin, level in wiring.assumed.items() if not level]
    risks = [f"a high {pin.upper()} needs dot correction written" for pin in lows if pin in rules.DC_ENABLES]
    risks += [f"a high {pin.upper()} keeps the pictures out" for pin in lows if pin in model.links[0].when]
    risks += [f"a high {pin.upper()} keeps the LEDs dark" for pin in lows if pin == model.blank_pin]
    if risks:
        yield f"see to the assumed pins: {', and '.join(risks)}"


def about_idle_probe(wiring: Wiring, model: ChipModel) -> Iterator[rules.Suspect]:
    """An idle probe cannot be told from a stuck pin, so this is a hint and no more."""
    gates = [pin for pin in (model.blank_pin, *model.links[0].when) if pin and wiring.assumed.get(pin) == 0]
    if gates and wiring.odd_high and not model.findings.errors and model.pins[gates[0]].width == 1:
        name, label = gates[0].upper(), wiring.odd_high.label
        message = f"{label} stays high, unlike an unplugged probe, and {name} was assumed low"
        found = rules.finding(
            rules.STUCK_PIN, 0, message, f"if it is {name}, add --pin {name}={label}", severity=Severity.NOTE
        )
        summary = f"if {label} is {name}, no picture shows, because {name} is stuck high"
        yield rules.Suspect(
            found, "wiring", summary, rules.ROWS | {"latch-dimming"} if gates[0] == model.blank_pin else ()
        )


def about_pins(wiring: Wiring, model: ChipModel) -> Iterator[Doubt]:
    link = model.links[0]
    if blind := [pin for pin in link.inputs if pin in wiring.unseen]:
        why = f"{' and '.join(blind).upper()} was not recorded, so the file cannot show what the chips hold"
        yield Doubt("pins", why, "record it too, or name its signal with --pin", excuses={"nothing-latched"})
    elif link.data in wiring.claims and model.level(link.data) == 1 and link.clock not in wiring.claims:
        why = f"no signal carries data: {wiring.claims[link.data]}, or was not probed"
        yield Doubt("pins", why, f"name its channel with --pin {link.data.upper()}=SIGNAL")
    for pin, claim in wiring.claims.items():
        if pin in wiring.wires and list(wiring.wires.values()).count(wiring.wires[pin]) > 1 and wiring.idle:
            why = f"whether one pin is dead on {some([wire.label for wire in wiring.idle])}: it seems that {claim}"
            yield Doubt("pins", why, "if they have a wire each, name both with --pin", blocks_pass=False)
    if link.latch in wiring.guessed and model.blank_pin in wiring.assumed and wiring.idle and model.findings.warnings:
        idle, own = some([wire.label for wire in wiring.idle]), wiring.wires[link.latch].label
        why = f"whether {own} is BLANK, and {link.latch.upper()} is dead on {idle}"
        yield Doubt("pins", why, "if BLANK was probed, name both with --pin", blocks_pass=False)
    for name, wire in wiring.suspected.items():
        level = wiring.assumed[name]
        why = f"{wire.label} behaves like {name.upper()}, which was assumed to stay at {level}"
        yield Doubt("pins", why, f"add {pin_option(name, wire)}, or --pin {name.upper()}={level}", excuses="all")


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
