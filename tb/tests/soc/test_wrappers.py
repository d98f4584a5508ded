"""The LiteX peripheral and the Amaranth component, beyond what the manual's examples use of them."""

import subprocess
import sys
from types import SimpleNamespace

import pytest

from tlcbench.controllers import CONTROLLERS, controller_class
from tlcbench.errors import InputError
from tlcbench.integrations.peripheral import Peripheral

# The elaboratables that only show their signatures.
pytestmark = pytest.mark.filterwarnings("ignore:.*created but never used")
RAMP = [10 * (dot + 1) for dot in range(32)]
TWO_CHIPS = {"CHIPS": 2, "PWM_BITS": 9}


@pytest.fixture
def lights_the_ramp(tmp_path, need, firmware):
    def run(verilog, sources):
        need("iverilog")
        (tmp_path / "top.v").write_text(verilog)
        command = [sys.executable, firmware.HERE / "light.py", "top", "top.v", *sources]
        printed = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=900).stdout
        return f"light: {' '.join(map(str, RAMP))}\n" in printed

    return run


def test_the_wrappers_behave_like_memory_unless_told_otherwise():
    core = Peripheral("TLC5940-EP", "wb", 33_333_333.3, {"READ_BACK": 0, "SCLK_MAX_HZ": 5e6})
    assert core.module == "tlc5940_wb"
    wanted = {"CLK_HZ": 33_333_334, "BUS_WAIT": 1, "READ_BACK": 0, "BUS_ERRORS": 0, "SCLK_MAX_HZ": 5_000_000}
    assert core.parameters == wanted
    assert {type(value) for value in core.parameters.values()} == {int}


@pytest.mark.parametrize(
    ("chip", "bus", "clock_hz", "parameters", "message"),
    [
        ("tlc5999", "wb", 50e6, {}, "tlc5999"),
        ("tlc5940", "apb", 50e6, {}, "unknown bus"),
        ("tlc5940", "wb", "50e6", {}, "number of hertz"),
        ("tlc5940", "wb", 50, {}, "CLK_HZ must"),
        ("tlc5940", "wb", 50e6, {"CLK_HZ": 50e6}, "cannot be set"),
        ("tlc5940", "wb", 50e6, {"chips": 2}, "no parameter chips"),
        ("tlc5940", "wb", 50e6, {"CHIPS": 41}, "CHIPS must"),
        ("tlc5940", "wb", 50e6, {"CHIPS": 1.5}, "whole number"),
        ("tlc5940", "wb", 50e6, {"CHIPS": "1), .X(2"}, "whole number"),
    ],
)
def test_what_cannot_be_built_is_refused_by_name(need, chip, bus, clock_hz, parameters, message):
    need("iverilog")
    with pytest.raises(InputError, match=message):
        Peripheral(chip, bus, clock_hz, parameters)


# Amaranth.


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_an_amaranth_signature_has_the_chips_pins_and_a_platform_gets_the_verilog(need, chip):
    need("amaranth")
    from amaranth.hdl import Fragment
    from amaranth.lib.wiring import In, Out

    from tlcbench.integrations.amaranth import TlcLeds

    rows = 3 if controller_class(chip).scans_rows else 1
    leds = TlcLeds(chip, 50e6, ROWS=rows)
    model = Peripheral(chip, "wb", 50e6, {"ROWS": rows}).controller.make_model()
    members = dict(leds.pins.signature.members)
    assert members == {name: (Out if name in model.inputs else In)(model.pins[name].width) for name in members}
    assert members.keys() >= {name for name, pin in model.inputs.items() if pin.default is None}
    assert set(leds.bus.signature.members) == {"adr", "dat_w", "dat_r", "sel", "cyc", "stb", "we", "ack"}
    files = {}
    Fragment.get(leds, SimpleNamespace(add_file=files.__setitem__))
    assert files == {source.name: source.read_bytes() for source in leds.sources}
    assert f"{chip}_wb.v" in files


@pytest.mark.parametrize("errors", [0, 1])
def test_amaranth_socs_decoder_takes_the_wishbone_bus(need, lights_the_ramp, errors):
    need("amaranth")
    wishbone = pytest.importorskip("amaranth_soc.wishbone", reason="amaranth-soc is not installed")
    from amaranth.back import verilog
    from amaranth.hdl import Module, Mux, Signal

    from tlcbench.integrations.amaranth import TlcLeds

    m, dot, base = Module(), Signal(6), 0x4008_0000
    m.submodules.leds = leds = TlcLeds("tlc5940", 25e6, BUS_ERRORS=errors, **TWO_CHIPS)
    m.submodules.decoder = decoder = wishbone.Decoder(addr_width=30, data_width=32, granularity=8, features={"err"})
    assert decoder.add(leds.bus, name="leds", addr=base)[:2] == (base, base + 512 * 1024)
    busy, address, word = dot <= 32, Mux(dot == 32, 0x20, 0x40000 + 4 * dot), Mux(dot == 32, 1, 10 * (dot + 1))
    driven = {"cyc": busy, "stb": busy, "we": 1, "sel": 15, "adr": (base + address) >> 2, "dat_w": word}
    m.d.comb += [getattr(decoder.bus, name).eq(value) for name, value in driven.items()]
    m.d.sync += dot.eq(dot + decoder.bus.ack)
    pins = {f"led_{name}": (getattr(leds.pins, name), None) for name in leds.pins.signature.members}
    assert lights_the_ramp(verilog.convert(m, ports=pins), leds.sources)


@pytest.mark.signoff
@pytest.mark.parametrize("bus", ["wb", "axil"])
def test_an_amaranth_master_that_never_asks_lights_the_model(need, lights_the_ramp, bus):
    need("amaranth")
    from amaranth.back import verilog
    from amaranth.hdl import Module, Mux, Signal
    from amaranth.lib import wiring

    from tlcbench.integrations.amaranth import TlcLeds

    m, dot = Module(), Signal(6)
    m.submodules.leds = leds = TlcLeds("tlc5940", 25e6, bus=bus, **TWO_CHIPS)
    master = leds.bus.signature.flip().create(path=("master",))
    wiring.connect(m, master, leds.bus)
    busy, address, word = dot <= 32, Mux(dot == 32, 0x20, 0x40000 + 4 * dot), Mux(dot == 32, 1, 10 * (dot + 1))
    if bus == "wb":
        driven, taken = {"cyc": busy, "stb": busy, "we": 1, "sel": 15, "adr": address >> 2, "dat_w": word}, master.ack
    else:
        driven = {"awvalid": busy, "wvalid": busy, "bready": 1, "wstrb": 15, "awaddr": address, "wdata": word}
        taken = master.awready
    m.d.comb += [getattr(master, name).eq(value) for name, value in driven.items()]
    m.d.sync += dot.eq(dot + taken)
    pins = {f"led_{name}": (getattr(leds.pins, name), None) for name in leds.pins.signature.members}
    assert lights_the_ramp(verilog.convert(m, ports=pins), leds.sources)


# LiteX.


def litex_platform(**pins):
    from litex.build.generic_platform import Pins, Subsignal
    from litex.build.sim import SimPlatform

    leds = ("led", 0, *(Subsignal(name, Pins(width)) for name, width in pins.items()))
    return SimPlatform("sim", [("clk", 0, Pins(1)), ("rst", 0, Pins(1)), leds])


FEWEST = dict.fromkeys(["sclk", "sin", "xlat", "blank", "gsclk"], 1)


@pytest.mark.parametrize("chip", CONTROLLERS)
def test_a_litex_soc_finds_room_and_an_interrupt_and_outwaits_the_block(need, chip):
    need("litex", "picorv32")
    from litex.soc.integration.soc_core import SoCCore

    from tlcbench.integrations.litex import add_leds

    platform = litex_platform(**{pin.name: pin.width for pin in Peripheral(chip, "wb", 50e6, {}).chip_pins})
    soc = SoCCore(platform, 50e6, cpu_type="picorv32", with_uart=False, with_timer=False, integrated_rom_size=1024)
    add_leds(soc, platform.request("led"), chip)
    soc.finalize()
    region = soc.bus.regions["tlc"]
    assert (region.size, region.cached, region.origin % region.size, region.origin >> 31) == (1 << 19, False, 0, 1)
    assert soc.constants["TLC_INTERRUPT"] == soc.irq.locs["tlc"]
    assert soc.bus.timeout > 50_000_000
    assert any(path.endswith(f"{chip}_wb.v") for path, *_ in platform.sources)


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        ({**FEWEST, "xerror": 1}, "has no pin xerror"),
        ({"sclk": 1, "sin": 1, "xlat": 1}, "lack blank, gsclk"),
        ({**FEWEST, "sin": 2}, "sin has 2 bit"),
    ],
)
def test_pads_that_do_not_fit_are_refused(need, pins, message):
    need("litex")
    from tlcbench.integrations.litex import TlcLeds

    platform = litex_platform(**pins)
    with pytest.raises(InputError, match=message):
        TlcLeds(platform, platform.request("led"), "tlc5940", 50e6)


@pytest.mark.signoff
def test_a_litex_stream_lights_the_model(need, lights_the_ramp):
    need("litex")
    from migen import ClockDomain, If, Signal

    from tlcbench.integrations.litex import TlcLeds

    platform = litex_platform(**FEWEST, vprg=1, dcprg=1)
    leds, dot = TlcLeds(platform, platform.request("led"), "tlc5940", 25e6, STREAM=1, **TWO_CHIPS), Signal(5)
    leds.cd_sys = ClockDomain("sys")
    leds.comb += [leds.cd_sys.clk.eq(platform.request("clk")), leds.cd_sys.rst.eq(platform.request("rst"))]
    leds.comb += [leds.sink.valid.eq(1), leds.sink.data.eq(10 * (dot + 1)), leds.sink.last.eq(dot == 31)]
    leds.sync += If(leds.sink.ready, dot.eq(dot + 1))
    verilog = platform.get_verilog(leds, name="top").main_source
    assert lights_the_ramp(verilog, [path for path, *_ in platform.sources])
