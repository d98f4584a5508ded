"""One waveform gives the same latches in every format, and a bad file gives one line."""

import gzip
import io
import random
import shutil
import subprocess
import zipfile

import pytest

from tlcbench import tables
from tlcbench.capture import open_source
from tlcbench.capture.readers import formats, fst_source, sigrok_source, vcd_source
from tlcbench.capture.readers import source as batching
from tlcbench.capture.readers.source import Tap
from tlcmodels import NS, Trace, Wave

needs_fst = pytest.mark.skipif(not shutil.which("vcd2fst"), reason="needs GTKWave's vcd2fst")


def fst(files, trace, *flags):
    vcd = files.vcd(trace)
    subprocess.run(["vcd2fst", *flags, vcd, vcd.with_suffix(".fst")], check=True, capture_output=True)
    return vcd.with_suffix(".fst").read_bytes()


def spreadsheet(text):
    return "Board 7, left side\r\n\r\n" + text.replace(",", ";").replace(".", ",").replace("\n", ";\r\n;;;\r\n")


WRITERS = {
    "vcd": lambda f, t: f.vcd_text(t),
    "vcd in femtoseconds": lambda f, t: f.vcd_text(t, header="$timescale 10 fs $end", tick_ps=0.01),
    "vcd with an odd tick": lambda f, t: f.vcd_text(t, header="$timescale\n 12.5 ns\n$end", tick_ps=12500),
    "vcd from PowerShell": lambda f, t: ("META samplerate: 1\n" + f.vcd_text(t)).replace("\n", "\r\n").encode("utf-16"),
    "vcd without a last line end": lambda f, t: f.vcd_text(t).rstrip(),
    "gzipped vcd": lambda f, t: gzip.compress(f.vcd_text(t).encode()),
    "fst": fst,
    "wrapped fst": lambda f, t: fst(f, t, "--compress"),
    "gzipped fst": lambda f, t: gzip.compress(fst(f, t)),
    "sr 1": lambda f, t: f.sr(t, version=1).read_bytes(),
    "sr 2": lambda f, t: f.sr(t).read_bytes(),
    "sigrok csv": lambda f, t: f.sigrok_text(t),
    "sigrok csv with semicolons": lambda f, t: f.sigrok_text(t).replace(",", ";"),
    "saleae": lambda f, t: f.saleae_text(t),
    "saleae before its trigger": lambda f, t: f.saleae_text(t, lambda ps: f"{ps / 1e12 - 0.0001:.9f}"),
    "saleae iso": lambda f, t: f.saleae_text(t, lambda ps: f"2026-01-30T23:59:59.{ps // NS + 10**8:09d}+01:00"),
    "saleae with exponents": lambda f, t: f.saleae_text(t, lambda ps: f"{ps / 1e12:.8E}"),
    "saleae with notes": lambda f, t: f.saleae_text(t).replace("\n", ",note\n", 9),
    "saleae with its unit below": lambda f, t: (
        f.saleae_text(t, lambda ps: f"{ps / 1e6:.3f}").replace(" [s]", "").replace("\n", "\n(µs)\n", 1)
    ),
    "saleae with a row of units": lambda f, t: f.saleae_text(t).replace("\n", "\ns,V,V,V,V,V\n", 1),
    "saleae from a spreadsheet": lambda f, t: spreadsheet(f.saleae_text(t)).encode("utf-16"),
}


def write(files, kind, trace):
    if "fst" in kind and not shutil.which("vcd2fst"):
        pytest.skip("needs GTKWave's vcd2fst")
    return files.write("no-extension", WRITERS[kind](files, trace))


@pytest.mark.parametrize("kind", WRITERS)
def test_every_format_gives_the_same_latches(check, files, good, frames, kind):
    result = check(write(files, kind, good))
    assert (result.status, result["chain"], result.values(), result.rules()) == (0, 2, frames, set())
    assert [latch["time_ns"] * NS for latch in result["latches"]] == good.waves["xlat"].times[1::2].tolist()


@pytest.mark.parametrize("kind", ["vcd", "fst", "sr 2", "sigrok csv", "saleae", "saleae from a spreadsheet"])
@pytest.mark.parametrize("seed", range(3))
def test_random_activity_reads_back_however_the_file_is_divided(files, monkeypatch, kind, seed):
    rng = random.Random(seed)
    sizes = {vcd_source: "PIECE", fst_source: "_BATCH", sigrok_source: "SAMPLES", tables: "_BLOCK", batching: "BATCH"}
    for module, size in sizes.items():
        monkeypatch.setattr(module, size, rng.randint(5, 90))
    waves = {}
    for pin in range(rng.randint(2, 11)):
        steps = [0, *sorted(rng.sample(range(1, 400), rng.randint(0, 120)))]
        waves[f"p{pin}x"] = Wave.of([50 * NS * step for step in steps], [(pin + n) % 2 for n in range(len(steps))])
    with open_source(write(files, kind, Trace(waves, 400 * 50 * NS))) as source:
        batches = list(source.read([Tap(signal.net) for signal in source.signals]))
    read = Trace.join(batches).waves
    assert {signal.name: read[Tap(signal.net).key].settled(-1) for signal in source.signals} == waves
    for start, batch in zip([0, *(batch.end_ps for batch in batches)], batches, strict=False):
        assert all(start <= time < batch.end_ps for wave in batch.waves.values() for time in wave.times)


@pytest.mark.parametrize("kind", ["vcd", "gzipped vcd", "fst", "sr 2", "sigrok csv", "saleae", "saleae iso"])
def test_random_damage_gives_a_report_or_one_line(check, files, driver, kind):
    whole = write(files, kind, driver().show([5] * 16).take()).read_bytes()
    rng = random.Random(kind)
    for _ in range(8):
        at = int(len(whole) * rng.random() ** 3)
        result = check(files.write("damaged", whole[:at] + rng.randbytes(2) + whole[at + rng.choice([2, 9, 10**9]) :]))
        assert result.refusal if result.status == 2 else result["format"] == 1 and not result.err
        assert "panic" not in result.err


def zipped(**members):
    with zipfile.ZipFile(data := io.BytesIO(), "w") as archive:
        for name, content in members.items():
            archive.writestr(name.replace("_", "-"), content)
    return data.getvalue()


HEADER = "$timescale 1ns $end\n$var wire 1 ! sclk $end\n$enddefinitions $end\n"
DEVICE = "[device 1]\ncapturefile=logic-1\nunitsize=1\nprobe1=SCLK\n"
BAD_FILES = [
    ("", "is empty"),
    (" \n\n", "is empty"),
    (bytes(range(256)), "binary file"),
    ("Dear reader,\nthis is a letter.\n", "not a waveform"),
    (b"<SALEAE>\0\0", "cut off"),
    (gzip.compress(HEADER.encode())[:-12], "cut off"),
    (gzip.compress(bytes(1 << 20)), "one byte over and over"),
    (HEADER[:30], "cut off"),
    (HEADER, "nothing follows its header"),
    (HEADER + "#0\n0!\n#1000\n1!\n#10", "cut off in its last line"),
    (HEADER + "#0\n0!\n#1000\n1", "cut off in its last line"),
    (HEADER + "#0\n0!\n#9\n1!\n#5\n0!\n#12\n", "line 8: time runs backwards"),
    (HEADER.replace("wire 1", "wire 2").replace("sclk", "sin") + "#0\n0!\n#9\nb101 !\n", "line 7: 3 bits"),
    (HEADER + "#0\n0!\nwhat is this\n", "line 6"),
    (HEADER + f"#0\n0!\n#{10**18}\n", "longer than the limit"),
    (HEADER.replace("1ns", "1 furlong") + "#0\n", "$timescale"),
    (HEADER.partition("\n")[2] + "#0\n", "no $timescale"),
    (zipped(readme="x"), "not a sigrok session"),
    (zipped(metadata=DEVICE, logic_1="x")[:-30], "cut off"),
    (zipped(metadata=DEVICE, logic_1="x"), "--sample-rate"),
    (zipped(metadata=DEVICE), "no samples"),
    (zipped(metadata=DEVICE, logic_1_1="x", logic_1_3="x"), "samples are missing"),
    ("name,type,start_time,duration\nSPI,result,1.0,0.1\n", "decoded data"),
    ("Time [s],SCLK\n", "no samples"),
    ("SCLK,SIN\n0,1\n", "--sample-rate"),
    ("Time [s],SCLK\n0.0,0\n0.2,1\n\n0.1,0\n", "line 5: time runs backwards"),
    ("Time [s],SCLK\n0.0,0\n0.1,1\n0.1,0\n", "line 4: a channel changes twice"),
    ("Time [s],SCLK\n0.0,0\n0.1,7\n", "line 3: SCLK is '7'"),
    (
        "Time [s],SCLK\n0.0,n/a\n" + "".join(f"{n}.0,{n % 2}\n" for n in (1, 2, 3, 4, 15, 16, 17, 18, 19)),
        "line 2: SCLK is",
    ),
    ("Time [s],SCLK\n,0\n0.1,1\n", "line 2: '' is not a time"),
    ("Time,SCLK\n(fortnights),(V)\n0.1,1\n", "line 2: '(fortnights)' is not a unit of time"),
    ("Time [s],SCLK\n0.0,0\nnan,1\n", "line 3: 'nan' is not a time"),
    ("Time [s],SCLK\n#DIV/0!,0\n0.1,1\n", "line 2: '#DIV/0!' is not a time"),
    ("Time [s],SCLK,SIN\n0.0,0,0\n0.1,1", "cut off"),
]


@pytest.mark.parametrize(("content", "cause"), BAD_FILES, ids=[cause for _, cause in BAD_FILES])
def test_a_bad_file_gets_one_line_that_names_the_cause(check, files, content, cause):
    assert cause in check(files.write("bad", content)).refusal


def test_a_missing_file_or_a_folder_is_refused(check, tmp_path):
    assert "No such file" in check(tmp_path / "absent.vcd").refusal
    assert "is a folder" in check(tmp_path).refusal


@needs_fst
def test_an_unfinished_fst_is_refused(check, files, good):
    assert "cut off" in check(files.write("cut.fst", fst(files, good)[:-40])).refusal


def test_the_size_limit_holds_for_what_a_file_unpacks_to(check, files, good, monkeypatch):
    packed = gzip.compress(files.vcd_text(good).encode())
    monkeypatch.setattr(formats, "MAX_BYTES", len(packed))
    assert "unpacks to more" in check(files.write("wave.gz", packed)).refusal
    assert "larger than the limit" in check(files.vcd(good)).refusal


def test_a_dump_that_is_turned_off_is_not_a_floating_pin(check, files, good, frames):
    off = "$dumpoff\n" + "".join(f"xs{code}\n" for code in range(5)) + "$end\n"
    result = check(files.write("off.vcd", f"{files.vcd_text(good)}{off}#{2 * good.end_ps}\n"))
    assert (result.status, result.values(), result["not_checked"]) == (0, frames, ["what follows $dumpoff"])
    header, _, body = files.vcd_text(files.trimmed(good, 500 * NS, rebase=False)).partition("#500000\n")
    result = check(files.write("on.vcd", f"{header}#0\n0s0\n{off}#500000\n$dumpon\n$end\n{body}"))
    assert (result.status, result.values(), result["not_checked"]) == (0, frames, [])
