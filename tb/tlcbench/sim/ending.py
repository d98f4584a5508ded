"""A last check as a cocotb test ends, for which cocotb has no hook."""

from __future__ import annotations

import logging
from asyncio import CancelledError
from collections.abc import Callable

import cocotb
from cocotb.triggers import Event

from .cocotb_internals import fail_ending_test

_log = logging.getLogger("cocotb.tlcbench")


def when_the_test_ends(check: Callable[[], None]) -> None:
    """What `check` raises is the test's failure, unless the test was skipped or has failed already."""
    cocotb.start_soon(_wait_for_the_end(check))


async def _wait_for_the_end(check: Callable[[], None]) -> None:
    try:
        await Event().wait()
    except CancelledError:
        try:
            check()
        except Exception as error:
            _log.warning("as the test ended, %s: %s", type(error).__name__, error)
            error.__suppress_context__ = True
            fail_ending_test(error)
        raise
