"""What a source tells besides the changes: gaps, pulses of no width, its unit of time, and what wrote it."""

import shutil
import subprocess

import pytest

from tlcbench.capture import open_source
from tlcbench.capture.readers import source as batching
from tlcbench.capture.readers import vcd_source
from tlcbench.capture.readers.source import Tap
from tlcbench.errors import InputError
from tlcmodels import NS, Trace, X

HEAD = "$timescale 1ns $end\n$scope module t $end\n$var wire 1 ! a $end\n$upscope $end\n$enddefinitions $end\n"


def read(path, *arguments, **options):
    """The source, the (ns, value) of its first signal's changes, and the gaps' starts."""
    with open_source(path, *arguments, **options) as source:
        tap = Tap(source.signals[0].net)
        trace = Trace.join(list(source.read([tap])))
    wave = trace.waves[tap.key].distinct(-1)
    return (
        source,
        list(zip((wave.times / NS).tolist(), wave.values.tolist(), strict=True)),
        [g / NS for g in trace.gaps],
    )


@pytest.fixture(params=["vcd", "vcd in pieces", "fst"])
def dump(request, files, monkeypatch):
    if request.param == "vcd in pieces":
        monkeypatch.setattr(vcd_source, "PIECE", 3)
        monkeypatch.setattr(batching, "BATCH", 1)
    if request.param == "fst" and not shutil.which("vcd2fst"):
        pytest.skip("needs GTKWave's vcd2fst")

    def write(body):
        path = files.write("dump.vcd", HEAD + body.replace(" ", "\n") + "\n")
        if request.param == "fst":
            subprocess.run(["vcd2fst", path, path := path.with_suffix(".fst")], check=True, capture_output=True)
        return path

    return write


def test_a_pulse_of_no_width_is_kept(dump):
    assert read(dump("#0 0! #5 1! 0! #9 1! #10"))[1] == [(0, 0), (5, 1), (5, 0), (9, 1)]


def test_a_dump_is_read_on_after_a_gap(dump):
    source, changes, gaps = read(
        dump("#0 0! #3 1! #5 $dumpoff x! $end #8 $dumpon 0! $end #9 1! #12 $dumpoff x! $end #20")
    )
    assert (changes, gaps) == ([(0, 0), (3, 1), (5, X), (8, 0), (9, 1), (12, X)], [5, 12])
    assert source.left_out == "the gap from 0.005 µs to 0.008 µs ($dumpoff), and what follows $dumpoff"


def test_a_dump_that_starts_off_only_starts_late(dump):
    source, changes, gaps = read(dump("#0 0! $dumpoff x! $end #8 $dumpon 1! $end #9 0! #10"))
    assert (changes, gaps, source.left_out) == ([(8, 1), (9, 0)], [], "")


def test_x_in_a_table_is_a_gap_unless_its_channel_is_not_read(files):
    table = "Time [ns],a,b\n0,0,0\n2,X,1\n3,1,1\n4,0,X\n5,X,X\n8,1,0\n9,0,0\n"
    _, changes, gaps = read(files.write("a.csv", table))
    assert (changes, gaps) == ([(0, 0), (2, X), (3, 1), (4, 0), (5, X), (8, 1), (9, 0)], [2, 5])


def test_a_channel_that_is_x_throughout_is_no_signal(files):
    source, changes, gaps = read(files.write("a.csv", "Time [ns],a,b\n0,X,0\n2,X,1\n3,X,0\n"))
    assert ([signal.name for signal in source.signals], changes, gaps) == (["b"], [(0, 0), (2, 1), (3, 0)], [])


def test_an_ilas_windows_do_not_follow_one_another(files):
    table = "Sample in Buffer,Sample in Window,TRIGGER,a\n0,0,1,0\n1,1,0,1\n2,0,1,1\n3,1,0,0\n"
    marks = "$var reg 1 T _TRIGGER $end $var reg 1 W _WINDOW $end $upscope"
    dump = HEAD.replace("$upscope", marks) + "#0 0! 1T 1W #1 1! 0T #2 0W #3 0!\n"
    for path in (files.write("ila.csv", table), files.write("ila.vcd", dump)):
        with pytest.raises(InputError, match=r"ILA.*--sample-rate"):
            read(path)
        source, changes, gaps = read(path, 10**8)
        assert (changes, gaps) == ([(0, 0), (10, 1), (20, X), (20.001, 1), (30, 0)], [20])
        assert (source.captured, [signal.name for signal in source.signals]) == (True, ["a"])


@pytest.mark.parametrize("ending", ["\n", ""])
def test_a_dump_limit_is_told(files, ending):
    body = HEAD + "#0\n0!\n#2000\n1!\n$comment {} $end" + ending
    assert read(files.write("a.vcd", body.format("Dump file limit (99 bytes) exceeded.")))[0].cut_short.startswith(
        "$dumplimit stopped the dump at 2"
    )
    assert read(files.write("a.vcd", body.format("end of test")))[0].cut_short == ""


def test_a_given_unit_overrides_the_files(dump):
    source, changes, _ = read(path := dump("#0 0! #5 1! #6"))
    assert (source.tick_stated, changes[1]) == (True, (5, 1))
    source, changes, _ = read(path, tick_ps=20 * NS)
    assert (source.tick_stated, changes[1]) == (False, (100, 1))


@pytest.mark.parametrize(
    ("old", "new", "simulated", "captured"),
    [
        ("", "", False, False),
        ("wire", "reg", True, False),
        ("0!", "x!", True, False),
        ("$upscope", "$var wire 1 ! alias $end $upscope", True, False),
        ("$upscope", "$scope module u $end $var wire 1 ? b $end $upscope $end $upscope", True, False),
        ("$scope", "$comment Acquisition with 1/8 channels at 1 GHz $end $scope", False, True),
    ],
)
def test_what_wrote_a_dump_shows_in_its_structure(files, old, new, simulated, captured):
    source, *_ = read(files.write("a.vcd", (HEAD + "#0\n0!\n#5\n1!\n").replace(old, new)))
    assert (source.simulated, source.captured, bool(source.evidence)) == (simulated, captured, simulated or captured)


@pytest.mark.parametrize(
    ("name", "rate", "first", "changes"),
    [
        ("iladata.vcd", 10**8, "fifo_generator_0_data_count", [(0, 0)]),
        ("sigmoid_tb.vcd", None, "y_exp", [(0, 0)]),
        ("migen_original.vcd", 10**9, "orgate0", [(0, 0)]),
        ("chronovu_la8_spiflash_read16.vcd", None, "Channel_0", [(0, 0)]),
        ("ikalogic_scanaplus_spiflash_read16_onlyspi.csv", None, "CH1 MOSI", [(0, 1), (4_861_530, 0)]),
    ],
)
def test_real_files_are_read(shared, name, rate, first, changes):
    source, found, _ = read(shared / "formats" / name, rate)
    assert (source.signals[0].name, found[: len(changes)]) == (first, changes)
