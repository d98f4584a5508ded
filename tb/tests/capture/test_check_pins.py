"""Finding the pins."""

import pytest

from tlcmodels import US, Stimulus, Trace, Wave
from tlcmodels.pins import PinWindow

ALIASES = {"sin": "MOSI", "sclk": "SCK", "xlat": "LAT", "gsclk": "GS_CLK", "blank": "Blank"}
NOISE = Wave.of([0, 5 * US, 6 * US], [0, 1, 0])


def plus(trace, waves):
    return Trace({**trace.waves, **waves}, trace.end_ps)


@pytest.mark.parametrize(
    "rename",
    [
        str.upper,
        ALIASES.get,
        "led_{}".format,
        "dut.core.tlc5940_{}_o".format,
        lambda pin: f"o{pin.title()}",
        lambda pin: f"{pin.upper()} (D{len(pin)})",
        "{} [0:0]".format,
    ],
)
def test_pins_are_found_however_they_are_spelled(check, files, good, frames, rename):
    result = check(files.vcd(files.renamed(good, rename)))
    assert (result.values(), result["unseen"], result["tied"]["vprg"]) == (frames, [], 0)


def test_a_design_s_other_signals_are_not_taken(check, files, good, frames):
    others = ["clk", "sclk", "mosi", "cpu.mode", "led_sclk_count", "led_blank_next", "dut.led_xlat"]
    result = check(files.vcd(plus(files.renamed(good, "led_{}".format), dict.fromkeys(others, NOISE))))
    assert result["pins"] == {pin: f"led_{pin}" for pin in good.waves}
    assert result.values() == frames


def test_one_net_in_several_scopes_is_one_candidate(check, files, good, frames):
    both = plus(files.renamed(good, "a.{}".format), files.renamed(good, "b.{}".format).waves)
    assert check(files.vcd(both)).values() == frames


def test_two_buses_are_listed_and_one_pin_chooses_between_them(check, files, driver, good):
    other = driver().show([7] * 16).take()
    path = files.vcd(plus(files.renamed(good, "a.{}".format), files.renamed(other, "b.{}".format).waves))
    assert "--pin SCLK=a.sclk or --pin SCLK=b.sclk" in check(path).refusal
    assert check(path, "--pin", "sclk=B.SCLK").values() == [[7] * 16]


def test_unnamed_channels_can_be_named(check, files, good, frames):
    numbers = {pin: f"Channel {n}" for n, pin in enumerate(good.waves)}
    path = files.sr(files.renamed(good, numbers.get))
    assert check(path, *(f"--pin={pin}={name}" for pin, name in numbers.items())).values() == frames


def test_a_signal_that_may_be_inverted_is_offered_and_not_taken(check, files, good):
    blank = good.waves["blank"]
    rest = files.renamed(good, lambda pin: pin != "blank" and pin)
    path = files.vcd(plus(rest, {"blank_n": Wave(blank.times, 1 - blank.values)}))
    assert "--pin BLANK=blank_n" in check(path).refusal
    assert check(path, "--pin", "BLANK=~blank_n")["margins"] == check(files.vcd(good))["margins"]


def test_a_data_pin_named_from_the_driver_s_side_is_not_passed_over(check, files, good):
    assert "sout" in check(files.vcd(files.renamed(good, lambda pin: pin.replace("sin", "sout")))).refusal


def test_with_fewer_probes_the_rest_is_checked_and_the_gap_is_stated(check, files, good, frames):
    path = files.vcd(files.renamed(good, lambda pin: pin != "gsclk" and pin))
    result = check(path)
    assert (result.status, result.values(), result["unseen"]) == (0, frames, ["gsclk"])
    assert "GSCLK" in result["not_checked"][0]
    assert "PASS: no error in what could be checked" in check(path, text=True).out


def test_without_the_latch_nothing_passes(check, files, good):
    assert check(files.vcd(good), "--pin", "XLAT=none").status == 3


def test_a_tied_pin_overrides_the_default(check, files, good):
    result = check(files.vcd(good), "--pin", "DCPRG=1")
    assert result["tied"]["dcprg"] == 1
    assert "lit-before-data" in result.rules()


@pytest.mark.parametrize("names", [["sin [0]", "sin [1]"], ["SIN1", "SIN2"], ["sin_9", "sin_10"]])
def test_numbered_data_signals_are_lanes(check, files, good, frames, names):
    sin = good.waves["sin"]
    rest = files.renamed(good, lambda pin: pin != "sin" and pin)
    result = check(files.vcd(plus(rest, {names[1]: Wave(sin.times, 1 - sin.values), names[0]: sin})))
    assert result.values(0) == frames
    assert result.values(1) == [[4095 - value for value in frame] for frame in frames]


@pytest.mark.parametrize(("declared", "bit"), [("[8:1]", 3), ("[0:7]", 5), ("", 2)])
def test_a_bit_of_a_port_goes_by_its_declared_index(check, files, good, frames, declared, bit):
    sin, name = good.waves["sin"], f"portb {declared}"
    trace = plus(files.renamed(good, lambda pin: pin != "sin" and pin), {name: Wave(sin.times, sin.values << 2)})
    assert check(files.vcd(trace, {name: 8}), "--pin", f"SIN=portb[{bit}]").values() == frames


def test_a_bit_of_a_very_wide_vector_can_be_a_pin(check, files, good, frames):
    text = files.vcd_text(good).replace("wire 1 s1 sin", "wire 70 s1 gpio")
    text = text.replace("\n1s1", f"\nb1{'0' * 69} s1").replace("\n0s1", f"\nb0{'x' * 69} s1")
    assert check(files.write("wide.vcd", text), "--pin", "SIN=gpio[69]").values() == frames


def test_a_real_signal_is_no_pin(check, files, good):
    text = files.vcd_text(good).replace("wire 1 s3", "real 64 s3").replace("\n1s3", "\nr3.3 s3")
    path = files.write("real.vcd", text.replace("\n0s3", "\nr0 s3"))
    assert "blank (not logic)" in check(path).refusal
    assert "not a logic signal" in check(path, "--pin", "BLANK=blank").refusal


def bit_blasted(trace, pin, width):
    wave = trace.waves[pin]
    bits = {f"{pin.upper()}{bit}": Wave(wave.times, wave.values >> bit & 1) for bit in range(width)}
    return Trace({**{name: w for name, w in trace.waves.items() if name != pin}, **bits}, trace.end_ps)


def test_an_analyser_s_channels_make_up_the_tlc5911_s_data_bus(check, files):
    words = list(range(1, 1000, 31))[:32]
    pins = Stimulus(dclk=0, din=0, xlatch=0, blank=1, gsclk=0).wait(US)
    for _ in range(2):
        pins.shift("dclk", "din", words[::-1], 400_000).pulse("xlatch", 400_000)
    pins.set(blank=0).wait(US).clock("gsclk", 1024, 400_000).set(blank=1).wait(US)
    result = check(files.sr(bit_blasted(pins.take(), "din", 10)), chip="TLC5911")
    assert (result.status, result["chain"], result.values()) == (0, 2, [words, words])


def test_an_analyser_s_channels_make_up_the_tlc5920_s_row_select(check, files):
    pins = Stimulus(sclk=0, sin=0, latch=0, blank=1, csel=0).wait(US)
    for row in [*range(8)] * 3:
        pins.shift("sclk", "sin", [n == row for n in range(16)], 400_000).pulse("latch", 400_000)
        pins.set(csel=row).wait(US).set(blank=0).wait(10 * US).set(blank=1).wait(US)
    trace = pins.take()
    assert check(files.vcd(files.trimmed(trace, 15 * US), {"csel": 3}), chip="tlc5920").rules() == set()
    result = check(files.sr(bit_blasted(trace, "csel", 3)), chip="tlc5920")
    assert (result.rules(), result["chain"], result["frames"], result["refreshes"]) == (set(), 1, 1, 3)


def test_rows_are_used_only_on_request(check, files, good):
    falls = PinWindow(1, good.waves["blank"]).falls
    path = files.vcd(bit_blasted(plus(good, {"row": Wave.of([0, falls[1] + 5 * US], [1, 2])}), "row", 2))
    assert "--pin ROW=ROW0,ROW1" in check(path, text=True).out
    assert check(path).rules() == set()
    assert check(path, "--rows", 2).rules() == check(path, "--pin", "ROW=ROW0,ROW1").rules() == {"row-before-latch"}


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--pin SIN", "PIN=SIGNAL"),
        ("--pin FOO=sin", "no pin 'foo'"),
        ("--pin SIN=nowhere", "no signal 'nowhere'"),
        ("--pin SIN=sin --pin sin=sclk", "twice"),
        ("--pin SCLK=sin,sclk", "takes 1 bit"),
        ("--pin SOUT=1", "output"),
        ("--pin SIN=sin[4]", "no sin[4]"),
        ("--chain 0", "1 to 1024"),
        ("--chain 1000000000", "1 to 1024"),
        ("--sample-rate fast", "24MHz"),
        ("--option colour=red", "no option 'colour'"),
        ("--option tef_c=warm", "takes float"),
        ("--option initial_eeprom=1,2", "32 values"),
        ("--chip tlc5999", "unknown chip"),
    ],
)
def test_a_bad_flag_gets_one_line(check, files, good, flags, cause):
    assert cause in check(files.vcd(good), *flags.split()).refusal
