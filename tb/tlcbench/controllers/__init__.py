"""What each controller is: its sources, parameters, rates and registers. Nothing here imports cocotb."""

from __future__ import annotations

from importlib import import_module
from pkgutil import iter_modules

from tlcmodels import CHIPS, chip_name
from tlcmodels.registry import family_name

from ..errors import InputError
from .buses import on_bus
from .controller import Controller

CONTROLLERS = tuple(sorted((found.name for found in iter_modules(__path__) if found.ispkg), key=list(CHIPS).index))
"""A package here for each, named like its chip and its folder under hdl/."""


def controller_name(chip: str) -> str:
    """A variant, such as tlc5940-ep, has the controller of the chip whose model it derives from."""
    try:
        name = chip_name(chip)
    except ValueError as error:
        raise InputError(str(error)) from None
    if (family := family_name(name)) not in CONTROLLERS:
        raise InputError(f"the {name.upper()} has a model, but no controller")
    return family


def has_controller(chip: str) -> bool:
    return family_name(chip) in CONTROLLERS


def controller_class(chip: str, bus: str | None = None) -> type[Controller]:
    bare: type[Controller] = import_module(f"{__name__}.{controller_name(chip)}").CONTROLLER
    return on_bus(bus, bare) if bus else bare
