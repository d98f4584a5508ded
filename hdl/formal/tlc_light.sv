// A driver that does nothing breaks no rule. This cover shows that it can latch a frame and then light it.
`default_nettype none

module tlc_light (
    input wire clk,
    input wire latched,
    input wire lights
);

  reg loaded = 1'b0;
  always @(posedge clk) if (latched) loaded <= 1'b1;

`ifdef TLC_SEEK_LIGHT
  // The trace is hundreds of clocks long. ABC finds it far sooner than `mode cover` does, but knows only assertions.
  always @* never_lit : assert (!(loaded && lights));
`else
  always @* shown : cover (loaded && lights);
`endif

endmodule

`default_nettype wire
