"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _SHIFTER = "tlc5920/tlc5920_ctrl.v", "tlc5920/tlc5920_shifter.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "fast-sclk": ("smoke", Breakage(_SHIFTER, "LOW_WAIT = SCLK_LOW - 1", "LOW_WAIT = SCLK_LOW - 2", "fsclk|twl")),
    "latch-while-lit": (
        "smoke",
        Breakage(_CTRL, "blank <= !lit;", "blank <= !lit && (blank || latch);", "ghost-light"),
    ),
    "afterglow-ignored": ("smoke", Breakage(_CTRL, "> AFTERGLOW[4:0]", "> 0", "was lit for")),
    "torn-frame": ("smoke", Breakage(_CTRL, "LOAD && row == 0 && plane", "LOAD && plane", "middle of a scan")),
    "marker-not-inverted": ("chain-too-long", Breakage(_SHIFTER, " ^ marker_inverted", "", "faulty lane")),
    "lit-through-reset": (
        "reset-through-a-plane",
        Breakage(_CTRL, "{live, fresh, shown, light_left} <= 0", "{live, fresh, shown} <= 0", "after reset"),
    ),
    "reset-stops-the-shift": (
        "reset-through-a-plane",
        Breakage(_CTRL, "!shifting && (expired || !live)", "!shifting && expired || !live", "short-frame|latch"),
    ),
}
