#!/usr/bin/env bash
# The FuseSoC cores and the example's bitstream. The arguments go to the stage.
source "$(dirname "$0")/common.sh"

need yosys yosys
need verilator verilator
pip_install fusesoc,synth
exec "$python" -m ci.signoff.packaging "$@"
