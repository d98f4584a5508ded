// A shift clock. While `run` is high the pin is low for one half of PERIOD, then high for the other.
// `rise` and `fall` are high on the clock that moves the pin. Lower `run` only on `fall`.
`default_nettype none

module tlc5942_clock #(
    parameter PERIOD = 2  // clocks, at least 2
) (
    input  wire clk,
    input  wire run,
    output reg  pin = 1'b0,
    output wire rise,
    output wire fall
);

  localparam HIGH = PERIOD / 2;
  localparam LOW = PERIOD - HIGH;

  generate
    if (PERIOD == 2) begin : g_half_rate
      assign rise = run && !pin;
      assign fall = pin;
      always @(posedge clk) pin <= rise;
    end else begin : g_divided
      // The timer counts down to -1, so that its top bit says when it has run out.
      localparam TOP = $clog2(LOW);
      localparam integer HIGH_LOAD = HIGH - 2;
      localparam integer LOW_LOAD = LOW - 2;

      reg [TOP:0] timer = LOW_LOAD[TOP:0];

      assign rise = timer[TOP] && !pin;
      assign fall = timer[TOP] && pin;
      always @(posedge clk)
        if (timer[TOP]) {pin, timer} <= {!pin, pin ? LOW_LOAD[TOP:0] : HIGH_LOAD[TOP:0]};
        else if (run) timer <= timer - 1'b1;
    end
  endgenerate

endmodule

`default_nettype wire
