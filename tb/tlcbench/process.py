"""Runs a tool so that it never outlives its caller."""

from __future__ import annotations

import ctypes
import shutil
import signal
import subprocess
import sys
from collections.abc import Mapping, Sequence
from pathlib import Path

from .errors import InputError

_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl if sys.platform == "linux" else None
_INSTALL_ICARUS = {
    "darwin": "`brew install icarus-verilog`",
    "win32": "MSYS2's `pacman -S mingw-w64-ucrt-x86_64-iverilog`, and put its folder on the PATH",
}.get(sys.platform, "`sudo apt-get install iverilog`")


class ToolError(Exception):
    """A tool crashed, hung or refused its input. It says nothing about the design's behaviour."""


def die_with_parent() -> None:
    """Only Linux offers this. Elsewhere a tool outlives a caller that is killed outright."""
    if sys.platform == "linux" and _prctl:
        _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def run_tool(
    command: Sequence[str | Path], folder: Path, log: Path, timeout_s: float, env: Mapping[str, str] | None = None
) -> None:
    name = Path(command[0]).name
    with log.open("ab") as output:
        try:
            status = subprocess.run(
                command,
                cwd=folder,
                env=env,
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=subprocess.STDOUT,
                timeout=timeout_s,
                preexec_fn=die_with_parent if _prctl else None,
                check=False,
            ).returncode
        except subprocess.TimeoutExpired:
            raise hung(name, timeout_s) from None
    require_success(name, status, log)


def hung(name: str, timeout_s: float) -> ToolError:
    return ToolError(f"{name} hung: no result after {timeout_s:g} s")


def require_success(name: str, status: int, log: Path) -> None:
    if status:
        raise ToolError(f"{name} ended with status {status}:\n{log_tail(log)}")


def log_tail(log: Path, lines: int = 15) -> str:
    return "\n".join(log.read_text("utf-8", "replace").splitlines()[-lines:])


def require_icarus() -> None:
    if not (shutil.which("iverilog") and shutil.which("vvp")):
        raise InputError(f"Icarus Verilog is missing: install it with {_INSTALL_ICARUS}")
