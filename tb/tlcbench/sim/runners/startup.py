"""The first Python that a simulator runs. Collecting garbage among the imports would nearly double their time."""

import atexit
import ctypes
import gc
import json
import os
import socket
import sys
import traceback
from importlib import import_module

from ...process import die_with_parent
from ..cocotb_internals import START_UP_MODULES, enter

SOCKET_NAME = "TLCBENCH_SOCKET"
FULL_EXIT_NAME = "TLCBENCH_FULL_EXIT"
"""Set for a simulator that still has files to write when Python has ended."""


def start() -> None:
    gc.disable()
    del os.environ["PYGPI_USERS"]
    try:
        enter()
    finally:
        gc.freeze()
        gc.enable()


def serve() -> None:
    """Forks for each request of a `WarmSimulator`. Only the forks return, and each then reads its own design."""
    if sys.platform != "linux":
        raise RuntimeError("the warm simulator needs Linux")
    gc.disable()
    try:
        with socket.socket(fileno=int(os.environ.pop(SOCKET_NAME))) as caller, caller.makefile("r") as requests:
            for line in requests:
                _prepare(**json.loads(line))
                if not (child := os.fork()):
                    die_with_parent()
                    atexit.register(_leave_quickly)
                    return
                os.chdir("/")
                caller.sendall(b"%d\n" % os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]))
    except BaseException:
        traceback.print_exc()
    os._exit(1)


def _prepare(folder: str, log: str, env: dict[str, str]) -> None:
    os.chdir(folder)
    os.environ.update(env)
    with open(log, "ab") as output:
        os.dup2(output.fileno(), 1)
        os.dup2(output.fileno(), 2)
    for name in START_UP_MODULES:
        import_module(name)
    if preload := getattr(import_module(os.environ["COCOTB_TEST_MODULES"]), "preload", None):
        preload()
    gc.freeze()


def _leave_quickly() -> None:
    """Taking every module apart would be a tenth of a short test's time."""
    if os.path.exists(os.environ["COCOTB_RESULTS_FILE"]) and FULL_EXIT_NAME not in os.environ:
        sys.stdout.flush()
        ctypes.CDLL(None).fflush(None)
        os._exit(0)
