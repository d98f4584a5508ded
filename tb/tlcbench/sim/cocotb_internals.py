"""All that the bench takes from cocotb beyond its public interface, as tried with cocotb 2.1.

Each is there for speed or for a name that cocotb does not publish, and has a way round for when it is missing.
"""

from __future__ import annotations

from collections.abc import Callable
from importlib import import_module
from importlib.util import find_spec
from typing import Any

import cocotb
from cocotb.simtime import convert
from cocotb.triggers import Event

from .clock import now_ps

START_UP_MODULES = ("pygpi.entry", "cocotb._init", "cocotb.regression")
OnChange = Callable[[int, str], bool]
"""Takes the time in ps and the bits, in either case. Returns whether it started a task or set an event."""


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


def path_of(handle: Any) -> str:
    return str(getattr(handle, "_path", None) or repr(handle).partition("(")[2].split()[0].rstrip(")"))


def children(scope: Any) -> dict[str, Any]:
    """What a module or a generate block holds, by name. The elements of an array of blocks are named by index."""
    try:
        return {str(key): child for key, child in scope._items()}
    except AttributeError:
        return {path_of(child)[len(path_of(scope)) :].strip(".[]"): child for child in scope}


def fail_ending_test(error: BaseException) -> None:
    """For a task that is being cancelled as its test ends. A skip, or an error that ended the test, is left alone.

    Merely raising would put cocotb's words about a cancelled task in place of the error's, and spoil any outcome.
    """
    outcomes = getattr(_optional("cocotb._test_manager", "_current_test"), "_excs", None)
    if not isinstance(outcomes, list):
        raise error
    if not outcomes:
        error.__suppress_context__ = True
        outcomes.append(error)


def read_bits(handle: Any) -> str:
    """`str(handle.value)` in a fifth of the time, since it makes no `LogicArray` on the way."""
    try:
        return str(handle._handle.get_signal_val_binstr()).upper()
    except AttributeError:
        return str(handle.value)


def watch(handle: Any, on_change: OnChange) -> None:
    """Calls `on_change` now and at every change, until the test ends. `handle` has `value` and `value_change`."""
    cocotb.start_soon(
        _watch_past_the_scheduler(handle, on_change) if _can_bypass(handle) else _watch(handle, on_change)
    )


async def _watch(handle: Any, on_change: OnChange) -> None:
    while True:
        on_change(now_ps(), str(handle.value))
        await handle.value_change


def _can_bypass(handle: Any) -> bool:
    needed = ("register_value_change_callback", "get_sim_time", "VALUE_CHANGE")
    return (
        hasattr(getattr(handle, "_handle", None), "get_signal_val_binstr")
        and hasattr(_optional("cocotb._gpi_triggers", "GPITrigger"), "_react")
        and all(_optional("cocotb.simulator", name) is not None for name in needed)
    )


async def _watch_past_the_scheduler(handle: Any, on_change: OnChange) -> None:
    """Resuming a task costs several times what noting a change does, so the simulator calls back directly."""
    simulator = import_module("cocotb.simulator")
    register, time, any_edge = simulator.register_value_change_callback, simulator.get_sim_time, simulator.VALUE_CHANGE
    signal = handle._handle
    read = signal.get_signal_val_binstr
    run_tasks = _optional("cocotb._gpi_triggers", "GPITrigger")()._react
    step_fs = round(convert(1, "step", to="fs"))

    callback: Any

    def changed() -> None:
        nonlocal callback
        callback = register(signal, changed, any_edge)
        high, low = time()
        if on_change(((high << 32 | low) * step_fs + 500) // 1000, read()):
            run_tasks()

    callback = register(signal, changed, any_edge)
    try:
        on_change(now_ps(), read())
        await Event().wait()
    finally:
        callback.deregister()
