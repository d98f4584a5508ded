"""Plays a list of pin changes and faults into a chain of Verilog models, and reads back what they did."""

import os
import random
import re
import shutil
import subprocess
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from tlcbench.integrations.chip_models import model_of
from tlcbench.sim.runners.verilator_install import find_verilator
from tlcmodels import Trace, Wave, model_class
from tlcmodels.trace import format_value, parse_value

# The Python models' options that are parameters in Verilog.
PARAMETERS = {
    "lod_sampling": lambda text: f'.LOD_SAMPLING("{text}")',
    "initial_eeprom_writes": lambda count: f".INITIAL_EEPROM_WRITES({count})",
    "wdcap_pf": lambda pf: f".WDCAP_PF({round(pf)})",
    "pll_lock_ps": lambda ps: f".PLL_LOCK_NS({ps // 1000})",
    "segment_ma": lambda ma: f".SEGMENT_MA({ma:.1f})",
    "oscillator_hz": lambda hz: f".OSCILLATOR_HZ({hz})",
}
# Each fault's number in the script, for chip 0, and the task that injects it.
FAULTS = {"open": (1000, "set_open(unit, value[0])"), "heat": (2000, "set_temperature(value)")}


@dataclass
class Traffic:
    chip: str
    options: dict
    trace: Trace
    faults: list = field(default_factory=list)
    """(time, "open", channel, is_open) and (time, "heat", chip, celsius)."""

    def model(self):
        return model_class(self.chip)(**self.options)


@dataclass
class Run:
    waves: dict
    """By name, (times, values as text). Of several values at one time, the last holds."""
    printed: str

    def errors(self, chip):
        found = re.findall(rf"\bchip{chip}: (\d+) of (\S+)", self.printed)
        return Counter({rule: int(count) for count, rule in found})

    def first_ps(self, chip, rule):
        times = re.findall(rf"error {rule} at (\S+) ns in \S*\bchip{chip}:", self.printed)
        return round(1000 * min(map(float, times)))

    def pin(self, name):
        times, texts = self.waves[name]
        return Wave.of(times, [parse_value(text) for text in texts])

    def words(self, name, count):
        """A vector of `count` equal words, as [change, word] with -1 where a word has X."""
        times, texts = self.waves[name]
        letters = np.frombuffer("".join(texts).encode(), np.uint8).reshape(len(texts), count, -1)[:, ::-1, ::-1]
        values = ((letters == ord("1")) << np.arange(letters.shape[2], dtype=np.int64)).sum(axis=2)
        return np.array(times, np.int64), np.where((letters > ord("1")).any(axis=2), -1, values)


def has_commons(model):
    return "csel" in model.pins


def passed_on(model):
    """Each input that a chip takes from the one before it, and the output that feeds it."""
    wires = {link.data: link.output for link in model.links}
    return wires | ({"scki": "scko"} if "scko" in model.pins else {})


def lateness_ps(model, chip):
    """Where chips pass the clock on, Python runs each, with its oscillator and its faults, as late as that arrives."""
    return chip * model.switching.scko_ps[1] if "scko" in model.pins else 0


def sharing(model, chip):
    """The TLC5920s whose segments feed the same commons: a pair, or a three at the end of an odd chain."""
    first = min(chip // 2, model.chain // 2 - 1) * 2
    return range(first, model.chain if model.chain - first == 3 else first + 2) if model.rows > 8 else [chip]


def _source(chip):
    verilog = model_of(chip)
    return verilog.files[-1].with_name(f"{verilog.top}.v").read_text("utf-8")


def _instance(traffic, model, chip):
    verilog = model_of(traffic.chip)
    source = _source(traffic.chip)
    parameters = [f".CHAIN({model.chain})", *(f'.VARIANT("{name}")' for name in [verilog.variant] if name)]
    parameters += [PARAMETERS[name](value) for name, value in traffic.options.items() if name in PARAMETERS]
    if has_commons(model) and model.rows > 8 and "segment_ma" not in traffic.options:
        parameters.append(PARAMETERS["segment_ma"](13 if model.chain % 2 else 20))
    if "scko" in model.pins:
        parameters.append(f".OSCILLATOR_START_PS({lateness_ps(model, chip)})")
    inputs = {name: name for name in model.inputs}
    if chip:
        inputs |= {name: f"{output}{chip - 1}" for name, output in passed_on(model).items()}
    outputs = {name: pin for name, pin in model.pins.items() if name not in model.inputs}
    lines = [f"wire [{pin.width - 1}:0] {name}{chip};" for name, pin in outputs.items() if not pin.open_drain]
    logged = {name: f"{name}_latch" if f" {name}_latch" in source else name for name in model.registers}
    if has_commons(model):
        logged |= {"segment_on": "segment_on", "common_on": "common_on"}
        group = sharing(model, chip)
        if chip != group[0]:
            inputs["dsel_n"] = f"dsel{group[0]}" if chip == group[1] else "1'b1"
        if others := [f"chip{other}.segment_on" for other in group if other != chip]:
            shared = ", ".join(others) if len(others) == 2 else f"16'd0, {others[0]}"
            lines.append(f"always @({' or '.join(others)}) chip{chip}.set_shared_segments({{{shared}}});")
    else:
        logged |= {"led_on": "led_on", "currents": "currents"}
        lines.append(f'initial #1 $fdisplay(log, "full{chip} 0 %b", chip{chip}.FULL_CURRENT);')
    ports = inputs | {name: name if pin.open_drain else f"{name}{chip}" for name, pin in outputs.items()}
    lines.append(f"{verilog.top} #({', '.join(parameters)}) chip{chip} (")
    lines.append(", ".join(f".{port}({net})" for port, net in ports.items()) + ");")
    return lines + [line for name, signal in logged.items() for line in _log(f"{name}{chip}", f"chip{chip}.{signal}")]


def _log(name, signal):
    write = f'$fdisplay(log, "{name} %0d %b", $time, {signal});'
    return [f"initial #1 {write}", f"always @({signal}) if ($time > 0) {write}"]


def bench_text(traffic):
    model = traffic.model()
    lines = ["`timescale 1ps / 1ps", "module board;", "integer log, script, what, unit;"]
    lines += ["reg [63:0] gap;", "reg [31:0] value;"]
    lines += [f"reg [{pin.width - 1}:0] {name};" for name, pin in model.inputs.items()]
    actions = [f"{index}: {name} = value;" for index, name in enumerate(model.inputs)]
    lines += [f"tri1 {name};" for name, pin in model.pins.items() if pin.open_drain]
    for chip in range(model.chain):
        lines += _instance(traffic, model, chip)
        for code, call in FAULTS.values():
            if f"task {call.partition('(')[0]}" in _source(traffic.chip):
                actions.append(f"{code + chip}: chip{chip}.{call};")
    for name, pin in model.pins.items():
        if name not in model.inputs:
            chip = model.chain - 1 if name in passed_on(model).values() else 0
            lines += _log(name, name if pin.open_drain else f"{name}{chip}")
    lines += [
        'initial begin log = $fopen("log.txt", "w"); script = $fopen("script.txt", "r");',
        'while ($fscanf(script, "%d %d %d %b\\n", gap, what, unit, value) == 4) begin',
        # Changes at one time come in separate rounds of the scheduler, as they would out of a design's logic.
        "`ifdef VERILATOR\nif (gap != 0)\n`endif",
        "#(gap);",
        "case (what)",
        *actions,
        "default: ; endcase end",
        *(f"chip{chip}.summary;" for chip in range(model.chain)),
        "$fclose(log); $finish; end",
        "endmodule",
    ]
    return "\n".join(lines) + "\n"


def script_text(traffic):
    model = traffic.model()
    pick = random.Random(0)
    rows = []
    for index, (name, pin) in enumerate(model.inputs.items()):
        wave = traffic.trace.waves.get(name, Wave.of([], []))
        texts = {value: "0" + format_value(value, pin.width) for value in set(wave.values.tolist())}
        places = defaultdict(pick.random)
        for time, value in zip(wave.times.tolist(), wave.values.tolist(), strict=True):
            rows.append((time, places[time], index, 0, texts[value]))
    for time, kind, where, value in traffic.faults:
        chip, channel = divmod(where, model.channels_per_chip) if kind == "open" else (where, 0)
        rows.append((time + lateness_ps(model, chip), 0, FAULTS[kind][0] + chip, channel, f"{int(value):b}"))
    rows = [*sorted(rows, key=lambda row: row[:2]), (traffic.trace.end_ps + 1, 0, 99, 0, "0")]
    before = [0, *(row[0] for row in rows)]
    return "".join(f"{row[0] - last} {row[2]} {row[3]} {row[4]}\n" for last, row in zip(before, rows, strict=False))


def verilator_build(sources, top, folder):
    """Builds paths, with any options among them. Returns the command that runs the result."""
    found = find_verilator()
    names = [Path(shutil.copy(source, folder)).name if isinstance(source, Path) else source for source in sources]
    # What `--binary` does, without its makefiles: they take no space in a path, and conda's name conda's compiler.
    command = [found.program, "--cc", "--exe", "--main", "--timing", "--top-module", top, *names]
    subprocess.run(command, cwd=folder, env=found.environment, check=True)
    parts = ["verilated.cpp", "verilated_timing.cpp", "verilated_threads.cpp"]
    parts += sorted(f"obj_dir/{path.name}" for path in folder.glob("obj_dir/*.cpp"))
    (folder / "all.cpp").write_text("".join(f'#include "{part}"\n' for part in parts), "utf-8")
    options = ["-std=c++20", "-pthread", "-w", "-DVL_TIME_CONTEXT", *found.includes]
    subprocess.run([os.environ.get("CXX", "g++"), *options, "all.cpp", "-o", top], cwd=folder, check=True)
    return [folder / top]


def play(traffic, folder, simulator="icarus"):
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "board.v").write_text(bench_text(traffic), "utf-8")
    (folder / "script.txt").write_text(script_text(traffic), "utf-8")
    sources = ["board.v", *model_of(traffic.chip).files]
    if simulator == "icarus":
        subprocess.run(["iverilog", "-g2005", "-sboard", *sources], cwd=folder, check=True)
        command = ["vvp", "-n", "a.out"]
    else:
        command = verilator_build(["-Wno-WIDTH", "-Wno-PINMISSING", "-Wno-ZERODLY", *sources], "board", folder)
    printed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    changes = defaultdict(dict)
    for line in (folder / "log.txt").read_text("utf-8").splitlines():
        name, time, value = line.split()
        changes[name][int(time)] = value
    return Run({name: (list(wave), list(wave.values())) for name, wave in changes.items()}, printed)
