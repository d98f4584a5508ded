from ..plan import Bug, Plan, Proof, Setting

STORE = ("dut.pending", "dut.copied", "dut.dc_changed", "dut.bc_changed")
COMMANDS = ("dut.scan_wanted", "dut.commands.target")
COUNTERS = ("dut.out", "dut.pwm.steps[:-1]", "dut.pwm.prescale")
CTRL = "tlc5911/tlc5911_ctrl.v"
MATRIX = {"CHIPS": 2, "ROWS": 2, "ROW_DEAD_NS": 200, "PWM_BITS": 6, "PORT_B": 0, "DPOL": 0, "GSPOL": 0}

PLANS = (
    Plan(
        "tlc5911_formal",
        ("tlc5911",),
        controller="tlc5911",
        settings=(
            Setting("60MHz", {"CLK_HZ": 60_000_000}, without=("rows",)),
            Setting("20MHz", {"CLK_HZ": 20_000_000, **MATRIX}),
            Setting(
                "12MHz-PLL",
                {"CLK_HZ": 12_000_000, "MAG": 1},
                without=("rows", "cycle", "hint_cycle"),
                only=("timing",),
                hurried=("dut.locked",),
            ),
        ),
        proofs=(
            Proof(("timing", "rows"), free=(*STORE, *COMMANDS, *COUNTERS)),
            Proof(("frame", "cycle", "dark"), ("hint_store", "hint_frame", "hint_cycle", "hint_dark"), COMMANDS),
        ),
        bugs=(
            Bug("timing.tsu_blank_gsclk", "12MHz-PLL", "tlc5911/tlc5911_pwm.v", "!active && !quiet", "!active"),
            Bug("frame.gs", "20MHz", CTRL, "chip_done = out == 0", "chip_done = out == 1"),
            Bug("cycle", "20MHz", "tlc5911/tlc5911_pwm.v", ": LEVELS + 1;", ": LEVELS;"),
            Bug("dark.until_loaded", "20MHz", CTRL, "may_light = live && ", "may_light = "),
            Bug("rows.switches.tail", "20MHz", CTRL, "TAIL_NS = 70 + 15 * 45", "TAIL_NS = 70 + 14 * 45"),
        ),
        note="PWM_BITS=6 shrinks the cycle. With the PLL only timing is proved, and not the wait for lock.",
    ),
)
