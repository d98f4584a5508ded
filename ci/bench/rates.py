"""Refresh and frame rates at the pins, in simulated time, beside what the datasheets allow."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass

from tlcbench.controllers import controller_class, has_controller
from tlcbench.controllers.self_timed import SelfTimedController
from tlcbench.controllers.tlc5920.rates import Rates
from tlcmodels import CHIPS as ALL_CHIPS
from tlcmodels import model_class
from tlcmodels.units import SECOND

from .figures import Figure, Options
from .workload import Measured, Workload, prepare

_CHAINS = (1, 4, 10, 20, 22, 40)
_FRAMES = 2
_LEAST_SERIAL_PERCENT = 90


@dataclass(frozen=True)
class Chip:
    """The functions take the number of chips."""

    name: str
    parameters: Callable[[int], Mapping[str, int]]
    limit_hz: Callable[[int], float]
    equation: str
    least_refresh_percent: float | None

    def measure(self, chips: int, options: Options) -> Measured:
        return prepare(Workload(self.name, {"CHIPS": chips, **self.parameters(chips)}, _FRAMES), options)()


CHIPS = (
    # TLC5940 equation 9. The other datasheets give none, so theirs are made in the same way from their clock limits.
    Chip("tlc5940", lambda _: {}, lambda n: 30e6 / max(4096, 193 * n), "30 MHz / max(4096, 193 n)", 99.7),
    Chip("tlc5942", lambda _: {}, lambda n: 30e6 / max(4096, 192 * n), "30 MHz / max(4096, 192 n)", 99.7),
    Chip("tlc5911", lambda _: {"CLK_HZ": 48_000_000}, lambda _: 8e6 / 1024, "8 MHz / 1024", 99),
    # It has no PWM cycle to keep up with: its rate is a parameter, set here as high as it goes.
    Chip(
        "tlc5920",
        lambda n: {"SCAN_HZ": Rates({"CHIPS": n}).scan_hz_for(1)},
        lambda n: 10e6 / (8 * 16 * n),
        "10 MHz / (8 × 16 n)",
        None,
    ),
)


def refresh(options: Options) -> list[Figure]:
    figures = []
    for chip in CHIPS:
        hz, limit_hz = chip.measure(4, options).refresh_hz, chip.limit_hz(4)
        what, note = f"{chip.name} × 4, of its limit", f"{hz:.1f} of {limit_hz:.1f} Hz"
        figures.append(Figure(what, 100 * hz / limit_hz, "%", chip.least_refresh_percent, note=note))
    return figures


def frames(options: Options) -> list[Figure]:
    figures = []
    for chip in CHIPS:
        for chips in _CHAINS:
            hz = _FRAMES * SECOND / chip.measure(chips, options).simulated_ps
            note = f"{hz / chip.limit_hz(chips):6.1%} of {chip.limit_hz(chips):.0f} = {chip.equation}"
            figures.append(Figure(f"{chip.name} × {chips}", hz, "frames/s", note=note))
    return figures


def serial_limit_hz(chip: str, chips: int) -> float:
    """Frames a second if the shift clock ran at its highest frequency and never paused, by the model's tables."""
    model = model_class(chip)(chain=chips)
    (link,) = model.links
    period_ps = max(x.min_ps for x in model.limits if x.first == x.second and x.first.pin == link.clock)
    return SECOND / (period_ps * link.depth * chips)


def long_chains(options: Options) -> list[Figure]:
    """Of the chips that time their own PWM. A short chain waits for the frame to show, so it has no target."""
    figures = []
    for name in filter(has_controller, ALL_CHIPS):
        if issubclass(kind := controller_class(name), SelfTimedController):
            for chips in (4, 40, longest := kind.longest_chain()):
                measured = prepare(Workload(name, {"CHIPS": chips}, _FRAMES), options)()
                hz, limit_hz = _FRAMES * SECOND / measured.simulated_ps, serial_limit_hz(name, chips)
                what, note = f"{name} × {chips}, of its serial limit", f"{hz:.0f} of {limit_hz:.0f} frames/s"
                least = _LEAST_SERIAL_PERCENT if chips == longest else None
                figures.append(Figure(what, 100 * hz / limit_hz, "%", least, note=note))
    return figures
