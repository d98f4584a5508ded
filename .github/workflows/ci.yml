name: CI

on:
  push:
  pull_request:
  schedule:
    - cron: "17 3 * * 1"
  workflow_dispatch:

permissions:
  contents: read

jobs:
  icarus:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: bash .ci/run
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: icarus
          path: |
            build/*.xml
            build/waves
            build/sim/**/sim.log

  verilator:
    runs-on: ubuntu-24.04
    timeout-minutes: 45
    steps:
      - uses: actions/checkout@v6
      - run: make sim SIM=verilator

  systems:
    strategy:
      fail-fast: false
      matrix:
        os: [windows-2025, macos-15]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    defaults:
      run:
        shell: bash
    env:
      PYTHONUTF8: 1  # The tests write their files without naming an encoding. The commands below run without it.
    steps:
      - uses: actions/checkout@v6
      - uses: actions/setup-python@v6
        with:
          python-version: "3.12"
      - if: runner.os == 'macOS'
        run: brew install icarus-verilog
      - if: runner.os == 'Windows'
        run: |
          /c/msys64/usr/bin/pacman -Sy --noconfirm mingw-w64-ucrt-x86_64-iverilog
          echo 'C:\msys64\ucrt64\bin' >>"$GITHUB_PATH"
      - run: python -m pip install --only-binary cocotb,numpy,pillow,pywellen -c ci/constraints.txt '.[pictures]'
      - env:
          PYTHONUTF8: 0
        run: |
          tlcbench plan --chip tlc5940 --chain 4
          tlcbench play docs/examples/frames.csv --chip tlc5940 --vcd leds.vcd --html leds.html
          tlcbench check leds.vcd --chip tlc5940 --expect docs/examples/frames.csv
          tlcbench sim --test smoke
      - run: python -m pytest -q -n auto models/tests tb/tests/capture tb/tests/diagnosis tb/tests/report

  numpy32:
    runs-on: ubuntu-24.04
    container: debian:13
    timeout-minutes: 45
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v6
      - run: make test32

  signoff:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04
    strategy:
      fail-fast: false
      matrix:
        debian: [12, 13]
    container: debian:${{ matrix.debian }}
    timeout-minutes: 180
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v6
      # The mutation sample is drawn from the commit, and git does not trust a folder of another user.
      - run: git config --global --add safe.directory "$PWD"
      - run: make signoff
      - uses: actions/upload-artifact@v7
        if: always()
        with:
          name: signoff-debian-${{ matrix.debian }}
          path: build/signoff/report.*

  soak:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v6
      - run: make setup
      - run: .venv/bin/tlcbench sim --seeds 1000 --seed "${GITHUB_RUN_NUMBER}000" --shard ${{ matrix.shard }}/4
