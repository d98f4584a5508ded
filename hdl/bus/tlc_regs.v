// The registers of tlc_regs.rdl, between a bus front end and a controller's host port.
// See docs/buses.md.
//
// `reg_done` comes 3 clocks after the `reg_start` of a write and 6 after that of a read, and what
// the controller cannot take then is refused. With BUS_WAIT such an access is tried again, until
// BUS_WAIT_US have passed or `reg_awaited` is low. The next access may start on the clock after
// `reg_done`. `reg_rdata` changes only during a read.
`default_nettype none
// verilator lint_off TIMESCALEMOD

module tlc_regs #(
    parameter PART          = 'h5940,
    parameter CHIPS         = 1,
    parameter LANES         = 1,
    parameter ROWS          = 1,
    parameter GS_BITS       = 12,  // as shown
    parameter DC_BITS       = 0,   // 0 leaves a window out
    parameter BC_BITS       = 0,
    parameter BC_PER_CHIP   = 0,
    parameter DIVIDER_BITS  = 0,
    parameter GAMMA_X100    = 0,
    parameter EEPROM        = 0,
    parameter STREAM        = 0,
    parameter BUS_ERRORS    = 1,
    parameter BUS_WAIT      = 0,
    parameter BUS_WAIT_US   = 1000000,
    parameter READ_BACK     = 0,
    parameter CLK_HZ        = 60000000,
    parameter TEST_ANY_ROW  = 0,
    parameter HARD_RESET    = 0,
    parameter CHIP_CHANNELS = 16,  // outputs of one chip, up to 64
    parameter DATA_BITS     = 12,  // of wr_data, 12 to 16
    parameter BC_GROUPS     = 1    // with BC_PER_CHIP: brightness values of one chip, up to 4
) (
    input wire clk,
    input wire rst,

    input  wire        reg_start,
    input  wire        reg_write,
    input  wire [18:2] reg_addr,
    input  wire [31:0] reg_wdata,
    input  wire [ 3:0] reg_strobe,
    output reg         reg_done,
    output wire        reg_error,
    output reg  [31:0] reg_rdata,

    input  wire [15:0] s_axis_tdata,
    input  wire        s_axis_tlast,
    input  wire        s_axis_tvalid,
    output wire        s_axis_tready,
    output wire        irq,

    input  wire                     ready,
    output wire                     wr_en,
    output wire [              1:0] wr_sel,
    output wire [             15:0] wr_addr,
    output wire [    DATA_BITS-1:0] wr_data,
    output wire                     commit,
    input  wire                     shown,
    output wire                     cmd_valid,
    output wire [              2:0] cmd,
    input  wire                     cmd_ready,
    output wire [              9:0] status_chip,
    input  wire [CHIP_CHANNELS-1:0] status_open,
    input  wire [CHIP_CHANNELS-1:0] status_tested,
    input  wire                     status_hot,
    input  wire                     status_broken,
    input  wire                     fault_open,
    input  wire                     fault_hot,
    input  wire                     fault_chain,

    input wire reg_awaited
);

  generate
    if (STREAM != 0 && STREAM != 1) begin : g_check_stream
      STREAM_must_be_0_or_1 stop ();
    end
    if (BUS_ERRORS != 0 && BUS_ERRORS != 1) begin : g_check_bus_errors
      BUS_ERRORS_must_be_0_or_1 stop ();
    end
    if (BUS_WAIT != 0 && BUS_WAIT != 1) begin : g_check_bus_wait
      BUS_WAIT_must_be_0_or_1 stop ();
    end
    if (BUS_WAIT_US < 1 || BUS_WAIT_US > 10000000) begin : g_check_bus_wait_us
      BUS_WAIT_US_must_be_1_to_10000000 stop ();
    end
    if (READ_BACK != 0 && READ_BACK != 1) begin : g_check_read_back
      READ_BACK_must_be_0_or_1 stop ();
    end
  endgenerate

  localparam [18:0] ID = 'h00, GEOMETRY = 'h04, FORMAT = 'h08, STATUS = 'h0c, FRAMES = 'h10;
  localparam [18:0] CONTROL = 'h14, IRQ_STATUS = 'h18, IRQ_ENABLE = 'h1c;
  localparam [18:0] COMMIT = 'h20, COMMAND = 'h24;
  localparam [18:0] CHIP_LEDS = 'h1000, CHIP_FLAGS = 'h2000, DIVIDER = 'h3000, BRIGHTNESS = 'h4000;
  localparam [18:0] CHIP_LEDS_16 = 'h9000, DOT_CORRECTION = 'h10000, GRAYSCALE = 'h40000;

  // A driver that knows only version 1 would get any other chip's geometry wrong.
  localparam VERSION_1 = CHIP_CHANNELS == 16 && DATA_BITS == 12 && BC_GROUPS == 1;
  localparam [15:0] MAGIC_AND_VERSION = VERSION_1 ? 'h7c01 : 'h7c02, EEPROM_KEY = 'hee22;
  localparam [2:0] PROGRAM_EEPROM = 2;

  localparam ALL_CHIPS = LANES * CHIPS;
  localparam CHANNELS = CHIP_CHANNELS * ALL_CHIPS;
  localparam GROUPS = BC_PER_CHIP != 0 ? BC_GROUPS * ALL_CHIPS : 1;
  localparam WORDS = ROWS * CHANNELS;
  localparam integer VALUE_BITS = GAMMA_X100 != 0 ? 8 : GS_BITS;

  localparam [31:0] ID_WORD = MAGIC_AND_VERSION * 'h10000 + PART;
  localparam [31:0] GEOMETRY_WORD = (CHIP_CHANNELS == 16 ? 0 : CHIP_CHANNELS) << 24 | ROWS << 16 | LANES << 8 | CHIPS;
  localparam [31:0] FORMAT_WORD = VALUE_BITS % 16
      | DC_BITS << 4
      | BC_BITS << 8
      | DIVIDER_BITS << 12
      | BC_PER_CHIP << 16
      | (GAMMA_X100 != 0 ? 1 : 0) << 17
      | STREAM << 18
      | EEPROM << 19
      | BUS_WAIT << 20
      | READ_BACK << 21
      | TEST_ANY_ROW << 22
      | (BC_GROUPS - 1) << 24;

  // ---- The access, held from its start, and what it asks for.

  reg writing;
  reg [18:0] addr;
  reg [31:0] data;
  reg [3:0] strobe;

  always @(posedge clk)
    if (reg_start) begin
      writing <= reg_write;
      addr    <= {reg_addr, 2'b00};
      data    <= reg_wdata;
      strobe  <= reg_strobe;
    end

  // Whether the build has this word of a window, whichever window it is in.
  wire is_dot, is_channel, is_group, is_chip;
  // Dot correction's window goes on past 0x1ffff only where the channels need it.
  wire [1:0] dc_page = CHANNELS > 16384 ? addr[17:16] - 1'b1 : 2'd0;
  wire [15:0] channel = {dc_page, addr[15:2]};
  tlc_below #(.BITS(16), .LIMIT(WORDS)) dots (.value(addr[17:2]), .below(is_dot));
  tlc_below #(.BITS(16), .LIMIT(CHANNELS)) channels (.value(channel), .below(is_channel));
  tlc_below #(.BITS(12), .LIMIT(GROUPS)) groups (.value(addr[13:2]), .below(is_group));
  tlc_below #(.BITS(10), .LIMIT(ALL_CHIPS)) chips (.value(addr[11:2]), .below(is_chip));

  wire at_gs = addr[18] == GRAYSCALE[18] && is_dot;
  wire at_dc = DC_BITS != 0 && addr[18:16] == DOT_CORRECTION[18:16] + dc_page && is_channel;
  wire at_bc = BC_BITS != 0 && addr[18:14] == BRIGHTNESS[18:14] && is_group;
  wire at_divider = DIVIDER_BITS != 0 && addr == DIVIDER;
  wire at_more_leds = addr[18:14] == CHIP_LEDS_16[18:14] && addr[13:12] != 0 && addr[13:12] * 16 < CHIP_CHANNELS;
  wire at_chip = (addr[18:12] == CHIP_LEDS[18:12] || addr[18:12] == CHIP_FLAGS[18:12] || at_more_leds) && is_chip;
  wire at_value = at_gs || at_dc || at_bc || at_divider;
  wire at_setting = addr == CONTROL || addr == IRQ_STATUS || addr == IRQ_ENABLE;

  // Half a value needs the other half, which only READ_BACK has.
  wire half_value = VALUE_BITS > 8 && at_gs && strobe[0] != strobe[1];
  wire torn = half_value && READ_BACK == 0;
  wire has_key = strobe[3:2] == 2'b11 && data[31:16] == EEPROM_KEY;
  wire locked = EEPROM != 0 && addr == COMMAND && strobe[0] && data[2:0] == PROGRAM_EEPROM && !has_key;
  wire writable = (at_value || at_setting || addr == COMMIT || addr == COMMAND) && !torn && !locked;
  wire readable = addr[18:5] == ID[18:5] || at_chip || READ_BACK != 0 && at_value;

  // Only legal accesses use these, and a bit or two of the address tell their windows apart.
  wire in_dc = addr[16] || CHANNELS > 16384 && addr[17];
  wire [1:0] value_sel = addr[18] ? 2'd0 : in_dc ? 2'd1 : addr[14] ? 2'd2 : 2'd3;
  wire [1:0] bc_page = GROUPS > 1024 && addr[14] ? addr[13:12] : 2'd0;
  wire [15:0] value_addr = addr[18] ? addr[17:2] : in_dc ? channel : {4'd0, bc_page, addr[11:2]};

  // ---- One try at it. Bit n of `age` is high n + 1 clocks after the try began:
  // 0 decodes, 1 carries out a write, and 4 takes a read's word, as a chip's status needs 4 clocks.

  reg [4:0] age;
  reg legal, reads_chip, reads_value, status_is_old;     // from the decoding on
  reg do_value, do_commit, do_command, do_setting;       // one clock, with age[1]
  reg refused;                                           // one clock, with `reg_done`
  reg hold;                                              // CONTROL.HOLD

  wire streaming, clearing, may_wait;
  wire port_ready = ready && !clearing;
  wire free = port_ready && !streaming;  // STATUS.READY

  wire acts = age[0] && writing && writable && (strobe[0] || half_value);
  wire finish = writing ? age[1] : age[4];
  wire port_is_busy = (do_value || do_commit) && !free;
  wire too_early = port_is_busy || do_command && !cmd_ready || reads_chip && status_is_old;
  wire retry = finish && too_early && may_wait;
  wire fails = !legal || too_early;

  initial
    if (HARD_RESET == 0) begin
      age        = 0;
      do_value   = 1'b0;
      do_commit  = 1'b0;
      do_command = 1'b0;
      do_setting = 1'b0;
      reg_done   = 1'b0;
      refused    = 1'b0;
      hold       = 1'b0;
    end

  always @(posedge clk) begin
    age[0]   <= reg_start || retry;
    age[1]   <= age[0];
    age[2]   <= age[1] && !writing;
    age[4:3] <= age[3:2];

    if (age[0]) begin
      legal         <= writing ? writable : readable;
      reads_chip    <= !writing && at_chip;
      reads_value   <= READ_BACK != 0 && at_value;
      status_is_old <= !cmd_ready;
    end
    do_value   <= acts && at_value;
    do_commit  <= acts && addr == COMMIT && data[0];
    do_command <= acts && addr == COMMAND;
    do_setting <= acts && at_setting;

    reg_done   <= finish && !retry;
    refused    <= finish && !retry && fails;
    if (do_setting && addr[4:2] == CONTROL[4:2]) hold <= data[0] && STREAM != 0;

    if (rst) begin
      age        <= 0;
      do_value   <= 1'b0;
      do_commit  <= 1'b0;
      do_command <= 1'b0;
      do_setting <= 1'b0;
      reg_done   <= 1'b0;
      refused    <= 1'b0;
      hold       <= 1'b0;
    end
  end

  assign reg_error = refused && BUS_ERRORS != 0;

  // ---- Reads.

  wire [2:0] faults = {fault_chain, fault_hot, fault_open};
  wire [7:0] irq_status, irq_enable;
  wire [15:0] frames;
  wire [DATA_BITS-1:0] stored;  // with READ_BACK: the value at `addr`, from age[1] on

  // A word has the LEDs of 16 outputs.
  wire [63:0] all_open = {{64 - CHIP_CHANNELS{1'b0}}, status_open};
  wire [63:0] all_tested = {{64 - CHIP_CHANNELS{1'b0}}, status_tested};
  wire more_leds = CHIP_CHANNELS > 16 && addr[15];
  wire [5:0] first_output = more_leds ? {addr[13:12], 4'd0} : 6'd0;
  wire [31:0] leds = {all_tested[first_output+:16], all_open[first_output+:16]};

  initial if (HARD_RESET == 0) reg_rdata = 0;

  always @(posedge clk)
    if (HARD_RESET != 0 && rst) reg_rdata <= 0;
    else if (age[4]) begin
      if (fails) reg_rdata <= 0;
      else if (reads_value) reg_rdata <= {{32 - DATA_BITS{1'b0}}, stored};
      else if (reads_chip) reg_rdata <= addr[12] || more_leds ? leds : {30'd0, status_broken, status_hot};
      else
        case (addr[4:2])
          ID[4:2]:         reg_rdata <= ID_WORD;
          GEOMETRY[4:2]:   reg_rdata <= GEOMETRY_WORD;
          FORMAT[4:2]:     reg_rdata <= FORMAT_WORD;
          STATUS[4:2]:     reg_rdata <= {27'd0, faults, cmd_ready, free};
          FRAMES[4:2]:     reg_rdata <= {16'd0, frames};
          CONTROL[4:2]:    reg_rdata <= {31'd0, hold};
          IRQ_STATUS[4:2]: reg_rdata <= {24'd0, irq_status};
          IRQ_ENABLE[4:2]: reg_rdata <= {24'd0, irq_enable};
        endcase
    end

  // ---- The host port, which is the stream's from a frame's first word to its commit.

  wire stream_commit, too_short, too_long, wants_turn;
  wire [15:0] stream_addr;
  wire [DATA_BITS-1:0] stream_data, value;

  assign value[7:0]           = READ_BACK == 0 || strobe[0] ? data[7:0] : stored[7:0];
  assign value[DATA_BITS-1:8] = READ_BACK == 0 || strobe[1] ? data[DATA_BITS-1:8] : stored[DATA_BITS-1:8];

  assign wr_en       = streaming || do_value && port_ready;
  assign commit      = streaming ? stream_commit : do_commit && port_ready;
  assign wr_sel      = streaming ? 2'd0 : value_sel;
  assign wr_addr     = streaming ? stream_addr : value_addr;
  assign wr_data     = streaming ? stream_data : value;

  assign cmd_valid   = do_command && cmd_ready;
  assign cmd         = data[2:0];
  assign status_chip = TEST_ANY_ROW != 0 && do_command ? {6'd0, data[7:4]} : addr[11:2];

  tlc_events #(
      .STREAM    (STREAM),
      .HARD_RESET(HARD_RESET)
  ) interrupts (
      .clk         (clk),
      .rst         (rst),
      .shown       (shown),
      .cmd_valid   (cmd_valid),
      .cmd_ready   (cmd_ready),
      .faults      (faults),
      .refused     (refused),
      .too_short   (too_short),
      .too_long    (too_long),
      .write_status(do_setting && addr[4:2] == IRQ_STATUS[4:2]),
      .write_enable(do_setting && addr[4:2] == IRQ_ENABLE[4:2]),
      .data        (data[7:0]),
      .irq_status  (irq_status),
      .irq_enable  (irq_enable),
      .frames      (frames),
      .irq         (irq)
  );

  // ---- The options.

  generate
    if (BUS_WAIT != 0) begin : g_wait
      localparam [63:0] ROUNDED_UP = (64'd1 * CLK_HZ * BUS_WAIT_US + 999999) / 1000000;
      localparam integer WAIT_CLOCKS = ROUNDED_UP[31:0];

      wire expired;

      tlc_timer #(
          .LONGEST   (WAIT_CLOCKS),
          .HARD_RESET(HARD_RESET)
      ) patience (
          .clk   (clk),
          .rst   (rst),
          .start (reg_start),
          .clocks(WAIT_CLOCKS),
          .done  (expired)
      );

      // A running stream would never leave the host port free, so its next frame waits for this write.
      reg turned_away;

      initial if (HARD_RESET == 0) turned_away = 1'b0;

      always @(posedge clk)
        if (rst || reg_done) turned_away <= 1'b0;
        else if (port_is_busy) turned_away <= 1'b1;

      assign may_wait   = reg_awaited && !expired;
      assign wants_turn = turned_away;
    end else begin : g_no_wait
      wire unused_wait = reg_awaited;
      assign may_wait   = 1'b0;
      assign wants_turn = 1'b0;
    end

    if (READ_BACK != 0) begin : g_read_back
      // A stream frame takes as long to arrive as the copy takes to clear, so its writes never come too soon.
      tlc_read_back #(
          .WORDS       (WORDS),
          .DC_WORDS    (CHANNELS),
          .BC_WORDS    (GROUPS),
          .GS_BITS     (VALUE_BITS),
          .DC_BITS     (DC_BITS),
          .BC_BITS     (BC_BITS),
          .DIVIDER_BITS(DIVIDER_BITS),
          .HARD_RESET  (HARD_RESET),
          .DATA_BITS   (DATA_BITS)
      ) copy (
          .clk     (clk),
          .rst     (rst),
          .clearing(clearing),
          .write   (wr_en && ready),
          .wr_sel  (wr_sel),
          .wr_addr (wr_addr),
          .wr_data (wr_data),
          .sel     (value_sel),
          .addr    (value_addr),
          .value   (stored)
      );
    end else begin : g_no_read_back
      assign clearing = 1'b0;
      assign stored   = 0;
    end

    if (STREAM != 0) begin : g_stream
      tlc_stream #(
          .WORDS     (WORDS),
          .BITS      (VALUE_BITS),
          .HARD_RESET(HARD_RESET),
          .DATA_BITS (DATA_BITS)
      ) stream (
          .clk          (clk),
          .rst          (rst),
          .s_axis_tdata (s_axis_tdata),
          .s_axis_tlast (s_axis_tlast),
          .s_axis_tvalid(s_axis_tvalid),
          .s_axis_tready(s_axis_tready),
          .hold         (hold || wants_turn),
          .too_short    (too_short),
          .too_long     (too_long),
          .ready        (ready),
          .wr_en        (streaming),
          .wr_addr      (stream_addr),
          .wr_data      (stream_data),
          .commit       (stream_commit)
      );
    end else begin : g_no_stream
      wire unused_stream = &{s_axis_tdata, s_axis_tlast, s_axis_tvalid, wants_turn};
      assign s_axis_tready = 1'b0;
      assign too_short     = 1'b0;
      assign too_long      = 1'b0;
      assign streaming     = 1'b0;
      assign stream_addr   = 0;
      assign stream_data   = 0;
      assign stream_commit = 1'b0;
    end
  endgenerate

  wire unused = &data[15:12];

endmodule

// verilator lint_on TIMESCALEMOD
`default_nettype wire
