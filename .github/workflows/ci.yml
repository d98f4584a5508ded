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
