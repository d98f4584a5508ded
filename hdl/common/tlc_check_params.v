// Stops elaboration when a parameter of docs/host-port.md is impossible.
// Verilog-2005 has no $error, so the message is the name of a module that does not exist.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_check_params #(
    parameter CLK_HZ         = 60000000,
    parameter CHIPS          = 1,
    parameter LANES          = 1,
    parameter ROWS           = 1,
    parameter ROW_DEAD_NS    = 1000,
    parameter ROW_ACTIVE_LOW = 0,
    parameter MARGIN_NS      = 0,
    parameter GAMMA_X100     = 0,
    parameter HARD_RESET     = 0,
    parameter ROW_BINARY     = 0,
    parameter SOUT_DELAY_NS  = 0,
    parameter TEST_ANY_ROW   = 0,
    parameter CHIP_CHANNELS  = 16,
    parameter LONG_CHAINS    = 0   // 1: the chip's datasheet sets no limit to a chain
) ();

  generate
    if (CLK_HZ < 10000000 || CLK_HZ > 200000000) begin : g_clk_hz
      CLK_HZ_must_be_10_to_200_MHz stop ();
    end
    if (LONG_CHAINS == 0 && (CHIPS < 1 || CHIPS > 40)) begin : g_chips
      CHIPS_must_be_1_to_40 stop ();
    end
    if (LONG_CHAINS != 0 && (CHIPS < 1 || CHIPS > 128)) begin : g_long_chain
      CHIPS_must_be_1_to_128 stop ();
    end
    if (LONG_CHAINS != 0 && LANES * CHIPS > 640) begin : g_all_chips
      LANES_times_CHIPS_must_be_at_most_640 stop ();  // as in the register map
    end
    if (LANES < 1 || LANES > 16) begin : g_lanes
      LANES_must_be_1_to_16 stop ();
    end
    if (ROWS < 1 || ROWS > 16) begin : g_rows
      ROWS_must_be_1_to_16 stop ();
    end
    // wr_addr has 16 bits.
    if (CHIP_CHANNELS == 16 && ROWS * LANES * CHIPS > 4096) begin : g_words
      ROWS_times_LANES_times_CHIPS_must_be_at_most_4096 stop ();
    end else if (ROWS * LANES * CHIPS * CHIP_CHANNELS > 65536) begin : g_dots
      ROWS_times_LANES_times_CHIPS_must_give_at_most_65536_dots stop ();
    end
    if (ROW_DEAD_NS < 0 || ROW_DEAD_NS > 1000000) begin : g_row_dead_ns
      ROW_DEAD_NS_must_be_0_to_1000000 stop ();
    end
    if (ROW_ACTIVE_LOW != 0 && ROW_ACTIVE_LOW != 1) begin : g_row_active_low
      ROW_ACTIVE_LOW_must_be_0_or_1 stop ();
    end
    // Any more, and a controller could not wind down and be dark within 2 us of a reset.
    if (MARGIN_NS < 0 || MARGIN_NS > 250) begin : g_margin_ns
      MARGIN_NS_must_be_0_to_250 stop ();
    end
    if (GAMMA_X100 != 0 && (GAMMA_X100 < 10 || GAMMA_X100 > 500)) begin : g_gamma_x100
      GAMMA_X100_must_be_0_or_10_to_500 stop ();
    end
    if (HARD_RESET != 0 && HARD_RESET != 1) begin : g_hard_reset
      HARD_RESET_must_be_0_or_1 stop ();
    end
    if (ROW_BINARY != 0 && ROW_BINARY != 1) begin : g_row_binary
      ROW_BINARY_must_be_0_or_1 stop ();
    end
    if (SOUT_DELAY_NS < 0 || SOUT_DELAY_NS > 250) begin : g_sout_delay_ns
      SOUT_DELAY_NS_must_be_0_to_250 stop ();
    end
    if (TEST_ANY_ROW != 0 && TEST_ANY_ROW != 1) begin : g_test_any_row
      TEST_ANY_ROW_must_be_0_or_1 stop ();
    end
  endgenerate

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
