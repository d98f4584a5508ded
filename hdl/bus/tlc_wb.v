// Wishbone B4 slave in front of tlc_regs: 32 bits wide, byte granularity. See docs/buses.md.
//
// A request is stalled until the clock that answers it, so classic and pipelined masters see the
// same thing. One that is withdrawn early is still carried out, but never answered.
`default_nettype none

module tlc_wb (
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
    input  wire [31:0] reg_rdata
);

  reg busy = 1'b0, awaited = 1'b0;

  wire request = wb_cyc_i && wb_stb_i;
  wire answer = request && awaited && reg_done;

  always @(posedge clk) begin
    if (reg_start) {busy, awaited} <= 2'b11;
    if (!request) awaited <= 1'b0;
    if (reg_done || rst) busy <= 1'b0;
  end

  assign wb_ack_o = answer && !reg_error;
  assign wb_err_o = answer && reg_error;
  assign wb_stall_o = request && !answer;
  assign wb_dat_o = reg_rdata;

  assign reg_start = request && !busy;
  assign {reg_write, reg_addr, reg_wdata, reg_strobe} = {wb_we_i, wb_adr_i, wb_dat_i, wb_sel_i};

endmodule

`default_nettype wire
