import io
import struct
import zlib

import numpy as np
import pytest

from tlcbench.errors import InputError
from tlcbench.pictures import picture_format
from tlcbench.pictures.layout import Layout

Image = pytest.importorskip("PIL.Image")
reading = pytest.importorskip("tlcbench.pictures.reading")

COLOUR = np.random.default_rng(1).integers(0, 256, (2, 3, 3), np.uint8)
GREY = COLOUR[..., 0]


def saved(image, kind="PNG", **options):
    file = io.BytesIO()
    (Image.fromarray(image) if isinstance(image, np.ndarray) else image).save(file, kind, **options)
    return file.getvalue()


def animated(kind, **options):
    rest = [Image.fromarray(COLOUR // 2), Image.fromarray(255 - COLOUR)]
    return saved(COLOUR, kind, save_all=True, append_images=rest, **options)


def by_hand(width, height, depth, lines):
    """An RGB PNG of a kind that Pillow does not write."""
    header = struct.pack(">IIBBBBB", width, height, depth, 2, 0, 0, 0)
    chunks = (b"IHDR" + header, b"IDAT" + zlib.compress(b"".join(b"\0" + line for line in lines)), b"IEND")
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(c) - 4).to_bytes(4, "big") + c + zlib.crc32(c).to_bytes(4, "big") for c in chunks
    )


def turned():
    exif = Image.Exif()
    exif[0x0112] = 6
    return exif


def read(tmp_path, content, size=None):
    path = tmp_path / "named wrongly.csv"
    path.write_bytes(content)
    return reading.read_picture(path, picture_format(path), size)


SAME = {
    "rgb": saved(COLOUR),
    "opaque": saved(Image.fromarray(COLOUR).convert("RGBA")),
    "palette": saved(Image.fromarray(COLOUR).quantize()),
    "gif": saved(COLOUR, "GIF"),
    "16-bit": by_hand(3, 2, 16, [(257 * line.astype(int)).astype(">u2").tobytes() for line in COLOUR]),
    "exif": saved(np.rot90(COLOUR), exif=turned()),
}


@pytest.mark.parametrize("form", SAME)
def test_a_picture_reads_the_same_however_it_is_saved(tmp_path, form):
    assert np.array_equal(read(tmp_path, SAME[form]).pixels, [COLOUR])


@pytest.mark.parametrize("grey", [GREY, GREY.astype(np.uint16) * 257])
def test_grey_lights_all_three_colours(tmp_path, grey):
    assert np.array_equal(read(tmp_path, saved(grey)).pixels, [np.dstack([GREY] * 3)])
    assert read(tmp_path, saved(grey, transparency=int(grey[0, 0]))).pixels[0, 0, 0].tolist() == [0, 0, 0]


def test_what_is_transparent_is_dark(tmp_path):
    white = np.array([[[255, 255, 255, alpha] for alpha in (0, 128, 255)]], np.uint8)
    assert read(tmp_path, saved(white)).pixels[0, 0, :, 0].tolist() == [0, 128, 255]
    assert read(tmp_path, saved(white, "GIF")).pixels[0, 0, ::2, 0].tolist() == [0, 255]


def test_a_photograph_is_turned_upright(tmp_path):
    assert read(tmp_path, saved(COLOUR, "JPEG", exif=turned())).source_size == (2, 3)


@pytest.mark.parametrize("kind", ["GIF", "PNG"])
def test_an_animation_keeps_its_frames_and_their_times(tmp_path, kind):
    animation = read(tmp_path, animated(kind, duration=[50, 200, 70]))
    assert np.array_equal(animation.pixels, [COLOUR, COLOUR // 2, 255 - COLOUR])
    assert animation.durations_ms == [50, 200, 70]


def test_the_still_before_an_animated_png_is_not_played(tmp_path):
    assert np.array_equal(read(tmp_path, animated("PNG", default_image=True)).pixels, [COLOUR // 2, 255 - COLOUR])


def test_another_size_is_scaled_to_fit_and_centred(tmp_path):
    animation = read(tmp_path, saved(COLOUR.repeat(5, 0).repeat(5, 1)), (3, 4))
    assert np.array_equal(animation.pixels[0], np.pad(COLOUR, ((1, 1), (0, 0), (0, 0))))


@pytest.mark.parametrize("kind", ["GIF", "PNG"])
def test_a_file_cut_off_anywhere_is_refused(tmp_path, kind):
    whole = animated(kind)
    # A PNG's last four bytes only check its empty end mark.
    for length in range(8, len(whole) - 4 * (kind == "PNG")):
        with pytest.raises(InputError, match=f"damaged or cut-off {kind}"):
            read(tmp_path, whole[:length])


@pytest.mark.parametrize("side", [8000, 100_000])
def test_a_huge_picture_is_refused_before_it_is_unpacked(tmp_path, side):
    with pytest.raises(InputError, match="over 50,000,000 pixels"):
        read(tmp_path, by_hand(side, side, 8, []), (4, 4))


def test_too_many_frames_are_refused(tmp_path, monkeypatch):
    monkeypatch.setattr(reading, "MAX_FRAMES", 2)
    with pytest.raises(InputError, match="has 3 frames; at most 2"):
        read(tmp_path, animated("GIF"))


# Pixel n, counted in reading order from 1, has the colours n1, n2 and n3.
NUMBERED = 10 * np.arange(1, 7).reshape(1, 3, 2, 1) + [1, 2, 3]


@pytest.mark.parametrize(
    ("layout", "rows"),
    [
        (Layout(2, 3, "GR"), [[12, 11, 22, 21, 32, 31, 42, 41, 52, 51, 62, 61]]),
        (Layout(2, 3, "XB"), [[0, 13, 0, 23, 0, 33, 0, 43, 0, 53, 0, 63]]),
        (Layout(2, 3, "R", serpentine=True), [[11, 21, 41, 31, 51, 61]]),
        (Layout(2, 3, "R", rows=2), [[11, 21, 51, 61], [31, 41]]),
        (Layout(2, 3, "RB", planar=16), [[11, 21, 31, 41, 51, 61, *[0] * 10, 13, 23, 33, 43, 53, 63]]),
        (Layout(2, 3, "MONO"), [[12, 22, 32, 42, 52, 62]]),
    ],
)
def test_each_layout_puts_the_pixels_where_the_guide_says(layout, rows):
    assert layout.to_frames(NUMBERED, 32).reshape(-1, 32).tolist() == [row + [0] * (32 - len(row)) for row in rows]


def test_mono_light_is_drawn_white_or_amber_and_unknown_light_is_not_drawn_dark():
    from tlcbench.pictures.drawing import draw

    light, layout = np.array([[1.0, 0.0, np.nan]]), Layout(3, 1, "MONO")
    lit, dark, unknown = np.array(draw(light, layout, 1))[0].tolist()
    assert (lit, dark) == ([255, 255, 255], [0, 0, 0])
    assert unknown[2] > unknown[0] > 0
    red, green, blue = draw(light, layout, 10).getpixel((5, 5))
    assert red == 255 > green > blue


def test_a_few_bytes_do_not_buy_a_huge_canvas_in_every_frame(tmp_path):
    dot = b"\x2c" + struct.pack("<HHHHB", 0, 0, 1, 1, 0) + b"\x02\x02\x44\x01\x00"
    head = b"GIF89a" + struct.pack("<HHBBB", 7000, 7000, 0x80, 0, 0) + bytes(3) + b"\xff" * 3
    (path := tmp_path / "canvas.gif").write_bytes(head + dot * 1000 + b"\x3b")
    with pytest.raises(InputError, match="1000 times over 7000 × 7000 pixels"):
        reading.read_picture(path, "GIF", (4, 4))


@pytest.mark.parametrize(("kind", "named"), [("BMP", "BMP"), ("WEBP", "WebP"), ("TIFF", "TIFF")])
def test_another_kind_of_picture_is_named(tmp_path, kind, named):
    Image.new("RGB", (4, 4)).save(path := tmp_path / "picture", kind)
    with pytest.raises(InputError, match=f"{named} picture; save it as PNG"):
        picture_format(path)
