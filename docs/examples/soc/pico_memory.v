// 8 KiB of ROM at 0, from firmware.hex, and 4 KiB of RAM at 0x0100_0000. A word follows its address by one clock.
module pico_memory (
    input  wire        clk,
    input  wire [31:0] addr,
    input  wire [ 3:0] write,
    input  wire [31:0] wdata,
    output reg  [31:0] rdata
);
  reg [31:0] rom[0:2047], ram[0:1023];
  integer i;

  initial $readmemh("firmware.hex", rom);

  always @(posedge clk) begin
    for (i = 0; i < 4; i = i + 1) if (write[i]) ram[addr[11:2]][8*i+:8] <= wdata[8*i+:8];
    rdata <= addr[24] ? ram[addr[11:2]] : rom[addr[12:2]];
  end
endmodule
