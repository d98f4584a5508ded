"""Pin-level reference models of TI's LED drivers. They need NumPy and no simulator."""

from .chip import ChipModel
from .findings import Finding, Findings, Rule, Severity
from .registry import CHIPS, chip_name, model_class
from .results import Cycle, Latch, Pulses, Update
from .stimulus import Stimulus, serial_bits
from .timing import Limit, Margin
from .trace import UNKNOWN, Trace, Wave, X, Z
from .units import MS, NS, US

__all__ = [
    "CHIPS",
    "MS",
    "NS",
    "UNKNOWN",
    "US",
    "ChipModel",
    "Cycle",
    "Finding",
    "Findings",
    "Latch",
    "Limit",
    "Margin",
    "Pulses",
    "Rule",
    "Severity",
    "Stimulus",
    "Trace",
    "Update",
    "Wave",
    "X",
    "Z",
    "chip_name",
    "model_class",
    "serial_bits",
]
