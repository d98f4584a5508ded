#!/usr/bin/env bash
source "$(dirname "$0")/common.sh"

need_abc
pip_install formal
"$python" -m ci.signoff.formal "$@"
