// For covers.ys: a cover becomes the assertion that it has been reached. `miter` then raises `trigger` while any has not.
module \$cover (
    input wire A,
    input wire EN
);

  wire reached;
  (* init = 1'b0 *) wire earlier;
  assign reached = earlier || A && EN;

  \$ff #(.WIDTH(1)) memory (.D(reached), .Q(earlier));
`ifdef EACH
  \$assert _TECHMAP_REPLACE_ (.A(!reached), .EN(1'b1));
`else
  \$assert _TECHMAP_REPLACE_ (.A(reached), .EN(1'b1));
`endif

endmodule
