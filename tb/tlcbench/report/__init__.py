"""What a model made of a waveform: for the terminal, as JSON, as a page, and for GTKWave."""

from .analysis import Analysis, Report, analyse
from .frames import Frame
from .gtkw import write_gtkw
from .json_file import write_json
from .page import write_html
from .recording import Recording
from .terminal import format_report
from .vcd_file import write_vcd

__all__ = [
    "Analysis",
    "Frame",
    "Recording",
    "Report",
    "analyse",
    "format_report",
    "write_gtkw",
    "write_html",
    "write_json",
    "write_vcd",
]
