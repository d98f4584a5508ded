// One property, with the cover which shows that it is not vacuous.
`default_nettype none

module tlc_rule (
    input wire when,
    input wire holds
);

  always @* begin
    if (when && !proof.cut) rule : assert (holds);
    tried : cover (when && !proof.cut);
  end

endmodule

`default_nettype wire
