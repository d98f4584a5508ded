// The frame store, and the turns in which four readers share its one read port.
//
// On the clock that raises GSSCLK, the sender's bit index says whose turn it is:
//
//   11 to 8   the dot correction of the channel whose status is coming back
//    7 to 4   that channel's grayscale
//    3 to 0   the next grayscale word to be sent
//
// Every other clock belongs to the dot-correction port. Data follows on the clock after its turn.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5942_frames #(
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter BITS         = 12,
    parameter GAMMA_X100   = 0,
    parameter DC_AS_ROW    = 1,
    parameter ROW_BITS     = 1,
    parameter CHANNEL_BITS = 5,
    parameter HARD_RESET   = 0
) (
    input wire clk,
    input wire rst,

    // As on tlc_frame_store.
    output wire        ready,
    input  wire        wr_en,
    input  wire [ 1:0] wr_sel,
    input  wire [15:0] wr_addr,
    input  wire [11:0] wr_data,
    input  wire        commit,
    output wire        clearing,
    output wire        pending,
    input  wire        copy,
    output wire        copied,
    output wire        dc_changed,
    input  wire        dc_taken,

    input wire       rise,
    input wire [3:2] bit_index,

    input wire [    ROW_BITS-1:0] gs_row,
    input wire [CHANNEL_BITS-1:0] gs_channel,
    input wire [CHANNEL_BITS-1:0] dc_channel,
    input wire [    ROW_BITS-1:0] status_row,
    input wire [CHANNEL_BITS-1:0] status_channel,

    output reg                   gs_fetched,
    output reg                   dc_fetched,
    output reg                   status_level_fetched,
    output reg                   status_dc_fetched,
    output wire [LANES*BITS-1:0] levels,
    output wire [LANES*BITS-1:0] corrections            // in each lane's low 7 bits
);

  localparam STORE_ROW_BITS = ROWS + DC_AS_ROW > 1 ? $clog2(ROWS + DC_AS_ROW) : 1;
  localparam integer DC_ROW = ROWS;

  wire for_status_dc = bit_index[3];
  wire for_status_level = bit_index[2];
  wire for_status = for_status_dc || for_status_level;

  always @(posedge clk) begin
    status_dc_fetched    <= rise && for_status_dc;
    status_level_fetched <= rise && for_status_level;
    gs_fetched           <= rise && !for_status;
    dc_fetched           <= !rise;
  end

  wire [CHANNEL_BITS-1:0] channel = !rise ? dc_channel : for_status ? status_channel : gs_channel;
  wire in_dc_row = DC_AS_ROW != 0 && (!rise || for_status_dc);
  wire [ROW_BITS:0] row = in_dc_row ? DC_ROW[ROW_BITS:0] : {1'b0, for_status ? status_row : gs_row};

  wire [LANES*7-1:0] dc_data;
  wire [LANES-1:0] unused_bc_data;
  wire unused_bc_changed;
  wire unused_row = row[ROW_BITS];

  tlc_frame_store #(
      .CHIPS     (CHIPS),
      .LANES     (LANES),
      .ROWS      (ROWS),
      .GS_BITS   (BITS),
      .DC_BITS   (7),
      .GAMMA_X100(GAMMA_X100),
      .DC_AS_ROW (DC_AS_ROW),
      .HARD_RESET(HARD_RESET)
  ) store (
      .clk       (clk),
      .rst       (rst),
      .ready     (ready),
      .wr_en     (wr_en),
      .wr_sel    (wr_sel),
      .wr_addr   (wr_addr),
      .wr_data   (wr_data),
      .commit    (commit),
      .clearing  (clearing),
      .pending   (pending),
      .copy      (copy),
      .copied    (copied),
      .dc_changed(dc_changed),
      .dc_taken  (dc_taken),
      .bc_changed(unused_bc_changed),
      .bc_taken  (1'b0),
      .gs_row    (row[STORE_ROW_BITS-1:0]),
      .gs_channel(channel),
      .gs_data   (levels),
      .dc_channel(channel),
      .dc_data   (dc_data),
      .bc_chip   ({CHANNEL_BITS - 4{1'b0}}),
      .bc_data   (unused_bc_data)
  );

  genvar lane;
  generate
    if (DC_AS_ROW != 0) begin : g_shared
      wire unused = &dc_data;
      assign corrections = levels;
    end else begin : g_apart
      for (lane = 0; lane < LANES; lane = lane + 1) begin : g_lane
        assign corrections[BITS*lane+:BITS] = {{BITS - 7{1'b0}}, dc_data[7*lane+:7]};
      end
    end
  endgenerate

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
