// No short frame: when a latch closes, either the whole chain has been shifted since it last closed, or nothing has.
// Surplus clocks are legal, since the first bits fall off the far end.
`default_nettype none

module tlc_frame_rules #(
    parameter LONGEST = 1
) (
    input  wire        clk,
    input  wire        excused,
    input  wire [31:0] length,   // in clocks, up to LONGEST
    input  wire        shift,
    input  wire        spoil,    // what has been shifted so far is of no use
    input  wire        open,     // the latch is transparent. For one that takes its data on an edge, that edge
    output wire [15:0] shifted,  // the frame's clocks so far, with this one, up to LONGEST
    output wire        latched   // pulse: the latch closes on a whole frame
);

  reg [$clog2(LONGEST+1)-1:0] clocks = 0;
  reg disturbed = 1'b0, open_was = 1'b0;
  wire closes = open_was && !open;
  wire full = clocks >= LONGEST;

  always @(posedge clk) begin
    open_was  <= open;
    clocks    <= shifted;
    disturbed <= shift || spoil || disturbed && !closes;
  end

  assign shifted = closes || spoil ? shift : clocks + (shift && !full);
  assign latched = closes && clocks >= length && !excused;
  tlc_rule short_frame (excused, closes && disturbed, clocks >= length);

endmodule

`default_nettype wire
