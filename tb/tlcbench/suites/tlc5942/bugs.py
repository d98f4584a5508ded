"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _STATUS = "tlc5942/tlc5942_ctrl.v", "tlc5942/tlc5942_status.v"
_GS, _DC = "tlc5942/tlc5942_gs_port.v", "tlc5942/tlc5942_dc_port.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "short-tsu2": ("smoke", Breakage(_CTRL, "cycles(100 + MARGIN_NS)", "cycles(80 + MARGIN_NS)", "tsu2")),
    "first-word-lost": (
        "smoke",
        Breakage(_GS, "next_word == LAST_CHANNEL[WORD_TOP:0]", "next_word == LAST_CHANNEL - 1", "was lit for"),
    ),
    "status-a-bit-short": ("open-leds", Breakage(_GS, "FIRST_BIT + 24 - 17", "FIRST_BIT + 24 - 16", "status_")),
    "gssout-read-as-it-changes": ("open-leds", Breakage(_GS, "checking ? back_bit", "checking ? gssout", "broken")),
    "tested-at-32": ("lod-threshold", Breakage(_STATUS, "level[5] && |level[4:0]", "level[5]", "status_tested")),
    "no-signature": ("cut-in-the-dark", Breakage(_GS, "12'b1011_0001_1001", "12'b0", "fault_chain is 0")),
    "dot-correction-unchecked": (
        "dot-correction-verified",
        Breakage(_CTRL, "dc_repeated ? dc_echoed", "1'b0 ? dc_echoed", "fault_chain is 0"),
    ),
    "no-dead-time": ("rows", Breakage(_CTRL, ".DEAD      (cycles(ROW_DEAD_NS))", ".DEAD(1)", "row-bleed")),
    "lit-without-shown": ("reset-on-every-clock", Breakage(_CTRL, "!lit || rst", "!lit", "was lit|is lit")),
    "lit-through-reset": ("reset-on-every-clock", Breakage(_CTRL, "cycle_ends || !lit", "cycle_ends", "after reset")),
}
