"""Area and clock rate on an iCE40 HX8K, against the targets."""

from __future__ import annotations

from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict, dataclass
from statistics import median

from tlcbench.controllers import CONTROLLERS, controller_class

from .ice40 import Area, Top, route, synthesise
from .stage import Check, Options, Stage, main

SEEDS = 3
FOUR_CHIPS = {"CHIPS": 4}


@dataclass(frozen=True)
class Row:
    top: Top
    most_luts: int | None = None
    least_mhz: int | None = None
    """A row without targets is for information."""


ROWS = (
    *(
        Row(Top(f"{name}_ctrl", budget.parameters), budget.most_luts, budget.least_mhz)
        for name in CONTROLLERS
        for budget in controller_class(name).budgets
    ),
    Row(Top("tlc5940_axil", FOUR_CHIPS)),
    Row(Top("tlc5940_wb", FOUR_CHIPS)),
)


def judge(row: Row, area: Area, mhz: list[float]) -> list[Check]:
    size = f"{area.luts} LUT4, {area.flip_flops} flip-flops, {area.block_rams} block RAMs"
    speed = f"{median(mhz):.1f} MHz, from {', '.join(f'{each:.1f}' for each in mhz)}"
    faults = [f"a latch on {name}" for name in area.latches] + ["frames in logic"] * (not area.frames_in_block_ram)
    sound = "no latch, frames in block RAM"
    if row.most_luts is None or row.least_mhz is None:
        return [Check(str(row.top), not faults, "; ".join([*faults, size, speed]), sound)]
    fits = area.luts <= row.most_luts and not faults
    return [
        Check(f"{row.top}: area", fits, "; ".join([*faults, size]), f"{row.most_luts} or fewer, {sound}"),
        Check(f"{row.top}: clock", median(mhz) >= row.least_mhz, speed, f"{row.least_mhz} or more"),
    ]


def run(options: Options) -> Stage:
    seeds = range(options.seed, options.seed + SEEDS)

    def measure(row: Row) -> tuple[Area, list[float]]:
        folder = options.folder / "synth" / str(row.top).replace(" ", "-")
        return synthesise(row.top, folder), [route(folder, seed, row.least_mhz or 100) for seed in seeds]

    rows = [row for row in ROWS if row.top.controller in options.controllers]
    stage = Stage(
        "synth",
        f"Yosys synth_ice40, then nextpnr for an HX8K in CT256 with free pins: the median of seeds {seeds[0]} to "
        f"{seeds[-1]}. CLK_HZ is 60 MHz and other parameters have their defaults.",
        notes=["The clock rate is from register to register. Paths to and from the host depend on your design."],
    )
    with ThreadPoolExecutor(options.workers) as pool:
        for row, (area, mhz) in zip(rows, pool.map(measure, rows), strict=True):
            stage.checks += judge(row, area, mhz)
            stage.data[str(row.top)] = {**asdict(area), "mhz": median(mhz), "mhz_by_seed": mhz}
    return stage


if __name__ == "__main__":
    main("synth", run)
