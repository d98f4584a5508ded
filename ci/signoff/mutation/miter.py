"""Proves with Yosys and ABC that a mutant's outputs are the original's, on every clock and for any inputs."""

from __future__ import annotations

import re
import shutil
from collections.abc import Sequence
from pathlib import Path

from tlcbench.errors import InputError
from tlcbench.process import run_tool

from .replay import WRAPPER, Ports

# A memory is cut out: what goes into it must be equal too, and what comes out is an input to both sides.
TO_AIGER = (
    f"hierarchy -check -top {WRAPPER}; proc -norom -noopt; flatten; opt_clean -purge; memory_collect; "
    "expose -evert t:$mem_v2; techmap; setundef -undriven -zero -init; aigmap"
)
# Each is ABC's commands, and what it must print. The first matches registers from the third clock on, when the reset
# has wiped out initial values. That says nothing of the clocks before, nor of any register that is left over.
PROOFS = (
    (
        "bmc3 -F 4; &get; &lcorr -P 2; &put; print_stats; pdr -F 2",
        r"No output asserted in 4 .*lat = +0 .*Property proved",
    ),
    ("&get; &scorr; &put; pdr -T 2", r"Property proved"),
)


def require() -> None:
    if not (shutil.which("yosys") and shutil.which("yosys-abc")):
        raise InputError("Yosys is missing: `make mutate` installs it")


def write_aiger(ports: Ports, sources: Sequence[Path], folder: Path, name: str) -> Path:
    (folder / "ports.v").write_text(ports.wrapper)
    files = " ".join(source.relative_to(folder).as_posix() for source in sources)
    script = f"read_verilog -defer ports.v {files}; {TO_AIGER}; write_aiger -zinit {name}.aig"
    run_tool(["yosys", "-q", "-p", script], folder, folder / "yosys.log", 300)
    return folder / f"{name}.aig"


def prove(folder: Path) -> bool:
    """Of original.aig and mutant.aig in the folder. Running out of time is not a proof."""
    log = folder / "abc.log"
    for commands, success in PROOFS:
        log.unlink(missing_ok=True)
        run_tool(["yosys-abc", "-c", f"miter -n original.aig mutant.aig; {commands}"], folder, log, 300)
        if re.search(success, log.read_text(), re.DOTALL):
            return True
    return False
