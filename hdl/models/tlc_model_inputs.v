// Gathers all that a chip's inputs do at one time into one step, so that the order of events within
// that time does not matter, and checks what can be wrong with any input.
//
// `step` toggles 1 ps after `now`, when nothing more can happen at `now`. `was` and `is` are the
// levels before and after. The first step has the opening levels, and no edges.
`timescale 1ps / 1ps
`default_nettype none
// verilator lint_save
// verilator lint_off BLKSEQ
// verilator lint_off MULTIDRIVEN
// verilator lint_off SYNCASYNCNET
// verilator lint_off UNUSED
// verilator lint_off VARHIDDEN

module tlc_model_inputs #(
    parameter                  PINS          = 1,  // in bits
    parameter                  FAULTS        = 1,  // bits above the pins, which are stepped but not checked
    parameter [PINS*8*12-1:0] NAMES         = 0,
    parameter [     PINS-1:0] DATA          = 0,  // may be X or Z, unless such a bit is latched
    parameter [     PINS-1:0] HIGH_PULSES   = 0,  // the chip may act on a high pulse, however short
    parameter [     PINS-1:0] LOW_PULSES    = 0,
    parameter                  STOP_ON_ERROR = 0
) (
    input  wire [FAULTS+PINS-1:0] levels,
    output reg  [FAULTS+PINS-1:0] was,
    output reg  [FAULTS+PINS-1:0] is,
    output reg  [           63:0] now = 0,
    output reg                    step = 0,
    output wire [           31:0] errors
);
  /* verilator no_inline_module */

  localparam [63:0] SECOND = 64'd1_000_000_000_000;

  tlc_model_report #(.STOP_ON_ERROR(STOP_ON_ERROR)) report (.errors(errors));

  // Steps.

  reg [FAULTS+PINS-1:0] seen;
  reg [63:0] seen_at = 0, alarm = 0, spiked_at = 0;
  reg [31:0] asked = 0, settled = 0;
  wire [63:0] rang;
  reg started = 0, opened = 0, pending = 0;

  tlc_model_delay #(.WIDTH(64), .INITIAL(64'd0)) alarm_clock (.out(rang));

  // Asks for a step at a time to come, whether or not a pin moves. The step may come sooner, so ask in each.
  task wake_at(input [63:0] at);
    if (alarm <= now || at < alarm) begin
      alarm = at > $time ? at : $time;
      alarm_clock.drive(alarm, alarm);
    end
  endtask

  initial #1 started = 1;

  always @(levels or started or settled or rang or spiked_at)
    if (opened) begin
      if (pending && seen_at != $time) begin
        was     = is;
        is      = seen;
        now     = seen_at;
        pending = 0;
        step <= !step;
      end
      if (levels !== seen || rang == $time || spiked_at == $time) {seen, seen_at, pending} = {levels, $time, 1'b1};
      if (pending) begin
        asked = asked + 1;
        settled <= #1 asked;
      end
    end else if (started) begin
      opened = 1;
      seen   = levels;
      was    = levels;
      is     = levels;
      step <= !step;
    end

  // Pulses of no width.

  reg [PINS-1:0] spiked = 0;

  genvar bit_n;
  generate
    for (bit_n = 0; bit_n < PINS; bit_n = bit_n + 1) begin : each
      if (HIGH_PULSES[bit_n]) begin : pulses
        reg [63:0] rose_at = 0, fell_at = 0;
        always @(posedge levels[bit_n]) begin
          rose_at = $time;
          if (rose_at == fell_at && opened) spike(bit_n);
        end
        always @(negedge levels[bit_n]) begin
          fell_at = $time;
          if (rose_at == fell_at && opened) spike(bit_n);
        end
      end
    end
  endgenerate

  task spike(input integer pin);
    begin
      spiked[pin] = 1'b1;
      spiked_at   = $time;
    end
  endtask

  // Checks.

  reg [PINS-1:0] unknown = {PINS{1'b1}};
  reg [PINS-1:0] undriven = {PINS{1'b1}};  // so far, and not yet reported
  reg [PINS-1:0] arrived = 0;  // left X or Z in this step
  reg [PINS-1:0] needed = 0;  // set by the model: these pins must have had a level by now
  reg [PINS-1:0] latched_unknown = 0;  // set by the model: a latch took bits for which these were X or Z
  reg [3:0] whole_seconds = 0;

  // Once in each step.
  task check;
    begin
      arrived = 0;
      // A bit XOR itself is X where the bit is X or Z, and otherwise 0.
      if (now == 0 || (was ^ was) !== (is ^ is) || (needed & undriven | spiked | latched_unknown) != 0) check_pins;
      if (now >= SECOND) check_time_unit;
    end
  endtask

  // A variable, so that Verilator does not unroll the loop.
  integer pin_count = PINS;

  task check_pins;
    integer pin;
    reg [8*64-1:0] what;
    reg [8*24-1:0] rule;
    reg [8*96-1:0] message;
    begin
      for (pin = 0; pin < pin_count; pin = pin + 1) begin
        rule = 0;
        if (^is[pin] !== 1'bx) begin
          arrived[pin]  = unknown[pin] && now != 0;
          undriven[pin] = 1'b0;
        end else if (!unknown[pin] && !DATA[pin]) begin
          rule = "floating-pin";
          what = "went to X or Z after it had been driven";
        end
        unknown[pin] = ^is[pin] === 1'bx;
        if (undriven[pin] && (needed[pin] || latched_unknown[pin])) begin
          undriven[pin] = 1'b0;
          rule = "undriven-pin";
          what = "has never been driven: connect it, or tie it to a level";
        end else if (latched_unknown[pin] && (pin == 0 || !latched_unknown[pin-1])) begin
          rule = "floating-pin";
          what = "was X or Z for bits that were latched";
        end else if (spiked[pin] && spiked_at <= now && ^was[pin] !== 1'bx &&
                     (LOW_PULSES[pin] || {was[pin], is[pin]} !== 2'b11)) begin
          rule = "glitch";
          what = "had a pulse of no width";
        end
        if (rule != 0) begin
          $sformat(message, "%0s %0s", NAMES[pin*8*12+:8*12], what);
          report.post(now, rule, message);
        end
      end
      if (spiked_at <= now) spiked = 0;
      latched_unknown = 0;
    end
  endtask

  // With no `timescale, a bench's #10 is ten seconds, and would meet every limit.
  task check_time_unit;
    if (now % SECOND != 0) whole_seconds = 0;
    else if (was !== is) begin
      whole_seconds = whole_seconds + 4'd1;
      if (whole_seconds == 8) report.refuse("the pins move only at whole seconds: give the bench a `timescale");
    end
  endtask

endmodule

// verilator lint_restore
`resetall
