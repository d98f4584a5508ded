"""The C driver on this machine, before registers that only keep what is written: each access that a call makes."""

import subprocess

import pytest

from tlcbench.controllers.registers import register_map
from tlcbench.integrations import INCLUDE_DIR

# STATUS reads 0 for `busy` reads, and then READY, IDLE and HOT.
PROGRAM = """
#include <stdint.h>
#include <stdio.h>

static uint32_t words[1 << 17], busy;
static uint32_t get(uintptr_t at) { return at != 0x0C ? words[at / 4] : busy ? (busy--, 0u) : 0x0Bu; }
static void put(uintptr_t at, uint32_t word) { printf("%x=%x ", (unsigned)at, (unsigned)word); words[at / 4] = word; }

#define TLC_READ(address) get((address) - 0x1000000)
#define TLC_WRITE(address, word) put((address) - 0x1000000, word)
#define TLC_WHILE_WAITING() printf("wait ")
#define SAY(value) printf("%ld ", (long)(value))
#include "tlc.h"

int main(void)
{
    struct tlc leds;
    struct tlc_chip_faults faults = {0, 0, false, false};
    @WORDS
    bool found = tlc_probe(&leds, 0x1000000);
    @CALLS
    return (void)found, (void)faults, 0;
}
"""
REGISTERS = register_map()


@pytest.fixture
def calls(tmp_path, need):
    def run(text, compiler=("cc", "-std=c99"), identity=0x7C015911, chip_channels=0, **format_fields):
        need(compiler[0])
        geometry = REGISTERS["GEOMETRY"].pack(CHIPS=3, LANES=2, ROWS=4, CHIP_CHANNELS=chip_channels)
        words = identity, geometry, REGISTERS["FORMAT"].pack(**{"GS_BITS": 10, **format_fields})
        setup = "".join(f"words[{index}] = {word}u; " for index, word in enumerate(words))
        (tmp_path / "main.c").write_text(PROGRAM.replace("@WORDS", setup).replace("@CALLS", text))
        flags = ["-Wall", "-Wextra", "-Wconversion", "-Wshadow", "-pedantic", "-Werror", "-I", INCLUDE_DIR]
        subprocess.run([*compiler, *flags, "main.c"], cwd=tmp_path, check=True)
        return subprocess.check_output([tmp_path / "a.out"], text=True, timeout=60).strip()

    return run


@pytest.mark.parametrize("compiler", [("cc", "-std=c99"), ("c++", "-xc++", "-std=c++11")], ids=["c", "c++"])
def test_a_probe_counts_every_lane_and_row(calls, compiler):
    said = calls("SAY(found); SAY(leds.chips); SAY(leds.channels); SAY(leds.dots); SAY(leds.max_level);", compiler)
    assert said == "1 6 96 384 1023"


@pytest.mark.parametrize("identity", [0, 0xFFFF_FFFF, 0x7C035911])
def test_nothing_is_drawn_on_something_else(calls, identity):
    text = "SAY(found); SAY(tlc_set(&leds, 0, 1)); tlc_fill(&leds, 1); tlc_show(&leds);"
    assert calls(text, identity=identity) == "0 0"


def test_it_waits_once_in_each_frame_and_limits_the_level(calls):
    frame = "busy = 2; tlc_set(&leds, 0, 5); busy = 1; tlc_set(&leds, 383, 1024); tlc_show(&leds);"
    assert calls(f"{frame} tlc_show(&leds);") == "wait wait 40000=5 405fc=3ff 20=1 wait 20=1"


def test_what_the_build_lacks_is_not_touched(calls):
    tries = ["set(&leds, 384, 1)", "set_correction(&leds, 0, 1)", "set_brightness(&leds, 0, 1)"]
    tries += ["set_divider(&leds, 1)", "start_row_test(&leds, 0)", "start_eeprom_write(&leds)"]
    tries += ["read_chip(&leds, 6, &faults)", "get(&leds, 0)"]
    assert calls("".join(f"SAY(tlc_{call});" for call in tries)) == "0 0 0 0 0 0 0 -1"


@pytest.mark.parametrize(("per_chip", "brightness"), [(1, "4000=3f 4014=1"), (0, "4000=3f")])
def test_each_setting_ends_where_its_window_does(calls, per_chip, brightness):
    text = "tlc_set_correction(&leds, 95, 200); tlc_set_correction(&leds, 96, 1); tlc_set_divider(&leds, 16);"
    text += "tlc_set_brightness(&leds, 0, 64); tlc_set_brightness(&leds, 5, 1); tlc_set_brightness(&leds, 6, 1);"
    assert calls(text, DC_BITS=7, BC_BITS=6, DIVIDER_BITS=4, BC_PER_CHIP=per_chip) == f"1017c=7f 3000=f {brightness}"


@pytest.mark.parametrize("held", [0, 1])
def test_a_stream_is_held_for_the_frame_and_then_left_as_it_was(calls, held):
    text = f"words[TLC_CONTROL / 4] = {held}; busy = 1; tlc_set(&leds, 0, 5); tlc_show(&leds);"
    assert calls(text, STREAM=1) == f"14=1 wait 40000=5 20=1 14={held}"


def test_commands_wait_for_the_one_before_and_bring_their_row_or_key(calls):
    text = "busy = 1; tlc_start_row_test(&leds, 3); tlc_start_row_test(&leds, 4); tlc_start_eeprom_write(&leds);"
    assert calls(text, TEST_ANY_ROW=1, EEPROM=1) == "wait 24=35 24=ee220002"


def test_faults_are_read_once_the_command_is_over(calls):
    text = "words[TLC_CHIP_LEDS(5) / 4] = 0x80070002; words[TLC_CHIP_FLAGS(5) / 4] = 2; busy = 1;"
    text += "tlc_read_chip(&leds, 5, &faults); SAY(faults.open); SAY(faults.tested); SAY(faults.hot);"
    text += "SAY(faults.broken); busy = 1; SAY(tlc_faults(&leds) == TLC_STATUS_HOT);"
    assert calls(text) == "wait 2 32775 0 1 wait 1"


WIDE = {"identity": 0x7C025955, "chip_channels": 48, "GS_BITS": 0, "BC_BITS": 7, "BC_PER_CHIP": 1, "BC_LAST_GROUP": 2}


def test_a_chip_of_48_channels_and_16_bits_is_drawn_to_its_last_dot(calls):
    text = "SAY(found); SAY(leds.chip_channels); SAY(leds.dots); tlc_set(&leds, 1151, 70000); tlc_set(&leds, 1152, 1);"
    assert calls(text, **WIDE) == "1 48 1152 411fc=ffff"


def test_each_colour_has_its_brightness_and_a_chips_brightness_sets_them_all(calls):
    text = "tlc_set_group_brightness(&leds, 5, 2, 9); SAY(tlc_set_group_brightness(&leds, 4, 3, 9));"
    text += "SAY(tlc_set_brightness(&leds, 1, 200)); SAY(tlc_set_brightness(&leds, 6, 1));"
    assert calls(text, **WIDE) == "4044=9 0 400c=7f 4010=7f 4014=7f 1 0"


def test_the_leds_of_a_wide_chip_are_read_in_banks_of_16(calls):
    text = "words[TLC_CHIP_LEDS_16(5) / 4] = 0x30001; words[TLC_CHIP_LEDS_32(5) / 4] = 0x60004;"
    text += (
        "for (uint32_t bank = 0; tlc_read_bank(&leds, 5, bank, &faults); bank++) SAY(faults.open), SAY(faults.tested);"
    )
    assert calls(text, **WIDE) == "0 0 1 3 4 6"
    assert calls(text) == "0 0"


def test_only_the_events_that_were_seen_or_newly_enabled_are_cleared(calls):
    text = "words[TLC_IRQ_ENABLE / 4] = 1; tlc_enable_interrupt(&leds, 3);"
    assert calls(f"{text} words[TLC_IRQ_STATUS / 4] = 5; SAY(tlc_take_events(&leds));") == "18=2 1c=3 18=5 5"
