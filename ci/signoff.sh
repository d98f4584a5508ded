#!/usr/bin/env bash
# signoff.sh [CHIP...] [--seed S]: every stage of the sign-off, and one report.
source "$(dirname "$0")/common.sh"

need_ice40_tools
need yosys-abc yosys berkeley-abc
need verilator verilator
bash ci/verilator.sh
for extra in formal fusesoc mutate; do
    pip_install $extra
done
exec "$python" -m ci.signoff "$@"
