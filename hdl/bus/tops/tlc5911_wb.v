// tlc5911_ctrl behind Wishbone B4, with an optional AXI4-Stream frame input.
// See docs/buses.md, and docs/chips/tlc5911.md for the parameters and pins.
// Made by `make generate`. Do not edit.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_wb #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter GAMMA_X100     = 0,
    parameter PWM_BITS       = 10,
    parameter PORT_B         = 1,
    parameter DPOL           = 1,
    parameter GSPOL          = 1,
    parameter MAG            = 0,
    parameter DCLK_MAX_HZ    = 15000000,
    parameter GSCLK_MAX_HZ   = 8000000,
    parameter PLLCLK_MAX_HZ  = 16000000,
    parameter STREAM         = 0,
    parameter BUS_ERRORS     = 1,
    parameter BUS_WAIT       = 0,
    parameter BUS_WAIT_US    = 1000000,
    parameter READ_BACK      = 0,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0,
    parameter PANEL_DIMMING  = 0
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

    output wire [     9:0] din,
    output wire            dclk,
    output wire            xenable,
    output wire            xlatch,
    output wire [     1:0] rsel,
    output wire            xoe,
    output wire            dpol,
    output wire [     6:0] dcdin,
    output wire            dcclk,
    output wire            xdclat,
    output wire            gsclk,
    output wire            gspol,
    output wire [     2:0] mag,
    output wire            blank,
    output wire            bcena,
    output wire            dcena,
    output wire            tsena,
    output wire            wdtrg,
    output wire            ledchk,
    output wire            xdwn2tst,
    output wire [ROWS-1:0] row,
    input  wire [     9:0] dout,
    input  wire            xdown1,
    input  wire            xdown2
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
  wire [15:0] status_open;
  wire [15:0] status_tested;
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
      .PART         ('h5911),
      .CHIPS        (CHIPS),
      .ROWS         (ROWS),
      .GS_BITS      (PWM_BITS),
      .DC_BITS      (7),
      .BC_BITS      (6),
      .BC_PER_CHIP  (1),
      .DIVIDER_BITS (4),
      .GAMMA_X100   (GAMMA_X100),
      .STREAM       (STREAM),
      .BUS_ERRORS   (BUS_ERRORS),
      .BUS_WAIT     (BUS_WAIT),
      .BUS_WAIT_US  (BUS_WAIT_US),
      .READ_BACK    (READ_BACK),
      .CLK_HZ       (CLK_HZ),
      .TEST_ANY_ROW (TEST_ANY_ROW),
      .HARD_RESET   (HARD_RESET),
      .CHIP_CHANNELS(16),
      .DATA_BITS    (12),
      .BC_GROUPS    (1)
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

  tlc5911_ctrl #(
      .CLK_HZ        (CLK_HZ),
      .CHIPS         (CHIPS),
      .ROWS          (ROWS),
      .ROW_DEAD_NS   (ROW_DEAD_NS),
      .ROW_ACTIVE_LOW(ROW_ACTIVE_LOW),
      .MARGIN_NS     (MARGIN_NS),
      .GAMMA_X100    (GAMMA_X100),
      .PWM_BITS      (PWM_BITS),
      .PORT_B        (PORT_B),
      .DPOL          (DPOL),
      .GSPOL         (GSPOL),
      .MAG           (MAG),
      .DCLK_MAX_HZ   (DCLK_MAX_HZ),
      .GSCLK_MAX_HZ  (GSCLK_MAX_HZ),
      .PLLCLK_MAX_HZ (PLLCLK_MAX_HZ),
      .HARD_RESET    (HARD_RESET),
      .ROW_BINARY    (ROW_BINARY),
      .SOUT_DELAY_NS (SOUT_DELAY_NS),
      .TEST_ANY_ROW  (TEST_ANY_ROW),
      .PANEL_DIMMING (PANEL_DIMMING)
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
      .din          (din),
      .dclk         (dclk),
      .xenable      (xenable),
      .xlatch       (xlatch),
      .rsel         (rsel),
      .xoe          (xoe),
      .dpol         (dpol),
      .dcdin        (dcdin),
      .dcclk        (dcclk),
      .xdclat       (xdclat),
      .gsclk        (gsclk),
      .gspol        (gspol),
      .mag          (mag),
      .blank        (blank),
      .bcena        (bcena),
      .dcena        (dcena),
      .tsena        (tsena),
      .wdtrg        (wdtrg),
      .ledchk       (ledchk),
      .xdwn2tst     (xdwn2tst),
      .row          (row),
      .dout         (dout),
      .xdown1       (xdown1),
      .xdown2       (xdown2)
  );

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
