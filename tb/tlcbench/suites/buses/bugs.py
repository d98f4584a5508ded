"""Broken front ends that the bench must catch, each with the case that it is planted in."""

from __future__ import annotations

from ..suite import Breakage

BUGS = {
    "bus-swaps-bits": (
        "bus-wb",
        Breakage(
            "bus/tlc_wb.v", "= wb_dat_i;", "= {wb_dat_i[31:8], wb_dat_i[6], wb_dat_i[7], wb_dat_i[5:0]};", "frame 1"
        ),
    ),
    "bus-ignores-strobes": (
        "bus-axil",
        Breakage("bus/tlc_regs.v", " && (strobe[0] || half_value);", ";", "was lit for"),
    ),
    "bus-drops-response": (
        "bus-axil",
        Breakage("bus/tlc_axil.v", "if (s_axil_bready) s_axil_bvalid", "s_axil_bvalid", "the bus hung"),
    ),
    "bus-register-moved": (
        "bus-map",
        Breakage("bus/tlc_regs.v", "COMMAND = 'h24", "COMMAND = 'h28", "answered with|nobody asked"),
    ),
    "bus-shows-long-frame": (
        "bus-stream",
        Breakage("bus/tlc_stream.v", "<= at_end && s_axis_tlast;", "<= at_end;", "nobody asked"),
    ),
    "bus-does-not-wait": (
        "bus-unpolled",
        Breakage("bus/tlc_regs.v", "reg_awaited && !expired", "1'b0", "was answered with an error"),
    ),
    "bus-loses-a-byte": (
        "bus-unpolled-axil",
        Breakage("bus/tlc_regs.v", ": stored[7:0]", ": 8'd0", "but the back buffer has|was lit for"),
    ),
    "bus-needs-no-key": (
        "bus-eeprom-key",
        Breakage("bus/tlc_regs.v", " && !locked;", ";", "command 2 was started, but nobody asked"),
    ),
}
