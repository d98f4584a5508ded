#!/usr/bin/env bash
# Area and clock rate. The arguments go to the stage.
source "$(dirname "$0")/common.sh"

need yosys yosys
need nextpnr-ice40 nextpnr-ice40
exec "$python" -m ci.signoff.synth "$@"
