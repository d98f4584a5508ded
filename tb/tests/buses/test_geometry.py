"""The register block and the stores together, for chips of other shapes than 16 channels of 12 bits."""

from dataclasses import dataclass

import pytest

from tlcbench.controllers.registers import register_map

# All of a controller but its pins. It prints each answer, and `front` prints what a sequencer would read.
BOARD = """
module board;
  parameter CHIPS = 1, LANES = 1, ROWS = 1, EACH = 16, BITS = 12, GROUPS = 1, COPY = 1;
  localparam DATA_BITS = BITS > 12 ? BITS : 12;
  reg clk = 0, start = 0, write = 0, valid = 0, last = 0, note = 0;
  reg [18:0] at;
  reg [31:0] data;
  reg [3:0] strobe;
  reg [15:0] beat;
  reg [EACH-1:0] open, tested;
  integer row, place, lane, chip;
  wire done, error, ready, wr_en, commit, hot, broken;
  wire [31:0] word;
  wire [1:0] wr_sel;
  wire [15:0] wr_addr;
  wire [DATA_BITS-1:0] wr_data;
  wire [9:0] status_chip;
  wire [EACH-1:0] status_open, status_tested;
  wire [LANES*BITS-1:0] gs;
  wire [LANES*7-1:0] dc, bc;

  tlc_regs #(.CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .GS_BITS(BITS), .DC_BITS(7), .BC_BITS(7), .BC_PER_CHIP(1),
      .STREAM(COPY), .READ_BACK(COPY), .CHIP_CHANNELS(EACH), .DATA_BITS(DATA_BITS), .BC_GROUPS(GROUPS)) regs (
      .clk(clk), .rst(1'b0), .reg_start(start), .reg_write(write), .reg_addr(at[18:2]), .reg_wdata(data),
      .reg_strobe(strobe), .reg_done(done), .reg_error(error), .reg_rdata(word), .s_axis_tdata(beat),
      .s_axis_tlast(last), .s_axis_tvalid(valid), .ready(ready || !COPY), .wr_en(wr_en), .wr_sel(wr_sel),
      .wr_addr(wr_addr), .wr_data(wr_data), .commit(commit), .cmd_ready(1'b1), .status_chip(status_chip),
      .status_open(status_open), .status_tested(status_tested), .status_hot(hot), .status_broken(broken));
  tlc_frame_store #(.CHIPS(CHIPS), .LANES(LANES), .ROWS(ROWS), .GS_BITS(BITS), .DC_BITS(7), .BC_BITS(7),
      .CHIP_CHANNELS(EACH), .DATA_BITS(DATA_BITS), .BC_GROUPS(GROUPS)) store (
      .clk(clk), .rst(1'b0), .ready(ready), .wr_en(wr_en), .wr_sel(wr_sel), .wr_addr(wr_addr), .wr_data(wr_data),
      .commit(commit), .copy(1'b1), .gs_row(row), .gs_channel(place), .gs_data(gs), .dc_channel(place), .dc_data(dc),
      .bc_chip(place), .bc_data(bc));
  tlc_status_store #(.CHIPS(LANES * CHIPS), .CHIP_CHANNELS(EACH)) status (
      clk, 1'b0, note, chip, open, tested, 1'b1, 1'b0, status_chip, status_open, status_tested, hot, broken);

  always #1 clk = !clk;
  always @(posedge clk) if (wr_en && !COPY) $display("%0d:%0d", wr_sel, wr_addr);

  task ask(input writes, input [18:0] address, input [31:0] value, input [3:0] bytes); begin
    {start, write, at, data, strobe} = {1'b1, writes, address, value, bytes};
    #2 start = 0;
    while (!done) #2;
    if (error) $display("refused"); else if (!writes) $display("%0d", word);
    #2;
  end endtask
  task stream(input [15:0] value, input is_last); begin
    {valid, beat, last} = {1'b1, value, is_last};
    #2 valid = 0;
  end endtask
  task front; begin
    #(8 * ROWS * LANES * CHIPS * EACH);
    for (row = 0; row < ROWS; row = row + 1) for (lane = 0; lane < LANES; lane = lane + 1)
      for (place = 0; place < CHIPS * EACH; place = place + 1) #2 $display("%0d", gs[lane*BITS+:BITS]);
    for (lane = 0; lane < LANES; lane = lane + 1)
      for (place = 0; place < CHIPS * EACH; place = place + 1) #2 $display("%0d", dc[lane*7+:7]);
    for (lane = 0; lane < LANES; lane = lane + 1)
      for (place = 0; place < CHIPS * GROUPS; place = place + 1) #2 $display("%0d", bc[lane*7+:7]);
  end endtask

  initial begin
    while (COPY && ready !== 1) #2;
    #2 @SCRIPT
    $finish;
  end
endmodule
"""
REGISTERS = register_map()
BANKS = ["CHIP_LEDS", "CHIP_LEDS_16", "CHIP_LEDS_32", "CHIP_LEDS_48"]


@dataclass(frozen=True)
class Shape:
    each: int
    bits: int
    groups: int
    chips: int
    lanes: int = 1
    rows: int = 1

    def __str__(self):
        return f"{self.rows}x{self.lanes}x{self.chips}-chips-of-{self.each}x{self.bits}-bits"

    @property
    def windows(self):
        """The words in each, and its largest value."""
        chips = self.chips * self.lanes
        return {
            "GRAYSCALE": (self.rows * chips * self.each, (1 << self.bits) - 1),
            "DOT_CORRECTION": (chips * self.each, 127),
            "BRIGHTNESS": (chips * self.groups, 127),
        }

    def run(self, icarus, steps, **options):
        parameters = {name.upper(): value for name, value in vars(self).items()}
        printed = icarus.printed("tlc5940_wb", BOARD.replace("@SCRIPT", "\n".join(steps)), **parameters, **options)
        return [int(word) if word.isdigit() else word for word in printed.split()]


SHAPES = [
    Shape(48, 16, 3, 3, 2, 2),
    Shape(48, 16, 3, 1),
    Shape(24, 12, 1, 3, 3),
    Shape(12, 16, 3, 1, 5),
    Shape(64, 14, 4, 2),
]
shapes = pytest.mark.parametrize("shape", [*SHAPES, Shape(16, 10, 1, 3, 2, 3)], ids=str)


def put(name, index, value, strobe=15):
    return f"ask(1, {REGISTERS[name].offset + 4 * index}, {value}, {strobe});"


def get(name, index=0):
    return f"ask(0, {REGISTERS[name].offset + 4 * index}, 0, 15);"


def levels(words, top):
    return [(40503 * (index + 1) + words) & top for index in range(words)]


@shapes
def test_every_value_reaches_its_place_in_the_front_buffers_and_reads_back(icarus, shape):
    values = [(name, *pair) for name, window in shape.windows.items() for pair in enumerate(levels(*window))]
    steps = ["front;", *(put(name, index, value | 0xABCD0000) for name, index, value in values)]
    steps += [put(name, words, 0) for name, (words, _) in shape.windows.items()]
    steps += [*(get(name, index) for name, index, _ in values), put("COMMIT", 0, 1), "front;"]
    defaults, written = [0 if name == "GRAYSCALE" else 127 for name, *_ in values], [value for *_, value in values]
    assert shape.run(icarus, steps) == [*defaults, *["refused"] * 3, *written, *written]


@shapes
def test_a_stream_frame_keeps_every_bit_and_a_byte_keeps_the_other(icarus, shape):
    words, top = shape.windows["GRAYSCALE"]
    frame = levels(words, 0xFFFF)
    steps = [*(f"stream({value}, {index == words - 1:d});" for index, value in enumerate(frame)), "front;"]
    steps += [put("GRAYSCALE", 1, 0xFF00, 0b10), get("GRAYSCALE", 1), put("GRAYSCALE", 1, 0, 0b01), get("GRAYSCALE", 1)]
    printed = shape.run(icarus, steps)
    assert printed[:words] == [value & top for value in frame]
    assert printed[-2:] == [(frame[1] | 0xFF00) & top, 0xFF00 & top]


@shapes
def test_every_output_has_its_status_and_a_bank_that_the_chip_lacks_is_refused(icarus, shape):
    chips, outputs = shape.chips * shape.lanes, (1 << shape.each) - 1
    tested = [0x9E37_79B9_7F4A_7C15 * (chip + 1) & outputs for chip in range(chips)]
    opened = [mask & 0xC3A5_5A3C_96F0_0F69 for mask in tested]
    steps = [
        f"note = 1; chip = {n}; open = 64'd{opened[n]}; tested = 64'd{tested[n]}; #2 note = 0;" for n in range(chips)
    ]
    wanted = []
    for chip in range(chips + 1):
        for first, name in zip(range(0, 64, 16), BANKS, strict=True):
            steps.append(get(name, chip))
            if chip < chips and first < shape.each:
                wanted.append(opened[chip] >> first & 0xFFFF | (tested[chip] >> first & 0xFFFF) << 16)
            else:
                wanted.append("refused")
    assert shape.run(icarus, [*steps, get("CHIP_FLAGS")]) == [*wanted, 1]


@pytest.mark.parametrize(
    ("shape", "words"),
    [
        (Shape(48, 16, 3, 3, 2, 2), [0x7C025940, 0x30020203, 0x02250770]),
        (Shape(24, 12, 1, 1), [0x7C025940, 0x18010101, 0x0025077C]),
        (Shape(16, 16, 1, 1), [0x7C025940, 0x00010101, 0x00250770]),
        (Shape(16, 12, 1, 3, 2, 2), [0x7C015940, 0x00020203, 0x0025077C]),
    ],
    ids=str,
)
def test_the_block_states_its_geometry_and_only_a_new_one_has_version_2(icarus, shape, words):
    assert shape.run(icarus, map(get, ["ID", "GEOMETRY", "FORMAT"])) == words


def test_the_windows_hold_640_chips_of_48_channels(icarus):
    shape, steps, wanted = Shape(48, 16, 3, 40, 16, 2), [], []
    for select, (name, (words, _)) in enumerate(shape.windows.items()):
        indices = [0, *(1 << bit for bit in range(words.bit_length())), words - 1]
        steps += [put(name, index, 0) for index in (*indices, words)]
        wanted += [*(f"{select}:{index}" for index in indices), "refused"]
    assert shape.run(icarus, steps, COPY=0) == wanted
