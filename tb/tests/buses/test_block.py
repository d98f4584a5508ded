"""The register block clock by clock, before a controller that the test plays: what a closed loop cannot time."""

import re

import pytest

from tlcbench.controllers.registers import register_map

# A Wishbone master that leaves no clock between two requests. Each answer prints its clocks, `err` and a read's word.
BOARD = """
module board;
  reg clk = 0, rst = @HARD, request = 0, we = 0;
  reg [18:0] adr = 0;
  reg [31:0] dat = 0;
  reg [3:0] sel = 0;
  reg ready = 1, cmd_ready = 1, shown = 0, valid = 0;
  wire ack, err, start, write, done, error, awaited, wr_en, commit, cmd_valid, tready, irq;
  reg [2:0] faults = 0;
  wire [18:2] addr;
  wire [31:0] wdata, rdata, word;
  wire [3:0] strobe;
  wire [1:0] wr_sel;
  wire [15:0] wr_addr;
  wire [11:0] wr_data;
  wire [2:0] cmd;
  wire [9:0] chip;
  reg [39:0] chips;  // a chip's status is its own number, as late as the host port allows
  reg [15:0] beat = 0, last = @LAST;
  integer clocks, i;

  tlc_wb #(.HARD_RESET(@HARD)) bus (clk, rst, request, request, we, adr[18:2], dat, sel, word, ack, err, ,
      start, write, addr, wdata, strobe, done, error, rdata, awaited);
  tlc_regs #(@SETTINGS) regs (
      .clk(clk), .rst(rst), .reg_start(start), .reg_write(write), .reg_addr(addr), .reg_wdata(wdata),
      .reg_strobe(strobe), .reg_done(done), .reg_error(error), .reg_rdata(rdata), .reg_awaited(awaited),
      .s_axis_tdata(beat), .s_axis_tlast(beat == last), .s_axis_tvalid(valid), .s_axis_tready(tready),
      .ready(ready), .wr_en(wr_en), .wr_sel(wr_sel), .wr_addr(wr_addr), .wr_data(wr_data), .commit(commit),
      .shown(shown), .cmd_valid(cmd_valid), .cmd(cmd), .cmd_ready(cmd_ready), .status_chip(chip),
      .status_open({6'd0, chips[39:30]}), .status_tested({6'd0, ~chips[39:30]}), .status_hot(chips[30]),
      .status_broken(chips[39]), .fault_open(faults[0]), .fault_hot(faults[1]), .fault_chain(faults[2]), .irq(irq));

  always #1 clk = !clk;
  always @(posedge clk) begin
    chips <= {chips, chip};
    if (valid && tready) {valid, beat} <= {beat != last, beat + 1'b1};
    if (wr_en && ready && !rst) $display("value %0d %0d %0d", wr_sel, wr_addr, wr_data);
    if (!rst && ^{done, error, rdata, start, wr_en, commit, cmd_valid, tready, irq} === 1'bx) $display("unknown");
    if (commit && ready && !rst) $display("commit");
    if (cmd_valid && !rst) $display("command %0d %0d", cmd, chip);
  end

  task ask(input writes, input [18:0] at, input [31:0] data, input [3:0] bytes);
    {request, we, adr, dat, sel} = {1'b1, writes, at, data, bytes};
  endtask
  task answer;
    begin
      #2 for (clocks = 1; clocks < 999 && ack !== 1 && err !== 1; clocks = clocks + 1) #2;
      $display("answer %0d %0d %0d", clocks, err, we ? 0 : word);
      #2 request = 0;
    end
  endtask
  task put(input [18:0] at, input [31:0] data, input [3:0] bytes);
    begin ask(1, at, data, bytes); answer; end
  endtask
  task get(input [18:0] at);
    begin ask(0, at, 0, 15); answer; end
  endtask

  initial begin
    #0 @BEFORE
    #2 rst = 0;
    @SCRIPT
    #8 $finish;
  end
endmodule
"""
AT = {name: register.offset for name, register in register_map().items()}
GS, DC, BC = AT["GRAYSCALE"], AT["DOT_CORRECTION"], AT["BRIGHTNESS"]
WAITS = {"BUS_WAIT": 1, "CLK_HZ": 10_000_001, "BUS_WAIT_US": 3}
WAIT_CLOCKS = 31
"""3 µs are a little more than 30 clocks."""
ALL_PLANES = {"DC_BITS": 7, "BC_BITS": 6, "BC_PER_CHIP": 1, "DIVIDER_BITS": 4}
LARGEST = {"CHIPS": 16, "LANES": 16, "ROWS": 16}
REFUSED = register_map()["IRQ_STATUS"].fields["REFUSED"].mask


class Run:
    def __init__(self, text):
        lines = [line.split() for line in text.splitlines()]
        self.values, self.answers, self.commands = (
            [tuple(map(int, line[1:])) for line in lines if line[0] == kind] for kind in ("value", "answer", "command")
        )
        assert ["unknown"] not in lines
        self.notes = [line[1] for line in lines if line[0] == "note"]
        self.commits = lines.count(["commit"])
        self.clocks, self.errors, self.words = (list(column) for column in zip(*self.answers, strict=True))


@pytest.fixture(params=[0, 1], ids=["initial-values", "from-x"])
def block(icarus, request):
    """It begins with its initial values and no reset, or with HARD_RESET and one clock of reset."""

    def run(script, before=";", **parameters):
        parameters["HARD_RESET"] = request.param
        words = 16 * parameters.get("CHIPS", 1) * parameters.get("LANES", 1) * parameters.get("ROWS", 1)
        settings = ", ".join(f".{name}({value})" for name, value in parameters.items())
        parts = {"SETTINGS": settings, "BEFORE": before, "SCRIPT": script, "LAST": words - 1, "HARD": request.param}
        return Run(icarus.printed("tlc5940_wb", re.sub(r"@([A-Z]+)", lambda found: str(parts[found[1]]), BOARD)))

    return run


@pytest.mark.parametrize("options", [{}, {"READ_BACK": 1, **WAITS}])
def test_an_access_that_need_not_wait_takes_3_or_6_clocks(block, options):
    run = block(f"#40 put({GS}, 5, 3); get({AT['ID']}); put({AT['ID']}, 0, 15); get({AT['COMMIT']});", **options)
    assert run.answers == [(3, 0, 0), (6, 0, 0x7C015940), (3, 1, 0), (6, 1, 0)]


@pytest.mark.parametrize(
    ("busy", "access", "fixed"),
    [
        ("ready", f"put({GS}, 5, 15)", 3),
        ("ready", f"put({AT['COMMIT']}, 1, 15)", 3),
        ("cmd_ready", f"put({AT['COMMAND']}, 1, 15)", 3),
        ("cmd_ready", f"get({AT['CHIP_LEDS']})", 6),
    ],
    ids=["value", "commit", "command", "status"],
)
def test_an_access_waits_for_the_controller_and_no_longer_than_the_bound(block, busy, access, fixed):
    delays = range(WAIT_CLOCKS + 6)
    run = block("".join(f"fork {access}; begin {busy} = 0; #{2 * d} {busy} = 1; end join " for d in delays), **WAITS)
    for delay, (clocks, error, _) in zip(delays, run.answers, strict=True):
        assert clocks < WAIT_CLOCKS + fixed
        assert clocks > WAIT_CLOCKS if error else delay < clocks <= delay + 2 * fixed - 3
        assert not error or delay > WAIT_CLOCKS - fixed + 1
    assert run.errors[-1]
    assert len(run.values) + run.commits + len(run.commands) == run.errors.count(0) * access.startswith("put")


def test_only_what_needs_the_controller_waits_for_it(block):
    accesses = f"get({AT['STATUS']}); put({AT['IRQ_ENABLE']}, 1, 15); put({AT['COMMIT']}, 0, 15); get({GS});"
    run = block(f"{{ready, cmd_ready}} = 0; {accesses} put({AT['CHIP_LEDS']}, 0, 15);", READ_BACK=1, **WAITS)
    assert run.answers == [(6, 0, 0), (3, 0, 0), (3, 0, 0), (6, 0, 0), (3, 1, 0)]


def test_a_request_that_is_withdrawn_while_it_waits_is_dropped_and_flagged(block):
    withdraw = f"ready = 0; ask(1, {GS}, 5, 15); #16 request = 0; #2;"
    run = block(f"{withdraw} get({AT['IRQ_STATUS']}); ready = 1; #20 put({GS + 4}, 6, 15);", **WAITS)
    assert (run.words[0], run.values) == (REFUSED, [(0, 1, 6)])
    assert run.clocks[0] <= 6 + 3


@pytest.mark.parametrize("after", range(1, 9))
def test_a_reset_ends_an_access_at_any_clock(block, after):
    cut = f"#{2 * after} {{rst, request}} = 2; #2 {{rst, ready, cmd_ready}} = 3; get({AT['IRQ_STATUS']}); #20;"
    asks = [f"ask(1, {at}, 1, 15);" for at in (GS, AT["COMMIT"], AT["COMMAND"])] + [
        f"ask(0, {AT['CHIP_LEDS']}, 0, 15);"
    ]
    script = "".join(f"{{ready, cmd_ready}} = 0; {ask} {cut}" for ask in asks)
    script += f"ask(1, {AT['IRQ_ENABLE']}, 1, 15); {cut} get({AT['IRQ_ENABLE']});"
    run = block(script, **WAITS)
    assert (run.answers, run.values, run.commits, run.commands) == ([(6, 0, 0)] * 6, [], 0, [])


@pytest.mark.parametrize(
    ("clock_hz", "bound_us", "clocks"), [(10_000_000, 1, 11), (10_000_001, 1, 13), (200_000_000, 10_000_000, 11)]
)
def test_the_bound_holds_at_the_ends_of_its_range_and_is_rounded_up(block, clock_hz, bound_us, clocks):
    # The longest would take two thousand million clocks, so most of them are skipped.
    left, skipped = "regs.g_wait.patience.left", clock_hz * bound_us // 1_000_000 - 10
    script = f"ready = 0; fork put({GS}, 5, 15); #2 {left} = {left} - {skipped}; join"
    assert block(script, BUS_WAIT=1, CLK_HZ=clock_hz, BUS_WAIT_US=bound_us).answers == [(clocks, 1, 0)]


SETTINGS = "".join(f"get({AT[name]});" for name in ("FRAMES", "CONTROL", "IRQ_STATUS", "IRQ_ENABLE"))
EVERYTHING = {"STREAM": 1, "READ_BACK": 1, **WAITS}


def test_it_starts_at_rest_and_has_initial_values_only_without_hard_reset(block, request):
    inside = ["age[0]", "reg_rdata[0]", "irq", "g_wait.turned_away", "clearing", "streaming", "g_wait.expired"]
    board = ", ".join(["bus.busy", *(f"regs.{name}" for name in inside)])
    run = block(f"valid = 1; {SETTINGS} #80 get({GS + 60});", before=f'$display("note %b", {{{board}}});', **EVERYTHING)
    assert run.notes == ["xxxxxxxx" if "from-x" in request.node.name else "00000101"]
    assert (run.words, run.values, run.commits) == ([0, 0, 0, 0, 15], [(0, n, n) for n in range(16)], 1)


def test_a_reset_forgets_settings_events_and_the_command_that_ran(block):
    script = f"put({AT['CONTROL']}, 1, 1); put({AT['IRQ_ENABLE']}, 255, 1); put({AT['COMMAND']}, 1, 1);"
    script = f"fork begin {script} end begin wait (cmd_valid); #3 cmd_ready = 0; end join "
    script += f'shown = 1; #2 shown = 0; faults = 5; {SETTINGS} $display("note %b", irq);'
    script += f'rst = 1; #2 {{rst, cmd_ready}} = 1; $display("note %b", irq); {SETTINGS}'
    run = block(script, STREAM=1)
    # A fault that outlasts the reset is told again.
    assert (run.words[3:], run.notes) == ([1, 1, 0b10101, 255, 0, 0, 0b10100, 0], ["1", "0"])


@pytest.mark.parametrize("last", [3, 15, 17])
def test_a_reset_on_any_clock_of_a_stream_frame_leaves_nothing_of_it(block, last):
    cut = (
        f"{{ready, valid, beat, last}} = {{2'b01, 16'd0, 16'd{last}}}; #(2 * i) rst = 1; #2 {{rst, valid, ready}} = 1;"
    )
    whole = "{valid, beat, last} = {1'b1, 16'd0, 16'd15}; #80;"
    run = block(f"for (i = 1; i <= 20; i = i + 1) begin {cut} {whole} get({AT['IRQ_STATUS']}); end", STREAM=1)
    assert (run.words, run.values, run.commits) == ([0] * 20, [(0, n, n) for n in range(16)] * 20, 20)


def test_every_plane_reads_its_default_after_a_reset_and_then_its_value(block):
    places = [GS, GS + 4 * 95, DC, DC + 4 * 47, BC, BC + 4 * 2, AT["DIVIDER"]]
    reads = "".join(f"get({at});" for at in places)
    writes = "".join(f"put({at}, {0xFFFFFA54 + n}, 15);" for n, at in enumerate(places))
    script = f"#200 {reads} {writes} {reads} rst = 1; #2 rst = 0; {reads} #200 {reads}"
    run = block(script, CHIPS=3, ROWS=2, READ_BACK=1, **ALL_PLANES)
    defaults = [0, 0, 127, 127, 63, 63, 0]
    assert run.words == [*defaults, *[0] * 7, 0xA54, 0xA55, 0x56, 0x57, 0x18, 0x19, 0xA, *defaults, *defaults]
    assert not any(run.errors)


def test_a_write_waits_until_the_copy_is_cleared(block):
    run = block(f"get({AT['STATUS']}); put({GS + 60}, 7, 15); #40 get({GS + 60});", READ_BACK=1, **WAITS)
    assert (run.words, run.values) == ([0b10, 0, 7], [(0, 15, 7)])


def test_a_byte_keeps_the_other_half_of_its_value(block):
    script = f"#40 put({GS}, 'h123, 3); put({GS}, 'hfab, 1); put({GS}, 'h4ff, 2); put({GS}, 0, 12); get({GS});"
    run = block(script, READ_BACK=1)
    assert ([data for *_, data in run.values], run.words[-1]) == ([0x123, 0x1AB, 0x4AB], 0x4AB)


def test_with_gamma_the_value_reads_back_as_written(block):
    run = block(f"#40 put({GS}, 'hf23, 15); put({GS}, 0, 2); get({GS});", READ_BACK=1, GAMMA_X100=220)
    assert (len(run.values), run.words[-1]) == (1, 0x23)


def test_a_refused_write_does_not_reach_the_copy(block):
    assert block(f"#40 ready = 0; put({GS}, 9, 15); get({GS});", READ_BACK=1).answers == [(3, 1, 0), (6, 0, 0)]


@pytest.mark.signoff
def test_the_largest_frame_goes_through_the_stream_and_the_copy_to_its_last_word(block):
    script = f"valid = 1; wait (commit); #5 get({GS + 4 * 65535}); get({GS + 4 * 32769});"
    run = block(script, STREAM=1, READ_BACK=1, **LARGEST)
    assert run.values == [(0, dot, dot & 0xFFF) for dot in range(65536)]
    assert (run.words, run.commits) == ([0xFFF, 1], 1)


def test_every_chip_of_the_widest_display_has_its_own_status(block):
    script = (
        f"for (i = 0; i <= 640; i = i + 1) begin get({AT['CHIP_LEDS']} + 4 * i); get({AT['CHIP_FLAGS']} + 4 * i); end"
    )
    run = block(script, CHIPS=40, LANES=16)
    assert run.words[0::2] == [*(chip | (1023 - chip) << 16 for chip in range(640)), 0]
    assert run.words[1::2] == [*(chip & 1 | chip >> 9 << 1 for chip in range(640)), 0]
    assert run.errors == [0] * 1280 + [1, 1]


def test_frames_counts_through_its_wrap(block):
    steps = [255, 1, 65279, 1, 3]
    run = block("".join(f"shown = 1; #{2 * step} shown = 0; get({AT['FRAMES']});" for step in steps))
    assert run.words == [255, 256, 65535, 0, 3]


@pytest.mark.parametrize(("built", "row"), [(1, 0b1010), (1, 0b0101), (0, 0)])
def test_a_command_brings_its_row_where_that_is_built(block, built, row):
    run = block(f"put({AT['COMMAND']}, {0xF00 | row << 4 | 5}, 1); get({AT['FORMAT']});", TEST_ANY_ROW=built)
    assert [code for code, _ in run.commands] == [5]
    assert not built or run.commands[0][1] == row
    assert register_map()["FORMAT"].unpack(run.words[1])["TEST_ANY_ROW"] == built


@pytest.mark.parametrize(
    ("name", "least", "most"),
    [*((flag, 0, 1) for flag in ("STREAM", "BUS_ERRORS", "BUS_WAIT", "READ_BACK")), ("BUS_WAIT_US", 1, 10_000_000)],
)
def test_an_option_outside_its_range_is_refused_by_name(icarus, name, least, most):
    values = least - 1, least, most, most + 1
    refused = [f"{name}_must_be" in icarus.complaint("tlc5940_wb", {name: value}) for value in values]
    assert refused == [True, False, False, True]


@pytest.mark.parametrize("field", register_map()["FORMAT"].fields)
def test_each_option_shows_in_its_own_field_of_format(block, field):
    widths = {"GS_BITS": 9, "DC_BITS": 7, "BC_BITS": 6, "DIVIDER_BITS": 4, "BC_LAST_GROUP": 3}
    shown = {"GS_BITS": 8, field: widths.get(field, 1)}
    parameters = {"GAMMA": {"GAMMA_X100": 220}, "BC_LAST_GROUP": {"GS_BITS": 8, "BC_GROUPS": 4}}.get(field, shown)
    run = block(f"get({AT['FORMAT']});", **parameters)
    assert run.words == [register_map()["FORMAT"].pack(**shown)]
