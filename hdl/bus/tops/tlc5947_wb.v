// tlc5947_ctrl behind Wishbone B4, with an optional AXI4-Stream frame input.
// See docs/buses.md, and docs/chips/tlc5947.md for the parameters and pins.
// Made by `make generate`. Do not edit.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5947_wb #(
    parameter CLK_HZ       = 60000000,
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter MARGIN_NS    = 0,
    parameter GAMMA_X100   = 0,
    parameter SCLK_MAX_HZ  = 30000000,
    parameter FRAME_MAX_HZ = 585,
    parameter HARD_RESET   = 0,
    parameter STREAM       = 0,
    parameter BUS_ERRORS   = 1,
    parameter BUS_WAIT     = 0,
    parameter BUS_WAIT_US  = 1000000,
    parameter READ_BACK    = 0
) (
    input  wire clk,
    input  wire rst,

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
    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,
    output wire        irq,

    output wire             sclk,
    output wire [LANES-1:0] sin,
    output wire             xlat,
    output wire             blank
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
  wire [11:0] wr_data;
  wire        commit;
  wire        shown;
  wire        cmd_valid;
  wire [ 2:0] cmd;
  wire        cmd_ready;
  wire [ 9:0] status_chip;
  wire [23:0] status_open;
  wire [23:0] status_tested;
  wire        status_hot;
  wire        status_broken;
  wire        fault_open;
  wire        fault_hot;
  wire        fault_chain;
  wire        reg_awaited;

  tlc_wb #(
      .HARD_RESET(HARD_RESET)
  ) bus (
      .clk        (clk),
      .rst        (rst),
      .wb_cyc_i   (wb_cyc_i),
      .wb_stb_i   (wb_stb_i),
      .wb_we_i    (wb_we_i),
      .wb_adr_i   (wb_adr_i),
      .wb_dat_i   (wb_dat_i),
      .wb_sel_i   (wb_sel_i),
      .wb_dat_o   (wb_dat_o),
      .wb_ack_o   (wb_ack_o),
      .wb_err_o   (wb_err_o),
      .wb_stall_o (wb_stall_o),
      .reg_start  (reg_start),
      .reg_write  (reg_write),
      .reg_addr   (reg_addr),
      .reg_wdata  (reg_wdata),
      .reg_strobe (reg_strobe),
      .reg_done   (reg_done),
      .reg_error  (reg_error),
      .reg_rdata  (reg_rdata),
      .reg_awaited(reg_awaited)
  );

  tlc_regs #(
      .PART         ('h5947),
      .CHIPS        (CHIPS),
      .LANES        (LANES),
      .ROWS         (ROWS),
      .GS_BITS      (12),
      .GAMMA_X100   (GAMMA_X100),
      .STREAM       (STREAM),
      .BUS_ERRORS   (BUS_ERRORS),
      .BUS_WAIT     (BUS_WAIT),
      .BUS_WAIT_US  (BUS_WAIT_US),
      .READ_BACK    (READ_BACK),
      .CLK_HZ       (CLK_HZ),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(24),
      .DATA_BITS    (12)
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

  tlc5947_ctrl #(
      .CLK_HZ      (CLK_HZ),
      .CHIPS       (CHIPS),
      .LANES       (LANES),
      .ROWS        (ROWS),
      .MARGIN_NS   (MARGIN_NS),
      .GAMMA_X100  (GAMMA_X100),
      .SCLK_MAX_HZ (SCLK_MAX_HZ),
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
      .sclk         (sclk),
      .sin          (sin),
      .xlat         (xlat),
      .blank        (blank)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
