// AXI4-Lite slave in front of tlc_regs. See docs/buses.md.
//
// One access is in the register block at a time, and no output depends on an input of the same
// clock. A response that the master leaves waiting holds up its own direction only.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_axil #(
    parameter HARD_RESET = 0
) (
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
    output reg         s_axil_bvalid,
    input  wire        s_axil_bready,
    input  wire [18:0] s_axil_araddr,
    input  wire [ 2:0] s_axil_arprot,
    input  wire        s_axil_arvalid,
    output wire        s_axil_arready,
    output wire [31:0] s_axil_rdata,
    output wire [ 1:0] s_axil_rresp,
    output reg         s_axil_rvalid,
    input  wire        s_axil_rready,

    output wire        reg_start,
    output wire        reg_write,
    output wire [18:2] reg_addr,
    output wire [31:0] reg_wdata,
    output wire [ 3:0] reg_strobe,
    input  wire        reg_done,
    input  wire        reg_error,
    input  wire [31:0] reg_rdata,
    output wire        reg_awaited
);

  reg take_write, take_read;  // the clock of the handshake
  reg writing, reading;       // from then until the register block has finished
  reg write_error, read_error;

  // Writes go first but cannot starve reads: each is followed by a clock with BVALID high.
  wire idle = !writing && !reading;
  wire begin_write = idle && s_axil_awvalid && s_axil_wvalid && !s_axil_bvalid;
  wire begin_read = idle && s_axil_arvalid && !s_axil_rvalid && !begin_write;

  initial
    if (HARD_RESET == 0) begin
      take_write    = 1'b0;
      take_read     = 1'b0;
      writing       = 1'b0;
      reading       = 1'b0;
      write_error   = 1'b0;
      read_error    = 1'b0;
      s_axil_bvalid = 1'b0;
      s_axil_rvalid = 1'b0;
    end

  always @(posedge clk) begin
    take_write <= begin_write;
    if (begin_write) writing <= 1'b1;
    if (s_axil_bready) s_axil_bvalid <= 1'b0;
    if (writing && reg_done) begin
      writing       <= 1'b0;
      write_error   <= reg_error;
      s_axil_bvalid <= 1'b1;
    end

    take_read <= begin_read;
    if (begin_read) reading <= 1'b1;
    if (s_axil_rready) s_axil_rvalid <= 1'b0;
    if (reading && reg_done) begin
      reading       <= 1'b0;
      read_error    <= reg_error;
      s_axil_rvalid <= 1'b1;
    end

    if (rst) begin
      take_write    <= 1'b0;
      take_read     <= 1'b0;
      writing       <= 1'b0;
      reading       <= 1'b0;
      write_error   <= 1'b0;
      read_error    <= 1'b0;
      s_axil_bvalid <= 1'b0;
      s_axil_rvalid <= 1'b0;
    end
  end

  assign s_axil_awready = take_write;
  assign s_axil_wready  = take_write;
  assign s_axil_arready = take_read;
  assign s_axil_bresp   = {write_error, 1'b0};  // SLVERR or OKAY
  assign s_axil_rresp   = {read_error, 1'b0};
  assign s_axil_rdata   = reg_rdata;

  assign reg_start      = take_write || take_read;
  assign reg_write      = writing;
  assign reg_addr       = writing ? s_axil_awaddr[18:2] : s_axil_araddr[18:2];
  assign reg_wdata      = s_axil_wdata;
  assign reg_strobe     = s_axil_wstrb;
  assign reg_awaited    = 1'b1;  // an AXI master cannot withdraw

  wire unused = &{s_axil_awaddr[1:0], s_axil_araddr[1:0], s_axil_awprot, s_axil_arprot};

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
