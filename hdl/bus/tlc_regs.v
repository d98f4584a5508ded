// The registers of tlc_regs.rdl, between a bus front end and a controller's host port.
// See docs/buses.md.
//
// It never waits for the controller: `reg_done` comes 3 clocks after the `reg_start` of a write and
// 6 after that of a read, and what the controller cannot take then is refused. The next access may
// start on the clock after `reg_done`. `reg_rdata` changes only with the `reg_done` of a read.
`default_nettype none

module tlc_regs #(
    parameter PART         = 'h5940,
    parameter CHIPS        = 1,
    parameter LANES        = 1,
    parameter ROWS         = 1,
    parameter GS_BITS      = 12,  // as shown
    parameter DC_BITS      = 0,   // 0 leaves a window out
    parameter BC_BITS      = 0,
    parameter BC_PER_CHIP  = 0,
    parameter DIVIDER_BITS = 0,
    parameter GAMMA_X100   = 0,
    parameter EEPROM       = 0,
    parameter STREAM       = 0,
    parameter BUS_ERRORS   = 1
) (
    input wire clk,
    input wire rst,

    input  wire        reg_start,
    input  wire        reg_write,
    input  wire [18:2] reg_addr,
    input  wire [31:0] reg_wdata,
    input  wire [ 3:0] reg_strobe,
    output reg         reg_done = 1'b0,
    output wire        reg_error,
    output reg  [31:0] reg_rdata = 0,

    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,
    output reg         irq = 1'b0,

    input  wire        ready,
    output wire        wr_en,
    output wire [ 1:0] wr_sel,
    output wire [15:0] wr_addr,
    output wire [11:0] wr_data,
    output wire        commit,
    input  wire        shown,
    output wire        cmd_valid,
    output wire [ 2:0] cmd,
    input  wire        cmd_ready,
    output wire [ 9:0] status_chip,
    input  wire [15:0] status_open,
    input  wire [15:0] status_tested,
    input  wire        status_hot,
    input  wire        status_broken,
    input  wire        fault_open,
    input  wire        fault_hot,
    input  wire        fault_chain
);

  generate
    if (STREAM != 0 && STREAM != 1) begin : g_stream_flag
      STREAM_must_be_0_or_1 stop ();
    end
    if (BUS_ERRORS != 0 && BUS_ERRORS != 1) begin : g_bus_errors
      BUS_ERRORS_must_be_0_or_1 stop ();
    end
  endgenerate

  localparam [18:0] ID = 'h00, GEOMETRY = 'h04, FORMAT = 'h08, STATUS = 'h0c, FRAMES = 'h10;
  localparam [18:0] CONTROL = 'h14, IRQ_STATUS = 'h18, IRQ_ENABLE = 'h1c;
  localparam [18:0] COMMIT = 'h20, COMMAND = 'h24;
  localparam [18:0] CHIP_LEDS = 'h1000, CHIP_FLAGS = 'h2000, DIVIDER = 'h3000, BRIGHTNESS = 'h4000;
  localparam [18:0] DOT_CORRECTION = 'h10000, GRAYSCALE = 'h40000;

  localparam [15:0] MAGIC_AND_VERSION = 'h7c01, EEPROM_KEY = 'hee22;
  localparam [2:0] PROGRAM_EEPROM = 2;

  localparam ALL_CHIPS = LANES * CHIPS;
  localparam WORDS = ROWS * 16 * ALL_CHIPS;
  localparam integer VALUE_BITS = GAMMA_X100 != 0 ? 8 : GS_BITS;
  localparam [31:0] ID_WORD = MAGIC_AND_VERSION * 'h10000 + PART;
  localparam [31:0] GEOMETRY_WORD = ROWS << 16 | LANES << 8 | CHIPS;
  localparam [31:0] FORMAT_WORD = EEPROM << 19 | STREAM << 18 | (GAMMA_X100 != 0 ? 1 : 0) << 17
      | BC_PER_CHIP << 16 | DIVIDER_BITS << 12 | BC_BITS << 8 | DC_BITS << 4 | VALUE_BITS;
  localparam [7:0] IRQ_BITS = STREAM != 0 ? 8'hff : 8'h3f;

  // The access, held from its start. Bit n of `age` is high n + 1 clocks later.
  reg [4:0] age = 0;
  reg writing = 1'b0;
  reg [18:0] addr = 0;
  reg [31:0] data;
  reg [3:0] strobe;

  // Whether `offset` is one of the first `count` words of a window of 2^bits bytes.
  function in_window(input [18:0] offset, input [18:0] base, input integer bits, input integer count);
    integer i;
    begin
      // Bit by bit, as synthesis tools spend a carry chain on `<`.
      in_window = 1'b0;
      for (i = 2; i < bits; i = i + 1)
        in_window = count[i-2] ? in_window || !offset[i] : in_window && !offset[i];
      in_window = (in_window || count[bits-2]) && offset >> bits == base >> bits;
    end
  endfunction

  wire at_gs = in_window(addr, GRAYSCALE, 18, WORDS);
  wire at_dc = in_window(addr, DOT_CORRECTION, 16, DC_BITS != 0 ? 16 * ALL_CHIPS : 0);
  wire at_bc = in_window(addr, BRIGHTNESS, 12, BC_BITS == 0 ? 0 : BC_PER_CHIP != 0 ? ALL_CHIPS : 1);
  wire at_divider = DIVIDER_BITS != 0 && addr == DIVIDER;
  wire at_chip = in_window(addr, CHIP_LEDS, 12, ALL_CHIPS) || in_window(addr, CHIP_FLAGS, 12, ALL_CHIPS);
  wire at_value = at_gs || at_dc || at_bc || at_divider;
  wire at_setting = addr == CONTROL || addr == IRQ_STATUS || addr == IRQ_ENABLE;

  // The buffers cannot be read, so half a value cannot be merged into them.
  wire torn = VALUE_BITS > 8 && at_gs && strobe[0] != strobe[1];
  wire locked = EEPROM != 0 && addr == COMMAND && strobe[0] && data[2:0] == PROGRAM_EEPROM
      && {strobe[3:2], data[31:16]} != {2'b11, EEPROM_KEY};
  wire writable = (at_value || at_setting || addr == COMMIT || addr == COMMAND) && !torn && !locked;
  wire readable = at_chip || in_window(addr, ID, 5, 8);
  wire effective = age[0] && writing && writable && strobe[0];

  // What the access is, a clock after it was taken. The `do_` flags last one clock.
  reg legal = 1'b0, per_chip = 1'b0;
  reg do_value = 1'b0, do_commit = 1'b0, do_command = 1'b0, do_setting = 1'b0;
  wire [3:0] do_d = effective ? {at_value, addr == COMMIT && data[0], addr == COMMAND, at_setting} : 4'd0;

  wire streaming, stream_commit, too_short, too_long;
  wire [15:0] stream_addr;
  wire [11:0] stream_data;
  wire free = ready && !streaming;

  // A read takes longer, since the chip's status may follow `status_chip` by 4 clocks.
  wire finish = writing ? age[1] : age[4];
  wire too_early = (do_value || do_commit) && !free || (do_command || per_chip) && !cmd_ready;
  wire refuse = finish && (!legal || too_early);

  reg refused = 1'b0, hold = 1'b0, running = 1'b0;
  reg [2:0] faults_before = 0;
  reg [7:0] irq_status = 0, irq_enable = 0;
  reg [15:0] frames = 0;

  wire [2:0] faults = {fault_chain, fault_hot, fault_open};
  wire [7:0] events = {too_long, too_short, refused, faults & ~faults_before, running && cmd_ready, shown};
  wire [7:0] cleared = do_setting && addr[4:2] == IRQ_STATUS[4:2] ? data[7:0] : 8'd0;
  wire [7:0] irq_status_d = (irq_status & ~cleared | events) & IRQ_BITS;
  wire irq_d = |(irq_status & irq_enable);
  wire running_d = cmd_ready ? do_command : running;
  wire [4:0] age_d = {age[3:2], age[1] && !writing, age[0], reg_start};

  always @(posedge clk) begin
    if (reg_start) {writing, addr[18:2], data, strobe} <= {reg_write, reg_addr, reg_wdata, reg_strobe};
    if (age[0]) {legal, per_chip} <= {writing ? writable : readable, at_chip};
    {age, do_value, do_commit, do_command, do_setting, reg_done, refused} <= {age_d, do_d, finish, refuse};
    {faults_before, irq_status, irq, running} <= {faults, irq_status_d, irq_d, running_d};
    if (shown) frames <= frames + 1'b1;

    if (do_setting) begin
      if (addr[4:2] == CONTROL[4:2]) hold <= data[0] && STREAM != 0;
      if (addr[4:2] == IRQ_ENABLE[4:2]) irq_enable <= data[7:0] & IRQ_BITS;
    end

    if (age[4]) begin
      if (refuse) reg_rdata <= 0;
      else if (per_chip) reg_rdata <= addr[12] ? {status_tested, status_open} : {30'd0, status_broken, status_hot};
      else
        case (addr[4:2])
          ID[4:2]: reg_rdata <= ID_WORD;
          GEOMETRY[4:2]: reg_rdata <= GEOMETRY_WORD;
          FORMAT[4:2]: reg_rdata <= FORMAT_WORD;
          STATUS[4:2]: reg_rdata <= {27'd0, faults, cmd_ready, free};
          FRAMES[4:2]: reg_rdata <= {16'd0, frames};
          CONTROL[4:2]: reg_rdata <= {31'd0, hold};
          IRQ_STATUS[4:2]: reg_rdata <= {24'd0, irq_status};
          IRQ_ENABLE[4:2]: reg_rdata <= {24'd0, irq_enable};
        endcase
    end

    if (rst) begin
      {age, do_value, do_commit, do_command, do_setting, reg_done, refused} <= 0;
      {hold, running, faults_before, irq_status, irq_enable, irq, frames} <= 0;
    end
  end

  assign reg_error = refused && BUS_ERRORS != 0;

  // Only legal writes get this far, and one address bit tells their windows apart.
  wire [1:0] value_sel = addr[18] ? 2'd0 : addr[16] ? 2'd1 : addr[14] ? 2'd2 : 2'd3;
  wire [15:0] value_addr = addr[18] ? addr[17:2] : addr[16] ? {2'd0, addr[15:2]} : {6'd0, addr[11:2]};

  assign {wr_en, commit} = streaming ? {1'b1, stream_commit} : {do_value && ready, do_commit && ready};
  assign {wr_sel, wr_addr, wr_data} = streaming ? {2'd0, stream_addr, stream_data} : {value_sel, value_addr, data[11:0]};
  assign {cmd_valid, cmd} = {do_command && cmd_ready, data[2:0]};
  assign status_chip = addr[11:2];

  generate
    if (STREAM != 0) begin : g_stream
      tlc_stream #(
          .WORDS(WORDS),
          .BITS (VALUE_BITS)
      ) stream (
          .clk          (clk),
          .rst          (rst),
          .s_axis_tdata (s_axis_tdata),
          .s_axis_tlast (s_axis_tlast),
          .s_axis_tvalid(s_axis_tvalid),
          .s_axis_tready(s_axis_tready),
          .hold         (hold),
          .too_short    (too_short),
          .too_long     (too_long),
          .ready        (ready),
          .wr_en        (streaming),
          .wr_addr      (stream_addr),
          .wr_data      (stream_data),
          .commit       (stream_commit)
      );
    end else begin : g_no_stream
      wire unused_stream = &{s_axis_tdata, s_axis_tlast, s_axis_tvalid};
      assign {s_axis_tready, too_short, too_long, streaming, stream_addr, stream_data, stream_commit} = 0;
    end
  endgenerate

  wire unused = &data[15:12];

endmodule

`default_nettype wire
