#!/usr/bin/env bash
# signoff.sh [CHIP...] [--seed S]: every stage of the sign-off, and one report.
source "$(dirname "$0")/common.sh"

need yosys yosys
need_abc
need verilator verilator
need ghdl ghdl
need sta opensta
[ -d /usr/share/qflow/tech/osu018 ] || need_packages "The OSU cell library" qflow-tech-osu018
need sigrok-cli sigrok-cli
need vcd2fst gtkwave
need riscv64-linux-gnu-gcc gcc-riscv64-linux-gnu
bash ci/verilator.sh
pip_install amaranth,formal,fusesoc,litex,mutate,picorv32,slang,synth
install_old_cocotb
install_adafruit_drivers
exec "$python" -m ci.signoff "$@"
