from ..plan import Bug, Plan, Proof, Setting

CTRL, SHIFTER = "tlc5920/tlc5920_ctrl.v", "tlc5920/tlc5920_shifter.v"
PAIR = {"CHIPS": 2, "ROWS": 16, "BITS": 2, "SCAN_HZ": 3000, "MARGIN_NS": 5}

PLANS = (
    Plan(
        "tlc5920_formal",
        ("tlc5920",),
        controller="tlc5920",
        settings=(
            Setting("60MHz", {"CLK_HZ": 60_000_000, "SCAN_HZ": 10_000}),
            Setting("25MHz", {"CLK_HZ": 25_000_000, **PAIR}),
        ),
        proofs=(Proof(("timing", "frame", "rows", "dark"), ("hint_store", "hint_shift", "hint_light")),),
        bugs=(
            Bug("timing.fsclk.high", "60MHz", CTRL, "SCLK_HIGH = SCLK_PERIOD / 2", "SCLK_HIGH = SCLK_PERIOD / 3"),
            Bug("frame", "60MHz", SHIFTER, "clocked <= marked || !leading", "clocked <= 1'b1"),
            Bug("dark.until_loaded", "60MHz", CTRL, "if (expired && live)", "if (expired)"),
            Bug("rows.scanned.off_before_select", "60MHz", CTRL, "ROW_OFF = cycles(120", "ROW_OFF = cycles(40"),
            Bug("rows.scanned.selected_before_on", "60MHz", CTRL, "ROW_SELECT = cycles(120", "ROW_SELECT = cycles(40"),
        ),
        note="The high SCAN_HZ shrinks the time that a row is lit, to keep the covers short.",
    ),
)
