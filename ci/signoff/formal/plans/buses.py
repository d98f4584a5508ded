from ..plan import SHORTEST, Bug, Plan, Proof, Setting

REGS = "bus/tlc_regs.v"
PROOFS = (Proof(("handshake",)), Proof(("effects",)))
NOTE = "With the stream input, the host port's writes are left to tlc_stream. Words read are left to simulation."

PLANS = (
    Plan(
        "tlc_axil_formal",
        ("bus",),
        (Setting("registers", {"CHIPS": 40, "LANES": 16, "ROWS": 6}), Setting("with-stream", {"STREAM": 1})),
        PROOFS,
        bugs=(
            Bug("handshake.r_held", "registers", "bus/tlc_axil.v", "if (s_axil_rready) s_axil_rvalid", "s_axil_rvalid"),
            Bug("handshake.address_with_data", "registers", "bus/tlc_axil.v", " && s_axil_wvalid", ""),
            Bug("effects.eeprom_key", "registers", REGS, " && !locked;", ";"),
        ),
        note=NOTE,
    ),
    Plan(
        "tlc_wb_formal",
        ("bus",),
        (Setting("registers"), Setting("65536-dots", {"CHIPS": 16, "LANES": 16, "ROWS": 16})),
        PROOFS,
        bugs=(
            Bug("handshake.answers_this_request", "registers", "bus/tlc_wb.v", " && awaited", ""),
            Bug("effects.registers.accepted_is_taken", "registers", REGS, "(!legal || too_early)", "!legal"),
            Bug("effects.no_interrupt_lost", "registers", REGS, "& ~cleared | events)", "| events) & ~cleared"),
        ),
        note=NOTE,
    ),
    Plan(
        "tlc_stream_formal",
        ("bus",),
        (Setting("3-words"), Setting("4-words", {"WORDS": 4, "BITS": 1})),
        (Proof(("stream",)),),
        bugs=(
            Bug("stream.only_whole_frames", "3-words", "bus/tlc_stream.v", "beat && !overrun;", "beat;"),
            Bug("stream.waits_under_hold", "3-words", "bus/tlc_stream.v", ": !hold", ": 1'b1"),
        ),
        search=SHORTEST,
        depth=40,
        real_memories=True,
        note="Shrunken: frames of 3 and 4 words, of 2 bits and 1.",
    ),
)
