"""One measured simulation, in which the host writes every value of every frame anew."""

from __future__ import annotations

import json
import tempfile
from collections.abc import Callable, Mapping
from dataclasses import asdict, dataclass, replace
from pathlib import Path
from typing import Literal

from tlcbench.errors import InputError
from tlcbench.process import ToolError
from tlcbench.sim.harness import PROBE_SOURCES, harness_text
from tlcbench.sim.runners.build import Wishes
from tlcbench.sim.runners.simulators import SIMULATORS, run_cocotb
from tlcbench.suites import load_suite
from tlcbench.uvm.target import Target

from .figures import Options, Skipped

ENVIRONMENT_NAME = "TLCBENCH_WORKLOAD"
RESULT_FILE = "measured.json"
STRIDE = 1237
"""Each value written is this much more than the one before it, modulo `MODULUS`."""
MODULUS = 4099

# It sleeps while it is stalled, so that it adds as little as possible to the controller's own time.
_TLC5940_HOST = """
integer level = 0, address;
initial begin
    repeat (3) @(negedge clk);
    rst = 0;
    forever for (address = 0; address < {channels}; address = address + 1) begin
        wr_en = 1;
        wr_addr = address;
        wr_data = level;
        commit = address == {channels} - 1;
        while (ready !== 1'b1) begin
            @(ready);
            @(negedge clk);
        end
        @(negedge clk);
        level = (level + {stride}) % {modulus};
    end
end"""


@dataclass(frozen=True)
class Workload:
    chip: str
    parameters: Mapping[str, int]
    frames: int
    """Those that are measured. Two more come first."""
    bench: Literal["checked", "unobserved", "usual", "clocked", "attached"] = "checked"
    """All but the first are for the TLC5940."""
    least_cpu_s: float = 0
    """It goes on past `frames` until it has used this much."""

    def target(self) -> Target:
        return load_suite(self.chip).target(self.chip, self.parameters)


@dataclass(frozen=True)
class Measured:
    """From one frame's `shown` to a later one's. Only the checked bench counts edges and scans."""

    frames: int
    cpu_s: float
    simulated_ps: int
    peak_mb: float
    pin_edges: int = 0
    refresh_hz: float = 0


def prepare(workload: Workload, options: Options) -> Callable[[], Measured]:
    """Builds it. The result runs it, as often as it is called."""
    simulator, target = SIMULATORS[options.simulator], workload.target()
    try:
        simulator.require()
    except InputError as missing:
        raise Skipped(missing) from None
    design, checked = target.design(), workload.bench == "checked"
    if not checked:
        host = _TLC5940_HOST.format(channels=target.channels, stride=STRIDE, modulus=MODULUS)
        design = replace(design, harness_lines=[host])
    folder = Path(tempfile.mkdtemp(dir=options.folder))
    harness = folder / "harness.v"
    harness.write_text(
        harness_text(design, target.make_model(), probe=checked, clock=workload.bench in ("checked", "unobserved"))
    )
    command = simulator.build([harness, *PROBE_SOURCES, *design.sources], folder, wishes=Wishes(long_run=True))
    env = {**simulator.environment, ENVIRONMENT_NAME: json.dumps(asdict(workload))}

    def run() -> Measured:
        if problem := run_cocotb(command, folder, f"{__package__}.benches", env, timeout_s=1800):
            raise ToolError(f"the {workload.bench} bench of {workload.chip} failed: {': '.join(problem)}")
        return Measured(**json.loads((folder / RESULT_FILE).read_text()))

    return run
