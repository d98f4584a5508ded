// Chooses what each cycle of tlc5911_ctrl shows, and drives both data ports. The states are drawn in
// docs/chips/tlc5911.md.
//
// The next cycle's data is shifted while this one is lit, and latched once the slowest output is
// off. An orderly reset only takes away the right to light: a transfer that has begun is finished
// and latched in the dark, so the chips never see a runt pulse or a partial frame.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_sequencer #(
    parameter CHIPS      = 1,
    parameter ROWS       = 1,
    parameter PORT_B     = 1,
    parameter DPOL       = 1,
    parameter HARD_RESET = 0,

    // Derived: do not set.
    parameter ROW_BITS  = ROWS > 1 ? $clog2(ROWS) : 1,
    parameter CHIP_BITS = CHIPS > 1 ? $clog2(CHIPS) : 1
) (
    input wire clk,
    input wire rst,
    input wire hard_rst,
    input wire tick,  // the pins may move: half a period of DCLK has passed

    // The frame store. Each word follows `next_row` and `channel` by a clock.
    input  wire                 pending,
    output wire                 copy,
    input  wire                 copied,
    input  wire                 new_currents,  // with `copied`: brightness, divider or dot correction
    output reg                  shown,
    output reg  [ ROW_BITS-1:0] next_row,
    output wire [CHIP_BITS+3:0] channel,
    input  wire [          9:0] gs_word,
    input  wire [          9:0] bc_word,
    input  wire [          6:0] dc_word,

    // The light.
    input  wire locked,
    input  wire dark,
    input  wire blank,
    output wire latching,
    output wire row_wanted,
    input  wire row_settled,
    output wire start,
    input  wire starting,

    // The open-LED scan.
    input  wire scan_wanted,
    output wire scan_begins,
    input  wire scanning,
    input  wire probing,
    input  wire one_row,      // each step lights one row, which is not `next_row`
    output reg  live,         // a frame has been committed since the reset
    output wire loading,      // a word goes onto DIN at the end of this clock
    output wire shifting,     // DCLK's valid edge ends this clock
    output wire step_done,

    output reg [9:0] din,
    output reg       dclk,
    output reg       xenable,
    output reg       xlatch,
    output reg [1:0] rsel,
    output reg [6:0] dcdin,
    output reg       dcclk,
    output reg       xdclat
);

  localparam [3:0] IDLE = 0;  // choose what the next cycle shows
  localparam [3:0] COPY = 1;  // the store copies a committed frame
  localparam [3:0] SELECT = 2;  // RSEL names the first register
  localparam [3:0] DATA = 3;  // DCLK rests, and a word goes onto DIN
  localparam [3:0] CLOCK = 4;  // DCLK's valid edge
  localparam [3:0] FINISH = 5;  // DCLK rests after the last word
  localparam [3:0] DESELECT = 6;  // on to the next register, or to the latches
  localparam [3:0] DARK = 7;  // wait for the dark, then open the latch
  localparam [3:0] LATCH = 8;  // close it
  localparam [3:0] NEXT = 9;  // on to the next register, or to the light
  localparam [3:0] START = 10;  // wait for the row, then BLANK falls
  localparam [3:0] PROBE = 11;  // a step of the scan is lit

  localparam [1:0] GRAYSCALE = 2'b00, BRIGHTNESS = 2'b01, DOT_CORRECTION = 2'b10;  // RSEL, Table 1
  localparam VALID = DPOL != 0;  // DCLK's level after its valid edge
  localparam integer LAST_ROW = ROWS - 1;
  localparam integer LAST_CHIP = CHIPS - 1;

  (* fsm_encoding = "none" *) reg [3:0] state;
  reg fresh;  // the front buffer has not been shown yet
  reg showing;  // the chips' latches hold the picture
  reg scan_next;  // the scan follows the picture that is now under way
  reg currents;  // this transfer also brings brightness and dot correction
  reg [CHIP_BITS-1:0] chip;
  reg [3:0] out;
  reg last_word;  // of its register, is on DIN

  wire first_row = ROWS == 1 || next_row == 0;
  wire picture_due = tick && state == IDLE && first_row && !scanning;
  wire choosing = picture_due && !scan_next && locked;
  wire may_light = live && (probing || !scanning);
  wire lighting = state == START && starting;

  // A single row repeats while the next frame is shifted. A matrix waits in the dark instead, so
  // that every row gets the same light.
  wire shifted = state == DARK || state == LATCH || state == NEXT || state == START;
  wire repeats = ROWS == 1 && showing && !shifted;

  // The registers are shifted, and then latched, in the order dot correction, brightness, grayscale.
  // Port B takes dot correction beside the grayscale instead.
  wire [1:0] first_register = !currents ? GRAYSCALE : PORT_B != 0 ? BRIGHTNESS : DOT_CORRECTION;
  wire [1:0] next_register = rsel == DOT_CORRECTION ? BRIGHTNESS : GRAYSCALE;
  wire last_register = rsel == GRAYSCALE;
  wire with_port_b = PORT_B != 0 && currents && rsel == GRAYSCALE;
  wire chip_done = out == 0 || rsel == BRIGHTNESS;

  assign copy = state == COPY && !fresh;
  assign channel = {chip, out};
  assign latching = state == LATCH;
  assign row_wanted = state == START && may_light;
  assign start = repeats || row_wanted && row_settled;
  assign scan_begins = picture_due && scan_next;
  assign loading = tick && state == DATA;
  assign shifting = tick && state == CLOCK;
  assign step_done = tick && state == PROBE && blank && first_row;

  initial
    if (HARD_RESET == 0) begin
      state     = IDLE;
      shown     = 1'b0;
      live      = 1'b0;
      fresh     = 1'b0;
      showing   = 1'b0;
      scan_next = 1'b0;
      next_row  = 0;
      din       = 0;
      dclk      = !VALID;
      xenable   = 1'b1;
      xlatch    = 1'b0;
      rsel      = GRAYSCALE;
      dcdin     = 0;
      dcclk     = 1'b0;
      xdclat    = 1'b0;
    end

  always @(posedge clk)
    if (hard_rst || state > PROBE) state <= IDLE;
    else if (lighting) state <= scanning ? PROBE : IDLE;
    else if (tick)
      case (state)
        IDLE:
        if (scanning) state <= first_row ? SELECT : START;
        else if (!first_row) state <= SELECT;
        else if (choosing && pending) state <= COPY;
        else if (choosing && live && !(ROWS == 1 && showing)) state <= SELECT;
        COPY:
        if (fresh) state <= SELECT;
        else if (!pending && !copied) state <= IDLE;  // a reset took the frame away
        SELECT: state <= DATA;
        DATA: state <= CLOCK;
        CLOCK: state <= last_word ? FINISH : DATA;
        FINISH: state <= DESELECT;
        DESELECT: state <= last_register ? DARK : DATA;
        DARK: if (dark) state <= LATCH;
        LATCH: state <= NEXT;
        NEXT: state <= last_register ? START : DARK;
        START: if (!may_light) state <= scanning ? PROBE : IDLE;
        PROBE: if (blank) state <= IDLE;
        default: ;
      endcase

  // What is shown. A frame that was committed before the command goes first, and a picture parts any two scans.
  always @(posedge clk) begin
    if (state == IDLE) currents <= choosing && !showing;
    if (choosing) scan_next <= scan_wanted;
    if (scan_begins) begin
      scan_next <= 1'b0;
      showing   <= 1'b0;
    end

    if (copied) begin
      live  <= 1'b1;
      fresh <= 1'b1;
      if (new_currents) currents <= 1'b1;
    end

    shown <= lighting && fresh;
    if (lighting) begin
      fresh   <= 1'b0;
      showing <= !scanning;
      if (!one_row) next_row <= next_row == LAST_ROW[ROW_BITS-1:0] ? 0 : next_row + 1'b1;
    end

    if (rst) begin
      shown     <= 1'b0;
      live      <= 1'b0;
      fresh     <= 1'b0;
      showing   <= 1'b0;
      scan_next <= 1'b0;
      next_row  <= 0;
    end
  end

  // The word that goes next: OUT15 of the far chip is first. Brightness has one word for each chip.
  always @(posedge clk)
    if (state == IDLE) begin
      chip <= LAST_CHIP[CHIP_BITS-1:0];
      out  <= 15;
    end else if (loading) begin
      if (rsel != BRIGHTNESS) out <= out - 1'b1;
      if (chip_done) chip <= chip == 0 ? LAST_CHIP[CHIP_BITS-1:0] : chip - 1'b1;
      last_word <= chip_done && chip == 0;
    end

  // The pins.
  always @(posedge clk)
    if (hard_rst) begin
      din     <= 0;
      dclk    <= !VALID;
      xenable <= 1'b1;
      xlatch  <= 1'b0;
      rsel    <= GRAYSCALE;
      dcdin   <= 0;
      dcclk   <= 1'b0;
      xdclat  <= 1'b0;
    end else if (tick) begin
      dclk   <= state == CLOCK ? VALID : !VALID;
      dcclk  <= state == CLOCK && with_port_b;
      xlatch <= state == DARK && dark;
      xdclat <= state == DARK && dark && with_port_b;
      case (state)
        SELECT: rsel <= first_register;
        DATA: begin
          xenable <= 1'b0;
          if (rsel == BRIGHTNESS) din <= bc_word;
          else if (PORT_B == 0 && rsel == DOT_CORRECTION) din <= {3'b000, dc_word};
          else din <= gs_word;
          if (with_port_b) dcdin <= dc_word;
        end
        DESELECT: begin
          xenable <= 1'b1;
          rsel    <= last_register ? first_register : next_register;
        end
        NEXT: rsel <= next_register;
        default: ;
      endcase
    end

`ifdef TLC_FORMAL
  wire f_words = state == DATA || state == CLOCK;
  wire f_sending = f_words || state == FINISH || state == DESELECT;
  wire f_latching = state == DARK || state == LATCH || state == NEXT;
  wire f_clock = dclk == VALID;

  `TLC_INVARIANT(state, state <= PROBE)
  `TLC_INVARIANT(row, next_row < ROWS)
  `TLC_INVARIANT(register, f_sending || f_latching ? rsel <= first_register : rsel == GRAYSCALE)
  `TLC_INVARIANT(position, state == IDLE || (f_words ? chip < CHIPS && (rsel != BRIGHTNESS || out == 15)
      : state > NEXT || chip == LAST_CHIP && out == 15))
  `TLC_INVARIANT(clock, f_clock ? !xenable && (state == DATA || state == FINISH) : state != FINISH)
  `TLC_INVARIANT(enable, state == DATA || xenable == !f_sending)
  `TLC_INVARIANT(latch, xlatch == (state == LATCH))
  `TLC_INVARIANT(port_b, dcclk == (f_clock && with_port_b) && xdclat == (xlatch && with_port_b))
  `TLC_INVARIANT(fresh, !fresh || state != IDLE && state != PROBE)
  `TLC_INVARIANT(flags, (live || !fresh && !showing) && !(scanning && (showing || fresh || scan_next)))
`endif

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
