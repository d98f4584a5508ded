import cocotb
from cocotb.clock import Clock

from tlcbench import attach


@cocotb.test()
async def every_picture_is_shown(dut):
    leds = attach(dut, "tlc5940", rows=4, fail_on="warning", waves="leds.vcd", coverage="coverage")
    Clock(dut.clk, 40, "ns", impl="gpi").start()
    for step in (3, 37, 101):
        picture = [dot * step % 256 for dot in range(64)]
        leds.expect(picture)
        await dut.ready.rising_edge
        for address, value in enumerate(picture):
            await dut.clk.falling_edge
            dut.write.value, dut.address.value, dut.data.value = 1, address, value
    await leds.all_shown()
