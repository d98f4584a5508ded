"""Where a Verilog model and the Python model differ on the same traffic."""

from collections import Counter
from enum import Enum, auto

import numpy as np

from tlcmodels import NS, US, Pulses, Severity, Update
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, all_x, format_value

from .board import has_commons, lateness_ps, sharing

EDGE_PS = 2 * US
"""Outputs are not compared this near either end of the traffic, where their delays are still running."""
SKEW_PS = 2
"""A Verilog model acts 1 ps after its pins, and the two may round an oscillator's edges differently."""
CURRENT_PS = US
"""Python times a change of current by the cycle and the outputs' stagger, so light is not compared this near one."""
CUT_FRAME = {"short-frame", "pause-in-frame"}
"""Where a pause latches, Python tells these apart by what comes later. Verilog reports at once."""


def python_run(traffic):
    model, update = traffic.model(), Update()
    faults = sorted(traffic.faults)
    updates = []
    for batch in traffic.trace.cut(fault[0] for fault in faults):
        updates.append(model.feed(batch))
        while faults and faults[0][0] <= batch.end_ps:
            _, kind, where, value = faults.pop(0)
            (model.set_open if kind == "open" else model.set_temperature)(where, value)
    update.extend(*updates, model.finish())
    return model, update


def _at(times, values, moments):
    return values[np.maximum(times.searchsorted(moments, "right") - 1, 0)]


def _moments(end_ps, *changes):
    """A time within each span between changes, unless the span is only skew."""
    times = np.unique(np.concatenate([[EDGE_PS, end_ps - EDGE_PS], *changes]).astype(np.int64))
    times = times[(times >= EDGE_PS) & (times <= end_ps - EDGE_PS)]
    return times[:-1][np.diff(times) > SKEW_PS]


def outputs(traffic, model, update, run):
    for name, pin in model.pins.items():
        if name not in model.inputs:
            python = PinWindow(all_x(pin.width), update.outputs.get(name, NO_CHANGES))
            verilog = PinWindow(all_x(pin.width), run.pin(name))
            moments = _moments(traffic.trace.end_ps, python.times, verilog.times)
            ours, theirs = python.at(moments), verilog.at(moments)
            yield name, moments, ours, theirs, ours >> 32 != 0, theirs >> 32 != 0, ours != theirs


def latches(traffic, model, update, run):
    """Each register as its latch closes, unless the selection moved meanwhile."""
    relay_ps = 1 + lateness_ps(model, model.chain - 1)
    waves = [traffic.trace.waves[link.latch] for link in model.links if link.latch]
    selections = np.unique([t for link in model.links for pin in link.when for t in traffic.trace.waves[pin].times])
    for register in model.registers:
        found = [latch for latch in update.latches if latch.register == register]
        moments = opened = np.array([latch.time_ps for latch in found], np.int64)
        for wave in waves:
            low = np.append(wave.times[wave.values != 1], traffic.trace.end_ps)
            is_open = _at(wave.times, wave.values, opened) == 1
            moments = np.where(is_open, np.maximum(moments, low[low.searchsorted(opened, "right")] - 1), moments)
        keep = moments < np.append(opened[1:], traffic.trace.end_ps - EDGE_PS)[: len(opened)]
        keep &= selections.searchsorted(opened) == selections.searchsorted(moments, "right")
        if keep.any():
            ours = np.array([latch.values for latch in found])[keep]
            each = ours.shape[1] // model.chain
            theirs = np.hstack(
                [_at(*run.words(f"{register}{n}", each), moments[keep] + relay_ps) for n in range(model.chain)]
            )
            yield register, moments[keep], ours, theirs, ours < 0, theirs < 0, ours != theirs


def _verilog_light(model, run, row, chip):
    """The times of changes, and a function that gives each channel's share of the full current; NaN if unknown."""
    if has_commons(model):
        segments = run.words(f"segment_on{chip}", model.channels_per_chip)
        times, commons = run.words(f"common_on{sharing(model, chip)[row // 8]}", 8)
        factors, full = (segments, (times, commons[:, [row % 8]])), 1
    else:
        factors = [run.words(f"{name}{chip}", model.channels_per_chip) for name in ("led_on", "currents")]
        full = int(run.waves[f"full{chip}"][1][0], 2)

    def light(moments):
        a, b = (_at(*factor, moments) for factor in factors)
        return np.where((a == 0) | (b == 0), 0, np.where((a < 0) | (b < 0), np.nan, a * b / full))

    return np.concatenate([times for times, _ in factors]), light


def _python_light(pulses, moments, channels):
    def total(weights):
        steps = np.zeros((len(moments) + 1, channels))
        np.add.at(steps, (moments.searchsorted(pulses.on_ps), pulses.channel % channels), weights)
        np.add.at(steps, (moments.searchsorted(pulses.off_ps), pulses.channel % channels), -weights)
        return steps.cumsum(axis=0)[:-1]

    unknown = np.isnan(pulses.current)
    overlap = np.maximum(total(1.0 * ~unknown), 1)
    return np.where(total(1.0 * unknown) > 0, np.nan, total(np.nan_to_num(pulses.current)) / overlap)


def light(traffic, model, update, run):
    every = Pulses.join(cycle.pulses for cycle in update.cycles)
    for chip in range(model.chain):
        for row in range(model.rows):
            pulses = every.where((every.channel // model.channels_per_chip == chip) & (every.row == row))
            changes, verilog = _verilog_light(model, run, row, chip)
            moments = _moments(traffic.trace.end_ps, changes, pulses.on_ps, pulses.off_ps)
            if not has_commons(model):
                changes = np.array([-US, *run.waves[f"currents{chip}"][0], 2**62])
                after = changes.searchsorted(moments, "right")
                moments = moments[np.minimum(moments - changes[after - 1], changes[after] - moments) > CURRENT_PS]
            ours, theirs = _python_light(pulses, moments, model.channels_per_chip), verilog(moments)
            differ = ~np.isclose(ours, theirs, atol=1e-6, equal_nan=True)
            yield f"light of chip {chip}, row {row}", moments, ours, theirs, np.isnan(ours), np.isnan(theirs), differ


def violations(model, run):
    ours = {finding.name: finding for finding in model.findings.errors}
    theirs = sum((run.errors(chip) for chip in range(model.chain)), Counter())
    differing = ours.keys() ^ theirs.keys()
    if model.links[0].pause and CUT_FRAME & ours.keys() and CUT_FRAME & theirs.keys():
        differing -= CUT_FRAME
    if ours and "floating-pin" not in {*ours, *run.errors(0)}:
        # What one chip's broken rule makes X is X on the next one's pin.
        differing -= {"floating-pin"}
    for rule in sorted(differing):
        lines = [line for line in run.printed.splitlines() if line.startswith(f"error {rule} ")]
        yield f"only Python reports {ours[rule]}" if rule in ours else f"only Verilog reports {lines[0]}"
    limits = {limit.rule.name for limit in model.limits if limit.rule.severity is Severity.ERROR}
    for rule in sorted(limits & ours.keys() & theirs.keys()):
        count = run.errors(0)[rule]
        if count != ours[rule].count or run.first_ps(0, rule) != ours[rule].first_ps:
            yield f"Python reports {ours[rule]}, Verilog {count} times from {count and run.first_ps(0, rule)} ps"


def _light_unknown(model, run, moments, span_ps):
    """Whether some output was X within a span before each moment."""
    unknown = np.zeros(len(moments), bool)
    for chip in range(model.chain):
        times, values = run.words(f"led_on{chip}", 1)
        spans = np.append(0, (values[:, 0] < 0).cumsum())
        unknown |= (
            spans[times.searchsorted(moments, "right")]
            > spans[np.maximum(times.searchsorted(moments - span_ps, "right") - 1, 0)]
        )
    return unknown


class Unknowns(Enum):
    """Where the two must agree on what is unknown. What both know must always be equal."""

    SAME = auto()
    FEWER_IN_VERILOG = auto()
    """Verilog follows single bits, where Python gives up on a whole value or cycle."""
    ANY_IN_THE_LIGHT = auto()
    """Also, after a floating pin or a broken rule, each has its own idea of which light is in doubt."""


def disagreements(traffic, run, unknowns):
    model, update = python_run(traffic)
    found = list(violations(model, run))
    for compare in (latches, outputs, light):
        for what, moments, ours, theirs, ours_unknown, theirs_unknown, differ in compare(traffic, model, update, run):
            if what in model.pins and model.pins[what].open_drain:
                # Where the light is unknown, Python's open-LED lines show what the counter suggests.
                differ = differ & ~(theirs_unknown & _light_unknown(model, run, moments, 2 * US))
            if what == "xgsout":
                # Python shows PLLCLK from the second GSCLK edge. The datasheet promises nothing before the lock.
                mag = traffic.trace.waves["mag"]
                differ = differ & ~(theirs_unknown & (_at(mag.times, mag.values, moments - 40 * NS) != 0))
            if unknowns is not Unknowns.SAME:
                differ = differ & ~ours_unknown
            if unknowns is Unknowns.ANY_IN_THE_LIGHT and compare is light:
                # Python's doubt begins with BLANK's delay, which on the TLC5911 is 63 ns more than the clock's.
                soon = _at(moments, ours_unknown, moments + 63 * NS)
                differ = differ & ~theirs_unknown & ~soon
            elif unknowns is Unknowns.ANY_IN_THE_LIGHT and model.open_leds.any():
                # That doubt reaches the shift register as LOD.
                doubted = _light_unknown(model, run, moments, traffic.trace.end_ps)
                differ = differ & ~(theirs_unknown.T & doubted).T
            if differ.any():
                at = tuple(np.argwhere(differ)[0])
                pair = [value[at].item() for value in (ours, theirs)]
                if what in model.pins:
                    pair = [format_value(value, model.pins[what].width) for value in pair]
                found.append(
                    f"{what}{list(map(int, at[1:])) or ''} at {moments[at[0]]} ps is {pair[0]} in Python "
                    f"and {pair[1]} in Verilog ({differ.sum()} differences)"
                )
    return found
