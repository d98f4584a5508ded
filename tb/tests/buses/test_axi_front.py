"""AXI4-Lite clock by clock, under a master that leaves responses waiting and resets in the middle of an access."""

import pytest

# It offers a write, a read or both, and prints the handshakes and responses on each of CLOCKS clocks. Then it resets
# the block, and offers the same again. FRAMES can only be read, and COMMIT only written.
BOARD = """
module board;
  parameter HARD_RESET = 0, WRITE = 0, READ = 0, CLOCKS = 20, WRITE_TO = 'h20, READ_FROM = 'h10;
  reg clk = 0, rst = HARD_RESET, awvalid = 0, arvalid = 0;
  wire awready, wready, arready, bvalid, rvalid;
  wire [1:0] bresp, rresp;
  tlc5940_axil #(.HARD_RESET(HARD_RESET)) dut (
      .clk(clk), .rst(rst), .s_axil_awvalid(awvalid), .s_axil_wvalid(awvalid), .s_axil_arvalid(arvalid),
      .s_axil_awaddr(WRITE_TO[18:0]), .s_axil_araddr(READ_FROM[18:0]), .s_axil_wdata(32'd0), .s_axil_wstrb(4'hf),
      .s_axil_awready(awready), .s_axil_wready(wready), .s_axil_arready(arready), .s_axil_bready(1'b0),
      .s_axil_rready(1'b0), .s_axil_bvalid(bvalid), .s_axil_bresp(bresp), .s_axil_rvalid(rvalid), .s_axil_rresp(rresp));
  always #1 clk = !clk;
  task watch(input integer clocks);
    repeat (clocks) begin
      $write("%b%b%b%b%b%0d%0d ", awready, wready, arready, bvalid, rvalid, bresp, rresp);
      #2;
    end
  endtask
  initial begin
    #0 watch(1);
    repeat (2) begin
      {rst, awvalid, arvalid} = {1'b0, WRITE[0], READ[0]};
      watch($time == 2 ? CLOCKS : 20);
      rst = 1;
      #2;
    end
    $finish;
  end
endmodule
"""
REST = "0000000"


def expected(write_taken, read_taken, bresp=0, rresp=0):
    """The master keeps offering, and nothing more is taken while its response waits."""
    for clock in range(20):
        written, read = clock >= write_taken + 4, clock >= read_taken + 7
        flags = clock == write_taken, clock == write_taken, clock == read_taken, written, read
        yield "".join(f"{flag:d}" for flag in flags) + f"{bresp * written}{rresp * read}"


@pytest.mark.parametrize("hard", [0, 1])
@pytest.mark.parametrize(("write", "read", "taken"), [(1, 0, (1, 99)), (0, 1, (99, 1)), (1, 1, (1, 6))])
def test_a_write_is_answered_in_5_clocks_and_a_read_in_8_and_the_write_goes_first(icarus, hard, write, read, taken):
    seen = icarus.printed("tlc5940_axil", BOARD, HARD_RESET=hard, WRITE=write, READ=read).split()
    assert seen == ["xxxxxXX" if hard else REST, *[*expected(*taken)] * 2]


@pytest.mark.parametrize("clocks", [1, 2, 3, 4, 5, 6, 7, 12, 13, 14])
def test_a_reset_on_any_clock_drops_the_accesses_and_their_errors(icarus, clocks):
    seen = icarus.printed("tlc5940_axil", BOARD, WRITE=1, READ=1, WRITE_TO=0x10, READ_FROM=0x20, CLOCKS=clocks).split()
    whole = list(expected(1, 6, bresp=2, rresp=2))
    assert seen == [REST, *whole[:clocks], *whole]
