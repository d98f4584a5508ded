"""The instantiation and the constraints that `plan` prints, through a static timing analyser."""

from __future__ import annotations

import re
import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

from tlcbench.controllers import controller_class
from tlcbench.errors import InputError
from tlcbench.planning import Board
from tlcbench.planning.instance import PIN_PREFIX
from tlcbench.planning.margins import with_margins
from tlcbench.planning.plan import Plan
from tlcbench.process import ToolError, run_tool

from .stage import Check, Options, Stage, main
from .yosys import TIMEOUT_S, copy_into, run_pinned

LIBERTY = Path("/usr/share/qflow/tech/osu018/osu018_stdcells.lib")
CLOCKS_MHZ = (50, 100)
PIN_LOAD_PF = 1.0
"""On every pin, in place of a pad, which the library lacks."""
METHOD = (
    "Yosys maps what `plan` instantiates to the OSU 0.18 µm cells, and OpenSTA reads that with the constraints as "
    "printed. Every pin that a flip-flop drives or samples must be timed and meet them, and a pin with an overload "
    "must not."
)
NOTES = ["There is no placement, so the clock tree has no skew. No FPGA vendor's tool has read the constraints."]

_SCRIPT = """\
read_liberty {liberty}
read_verilog netlist.v
link_design top
create_clock -name clk -period {period_ns:.3f} [get_ports clk]
source plan.sdc
set_propagated_clock [all_clocks]
set_load {load_pf} [get_ports led_*]
{more}
foreach port [get_ports led_*] {{
  set side [expr {{[get_property $port direction] == "input" ? "-from" : "-to"}}]
  foreach kind {{max min}} {{
    foreach path [find_timing_paths $side $port -path_delay $kind] {{
      puts "slack [get_full_name $port] $kind [expr {{1e9 * [$path slack]}}]"
    }}
  }}
}}
exit
"""


@dataclass(frozen=True)
class Slack:
    pin: str
    kind: str
    """`max` for setup, `min` for hold."""
    ns: float


def missing_tools() -> list[str]:
    """As Debian's packages."""
    found = {"opensta": shutil.which("sta"), "qflow-tech-osu018": LIBERTY.exists()}
    return [package for package, there in found.items() if not there]


def top_level(plan: Plan) -> str:
    """Each of the instantiation's wires is a port, in the direction that its heading gives."""
    wires, _, instance = plan.verilog.partition("\n\n")
    ports = ["input clk", "input rst"]
    for heading, group in re.findall(r"// (From|To) .*\n([^/]*);", wires):
        ports += group.replace("wire ", "input " if heading == "From" else "output ").split(";")
    return f"module top ({', '.join(ports)});\n{instance}\nendmodule\n"


def synthesise(plan: Plan, folder: Path) -> None:
    if missing := missing_tools():
        raise InputError(f"OpenSTA or its cells are missing: sudo apt-get install {' '.join(missing)}")
    liberty, *sources = copy_into(folder, [LIBERTY, *plan.target.design().sources])
    (folder / "top.v").write_text(top_level(plan))
    (folder / "plan.sdc").write_text(plan.constraints + "\n")
    # Without these ABC buffers nothing.
    (folder / "abc.constr").write_text(f"set_driving_cell BUFX2\nset_load {1000 * PIN_LOAD_PF}\n")
    script = [
        f"read_verilog -defer top.v {' '.join(sources)}",
        "synth -flatten -noabc -top top",
        f"dfflibmap -liberty {liberty}",
        f"abc -liberty {liberty} -constr abc.constr",
        "setundef -zero; splitnets; opt_clean -purge",
        "insbuf -buf BUFX2 A Y",
        "write_verilog -noattr -noexpr netlist.v",
    ]
    run_pinned("yosys", ["-q", "-p", "; ".join(script)], folder)


def analyse(plan: Plan, folder: Path, more: str = "") -> list[Slack]:
    """Of every timed path to or from a chip's pin. `more` is Tcl that changes the board."""
    period_ns = 1e9 / plan.target.parameters["CLK_HZ"]
    script = _SCRIPT.format(liberty=LIBERTY.name, period_ns=period_ns, load_pf=PIN_LOAD_PF, more=more)
    (folder / "sta.tcl").write_text(script)
    (log := folder / "sta.log").unlink(missing_ok=True)
    run_tool(["sta", "-no_splash", "-exit", "sta.tcl"], folder, log, TIMEOUT_S)
    if complaints := re.findall(r"^(?:Error|Warning).*", log.read_text(), re.MULTILINE):
        raise ToolError(f"OpenSTA: {complaints[0]}")
    return [Slack(pin, kind, float(ns)) for pin, kind, ns in re.findall(r"slack (\S+) (\w+) (\S+)", log.read_text())]


def untimed(plan: Plan, slacks: list[Slack]) -> list[str]:
    """The pins that carry frames, out or back, and lack a check."""
    model, target = plan.target.make_model(), plan.target
    timed = {(slack.pin.removeprefix(PIN_PREFIX).partition("[")[0], slack.kind) for slack in slacks}
    outputs = {pin for link in model.links for pin in link.inputs} - {model.links[0].clock}
    outputs |= {pin for pin in (model.blank_pin, model.grayscale_clock) if pin} - {model.links[0].clock}
    wanted = {(pin, kind) for pin in outputs for kind in ("max", "min")}
    wanted |= {(pin, "max") for pin in target.readback if any(link.output == pin for link in model.links)}
    return sorted({pin for pin, _ in wanted - timed})


def check_design(chip: str, parameters: Mapping[str, int], folder: Path) -> list[Check]:
    plan = Plan(with_margins(controller_class(chip), chip, parameters), Board())
    name = f"{chip} at {parameters['CLK_HZ'] / 1e6:g} MHz"
    synthesise(plan, folder)
    slacks = analyse(plan, folder)
    if missing := untimed(plan, slacks):
        return [Check(name, False, f"not timed: {', '.join(missing)}", "every pin timed")]
    worst = min(slacks, key=lambda slack: slack.ns)
    checks = [
        Check(name, worst.ns >= 0, f"{len(slacks)} paths; {worst.ns:.2f} ns to spare on {worst.pin}", "0 or more")
    ]
    link = plan.target.make_model().links[0]
    for pin, kind, fault in ((link.data, "max", "late"), (link.clock, "min", "early")):
        loaded = analyse(plan, folder, f"set_load {20 * PIN_LOAD_PF} [get_ports {PIN_PREFIX}{pin}*]")
        least = min(s.ns for s in loaded if s.kind == kind and s.pin.startswith(PIN_PREFIX + link.data))
        checks.append(Check(f"{name}, data {fault}", least < 0, f"{least:.2f} ns", "a violation"))
    return checks


def run(options: Options) -> Stage:
    with ThreadPoolExecutor(options.workers) as pool:
        running = [
            pool.submit(check_design, chip, {"CLK_HZ": mhz * 10**6}, options.folder / "constraints" / f"{chip}-{mhz}")
            for chip in options.controllers
            for mhz in CLOCKS_MHZ
        ]
        return Stage("constraints", METHOD, [check for each in running for check in each.result()], list(NOTES))


if __name__ == "__main__":
    main("constraints", run)
