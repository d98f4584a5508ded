import numpy as np
import pytest

from tlcbench.errors import InputError
from tlcbench.frames_csv import read_frames
from tlcmodels import model_class

FRAMES = [[4095 - 7 * n for n in range(16)], [3 * n + 2 for n in range(16)]]
NAMES = [f"ch{n}" for n in range(16)]


def csv(rows, mark=",", end="\n"):
    return "".join(mark.join(map(str, row)) + end for row in rows)


def read(tmp_path, content, **options):
    path = tmp_path / "frames.csv"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_frames(path, 16, **options).values(16, 4095, "one chip")


@pytest.mark.parametrize(
    "content",
    [
        csv(FRAMES),
        csv(FRAMES, end="\r\n").encode("utf-8-sig"),
        csv(FRAMES, "\t").encode("utf-16"),
        csv([NAMES, *FRAMES], ";"),
        csv([["Größe 2026"], [], NAMES, FRAMES[0], [""] * 16, FRAMES[1]]).encode("cp1252"),
        csv([["Test pattern", 2026], *FRAMES]),
        csv([[hex(v) for v in FRAMES[0]], [f"0X{v:03X}" for v in FRAMES[1]]]),
        csv([[f"{v},0" for v in row] for row in FRAMES], ";"),
        csv([[f"{v}.00" for v in row] for row in FRAMES]),
        csv([[f"{v:,}".replace(",", "\u00a0") for v in row] for row in FRAMES]),
        csv([["frame", *NAMES], ["first", *FRAMES[0]], ["second", *FRAMES[1]]]),
        csv([["", *range(16)], [0, *FRAMES[0]], [1, *FRAMES[1]]]),
        csv([FRAMES[0], ["# a comment"], FRAMES[1]]),
        csv([[f"{v:.18e}" for v in row] for row in FRAMES]),
        csv([[f"{v:.3E}".replace(".", ",") for v in row] for row in FRAMES], ";"),
        csv([NAMES[::-1], FRAMES[0][::-1], FRAMES[1][::-1]]),
        csv([[*(f"OUT {n + 1}" for n in range(16)), "notes"], [*FRAMES[0], "checked"], FRAMES[1]]),
        csv([["```csv"], *FRAMES, ["```"]]),
    ],
)
def test_a_file_as_people_save_it_reads_like_a_clean_one(tmp_path, content):
    assert read(tmp_path, content).tolist() == FRAMES


def test_a_row_of_numbers_is_a_frame_unless_it_is_called_a_header(tmp_path):
    content = csv([["Title"], range(16), *FRAMES])
    assert np.array_equal(read(tmp_path, content), [range(16), *FRAMES])
    assert read(tmp_path, content, header=True).tolist() == FRAMES


@pytest.mark.parametrize("line", [1, 2])
@pytest.mark.parametrize(
    ("cell", "complaint"),
    [
        ("4096", "from 0 to 4095"),
        ("-1", "from 0 to 4095"),
        ("12.5", "whole number"),
        ("1O", "whole number"),
        ("#REF!", "whole number"),
        ("", "empty"),
        ("1.000", "thousands separator"),
        ("1.23E+03", "rounded"),
        ("1.25e+00", "whole number"),
        ("9" * 5000, "whole number"),
    ],
)
@pytest.mark.parametrize("column", [1, 5])
def test_a_bad_value_is_named_by_line_and_column_even_in_the_first_row(tmp_path, line, column, cell, complaint):
    rows = [list(row) for row in FRAMES]
    rows[line - 1][column - 1] = cell
    with pytest.raises(InputError, match=f"line {line}, column {column}: .*{complaint}"):
        read(tmp_path, csv(rows))


@pytest.mark.parametrize(("count", "column"), [(15, 16), (17, 17)])
def test_a_row_of_the_wrong_length_is_refused(tmp_path, count, column):
    with pytest.raises(InputError, match=f"line 2, column {column}: the row has {count} values, but one chip takes 16"):
        read(tmp_path, csv([FRAMES[0], [1] * count]))


def test_text_after_the_first_frame_is_not_skipped(tmp_path):
    with pytest.raises(InputError, match="line 2, column 1"):
        read(tmp_path, csv([FRAMES[0], NAMES, FRAMES[1]]))


@pytest.mark.parametrize("content", ["", "\n\n", csv([NAMES])])
def test_a_file_without_frames_is_refused(tmp_path, content):
    with pytest.raises(InputError, match="no row of numbers"):
        read(tmp_path, content)


def test_columns_that_are_moved_or_left_out_are_mentioned(tmp_path):
    path = tmp_path / "frames.csv"
    path.write_text(csv([[*NAMES[::-1], "notes"], [*FRAMES[0], "fine"]]))
    _, moved, left_out = read_frames(path, 16).remarks
    assert "taken by their names" in moved
    assert left_out == "Left out: column 17 (notes)"


def test_names_that_are_not_channels_leave_the_columns_in_place(tmp_path):
    assert read(tmp_path, csv([[f"LED{15 - n}" for n in range(16)], *FRAMES])).tolist() == FRAMES


@pytest.mark.parametrize(("count", "complaint"), [(15, "column 16: the cell is empty"), (17, "column 17: the row has")])
def test_a_row_that_does_not_fit_its_header_is_refused(tmp_path, count, complaint):
    with pytest.raises(InputError, match=f"line 2, {complaint}"):
        read(tmp_path, csv([NAMES[::-1], [1] * count]))


@pytest.mark.parametrize("name", ["OUT{colour}{lamp}", "{colour}{from_one}", "out{colour}{in_chip}"])
def test_columns_are_taken_by_the_names_of_a_chips_coloured_outputs(tmp_path, name):
    places = [(colour, lamp) for colour in range(3) for lamp in range(8)]
    names = [name.format(colour="RGB"[c], lamp=lamp, from_one=lamp + 1, in_chip=lamp % 4) for c, lamp in places]
    (path := tmp_path / "frames.csv").write_text(csv([names, [2800 * (3 * lamp + c) for c, lamp in places]]))
    table = read_frames(path, 12, outputs=model_class("tlc5971").output_names())
    assert table.values(24, 65535, "two chips").tolist() == [[2800 * channel for channel in range(24)]]
