"""Decodes a chain of shift registers for sigrok. The class that inherits from ChainDecoder describes the chip.

This file is copied into each decoder and runs in PulseView's own Python, which may be as old as 3.4. So it needs only
the standard library, and has no f-strings.
"""

# ruff: noqa: UP031

from collections import Counter, deque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VALUE, LATCH, WRONG_COUNT = range(3)
ABSENT = 0xFF
"""The level that sigrok gives a channel that is not connected."""
OUTPUT_ANN = 0
PWM_CYCLE = 4096


class Register:
    """The bits that were shifted for one register since its last latch."""

    def __init__(self, link: "dict[str, Any]", most_chips: int) -> None:
        self.link = link
        self.depth = int(link["outputs"] * link["bits"])
        self.bits = deque(maxlen=most_chips * self.depth)  # type: deque[tuple[int, int]]
        """The sample and the level of each."""
        self.clocks = self.data_clocks = 0
        self.lengths = Counter()  # type: Counter[int]
        """How often a latch has spoken for each number of chips."""
        self.latched = False
        self.opened = -1

    def selected(self, pins: "tuple[int, ...]") -> bool:
        return all(level == (usual if pins[pin] == ABSENT else pins[pin]) for pin, level, usual in self.link["when"])

    def shift(self, sample: int, level: int) -> None:
        self.bits.append((sample, level))
        self.clocks += 1
        self.data_clocks += bool(level or self.data_clocks)

    def clear(self) -> None:
        self.bits.clear()
        self.clocks = self.data_clocks = 0

    def began_earlier(self) -> bool:
        """Its first clock came no later after the capture's start than clocks come after one another."""
        samples = [] if self.latched else [sample for sample, _ in self.bits]
        pauses = [samples[at] - samples[at - 1] for at in range(1, len(samples))]
        return not self.latched and (not pauses or samples[0] <= max(pauses))

    def guess_chips(self) -> int:
        """The usual number so far."""
        if self.link["free_running"] and (self.clocks >= PWM_CYCLE or self.clocks % self.depth):
            # The clock runs on, and the clocks before the first 1 carry no data.
            self.lengths[-(-self.data_clocks // self.depth)] = 1
            return max(1, *self.lengths)
        if self.began_earlier():
            return -(-(self.clocks - int(self.link["spare_clocks"])) // self.depth) or 1
        self.lengths[max(1, (self.clocks + (self.depth - 1) // 2) // self.depth)] += 1
        return max((count, chips) for chips, count in self.lengths.items())[1]


class ChainDecoder:
    if TYPE_CHECKING:
        links = options = most_chips = samplenum = register = wait = put = Any  # type: Any

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.registers = [Register(link, self.most_chips) for link in self.links]

    def start(self) -> None:
        self.out = self.register(OUTPUT_ANN)

    def decode(self) -> None:
        if not 0 <= self.options["chips"] <= self.most_chips:
            raise ValueError("chips must be 0 to %d" % self.most_chips)
        before = self.wait({"skip": 0})
        wired = [r for r in self.registers if all(before[r.link[pin]] != ABSENT for pin in ("clock", "data", "latch"))]
        watched = sorted({r.link[pin] for r in wired for pin in ("clock", "latch")})
        edges = [{pin: "e"} for pin in watched]
        while True:
            pins = self.wait(edges)
            for register in wired:
                self.step(register, before, pins)
            before = pins

    def step(self, register: Register, before: "tuple[int, ...]", pins: "tuple[int, ...]") -> None:
        clock, latch = register.link["clock"], register.link["latch"]
        if pins[latch] < before[latch] and register.opened >= 0:
            self.close(register)
        if pins[clock] > before[clock] and register.selected(pins):
            register.shift(self.samplenum, pins[register.link["data"]])
        if pins[latch] > before[latch]:
            if not register.selected(pins):
                register.latched = True
                register.clear()
                return
            register.opened = self.samplenum
            # Where the clock runs on, the latch takes an edge. Elsewhere bits flow through it until it falls.
            if register.link["free_running"]:
                self.close(register)

    def close(self, register: Register) -> None:
        name, clocks = register.link["name"], register.clocks
        span = register.bits[0][0] if clocks else register.opened, max(self.samplenum, register.opened + 1)
        if not clocks:
            self.note(register, LATCH, span, ["%s latch: no new bits" % name, name])
        else:
            chips = self.chips(register)
            needed, cut = chips * register.depth, register.began_earlier()
            self.show_values(register, chips)
            text = "%s latch: %d bits, %d chip%s" % (name, clocks, chips, "s" * (chips > 1))
            text += ", begun before the capture" * (cut and clocks < needed)
            self.note(register, LATCH, span, [text, "%s latch" % name, name])
            surplus = clocks > needed + register.link["spare_clocks"] and not register.link["free_running"]
            if surplus or (clocks < needed and not cut):
                wrong = "%d too %s" % (abs(clocks - needed), "many" if surplus else "few")
                texts = ["%d bits, but the chain holds %d: %s" % (clocks, needed, wrong), wrong, "!"]
                self.note(register, WRONG_COUNT, span, texts)
        register.latched, register.opened = True, -1
        register.clear()

    def chips(self, register: Register) -> int:
        if self.options["chips"]:
            return int(self.options["chips"])
        counted = [other.lengths for other in self.registers if other.lengths and not other.link["free_running"]]
        if register.link["free_running"] and counted:
            return counted[0].most_common(1)[0][0]
        return min(register.guess_chips(), int(self.most_chips))

    def show_values(self, register: Register, chips: int) -> None:
        """The last word goes to output 0 of the nearest chip. Only words whose bits are all new are shown."""
        width, outputs = register.link["bits"], register.link["outputs"]
        words = min(len(register.bits) // width, chips * outputs)
        bits = list(register.bits)[len(register.bits) - words * width :]
        samples = [sample for sample, _ in bits]
        period = min((samples[at] - samples[at - 1] for at in range(1, len(samples))), default=1)
        for word in range(words):
            own = bits[word * width : (word + 1) * width]
            value = sum(level << place for place, (_, level) in enumerate(reversed(own)))
            chip, output = divmod(words - 1 - word, outputs)
            named = "OUT%d = %d" % (output, value)
            texts = ["chip %d %s" % (chip, named), named, "%d: %d" % (output, value), str(value)]
            self.note(register, VALUE, (own[0][0], own[-1][0] + period), texts)

    def note(self, register: Register, kind: int, span: "tuple[int, int]", texts: "list[str]") -> None:
        self.put(span[0], span[1], self.out, [register.link["first_annotation"] + kind, texts])
