#!/usr/bin/env bash
# The iCEBreaker example's bitstream.
source "$(dirname "$0")/common.sh"

pip_install synth
exec "$python" -m ci.bitstream
