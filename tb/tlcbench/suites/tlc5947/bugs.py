"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _SEQUENCER = (f"tlc5947/tlc5947_{part}.v" for part in ("ctrl", "sequencer"))

BUGS = {
    # name: the case that it is planted in, and the bug
    "chain-at-full-speed": ("chain-at-60-mhz", Breakage(_CTRL, "period(15000000)", "period(30000000)", "fsclk")),
    "short-latch": ("default-clock-with-gamma", Breakage(_CTRL, "cycles(30)", "cycles(10)", "twh1|tsu2")),
    "latch-without-blank": (
        "steady-light",
        Breakage(_SEQUENCER, "if (darkens) blank <= 1'b1;", "", "the light went out|latch-dimming"),
    ),
    "frame-cut-short": ("refresh-rate", Breakage(_SEQUENCER, " && has_shown;", ";", "showed for")),
    "last-word-lost": ("smoke", Breakage(_SEQUENCER, "channel == 0", "channel == 1", "short-frame")),
    "words-in-reverse": (
        "smoke",
        Breakage(_CTRL, ".gs_channel(channel)", ".gs_channel(24 * CHIPS - 1 - channel)", "reverse"),
    ),
    "lit-through-reset": ("reset-in-a-frame", Breakage(_SEQUENCER, "ends && wanted", "ends", "no frame is waiting")),
    "pin-not-reset": ("random-starts", Breakage(_SEQUENCER, "      xlat  <= 1'b0;\n", "", "`xlat` is")),
}
