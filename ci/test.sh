#!/usr/bin/env bash
# Every test. The arguments go to the regression.
source "$(dirname "$0")/common.sh"

status=0
"$python" -m pytest -n auto -q -rs --junitxml=build/junit-unit.xml || status=1
"$python" -m tlcbench sim "$@" || status=1
exit $status
