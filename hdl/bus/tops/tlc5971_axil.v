// tlc5971_ctrl behind AXI4-Lite, with an optional AXI4-Stream frame input.
// See docs/buses.md, and docs/chips/tlc5971.md for the parameters and pins.
// Made by `make generate`. Do not edit.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5971_axil #(
    parameter CLK_HZ       = 60000000,
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter MARGIN_NS    = 0,
    parameter GAMMA_X100   = 0,
    parameter SCKI_MAX_HZ  = 20000000,
    parameter FRAME_MAX_HZ = 11700,
    parameter HARD_RESET   = 0,
    parameter STREAM       = 0,
    parameter BUS_ERRORS   = 1,
    parameter BUS_WAIT     = 0,
    parameter BUS_WAIT_US  = 1000000,
    parameter READ_BACK    = 0
) (
    (* X_INTERFACE_INFO = "xilinx.com:signal:clock:1.0 clk CLK" *)
    (* X_INTERFACE_PARAMETER = "ASSOCIATED_BUSIF s_axil:s_axis, ASSOCIATED_RESET rst" *)
    input  wire clk,
    (* X_INTERFACE_INFO = "xilinx.com:signal:reset:1.0 rst RST" *)
    (* X_INTERFACE_PARAMETER = "POLARITY ACTIVE_HIGH" *)
    input  wire rst,

    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil AWADDR" *)
    (* X_INTERFACE_PARAMETER = "PROTOCOL AXI4LITE, ADDR_WIDTH 19, DATA_WIDTH 32" *)
    input  wire [18:0] s_axil_awaddr,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil AWPROT" *)
    input  wire [ 2:0] s_axil_awprot,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil AWVALID" *)
    input  wire        s_axil_awvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil AWREADY" *)
    output wire        s_axil_awready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil WDATA" *)
    input  wire [31:0] s_axil_wdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil WSTRB" *)
    input  wire [ 3:0] s_axil_wstrb,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil WVALID" *)
    input  wire        s_axil_wvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil WREADY" *)
    output wire        s_axil_wready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil BRESP" *)
    output wire [ 1:0] s_axil_bresp,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil BVALID" *)
    output wire        s_axil_bvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil BREADY" *)
    input  wire        s_axil_bready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil ARADDR" *)
    input  wire [18:0] s_axil_araddr,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil ARPROT" *)
    input  wire [ 2:0] s_axil_arprot,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil ARVALID" *)
    input  wire        s_axil_arvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil ARREADY" *)
    output wire        s_axil_arready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil RDATA" *)
    output wire [31:0] s_axil_rdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil RRESP" *)
    output wire [ 1:0] s_axil_rresp,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil RVALID" *)
    output wire        s_axil_rvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:aximm:1.0 s_axil RREADY" *)
    input  wire        s_axil_rready,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TDATA" *)
    (* X_INTERFACE_PARAMETER = "TDATA_NUM_BYTES 2, HAS_TLAST 1" *)
    input  wire [15:0] s_axis_tdata,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TLAST" *)
    input  wire        s_axis_tlast,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TVALID" *)
    input  wire        s_axis_tvalid,
    (* X_INTERFACE_INFO = "xilinx.com:interface:axis:1.0 s_axis TREADY" *)
    output wire        s_axis_tready,
    (* X_INTERFACE_INFO = "xilinx.com:signal:interrupt:1.0 irq INTERRUPT" *)
    (* X_INTERFACE_PARAMETER = "SENSITIVITY LEVEL_HIGH" *)
    output wire        irq,

    output wire             scki,
    output wire [LANES-1:0] sdti
);

  wire        reg_start;
  wire        reg_write;
  wire [18:2] reg_addr;
  wire [31:0] reg_wdata;
  wire [ 3:0] reg_strobe;
  wire        reg_done;
  wire        reg_error;
  wire [31:0] reg_rdata;
  wire        ready;
  wire        wr_en;
  wire [ 1:0] wr_sel;
  wire [15:0] wr_addr;
  wire [15:0] wr_data;
  wire        commit;
  wire        shown;
  wire        cmd_valid;
  wire [ 2:0] cmd;
  wire        cmd_ready;
  wire [ 9:0] status_chip;
  wire [11:0] status_open;
  wire [11:0] status_tested;
  wire        status_hot;
  wire        status_broken;
  wire        fault_open;
  wire        fault_hot;
  wire        fault_chain;
  wire        reg_awaited;

  tlc_axil #(
      .HARD_RESET(HARD_RESET)
  ) bus (
      .clk           (clk),
      .rst           (rst),
      .s_axil_awaddr (s_axil_awaddr),
      .s_axil_awprot (s_axil_awprot),
      .s_axil_awvalid(s_axil_awvalid),
      .s_axil_awready(s_axil_awready),
      .s_axil_wdata  (s_axil_wdata),
      .s_axil_wstrb  (s_axil_wstrb),
      .s_axil_wvalid (s_axil_wvalid),
      .s_axil_wready (s_axil_wready),
      .s_axil_bresp  (s_axil_bresp),
      .s_axil_bvalid (s_axil_bvalid),
      .s_axil_bready (s_axil_bready),
      .s_axil_araddr (s_axil_araddr),
      .s_axil_arprot (s_axil_arprot),
      .s_axil_arvalid(s_axil_arvalid),
      .s_axil_arready(s_axil_arready),
      .s_axil_rdata  (s_axil_rdata),
      .s_axil_rresp  (s_axil_rresp),
      .s_axil_rvalid (s_axil_rvalid),
      .s_axil_rready (s_axil_rready),
      .reg_start     (reg_start),
      .reg_write     (reg_write),
      .reg_addr      (reg_addr),
      .reg_wdata     (reg_wdata),
      .reg_strobe    (reg_strobe),
      .reg_done      (reg_done),
      .reg_error     (reg_error),
      .reg_rdata     (reg_rdata),
      .reg_awaited   (reg_awaited)
  );

  tlc_regs #(
      .PART         ('h5971),
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .ROWS         (ROWS),
      .GS_BITS      (16),
      .BC_BITS      (7),
      .BC_PER_CHIP  (1),
      .GAMMA_X100   (GAMMA_X100),
      .STREAM       (STREAM),
      .BUS_ERRORS   (BUS_ERRORS),
      .BUS_WAIT     (BUS_WAIT),
      .BUS_WAIT_US  (BUS_WAIT_US),
      .READ_BACK    (READ_BACK),
      .CLK_HZ       (CLK_HZ),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(12),
      .DATA_BITS    (16),
      .BC_GROUPS    (3)
  ) regs (
      .clk          (clk),
      .rst          (rst),
      .reg_start    (reg_start),
      .reg_write    (reg_write),
      .reg_addr     (reg_addr),
      .reg_wdata    (reg_wdata),
      .reg_strobe   (reg_strobe),
      .reg_done     (reg_done),
      .reg_error    (reg_error),
      .reg_rdata    (reg_rdata),
      .s_axis_tdata (s_axis_tdata),
      .s_axis_tlast (s_axis_tlast),
      .s_axis_tvalid(s_axis_tvalid),
      .s_axis_tready(s_axis_tready),
      .irq          (irq),
      .ready        (ready),
      .wr_en        (wr_en),
      .wr_sel       (wr_sel),
      .wr_addr      (wr_addr),
      .wr_data      (wr_data),
      .commit       (commit),
      .shown        (shown),
      .cmd_valid    (cmd_valid),
      .cmd          (cmd),
      .cmd_ready    (cmd_ready),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken),
      .fault_open   (fault_open),
      .fault_hot    (fault_hot),
      .fault_chain  (fault_chain),
      .reg_awaited  (reg_awaited)
  );

  tlc5971_ctrl #(
      .CLK_HZ      (CLK_HZ),
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .ROWS        (ROWS),
      .MARGIN_NS   (MARGIN_NS),
      .GAMMA_X100  (GAMMA_X100),
      .SCKI_MAX_HZ (SCKI_MAX_HZ),
      .FRAME_MAX_HZ(FRAME_MAX_HZ),
      .HARD_RESET  (HARD_RESET)
  ) ctrl (
      .clk          (clk),
      .rst          (rst),
      .ready        (ready),
      .wr_en        (wr_en),
      .wr_sel       (wr_sel),
      .wr_addr      (wr_addr),
      .wr_data      (wr_data),
      .commit       (commit),
      .shown        (shown),
      .cmd_valid    (cmd_valid),
      .cmd          (cmd),
      .cmd_ready    (cmd_ready),
      .status_chip  (status_chip),
      .status_open  (status_open),
      .status_tested(status_tested),
      .status_hot   (status_hot),
      .status_broken(status_broken),
      .fault_open   (fault_open),
      .fault_hot    (fault_hot),
      .fault_chain  (fault_chain),
      .scki         (scki),
      .sdti         (sdti)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
