// Options of read_slang for every proof. A module is found by its name, in the folders that [files] makes.
--threads 1
--single-unit --libraries-inherit-macros
--libext .v --libext .sv
--libdir . --libdir formal
--include-directory . --include-directory formal
--allow-use-before-declare
--unroll-limit 100000
--define-macro TLC_FORMAL
formal/tlc_rules.vh
