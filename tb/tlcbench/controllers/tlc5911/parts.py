"""The watchdog's capacitor and the PLL's resistor that suit the controller's rates."""

from __future__ import annotations

from tlcmodels import MS
from tlcmodels.tlc5911.datasheet import MAX_DIVIDER, RBIAS_BANDS_HZ, watchdog_ps
from tlcmodels.tlc5911.inferred import WATCHDOG_EARLIEST

from ..parts import Part, e12_at_least
from .rates import Rates

WATCHDOG_SHARE = 0.8
"""Of the watchdog's shortest time, the most that a pause may take. The rest is for the capacitor's tolerance."""


def longest_pause_ms(rates: Rates, divider: int = 1) -> float:
    """Between two changes of WDTRG."""
    return 1000 * (rates.cycle(divider, currents=True) + 3 * rates.transfer(currents=True)) / rates.clk_hz


def wdcap_pf(pause_ms: float) -> int:
    """0 if the bare watchdog waits long enough."""
    typical_ps = pause_ms * MS / WATCHDOG_SHARE / WATCHDOG_EARLIEST
    least_pf = (typical_ps - watchdog_ps(0)) / (watchdog_ps(1) - watchdog_ps(0))
    return e12_at_least(least_pf) if least_pf > 0 else 0


def parts(rates: Rates) -> list[Part]:
    pause_ms = longest_pause_ms(rates)
    needed_pf, divided_pf = wdcap_pf(pause_ms), wdcap_pf(longest_pause_ms(rates, MAX_DIVIDER))
    note = f"WDTRG rests up to {pause_ms:.3g} ms; "
    if needed_pf:
        note = f"OR THE LEDS GO DARK: {note}"
    if divided_pf > needed_pf:
        note += f"{divided_pf} pF for a divider of {MAX_DIVIDER}; "
    found = [Part("C(WDCAP)", needed_pf, "pF", f"{note}or ground it for no watchdog")]
    if rates.pll:
        hz = rates.clk_hz / rates.step
        # The bands overlap. This takes the one whose ends are farthest away.
        ohm, (low, high) = max(RBIAS_BANDS_HZ.items(), key=lambda band: min(hz / band[1][0], band[1][1] / hz))
        note = f"for a PLL at {low / 1e6:g} to {high / 1e6:g} MHz; VCOIN and PDOUT need the filter of Figure 8"
        found.append(Part("R(BIAS)", ohm, "Ω", note))
    return found
