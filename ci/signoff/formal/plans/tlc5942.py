from ..plan import Bug, Plan, Proof, Setting

STATUS = ("dut.waiting", "dut.checking", "dut.holding")
STORE = ("dut.pending", "dut.clearing", "dut.copied", "dut.dc_changed")
HINTS = ("hint_store", "hint_pass", "hint_race", "hint_frame", "hint_cycle", "hint_dark")
CTRL = "tlc5942/tlc5942_ctrl.v"
MATRIX = {"CHIPS": 2, "ROWS": 2, "ROW_DEAD_NS": 50, "ROW_ACTIVE_LOW": 1, "PWM_BITS": 8}

PLANS = (
    Plan(
        "tlc5942_formal",
        ("tlc5942",),
        controller="tlc5942",
        settings=(
            Setting("60MHz", {"CLK_HZ": 60_000_000}, without=("rows",)),
            Setting("100MHz", {"CLK_HZ": 100_000_000, **MATRIX}),
        ),
        proofs=(
            Proof(("timing", "rows"), free=(*STATUS, *STORE, "dut.cycle_ends")),
            Proof(("dc_timing", "frame", "cycle", "dark"), HINTS, STATUS),
        ),
        bugs=(
            Bug("timing.tsu2", "100MHz", CTRL, "cycles(100 + MARGIN_NS)", "cycles(60 + MARGIN_NS)"),
            Bug("dc_timing.twh1_xdclat", "100MHz", CTRL, "LATCH_HIGH = cycles(30", "LATCH_HIGH = cycles(20"),
            Bug("frame.dc", "100MHz", "tlc5942/tlc5942_dc_port.v", "bit_index == 0 ? 3'd6", "bit_index == 0 ? 3'd5"),
            Bug("cycle", "100MHz", CTRL, "cycle_ends ? 1 :", "cycle_ends ? 2 :"),
            Bug("dark.until_loaded", "100MHz", CTRL, "dc_turn && (dc_changed || ", "dc_turn && ("),
            Bug("rows.switches.dead_time", "100MHz", CTRL, "cycles(ROW_DEAD_NS)", "cycles(ROW_DEAD_NS) - 1"),
        ),
        note="PWM_BITS=8 shrinks the cycle, so that a pass of two chips takes two cycles.",
    ),
)
