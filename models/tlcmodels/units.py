"""Time is integer picoseconds everywhere."""

NS = 1_000
US = 1_000_000
MS = 1_000_000_000
SECOND = 1_000_000_000_000
NEVER = 2**62
"""Later than any time in a trace, with room to add a delay."""


def period_ps(hz: int) -> int:
    """The shortest whole period that is not faster than `hz`."""
    return -(-SECOND // hz)


def format_span(ps: int) -> str:
    """An interval, exact to the picosecond so that a near miss never prints as the limit."""
    unit, name = (MS, "ms") if abs(ps) >= MS else (US, "µs") if abs(ps) >= US else (NS, "ns")
    whole, rest = divmod(abs(ps), unit)
    digits = f"{whole}.{rest:0{len(str(unit)) - 1}d}".rstrip("0").rstrip(".")
    return f"{'-' if ps < 0 else ''}{digits} {name}"


def format_time(ps: int) -> str:
    """A moment, to the nanosecond."""
    return f"{ps / MS:.6f} ms" if abs(ps) >= 10 * MS else f"{ps / US:.3f} µs"
