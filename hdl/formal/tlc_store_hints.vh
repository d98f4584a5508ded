// tlc_frame_store, with WORDS words, in the instance that STORE names.
if (1) begin : hint_store
  (* probe = {STORE, ".word"} *) wire [15:0] word;
  (* probe = {STORE, ".last_word"} *) wire last_word;
  (* probe = {STORE, ".filled"} *) wire filled;
  (* probe = {STORE, ".resting"} *) wire resting;
  (* probe = {STORE, ".finishing"} *) wire finishing;
  (* probe = {STORE, ".primed"} *) wire primed;
  (* probe = {STORE, ".pending"} *) wire pending;
  (* probe = {STORE, ".copied"} *) wire copied;
  (* leaps = {STORE, ".word"} *) wire leap = leaping && !resting;

  wire copying = primed && (!resting || finishing);

  `TLC_RULE(walk, 1'b1, word < WORDS && last_word == (word == WORDS - 1))
  `TLC_RULE(rests, resting || finishing, resting && filled && word == 0 && (primed || finishing))
  `TLC_RULE(handshake, 1'b1, primed ? filled && ready != pending : !ready && !pending)
  `TLC_RULE(copies, copying, pending && !copied)
  `TLC_RULE(asked, pending || copied, committed && primed && pending != copied)
end
