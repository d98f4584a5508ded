// tlc_axil and tlc_regs under any AXI4-Lite master and any controller. The master is legal by
// construction: it holds what it offers until that is taken, and is otherwise free.
`default_nettype none
`include "tlc_rules.vh"

module tlc_axil_formal #(
    parameter CHIPS      = 3,
    parameter LANES      = 1,
    parameter ROWS       = 1,
    parameter STREAM     = 0,
    parameter BUS_WAIT   = 0,
    parameter READ_BACK  = 0,
    parameter HARD_RESET = 0
) (
    input wire clk
);

  wire rst;
  tlc_proof #(.HARD_RESET(HARD_RESET), .DICE(8)) proof (clk, rst);

  wire offer_aw, offer_w, offer_ar, s_axil_bready, s_axil_rready;
  wire [2:0] s_axil_awprot, s_axil_arprot;
  wire [1:0] aw_byte, ar_byte;
  wire [18:0] write_addr, read_addr;
  wire [31:0] write_data;
  wire [3:0] write_strobe;
  tlc_any_access writes (write_addr, write_data, write_strobe);
  tlc_any_access reads (.addr(read_addr), .data(), .strobe());

  reg s_axil_awvalid = 1'b0, s_axil_wvalid = 1'b0, s_axil_arvalid = 1'b0;
  reg [18:0] s_axil_awaddr = 0, s_axil_araddr = 0;
  reg [31:0] s_axil_wdata = 0;
  reg [3:0] s_axil_wstrb = 0;
  wire s_axil_awready, s_axil_wready, s_axil_arready, s_axil_bvalid, s_axil_rvalid;
  wire [1:0] s_axil_bresp, s_axil_rresp;
  wire [31:0] s_axil_rdata;

  always @(posedge clk) begin
    if (!s_axil_awvalid || s_axil_awready) {s_axil_awvalid, s_axil_awaddr} <= {offer_aw, write_addr | aw_byte};
    if (!s_axil_wvalid || s_axil_wready) {s_axil_wvalid, s_axil_wdata, s_axil_wstrb} <= {offer_w, write_data, write_strobe};
    if (!s_axil_arvalid || s_axil_arready) {s_axil_arvalid, s_axil_araddr} <= {offer_ar, read_addr | ar_byte};
    if (rst) {s_axil_awvalid, s_axil_wvalid, s_axil_arvalid} <= 0;
  end

  wire reg_start, reg_write, reg_done, reg_error, reg_awaited;
  wire [18:2] reg_addr;
  wire [31:0] reg_wdata, reg_rdata;
  wire [3:0] reg_strobe;
  tlc_axil #(HARD_RESET) dut (.*);

  wire aw = s_axil_awvalid && s_axil_awready, w = s_axil_wvalid && s_axil_wready, b = s_axil_bvalid && s_axil_bready;
  wire ar = s_axil_arvalid && s_axil_arready, r = s_axil_rvalid && s_axil_rready;

  reg asked_write = 1'b0, asked_read = 1'b0;
  reg [18:0] asked_addr = 0;
  reg [31:0] asked_data = 0;
  reg [3:0] asked_strobe = 0;
  always @(posedge clk) begin
    if (aw) {asked_addr[18:2], asked_data, asked_strobe} <= {s_axil_awaddr[18:2], s_axil_wdata, s_axil_wstrb};
    asked_write <= !rst && (aw || asked_write && !b);
    asked_read  <= !rst && (ar || asked_read && !r);
  end

  wire answered = b, failed = s_axil_bresp[1];
  `include "tlc_any_controller.vh"

  if (1) begin : handshake
    `TLC_WATCH(s_axil_bresp, 0)
    `TLC_WATCH(s_axil_rresp, 0)
    `TLC_WATCH(s_axil_rdata, 0)
    reg b_waits = 1'b0, r_waits = 1'b0, was_reset = 1'b1;
    always @(posedge clk) {b_waits, r_waits, was_reset} <= rst ? 3'b001 : {s_axil_bvalid && !b, s_axil_rvalid && !r, 1'b0};

    `TLC_RULE(address_with_data, aw || w, aw && w)
    `TLC_RULE(one_write_at_a_time, aw, !asked_write)
    `TLC_RULE(one_read_at_a_time, ar, !asked_read)
    `TLC_RULE(b_asked_for, s_axil_bvalid, asked_write && !s_axil_bresp[0])
    `TLC_RULE(r_asked_for, s_axil_rvalid, asked_read && !s_axil_rresp[0])
    `TLC_RULE(b_held, b_waits, s_axil_bvalid && !s_axil_bresp_moves)
    `TLC_RULE(r_held, r_waits, s_axil_rvalid && !s_axil_rresp_moves && !s_axil_rdata_moves)
    if (!HARD_RESET) begin : orderly
      `TLC_RULE(quiet_after_reset, was_reset, !s_axil_bvalid && !s_axil_rvalid)
    end

    // Clocks without an answer, whatever the controller and the other direction do.
    localparam WRITE = 5 + WAIT, READ = 8 + WAIT;
    reg [5:0] write_wait = 0, read_wait = 0;
    reg crossed = 1'b0;  // both directions have had work since the bus was last idle
    wire writes_due = (s_axil_awvalid && s_axil_wvalid || asked_write) && !s_axil_bvalid;
    wire reads_due = (s_axil_arvalid || asked_read) && !s_axil_rvalid;
    always @(posedge clk) begin
      write_wait <= writes_due && !rst ? write_wait + 1 : 0;
      read_wait <= reads_due && !rst ? read_wait + 1 : 0;
      crossed <= writes_due && reads_due || crossed && (writes_due || reads_due);
    end
    `TLC_RULE(write_answered, writes_due, write_wait < (crossed ? WRITE + READ : WRITE))
    `TLC_RULE(read_answered, reads_due, read_wait < (crossed ? WRITE + READ : READ))
  end

  if (HARD_RESET) begin : reset
    `TLC_SAFE(bus_rests, !s_axil_awready && !s_axil_wready && !s_axil_arready && !s_axil_bvalid && !s_axil_rvalid)
    `TLC_SAFE(host_port_rests, !wr_en && !commit && !cmd_valid && !irq)
  end

endmodule

`default_nettype wire
