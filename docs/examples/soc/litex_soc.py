"""A LiteX SoC that runs main.c from its ROM. On a board, take the platform from litex-boards."""

from pathlib import Path

import firmware
import light
from litex.build.generic_platform import Pins, Subsignal
from litex.build.sim import SimPlatform
from litex.soc.integration.soc_core import SoCCore
from migen import ClockDomain

from tlcbench.integrations.litex import add_leds

PINS = ["sclk", "sin", "xlat", "blank", "gsclk", "vprg", "dcprg", "sout", "xerr"]
IO = [("clk", 0, Pins(1)), ("rst", 0, Pins(1)), ("led", 0, *(Subsignal(name, Pins(1)) for name in PINS))]

build = Path("build")
platform = SimPlatform("sim", IO)
rom = {"integrated_rom_size": 8192, "integrated_rom_init": firmware.build(build)}
soc = SoCCore(platform, light.CLOCK_HZ, cpu_type="picorv32", with_uart=False, with_timer=False, **rom)
soc.cd_sys = ClockDomain("sys")
soc.comb += [soc.cd_sys.clk.eq(platform.request("clk")), soc.cd_sys.rst.eq(platform.request("rst"))]

add_leds(soc, platform.request("led"), "tlc5940", origin=firmware.LEDS_BASE, CHIPS=2, PWM_BITS=9)

soc.finalize()
verilog = platform.get_verilog(soc, name="litex_soc")
(build / "litex_soc.v").write_text(verilog.main_source)
for name, text in verilog.data_files.items():
    (build / name).write_text(text)
light.simulate([build / "litex_soc.v", *(path for path, *_ in platform.sources)], "litex_soc", build, "open_led")
