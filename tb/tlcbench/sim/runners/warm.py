"""Starts Icarus once and forks it for each test, since importing cocotb and NumPy takes longer than most tests.

`vvp` starts Python before it reads its design, so Python can wait there (`startup.serve`). Each test still has a
process of its own, and the one that waits never runs a test. Linux only.
"""

from __future__ import annotations

import json
import os
import socket
import subprocess
import threading
import weakref
from collections.abc import Mapping, Sequence
from pathlib import Path

from ...process import ToolError, die_with_parent, hung, log_tail, require_success
from .startup import SOCKET_NAME

_HOOK = Path(__file__).parent / "hook"
_PER_TEST = "TLCBENCH_"
_own = threading.local()


class WarmSimulator:
    def __init__(self, command: Sequence[str], env: Mapping[str, str], log: Path) -> None:
        self._name = Path(command[0]).name
        self._socket, theirs = socket.socketpair()
        path = os.pathsep.join([str(_HOOK), env["PYTHONPATH"]])
        with theirs, log.open("ab") as output:
            self.process = subprocess.Popen(
                command,
                # There is no design here, so a simulator that read it early could not go on to test a stale one.
                cwd=_HOOK,
                env={**env, "PYTHONPATH": path, SOCKET_NAME: str(theirs.fileno())},
                pass_fds=[theirs.fileno()],
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                preexec_fn=die_with_parent,
            )
        self.close = weakref.finalize(self, _end, self.process, self._socket, os.getpid())

    def run(self, folder: Path, log: Path, timeout_s: float, env: Mapping[str, str]) -> None:
        request = json.dumps({"folder": str(folder.resolve()), "log": str(log.resolve()), "env": env})
        self._socket.settimeout(timeout_s)
        answer = b""
        try:
            self._socket.sendall(request.encode() + b"\n")
            answer = self._socket.recv(16)
        except TimeoutError:
            raise hung(self._name, timeout_s) from None
        except ConnectionError:
            pass
        finally:
            if not answer:
                self.close()
        if not answer:
            raise ToolError(f"{self._name} ended before its test did:\n{log_tail(log)}")
        require_success(self._name, int(answer), log)


def _end(process: subprocess.Popen[bytes], channel: socket.socket, owner: int) -> None:
    channel.close()
    if os.getpid() == owner:
        process.kill()
        process.wait()


def run_warm(command: Sequence[str], folder: Path, log: Path, timeout_s: float, env: Mapping[str, str]) -> None:
    """As `run_tool`. Each thread keeps one simulator, for as long as only the values of TLCBENCH_ variables change."""
    own = {name: value for name, value in env.items() if name.startswith(_PER_TEST)}
    key = os.getpid(), list(command), {**env, **dict.fromkeys(own)}
    if getattr(_own, "key", None) != key or _own.simulator.process.poll() is not None:
        _own.simulator, _own.key = WarmSimulator(command, env, log), key
    _own.simulator.run(folder, log, timeout_s, own)


def retire() -> None:
    """Ends this thread's simulator. Only then does its CPU time count as that of this process's children."""
    vars(_own).clear()
