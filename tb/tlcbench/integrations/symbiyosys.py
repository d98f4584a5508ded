"""A chip's rules for a user's own proof: their files, and a .sby file that runs them. See docs/verilog-rules.md."""

from __future__ import annotations

import re
from pathlib import Path

from ..errors import InputError
from ..sources import HDL

_SBY = """\
# Holds your driver to {module}. Put your files in place of driver.v, in two places, and your top module in
# place of `driver`. Then run `sby -f {module}.sby`, or name one task after it.
[tasks]
search bounded
light  bounded
prove

[options]
# `search` finds a bug soonest, and `prove` shows that there is none at any depth.
bounded: mode bmc
bounded: depth 2000
prove: mode prove
# A driver that does nothing breaks no rule, so `light` must find lit LEDs within the depth: FAIL is its success.
light: expect fail
light: aigsmt none

[engines]
bounded: abc bmc3
prove: abc pdr

[script]
light: read -define TLC_SEEK_LIGHT
read -formal {sources}
read -formal driver.v
prep -flatten -top driver
light: chformal -assert -remove c:* c:*never_lit %d
script tlc_user.ys

[files]
driver.v
{files}
"""


def rules_files(controller: str, root: Path = HDL) -> list[Path]:
    """The chip's rules module, and the shared files that it needs."""
    top = root / controller / "formal" / f"{controller}_rules.sv"
    if not top.is_file():
        raise InputError(f"the {controller.upper()} has no formal rules")
    shared = root / "formal"
    macros = shared / "tlc_rules.vh"
    needed = [top, macros]
    for path in needed:
        code = re.sub(r"//.*", "", path.read_text("utf-8"))
        used = (shared / f"{name}.sv" for name in dict.fromkeys(re.findall(r"\btlc_\w+", code)))
        needed += [each for each in used if each.is_file() and each not in needed]
    return [*needed, shared / "tlc_user.ys"]


def rules_sby(controller: str) -> str:
    """For a folder that holds `rules_files`."""
    files = rules_files(controller)
    sources = " ".join(path.name for path in files if path.suffix == ".sv")
    return _SBY.format(module=files[0].stem, sources=sources, files="\n".join(path.name for path in files))
