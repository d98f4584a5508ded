"""TLC5940 boards as people build them, with one fault or none, as a cheap analyser records them.

It knows drivers, wires and analysers, and nothing of the rules. Times are floats in nanoseconds until they are sampled.
"""

import random
import zipfile
from collections import defaultdict
from dataclasses import dataclass, field, replace

import numpy as np

BIT_RATES_NS = (125, 125, 250, 500, 1000)
SAMPLE_RATES_MHZ = (4, 8, 12, 16, 24, 24, 24, 24, 50, 100)
CYCLES = 8


@dataclass(frozen=True)
class Habit:
    """How a working driver goes about it. A `step` is the time between two writes to a port."""

    name: str
    gsclk_ns: float
    step_ns: float
    bit_ns: float
    duty: float = 0.5
    clocks: int = 4096
    byte_gap_ns: float = 0
    gsclk_runs_on: bool = False
    shifts_in_dark: bool = False
    xlat_is_blank: bool = False
    one_clock: bool = False
    extra_clock: bool = False
    padding: int = 0
    latch_every: int = 1
    second_blank: bool = False
    dot_correction: int = 0
    """How many times it is sent before its latch, at power-up."""


def habit_of(rng):
    spi = {"bit_ns": rng.choice(BIT_RATES_NS), "byte_gap_ns": rng.choice([0, 190, 560])}
    slow = rng.uniform(400, 1100)
    habit = rng.choice(
        [
            Habit("AVR timers", 250, 125, duty=0.25, gsclk_runs_on=True, latch_every=rng.choice([1, 2]), **spi),
            Habit("AVR clock output", rng.choice([125, 250, 500]), 250, gsclk_runs_on=True, **spi),
            Habit("XLAT tied to BLANK", rng.choice([125, 250]), 250, gsclk_runs_on=True, xlat_is_blank=True, **spi),
            Habit("bit-banged", slow, 125, 2 * slow, duty=0.3, shifts_in_dark=rng.random() < 0.5),
            Habit("user space", slow, 200, slow, shifts_in_dark=True, second_blank=rng.random() < 0.5),
            Habit("DMA", rng.choice([100, 200, 400]), 200, rng.choice([95.2, 190.5, 381]), clocks=1024, padding=8),
            Habit("FPGA", rng.choice([40, 80, 160]), 80, rng.choice([80, 160]), clocks=rng.choice([4095, 4096])),
            Habit("one clock", 250, 500, 250, one_clock=True),
        ]
    )
    if habit.one_clock:
        return habit
    extra = not habit.padding and not habit.xlat_is_blank and rng.random() < 0.4
    written = 0 if habit.xlat_is_blank else rng.choice([0, 0, 0, 1, 2])
    return replace(habit, extra_clock=extra, dot_correction=written)


def picture(rng, kind, channels, top, frame):
    at = np.arange(channels)
    if kind == "chaser":
        return np.roll([top // 4, top, top // 4 + 1] + [0] * (channels - 3), frame)
    if kind == "ramp":
        return (at * (top // channels) + 7 * frame) % (top + 1)
    if kind == "colours":
        return np.resize([top - 90 * frame, top // 3 + 11 * frame, 57], channels)
    return np.array([rng.randrange(top + 1) for _ in at])


@dataclass(frozen=True)
class Fault:
    cause: str
    """The name that the report should give."""
    word: str = ""
    """And a word of its sentence."""
    dead: bool = False


FAULTS = {
    **{
        f"{pin} stuck {level}": Fault("stuck-pin", pin.upper(), dead=True)
        for pin, levels in {"blank": "01", "gsclk": "01", "xlat": "01", "sclk": "0", "vprg": "1"}.items()
        for level in levels
    },
    "sin stuck 0": Fault("no-data", "SIN", dead=True),
    "blank inverted": Fault("inverted-pin", "BLANK", dead=True),
    "xlat open": Fault("noisy-pin", "XLAT"),
    "xlat drifts": Fault("noisy-pin", "XLAT"),
    "xlat picks up spikes": Fault("noisy-pin", "XLAT"),
    "blank picks up spikes": Fault("noisy-pin", "BLANK"),
    **{f"spi mode {mode}": Fault("spi-mode", f"mode {mode}") for mode in (1, 2, 3)},
    "latch before idle": Fault("early-latch"),
    "other device": Fault("shared-bus"),
    "clock stalls": Fault("stalled-clock"),
    "blank races": Fault("blank-race"),
    "cycle cut short": Fault("short-cycle"),
    "blank comes late": Fault("long-cycle"),
    "last byte missing": Fault("short-frame"),
    "dot correction forgotten": Fault("dc-never-written"),
    "bytes swapped": Fault("odd-values", "byte-swapped"),
}


def can_have(habit, fault):
    """Whether a board of this kind has the wire or the port that the fault needs."""
    if habit.one_clock:
        return fault.startswith(("blank stuck", "xlat stuck", "sin stuck"))
    if habit.xlat_is_blank and fault.startswith(("xlat", "blank stuck", "blank inv", "blank picks", "latch", "dot")):
        return False
    if fault.startswith(("spi", "latch", "other")):
        return habit.name not in ("bit-banged", "FPGA")
    return habit.gsclk_runs_on if fault in ("blank races", "blank comes late") else True


@dataclass
class Board:
    habit: Habit
    fault: str
    chain: int
    rate_mhz: int
    seed: int
    pins: dict = field(default_factory=dict)
    """(times, levels) of each probed pin."""
    shortest_ns: float = 0
    """The shortest level that the driver makes on a probed pin."""
    start_ns: float = 0
    end_ns: float = 0

    def __str__(self):
        return f"board {self.seed}: {self.fault or 'healthy'}, {self.chain} chips at {self.rate_mhz} MHz, {self.habit}"

    @property
    def can_show(self):
        """The analyser puts a sample into every pulse that the driver makes, with a fifth to spare."""
        return self.shortest_ns * self.rate_mhz / 1000 >= 1.2

    @property
    def chip(self):
        return "tlc5940"

    @property
    def planted(self):
        return FAULTS[self.fault]

    def save(self, path):
        """Writes a sigrok session, and returns the options that say which probe is which pin."""
        options = record(path, self.pins, self.start_ns, self.end_ns, self.rate_mhz, random.Random(self.seed))
        options.setdefault("blank", options["xlat"])
        options.setdefault("gsclk", options["sclk"])
        if self.habit.dot_correction or self.fault == "dot correction forgotten":
            options["dcprg"] = "1"
        return options


def record(path, pins, start_ns, end_ns, rate_mhz, rng, bus=()):
    """A sigrok session, and the channel of each pin. The probes are plugged in from D0 on, in any order.

    Only the bits of `bus` keep theirs. The channels that are left all read high, or all low.
    """
    period = 1000 / rate_mhz * (1 + rng.choice([-1, 1]) * rng.uniform(10e-6, 100e-6))
    start = start_ns + rng.uniform(0, period)
    count, size = int((end_ns - start) / period), 1 << ((len(pins) - 1) // 8).bit_length()
    order = rng.sample(singles := [pin for pin in pins if pin not in bus], len(singles))
    order[(at := rng.randrange(len(order) + 1)) : at] = bus
    samples = np.full(count, rng.choice([0, (1 << 8 * size) - (1 << len(pins))]), f"<u{size}")
    for channel, pin in enumerate(order):
        times, levels = pins[pin]
        first = np.clip(np.ceil((times - start) / period), 0, count).astype(np.intp)
        samples |= np.repeat(levels.astype(samples.dtype) << channel, np.diff(first, append=count))
    probes = "".join(f"probe{bit + 1}=D{bit}\n" for bit in range(8 * size))
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("version", "2")
        device = f"capturefile=logic-1\ntotal probes={8 * size}\nsamplerate={rate_mhz} MHz\nunitsize={size}\n{probes}"
        archive.writestr("metadata", f"[device 1]\n{device}")
        archive.writestr("logic-1-1", samples.tobytes())
    return {pin: f"D{channel}" for channel, pin in enumerate(order)}


class Pins:
    """Changes that are written side by side, each at its own times."""

    def __init__(self, levels):
        self.changes = defaultdict(list)
        for pin, level in levels.items():
            self.set(pin, -1e9, level)

    def set(self, pin, times, levels):
        self.changes[pin].append(np.broadcast_arrays(np.atleast_1d(times), np.atleast_1d(levels)))

    def pulses(self, pin, starts, width, rest=0):
        self.set(pin, starts, 1 - rest)
        self.set(pin, starts + width, rest)

    def waves(self):
        pins = {}
        for pin, parts in self.changes.items():
            times, levels = (np.concatenate(column) for column in zip(*parts, strict=True))
            order = times.argsort(kind="stable")
            times, levels = times[order], levels[order].astype(int)
            real = np.diff(levels, prepend=-1) != 0
            pins[pin] = times[real], levels[real]
        return pins


class Program(Pins):
    """Runs a driver, with the faults that lie in its code."""

    def __init__(self, board, rng):
        self.board, self.rng, self.habit, self.fault = board, rng, board.habit, board.fault
        self.mode = int(self.fault[-1]) if self.fault.startswith("spi") else 0
        self.kind = rng.choice(["chaser", "ramp", "colours", "noise"][: 3 if self.fault == "bytes swapped" else 4])
        super().__init__({"sclk": self.mode >= 2, "sin": 0, "xlat": 0, "blank": 1, "gsclk": 0, "vprg": 0})

    def send(self, now, bits):
        """Returns when the port is idle again."""
        bit, at = self.habit.bit_ns, np.arange(len(bits))
        starts = now + at * bit + at // 8 * self.habit.byte_gap_ns
        # With a clock phase of 1 the data leaves on the leading edge, and otherwise half a bit before it.
        self.pulses("sclk", starts + (0 if self.mode in (1, 3) else bit / 2), bit / 2, rest=int(self.mode >= 2))
        self.set("sin", starts + self.rng.uniform(1, 8), bits)
        return starts[-1] + bit

    def bits(self, frame):
        values = picture(self.rng, self.kind, 16 * self.board.chain, self.habit.clocks - 1, frame)
        bits = (values[::-1, None] >> np.arange(12)[::-1] & 1).ravel()
        if self.fault == "bytes swapped":
            bits = bits.reshape(-1, 2, 8)[:, ::-1].ravel()
        bits = np.concatenate([np.zeros(self.habit.padding, int), bits])
        return bits[: -8 - self.habit.padding] if self.fault == "last byte missing" else bits

    def load(self, now, frame):
        now = self.send(now, self.bits(frame))
        if self.fault == "other device" and frame in (4, 7):
            now = self.send(now + 3000, [self.rng.getrandbits(1) for _ in range(8 * self.rng.randrange(5, 23))])
        return now

    def latch(self, now, *, extra=True):
        step = self.habit.step_ns
        self.pulses("xlat", now, step)
        if self.habit.extra_clock and extra and self.fault != "latch before idle":
            self.pulses("sclk", now + 2 * step, max(step, self.habit.bit_ns / 2), rest=int(self.mode >= 2))
        return now + 2 * step

    def power_up(self):
        now, step = 20_000.0, self.habit.step_ns
        if self.habit.dot_correction and self.fault != "dot correction forgotten":
            self.set("vprg", now, 1)
            now = self.send(now + 4 * step, np.ones(96 * self.board.chain * self.habit.dot_correction, int))
            now = self.latch(now + step, extra=False)
            self.set("vprg", now, 0)
        return self.latch(self.load(now + 4 * step, 0) + step) + 4 * step + self.habit.bit_ns

    def run(self):
        """Returns when each cycle starts, and the end."""
        habit, now, starts = self.habit, self.power_up(), []
        period, step = habit.gsclk_ns, habit.step_ns
        clocks = habit.clocks * {"cycle cut short": 1 / 4, "blank comes late": 2}.get(self.fault, 1)
        # A timer's BLANK keeps clear of the clock's rises by a few dozen nanoseconds or more.
        lead = self.rng.uniform(0.5, 2) if self.fault == "blank races" else period * self.rng.uniform(0.3, 0.7)
        for frame in range(1, CYCLES + 2):
            starts.append(now)
            self.set("blank", now, 0)
            rises = now + lead + period * np.arange(int(clocks))
            if self.fault == "clock stalls" and frame in (3, 6):
                rises[self.rng.randrange(5, 200) :] += period * round(clocks * self.rng.uniform(0.4, 2))
            end = rises[-1] + period - lead
            is_new = frame % habit.latch_every == 0
            if habit.one_clock:
                bits = self.bits(frame)
                self.set("sin", rises[-len(bits) :] - period / 2, bits)
                self.set("sin", end + step, 0)
                end += step
            elif is_new and not habit.shifts_in_dark:
                sent = self.load(now + 3000 + 4 * step, frame) + step
                if self.fault == "latch before idle":
                    self.latch(sent - step - self.rng.uniform(3, 7.5) * habit.bit_ns)
                end += period * max(0, np.ceil((sent - end) / period))
            self.pulses("gsclk", rises, period * habit.duty)
            now = self.dark(end, frame, is_new)
            if habit.gsclk_runs_on:
                now = end + period * np.ceil((now - end) / period - 1e-9)
                self.pulses("gsclk", np.arange(end + lead, now, period), period * habit.duty)
        return starts, now

    def dark(self, now, frame, is_new):
        habit, step = self.habit, self.habit.step_ns
        self.set("blank", now, 1)
        if habit.second_blank:
            self.pulses("blank", now + 2 * step, 40_000, rest=1)
            now += 40_000 + 2 * step
        if habit.shifts_in_dark and is_new:
            now = self.load(now + step, frame)
        if self.fault == "latch before idle":
            if habit.shifts_in_dark and is_new:
                self.latch(now - self.rng.uniform(3, 7.5) * habit.bit_ns)
            return now + 3 * step
        return self.latch(now + step) if is_new else now + 3 * step


def with_spikes(wave, times, width):
    """A wire's own changes, and brief ones to the other level."""
    flips = np.sort(np.concatenate([wave[0][1:], times, times + width]))
    return np.append(-1e9, flips), (np.arange(len(flips) + 1) + wave[1][0]) % 2


def break_wire(board, rng):
    pins, words = board.pins, board.fault.split()
    pin, low = words[0], (np.array([-1e9]), np.array([0]))

    def some_edges(source, count):
        times = pins[source][0]
        return np.array(rng.sample(list(times[(times > board.start_ns) & (times < board.end_ns)]), count)) + 2

    # A spike is only in the file if a sample meets it, so these are the ones that were met.
    spike_ns = 1000 / board.rate_mhz * rng.uniform(1, 1.3)
    if words[1] == "stuck":
        pins[pin] = low[0], np.array([int(words[2])])
    elif words[1] == "inverted":
        pins[pin] = pins[pin][0], 1 - pins[pin][1]
    elif words[1] == "open":
        pins[pin] = with_spikes(low, some_edges("sclk", rng.randrange(6, 30)), spike_ns)
    elif words[1] == "picks":
        pins[pin] = with_spikes(pins[pin], some_edges(rng.choice(["sclk", "gsclk"]), rng.randrange(3, 12)), spike_ns)
    elif words[1] == "drifts":
        flips = np.sort([rng.uniform(board.start_ns, board.end_ns) for _ in range(rng.randrange(5, 12))])
        pins[pin] = np.append(-1e9, flips), np.arange(len(flips) + 1) % 2


def make_board(seed, fault=None, habit=None, chain=None, rate_mhz=None, pictures=None):
    """What is not given is drawn. A third of the boards are healthy, which `fault` gives as an empty string."""
    rng = random.Random(seed)
    if fault is None:
        fault = "" if rng.random() < 1 / 3 else rng.choice(list(FAULTS))
    while habit is None or (fault and not can_have(habit, fault)):
        habit = habit_of(rng)
    chain = chain or rng.choice([1, 1, 2, 3, 4, 6])
    frame_ns = 192 * chain * (habit.bit_ns + habit.byte_gap_ns / 8) + 10_000
    if frame_ns > habit.clocks * habit.gsclk_ns * (0.2 if fault == "cycle cut short" else 0.7) and not habit.one_clock:
        # No time to send it within a cycle, so the driver stops the clock and sends in the dark.
        habit = replace(habit, shifts_in_dark=True, gsclk_runs_on=habit.gsclk_runs_on and fault.startswith("blank r"))
    board = Board(habit, fault, chain, rate_mhz or rng.choice(SAMPLE_RATES_MHZ), seed)
    program = Program(board, rng)
    program.kind = pictures or program.kind
    starts, board.end_ns = program.run()
    pins = board.pins = program.waves()
    if habit.xlat_is_blank:
        pins["xlat"] = pins.pop("blank") if not habit.shifts_in_dark else pins["xlat"]
    if habit.one_clock:
        pins["sclk"] = pins.pop("gsclk")
    if not (habit.dot_correction or fault.startswith(("vprg", "dot"))):
        del pins["vprg"]
    board.shortest_ns = float(min(np.diff(times).min(initial=1e9) for times, _ in pins.values()))
    from_reset = fault == "dot correction forgotten" or (habit.dot_correction and rng.random() < 0.7)
    board.start_ns = -4 * (starts[1] - starts[0]) if from_reset else rng.uniform(starts[0], starts[1])
    board.end_ns -= rng.uniform(0, starts[1] - starts[0])
    if fault.split()[1:2] in (["stuck"], ["inverted"], ["open"], ["picks"], ["drifts"]):
        break_wire(board, rng)
    return board
