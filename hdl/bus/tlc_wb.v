// Wishbone B4 slave in front of tlc_regs: 32 bits wide, byte granularity. See docs/buses.md.
//
// A request is stalled until the clock that answers it, so classic and pipelined masters see the
// same thing. One that is withdrawn early may still be carried out, but is never answered.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_wb #(
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    input  wire        wb_cyc_i,
    input  wire        wb_stb_i,
    input  wire        wb_we_i,
    input  wire [18:2] wb_adr_i,
    input  wire [31:0] wb_dat_i,
    input  wire [ 3:0] wb_sel_i,
    output wire [31:0] wb_dat_o,
    output wire        wb_ack_o,
    output wire        wb_err_o,
    output wire        wb_stall_o,

    output wire        reg_start,
    output wire        reg_write,
    output wire [18:2] reg_addr,
    output wire [31:0] reg_wdata,
    output wire [ 3:0] reg_strobe,
    input  wire        reg_done,
    input  wire        reg_error,
    input  wire [31:0] reg_rdata,
    output reg         reg_awaited  // the master has held its request since `reg_start`
);

  reg  busy;

  wire request = wb_cyc_i && wb_stb_i;
  wire answer = request && reg_awaited && reg_done;

  initial if (HARD_RESET == 0) busy = 1'b0;

  always @(posedge clk) begin
    if (rst || reg_done) busy <= 1'b0;
    else if (request) busy <= 1'b1;

    reg_awaited <= request && (reg_awaited || !busy);
  end

  assign wb_ack_o   = answer && !reg_error;
  assign wb_err_o   = answer && reg_error;
  assign wb_stall_o = request && !answer;
  assign wb_dat_o   = reg_rdata;

  assign reg_start  = request && !busy;
  assign reg_write  = wb_we_i;
  assign reg_addr   = wb_adr_i;
  assign reg_wdata  = wb_dat_i;
  assign reg_strobe = wb_sel_i;

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
