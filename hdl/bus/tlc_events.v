// IRQ_STATUS, IRQ_ENABLE, FRAMES and the interrupt line. See docs/buses.md.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_events #(
    parameter STREAM     = 0,
    parameter HARD_RESET = 0
) (
    input wire clk,
    input wire rst,

    // From the controller.
    input wire       shown,
    input wire       cmd_valid,
    input wire       cmd_ready,
    input wire [2:0] faults,     // {chain, hot, open}

    // One clock each.
    input wire refused,
    input wire too_short,
    input wire too_long,

    input  wire        write_status,
    input  wire        write_enable,
    input  wire [ 7:0] data,
    output reg  [ 7:0] irq_status,
    output reg  [ 7:0] irq_enable,
    output reg  [15:0] frames,
    output reg         irq
);

  localparam [7:0] BUILT = STREAM != 0 ? 8'hff : 8'h3f;

  reg running;  // a command was taken, and has not been seen to finish
  reg [2:0] faults_before;

  wire command_done = running && cmd_ready;
  wire [2:0] new_faults = faults & ~faults_before;
  wire [7:0] events = {too_long, too_short, refused, new_faults, command_done, shown};  // as in IRQ_STATUS
  wire [7:0] cleared = write_status ? data : 8'd0;

  initial
    if (HARD_RESET == 0) begin
      running       = 1'b0;
      faults_before = 0;
      irq_status    = 0;
      irq_enable    = 0;
      frames        = 0;
      irq           = 1'b0;
    end

  always @(posedge clk)
    if (rst) begin
      running       <= 1'b0;
      faults_before <= 0;
      irq_status    <= 0;
      irq_enable    <= 0;
      frames        <= 0;
      irq           <= 1'b0;
    end else begin
      if (cmd_ready) running <= cmd_valid;
      faults_before <= faults;
      irq_status    <= (irq_status & ~cleared | events) & BUILT;
      if (write_enable) irq_enable <= data & BUILT;
      if (shown) frames <= frames + 1'b1;
      irq <= |(irq_status & irq_enable);
    end

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
