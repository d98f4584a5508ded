// A processor and two TLC5940s, joined by Wishbone or by AXI4-Lite.
module pico_soc #(
    parameter AXI = 0
) (
    input  wire clk, rst,
    output wire led_sclk, led_sin, led_xlat, led_blank, led_gsclk, led_vprg, led_dcprg,
    input  wire led_sout, led_xerr
);
  wire [31:0] adr, wdata, rdata;
  wire [3:0] sel;
  wire irq;

  generate
    if (AXI == 0) begin : g_wishbone
      wire cyc, stb, we, ack;
      pico_wb processor (clk, rst, irq, cyc, stb, we, adr, wdata, sel, rdata, ack);

      tlc5940_wb #(.CLK_HZ(25000000), .CHIPS(2), .PWM_BITS(9), .BUS_WAIT(1), .READ_BACK(1), .BUS_ERRORS(0)) leds (
          .clk(clk), .rst(rst), .irq(irq),
          .wb_cyc_i(cyc), .wb_stb_i(stb), .wb_we_i(we), .wb_adr_i(adr[18:2]), .wb_sel_i(sel),
          .wb_dat_i(wdata), .wb_dat_o(rdata), .wb_ack_o(ack),
          .sclk(led_sclk), .sin(led_sin), .xlat(led_xlat), .blank(led_blank), .gsclk(led_gsclk),
          .vprg(led_vprg), .dcprg(led_dcprg), .sout(led_sout), .xerr(led_xerr)
      );
    end else begin : g_axi
      wire awvalid, wvalid, bready, arvalid, rready, awready, wready, bvalid, arready, rvalid;
      pico_axil processor (
          clk, rst, irq, awvalid, wvalid, bready, arvalid, rready, awready, wready, bvalid, arready, rvalid,
          adr, wdata, sel, rdata
      );

      tlc5940_vivado #(.CLK_HZ(25000000), .CHIPS(2), .PWM_BITS(9)) leds (
          .aclk(clk), .aresetn(!rst), .irq(irq),
          .s_axil_awvalid(awvalid), .s_axil_awready(awready), .s_axil_awaddr(adr[18:0]),
          .s_axil_wvalid(wvalid), .s_axil_wready(wready), .s_axil_wdata(wdata), .s_axil_wstrb(sel),
          .s_axil_bvalid(bvalid), .s_axil_bready(bready),
          .s_axil_arvalid(arvalid), .s_axil_arready(arready), .s_axil_araddr(adr[18:0]),
          .s_axil_rvalid(rvalid), .s_axil_rready(rready), .s_axil_rdata(rdata),
          .sclk(led_sclk), .sin(led_sin), .xlat(led_xlat), .blank(led_blank), .gsclk(led_gsclk),
          .vprg(led_vprg), .dcprg(led_dcprg), .sout(led_sout), .xerr(led_xerr)
      );
    end
  endgenerate
endmodule
