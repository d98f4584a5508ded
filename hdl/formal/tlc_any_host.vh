// The host port of docs/host-port.md, for `dut (.*)`. The inputs are undriven, so the solver drives them at will.
// A task that defines TLC_ANY_START also takes the controller's initial values away.

// A harness defines these first if its chip differs.
`ifndef TLC_DATA_BITS
`define TLC_DATA_BITS 12
`endif
`ifndef TLC_CHIP_CHANNELS
`define TLC_CHIP_CHANNELS 16
`endif

`ifdef TLC_ANY_START
localparam ANY_START = 1;
`else
localparam ANY_START = 0;
`endif

wire rst, held_enough;
tlc_proof #(.HARD_RESET(HARD_RESET), .CAN_FORCE(1), .ANY_START(ANY_START)) proof (clk, rst, dut.hard_rst, held_enough);

if (!HARD_RESET) begin : recovery
  tlc_recovery_rules #(ANY_START) held (
      clk, rst, 32'(dut.WIND_DOWN), dut.hard_rst, held_enough, 32'(dut.reset_timer.left), dut.reset_timer.done);
end

wire wr_en, commit, cmd_valid;
wire [1:0] wr_sel;
// Any address. The random search would never hit the one that a data proof watches, so that proof drives `watched_addr`.
wire [15:0] any_addr, watched_addr;
wire aimed;
wire [15:0] wr_addr = aimed ? watched_addr : any_addr;
wire [`TLC_DATA_BITS-1:0] wr_data;
wire [2:0] cmd;
wire [9:0] status_chip;

wire ready, shown, cmd_ready, status_hot, status_broken, fault_open, fault_hot, fault_chain;
wire [`TLC_CHIP_CHANNELS-1:0] status_open, status_tested;

reg committed = 1'b0;  // a commit has been taken since the last reset
reg status_asked = 1'b0;  // command 1 has been taken since power-up
always @(posedge clk) begin
  committed <= !rst && (committed || commit && ready);
  if (proof.known && cmd_valid && cmd_ready && cmd == 3'd1) status_asked <= 1'b1;
end
