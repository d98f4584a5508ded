"""Yosys elaborates a harness, and SymbiYosys puts one question about it to ABC."""

from __future__ import annotations

import re
import shutil
import sys
from dataclasses import dataclass
from pathlib import Path

from tlcbench.process import ToolError, run_tool
from tlcbench.sources import verilog_files

from .netlist import Netlist
from .plan import RANDOM, Bug, Plan, Setting

SBY = """\
[options]
mode prove
aigsmt none

[engines]
abc pdr {flags} -T {cpu_s}

[script]
read_json question.json
hierarchy -check -top harness
check -assert
wreduce

[files]
question.json
"""
WALL_S = 1800
"""For a tool that hangs. The solver's own limit is in CPU time, so a busy machine changes no verdict."""


@dataclass(frozen=True)
class Answer:
    proved: bool = False
    failed_at: int | None = None
    """The clock on which an assertion failed. With neither this nor `proved`, the solver gave up."""


def sby() -> Path | None:
    found = shutil.which("yowasp-sby", path=Path(sys.executable).parent)
    return Path(found) if found and shutil.which("yosys") and shutil.which("yosys-abc") else None


def elaborate(plan: Plan, setting: Setting, hdl: Path, folder: Path, bug: Bug | None = None) -> Path:
    """A flat netlist in which the host's signals, and whatever is read from a memory, are inputs."""
    shutil.rmtree(folder, ignore_errors=True)
    # Copies give the tools short relative paths, and a failure its own record of the sources.
    for name in ("common", "formal", *plan.folders):
        shutil.copytree(hdl / name, folder / name, copy_function=shutil.copyfile)
    if bug:
        text = (folder / bug.file).read_text()
        if (count := text.count(bug.old)) != 1:
            raise ToolError(f"`{bug.old}` occurs {count} times in {bug.file}, so the bug cannot be planted")
        (folder / bug.file).write_text(text.replace(bug.old, bug.new))
    design = [path.relative_to(folder).as_posix() for path in verilog_files(*plan.folders, root=folder)]
    monitors = [f"formal/{path.name}" for path in sorted(folder.glob("formal/*.sv")) if "_formal" not in path.name]
    parameters = "".join(f" -set {name} {value}" for name, value in setting.parameters.items())
    script = (
        f"read_verilog -defer {' '.join(design)}",
        f"read_verilog -defer -formal -sv -noautowire {' '.join(monitors)} formal/{plan.top}.sv",
        # Not `hierarchy -chparam`, on which Yosys 0.23 can crash.
        f"chparam{parameters} {plan.top}",
        f"hierarchy -check -top {plan.top}",
        "proc -norom",
        "flatten",
        "memory_collect" + "; memory_map" * plan.real_memories,
        "delete t:$mem_v2 t:$anyseq",
        "setattr -set keep 1 a:probe a:leaps",
        "opt_clean",
        # Anything with state but a plain flip-flop would defeat Netlist.induct.
        "select -assert-none t:*ff* t:*latch* t:$sr %u %u t:$dff %d",
        "setundef -undriven -expose",
        "setattr -unset keep -unset src",
        "write_json netlist.json",
    )
    _yosys(script, folder, "elaborate")
    return folder / "netlist.json"


def prove(netlist: Netlist, flags: str, cpu_s: int, folder: Path) -> Answer:
    if not (tool := sby()):
        raise ToolError("SymbiYosys or Yosys is missing: `make formal` installs them")
    _pose(netlist, folder)
    (folder / "run.sby").write_text(SBY.format(flags=flags, cpu_s=cpu_s))
    log = folder / "sby.log"
    try:
        run_tool([tool, "--yosys", "yosys", "--abc", "yosys-abc", "run.sby"], folder, log, WALL_S)
    except ToolError:
        # Any verdict but a pass is a status other than 0, so the log decides.
        if not re.search(r"DONE \(FAIL|Reached timeout|Property UNDECIDED", log.read_text()):
            raise
    text = log.read_text()
    return Answer("DONE (PASS" in text and "Property proved" in text, _failed_at(text))


def search(netlist: Netlist, engine: str, depth: int, cpu_s: int, folder: Path) -> int | None:
    """The clock on which some trace breaks an assertion. This is SymbiYosys's `bmc` mode without the
    optimiser, which would cost more than the search."""
    _pose(netlist, folder)
    script = (
        "read_json question.json",
        "read_verilog -defer -formal -sv ../formal/tlc_all_covers.sv",
        "hierarchy -check -top harness",
        "proc; flatten; check -assert; formalff -clk2ff; setundef -anyseq; wreduce",
        "techmap; setundef -anyseq; aigmap; opt_clean",
        "write_aiger -I -B -zinit question.aig",
    )
    _yosys(script, folder, "question")
    flags = "-W 2 -R 1" if engine == RANDOM else ""
    log = folder / "abc.log"
    commands = f"read question.aig; fold; strash; {engine} {flags} -F {depth} -T {cpu_s}"
    run_tool(["yosys-abc", "-c", commands], folder, log, WALL_S)
    return _failed_at(log.read_text())


def replay(folder: Path) -> list[str]:
    """Writes the trace that `prove` found as trace.vcd, and names the assertions that it breaks."""
    lines = (folder / "run/model/design_aiger.aim").read_text().splitlines(keepends=True)
    inputs = Netlist(folder / "question.json").inputs() - {"clk"}
    (folder / "inputs.aim").write_text("".join(x for x in lines if x.startswith("input") and x.split()[3] in inputs))
    script = (
        "read_json question.json",
        "tee -o replay.out sim -zinit -r run/engine_0/trace.aiw -map inputs.aim -clock clk -vcd trace.vcd",
    )
    _yosys(script, folder, "replay")
    # On earlier steps, the new state meets the old inputs for a moment.
    last_step = (folder / "replay.out").read_text().rpartition("Simulating cycle")[2]
    return list(dict.fromkeys(re.findall(r"Assert harness\.(\S+)", last_step)))


def _yosys(script: tuple[str, ...], folder: Path, name: str) -> Path:
    (folder / f"{name}.ys").write_text("\n".join(script) + "\n")
    run_tool(["yosys", "-q", f"{name}.ys"], folder, folder / f"{name}.log", WALL_S)
    return folder / f"{name}.log"


def _pose(netlist: Netlist, folder: Path) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    netlist.write(folder / "question.json")


def _failed_at(log: str) -> int | None:
    frame = re.search(r"was asserted in frame +(\d+)", log)
    return int(frame[1]) if frame else None
