import pytest

from tlcbench.errors import InputError
from tlcbench.tables import read_rows

CLEAN = "température,b\n\n1,2\n3,4\n"
SAVED = {
    "plain": CLEAN.encode(),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "big-endian without a mark": CLEAN.encode("utf-16-be"),
    "code page": CLEAN.encode("cp1252"),
    "semicolons": CLEAN.replace(",", ";").encode(),
    "tabs": CLEAN.replace(",", "\t").encode(),
    "crlf": CLEAN.replace("\n", "\r\n").encode(),
    "cr": CLEAN.replace("\n", "\r").encode(),
    "padded": CLEAN.replace(",", " ,\t").replace("\n", ",,\n").encode(),
    "quoted": '"température","b"\n"",""\n"1", "2"\n"3","4"'.encode(),
}


@pytest.fixture
def rows(tmp_path):
    def read(content):
        (tmp_path / "t.csv").write_bytes(content)
        return list(read_rows(tmp_path / "t.csv"))

    return read


@pytest.mark.parametrize("kind", SAVED)
def test_a_table_reads_the_same_however_it_was_saved(rows, kind):
    assert rows(SAVED[kind]) == [(1, ["température", "b"]), (3, ["1", "2"]), (4, ["3", "4"])]


def test_a_declared_separator_is_obeyed_and_counts_as_a_line(rows):
    assert rows(b"sep=;\n1,5\n") == [(2, ["1,5"])]


def test_a_comma_beside_semicolons_is_a_decimal_mark(rows):
    assert rows(b"0,5;1,5\n") == [(1, ["0,5", "1,5"])]


def test_a_cell_of_two_lines_keeps_later_line_numbers_right(rows):
    assert [row.line for row in rows(b'"a\nb",c\n1,2\n')] == [1, 3]


@pytest.mark.parametrize(("content", "cause"), [(b"PK\3\4\0\0", "save it as CSV"), (bytes(range(99)), "binary")])
def test_what_is_not_text_is_refused(rows, content, cause):
    with pytest.raises(InputError, match=cause):
        rows(content)
