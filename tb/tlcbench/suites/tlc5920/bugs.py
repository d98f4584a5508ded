"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _SHIFTER = "tlc5920/tlc5920_ctrl.v", "tlc5920/tlc5920_shifter.v"
_DIMMER, _CHECK = "tlc5920/tlc5920_dimmer.v", "tlc5920/tlc5920_chain_check.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "fast-sclk": ("smoke", Breakage(_SHIFTER, "LOW_WAIT = SCLK_LOW - 1", "LOW_WAIT = SCLK_LOW - 2", "fsclk|twl")),
    "short-frame": ("smoke", Breakage(_SHIFTER, "16 * CHIPS + 7", "16 * CHIPS - 1", "short-frame")),
    "row-changes-while-lit": (
        "smoke",
        Breakage(_CTRL, "if (!expired) timer <=", "csel <= row[2:0];\n    if (!expired) timer <=", "ghost-light"),
    ),
    "afterglow-ignored": ("smoke", Breakage(_CTRL, "> AFTERGLOW[4:0]", "> 0", "was lit for")),
    "planes-swapped": ("smoke", Breakage(_CTRL, "value[plane]", "value[~plane]", "was lit for")),
    "never-quite-full": ("smoke", Breakage(_DIMMER, "{WIDTH{1'b1}}", "0", "was lit for")),
    "torn-frame": ("smoke", Breakage(_CTRL, "LOAD && row == 0 && plane", "LOAD && plane", "middle of a scan")),
    "no-fourth-row-bit": ("paired", Breakage(_CTRL, "{dsel_n, csel} <= row", "csel <= row[2:0]", "row 8 was due")),
    "marker-not-inverted": ("chain-too-long", Breakage(_SHIFTER, " ^ marker_inverted", "", "faulty lane")),
    "one-lane-checked": ("cut-in-the-dark", Breakage(_CHECK, "lane < LANES;", "lane < 1;", "faulty lane")),
    "lit-through-reset": (
        "reset-through-a-plane",
        Breakage(_CTRL, "{live, fresh, shown, light_left} <= 0", "{live, fresh, shown} <= 0", "after reset"),
    ),
    "reset-stops-the-shift": (
        "reset-through-a-plane",
        Breakage(_CTRL, "!shifting && (expired || !live)", "!shifting && expired || !live", "short-frame|latch"),
    ),
}
