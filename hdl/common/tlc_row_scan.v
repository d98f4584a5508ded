// Row switches of a scanned matrix. Once BLANK has been high for TAIL clocks the old row goes off.
// After DEAD clocks with no row, and when `enable` is high, row `index` goes on and `settled` rises:
// only then may BLANK fall. `index` matters only on the clock that chooses the row.
//
// With BINARY, `row` is {zeros, enable, address} for a decoder. The address leads by SETUP clocks.
// With one row, that row is always on.
//
// An orderly reset is not needed here: lowering `enable` and raising BLANK turns the rows off.
// `rst` is the hard one. It turns them off at once, and keeps them off for both the tail and the dead time.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_row_scan #(
    parameter integer ROWS       = 2,
    parameter integer ACTIVE_LOW = 0,  // with BINARY, the enable alone
    parameter integer TAIL       = 1,  // clocks from BLANK's rise until the slowest output is off
    parameter integer DEAD       = 1,  // clocks; at least one is given
    parameter integer BINARY     = 0,
    parameter integer SETUP      = 1,
    parameter integer HARD_RESET = 0,

    // Derived: do not set.
    parameter integer ROW_BITS = ROWS > 1 ? $clog2(ROWS) : 1
) (
    input wire clk,
    input wire rst,

    input  wire                blank,    // high while the chips' outputs are told to be off
    input  wire                enable,
    input  wire [ROW_BITS-1:0] index,
    output wire                settled,
    output wire [    ROWS-1:0] row
);

  localparam OFF = ACTIVE_LOW != 0;  // the level of a switch that is off

  generate
    if (ROWS == 1) begin : g_static
      wire unused = &{clk, rst, blank, enable, index};
      assign settled = 1'b1;
      assign row = !OFF;
    end else begin : g_scanned
      localparam SWITCHING = TAIL > DEAD ? TAIL : DEAD;

      reg  addressed;  // a decoder has the address, and its enable is to follow
      reg  on;
      reg  waiting;  // the row is on, and BLANK has yet to fall
      wire timed;

      wire in_use = waiting || !blank;
      wire may_switch = timed && !in_use;
      wire goes_off = may_switch && on;
      wire wanted = may_switch && !on && enable;
      wire addressing = BINARY != 0 && wanted && !addressed;
      wire goes_on = wanted && !addressing;

      tlc_timer #(
          .LONGEST   (BINARY != 0 && SETUP > SWITCHING ? SETUP : SWITCHING),
          .FIRST     (SWITCHING),
          .HARD_RESET(HARD_RESET)
      ) timer (
          .clk   (clk),
          .rst   (rst),
          .start (in_use || goes_off || addressing),
          .clocks(in_use ? TAIL : BINARY != 0 && !on ? SETUP : DEAD),
          .done  (timed)
      );

      initial
        if (HARD_RESET == 0) begin
          addressed = 1'b0;
          on        = 1'b0;
          waiting   = 1'b0;
        end

      always @(posedge clk) begin
        if (addressing) addressed <= 1'b1;
        else if (goes_on || !enable) addressed <= 1'b0;

        if (goes_on) on <= 1'b1;
        else if (goes_off) on <= 1'b0;

        if (goes_on) waiting <= 1'b1;
        else if (!blank || !enable) waiting <= 1'b0;

        if (rst) begin
          addressed <= 1'b0;
          on        <= 1'b0;
          waiting   <= 1'b0;
        end
      end

      assign settled = waiting;

`ifdef TLC_FORMAL
      `TLC_INVARIANT(order, on ? !addressed : !waiting && (BINARY != 0 || !addressed))
`endif

      if (BINARY != 0) begin : g_binary
        reg [ROW_BITS-1:0] address;
        reg                decoder_enable;

        initial
          if (HARD_RESET == 0) begin
            address        = 0;
            decoder_enable = OFF;
          end

        always @(posedge clk) begin
          if (addressing) address <= index;
          if (goes_on) decoder_enable <= !OFF;
          if (goes_off) decoder_enable <= OFF;
          if (rst) begin
            address        <= 0;
            decoder_enable <= OFF;
          end
        end

        assign row[ROW_BITS:0] = {decoder_enable, address};
        if (ROWS > ROW_BITS + 1) begin : g_spare
          assign row[ROWS-1:ROW_BITS+1] = 0;
        end

`ifdef TLC_FORMAL
        `TLC_INVARIANT(enabled, (decoder_enable != OFF) == on)
`endif
      end else begin : g_one_hot
        localparam [ROWS-1:0] NONE = {ROWS{OFF}}, FIRST = 1;

        reg [ROWS-1:0] switches;

        initial if (HARD_RESET == 0) switches = NONE;

        always @(posedge clk)
          if (goes_off || rst) switches <= NONE;
          else if (goes_on) switches <= NONE ^ (FIRST << index);

        assign row = switches;

`ifdef TLC_FORMAL
        `TLC_INVARIANT(at_most_one, on ? $onehot0(switches ^ NONE) : switches == NONE)
`endif
      end
    end
  endgenerate

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
