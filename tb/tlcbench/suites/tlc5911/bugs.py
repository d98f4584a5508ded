"""Deliberately broken controllers, and the check that must catch each."""

from __future__ import annotations

from ..suite import Breakage

_CTRL, _PWM, _COMMANDS = "tlc5911/tlc5911_ctrl.v", "tlc5911/tlc5911_pwm.v", "tlc5911/tlc5911_commands.v"
_REFERENCE = "tlc5911/tlc5911_reference.v"

BUGS = {
    # name: the case that it is planted in, and the bug
    "brightness-bits-in-order": (
        "smoke",
        Breakage(_CTRL, "{bc_data[0], divider_front, bc_data[5:1]}", "{divider_front, bc_data}", "frame 1: "),
    ),
    "dclk-uncapped": ("port-a-inverted", Breakage(_CTRL, " : TICK_FOR_RATE;", " : TICK_FOR_LIMITS;", "fdclk")),
    "latch-while-lit": ("smoke", Breakage(_CTRL, "DARK: if (dark)", "DARK: if (1)", "while-lit")),
    "divider-ignored": ("dividers", Breakage(_PWM, "prescale == divider", "prescale == 0", "was lit for")),
    "probe-too-short": ("each-led", Breakage(_CTRL, "TAIL_NS + 1000 + 500", "TAIL_NS + 100", "status_open")),
    "hot-is-tested": ("thermal-shutdown", Breakage(_COMMANDS, " || ending && fault_hot", "", "status_tested")),
    "chain-unchecked": ("broken-chain", Breakage(_COMMANDS, "returned == din", "1", "should be broken")),
    "self-test-one-sided": ("self-test", Breakage(_COMMANDS, "!line_fell || line_low", "line_low", "missed")),
    "watchdog-fed-in-the-dark": (
        "watchdog",
        Breakage(
            _PWM, "      prescale <= 0;\n", "      prescale <= 0;\n      if (probe) wdtrg <= !wdtrg;\n", "(?i)wdtrg"
        ),
    ),
    "no-wait-for-lock": ("pll", Breakage(_REFERENCE, "(CLK_HZ / 100 + 1) * 3", "CLK_HZ / 1000", "pll-not-locked")),
    "no-dead-time": ("rows", Breakage(_CTRL, "(cycles(ROW_DEAD_NS))", "(1)", "row-bleed")),
    "lit-through-reset": ("reset-on-every-clock", Breakage(_PWM, "if (rst) steps", "if (0) steps", "after reset")),
}
