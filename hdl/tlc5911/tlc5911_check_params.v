// Stops elaboration when a parameter of tlc5911_ctrl is impossible, as tlc_check_params does.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc5911_check_params #(
    parameter CLK_HZ        = 60000000,
    parameter PWM_BITS      = 10,
    parameter PORT_B        = 1,
    parameter DPOL          = 1,
    parameter GSPOL         = 1,
    parameter MAG           = 0,
    parameter DCLK_MAX_HZ   = 15000000,
    parameter GSCLK_MAX_HZ  = 8000000,
    parameter PLLCLK_MAX_HZ = 16000000,
    parameter PANEL_DIMMING = 0
) ();

  generate
    if (PWM_BITS < 6 || PWM_BITS > 10) begin : g_pwm_bits
      PWM_BITS_must_be_6_to_10 stop ();
    end
    if (PORT_B != 0 && PORT_B != 1) begin : g_port_b
      PORT_B_must_be_0_or_1 stop ();
    end
    if (DPOL != 0 && DPOL != 1) begin : g_dpol
      DPOL_must_be_0_or_1 stop ();
    end
    if (GSPOL != 0 && GSPOL != 1) begin : g_gspol
      GSPOL_must_be_0_or_1 stop ();
    end
    if (MAG < 0 || MAG > 7) begin : g_mag
      MAG_must_be_0_to_7 stop ();
    end
    if (DCLK_MAX_HZ < 100000 || DCLK_MAX_HZ > 15000000) begin : g_dclk_max_hz
      DCLK_MAX_HZ_must_be_100_kHz_to_15_MHz stop ();
    end
    // A reset waits for the end of a GSCLK period, and must be dark within 2 us.
    if (GSCLK_MAX_HZ < 1000000 || GSCLK_MAX_HZ > 8000000) begin : g_gsclk_max_hz
      GSCLK_MAX_HZ_must_be_1_to_8_MHz stop ();
    end
    // PLLCLK is CLK_HZ over a whole number, and the oscillator has no band below 3 MHz (Table 7).
    if (PLLCLK_MAX_HZ > 16000000 || PLLCLK_MAX_HZ < CLK_HZ / (CLK_HZ / 3000000)) begin : g_pllclk
      PLLCLK_MAX_HZ_must_allow_a_PLLCLK_of_3_to_16_MHz stop ();
    end
    if (PANEL_DIMMING != 0 && PANEL_DIMMING != 1) begin : g_panel_dimming
      PANEL_DIMMING_must_be_0_or_1 stop ();
    end
  endgenerate

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
