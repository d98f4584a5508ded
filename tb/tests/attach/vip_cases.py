"""cocotb tests of the VIP, on chips.v. Those named fails_* must fail."""

import cocotb
import pytest
from boards import BOARDS
from cocotb.triggers import Timer
from pyuvm import ConfigDB, uvm_factory, uvm_root, uvm_subscriber, uvm_test

from tlcbench import vip
from tlcbench.vip import ChipAgent, ChipConfig, ChipCoverage, FaultSequence, PictureScoreboard, RandomFaults
from tlcmodels import Cycle, Finding, Latch
from tlcmodels.display import Picture

PORTS = {"latches": Latch, "cycles": Cycle, "pictures": Picture, "findings": Finding, "faults": vip.Faults}


class Notebook(uvm_subscriber):
    def build_phase(self):
        self.items = []

    def write(self, item):
        self.items.append(item)


async def run(dut, body, chip="tlc5940", overrides=(), configured=True, **options):
    """Runs `body(test, board)` as the run phase of a test that has one of each part."""
    board = await BOARDS[chip](dut).rest()

    class Test(uvm_test):
        def build_phase(self):
            for original, replacement in overrides:
                uvm_factory().set_type_override_by_type(original, replacement)
            if configured:
                config = ChipConfig(chip=chip, prefix=board.prefix, timeout_ms=20, **board.options, **options)
                ConfigDB().set(self, "*", "chip_config", config)
            self.chips = ChipAgent.create("chips", self)
            self.scoreboard = PictureScoreboard.create("scoreboard", self)
            self.coverage = ChipCoverage.create("coverage", self)
            self.seen = {port: Notebook(port, self) for port in PORTS}

        def connect_phase(self):
            self.chips.pictures.connect(self.scoreboard.analysis_export)
            self.chips.activity.connect(self.coverage.analysis_export)
            for port, notebook in self.seen.items():
                getattr(self.chips, port).connect(notebook.analysis_export)

        async def run_phase(self):
            self.raise_objection()
            await body(self, board)
            self.drop_objection()

    await uvm_root().run_test(Test)
    return uvm_root().uvm_test_top


async def two_pictures(test, board):
    for first in (1, 2):
        test.scoreboard.expect(board.picture(first))
        await board.show(board.picture(first))
    await test.scoreboard.all_shown()


@cocotb.test()
@cocotb.parametrize(chip=list(BOARDS))
async def every_chip_has_an_agent(dut, chip):
    test = await run(dut, two_pictures, chip, fail_on="warning", coverage="kept")
    assert test.scoreboard.shown == 2
    assert test.coverage.coverage.hits["light"]["lit cycle"] >= 2
    for port, kind in PORTS.items():
        assert {type(item) for item in test.seen[port].items} in ([{kind}, set()] if kind is Finding else [{kind}])


@cocotb.test()
async def the_factory_makes_and_overrides_every_part(dut):
    names = ("ChipAgent", "ChipMonitor", "ChipDriver", "PictureScoreboard", "ChipCoverage")
    own = {getattr(vip, name): type(f"Own{name}", (getattr(vip, name),), {}) for name in names}
    test = await run(dut, two_pictures, overrides=own.items())
    parts = test.chips, test.chips.monitor, test.chips.driver, test.scoreboard, test.coverage
    assert [type(part) for part in parts] == list(own.values())
    for kind in (ChipConfig, FaultSequence, RandomFaults, vip.OpenLed, vip.Temperature, vip.CutWire):
        assert kind.create("made").get_name() == "made"
    assert [finding.name for finding in test.seen["findings"].items] == ["missing-status-clock"]


@cocotb.test()
async def a_passive_agent_drives_nothing(dut):
    dut.g_sout.value = "Z"
    test = await run(dut, two_pictures, active=False)
    assert dut.g_sout.value == "Z" and not test.chips.has_child("sequencer")
    assert not any(test.coverage.coverage.hits["status"].values())


@cocotb.test()
async def faults_come_from_sequences(dut):
    async def body(test, board):
        with pytest.raises(ValueError, match="no channel 99"):
            await FaultSequence(faults=[vip.OpenLed(channel=99)]).start(test.chips.sequencer)
        await RandomFaults(count=12, hold_us=1).start(test.chips.sequencer)
        states = test.seen["faults"].items
        sound = [not (each.open_dots.any() or each.cuts or each.temperature_c.max() > 160) for each in states]
        assert sound == [True] + [False, True] * 12
        await FaultSequence(faults=[vip.Temperature(celsius=175)]).start(test.chips.sequencer)
        await Timer(2, "us")
        assert dut.g_xerr.value == 0
        await two_pictures(test, board)

    status = (await run(dut, body)).coverage.coverage.hits["status"]
    assert (status["tef read set"], status["tef read clear"], status["lod read set"]) == (1, 0, 0)


@cocotb.test()
async def fails_without_a_config(dut):
    await run(dut, two_pictures, configured=False)


@cocotb.test()
async def fails_if_the_scoreboard_expects_nothing(dut):
    await run(dut, lambda _, board: board.show(board.picture(1)))


@cocotb.test()
async def fails_on_a_picture_that_never_comes(dut):
    async def body(test, board):
        test.scoreboard.expect(board.picture(1))
        test.scoreboard.expected_export.write(board.picture(2))
        await board.show(board.picture(1))

    await run(dut, body)


@cocotb.test()
async def fails_on_a_finding_after_the_last_latch(dut):
    async def body(test, board):
        await two_pictures(test, board)
        for level in (1, 0):
            dut.g_sclk.value = level
            await Timer(10, "ns")

    await run(dut, body, waves="finding.vcd")
