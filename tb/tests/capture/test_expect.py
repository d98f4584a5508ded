"""`check --expect`: the frames must be shown, in order, and a difference is named."""

import shutil

import numpy as np
import pytest

from tlcbench.cli.main import main
from tlcmodels import NS, US, Stimulus, Trace, Wave, X, serial_bits

FRAMES = [[(7 * channel + 13 * frame) % 61 + 1 for channel in range(16)] for frame in range(4)]
RUNNING = ("--start", "running")


def table(frames):
    return "".join(f"{','.join(map(str, frame))}\n" for frame in frames)


@pytest.fixture
def expect(check, files, driver):
    def run(shown, *flags, expected=FRAMES, **options):
        trace = shown if isinstance(shown, Trace) else driver().show(*shown).take()
        return check(files.vcd(trace), "--expect", files.write("frames.csv", table(expected)), *flags, **options)

    return run


def complaint(result):
    (message,) = [each["message"] for each in result["findings"] if each["rule"] == "wrong-picture"]
    assert result.status == 1
    return message


@pytest.mark.parametrize("order", [[0, 1, 2, 3], [0, 0, 1, 2, 2, 3], [0, 1, 2, 3, 0, 1]])
def test_frames_that_are_shown_in_order_pass(expect, order):
    result = expect([FRAMES[at] for at in order])
    assert (result.status, result.rules("error"), result["difference"]) == (0, set(), None)


@pytest.mark.parametrize(
    ("shown", "says"),
    [
        ([FRAMES[0], FRAMES[1][::-1], *FRAMES[2:]], "picture 2 is wrong: the channels"),
        ([FRAMES[0], *FRAMES[2:]], "picture 2 is wrong: the later picture 3"),
        (FRAMES[1:], "picture 1 is wrong"),
        ([*FRAMES[:2], [0] * 16, *FRAMES[2:]], "dark"),
        ([*FRAMES, [9] * 16], "is wrong"),
        (FRAMES[:3], "picture 4 was never shown"),
    ],
)
def test_a_difference_fails_and_is_named(expect, shown, says):
    assert says in complaint(expect(shown))


def test_the_light_counts_and_not_the_latched_values(expect, driver):
    def lit_for(clocks):
        return driver().load([200] * 16).light(clocks).light(clocks).take()

    assert expect(lit_for(199), expected=[[200] * 16]).status == 0
    assert "picture 1 is wrong" in complaint(expect(lit_for(150), expected=[[200] * 16]))


def test_expected_is_printed_beside_seen(expect, tmp_path):
    wrong = [FRAMES[0], [*FRAMES[1][:5], 63, *FRAMES[1][6:]]]
    assert expect(wrong)["difference"] == {"kind": "dots", "expected": FRAMES[1], "seen": wrong[1]}
    printed = expect(wrong, "--html", page := tmp_path / "page.html", text=True).out
    for text in (printed, page.read_text("utf-8")):
        lines = [line.split() for line in text.splitlines()]
        assert ["expected", *map(str, FRAMES[1])] in lines and ["seen", *map(str, wrong[1])] in lines


def test_a_capture_in_mid_run_may_begin_at_any_frame(expect):
    result = expect(FRAMES[2:], *RUNNING)
    assert result.status == 0 and "2 of the 4 expected frames" in " ".join(result["not_checked"])
    assert "is wrong" in complaint(expect([FRAMES[1], FRAMES[3]], *RUNNING))


def test_a_capture_in_mid_run_that_ends_too_soon_cannot_tell(expect):
    result = expect(FRAMES[:3], *RUNNING)
    assert result.status == 3 and "ends before expected frame 4" in result.out


def test_a_display_in_mid_run_that_stops_or_stays_dark_fails(expect):
    assert "picture 4 was never shown" in complaint(expect([*FRAMES[:3], *[FRAMES[2]] * 4], *RUNNING))
    assert "dark" in complaint(expect([[0] * 16] * 3, *RUNNING))


def test_frames_may_pass_unseen_in_a_gap(expect, check, files, driver):
    first = driver().show(*FRAMES[:2])
    start_ps = first.now_ps
    end_ps = first.load(FRAMES[2], lead=1).light().now_ps
    trace = first.load(FRAMES[3], lead=1).light().take()
    unknown = Wave.of([start_ps, end_ps], [X, 0])
    capture = files.saleae_text(Trace({**trace.waves, "xlat": _spliced(trace.waves["xlat"], unknown)}, trace.end_ps))
    path = files.write("gap.csv", capture.replace(f",{X}", ",X"))
    result = check(path, "--expect", files.write("frames.csv", table(FRAMES)))
    assert result.status == 0 and "1 of the 4 expected frames" in " ".join(result["not_checked"])


def _spliced(wave, part):
    return Wave.join([wave.split(part.times[0])[0], part, wave.split(part.times[-1] + 1)[1]])


def test_without_the_grayscale_clock_the_latched_values_are_compared(expect):
    assert expect(FRAMES, "--pin", "GSCLK=none").status == 0
    assert "picture 2" in complaint(expect([FRAMES[0], FRAMES[2]], "--pin", "GSCLK=none"))


def test_frames_for_another_display_do_not_pass(expect):
    result = expect(FRAMES, expected=[frame * 2 for frame in FRAMES])
    assert result.status == 3 and "32 values" in result.out
    assert "line 1, column 16" in expect(FRAMES, expected=[FRAMES[0][:15]]).refusal
    assert "takes 32" in expect(FRAMES, "--chain", "2").refusal


def test_a_picture_is_laid_out_as_play_does(check, files, driver, tmp_path):
    image = pytest.importorskip("PIL.Image")
    pixels = np.random.default_rng(1).integers(0, 256, (2, 2, 3), np.uint8)
    image.fromarray(pixels).save(picture := tmp_path / "picture.png")
    values = np.rint(63 * (pixels[..., [1, 0, 2]] / 255) ** 2.2).astype(int).ravel().tolist()
    wave = files.vcd(driver().show([*values, 0, 0, 0, 0]).take())
    assert check(wave, "--expect", picture, "--bits", "6", "--colour-order", "GRB").status == 0
    assert "picture 1 is wrong" in complaint(check(wave, "--expect", picture, "--bits", "6"))


def test_a_scanned_display_with_bit_planes(check, files):
    picture = np.random.default_rng(2).integers(0, 4, (8, 16))
    pins = Stimulus(sclk=0, sin=0, latch=0, blank=1, csel=0).wait(US)
    for row, plane in [(row, plane) for row in range(8) for plane in range(2)] * 3:
        pins.shift("sclk", "sin", serial_bits((picture[row] >> plane & 1).tolist(), 1)).pulse("latch")
        pins.set(csel=row).wait(500 * NS).set(blank=0).wait(20 * US << plane).set(blank=1).wait(500 * NS)
    wave = files.vcd(pins.take(), {"csel": 3})

    def against(expected):
        frames = files.write("frames.csv", table([expected.ravel()]))
        return check(wave, "--expect", frames, "--bits", "2", chip="tlc5920")

    assert against(picture).status == 0
    assert "rows" in complaint(against(picture[::-1]))


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
@pytest.mark.parametrize(("chip", "channels", "top"), [("tlc5947", 24, 4095), ("tlc5971", 12, 65535)])
def test_what_play_shows_on_a_self_timed_chip_is_what_check_expects(check, files, tmp_path, capfd, chip, channels, top):
    frames = np.random.default_rng(3).integers(0, top + 1, (2, channels))
    played, wave = files.write("frames.csv", table(frames)), tmp_path / "leds.vcd"
    assert main(["play", str(played), "--chip", chip, "--clock-mhz", "10", "--vcd", str(wave)]) == 0
    capfd.readouterr()
    assert check(wave, "--expect", played, chip=chip).status == 0
    reversed_ = files.write("reversed.csv", table(frames[:, ::-1]))
    assert "reverse order" in complaint(check(wave, "--expect", reversed_, chip=chip))


@pytest.mark.parametrize(
    ("flags", "says"), [(["--serpentine"], "is a CSV"), (["--bits", "13"], "has 12 bits"), (["--bits", "5"], "0 to 31")]
)
def test_options_that_do_not_fit_the_frames_are_refused(expect, flags, says):
    assert says in expect(FRAMES, *flags).refusal


def test_the_frames_are_needed_and_never_overwritten(expect, check, files, good, tmp_path):
    assert "--expect" in check(files.vcd(good), "--gamma", "2").refusal
    assert "it is also the input" in expect(FRAMES, "--junit", tmp_path / "frames.csv").refusal
