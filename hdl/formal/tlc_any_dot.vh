// The host's half of a data proof: any one dot, what has been committed for it, and what tlc_frame_store must hold.
//
// Before including it, define TLC_STORE as the path of that store, and the localparams GS_BITS, DC_BITS, BC_BITS,
// DC_AS_ROW, CHIP_CHANNELS and BC_GROUPS as the store has them. It gives `dot_row`, `dot_lane`, `dot_channel` and
// `dot_group` (both within the lane), `cleared`, `accepted`, and the words `gs_word.value`, `dc_word.value` and
// `bc_word.value`.

localparam LANE_CHANNELS = CHIPS * CHIP_CHANNELS, ROW_WORDS = LANES * LANE_CHANNELS, LANE_GROUPS = CHIPS * BC_GROUPS;

wire [15:0] dot_row, dot_lane, dot_channel, dot_group;
tlc_any_index #(ROWS) any_row (clk, dot_row);
tlc_any_index #(LANES) any_lane (clk, dot_lane);
tlc_any_index #(LANE_CHANNELS) any_channel (clk, dot_channel);
tlc_any_index #(LANE_GROUPS) any_group (clk, dot_group);

// docs/host-port.md, Writes.
wire [15:0] dc_address = dot_lane * 16'(LANE_CHANNELS) + dot_channel;
wire [15:0] gs_address = dot_row * 16'(ROW_WORDS) + dc_address;
wire [15:0] bc_address = dot_lane * 16'(LANE_GROUPS) + dot_group;
wire [15:0] host_data = wr_data;
assign watched_addr = wr_sel == 0 ? gs_address : wr_sel == 1 ? dc_address : bc_address;

// Since the last reset: the buffers have been cleared, and a commit has been copied.
reg cleared_was = 1'b0, accepted_was = 1'b0;
wire cleared = cleared_was || ready;
wire accepted = accepted_was || committed && ready;

always @(posedge clk) begin
  cleared_was  <= cleared && !rst;
  accepted_was <= accepted && !rst;
end

// From here on the store is read, for the invariants alone.

wire primed = `TLC_STORE.primed, filling = `TLC_STORE.filling;
wire fetching = `TLC_STORE.fetching, finishing = `TLC_STORE.finishing;
wire in_extra = `TLC_STORE.walk.in_extra;
wire [15:0] word = `TLC_STORE.word, walk_row = `TLC_STORE.row, walk_channel = `TLC_STORE.channel;
wire [15:0] walk_lane = `TLC_STORE.walk.f_lane;
wire storing = `TLC_STORE.store_lane[dot_lane];
wire [15:0] store_row = `TLC_STORE.store_row, store_channel = `TLC_STORE.store_channel;
wire [15:0] write_addr = `TLC_STORE.write_addr;
localparam ROW_STRIDE = 1 << $clog2((CHIPS > 1 ? CHIPS : 2) * CHIP_CHANNELS);

`TLC_INVARIANT(clears, cleared == primed)
`TLC_INVARIANT(accepts, primed ? !accepted || committed : !committed && !accepted)

// `passed` and `clean` are the plane's own. The fill writes every word, so a narrow memory gets each address again.
`define TLC_BUFFER_FACTS(bits, default_value, address, passed, clean, memory, writes, written, next_front) \
  wire [bits-1:0] back = `TLC_STORE.memory.words[address]; \
  wire hit = writes && `TLC_STORE.memory.write_addr == address; \
  tlc_buffer_facts #(bits) facts ( \
      bits'(default_value), newest, offered, value, primed, `TLC_STORE.pending, filling, fetching || finishing, word, \
      address, finishing || passed, clean, back, hit ? written : back, next_front);

if (1) begin : gs_word
  wire [GS_BITS-1:0] newest, offered, value;
  tlc_written #(0, GS_BITS, 0) written (.data(host_data), .address(gs_address), .*);

  wire [LANES*GS_BITS-1:0] front = `TLC_STORE.gs_front.words[dot_row*ROW_STRIDE+dot_channel];
  wire stored = storing && store_row == dot_row && store_channel == dot_channel;
  `TLC_BUFFER_FACTS(GS_BITS, 0, gs_address, in_extra || word > gs_address, 1'b0, gs_back, `TLC_STORE.write_gs,
                    `TLC_STORE.gs_value, stored ? `TLC_STORE.gs_stored : front[dot_lane*GS_BITS+:GS_BITS])
end

if (DC_BITS > 0) begin : dc_word
  wire [DC_BITS-1:0] newest, offered, value, front;
  tlc_written #(1, DC_BITS, 16'hffff) written (.data(host_data), .address(dc_address), .*);

  if (DC_AS_ROW) begin : shared
    wire [LANES*GS_BITS-1:0] lanes = `TLC_STORE.gs_front.words[ROWS*ROW_STRIDE+dot_channel];
    assign front = lanes[dot_lane*GS_BITS+:DC_BITS];
  end else begin : apart
    wire [LANES*DC_BITS-1:0] lanes = `TLC_STORE.g_dc_front.front.words[dot_channel];
    assign front = lanes[dot_lane*DC_BITS+:DC_BITS];
  end

  wire stored = storing && store_row == (DC_AS_ROW ? ROWS : 0) && store_channel == dot_channel;
  `TLC_BUFFER_FACTS(DC_BITS, 16'hffff, dc_address, in_extra == DC_AS_ROW && word > dc_address,
                    !`TLC_STORE.dc_written && !`TLC_STORE.write_dc, g_dc.back, `TLC_STORE.write_dc,
                    `TLC_STORE.dc_value, stored ? `TLC_STORE.dc_fetched : front)
end

if (BC_BITS > 0) begin : bc_word
  wire [BC_BITS-1:0] newest, offered, value;
  tlc_written #(2, BC_BITS, 16'hffff) written (.data(host_data), .address(bc_address), .*);

  wire [LANES*BC_BITS-1:0] front = `TLC_STORE.g_bc.front.words[dot_group];
  wire stored = storing && store_row == 0 && store_channel == dot_group;
  `TLC_BUFFER_FACTS(BC_BITS, 16'hffff, bc_address, in_extra || word > dot_lane * LANE_CHANNELS + dot_group,
                    !`TLC_STORE.bc_written && !`TLC_STORE.write_bc, g_bc.back, `TLC_STORE.write_bc,
                    `TLC_STORE.bc_value, stored ? `TLC_STORE.g_bc.fetched : front[dot_lane*BC_BITS+:BC_BITS])

  wire [15:0] groups_done = walk_lane * 16'(LANE_GROUPS) + (walk_channel < LANE_GROUPS ? walk_channel : LANE_GROUPS);
  `TLC_INVARIANT(group, !fetching || walk_row != 0 || groups_done == LANES * LANE_GROUPS || `TLC_STORE.g_bc.group == groups_done)
end
