"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _PWM = "tlc5940/tlc5940_ctrl.v", "tlc5940/tlc5940_pwm.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "short-xlat": ("smoke", Breakage(_CTRL, "STEP = cycles(20)", "STEP = cycles(10)", "twh2")),
    "chain-too-fast": ("smoke", Breakage(_CTRL, "HOP_NS = 30 + 5", "HOP_NS = 30", "chain-too-fast")),
    "one-chip-short": (
        "smoke",
        Breakage("tlc5940/tlc5940_shifter.v", "FAR_CHIP = CHIPS - 1", "FAR_CHIP = CHIPS - 2", "short-frame"),
    ),
    "half-a-cycle": ("smoke", Breakage(_PWM, "count[PWM_BITS] ||", "count[PWM_BITS-1] ||", "was lit for")),
    "led-test-too-early": ("led-test-text", Breakage(_PWM, "count[TEST_BIT]", "count[TEST_BIT-1]", "status_open")),
    "no-marker": ("stuck-high", Breakage(_CTRL, "6'b101100", "6'b111111", "not reported broken")),
    "heat-undecided": ("xerr", Breakage(_CTRL, "may_start = !undecided &&", "may_start =", "fault_hot is 0")),
    "no-dead-time": ("rows", Breakage(_CTRL, "cycles(ROW_DEAD_NS)", "1", "row-bleed")),
    "first-bit-unguarded": ("first-bit-lost", Breakage(_CTRL, "probing || vprg;", "probing;", "of full current")),
    "pull-up-ignored": ("slow-pull-up", Breakage(_CTRL, "LOD_NS + XERR_RISE_NS", "LOD_NS", "taken for heat")),
    "22-volts-through-reset": (
        "random-starts",
        Breakage("tlc5940/tlc5940_eeprom.v", "gives_up = hard_rst || upset ||", "gives_up =", "vprg_hv|dcprg"),
    ),
    "lit-through-reset": ("long-reset", Breakage(_PWM, " || !run;", ";", "after reset")),
}

TLC5941_BUGS = {
    "dot-correction-first": (
        "smoke",
        Breakage("tlc5940/tlc5940_sequencer.v", "gs_written <= 1'b0;", "gs_written <= 1'b1;", "dc-before-gs"),
    ),
}
