"""An Amaranth design that streams a ramp to two TLC5940s. It needs no processor."""

from pathlib import Path

import light
from amaranth.back import verilog
from amaranth.hdl import Module, Signal
from amaranth.lib import wiring

from tlcbench.integrations.amaranth import TlcLeds


class Ramp(wiring.Component):
    def __init__(self):
        self.leds = TlcLeds("tlc5940", light.CLOCK_HZ, CHIPS=2, PWM_BITS=9, STREAM=1)
        super().__init__({"pins": self.leds.signature.members["pins"]})

    def elaborate(self, platform):
        m = Module()
        m.submodules.leds = leds = self.leds
        wiring.connect(m, leds.pins, wiring.flipped(self.pins))

        dot = Signal(5)
        m.d.comb += [
            leds.stream.valid.eq(1),
            leds.stream.payload.level.eq(10 * (dot + 1)),
            leds.stream.payload.last.eq(dot == 31),
        ]
        with m.If(leds.stream.ready):
            m.d.sync += dot.eq(dot + 1)
        return m


top, output = Ramp(), Path("build/ramp.v")
output.parent.mkdir(exist_ok=True)
pins = {f"led_{name}": (getattr(top.pins, name), None) for name in top.pins.signature.members}
output.write_text(verilog.convert(top, name="ramp", ports=pins))
light.simulate([output, *top.leds.sources], "ramp", output.parent, "ramp")
