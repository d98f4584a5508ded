// AXI4-Lite slave in front of tlc_regs. See docs/buses.md.
//
// One access is in the register block at a time, and no output depends on an input of the same
// clock. A response that the master leaves waiting holds up its own direction only.
`default_nettype none

module tlc_axil (
    input wire clk,
    input wire rst,

    input  wire [18:0] s_axil_awaddr,
    input  wire [ 2:0] s_axil_awprot,
    input  wire        s_axil_awvalid,
    output wire        s_axil_awready,
    input  wire [31:0] s_axil_wdata,
    input  wire [ 3:0] s_axil_wstrb,
    input  wire        s_axil_wvalid,
    output wire        s_axil_wready,
    output wire [ 1:0] s_axil_bresp,
    output reg         s_axil_bvalid = 1'b0,
    input  wire        s_axil_bready,
    input  wire [18:0] s_axil_araddr,
    input  wire [ 2:0] s_axil_arprot,
    input  wire        s_axil_arvalid,
    output wire        s_axil_arready,
    output wire [31:0] s_axil_rdata,
    output wire [ 1:0] s_axil_rresp,
    output reg         s_axil_rvalid = 1'b0,
    input  wire        s_axil_rready,

    output wire        reg_start,
    output reg         reg_write = 1'b0,
    output wire [18:2] reg_addr,
    output wire [31:0] reg_wdata,
    output wire [ 3:0] reg_strobe,
    input  wire        reg_done,
    input  wire        reg_error,
    input  wire [31:0] reg_rdata
);

  reg busy = 1'b0, take_write = 1'b0, take_read = 1'b0;
  reg write_error = 1'b0, read_error = 1'b0;

  // Writes go first but cannot starve reads: each is followed by a clock with BVALID high.
  wire want_write = s_axil_awvalid && s_axil_wvalid && !s_axil_bvalid;
  wire want_read = s_axil_arvalid && !s_axil_rvalid;

  always @(posedge clk) begin
    if (busy) {take_write, take_read} <= 2'b00;
    else if (want_write) {busy, reg_write, take_write} <= 3'b111;
    else if (want_read) {busy, reg_write, take_read} <= 3'b101;

    if (s_axil_bready) s_axil_bvalid <= 1'b0;
    if (s_axil_rready) s_axil_rvalid <= 1'b0;
    if (reg_done) begin
      busy <= 1'b0;
      if (reg_write) {s_axil_bvalid, write_error} <= {1'b1, reg_error};
      else {s_axil_rvalid, read_error} <= {1'b1, reg_error};
    end

    if (rst) {busy, take_write, take_read, s_axil_bvalid, s_axil_rvalid} <= 0;
  end

  assign {s_axil_awready, s_axil_wready, s_axil_arready} = {take_write, take_write, take_read};
  assign s_axil_bresp = {write_error, 1'b0};  // SLVERR or OKAY
  assign s_axil_rresp = {read_error, 1'b0};
  assign s_axil_rdata = reg_rdata;

  assign reg_start = take_write || take_read;
  assign reg_addr = reg_write ? s_axil_awaddr[18:2] : s_axil_araddr[18:2];
  assign reg_wdata = s_axil_wdata;
  assign reg_strobe = s_axil_wstrb;

  wire unused = &{s_axil_awaddr[1:0], s_axil_araddr[1:0], s_axil_awprot, s_axil_arprot};

endmodule

`default_nettype wire
