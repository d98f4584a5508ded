#!/usr/bin/env bash
# waves.sh [arguments of tlcbench waves]
source "$(dirname "$0")/common.sh"

need gtkwave gtkwave
exec "$python" -m tlcbench waves "$@"
