"""The Verilog top level around a design: its clock, its ports as signals, and the probe."""

from __future__ import annotations

from collections.abc import Mapping
from pathlib import Path

from tlcmodels import ChipModel
from tlcmodels.pins import Role

from ..controllers.design import Design, clock_period_ps

TOP = "tlc_harness"
PROBE_SOURCES = sorted((Path(__file__).parent / "verilog").glob("*.v"))
PLAYER_DEPTH = 8192
BURST_DEPTH = 4096
DUMP_FILE = "design.vcd"
DUMP_CLOCKS = 500_000
"""A dump of the design ends after so many, which take some 100 MB."""


def recorded(design: Design, model: ChipModel) -> dict[str, int]:
    """The width of every signal that is recorded."""
    pins = {name: pin.width for name, pin in model.inputs.items() if name not in model.tied}
    pins.update({name: model.pins[name].width for name in design.readback})
    return pins | {name: width for name, (_, width) in design.watched.items()}


def bit_positions(widths: Mapping[str, int]) -> dict[str, int]:
    """Where each signal is in the probe's vector. None crosses a 32-bit word."""
    positions, free = {}, 0
    for name, width in widths.items():
        if free % 32 + width > 32:
            free += -free % 32
        positions[name], free = free, free + width
    return positions


def harness_text(
    design: Design, model: ChipModel, *, probe: bool, clock: bool = True, dump_from_ps: int | None = None
) -> str:
    widths = recorded(design, model)
    pins = [name for name in widths if name in model.pins]
    lines = ["`timescale 1ps / 1ps", f"module {TOP};", "reg clk = 1'b0;"]
    if clock:
        lines.append(f"always #{clock_period_ps(design.clock_hz) // 2} clk = ~clk;")
    for port in design.host_ports:
        declared = f"[{port.width - 1}:0] {port.name}"
        lines.append(f"wire {declared};" if port.is_output else f"reg {declared} = {port.initial};")
    for name in pins:
        lines.append(f"{'reg' if name in design.readback and not probe else 'wire'} [{widths[name] - 1}:0] {name};")
    parameters = ", ".join(f".{name}({int(value)})" for name, value in design.parameters.items())
    names = ["clk", *(port.name for port in design.host_ports), *pins]
    ports = ", ".join(f".{design.pin_ports.get(name, name)}({design.connections.get(name, name)})" for name in names)
    lines += design.harness_lines
    lines.append(f"{design.top} {f'#({parameters}) ' if parameters else ''}dut ({ports});")
    for name, (expression, width) in design.watched.items():
        if expression != name:
            lines.append(f"wire [{width - 1}:0] {name} = {expression};")
    if dump_from_ps is not None:
        start = f"#(64'd{dump_from_ps});" if dump_from_ps else ""
        end = f"#(64'd{DUMP_CLOCKS * clock_period_ps(design.clock_hz)}) $dumpoff;"
        lines.append(f'initial begin {start} $dumpfile("{DUMP_FILE}"); $dumpvars(0, dut); {end} end')
    if probe:
        lines += _probe_lines(design, model, widths)
        lines += _burst_lines(design)
    return "\n".join([*lines, "endmodule", ""])


def _burst_lines(design: Design) -> list[str]:
    """For a design whose host port the bench drives itself."""
    if not any(port.name == "wr_en" and not port.is_output for port in design.host_ports):
        return []
    return [
        "wire burst_playing;",
        "wire [35:0] burst_step;",
        "wire [15:0] burst_data = wr_data;",
        f"tlc_burst #(.DEPTH({BURST_DEPTH})) burst",
        "    (clk, rst, ready, wr_en, wr_sel, wr_addr, burst_data, commit, burst_playing, burst_step);",
        "always @(burst_playing or burst_step) if (burst_playing) begin",
        "    {wr_en, commit, wr_sel, wr_addr} = burst_step[35:16];",
        "    wr_data = burst_step[15:0];",
        "end",
    ]


def _probe_lines(design: Design, model: ChipModel, widths: Mapping[str, int]) -> list[str]:
    lines = []
    urgent = {name: widths[name] for name, pin in model.inputs.items() if pin.role is Role.CONTROL and name in widths}
    for name, clock in design.readback.items():
        urgent[f"{name}_starved"] = 1
        edge = clock or "1'b0"
        lines += [
            f"wire {name}_starved;",
            f'tlc_player #(.WIDTH({widths[name]}), .DEPTH({PLAYER_DEPTH}), .FILE("{name}.txt")) {name}_player',
            f"    (.clock({edge}), .out({name}), .starved({name}_starved));",
        ]
    # A chip may have no pin that needs an answer.
    urgent = urgent or {"1'b0": 1}
    packed, used = [], 0
    for name, position in bit_positions(widths).items():
        packed += [f"{position - used}'b0", name] if position > used else [name]
        used = position + widths[name]
    lines.append(f"tlc_probe #(.WIDTH({used}), .URGENT_WIDTH({sum(urgent.values())})) probe")
    lines.append(f"    (.pins({{{', '.join(reversed(packed))}}}), .urgent({{{', '.join(urgent)}}}));")
    return lines
