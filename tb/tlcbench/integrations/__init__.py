"""The controllers in other people's tools. See docs/fpga.md. Only the module of a tool imports that tool."""

from ..sources import HDL

INCLUDE_DIR = HDL / "bus"
"""Where the C driver is: tlc.h and tlc_regs.h."""
