"""Writes the FuseSoC cores, from the files in hdl/ and each top module's parameters."""

from __future__ import annotations

from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path

from tlcbench.controllers.headers import BUSES, VIVADO, Header
from tlcbench.sources import HDL

LIBRARY = "tlcbench:led"


def _core(
    name: str, description: str, files: Iterable[Path], needs: Iterable[str] = (), top: Path | None = None
) -> str:
    release = version("tlcbench")
    lines = ["CAPI=2:", "# Made by `make generate`. Do not edit.", f"name: {LIBRARY}:{name}:{release}"]
    lines += [f"description: {description}", "", "filesets:", "  rtl:", "    file_type: verilogSource-2005"]
    lines += ["    files:", *(f"      - {path.name}" for path in sorted(files))]
    if depend := ", ".join(f'"={LIBRARY}:{other}:{release}"' for other in needs):
        lines.append(f"    depend: [{depend}]")
    lines += ["", "targets:", "  default:", "    filesets: [rtl]"]
    if top is None:
        return "\n".join([*lines, ""])
    # Only lint and synth take them: a parameter of `default` would be passed to the top of the user's design.
    parameters = Header.read(top).parameters
    shared = ["    filesets: [rtl]", f"    toplevel: {top.stem}", f"    parameters: [{', '.join(parameters)}]"]
    lines += ["  lint:", "    description: Verilator's lint", *shared, "    flow: lint"]
    lines.append("    flow_options: {tool: verilator, verilator_options: [-Wall]}")
    lines += ["  synth:", "    description: Yosys for the iCE40", *shared, "    flow: generic"]
    lines.append("    flow_options: {tool: yosys, arch: ice40, output_format: json}")
    lines += ["", "parameters:", *(f"  {name}: {{datatype: int, paramtype: vlogparam}}" for name in parameters)]
    return "\n".join([*lines, ""])


def cores(hdl: Path = HDL) -> dict[Path, str]:
    """What each core file should hold. A core lies beside its Verilog."""
    common, bus, serial = hdl / "common", hdl / "bus", hdl / "serial"
    found = {
        common / "common.core": _core("common", "What the LED controllers share", common.glob("*.v")),
        bus / "bus.core": _core("bus", "The LED controllers' bus front ends", bus.glob("*.v"), ["common"]),
        serial / "serial.core": _core("serial", "Frames over SPI or a TPM2 UART", serial.glob("*.v"), ["common"]),
    }
    for top in sorted(hdl.glob("*/*_ctrl.v")):
        chip = top.parent.name
        what = f"Controller for TI {chip.upper()} LED drivers"
        found[top.with_name(f"{chip}.core")] = _core(chip, what, top.parent.glob("*.v"), ["common"], top)
        for kind, title in (BUSES | {VIVADO: "AXI4-Lite with aclk and aresetn"}).items():
            front = bus / "tops" / f"{chip}_{kind}.v"
            needs = [f"{chip}_axil"] if kind == VIVADO else [chip, "bus"]
            found[front.with_suffix(".core")] = _core(front.stem, f"{what}, on {title}", [front], needs, front)
    models = hdl / "models"
    parts = models.glob("tlc_model_*.v")
    found[models / "model_parts.core"] = _core("model_parts", "What the LED drivers' simulation models share", parts)
    for model in sorted(models.glob("*_checks.v")):
        chip = model.stem.removesuffix("_checks")
        what, files = f"Simulation model of TI's {chip.upper()}", models.glob(f"{chip}_*.v")
        found[models / f"{chip}_model.core"] = _core(f"{chip}_model", what, files, ["model_parts"])
    return found


def stale_cores(hdl: Path = HDL) -> dict[Path, str]:
    return {path: text for path, text in cores(hdl).items() if not path.exists() or path.read_text("utf-8") != text}


if __name__ == "__main__":
    for path, text in stale_cores().items():
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path.relative_to(HDL.parent)}")
