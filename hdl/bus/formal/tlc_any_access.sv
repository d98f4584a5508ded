// Any address, data and strobes. The dice only make meaningful ones common in the random search.
`default_nettype none

module tlc_any_access (
    output wire [18:0] addr,
    output wire [31:0] data,
    output wire [ 3:0] strobe
);

  wire [18:2] any_addr;
  wire [31:0] any_data;
  wire [3:0] any_strobe;
  wire [3:0] dice;

  assign addr = {any_addr, 2'b00} & (dice[1:0] == 0 ? 'h7ffff : dice[1:0] == 1 ? 'h5001c : dice[0] ? 'h3c : 'h7004);
  assign data = {dice[2] ? 16'hee22 : any_data[31:16], any_data[15:0]};
  assign strobe = any_strobe | {4{dice[3]}};

endmodule

`default_nettype wire
