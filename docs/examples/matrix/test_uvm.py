"""A pyuvm environment for matrix.v. The host's side is written here, and the chip's side is the VIP."""

import random

import cocotb
import pyuvm
from cocotb.clock import Clock
from pyuvm import ConfigDB, uvm_analysis_port, uvm_driver, uvm_env, uvm_sequence, uvm_sequence_item, uvm_sequencer

from tlcbench.vip import ChipAgent, ChipConfig, ChipCoverage, FaultSequence, OpenLed, PictureScoreboard


class PictureItem(uvm_sequence_item):
    def __init__(self, name):
        super().__init__(name)
        self.values = [random.randrange(256) for _ in range(64)]


class RandomPictures(uvm_sequence):
    async def body(self):
        for _ in range(3):
            item = PictureItem.create("picture")
            await self.start_item(item)
            await self.finish_item(item)


class HostDriver(uvm_driver):
    """Writes each picture into the design, and publishes it."""

    def build_phase(self):
        self.written = uvm_analysis_port("written", self)

    async def run_phase(self):
        dut = cocotb.top
        dut.write.value = 0
        Clock(dut.clk, 40, "ns", impl="gpi").start()
        while True:
            item = await self.seq_item_port.get_next_item()
            await dut.ready.rising_edge
            for address, value in enumerate(item.values):
                await dut.clk.falling_edge
                dut.write.value, dut.address.value, dut.data.value = 1, address, value
            await dut.clk.falling_edge
            dut.write.value = 0
            self.written.write(item.values)
            self.seq_item_port.item_done()


class MatrixEnv(uvm_env):
    def build_phase(self):
        config = ChipConfig(chip="tlc5940", rows=4, fail_on="warning", waves="leds.vcd", coverage="coverage")
        ConfigDB().set(self, "*", "chip_config", config)
        self.sequencer = uvm_sequencer("sequencer", self)
        self.host = HostDriver.create("host", self)
        self.chips = ChipAgent.create("chips", self)
        self.scoreboard = PictureScoreboard.create("scoreboard", self)
        self.coverage = ChipCoverage.create("coverage", self)

    def connect_phase(self):
        self.host.seq_item_port.connect(self.sequencer.seq_item_export)
        self.host.written.connect(self.scoreboard.expected_export)
        self.chips.pictures.connect(self.scoreboard.analysis_export)
        self.chips.activity.connect(self.coverage.analysis_export)


@pyuvm.test()
class EveryPictureIsShown(pyuvm.uvm_test):
    def build_phase(self):
        self.env = MatrixEnv.create("env", self)

    async def run_phase(self):
        self.raise_objection()
        await FaultSequence(faults=[OpenLed(channel=5, row=2)]).start(self.env.chips.sequencer)
        await RandomPictures.create("pictures").start(self.env.sequencer)
        await self.env.scoreboard.all_shown()
        self.drop_objection()
