// PicoRV32 with its memory. What it asks of 0x8000_0000 and above goes out on AXI4-Lite.
// The processor makes one access at a time, and holds its address until the response.
module pico_axil (
    input wire clk, rst, irq,

    output wire        awvalid, wvalid, bready, arvalid, rready,
    input  wire        awready, wready, bvalid, arready, rvalid,
    output wire [31:0] addr, wdata,
    output wire [ 3:0] wstrb,
    input  wire [31:0] rdata
);
  wire cpu_awvalid, cpu_wvalid, cpu_arvalid;
  wire [31:0] memory_rdata;
  reg memory_bvalid, memory_rvalid;

  wire memory_write = cpu_awvalid && cpu_wvalid && !addr[31];
  wire memory_read = cpu_arvalid && !addr[31];

  picorv32_axi #(.ENABLE_FAST_MUL(1), .ENABLE_DIV(1), .ENABLE_IRQ(1), .REGS_INIT_ZERO(1)) cpu (
      .clk(clk), .resetn(!rst), .irq({28'd0, irq, 3'd0}),
      .mem_axi_awvalid(cpu_awvalid), .mem_axi_awready(awready || memory_write), .mem_axi_awaddr(addr),
      .mem_axi_wvalid(cpu_wvalid), .mem_axi_wready(wready || memory_write),
      .mem_axi_wdata(wdata), .mem_axi_wstrb(wstrb),
      .mem_axi_bvalid(bvalid || memory_bvalid), .mem_axi_bready(bready),
      .mem_axi_arvalid(cpu_arvalid), .mem_axi_arready(arready || memory_read),
      .mem_axi_rvalid(rvalid || memory_rvalid), .mem_axi_rready(rready),
      .mem_axi_rdata(addr[31] ? rdata : memory_rdata)
  );

  assign awvalid = cpu_awvalid && addr[31];
  assign wvalid  = cpu_wvalid && addr[31];
  assign arvalid = cpu_arvalid && addr[31];

  pico_memory memory (clk, addr, memory_write ? wstrb : 4'd0, wdata, memory_rdata);
  always @(posedge clk) begin
    memory_bvalid <= memory_write && !rst;
    memory_rvalid <= memory_read && !rst;
  end
endmodule
