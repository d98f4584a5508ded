from ..plan import Bug, Plan, Proof, Setting

STORE = ("dut.pending", "dut.clearing", "dut.dc_changed")
WAITS = ("dut.undecided", "dut.status_done")
COUNTERS = ("dut.shifter.sextet", "dut.shifter.chip", "dut.shifter.place", "dut.pwm.count")
CTRL, PWM, EEPROM = (f"tlc5940/tlc5940_{part}.v" for part in ("ctrl", "pwm", "eeprom"))
MATRIX = {"CHIPS": 2, "ROWS": 2, "ROW_DEAD_NS": 200, "PWM_BITS": 8, "EEPROM": 1}

PLANS = (
    Plan(
        "tlc5940_formal",
        ("tlc5940",),
        controller="tlc5940",
        settings=(
            Setting("60MHz", {"CLK_HZ": 60_000_000}, without=("rows",)),
            Setting("25MHz", {"CLK_HZ": 25_000_000, **MATRIX}, hurried=("dut.g_eeprom.eeprom.timer",)),
            Setting(
                "133MHz",
                {"CLK_HZ": 133_000_000, "LANES": 2, "MARGIN_NS": 3, "PWM_BITS": 8},
                without=("rows",),
                only=("timing",),
            ),
        ),
        proofs=(
            Proof(("timing", "rows", "eeprom"), free=(*STORE, *WAITS, *COUNTERS)),
            Proof(
                ("frame", "cycle", "dark"),
                ("hint_store", "hint_control", "hint_frame", "hint_cycle", "hint_dark"),
                WAITS,
            ),
        ),
        bugs=(
            Bug("timing.twh2", "60MHz", CTRL, "STEP = cycles(20)", "STEP = cycles(16)"),
            Bug("timing.fgsclk.period", "133MHz", CTRL, "max(2 * PULSE, period(GSCLK_MAX_HZ))", "4"),
            Bug("frame.gs", "25MHz", "tlc5940/tlc5940_shifter.v", "5'd31, 6'b100000", "5'd31, 6'b010000"),
            Bug("cycle", "25MHz", PWM, "count <= 0;", "count <= 1;"),
            Bug("dark.until_loaded", "25MHz", CTRL, "if (dc_changed) vprg", "if (1'b0) vprg"),
            Bug("dark.after_reset", "25MHz", PWM, "count[PWM_BITS] || !run", "count[PWM_BITS]"),
            Bug(
                "rows.switches.no_overlap", "25MHz", "common/tlc_row_scan.v", "FIRST << index", "FIRST << index | FIRST"
            ),
            Bug("eeprom.built.commanded", "25MHz", CTRL, "cmd == PROGRAM_EEPROM", "cmd[1]"),
        ),
        note="PWM_BITS=8 shrinks the cycle. Within the controller the EEPROM's timer may run out at any time.",
    ),
    Plan(
        "tlc5940_eeprom_formal",
        ("tlc5940",),
        controller="tlc5940",
        settings=(Setting("10MHz", {"CLK_HZ": 10_000_000}), Setting("12MHz", {"CLK_HZ": 12_000_000})),
        proofs=(Proof(("pulse",), ("hint_ticks",)),),
        bugs=(Bug("pulse.tsu6", "10MHz", EEPROM, "+ 1) * 11 - 2", "+ 1) * 9 - 2"),),
        depth=400_000,
        note="The programming sequencer alone, with its milliseconds at full length.",
    ),
)
