"""Replays what a passing test drove into the design, without Python, to learn whether a mutant answers otherwise.

If it does not, the test would go just as before and need not be run. A replay never counts as a catch.
"""

from __future__ import annotations

import re
from collections.abc import Sequence
from enum import Enum
from pathlib import Path

from tlcbench.controllers.design import Design
from tlcbench.process import ToolError, run_tool
from tlcbench.sim.harness import recorded
from tlcmodels import ChipModel

from .sample import digest

RECORDING = "ports.txt"
WRAPPER = "tlc_ports"

_RECORDER = """
integer replay_file, replay_clocks = 0;
reg [{top_bit}:0] replay_last;
wire [{top_bit}:0] replay_ports = {{{ports}}};
initial replay_file = $fopen("{file}", "w");
always @(posedge clk) begin
  if (replay_ports !== replay_last) begin
    $fdisplay(replay_file, "%0d %b", replay_clocks, replay_ports);
    replay_last = replay_ports;
    replay_clocks = 0;
  end
  replay_clocks = replay_clocks + 1;
end
"""
_WRAPPER = """
module {name} (input wire clk, input wire [{ins}-1:0] ins, output wire [{outs}-1:0] outs);
{wires}
assign {{{inputs}}} = ins;
assign outs = {{{outputs}}};
reg powering_up = 1'b1;
always @(posedge clk) powering_up <= 1'b0;
{top} {parameters} dut (.clk(clk), .rst(rst || powering_up), {ports});
endmodule
"""
_PLAYER = """
module tlc_replay;
reg clk = 0;
reg [{ins}-1:0] ins;
reg [{outs}-1:0] wanted;
reg [{ins}+{outs}-1:0] following;
wire [{outs}-1:0] outs;
integer file, clocks;
{name} ports (clk, ins, outs);
initial begin
  file = $fopen("{file}", "r");
  while ($fscanf(file, "%d %b", clocks, following) == 2) begin
    repeat (clocks) begin
      #1 if (outs !== wanted) $finish;
      clk = 1;
      #1 clk = 0;
    end
    {{ins, wanted}} = following;
  end
  if ($time > 0) $display("same to the end");
end
endmodule
"""


class Replayed(str, Enum):
    IDENTICAL = "identical"
    """With these parameters the mutant elaborates to the original."""
    SAME = "same"
    DIFFERS = "differs"
    REFUSED = "refused"
    """It does not compile with these parameters."""


class Ports:
    """A design with its parameters, and all its inputs and outputs as two vectors."""

    def __init__(self, design: Design, model: ChipModel) -> None:
        widths = {port.name: port.width for port in design.host_ports} | recorded(design, model)
        inputs = [*(port.name for port in design.host_ports if not port.is_output), *design.readback]
        outputs = [name for name in widths if name not in inputs]
        ins, outs = (sum(widths[name] for name in names) for names in (inputs, outputs))
        settings = ", ".join(f".{name}({value})" for name, value in sorted(design.parameters.items()))
        self.recorder = _RECORDER.format(top_bit=ins + outs - 1, ports=", ".join(inputs + outputs), file=RECORDING)
        self.wrapper = _WRAPPER.format(
            name=WRAPPER,
            ins=ins,
            outs=outs,
            wires="\n".join(f"wire [{width - 1}:0] {name};" for name, width in widths.items()),
            inputs=", ".join(inputs),
            outputs=", ".join(outputs),
            top=design.top,
            parameters=f"#({settings})" if settings else "",
            ports=", ".join(f".{name}({name})" for name in widths if name != "rst"),
        )
        self.player = self.wrapper + _PLAYER.format(name=WRAPPER, ins=ins, outs=outs, file=RECORDING)


def elaborate(ports: Ports, sources: Sequence[Path], folder: Path) -> str | None:
    """Builds the replay, and returns a hash of the elaborated design, or None if Icarus refuses it."""
    (folder / "replay.v").write_text(ports.player)
    command: list[str | Path] = ["iverilog", "-g2005", "-s", "tlc_replay", "-o", "replay.vvp", "replay.v", *sources]
    try:
        run_tool(command, folder, folder / "replay.log", 120)
    except ToolError:
        return None
    # Parameters have been folded into the logic by now. Labels are addresses in the compiler's memory.
    program = (folder / "replay.vvp").read_text(errors="replace").partition("\n:file_names")[0]
    program = re.sub(r"(?m)^P_0x.*\n|(?<=\" )\d+ \d+(?:, \d+ \d+)?(?=[ ;])", "", program)
    labels: dict[str, int] = {}
    return digest(re.sub(r"0x[0-9a-f]+", lambda found: str(labels.setdefault(found[0], len(labels))), program))


def replay(folder: Path, recording: Path, timeout_s: float) -> Replayed:
    """Runs what `elaborate` has just built. Raises ToolError if it hangs."""
    log = folder / "replay.log"
    log.unlink()
    run_tool(["vvp", "-n", folder / "replay.vvp"], recording.parent, log, timeout_s)
    return Replayed.SAME if "same to the end" in log.read_text() else Replayed.DIFFERS
