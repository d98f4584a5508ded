"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _SEQUENCER, _PACKETS = (f"tlc5971/tlc5971_{part}.v" for part in ("ctrl", "sequencer", "packets"))

BUGS = {
    # name: the case that it is planted in, and the bug
    "wrong-command": ("smoke", Breakage(_PACKETS, "6'h25", "6'h29", "wrong-command")),
    "one-period-only": ("smoke", Breakage(_PACKETS, "DSPRPT = 1", "DSPRPT = 0", "single-period")),
    "no-recovery": ("serial-limit", Breakage(_CTRL, "cycles(2 * 1340)", "cycles(400)", "td6")),
    "no-pause": (
        "serial-limit",
        Breakage(_CTRL, "8 * SCKI_PERIOD + cycles(2 * 1340)", "1", "missing-pause|was lit|long-frame|never shown"),
    ),
    "one-brightness": (
        "whole-periods",
        Breakage(_PACKETS, "else if (!at_command)", "else if (field == 3)", "of full current"),
    ),
    "top-bits-lost": ("smoke", Breakage(_PACKETS, "? levels[lane*16+:16]", "? levels[lane*16+:12]", "was lit for")),
    "frame-cut-short": ("refresh-rate", Breakage(_SEQUENCER, " && has_shown", "", "showed for")),
    "lit-through-reset": ("reset-in-a-frame", Breakage(_PACKETS, "DSPRPT, dark,", "DSPRPT, 1'b0,", "was lit for")),
    "frame-finished-in-reset": (
        "reset-in-a-frame",
        Breakage(_SEQUENCER, "if (rst && !dark) dark_due <= 1'b1;", "", "is lit after reset|no frame is waiting"),
    ),
    "pin-not-reset": ("random-starts", Breakage("common/tlc_serializer.v", "      bits <= 0;\n", "", "`sdti` is")),
}
