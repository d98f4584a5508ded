"""Checks a recorded waveform: reads the file, finds the pins, and works out what the model must be told."""

from .checker import Settings, check
from .readers.formats import open_source

__all__ = ["Settings", "check", "open_source"]
