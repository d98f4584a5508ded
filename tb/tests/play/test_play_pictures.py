import base64
import io
import re
import shutil
import sys
from functools import partial

import numpy as np
import pytest

from tlcbench.cli import play
from tlcbench.cli.main import main
from tlcbench.sources import HDL

Image = pytest.importorskip("PIL.Image")
ImageSequence = pytest.importorskip("PIL.ImageSequence")

PIXELS = np.random.default_rng(3).integers(0, 256, (2, 4, 4, 3), np.uint8)
QUICK = ["--clock-mhz", "10", "--bits", "8"]


@pytest.fixture
def source(tmp_path):
    first, second = map(Image.fromarray, PIXELS)
    first.save(path := tmp_path / "my picture", "GIF", save_all=True, append_images=[second], duration=[40, 250])
    return str(path)


def frames_of(file):
    with Image.open(file) as image:
        frames = [(np.array(f.convert("RGB")), f.info.get("duration")) for f in ImageSequence.Iterator(image)]
    return np.array([pixels for pixels, _ in frames]), [duration for _, duration in frames]


def on_screen(values, bits, gamma):
    """The documented table, then the screen's own gamma."""
    top = 2**bits - 1
    return np.rint(255 * (np.floor(top * (values / 255) ** gamma + 0.5) / top) ** (1 / 2.2))


@pytest.mark.parametrize(
    ("options", "bits", "gamma", "suffix"),
    [
        ("--chip tlc5940 --colour-order GRB --lanes 2 --serpentine", 12, 2.2, "png"),
        # Each row is lit for two cycles, as its shift takes longer than one.
        ("--chip tlc5942 --rows 2 --bits 8 --gamma 1.8", 8, 1.8, "gif"),
        ("--chip tlc5911 --rows 4 --planar --bits 7", 7, 2.2, "png"),
        ("--chip tlc5920 --rows 2 --bits 4 --colour-order BGRX --set SCAN_HZ=2000", 4, 2.2, "png"),
    ],
)
def test_a_picture_comes_out_equal_to_the_input_after_gamma(tmp_path, capsys, source, options, bits, gamma, suffix):
    out = tmp_path / f"out.{suffix}"
    assert (
        main(["play", source, *options.split(), "--clock-mhz", "12.5", "--led-size", "1", "--picture", str(out)]) == 0
    )
    assert "2 of 2 frames" in capsys.readouterr().out
    pixels, durations = frames_of(out)
    assert np.array_equal(pixels, on_screen(PIXELS, bits, gamma))
    assert durations == [40, 250]


def test_the_drawing_shows_the_light_and_not_the_input(tmp_path, capsys, monkeypatch, source):
    hdl = shutil.copytree(HDL, tmp_path / "hdl")
    table = hdl / "common" / "tlc_gamma.v"
    table.write_text(table.read_text().replace("64'd1 * GAMMA_X100", "100"))
    monkeypatch.setattr(play, "run_job", partial(play.run_job, hdl=hdl))
    out = tmp_path / "out.png"
    assert main(["play", source, "--chip", "tlc5940", *QUICK, "--led-size", "1", "--picture", str(out)]) == 1
    assert "bench-failure" in capsys.readouterr().out
    assert np.array_equal(frames_of(out)[0][0], on_screen(PIXELS[0], 8, 1))


def test_a_csv_is_drawn_as_round_leds_in_the_page_with_repeated_frames_in_step(tmp_path):
    red, blue = [255, 0, 0] + [0] * 13, [0] * 5 + [255] + [0] * 10
    np.savetxt(table := tmp_path / "frames.csv", [red, red, blue], "%d", ",")
    page = tmp_path / "out.html"
    assert main(["play", str(table), "--chip", "tlc5940", *QUICK, "--geometry", "2x1", "--html", str(page)]) == 0
    png = base64.b64decode(re.search(r'src="data:image/png;base64,(.*?)"', page.read_text())[1])
    (first, second), durations = frames_of(io.BytesIO(png))
    assert durations == [200, 100]
    assert first[20, 20, 0] == second[20, 60, 2] == 255
    assert max(first[20, 60].max(), second[20, 20].max(), first[0, 0].max()) < 50


@pytest.mark.parametrize(
    ("options", "complaint"),
    [
        ("--chain 2", "4 × 4 RGB takes 48 channels, but the chips have 32"),
        ("--geometry 32x8", "takes 48 chips in a lane, and the most is 40"),
        ("--geometry 300x300", "no controller drives 300 × 300 pixels"),
        ("--geometry 64x64 --rows 16 --lanes 4 --led-size 200 --picture out.png", "over 100,000,000 pixels"),
    ],
)
def test_a_picture_that_does_not_fit_gets_one_line(tmp_path, capsys, monkeypatch, source, options, complaint):
    monkeypatch.chdir(tmp_path)
    assert main(["play", source, "--chip", "tlc5940", *options.split()]) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert complaint in line


@pytest.mark.parametrize("option", ["--geometry=0x4", "--colour-order=RRG", "--colour-order=X", "--picture=out.jpg"])
def test_a_bad_option_is_named(capsys, source, option):
    with pytest.raises(SystemExit, match="2"):
        main(["play", source, "--chip", "tlc5940", option])
    assert re.search(f"argument {option.partition('=')[0]}.*: must", capsys.readouterr().err)


def test_the_picture_is_never_overwritten_by_its_drawing(tmp_path, capsys):
    Image.fromarray(PIXELS[0]).save(path := tmp_path / "in.png")
    assert main(["play", str(path), "--chip", "tlc5940", "--picture", str(path)]) == 2
    assert "it is also the input" in capsys.readouterr().err


def test_without_pillow_one_line_says_what_to_install(capsys, monkeypatch, source):
    monkeypatch.setitem(sys.modules, "PIL", None)
    assert main(["play", source, "--chip", "tlc5940"]) == 2
    assert capsys.readouterr().err == "tlcbench: pictures need Pillow: install it with `pip install pillow`\n"
