// For the induction: what the back and front buffers of tlc_frame_store hold at one address, by tlc_written.
`default_nettype none
`include "tlc_rules.vh"

module tlc_buffer_facts #(
    parameter BITS = 1
) (
    input wire [BITS-1:0] default_value,
    input wire [BITS-1:0] newest,
    input wire [BITS-1:0] offered,
    input wire [BITS-1:0] value,

    // The walk.
    input wire        primed,
    input wire        pending,
    input wire        filling,
    input wire        copying,
    input wire [15:0] word,
    input wire [15:0] address,
    input wire        passed,   // the copy has fetched this address
    input wire        clean,    // the plane has had no write since the last copy

    // Each memory's word, and what it will be once the write of this clock is done.
    input wire [BITS-1:0] back,
    input wire [BITS-1:0] next_back,
    input wire [BITS-1:0] next_front
);

  `TLC_INVARIANT(cleared, primed || newest == default_value && offered == default_value && value == default_value)
  `TLC_INVARIANT(offer, !pending || offered == newest)
  `TLC_INVARIANT(back, filling && word <= address || next_back == newest)
  `TLC_INVARIANT(first_word, primed || address != 0 || filling && word <= 1 || back == newest)
  `TLC_INVARIANT(front, copying ? !passed || next_front == newest : !primed || next_front == value)
  `TLC_INVARIANT(clean, !clean || offered == newest && value == newest && next_front == newest)

endmodule

`default_nettype wire
