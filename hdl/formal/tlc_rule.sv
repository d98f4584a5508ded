// One property, with the cover which shows that it is not vacuous.
`default_nettype none

module tlc_rule (
    input wire excused,
    input wire when,
    input wire holds
);

  always @* begin
    if (when && !excused) rule : assert (holds);
    tried : cover (when && !excused);
  end

endmodule

`default_nettype wire
