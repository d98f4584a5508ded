#!/usr/bin/env bash
# Builds .venv and makes sure of Icarus. It is quick when there is nothing to do.
source "$(dirname "$0")/common.sh"

need iverilog iverilog
if ! "$python" -c 'import pip' 2>/dev/null; then
    base=${PYTHON:-python3}
    need "$base" python3 python3-venv python3-dev
    "$base" -c 'import sys; sys.exit(sys.version_info < (3, 10))' ||
        { echo "Python 3.10 or newer is needed: name one with PYTHON=" >&2; exit 2; }
    "$base" -c 'import ensurepip' 2>/dev/null || need_packages "Python's venv module" python3-venv
    "$base" -m venv .venv
fi
if [ "$(uname -m)" != x86_64 ] && [ "$(uname -s)" = Linux ]; then
    # cocotb has no wheel there and is compiled.
    need g++ g++
    "$python" -c 'import os, sys, sysconfig; sys.exit(not os.path.exists(sysconfig.get_path("include") + "/Python.h"))' ||
        need_packages "Python.h" python3-dev
fi
pip_install dev
"$python" -m find_libpython >/dev/null 2>&1 || need_packages "Python's shared library" python3-dev
