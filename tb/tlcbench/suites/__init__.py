"""The closed-loop tests of each controller."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING

from ..controllers import controller_name

if TYPE_CHECKING:
    from .suite import Suite


def load_suite(chip: str) -> Suite:
    """A chip's suite is `suite(chip)` in the module of its name; a variant (tlc5940-ep) shares its chip's module."""
    name = chip.lower()
    suite: Suite = import_module(f"{__name__}.{controller_name(chip)}").suite(name)
    # Imported here like the suite itself, so that this package can be imported without cocotb.
    from .buses import bus_cases

    return replace(suite, cases=[*suite.cases, *bus_cases(suite)])
