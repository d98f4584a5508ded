"""Makes the model of a chain, and joins it to a user's design."""

from __future__ import annotations

import logging
from collections.abc import Mapping
from functools import partial
from typing import Any

import cocotb.simtime

from tlcmodels import ChipModel, model_class
from tlcmodels.display import Geometry
from tlcmodels.pins import Role

from ..pin_spec import pin_named, row_pins
from .handles import HandleTap
from .wiring import Connection, find_row_select, wire

_log = logging.getLogger("cocotb.tlcbench")
_NANOSECOND_EXPONENT = -9


def connect(
    dut: Any,
    chip: str,
    prefix: str,
    pins: Mapping[str, Connection],
    options: Mapping[str, Any],
    *,
    answers: bool = True,
) -> tuple[ChipModel, HandleTap]:
    """`options` are the model's. Unless it `answers`, none of the chip's outputs is driven."""
    if cocotb.simtime.time_precision > _NANOSECOND_EXPONENT:
        raise ValueError("the chip's limits need a time precision of 1 ns or finer: set a timescale such as 1ns/1ps")
    make = partial(model_class(chip), **options)
    given = {**options.get("tied", {}), **pins}
    if not answers:
        own = make().pins
        outputs = {name: None for name, pin in own.items() if pin.role is Role.OUTPUT}
        given = {name: each for name, each in given.items() if pin_named(name, own) not in outputs} | outputs
    if options.get("rows", 1) > 1 and "row_select" not in options and row_pins(model_class(chip)):
        make = partial(make, **{"row_select": find_row_select(dut, make, prefix, given)})
    wiring = wire(dut, make().pins, prefix, given)
    model = make(tied=wiring.tied)
    _log.info("%d × %s: %s", model.chips, model.name.upper(), ", ".join(wiring.description))
    return model, HandleTap(model, wiring.handles)


def picture_geometry(model: ChipModel, planes: int) -> Geometry:
    geometry = Geometry.of(model, planes=max(planes, 1))
    if planes != geometry.planes:
        why = (
            "must be 1 or more" if planes < 1 else f"is for chips without grayscale, and not for a {model.name.upper()}"
        )
        raise ValueError(f"planes {why}")
    return geometry
