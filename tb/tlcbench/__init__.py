"""Simulation bench, capture checker and command line for TI's LED drivers."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .sim.attach import Chain, ChipError, Frame, attach

__all__ = ["Chain", "ChipError", "Frame", "attach"]


def __getattr__(name: str) -> Any:
    # Imported on demand, so that `tlcbench check` does not pay for cocotb.
    if name in __all__:
        return getattr(import_module(f"{__name__}.sim.attach"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
