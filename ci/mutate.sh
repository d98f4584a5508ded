#!/usr/bin/env bash
# Mutation of the Verilog and of the models. The arguments go to both stages.
source "$(dirname "$0")/common.sh"

need yosys yosys
need yosys-abc yosys berkeley-abc
pip_install mutate
status=0
"$python" -m ci.signoff.mutation "$@" || status=1
"$python" -m ci.signoff.model_mutation "$@" || status=1
exit $status
