"""Proves with Yosys and ABC that a mutant's outputs are the original's, on every clock and for any inputs."""

from __future__ import annotations

import re
import shutil
from pathlib import Path

from tlcbench.controllers.design import Design
from tlcbench.errors import InputError
from tlcbench.process import run_tool

from ..yosys import copy_into, pinned, run_pinned

# A memory is cut out: what goes into it must be equal too, and what comes out is an input to both sides.
_TO_AIGER = (
    "proc -norom -noopt; flatten -noscopeinfo; opt_clean -purge; select -assert-none t:$meminit*; memory_collect; "
    "expose -evert t:$mem_v2; techmap; setundef -undriven -zero -init; aigmap; write_aiger -zinit design.aig"
)
_FIRST_RESET = """
reg powering_up = 1'b1;
always @(posedge clk) powering_up <= 1'b0;
wire rst = rst_pin || powering_up;
"""
# Each is ABC's commands, and what it must print. The first matches registers from the third clock on, when the reset
# has wiped out initial values. That says nothing of the clocks before, nor of any register that is left over.
# Newer versions of pdr give no verdict on a miter that has already shrunk to 0, so iprove has the last word.
PROOFS = (
    (
        "bmc3 -F 4; &get; &lcorr -P 2; &put; print_stats; comb; iprove",
        r"No output asserted in 4 .*lat = +0 .*\nUNSATISFIABLE",
    ),
    ("&get; &scorr; &put; pdr -T 2; comb; iprove", r"Property proved|\nUNSATISFIABLE"),
)


def require() -> None:
    if not (pinned("yosys") and shutil.which("yosys-abc")):
        raise InputError("Yosys or ABC is missing: `make mutate` installs them")


def aiger(design: Design, folder: Path) -> bytes:
    """The design, with a reset on its first clock."""
    names, top = copy_into(folder, design.sources), folder / f"{design.top}.v"
    header, end, body = top.read_text(encoding="utf-8").partition("\n);")
    header = re.sub(r"(input +wire +)rst\b", r"\1rst_pin", header)
    top.write_text(header + end + _FIRST_RESET + body, encoding="utf-8")
    settings = "".join(f" -chparam {name} {value}" for name, value in design.parameters.items())
    script = f"read_verilog -defer {' '.join(names)}; hierarchy -check -top {design.top}{settings}; {_TO_AIGER}"
    run_pinned("yosys", ["-q", "-p", script], folder)
    return (folder / "design.aig").read_bytes()


def prove(original: bytes, mutant: bytes, folder: Path) -> bool:
    """Running out of time is not a proof."""
    (folder / "original.aig").write_bytes(original)
    (folder / "mutant.aig").write_bytes(mutant)
    log = folder / "abc.log"
    for commands, success in PROOFS:
        log.unlink(missing_ok=True)
        run_tool(["yosys-abc", "-c", f"miter -n original.aig mutant.aig; {commands}"], folder, log, 300)
        if re.search(success, log.read_text(), re.DOTALL):
            return True
    return False
