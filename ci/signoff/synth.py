"""Area and clock rate on an iCE40 against the budgets, area on other families, and targets with no initial values."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path
from statistics import median
from typing import NamedTuple

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.controllers.controller import Budget
from tlcbench.controllers.headers import BUSES
from tlcbench.planning.memory import plan_memory
from tlcbench.process import ToolError
from tlcbench.sources import HDL

from .stage import Check, Options, Stage, main
from .yosys import Top, route, synthesise

SEEDS = 3
ECP5_MHZ = 120
"""The least that is wanted, and the CLK_HZ of those builds."""


class Family(NamedTuple):
    """The last three are patterns for types of cell."""

    flow: str
    luts: str
    rams: str
    lut_rams: str = "$^"

    def area(self, cells: Counter[str]) -> dict[str, int]:
        patterns = {"luts": self.luts, "block_rams": self.rams, "lut_rams": self.lut_rams}
        return {name: sum(n for kind, n in cells.items() if re.fullmatch(p, kind)) for name, p in patterns.items()}


ICE40 = Family("synth_ice40", "SB_LUT4", "SB_RAM.*")
OTHER_FAMILIES = {
    "ECP5": Family("synth_ecp5", "LUT4", "P?DPW?16KD", "TRELLIS_DPR16X4"),
    "Xilinx 7": Family("synth_xilinx -flatten -noiopad", r"LUT\d|INV", "RAMB.*", r"RAM\d.*"),
    # With wide LUTs, Yosys spends several times the cells to save a level of logic.
    "Gowin": Family("synth_gowin -nowidelut -noiopads", r"LUT\d", "S?DP?X?9?B|DPX?9?B?|SDPX?9?B?", "RAM16.*"),
}
WITHOUT_INITIAL_VALUES = {
    "SmartFusion2": "synth_sf2",
    "GateMate": "synth_gatemate",
    "plain gates": "synth -flatten; dfflegalize -cell $_DFF_P_ x; abc -g cmos2",
}
METHOD = (
    "The pinned Yosys, then nextpnr for an iCE40 HX8K in CT256 with free pins: the median of seeds {} to {}. CLK_HZ is "
    "60 MHz and other parameters have their defaults. The smallest builds are also routed for an ECP5 25k of speed "
    "grade 6, with a CLK_HZ of 120 MHz. No build may have a latch."
)
Result = tuple[list[Check], dict[str, object]]


def _speed(mhz: Sequence[float]) -> str:
    return f"{median(mhz):.1f} MHz, from {', '.join(f'{each:.1f}' for each in mhz)}"


def judge(name: str, budget: Budget | None, area: dict[str, int], mhz: Sequence[float]) -> list[Check]:
    size = f"{area['luts']} LUT4, {area['flip_flops']} flip-flops, {area['block_rams']} block RAMs"
    speed = _speed(mhz)
    if budget is None:
        return [Check(name, area["luts"] > 0, f"{size}; {speed}", "a netlist")]
    fits = area["luts"] <= budget.most_luts and area["block_rams"] <= budget.most_rams
    return [
        Check(f"{name}: area", fits, size, f"at most {budget.most_luts} LUT4 and {budget.most_rams} RAMs"),
        Check(f"{name}: clock", median(mhz) >= budget.least_mhz, speed, f"{budget.least_mhz} or more"),
    ]


def planned_rams(top: Top, used: int) -> Check:
    chip, _, kind = top.module.partition("_")
    planned = plan_memory(
        controller_class(chip, kind if kind in BUSES else None)(chip, top.parameters)
    ).ice40_block_rams
    return Check(f"{top}: block RAMs in `plan`", abs(planned - used) <= 1, f"{planned} for {used}", "within 1")


def on_ecp5(top: Top, seeds: range, folder: Path) -> Result:
    synthesise(top, OTHER_FAMILIES["ECP5"].flow, folder)
    mhz = [route(folder, seed, ECP5_MHZ, "ecp5") for seed in seeds]
    name = f"{top} routed on ECP5"
    check = Check(name, median(mhz) >= ECP5_MHZ, _speed(mhz), f"{ECP5_MHZ} or more")
    return [check], {name: {"mhz": median(mhz), "mhz_by_seed": mhz}}


def on_ice40(top: Top, budget: Budget | None, seeds: range, folder: Path) -> Result:
    cells = synthesise(top, ICE40.flow, folder)
    area = ICE40.area(cells) | {"flip_flops": sum(n for kind, n in cells.items() if kind.startswith("SB_DFF"))}
    mhz = [route(folder, seed, budget.least_mhz if budget else 100) for seed in seeds]
    # A latch has stopped the synthesis by now. These two keys belong to the report's format.
    kept = {"latches": [], "frames_in_block_ram": area["block_rams"] > 0}
    checks = [*judge(str(top), budget, area, mhz), planned_rams(top, area["block_rams"])]
    return checks, {str(top): {**area, **kept, "mhz": median(mhz), "mhz_by_seed": mhz}}


def on_family(top: Top, family: str, folder: Path) -> Result:
    name, area = (
        f"{top} on {family}",
        OTHER_FAMILIES[family].area(synthesise(top, OTHER_FAMILIES[family].flow, folder)),
    )
    measured = "{luts} LUTs, {block_rams} block RAMs, {lut_rams} LUT RAMs".format(**area)
    return [
        Check(name, area["luts"] > 0 and area["block_rams"] + area["lut_rams"] > 0, measured, "a netlist with memory")
    ], {name: area}


def without_initial_values(top: Top, target: str, folder: Path, hdl: Path = HDL) -> Result:
    # Newer releases of Yosys let an initial value through for some of these targets.
    flow = f"select -assert-none a:init; {WITHOUT_INITIAL_VALUES[target]}"
    try:
        measured, passed = f"{synthesise(top, flow, folder, hdl).total()} cells", True
    except ToolError as error:
        measured, passed = str(error).splitlines()[-1], False
    return [Check(f"{top} on {target}", passed, measured, "a netlist with no initial value")], {}


def builds(controller: str, seeds: range) -> Iterator[Callable[[Path], Result]]:
    description = controller_class(controller)
    for budget in description.budgets:
        top = Top(f"{controller}_ctrl", budget.parameters)
        yield partial(on_ice40, top, budget, seeds)
        yield from (partial(on_family, top, family) for family in OTHER_FAMILIES)
    fast = {**description.budgets[0].parameters, "CLK_HZ": ECP5_MHZ * 10**6}
    yield partial(on_ecp5, Top(f"{controller}_ctrl", fast), seeds)
    # Every option that brings registers or a table of its own.
    options = {"HARD_RESET": 1, "ROWS": 2 if description.scans_rows else 1, "GAMMA_X100": 220}
    options |= {name: 1 for name in ("EEPROM", "TEST_ANY_ROW") if name in description.defaults}
    hard = [Top(f"{controller}_ctrl", options)]
    if controller == CONTROLLERS[0]:
        for bus in BUSES:
            yield partial(on_ice40, Top(f"{controller}_{bus}", description.budgets[0].parameters), None, seeds)
            bus_options = controller_class(controller, bus).defaults.keys() - description.defaults.keys()
            hard.append(Top(f"{controller}_{bus}", dict.fromkeys(["HARD_RESET", *sorted(bus_options)], 1)))
    yield from (partial(without_initial_values, top, target) for top in hard for target in WITHOUT_INITIAL_VALUES)


def run(options: Options) -> Stage:
    seeds = range(options.seed, options.seed + SEEDS)
    notes = ["The clock rate is from register to register. Paths to and from the host depend on your design."]
    stage = Stage("synth", METHOD.format(seeds[0], seeds[-1]), notes=notes)
    with ThreadPoolExecutor(options.workers) as pool:
        running = [
            pool.submit(build, options.folder / "synth" / f"{controller}-{index}")
            for controller in options.controllers
            for index, build in enumerate(builds(controller, seeds))
        ]
        for checks, data in (each.result() for each in running):
            stage.checks += checks
            stage.data |= data
    return stage


if __name__ == "__main__":
    main("synth", run)
