#!/usr/bin/env bash
# The iCEBreaker example's bitstream.
source "$(dirname "$0")/common.sh"

need_ice40_tools
exec "$python" -m ci.bitstream
