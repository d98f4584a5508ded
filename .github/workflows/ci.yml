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
      - uses: actions/checkout@v4
      - run: bash .ci/run
      - uses: actions/upload-artifact@v4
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
      - uses: actions/checkout@v4
      - run: make sim SIM=verilator

  signoff:
    if: github.event_name == 'schedule' || github.event_name == 'workflow_dispatch'
    # The tools' versions decide the proofs and the area figures, and Debian 12's are the ones measured.
    runs-on: ubuntu-24.04
    container: debian:12
    timeout-minutes: 180
    steps:
      - run: apt-get update && apt-get install -y --no-install-recommends ca-certificates git make
      - uses: actions/checkout@v4
      - run: make signoff
      - uses: actions/upload-artifact@v4
        if: always()
        with:
          name: signoff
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
      - uses: actions/checkout@v4
      - run: make setup
      - run: .venv/bin/tlcbench sim --seeds 1000 --seed "${GITHUB_RUN_NUMBER}000" --shard ${{ matrix.shard }}/4
