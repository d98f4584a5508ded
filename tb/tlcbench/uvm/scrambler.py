"""Puts every register and memory word of a design into a random state, from Verilog, so that any simulator can."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from ..controllers.design import Design
from ..process import ToolError, require_icarus, run_tool
from ..sources import HDL
from .target import Target

_TIMEOUT_S = 120
_SCOPE = re.compile(r'(S_\w+) \.scope \S+, "([^"]*)".*?(?:, (S_\w+))?;')
_VARIABLE = re.compile(r'(v\w+) \.(?:var|array)\S* "([^"]*)", (?:(-?\d+) (-?\d+), )?(-?\d+) (-?\d+);')
_ASSIGNED = re.compile(r"%assign/vec4\S* (v\w+),")

# A write to `scramble_seed` scrambles. Its lowest bits lean the draw towards 0 or 1, where counters end.
_HARNESS = """reg [31:0] scramble_seed = 0, scramble_state;
integer scramble_word;
function [31:0] scramble_draw(input unused);
    integer i;
    for (i = 0; i < 3; i = i + 1) begin
        scramble_state = scramble_state ^ scramble_state << 13;
        scramble_state = scramble_state ^ scramble_state >> 17;
        scramble_state = scramble_state ^ scramble_state << 5;
        if (i == 0 || scramble_seed[1]) scramble_draw = scramble_state;
        else scramble_draw = scramble_seed[0] ? scramble_draw | scramble_state : scramble_draw & scramble_state;
    end
endfunction
always @(scramble_seed) if (scramble_seed != 0) begin
    scramble_state = scramble_seed;
{}
end"""


@dataclass(frozen=True)
class Register:
    path: str
    width: int
    addresses: range | None
    """Of a memory."""


def registers(design: Design) -> list[Register]:
    """Whatever takes a non-blocking assignment, read from the design as Icarus elaborates it."""
    require_icarus()
    settings = [f"-P{design.top}.{name}={value}" for name, value in design.parameters.items()]
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as scratch:
        folder = Path(scratch)
        command: list[str | Path] = ["iverilog", "-g2005", "-s", design.top, *settings, *design.sources]
        run_tool(command, folder, folder / "log", _TIMEOUT_S)
        text = (folder / "a.out").read_text("utf-8", "replace")
    declared = dict(_variables(text))
    assigned = set(_ASSIGNED.findall(text))
    if not assigned or assigned - declared.keys():
        raise ToolError(f"cannot list the registers of {design.top} from this version of Icarus")
    return [register for label, register in declared.items() if label in assigned]


def _variables(program: str) -> Iterator[tuple[str, Register]]:
    paths: dict[str, str] = {}
    path = ""
    for line in program.splitlines():
        if scope := _SCOPE.fullmatch(line):
            label, name, parent = scope.groups()
            path = paths[label] = f"{paths[parent]}{name}." if parent else ""
        elif variable := _VARIABLE.match(line):
            label, name, one_end, other_end, left, right = variable.groups()
            ends = sorted((int(one_end), int(other_end))) if one_end else None
            addresses = range(ends[0], ends[1] + 1) if ends else None
            yield label, Register(path + name, abs(int(left) - int(right)) + 1, addresses)


def _assignment(register: Register) -> str:
    value = "{" + ", ".join(["scramble_draw(0)"] * -(-register.width // 32)) + "}"
    if (words := register.addresses) is None:
        return f"    dut.{register.path} <= {value};"
    loop = f"for (scramble_word = {words.start}; scramble_word < {words.stop}; scramble_word = scramble_word + 1)"
    return f"    {loop} dut.{register.path}[scramble_word] <= {value};"


def is_scrambled(design: Design) -> bool:
    return any("scramble_seed" in lines for lines in design.harness_lines)


def scrambled(target: type[Target]) -> type[Target]:
    """For `Case.wrap`: the same controller, in a harness where `Scenario.start_anywhere` works."""

    class Scrambled(target):  # type: ignore[valid-type, misc]
        def design(self, hdl: Path = HDL, *, waves: bool = False) -> Design:
            design: Design = super().design(hdl, waves=waves)
            lines = _HARNESS.format("\n".join(map(_assignment, registers(design))))
            return replace(design, harness_lines=[*design.harness_lines, lines])

    return Scrambled
