"""Replays what a passing test drove into the design, without Python, to learn whether a mutant answers otherwise.

If it does not, the test would go just as before and need not be run. A replay never counts as a catch.
"""

from __future__ import annotations

import re
from pathlib import Path

from tlcbench.controllers.design import Design
from tlcbench.controllers.headers import Header
from tlcbench.process import ToolError, run_tool

from .sample import digest

RECORDING = "ports.txt"

# Both go inside the top module, where the ports' widths need not be known. A leading 0 keeps an X from spreading.
_RECORDER = """
integer replay_file, replay_clocks = 0;
wire [255:0] replay_ins = {{{inputs}}}, replay_outs = {{{outputs}}};
reg [511:0] replay_last;
initial replay_file = $fopen("{file}", "w");
always @(posedge clk) begin
  if ({{replay_ins, replay_outs}} !== replay_last) begin
    $fdisplay(replay_file, "%0d 0%b 0%b", replay_clocks, {{{inputs}}}, {{{outputs}}});
    replay_last = {{replay_ins, replay_outs}};
    replay_clocks = 0;
  end
  replay_clocks = replay_clocks + 1;
end
"""
_PLAYER = """
integer replay_file, replay_clocks;
reg replay_clk = 0;
reg [255:0] replay_ins, replay_outs, replay_next_ins, replay_next_outs;
wire replay_differs = {{{outputs}}} !== replay_outs;
assign clk = replay_clk;
assign {{{inputs}}} = replay_ins;
initial begin
  replay_file = $fopen("{file}", "r");
  while ($fscanf(replay_file, "%d %b %b", replay_clocks, replay_next_ins, replay_next_outs) == 3) begin
    repeat (replay_clocks) begin
      #1 if (replay_differs) $finish;
      replay_clk = 1;
      #1 replay_clk = 0;
    end
    replay_ins = replay_next_ins;
    replay_outs = replay_next_outs;
  end
  if ($time > 0) $display("same to the end");
end
"""


def with_recorder(design: Design) -> str:
    return _inside_the_top(design, _RECORDER)


def elaborate(design: Design, folder: Path) -> str | None:
    """Builds the replay, and returns a hash of the elaborated design, or None if Icarus refuses it."""
    (folder / "replay.v").write_text(_inside_the_top(design, _PLAYER), encoding="utf-8")
    settings = (f"-P{design.top}.{name}={value}" for name, value in design.parameters.items())
    others = (source for source in design.sources if source != design.top_source)
    command: list[str | Path] = ["iverilog", "-g2005", "-s", design.top, *settings, "-oreplay.vvp", "replay.v", *others]
    try:
        run_tool(command, folder, folder / "replay.log", 120)
    except ToolError:
        return None
    # Parameters have been folded into the logic by now. Labels are addresses in the compiler's memory.
    program = (folder / "replay.vvp").read_text(errors="replace").partition("\n:file_names")[0]
    program = re.sub(r"(?m)^P_0x.*\n|(?<=\" )\d+ \d+(?:, \d+ \d+)?(?=[ ;])", "", program)
    labels: dict[str, int] = {}
    return digest(re.sub(r"0x[0-9a-f]+", lambda found: str(labels.setdefault(found[0], len(labels))), program))


def answers_the_same(folder: Path, recording: Path, timeout_s: float) -> bool:
    """Runs what `elaborate` has just built. Raises ToolError if it hangs."""
    log = folder / "replay.log"
    log.unlink()
    run_tool(["vvp", "-n", folder / "replay.vvp"], recording.parent, log, timeout_s)
    return "same to the end" in log.read_text()


def _inside_the_top(design: Design, template: str) -> str:
    source = design.top_source
    ports = [port for port in Header.read(source).ports if port.name != "clk"]
    names = {f"{way}s": ", ".join(port.name for port in ports if port.direction == way) for way in ("input", "output")}
    before, end, after = source.read_text(encoding="utf-8").rpartition("endmodule")
    return before + template.format(file=RECORDING, **names) + end + after
