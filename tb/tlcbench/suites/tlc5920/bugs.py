"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_SEQUENCER, _SHIFTER, _EXPOSURE = (f"tlc5920/tlc5920_{part}.v" for part in ("sequencer", "shifter", "exposure"))

BUGS = {
    # name: the case that it is planted in, and the bug
    "fast-sclk": ("smoke", Breakage(_SHIFTER, ": SCLK_LOW)", ": SCLK_LOW - 1)", "fsclk|twl")),
    "latch-while-lit": ("smoke", Breakage(_SEQUENCER, " && (slot_over || !live)", "", "ghost-light")),
    "afterglow-ignored": ("smoke", Breakage(_EXPOSURE, "AFTERGLOW + 1", "1", "was lit for")),
    "torn-frame": ("smoke", Breakage(_SEQUENCER, "last_plane && last_row", "last_plane", "middle of a scan")),
    "marker-not-inverted": ("chain-too-long", Breakage(_SHIFTER, " ^ marker_inverted", "", "faulty lane")),
    "lit-through-reset": ("reset-through-a-plane", Breakage(_EXPOSURE, "lit   <= 1'b0;", "", "after reset")),
    "reset-stops-the-shift": (
        "reset-through-a-plane",
        Breakage(
            _SEQUENCER, "!shifting && (slot_over || !live)", "(!shifting && slot_over || !live)", "short-frame|latch"
        ),
    ),
    "state-not-reset": ("random-starts", Breakage(_SEQUENCER, "state  <= IDLE;", "", "frame|latch|waited|row")),
}
