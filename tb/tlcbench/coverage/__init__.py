"""Coverage of a chip's datasheet: what tests reached, and how near each timing limit they came."""

from .page import write_html
from .results import Coverage
from .stored import load, save

__all__ = ["Coverage", "load", "save", "write_html"]
