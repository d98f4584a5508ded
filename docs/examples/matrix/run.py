"""Builds the matrix driver and runs one of its tests. The exit status is 1 if that fails."""

import argparse
import sys
from pathlib import Path

from cocotb_tools.check_results import get_results
from cocotb_tools.runner import get_runner

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("test", choices=["test_attach", "test_uvm"])
parser.add_argument("--sim", choices=["icarus", "verilator", "ghdl"], default="icarus")
parser.add_argument("--bug", type=int, choices=range(4), default=0, help="see matrix.v")
args = parser.parse_args()

source = Path(__file__).with_name("matrix.vhd" if args.sim == "ghdl" else "matrix.v")
design = {"hdl_toplevel": "matrix", "parameters": {"BUG": args.bug}, "build_dir": "build"}
runner = get_runner(args.sim)
runner.build(sources=[source], always=True, **design)
tests, failed = get_results(runner.test(test_module=args.test, **design))
sys.exit(1 if failed or not tests else 0)
