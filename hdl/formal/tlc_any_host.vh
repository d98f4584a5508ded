// The host port of docs/host-port.md, for `dut (.*)`. The inputs are undriven, so the solver drives them at will.

wire rst;
tlc_proof #(HARD_RESET) proof (clk, rst);

wire wr_en, commit, cmd_valid;
wire [1:0] wr_sel;
wire [15:0] wr_addr;
wire [11:0] wr_data;
wire [2:0] cmd;
wire [9:0] status_chip;

wire ready, shown, cmd_ready, status_hot, status_broken, fault_open, fault_hot, fault_chain;
wire [15:0] status_open, status_tested;

reg committed = 1'b0;  // a commit has been taken since the last reset
reg status_asked = 1'b0;  // command 1 has been taken since power-up
always @(posedge clk) begin
  committed <= !rst && (committed || commit && ready);
  if (proof.known && cmd_valid && cmd_ready && cmd == 3'd1) status_asked <= 1'b1;
end
