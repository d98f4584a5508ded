"""Follows a wrong latch back to the data pin."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import numpy as np

from tlcmodels import ChipModel, Wave
from tlcmodels.pins import PinWindow
from tlcmodels.trace import NO_CHANGES, Ints, all_x, all_z


@dataclass(frozen=True, eq=False)
class WrongBit:
    pin: str
    time_ps: int
    """Of the clock edge that took it."""
    clock_ps: int
    """The time between two such edges."""
    expected: Wave
    """What the pin should have carried during that load; undriven outside it."""


def first_wrong_bit(
    model: ChipModel, waves: Mapping[str, Wave], register: str, latch_ps: int, wanted: Ints
) -> WrongBit | None:
    """None if the pin carried the right bits, so that the fault lies elsewhere."""
    before = {name: model.tied.get(name, all_x(pin.width)) for name, pin in model.inputs.items()}
    pins = {name: PinWindow(level, waves.get(name, NO_CHANGES).settled(level)) for name, level in before.items()}
    links = [link for link in model.links if link.register == register]
    # Of several ports that load one register, it is the one whose latch moved then.
    link = next((each for each in links if each.latch and latch_ps in pins[each.latch].rises), links[0])
    edges = link.edges(pins)
    edges = edges[link.selected(pins, edges) & (edges <= latch_ps)][-link.depth * model.chain :]
    if len(edges) < max(link.depth * model.chain, 2):
        return None
    sent = pins[link.data].at(edges)
    # [chip, place in its register], both counted from the last that is sent.
    due = (sent[::-1] & ~(sent[::-1] >> 32) & 0xFFFFFFFF).reshape(model.chain, link.depth)
    values = wanted.reshape(model.lanes, model.chain, -1)
    if model.pins[link.data].width > model.lanes:
        due[:, : values.shape[2]] = values[0]
    else:
        bits = (values[..., None] >> np.arange(model.registers[register]) & 1).reshape(model.lanes, model.chain, -1)
        due[:, : bits.shape[2]] = np.tensordot(1 << np.arange(model.lanes, dtype=np.int64), bits, 1)
    due = due.ravel()[::-1]
    if not (wrong := np.flatnonzero(due != sent)).size:
        return None
    half_ps = int(np.diff(edges).min()) // 2
    undriven = all_z(model.pins[link.data].width)
    expected = Wave.of([0, *(edges - half_ps), edges[-1] + half_ps], [undriven, *due, undriven])
    return WrongBit(link.data, int(edges[wrong[0]]), 2 * half_ps, expected)
