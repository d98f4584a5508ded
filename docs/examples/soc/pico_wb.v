// PicoRV32 with its memory. What it asks of 0x8000_0000 and above goes out on Wishbone.
module pico_wb (
    input wire clk, rst, irq,

    output wire        cyc, stb, we,
    output wire [31:0] adr, wdata,
    output wire [ 3:0] sel,
    input  wire [31:0] rdata,
    input  wire        ack
);
  wire cpu_stb;
  wire [31:0] memory_rdata;
  reg memory_ack;

  picorv32_wb #(.ENABLE_FAST_MUL(1), .ENABLE_DIV(1), .ENABLE_IRQ(1), .REGS_INIT_ZERO(1)) cpu (
      .wb_clk_i(clk), .wb_rst_i(rst), .irq({28'd0, irq, 3'd0}),
      .wbm_cyc_o(cyc), .wbm_stb_o(cpu_stb), .wbm_we_o(we), .wbm_adr_o(adr), .wbm_dat_o(wdata), .wbm_sel_o(sel),
      .wbm_dat_i(adr[31] ? rdata : memory_rdata), .wbm_ack_i(ack || memory_ack)
  );

  wire to_memory = cpu_stb && !adr[31] && !memory_ack;
  assign stb = cpu_stb && adr[31];

  pico_memory memory (clk, adr, to_memory && we ? sel : 4'd0, wdata, memory_rdata);
  always @(posedge clk) memory_ack <= to_memory && !rst;
endmodule
