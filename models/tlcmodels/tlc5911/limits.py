"""The datasheet's table of AC characteristics, and two limits of a cascade that follow from its delays."""

from __future__ import annotations

from collections.abc import Iterator

from ..findings import Rule, Severity
from ..timing import Event, Limit, change, fall, frequency, rise
from ..units import NS
from .datasheet import GSCLK_HZ, PLL_RATIOS, PLLCLK_HZ, RSEL_TO_DOUT, XOE_TO_DRIVEN

# Which edge is valid depends on DPOL and GSPOL, so the model picks these events.
DCLK_VALID = Event("dclk", "dclk-valid", "DCLK clocked")
DCLK_SHIFT = Event("dclk", "dclk-shift", "DCLK shifted")
GSCLK_VALID = Event("gsclk", "gsclk-valid", "GSCLK clocked")
GSCLK_UNBLANKED = Event("gsclk", "gsclk-unblanked", "GSCLK clocked")
GSCLK_TRAILING = Event("gsclk", "gsclk-trailing", "it went back")
PLL_REFERENCE = {mag: Event("gsclk", f"pll-{mag}", f"GSCLK (×{ratio}) clocked") for mag, ratio in PLL_RATIOS.items()}

_DIN_SETUP_PS = 5 * NS
_WRONG_WORDS = "wrong or shifted values"
_WRONG_DC = "wrong or shifted dot correction"
_WRONG_REGISTER = "data in the wrong register"
_WRONG_LIGHT = "uneven or flickering light"
_SHUTDOWN = "the watchdog misses a trigger and turns the outputs off"


def limits(chain: int, *, pll_fills_level: bool) -> Iterator[Limit]:
    shift_hz = 20_000_000 if chain == 1 else 15_000_000
    dcclk = rise("dcclk")
    for name, pin, edge, hz, width_ns, symptom in (
        ("fdclk", "dclk", DCLK_VALID, shift_hz, 20, _WRONG_WORDS),
        ("fdcclk", "dcclk", dcclk, shift_hz, 20, _WRONG_DC),
        ("fgsclk", "gsclk", GSCLK_VALID, GSCLK_HZ, 40, _WRONG_LIGHT),
        ("fwdt", "wdtrg", rise("wdtrg"), 8_000_000, 40, _SHUTDOWN),
    ):
        yield frequency(_rule(name, symptom, f"slow {pin.upper()} to {hz // 10**6} MHz or less"), edge, hz)
        yield _width(f"twh-{pin}", rise(pin), fall(pin), "high", width_ns, symptom)
        yield _width(f"twl-{pin}", fall(pin), rise(pin), "low", width_ns, symptom)
    for pin in ("xlatch", "xdclat"):
        yield _width(f"twh-{pin}", rise(pin), fall(pin), "high", 30, "old values stay, or only some change")

    pll = _rule("fpllclk", _WRONG_LIGHT, "slow GSCLK or lower MAG, so that the PLL gives 16 MHz or less")
    for mag, edge in PLL_REFERENCE.items():
        yield frequency(
            pll, edge, PLLCLK_HZ, periods=PLL_RATIOS[mag], until=GSCLK_TRAILING if pll_fills_level else None
        )

    yield from _around(change("din"), DCLK_SHIFT, _DIN_SETUP_PS // NS, 15, _WRONG_WORDS)
    yield from _around(change("dcdin"), dcclk, 5, 15, _WRONG_DC)
    yield from _around(change("xenable"), DCLK_VALID, 15, 20, "a word is lost or taken twice")
    yield from _around(change("rsel"), DCLK_SHIFT, 10, 20, _WRONG_REGISTER)
    yield from _around(change("rsel"), dcclk, 15, 20, _WRONG_DC)
    yield _setup(fall("blank", out_of_x=True), GSCLK_VALID, 10, "a cycle starts a clock late, or on some chips only")
    yield _setup(change("xlatch"), GSCLK_UNBLANKED, 10, _WRONG_LIGHT)
    yield _setup(fall("xlatch"), DCLK_SHIFT, 10, _WRONG_WORDS)
    yield _hold(DCLK_SHIFT, rise("xlatch"), 30, _WRONG_WORDS)
    yield _setup(fall("xdclat"), dcclk, 10, _WRONG_DC)
    yield _hold(dcclk, rise("xdclat"), 20, _WRONG_DC)
    yield _setup(change("rsel"), rise("xlatch"), 30, _WRONG_REGISTER)
    yield _hold(fall("xlatch"), change("rsel"), 20, _WRONG_REGISTER)
    yield _setup(change("rsel"), rise("xdclat"), 15, _WRONG_DC)
    yield _hold(fall("xdclat"), change("rsel"), 10, _WRONG_DC)

    if chain > 1:
        for cause, delay in ((change("rsel"), RSEL_TO_DOUT), (fall("xoe", out_of_x=True), XOE_TO_DRIVEN)):
            least_ps = delay.longest_ps + _DIN_SETUP_PS
            rule = Rule(
                f"cascade-{cause.pin}",
                Severity.WARNING,
                "TLC5911 switching characteristics",
                "the first word that passes from chip to chip is wrong",
                f"give DOUT {least_ps // NS} ns to follow {cause.pin.upper()} before the next shift",
            )
            yield Limit(rule, cause, DCLK_SHIFT, least_ps)


def _rule(name: str, symptom: str, cure: str) -> Rule:
    return Rule(name, Severity.ERROR, "TLC5911 AC characteristics", symptom, cure)


def _width(name: str, start: Event, end: Event, level: str, ns: int, symptom: str) -> Limit:
    return Limit(_rule(name, symptom, f"keep {start.pin.upper()} {level} for {ns} ns or more"), start, end, ns * NS)


def _setup(signal: Event, clock: Event, ns: int, symptom: str) -> Limit:
    cure = f"move {signal.pin.upper()} at least {ns} ns before {clock.pin.upper()}"
    return Limit(_rule(f"tsu-{signal.pin}-{clock.pin}", symptom, cure), signal, clock, ns * NS)


def _hold(clock: Event, signal: Event, ns: int, symptom: str) -> Limit:
    cure = f"leave {signal.pin.upper()} alone for {ns} ns after {clock.pin.upper()}"
    return Limit(_rule(f"th-{signal.pin}-{clock.pin}", symptom, cure), clock, signal, ns * NS)


def _around(signal: Event, clock: Event, setup_ns: int, hold_ns: int, symptom: str) -> tuple[Limit, Limit]:
    return _setup(signal, clock, setup_ns, symptom), _hold(clock, signal, hold_ns, symptom)
