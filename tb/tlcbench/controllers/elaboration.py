"""Asks the Verilog itself whether it can be built with a set of parameters, so that its limits are stated once."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping
from pathlib import Path

from ..errors import InputError
from ..process import ToolError, require_icarus, run_tool
from .controller import Controller

_TIMEOUT_S = 120


def buildable(kind: type[Controller], chip: str, parameters: Mapping[str, int]) -> Controller:
    """The target for these parameters. Raises InputError, naming the limit, if the controller refuses them."""
    require_icarus()
    design = kind(chip, {}).design()
    if unknown := parameters.keys() - kind.defaults.keys():
        raise InputError(f"{design.top} has no parameter {min(unknown)}; it has {', '.join(kind.defaults)}")

    def refusals(values: Mapping[str, int]) -> dict[str, str]:
        settings = [f"-P{design.top}.{name}={value}" for name, value in values.items()]
        with tempfile.TemporaryDirectory(prefix="tlcbench-") as scratch:
            log = Path(scratch) / "log"
            command: list[str | Path] = ["iverilog", "-g2005", "-tnull", "-s", design.top, *settings, *design.sources]
            try:
                run_tool(command, log.parent, log, _TIMEOUT_S)
            except ToolError as error:
                if not (found := dict(re.findall(r"(\w+)_must_(\w+)", log.read_text("utf-8", "replace")))):
                    given = ", ".join(f"{name}={value}" for name, value in values.items())
                    raise InputError(f"the controller cannot be built with {given}: {error}") from error
                return found
        return {}

    refused = refusals(parameters)
    # A target may itself choose a parameter that was not given and whose default does not suit.
    if refused.keys() <= kind.defaults.keys() - parameters.keys():
        target = kind(chip, parameters)
        if target.overrides != parameters:
            refused = refusals(target.overrides)
        if not refused:
            return target
    needs = (f"{name.replace('_times_', ' × ')} must {need.replace('_', ' ')}" for name, need in refused.items())
    raise InputError(f"the controller cannot be built so: {'; '.join(needs)}")


def arrays(target: Controller) -> list[tuple[int, int]]:
    """The words and bits of each memory in a design that can be built."""
    require_icarus()
    design = target.design()
    settings = [f"-P{design.top}.{name}={value}" for name, value in design.parameters.items()]
    with tempfile.TemporaryDirectory(prefix="tlcbench-") as scratch:
        built = Path(scratch) / "design.vvp"
        command: list[str | Path] = ["iverilog", "-g2005", "-o", built, "-s", design.top, *settings, *design.sources]
        run_tool(command, built.parent, built.with_name("log"), _TIMEOUT_S)
        found = re.findall(r'\.array "[^"]*", (\d+) (\d+), (\d+) (\d+);', built.read_text("utf-8", "replace"))
    return [(abs(int(last) - int(first)) + 1, int(msb) - int(lsb) + 1) for last, first, msb, lsb in found]
