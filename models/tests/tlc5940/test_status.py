import numpy as np
import pytest

from tlcmodels import MS, NS, UNKNOWN, US, Severity, serial_bits
from tlcmodels.pins import PinWindow
from tlcmodels.tlc5940 import Tlc5940, Tlc5940Ep, decode_status
from tlcmodels.trace import X, to_words

ON = [4095] * 16
DC = list(range(10, 26))


def read(chip, d, clocks):
    """SOUT before the next `clocks` clocks, and after each."""
    times = d.now_ps + 200 * NS * np.arange(clocks + 1, dtype=np.int64)
    return to_words(PinWindow(X, chip.run(d.clock("sclk", clocks).take()).outputs["sout"]).at(times)).tolist()


def opened(*channels, **options):
    chip = Tlc5940(**options)
    for channel in channels:
        chip.set_open(channel)
    return chip


def lod(chip, d):
    return np.flatnonzero(decode_status(read(chip, d, 192)[1:]).lod).tolist()


def xerr(result):
    wave = result.outputs["xerr"]
    return list(zip(wave.times.tolist(), wave.values.tolist(), strict=True))


def test_status_is_lod15_to_lod0_then_tef_then_dot_correction_at_bit_24(driver):
    chip = opened(14, 0)
    chip.set_temperature(0, 165)
    sout = read(chip, driver(dcprg=1).dot_correction(DC).send(ON).latch().light(10), 192)
    assert sout[0] == 1, "SOUT keeps the grayscale MSB through XLAT"
    assert sout[1:] == [0, 1] + [0] * 13 + [1] + [1] + [UNKNOWN] * 7 + serial_bits(DC, 6) + [UNKNOWN] * 71 + [1]


def test_the_far_chips_status_comes_first_and_decodes_in_channel_order(driver):
    chip = opened(3, 31, chain=2, initial_eeprom=range(32))
    chip.set_temperature(1, 165)
    sout = read(chip, driver().send(ON * 2).latch().light(10), 384)[1:]
    status = decode_status(sout)
    assert sout[0] == 1
    assert (np.flatnonzero(status.lod).tolist(), status.tef.tolist()) == ([3, 31], [0, 1])
    assert status.dc.tolist() == list(range(32))


def test_a_partial_packet_is_refused():
    with pytest.raises(ValueError, match="192 bits"):
        decode_status([0] * 191)


def test_in_dot_correction_mode_sout_is_bit_95_and_no_status_is_loaded(driver):
    d = driver().send(ON).latch().set(vprg=1).send(DC, 6).latch()
    assert read(Tlc5940(), d, 95) == serial_bits(DC, 6)


@pytest.mark.parametrize(("fast", "delay_ps"), [(False, 30 * NS), (True, 1 * NS)])
def test_sout_follows_sclk_by_tpd0(fast, delay_ps, driver):
    sout = Tlc5940(fast_outputs=fast).run(driver().send(ON).wait(US).take()).outputs["sout"]
    assert (sout.times.tolist(), sout.values.tolist()) == ([US + 192 * 200 * NS - 100 * NS + delay_ps], [1])


def test_a_cut_wire_starves_the_chips_beyond_it(driver):
    chip = Tlc5940(chain=2)
    chip.set_cut(0, stuck_at=1)
    chip.run(driver().grayscale([5] * 32).take())
    assert chip.latched["gs"].tolist() == [5] * 16 + ON


@pytest.mark.parametrize(("sampling", "in_blank", "while_lit"), [("figure", [2], []), ("text", [], [2])])
def test_the_figure_samples_lod_at_the_193rd_clock_and_the_text_as_xlat_falls(sampling, in_blank, while_lit, driver):
    assert lod(opened(2, lod_sampling=sampling), driver().send(ON).latch().light(10)) == in_blank
    d = driver().grayscale(ON).light(10).send(ON).latch().set(blank=1)
    assert lod(opened(2, lod_sampling=sampling), d) == while_lit


@pytest.mark.parametrize(("channel", "valid_ps"), [(0, 1060 * NS), (1, 1090 * NS), (2, 1120 * NS), (15, 1510 * NS)])
def test_lod_is_valid_tpd3_and_tpd2_and_n_delays_after_the_first_clock(channel, valid_ps, driver):
    def sampled_after(ps):
        return lod(opened(channel), driver().send(ON).latch().light(1).wait(ps - 200 * NS))

    assert (sampled_after(valid_ps), sampled_after(valid_ps - 1)) == ([channel], [])


def test_an_open_led_that_is_off_is_not_detected(driver):
    assert lod(opened(0, 1, 2), driver().send([0, 9, 10] + [0] * 13).latch().light(10)) == [2]


@pytest.mark.parametrize(
    ("hot", "is_open", "blank", "level"),
    [(0, 0, 1, 1), (0, 1, 1, 1), (1, 0, 1, 0), (1, 1, 1, 0), (0, 0, 0, 1), (0, 1, 0, 0), (1, 0, 0, 0), (1, 1, 0, 0)],
)
def test_xerr_follows_its_truth_table(hot, is_open, blank, level, driver):
    chip = Tlc5940(chain=2)
    chip.set_open(20, is_open)
    chip.set_temperature(0, 161 if hot else 160)
    chip.run(driver().grayscale(ON * 2).light(10).set(blank=blank).wait(100 * NS).take())
    assert chip.level("xerr") == level


@pytest.mark.parametrize(("value", "low_ns"), [(10, [1190, 2190]), (5, [])])
def test_xerr_is_low_from_tpd2_after_an_open_output_turns_on_until_it_turns_off(value, low_ns, driver):
    d = driver().grayscale([value] * 16)
    start = d.now_ps
    changes = xerr(opened(1).run(d.cycle(30).take()))
    assert changes == [(1, 1), *((start + ns * NS, level) for level, ns in enumerate(low_ns))]


@pytest.mark.parametrize(("options", "delay_ps"), [({}, 60 * NS), ({"xerr_delay_ps": US}, US)])
def test_blank_masks_an_open_led_after_the_xerr_delay(options, delay_ps, driver):
    result = opened(15, **options).run(driver().grayscale(ON).cycle(30).take())
    assert xerr(result)[-1] == (result.cycles[0].end_ps + delay_ps, 1)


def test_heat_pulls_xerr_low_while_it_lasts_and_leaves_the_outputs_on(driver, run_with_faults):
    faults = [(50 * US, lambda m: m.set_temperature(0, 165)), (60 * US, lambda m: m.set_temperature(0, 150))]
    result = run_with_faults(Tlc5940(), driver().grayscale(ON).cycle().take(), faults)
    assert xerr(result) == [(1, 1), (50_060 * NS, 0), (60_060 * NS, 1)]
    assert result.cycles[0].on_time_ps()[0, 0] == 4095 * 200 * NS


def test_the_eeprom_ships_as_all_ones_and_takes_the_register_when_programmed(driver):
    chip = Tlc5940()
    assert (chip.eeprom.tolist(), chip.eeprom_writes) == ([63] * 16, 0)
    sout = read(chip, driver().dot_correction(DC).program().dot_correction([1] * 16).send(ON).latch().light(10), 192)
    assert (chip.eeprom.tolist(), chip.eeprom_writes, len(chip.findings)) == (DC, 1, 0)
    assert decode_status(sout[1:]).dc.tolist() == DC


def test_22_volts_with_dcprg_low_writes_nothing(driver):
    chip = Tlc5940()
    chip.run(driver().dot_correction(DC).pulse("vprg_hv", 30 * MS).take())
    assert (chip.eeprom.tolist(), chip.eeprom_writes) == ([63] * 16, 0)


@pytest.mark.parametrize("short", [{"setup_ps": MS - 1}, {"write_ps": 20 * MS - 1}, {"hold_ps": MS - 1}])
def test_a_hurried_write_leaves_the_eeprom_unknown(short, driver):
    chip = Tlc5940()
    chip.run(driver().dot_correction(DC).program(**short).take())
    assert (chip.eeprom.tolist(), chip.eeprom_writes) == ([UNKNOWN] * 16, 1)


@pytest.mark.parametrize(("variant", "limit"), [(Tlc5940, 50), (Tlc5940Ep, 25)])
def test_the_eeprom_wears_out_after_the_variants_writes(variant, limit, driver):
    chip, d = variant(initial_eeprom_writes=limit - 1), driver()
    chip.feed(d.dot_correction(DC).program().take())
    assert (chip.eeprom.tolist(), len(chip.findings)) == (DC, 0)
    chip.feed(d.program().take())
    assert (chip.eeprom.tolist(), chip.findings.names(Severity.ERROR)) == ([UNKNOWN] * 16, {"eeprom-worn"})


@pytest.mark.parametrize(("early_ps", "findings"), [(0, 0), (1, 1)])
def test_the_wait_for_lod_runs_from_the_first_of_several_grayscale_clocks(driver, early_ps, findings):
    pins = driver().grayscale([100] * 16).send([100] * 16).wait(US)
    valid_ps = pins.now_ps + 100 * NS + 1510 * NS
    pins.light(3).latch().now_ps = valid_ps - early_ps
    chip = Tlc5940()
    chip.run(pins.set(sclk=1).wait(US).take())
    assert sum("LOD was sampled" in finding.message for finding in chip.findings) == findings
