"""Lines of hdl/ that no simulation can reach. A waiver that excuses nothing fails the stage."""

from __future__ import annotations

from .code_coverage import Waiver


def _constant_functions(file: str, *names: str) -> list[Waiver]:
    reason = "It runs only during elaboration, to work out intervals that the model then times at the pins."
    return [Waiver(file, f"function integer {name}(", reason) for name in names]


WAIVERS = (
    *_constant_functions("tlc5940_ctrl.v", "cycles", "max", "period"),
    *_constant_functions("tlc5942_ctrl.v", "cycles", "max", "divide_up"),
    *_constant_functions("tlc5911_ctrl.v", "cycles"),
    *_constant_functions("tlc5920_ctrl.v", "cycles", "larger", "scan_clocks", "longest_step"),
)
