"""All that the bench takes from cocotb beyond its public interface, as tried with cocotb 2.1.

The regression uses them for speed. Each has a way round for when it is missing, and `attach` needs none.
"""

from __future__ import annotations

from importlib import import_module
from importlib.util import find_spec
from typing import Any

START_UP_MODULES = ("pygpi.entry", "cocotb._init", "cocotb.regression")


def _optional(module: str, name: str) -> Any:
    try:
        return getattr(import_module(module), name, None)
    except ImportError:
        return None


def can_start_early() -> bool:
    """Whether Python may run in a simulator before cocotb does. If not, each test starts a plain simulator."""
    return callable(_optional("pygpi.entry", "load_entry")) and all(map(find_spec, START_UP_MODULES))


def enter() -> None:
    """Starts cocotb, as the simulator would have."""
    import_module("pygpi.entry").load_entry()


def fail_ending_test(error: BaseException) -> None:
    """For a task that is being cancelled as its test ends. A skip, or an error that ended the test, is left alone.

    Merely raising does just that in cocotb 2.0. In 2.1 it fails the test too, but the error's words are lost.
    """
    outcomes = getattr(_optional("cocotb._test_manager", "_current_test"), "_excs", None)
    if not isinstance(outcomes, list):
        raise error
    if not outcomes:
        outcomes.append(error)


def read_bits(handle: Any) -> str:
    """`str(handle.value)` in a fifth of the time, since it makes no `LogicArray` on the way."""
    try:
        return str(handle._handle.get_signal_val_binstr()).upper()
    except AttributeError:
        return str(handle.value)
