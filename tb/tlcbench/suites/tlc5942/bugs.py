"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _SEQUENCER, _STATUS = (f"tlc5942/tlc5942_{part}.v" for part in ("ctrl", "sequencer", "status"))
_SENDER, _RECEIVER, _DC = (f"tlc5942/tlc5942_{part}.v" for part in ("gs_sender", "gs_receiver", "dc_port"))

BUGS = {
    # name: the case that it is planted in, and the bug
    "short-tsu2": ("smoke", Breakage(_CTRL, "cycles(100)", "cycles(80)", "tsu2")),
    "first-word-lost": ("smoke", Breakage(_SENDER, "== LAST_CHANNEL[SIGN:0]", "== LAST_CHANNEL - 1", "was lit for")),
    "status-a-bit-short": ("open-leds", Breakage(_RECEIVER, "bit_index >= 4'd7", "bit_index >= 4'd8", "status_")),
    "gssout-read-as-it-changes": ("open-leds", Breakage(_RECEIVER, "? bits ^", "? gssout ^", "broken")),
    "tested-at-32": ("lod-threshold", Breakage(_STATUS, "level[5] && |level[4:0]", "level[5]", "status_tested")),
    "no-signature": ("cut-in-the-dark", Breakage(_RECEIVER, "12'b0101_1000_1101", "12'b0", "fault_chain is 0")),
    "dot-correction-unchecked": (
        "dot-correction-verified",
        Breakage(_CTRL, "dc_repeated ? dc_differs", "1'b0 ? dc_differs", "fault_chain is 0"),
    ),
    "no-dead-time": ("rows", Breakage(_CTRL, "(cycles(ROW_DEAD_NS))", "(1)", "row-bleed|row-before-latch")),
    "lit-without-shown": ("reset-on-every-clock", Breakage(_SEQUENCER, "!lit || rst", "!lit", "was lit|is lit")),
    "lit-through-reset": ("reset-on-every-clock", Breakage(_SEQUENCER, " || fall && !lit", "", "after reset")),
    "pin-not-reset": ("random-starts", Breakage(_DC, "words <= 0;", "", "`dcsin` is")),
    "state-not-reset": ("random-starts", Breakage(_SEQUENCER, "lit      <= 1'b0;", "", "is lit|lit-before-data")),
    "state-left-unknown": ("from-x", Breakage(_SEQUENCER, "sent_row <= 0;", "", "floating-pin|is X", needs_x=True)),
}
