// tlc_wb and tlc_regs under any Wishbone master, classic or pipelined, and any controller. The master
// is legal by construction: it holds a request until the answer, or withdraws it at any time.
`default_nettype none
`include "tlc_rules.vh"

module tlc_wb_formal #(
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

  wire [4:0] cyc_dice, stb_dice;
  wire any_we;
  wire [18:0] any_addr;
  wire [31:0] any_data;
  wire [3:0] any_sel;
  tlc_any_access access (any_addr, any_data, any_sel);

  wire wb_cyc_i = |cyc_dice, wb_stb_i = |stb_dice;
  wire wb_we_i, wb_ack_o, wb_err_o, wb_stall_o;
  wire [18:2] wb_adr_i;
  wire [31:0] wb_dat_i, wb_dat_o;
  wire [3:0] wb_sel_i;

  wire request = wb_cyc_i && wb_stb_i, answered = wb_ack_o || wb_err_o, failed = wb_err_o;
  reg waiting = 1'b0;
  reg [53:0] held = 0;
  assign {wb_we_i, wb_adr_i, wb_dat_i, wb_sel_i} = waiting ? held : {any_we, any_addr[18:2], any_data, any_sel};
  always @(posedge clk) {waiting, held} <= {request && !answered && !rst, wb_we_i, wb_adr_i, wb_dat_i, wb_sel_i};

  wire reg_start, reg_write, reg_done, reg_error, reg_awaited;
  wire [18:2] reg_addr;
  wire [31:0] reg_wdata, reg_rdata;
  wire [3:0] reg_strobe;
  tlc_wb #(HARD_RESET) dut (.*);

  // The request that is being carried out, which the master may have withdrawn since.
  reg asked_write = 1'b0, withdrawn = 1'b0;
  reg [18:0] asked_addr = 0;
  reg [31:0] asked_data = 0;
  reg [3:0] asked_strobe = 0;
  always @(posedge clk) begin
    if (reg_start) {asked_write, asked_addr[18:2], asked_data, asked_strobe} <= {wb_we_i, wb_adr_i, wb_dat_i, wb_sel_i};
    if (reg_done || rst) asked_write <= 1'b0;
    withdrawn <= !answered && (withdrawn || waiting && !request);
  end

  `include "tlc_any_controller.vh"

  if (1) begin : handshake
    localparam WRITE = 3, READ = 6;
    reg [4:0] waited = 0;
    always @(posedge clk) waited <= request && !answered && !rst ? waited + 1 : 0;

    `TLC_RULE(one_answer, answered, request && wb_ack_o != wb_err_o)
    `TLC_RULE(stalled_until_answered, request, wb_stall_o == !answered)
    `TLC_RULE(started_by_a_request, reg_start, request)
    `TLC_RULE(answers_this_request, answered,
              waited >= (wb_we_i ? WRITE : READ) && {wb_we_i, wb_adr_i} == {asked_write, asked_addr[18:2]})
    `TLC_RULE(answered_in_time, request, waited <= (wb_we_i ? WRITE : READ) + WAIT + (withdrawn ? READ : 0))
    always @* answer_after_withdrawal : cover (answered && withdrawn);
  end

  if (HARD_RESET) begin : reset
    `TLC_SAFE(bus_rests, !answered)
    `TLC_SAFE(host_port_rests, !wr_en && !commit && !cmd_valid && !irq)
  end

endmodule

`default_nettype wire
