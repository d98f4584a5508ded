"""A working display of any chip, static or scanned, and the faults that can be planted in it.

It knows drivers and wires, and nothing of the rules. Times are floats in nanoseconds until they are sampled.
"""

import random
from dataclasses import dataclass, field

import numpy as np

from tlcmodels import Trace, Wave, model_class
from tlcmodels.pins import PinWindow

from .boards import Fault, Pins, record, with_spikes

CHIPS = ("tlc5940", "tlc5942", "tlc5911", "tlc5920", "tlc5947", "tlc5971")
KINDS = [(chip, rows) for chip in CHIPS for rows in (1, 4) if (chip, rows) != ("tlc5971", 4)]
"""A chip with no BLANK cannot change rows in the dark."""
SCANS, HELD = 8, 2
"""The scans of a capture, and those for which a picture stays."""
_COMMAND = [1, 0, 0, 1, 0, 1, 1, 0, 1, 1, 0, *[1] * 21]
"""The TLC5971's write command, function bits that repeat the period, and full brightness."""


@dataclass
class Display:
    chip: str
    rows: int
    seed: int
    fault: str = ""
    pins: dict = field(default_factory=dict)
    """(times, levels) of each probed wire. A bus has a wire for each bit, as in din.0."""
    scans: list = field(default_factory=list)
    """When each begins, and the last ends."""
    frames: list = field(default_factory=list)
    can_show = True

    def __post_init__(self):
        rng = self.rng = random.Random(f"{self.chip} {self.rows} {self.seed}")
        model = self.model = model_class(self.chip)()
        self.link, self.chain = model.links[0], rng.choice([1, 2, 3])
        self.period = rng.choice([2000, 4000 if self.rows == 1 else 2000] if model.oscillator else [500, 750, 1000])
        self.rate_mhz = rng.choice([2, 4] if model.oscillator else [8, 12, 16])
        self.in_the_dark = rng.random() < 0.5 and not self.link.free_running
        self.select = "" if self.rows == 1 else rng.choice(["lines", "lines, low", "address", "shift"])
        if "csel" in model.pins and self.rows > 1:
            self.select = "csel"
        self.clocks = 1024 if self.link.free_running else rng.choice([256, 1024])
        _Driver(self).run()
        from_reset = rng.random() < 0.2 and not model.oscillator and len(model.registers) == 1
        self.start_ns = -3 * (self.scans[1] - self.scans[0]) if from_reset else rng.uniform(*self.scans[:2])
        self.end_ns = self.scans[-1] - rng.uniform(0, 0.3) * (self.scans[1] - self.scans[0]) / self.rows
        self.shown = self.frames[::HELD]
        if self.fault in wire_faults(self.chip, self.rows):
            self._break_wire()

    def __str__(self):
        how = f"{self.chain} chips, {self.select or 'static'}, {self.period} ns at {self.rate_mhz} MHz"
        return f"Display({self.chip!r}, {self.rows}, {self.seed}, {self.fault!r}): {how}, dark={self.in_the_dark}"

    @property
    def planted(self):
        return faults(self.chip, self.rows)[self.fault]

    def bus(self, pin):
        return [wire for wire in self.pins if wire.partition(".")[0] == pin]

    def save(self, path):
        """Writes a sigrok session, and returns the options that say which probe is which pin."""
        times = self.start_ns, self.end_ns
        channels = record(path, self.pins, *times, self.rate_mhz, random.Random(self.seed), self.bus("din"))
        pins = dict.fromkeys(wire.partition(".")[0] for wire in self.pins)
        return {pin: ",".join(channels[wire] for wire in self.bus(pin)) for pin in pins}

    @property
    def row_options(self):
        if self.select in ("", "csel"):
            return {}
        return {"rows": self.rows, "row_select": self.select.partition(",")[0], "row_active_low": "low" in self.select}

    def run(self):
        """What the model makes of the true pins, from power-up on."""
        waves = {}
        for pin in dict.fromkeys(wire.partition(".")[0] for wire in self.pins):
            wires = [
                (np.rint(times.clip(0) * 1000).astype(np.int64), levels)
                for times, levels in map(self.pins.get, self.bus(pin))
            ]
            times = np.unique(np.concatenate([own for own, _ in wires]))
            values = sum(PinWindow(0, Wave.of(*wire)).at(times) << bit for bit, wire in enumerate(wires))
            waves[pin] = Wave(times, values).split(round(self.end_ns * 1000))[0]
        options = {"chain": self.chain, "from_power_up": False, **self.row_options}
        absent = {name: pin for name, pin in type(self.model)(**options).inputs.items() if name not in waves}
        tied = {name: pin.default for name, pin in absent.items() if pin.default is not None}
        model = type(self.model)(tied=tied, unseen=absent.keys() - tied.keys(), **options)
        return model, model.run(Trace(waves, round(self.end_ns * 1000)))

    def _break_wire(self):
        rng, (pin, how) = self.rng, self.fault.split(" ", 1)
        wire = rng.choice(self.bus(pin)[: 2 if pin == "csel" else None] or ["row_sin"])
        times, levels = self.pins[wire]
        clock = self.pins[self.link.clock][0]
        inside = list(clock[(clock > self.start_ns) & (clock < self.end_ns)])
        spikes, spike_ns = np.array(rng.sample(inside, rng.randrange(6, 30))) + 2, 1000 / self.rate_mhz * 1.1
        if how.startswith("stuck"):
            self.pins[wire] = times[:1], np.array([int(how[-1])])
        elif how == "inverted":
            self.pins[wire] = times, 1 - levels
        elif how == "open":
            self.pins[wire] = with_spikes((times[:1], [0]), spikes, spike_ns)
        elif how == "picks up spikes":
            self.pins[wire] = with_spikes((times, levels), spikes, spike_ns)
        elif how == "loses pulses":
            rises = np.flatnonzero((levels == 1) & (times > self.scans[2]) & (times < self.scans[-2]))
            lost = np.array(rng.sample(list(rises), 4))
            self.pins[wire] = np.delete(times, [*lost, *lost + 1]), np.delete(levels, [*lost, *lost + 1])


def wire_faults(chip, rows):
    model = model_class(chip)()
    link, blank, counter = model.links[0], model.blank_pin, model.grayscale_clock
    stuck = {link.clock: "0", link.latch: "0", counter: "01", blank: "1" if not counter else "01"}
    found = {
        f"{pin} stuck {x}": Fault("stuck-pin", pin.upper(), True) for pin, own in stuck.items() if pin for x in own
    }
    if model.pins[link.data].width == 1 and link.latch:
        found[f"{link.data} stuck 0"] = Fault("no-data", link.data.upper(), True)
    if link.latch:
        found |= {f"{link.latch} {how}": Fault("noisy-pin", link.latch.upper()) for how in ("open", "picks up spikes")}
        found[f"{blank} picks up spikes"] = Fault("noisy-pin", blank.upper())
    if counter or (rows > 1 and not model.oscillator):
        found[f"{blank} inverted"] = Fault("inverted-pin", blank.upper(), True)
    if link.latch and not link.free_running:
        found[f"{link.clock} loses pulses"] = Fault("uneven-loads", link.clock.upper())
    return found


def faults(chip, rows):
    model = model_class(chip)()
    link, found = model.links[0], wire_faults(chip, rows)
    found["spi mode 2"] = Fault("spi-mode", "mode 2")
    if not link.free_running and model.pins[link.data].width == 1:
        found["last byte missing"] = Fault("short-frame")
    if not link.latch:
        return found | {"pause in the frame": Fault("pause-in-frame"), "low bit first": Fault("wrong-command")}
    found |= {"hangs": Fault("goes-dark"), "blinks": Fault("dropout"), "latch missed": Fault("missed-latch")}
    if model.grayscale_clock or rows > 1:
        found["slow"] = Fault("low-refresh")
    if model.grayscale_clock:
        found["clock stalls"] = Fault("stalled-clock")
    if rows > 1:
        found["row changes while lit"] = Fault("row", "neighbour")
    return found


def make_display(chip, seed):
    """A third are healthy."""
    rng = random.Random(f"{chip} {seed}")
    rows = rng.choice([rows for name, rows in KINDS if name == chip])
    return Display(chip, rows, seed, "" if rng.random() < 1 / 3 else rng.choice(list(faults(chip, rows))))


class _Driver(Pins):
    def __init__(self, display):
        self.display, self.model, self.link, self.fault = display, display.model, display.link, display.fault
        self.period, self.width = display.period, self.model.pins[self.link.data].width
        self.data = [f"{self.link.data}.{bit}" for bit in range(self.width)] if self.width > 1 else [self.link.data]
        self.rest = int(self.fault == "spi mode 2")
        selects = {
            "csel": ["csel.0", "csel.1", "csel.2"],
            "address": ["row.0", "row.1"],
            "shift": ["row_sclk", "row_sin", "row_latch"],
        }
        self.selects = selects.get(display.select, [f"row.{row}" for row in range(display.rows) if display.select])
        low = [*self.data, self.link.latch, self.model.grayscale_clock, *self.selects]
        levels = {**dict.fromkeys(filter(None, low), 0), self.link.clock: self.rest}
        super().__init__({**levels, "blank": 1} if self.model.blank_pin else levels)

    def words(self, values):
        """What the data pins hold at each clock."""
        bits = self.model.registers[self.link.register]
        if self.width > 1:
            return values[::-1]
        stream = (values[::-1, None] >> np.arange(bits)[::-1] & 1).reshape(self.display.chain, -1)
        stream = np.hstack((np.tile(_COMMAND, (len(stream), 1)), stream)) if not self.link.latch else stream
        stream = stream.reshape(-1, 8)[:, ::-1] if self.fault == "low bit first" else stream
        return stream.ravel()[: -8 if self.fault == "last byte missing" else None]

    def send(self, now, words, pause=(0, 0)):
        starts = now + self.period * np.arange(len(words))
        starts[pause[0] :] += pause[1]
        self.pulses(self.link.clock, starts + self.period / 2, self.period / 2, self.rest)
        for bit, wire in enumerate(self.data):
            self.set(wire, starts + 5, words >> bit & 1)
        return starts[-1] + self.period

    def switch(self, now, row):
        select, step = self.display.select, self.period
        if select == "shift":
            self.set("row_sin", now + step * np.arange(8), np.arange(8) == 7 - row)
            self.pulses("row_sclk", now + step * (np.arange(8) + 0.5), step / 2)
            self.pulses("row_latch", now + 9 * step, step)
        for bit, wire in enumerate(self.selects if select != "shift" else ()):
            self.set(wire, now, (bit == row) != ("low" in select) if "lines" in select else row >> bit & 1)

    def picture(self):
        display, rng = self.display, self.display.rng
        top = (1 << self.model.registers[self.link.register]) - 1
        top = min(top, display.clocks - 1) if self.model.grayscale_clock else top
        count = display.rows * display.chain * self.model.channels_per_chip
        return np.array([rng.randint(0, top) for _ in range(count)]).reshape(display.rows, -1)

    def light(self, now, coming, scan):
        """One exposure, during which `coming` is sent. Returns its end."""
        display, counter = self.display, self.model.grayscale_clock
        stall = 400 * self.period * (self.fault == "clock stalls" and scan in (3, 5))
        if self.link.free_running:
            return self.send(now, np.append(np.zeros(display.clocks - len(coming), int), coming), (40, stall))
        sent = self.send(now + self.period, coming) if len(coming) else now
        if not counter:
            return max(sent, now + ((2e6 if display.rows > 1 else 8e6) if self.model.oscillator else 200 * self.period))
        rises = now + self.period * (np.arange(display.clocks if len(coming) < display.clocks else 1024) + 0.5)
        rises[40:] += stall
        self.pulses(counter, rises, self.period / 2)
        return rises[-1] + self.period / 2

    def run(self):
        display, step = self.display, self.period
        for scan in range(SCANS + 1):
            display.frames.append(display.frames[-1] if scan % HELD else self.picture())
        loads = [self.words(row) for frame in display.frames for row in frame]
        now = 20_000.0 if display.in_the_dark or not self.link.latch else self.send(20_000.0, loads[0])
        for turn in range(SCANS * display.rows):
            scan, row = divmod(turn, display.rows)
            display.scans += [now] if row == 0 else []
            if not self.link.latch:
                pause = (len(loads[turn]) // 2, 30 * step * (self.fault == "pause in the frame"))
                now = self.send(now, loads[turn], pause) + 15e6
                continue
            now = self.send(now + step, loads[turn]) if display.in_the_dark else now
            if not (self.fault == "latch missed" and scan in (3, 5) and row == 0):
                self.pulses(self.link.latch, now + step, step)
            self.switch(now + (60 * step if self.fault == "row changes while lit" else 2 * step), row)
            now += 14 * step + (2e7 / display.rows if self.fault == "slow" else 0)
            if self.fault == "hangs" and scan == 4:
                display.scans += [now + n * (now - display.scans[-2]) for n in range(1, 5)]
                break
            now += (
                (now - display.scans[-2] + 6e6 * bool(self.model.oscillator)) * 2
                if self.fault == "blinks" and turn == 4 * display.rows
                else 0
            )
            self.set("blank", now, 0)
            now = self.light(now + step, [] if display.in_the_dark else loads[turn + 1], scan) + step
            self.set("blank", now, 1)
            now += step
        display.scans.append(max(now, display.scans[-1]))
        display.frames.pop()
        display.pins = self.waves()
