"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _PWM, _COMMANDS = "tlc5911/tlc5911_ctrl.v", "tlc5911/tlc5911_pwm.v", "tlc5911/tlc5911_commands.v"
_REFERENCE, _SEQUENCER, _SCAN = "tlc5911/tlc5911_reference.v", "tlc5911/tlc5911_sequencer.v", "tlc5911/tlc5911_scan.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "brightness-bits-in-order": (
        "smoke",
        Breakage(_CTRL, "{bc_data[0], divider_front, bc_data[5:1]}", "{divider_front, bc_data}", "frame 1: "),
    ),
    "dclk-uncapped": ("port-a-inverted", Breakage(_CTRL, "/ (2 * DCLK_MAX_HZ)", "/ (4 * DCLK_MAX_HZ)", "fdclk")),
    "latch-while-lit": ("smoke", Breakage(_CTRL, ".dark        (dark)", ".dark        (1'b1)", "while-lit")),
    "divider-ignored": ("dividers", Breakage(_PWM, "periods == divider", "periods == 0", "was lit for")),
    "probe-too-short": ("each-led", Breakage(_CTRL, "TAIL_NS + XDOWN_NS + 500", "TAIL_NS + 100", "status_open")),
    "hot-is-tested": ("thermal-shutdown", Breakage(_SCAN, " || ending && hot", "", "status_tested")),
    "chain-unchecked": ("broken-chain", Breakage(_SCAN, "returned == din", "1", "should be broken")),
    "self-test-one-sided": ("self-test", Breakage(_COMMANDS, "!line_fell || line_low", "line_low", "missed")),
    "watchdog-fed-in-the-dark": (
        "watchdog",
        Breakage(
            _PWM,
            "if (ending) blank <= 1'b1;",
            "if (ending) blank <= 1'b1; else if (probe) wdtrg <= !wdtrg;",
            "(?i)wdtrg",
        ),
    ),
    "no-wait-for-lock": ("pll", Breakage(_REFERENCE, "(CLK_HZ / 100 + 1) * 3", "CLK_HZ / 1000", "pll-not-locked")),
    "no-dead-time": ("rows", Breakage(_CTRL, "(cycles(ROW_DEAD_NS))", "(1)", "row-bleed")),
    "dimming-shortens-the-cycle": ("panel-dimming", Breakage(_CTRL, "PANEL_DIMMING != 0 ?", "0 ?", "BLANK was low")),
    "chosen-row-ignored": ("chosen-rows", Breakage(_CTRL, "one_row ? tested_row", "0 ? tested_row", "lit rows")),
    "latch-outlives-reset": ("random-starts", Breakage(_SEQUENCER, "      xlatch  <= 1'b0;\n", "", "xlatch")),
    "lit-through-reset": ("reset-on-every-clock", Breakage(_PWM, "if (rst) counted", "if (0) counted", "after reset")),
}
