// The host port of docs/host-port.md, for `dut (.*)`. The solver drives every input, with no assumption.

// A reset can strike on any clock. The dice only make it rare in the random search for covers and bugs.
(* anyseq *) wire [11:0] reset_dice;
wire rst = &reset_dice;

(* anyseq *) wire wr_en, commit, cmd_valid;
(* anyseq *) wire [1:0] wr_sel;
(* anyseq *) wire [15:0] wr_addr;
(* anyseq *) wire [11:0] wr_data;
(* anyseq *) wire [2:0] cmd;
(* anyseq *) wire [9:0] status_chip;

wire ready, shown, cmd_ready, status_hot, status_broken, fault_open, fault_hot, fault_chain;
wire [15:0] status_open, status_tested;

reg committed = 1'b0;  // a commit has been taken since the last reset
reg status_asked = 1'b0;  // command 1 has been taken since power-up
always @(posedge clk) begin
  committed <= !rst && (committed || commit && ready);
  if (cmd_valid && cmd_ready && cmd == 3'd1) status_asked <= 1'b1;
end
