"""Runs main.c on pico_soc.v, with the controller's Verilog that `tlcbench hdl` copied into a folder."""

import argparse
from pathlib import Path

import firmware
import light
import pythondata_cpu_picorv32

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("rtl", type=Path, help="that folder")
parser.add_argument("--axi", action="store_true", help="over AXI4-Lite, not Wishbone")
args = parser.parse_args()

firmware.build(Path("build"))
sources = [*args.rtl.glob("*.v"), *firmware.HERE.glob("pico_*.v"), pythondata_cpu_picorv32.data_file("picorv32.v")]
light.simulate(sources, "pico_soc", "build", "open_led", {"AXI": int(args.axi)})
