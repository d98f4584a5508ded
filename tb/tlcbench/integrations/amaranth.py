"""Any controller as an Amaranth component. It needs the extra `amaranth`. See docs/fpga.md."""

from __future__ import annotations

from importlib.util import find_spec
from typing import Any

from amaranth.hdl import ClockSignal, Instance, Module, ResetSignal
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from .peripheral import ADDRESS_BYTES, Peripheral, Pin

__all__ = ["TlcLeds"]

_WISHBONE = {"wb_dat_i": "dat_w", "wb_dat_o": "dat_r"}
BEAT = data.StructLayout({"level": 16, "last": 1})


def _member(pin: Pin) -> str:
    """The names of amaranth-soc for Wishbone, and of the specification for AXI4-Lite."""
    return _WISHBONE.get(pin.name, pin.name.removeprefix("s_axil_").removeprefix("wb_").partition("_")[0])


def _soc_signature(master: dict[str, Any]) -> Any:
    """The same members. amaranth-soc's decoders and arbiters take only a bus of its own class."""
    from amaranth_soc import wishbone

    features = master.keys() & {"err"}
    return wishbone.Signature(addr_width=master["adr"].shape, data_width=32, granularity=8, features=features)


def _soc_memory_map(leds: TlcLeds) -> Any:
    from amaranth_soc.memory import MemoryMap

    memory_map = MemoryMap(addr_width=(ADDRESS_BYTES - 1).bit_length(), data_width=8)
    memory_map.add_resource(leds, name=("leds",), size=ADDRESS_BYTES)
    return memory_map


class TlcLeds(wiring.Component):  # type: ignore[misc]
    """`TlcLeds("tlc5940", 48e6, CHIPS=4)`, in the `sync` domain. Keywords in capitals are the Verilog's parameters.

    Its members are `bus`, `irq`, `pins` and, with STREAM=1, `stream`.
    """

    def __init__(self, chip: str, clock_hz: float, *, bus: str = "wb", **parameters: int) -> None:
        self._core = core = Peripheral(chip, bus, clock_hz, parameters)
        # A Wishbone master need not have these, and one that does not could not be connected.
        absent = {"wb_stall_o"} if core.parameters["BUS_ERRORS"] else {"wb_stall_o", "wb_err_o"}
        self._bus_pins = [pin for pin in core.bus_pins if pin.name not in absent]
        master = {_member(pin): (In if pin.is_output else Out)(pin.width) for pin in self._bus_pins}
        pins = {pin.name: (Out if pin.is_output else In)(pin.width) for pin in core.chip_pins}
        for_soc = bus == "wb" and find_spec("amaranth_soc") is not None
        signature = _soc_signature(master) if for_soc else wiring.Signature(master)
        members = {"bus": In(signature), "irq": Out(1), "pins": Out(wiring.Signature(pins))}
        if core.has_stream:
            members["stream"] = In(stream.Signature(BEAT))
        self.sources = list(core.sources)
        """The Verilog files. A platform is given them; `amaranth.back.verilog.convert` has none, and is not."""
        super().__init__(members)
        if for_soc:
            self.bus.memory_map = _soc_memory_map(self)

    def elaborate(self, platform: Any) -> Any:
        core = self._core
        if platform is not None:
            for source in self.sources:
                platform.add_file(source.name, source.read_bytes())
        wires = [(pin, getattr(self.bus, _member(pin))) for pin in self._bus_pins]
        wires += [(pin, getattr(self.pins, pin.name)) for pin in core.chip_pins]
        ports = {f"{'o' if pin.is_output else 'i'}_{pin.name}": signal for pin, signal in wires}
        if core.has_stream:
            ports["i_s_axis_tdata"], ports["i_s_axis_tlast"] = self.stream.payload.level, self.stream.payload.last
            ports["i_s_axis_tvalid"], ports["o_s_axis_tready"] = self.stream.valid, self.stream.ready
        module = Module()
        module.submodules.core = Instance(
            core.module,
            i_clk=ClockSignal(),
            i_rst=ResetSignal(allow_reset_less=True),
            o_irq=self.irq,
            **{f"p_{name}": value for name, value in core.parameters.items()},
            **ports,
        )
        return module
