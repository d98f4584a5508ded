// The pins of every chip, for a test to drive.
`timescale 1ns / 1ps
module chips (
    input wire a_sclk, a_xlat, a_blank, a_gsclk,
    input wire [1:0] a_sin, a_sout, a_row,
    input wire b_gssclk, b_gssin, b_xgslat, b_blank, b_dcsclk, b_dcsin, b_xdclat, b_dcsout,
    input wire c_dclk, c_xlatch, c_blank, c_gsclk, c_rsel0,
    input wire [9:0] c_din, c_dout,
    input wire d_sclk, d_sin, d_latch, d_blank, d_csel0, d_csel1, d_csel2,
    input wire e_sclk, e_sin, e_xlat, e_blank, e_sout,
    input wire f_scki, f_sdti, f_sdto,
    input wire g_sclk, g_sin, g_xlat, g_blank, g_gsclk, g_sout, g_xerr,
    input wire [2:0] g_row
);
    wire used = &{a_sclk, a_xlat, a_blank, a_gsclk, a_sin, a_sout, a_row,
                  b_gssclk, b_gssin, b_xgslat, b_blank, b_dcsclk, b_dcsin, b_xdclat, b_dcsout,
                  c_dclk, c_xlatch, c_blank, c_gsclk, c_rsel0, c_din, c_dout,
                  d_sclk, d_sin, d_latch, d_blank, d_csel0, d_csel1, d_csel2,
                  e_sclk, e_sin, e_xlat, e_blank, e_sout, f_scki, f_sdti, f_sdto,
                  g_sclk, g_sin, g_xlat, g_blank, g_gsclk, g_sout, g_xerr, g_row};
endmodule
