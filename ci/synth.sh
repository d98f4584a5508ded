#!/usr/bin/env bash
# Area and clock rate. The arguments go to the stage.
source "$(dirname "$0")/common.sh"

pip_install synth
exec "$python" -m ci.signoff.synth "$@"
