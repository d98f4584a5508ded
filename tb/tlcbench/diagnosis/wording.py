"""Numbers as the causes give them."""

from tlcmodels.units import format_span


def format_hz(hz: float, figures: int = 3) -> str:
    unit, prefix = next(((u, p) for u, p in ((1e9, "G"), (1e6, "M"), (1e3, "k")) if hz >= 0.9995 * u), (1, ""))
    return f"{float(f'{hz / unit:.{figures}g}'):g} {prefix}Hz"


def about(span_ps: float) -> str:
    """A span of time to three figures."""
    return format_span(int(float(f"{span_ps:.3g}")))
