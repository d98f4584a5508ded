#!/usr/bin/env bash
# waves.sh CHIP [options of tlcbench sim]: makes the chip's short waveform afresh and opens it.
source "$(dirname "$0")/common.sh"

chip=$(echo "$1" | tr '[:upper:]' '[:lower:]')
"$python" -m tlcbench sim "$@" --test waves --junit build/waves/junit.xml
need gtkwave gtkwave
cd build/waves
exec gtkwave "$chip.vcd" "$chip.gtkw"
