#!/usr/bin/env bash
# The FuseSoC cores and the example's bitstream. The arguments go to the stage.
source "$(dirname "$0")/common.sh"

need_ice40_tools
need verilator verilator
pip_install fusesoc
exec "$python" -m ci.signoff.packaging "$@"
