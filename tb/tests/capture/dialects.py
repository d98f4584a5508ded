"""One table of samples as each tool would write it. No instrument or vendor's tool was run."""

import gzip
import io
import subprocess
import zipfile
from dataclasses import dataclass, field
from itertools import zip_longest

import numpy as np

STEP_NS = 50
RATE = ["--sample-rate", "20MHz"]


@dataclass
class Written:
    content: str | bytes
    flags: list[str] = field(default_factory=list)
    """What the user has to say."""
    slack_ns: float = 0.001
    """A slow edge may cross its threshold a sample early or late."""


class Samples:
    """`levels` is [sample, pin] at 20 MHz. `pick` chooses what a tool or its user is free to choose."""

    def __init__(self, names, levels, pick, folder):
        self.names, self.levels, self.pick, self.folder = names, levels, pick, folder
        self.changes = [0, *(np.flatnonzero(np.diff(levels, axis=0).any(axis=1)) + 1).tolist(), len(levels) - 1]

    def rows(self, samples=None):
        samples = range(len(self.levels)) if samples is None else samples
        return [(n, [str(level) for level in self.levels[n].tolist()]) for n in samples]

    def packed(self, width):
        """The pins at any bits of a number whose other bits are random and steady. Returns each pin's bit too."""
        bits = self.pick.sample(range(width), len(self.names))
        steady = self.pick.getrandbits(width) & ~sum(1 << bit for bit in bits)
        return bits, [steady | sum(x << bit for x, bit in zip(row, bits, strict=True)) for row in self.levels.tolist()]

    def pins(self, signals):
        return [f"--pin={name}={signal}" for name, signal in zip(self.names, signals, strict=True)]

    def volts(self):
        """Slow edges that ring, with noise, at any supply."""
        supply, noise = self.pick.choice([1.8, 3.3, 5.0]), np.random.default_rng(self.pick.getrandbits(32))
        padded = np.pad(self.levels, ((2, 1), (0, 0)), "edge")
        shaped = 0.3 * padded[3:] + 0.4 * padded[2:-1] + 0.4 * padded[1:-2] - 0.1 * padded[:-3]
        return supply * (shaped + noise.uniform(-0.08, 0.08, shaped.shape))


def vcd(s, variables, values, *, head="$timescale 1ns $end", ticks=STEP_NS, start=0, stamp="#{}", between="\n"):
    """`variables` are (width, name). `values` gives a sample's text for each."""
    words = [head, "$scope module top $end"]
    words += [f"$var wire {width} {chr(35 + n)} {name} $end" for n, (width, name) in enumerate(variables)]
    words += ["$upscope $end", "$enddefinitions $end"]
    before = [None] * len(variables)
    for sample in s.changes:
        now = values(sample)
        words.append(stamp.format((start + sample) * ticks))
        words += [f"{new}{chr(35 + n)}" for n, (old, new) in enumerate(zip(before, now, strict=True)) if new != old]
        before = now
    return between.join(words) + between


def scalar_vcd(s, names=None, extra=(), **options):
    variables = [(1, name) for name in [*(names or s.names), *extra]]
    return vcd(s, variables, lambda n: [*s.levels[n].tolist(), *[0] * len(extra)], **options)


def plain_vcd(s):
    unit, ticks = s.pick.choice([("1ns", 50), ("10 ns", 5), ("1 ps", 50_000), ("100fs", 500_000)])
    return Written(scalar_vcd(s, head=f"$timescale {unit} $end", ticks=ticks, start=s.pick.choice([0, 7, 10**9])))


def vector_vcd(s):
    width, low, rising = s.pick.choice([8, 13, 40, 70]), s.pick.choice([0, 1, 16, -3]), s.pick.random() < 0.5
    bits, numbers = s.packed(width)
    indices = list(range(low, low + width))[:: -1 if rising else 1]
    name = f"port{s.pick.choice(['', ' '])}[{indices[-1]}:{indices[0]}]"
    text = vcd(s, [(width, name)], lambda n: [f"b{numbers[n]:b} "], start=s.pick.choice([0, 1000]))
    return Written(text, s.pins(f"port[{indices[bit]}]" for bit in bits))


def bit_blasted_vcd(s):
    numbers = s.pick.sample(range(2, 12), len(s.names))
    return Written(scalar_vcd(s, [f"gpio [{n}]" for n in numbers]), s.pins(f"gpio[{n}]" for n in numbers))


def migen_vcd(s):
    text = scalar_vcd(s, head="", stamp="#{}.0").replace("$enddefinitions $end", "$dumpvars\n$end")
    return Written(text.replace("$scope module top $end", "").replace("$upscope $end", ""), ["--timescale=1ns"])


def myhdl_vcd(s):
    text = scalar_vcd(s, head="$timescale\n    1ns\n$end\n$var real 1 ! state $end", stamp="#{0}\nsSTATE_{0} !")
    return Written(text)


def ila_vcd(s):
    names = [f"design_i/u_led/{name}" for name in s.names]
    text = scalar_vcd(s, names, ["_TRIGGER", "_WINDOW", "_GAP"], head="$timescale 1ps $end", ticks=1)
    return Written(text.replace("$var wire", "$var reg"), RATE)


def as_fst(writer):
    def write(s):
        written, packing = writer(s), s.pick.choice([[], ["-Z"], ["-F"], ["-c"]])
        (s.folder / "in.vcd").write_text(written.content)
        subprocess.run(["vcd2fst", *packing, "in.vcd", "out.fst"], cwd=s.folder, check=True, capture_output=True)
        return Written((s.folder / "out.fst").read_bytes(), written.flags)

    return write


def session(s):
    unit = s.pick.choice([1, 2, 4])
    bits, numbers = s.packed(8 * unit)
    probes = "".join(f"probe{bit + 1}={name}\n" for bit, name in zip(bits, s.names, strict=True))
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("metadata", f"[device 1]\ncapturefile=logic-1\nsamplerate=20 MHz\nunitsize={unit}\n{probes}")
        archive.writestr("logic-1-1", np.array(numbers, f"<u{unit}").tobytes())
    return Written(data.getvalue())


def table(head, rows, delimiter=",", ending=""):
    return "\n".join([head, *(delimiter.join(map(str, row)) + ending for row in rows), ""])


def seconds(s, form="{:.9f}", unit=1):
    """A sample's time, from any start."""
    start = s.pick.choice([0, -300, -(10**4), 12345])
    return lambda n: form.format((start + n) * STEP_NS * 1e-9 / unit)


def sigrok_csv(s):
    head = f"; Channels ({len(s.names)}/8): {', '.join(s.names)}\n; Samplerate: 20 MHz\n"
    return Written(table(head + ",".join(["logic"] * len(s.names)), (cells for _, cells in s.rows())))


def saleae_csv(s):
    time = seconds(s)
    return Written(table(",".join(["Time [s]", *s.names]), ([time(n), *cells] for n, cells in s.rows(s.changes))))


def spare_columns_csv(s):
    time = seconds(s)
    rows = (
        [index, time(n), f"{21 + index % 7 / 10}", *cells, index // 2500 * 2, "ok"]
        for index, (n, cells) in enumerate(s.rows(s.changes))
    )
    return Written(table(",".join(["Index", "Time [s]", "Temperature", *s.names, "Run", "Note"]), rows))


def one_number_csv(s):
    title, form = s.pick.choice(
        [("Data[Hex]", "{:X}"), ("Data[Hex]", "0x{:02X}"), ("Data[Dec]", "{}"), ("Data[Bin]", "{:b}"), ("Data", "{}")]
    )
    (bits, numbers), time = s.packed(s.pick.choice([8, 16])), seconds(s, "{:.15f}")
    rows = ([time(n), form.format(numbers[n])] for n in s.changes)
    return Written(table(f"Time[s], {title}", rows, ", "), s.pins(f"Data[{bit}]" for bit in bits))


def ikalogic_csv(s):
    def time(ns):
        return f"{ns} ns" if ns < 1000 else f"{ns / 1000:.3f} µs" if ns < 10**5 else f"0.{ns // 1000} {ns % 1000:03} ms"

    head = ";".join(["Times", *(f"CH{number} {name.upper()}" for number, name in enumerate(s.names, 1))])
    rows = ([time(n * STEP_NS), *cells] for n, cells in s.rows(s.changes))
    return Written(table(head, rows, ";").encode(s.pick.choice(["utf-8", "cp1252"])))


def ila_csv(s):
    radix, form = s.pick.choice([("HEX", "{:03x}"), ("BINARY", "{:012b}"), ("UNSIGNED", "{}"), ("OCTAL", "{:o}")])
    (bits, numbers), low = s.packed(12), s.pick.choice([0, 4])
    head = f"Sample in Buffer,Sample in Window,TRIGGER,u/pins[{low + 11}:{low}],u/state[1:0]\n"
    rows = ([n, n, int(n == 9), form.format(number), "IDLE"] for n, number in enumerate(numbers))
    text = table(f"{head}Radix - UNSIGNED,UNSIGNED,UNSIGNED,{radix},ASCII", rows)
    return Written(text, RATE + s.pins(f"pins[{low + bit}]" for bit in bits))


def signaltap_csv(s):
    unit, step, flags = s.pick.choice([("ns", STEP_NS, []), ("ps", 1000 * STEP_NS, []), ("s", 1, RATE)])
    titles = [*(f"top:board|driver:leds|{name}" for name in s.names), "state[1..0]", "state[1]", "state[0]"]
    head = f"Groups:\nstate[1..0] =, state[1], state[0],  hex\n\nData:\ntime unit: {unit}, {', '.join(titles)}, "
    rows = [[0, *["X"] * len(titles)], *([step * (n + 1), *cells, 2, 1, 0] for n, cells in s.rows())]
    return Written(table(head, rows, ", ", ", "), flags)


def signaltap_vcd(s):
    period, flags = s.pick.choice([(1000 * STEP_NS, []), (1000, RATE)])
    clock = s.pick.random() < 0.5
    lines = ["$version QUARTUS_VCD_EXPORT 1.0 $end $timescale 1 ps $end", "$var reg 1 ! clk $end" if clock else ""]
    lines += [f"$var reg 1 s{at} driver:leds|{name} $end" for at, name in enumerate(s.names)]
    lines += ["$enddefinitions $end #0 $dumpvars", *(f"Xs{at}" for at in range(len(s.names))), "$end"]
    for n, cells in s.rows():
        time = n * period + (period // 2 if clock else period)
        lines += [f"#{time}", "" if n else "$comment Sample -512 (Start) $end"]
        lines += [f"{cell}s{at}" for at, cell in enumerate(cells) if not n or s.levels[n - 1, at] != int(cell)]
        lines += ["1!", f"#{time + period // 2}", "0!"] if clock else []
    return Written("\n".join([*filter(None, lines), ""]), flags)


def dsview_session(s):
    channels = s.pick.sample(range(16), len(s.names))
    probes = "".join(f"probe{channel} = {name}\n" for channel, name in zip(channels, s.names, strict=True))
    header = f"[version]\nversion = 3\n[header]\ntotal samples = {len(s.levels)}\nsamplerate = 20 MHz\n{probes}"
    with zipfile.ZipFile(data := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("header", header)
        for channel, levels in zip(channels, s.levels.T, strict=True):
            padded = np.packbits(np.append(levels, [0, 1] * 20).astype(bool), bitorder="little")
            for number, block in enumerate(np.array_split(padded, 12)):
                archive.writestr(f"L-{channel}/{number}", block.tobytes())
    return Written(data.getvalue())


def tektronix_digital(s):
    time = seconds(s, "{:.8e}")
    head = f"Model,MSO64\nWaveform Type,DIGITAL\nSample Interval,5e-08\n\nTIME,{','.join(s.names)}"
    return Written(table(head, ([time(n), *cells] for n, cells in s.rows())))


def scope(head, *, channel="CH{}", form="{:.6e}", volts="{:.3e}", unit=1, volt=1, delimiter=",", ending=""):
    """`head` has {names} for the channels' names, and {V} for a unit under each."""

    def write(s):
        names, time = [channel.format(n + 1, chr(65 + n)) for n in range(len(s.names))], seconds(s, form, unit)
        first = {"time": lambda n: [time(n)], "index": lambda n: [n], "": lambda n: []}[
            form if "{" not in form else "time"
        ]
        rows = ([*first(n), *(volts.format(v / volt) for v in row)] for n, row in enumerate(s.volts().tolist()))
        under = {name: delimiter.join([text] * len(names)) for name, text in _UNITS.items()}
        text = table(head.format(names=delimiter.join(names), **under), rows, delimiter, ending)
        named = (f"@{name}".removesuffix("(V)") for name in names)
        return Written(text.replace(".", ",") if delimiter == ";" else text, s.pins(named), STEP_NS)

    return write


def tektronix_side_by_side(s):
    notes = [("Record Length", f"{len(s.levels):e}"), ("Sample Interval", "5.0e-08"), ("", ""), ("Source", "CH{}")]
    time, rows = seconds(s, "{:17.12f}"), []
    for n, volts in enumerate(s.volts().tolist()):
        key, value = notes[n] if n < len(notes) else ("", "")
        rows.append(",".join(f"{key},{value.format(at + 1)},,{time(n)},{v:10.5f}," for at, v in enumerate(volts)))
    return Written("\n".join([*rows, ""]), s.pins(f"CH{at + 1}" for at in range(len(s.names))), STEP_NS)


def tektronix_with_times_for_each(s):
    head = ["Model,MSO58", "Time,12:30:05", "Sample Interval,5e-08", "Record Length,7000", "Labels,{}", "TIME,CH"]
    time = seconds(s, "{:.8e}")
    rows = ([f"{time(n)},{v:.4e}" for v in volts] for n, volts in enumerate(s.volts().tolist()))
    text = table("\n".join(",,".join(line.format(name) for name in s.names) for line in head), rows, ",,")
    return Written(text, [], STEP_NS)


def siglent_with_side_notes(s):
    lines = (written := scope("Source,{names}\nSecond,{Volt}")(s)).content.splitlines()
    notes = ["Record Length,7000,,", "Sample Interval,CH1:0.00000005,,", "Vertical Unit,CH1:V,,"]
    written.content = "".join(f"{note}{line}\n" for note, line in zip_longest(notes, lines, fillvalue=",,,"))
    return written


def tektronix_labelled(s):
    head = f"Model,MSO58\nSample Interval,5e-08\nRecord Length,{len(s.levels)}\n\nLabel,{','.join(s.names)}\n"
    return Written(scope(head + "TIME,{names}")(s).content, [], STEP_NS)


_UNITS = {"Volt": "Volt", "Value": "Value", "mV": "(mV)", "V": "(V)"}
DIALECTS = {
    "vcd": plain_vcd,
    "vcd, gzipped": lambda s: Written(gzip.compress(plain_vcd(s).content.encode())),
    "vcd on one line": lambda s: Written(scalar_vcd(s, between=" ")),
    "vcd with comments": lambda s: Written(scalar_vcd(s, stamp="$comment #1 $end #{}", between="\r\n")),
    "vcd of a vector": vector_vcd,
    "vcd of single bits": bit_blasted_vcd,
    "migen": migen_vcd,
    "myhdl": myhdl_vcd,
    "vivado ila vcd": ila_vcd,
    "fst": as_fst(plain_vcd),
    "fst of a vector": as_fst(vector_vcd),
    "fst of single bits": as_fst(bit_blasted_vcd),
    "sigrok session": session,
    "sigrok csv": sigrok_csv,
    "saleae": saleae_csv,
    "spare columns": spare_columns_csv,
    "one number": one_number_csv,
    "ikalogic": ikalogic_csv,
    "vivado ila csv": ila_csv,
    "signaltap csv": signaltap_csv,
    "signaltap vcd": signaltap_vcd,
    "dsview session": dsview_session,
    "tektronix digital": tektronix_digital,
    "units in the cells": scope("Time,{names}", form="{:.3f} µs", volts="{:.0f} mV", unit=1e-6, volt=1e-3),
    "rigol ds1000d": scope("X,{names}", channel="CH{}(V)", form="{:.8f}"),
    "rigol ds1000z": scope("X,{names},Start,Increment,\nSequence,{Volt},-3.0e-04,5.0e-08", form="index", ending=","),
    "rigol ds1000e": scope("X,{names},\nSecond,{Volt},", ending=","),
    "rigol mso5000": scope("Time(s),{names}", channel="CH{}(V)"),
    "rigol dho": scope("{names},t0 =-0.0003, tInc = 5e-08,", channel="CH{}(V)", form="", ending=",,"),
    "siglent": scope(
        "Record Length,Analog:7000\nSample Interval,5.0E-08\nSource,{names}\nSecond,{Value}", form="{:.11f}"
    ),
    "tektronix": scope("Model,MSO4104\nFirmware Version,2.68\n\nSample Interval,5e-08\nLabel,\nTIME,{names}"),
    "tektronix with labels": tektronix_labelled,
    "tektronix with times for each": tektronix_with_times_for_each,
    "siglent sds1000": siglent_with_side_notes,
    "tektronix tds": tektronix_side_by_side,
    "keysight": scope("x-axis,{names}\nsecond,{Volt}", channel="{}", form="{:+.7E}", volts="{:+.6E}"),
    "picoscope": scope("Time,{names}\n(us),{V}\n", channel="Channel {1}", form="{:.8f}", volts="{:.8f}", unit=1e-6),
    "picoscope in german": scope(
        "Zeit;{names}\n(ms);{mV}\n",
        channel="Kanal {1}",
        form="{:.8f}",
        volts="{:.2f}",
        unit=1e-3,
        volt=1e-3,
        delimiter=";",
    ),
    "saleae analog": scope("Time [s],{names}", channel="Channel {}", form="{:.9f}", volts="{:.3f}"),
}
