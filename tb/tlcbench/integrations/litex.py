"""Any controller as a LiteX peripheral. It needs the extra `litex`. See docs/fpga.md."""

from __future__ import annotations

from types import SimpleNamespace
from typing import Any

from litex.gen import LiteXModule
from litex.soc.integration.soc import SoCRegion
from litex.soc.interconnect import stream, wishbone
from migen import ClockSignal, Instance, ResetSignal, Signal

from ..errors import InputError
from .peripheral import ADDRESS_BYTES, Peripheral

__all__ = ["TlcLeds", "add_leds"]

_SPARE_CLOCKS = 1000
"""For the access itself, and the interconnect's own registers."""


class TlcLeds(LiteXModule):  # type: ignore[misc]
    """A Wishbone slave `bus` in the `sys` domain, with `irq` and, with STREAM=1, a stream `sink`.

    `pads` has a member for each of the chip's pins that the board connects, named as on the controller.
    Keywords in capitals are the Verilog's parameters.
    """

    def __init__(self, platform: Any, pads: Any, chip: str, clock_hz: float, **parameters: int) -> None:
        core = Peripheral(chip, "wb", clock_hz, parameters)
        self.longest_wait_clocks = core.longest_wait_clocks
        self.bus = bus = wishbone.Interface(data_width=32, address_width=32, addressing="word")
        self.irq = Signal(name="irq")
        # All that a SoC asks of an event manager. The block has its own registers for pending and enabled events.
        self.ev = SimpleNamespace(irq=self.irq)

        ports = _pad_ports(core, pads)
        if core.has_stream:
            self.sink = sink = stream.Endpoint([("data", 16)], name="sink")
            ports |= {"i_s_axis_tdata": sink.data, "i_s_axis_tlast": sink.last}
            ports |= {"i_s_axis_tvalid": sink.valid, "o_s_axis_tready": sink.ready}
        self.specials += Instance(
            core.module,
            **{f"p_{name}": Instance.PreformattedParam(value) for name, value in core.parameters.items()},
            i_clk=ClockSignal(),
            i_rst=ResetSignal(),
            o_irq=self.irq,
            i_wb_cyc_i=bus.cyc,
            i_wb_stb_i=bus.stb,
            i_wb_we_i=bus.we,
            i_wb_adr_i=bus.adr[: (ADDRESS_BYTES // 4 - 1).bit_length()],
            i_wb_dat_i=bus.dat_w,
            i_wb_sel_i=bus.sel,
            o_wb_dat_o=bus.dat_r,
            o_wb_ack_o=bus.ack,
            o_wb_err_o=bus.err,
            **ports,
        )
        for source in core.sources:
            platform.add_source(str(source))


def _pad_ports(core: Peripheral, pads: Any) -> dict[str, Any]:
    """A misspelt pad would leave a board dark without a word, so it is refused."""
    pins = {pin.name: pin for pin in core.chip_pins}
    given = [field[0] for field in pads.layout] if hasattr(pads, "layout") else list(vars(pads))
    if strangers := [name for name in given if name not in pins]:
        raise InputError(f"{core.module} has no pin {', '.join(strangers)}; it has {', '.join(pins)}")
    model = core.controller.make_model()
    needed = [name for name, pin in model.inputs.items() if pin.default is None and name in pins]
    if missing := [name for name in needed if name not in given]:
        raise InputError(f"the pads lack {', '.join(missing)}, which the {core.controller.chip.upper()} needs")
    ports = {}
    for name, pin in pins.items():
        if name in given:
            if len(pad := getattr(pads, name)) != pin.width:
                raise InputError(f"the pad {name} has {len(pad)} bit(s), and these parameters need {pin.width}")
            ports[f"{'o' if pin.is_output else 'i'}_{name}"] = pad
        elif not pin.is_output:
            # High is the level of an error line at rest.
            ports[f"i_{name}"] = (1 << pin.width) - 1
    return ports


def add_leds(
    soc: Any, pads: Any, chip: str, *, name: str = "tlc", origin: int | None = None, **parameters: int
) -> TlcLeds:
    """Puts the controller on a SoC's bus, uncached, and gives it an interrupt if the processor has any.

    Firmware finds it at `TLC_BASE` and `TLC_INTERRUPT`, or under the `name` given.
    """
    leds = TlcLeds(soc.platform, pads, chip, soc.sys_clk_freq, **parameters)
    soc.add_module(name=name, module=leds)
    soc.bus.add_slave(name, leds.bus, SoCRegion(origin=origin, size=ADDRESS_BYTES, cached=False))
    if soc.bus.timeout is not None:
        # LiteX would otherwise end a waiting access itself, and the write would be lost.
        soc.bus.timeout = max(soc.bus.timeout, leds.longest_wait_clocks + _SPARE_CLOCKS)
    if soc.irq.enabled:
        soc.irq.add(name, use_loc_if_exists=True)
    return leds
