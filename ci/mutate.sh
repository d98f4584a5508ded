#!/usr/bin/env bash
# Mutation of the Verilog and of the models. The arguments go to both stages.
source "$(dirname "$0")/common.sh"

need_abc
pip_install mutate,synth
status=0
"$python" -m ci.signoff.mutation "$@" || status=1
"$python" -m ci.signoff.model_mutation "$@" || status=1
exit $status
