"""Decodes for sigrok a chain that latches when its clock pauses. The class that inherits describes the chip.

This file is copied into each decoder and runs in PulseView's own Python, which may be as old as 3.4. So it needs only
the standard library, and has no f-strings.
"""

# ruff: noqa: UP031

from collections import Counter, deque

TYPE_CHECKING = False
if TYPE_CHECKING:
    from typing import Any

VALUE, LATCH, FAULT = range(3)
CLOCK, DATA = range(2)
OUTPUT_ANN = 0
SRD_CONF_SAMPLERATE = 10000


class PacketDecoder:
    if TYPE_CHECKING:
        packet = options = most_chips = samplenum = matched = register = wait = put = Any  # type: Any

    def __init__(self) -> None:
        self.reset()

    def reset(self) -> None:
        self.samplerate = 0
        self.bits = deque(maxlen=self.most_chips * self.packet["depth"])  # type: deque[tuple[int, int]]
        """The sample and the level of each since the last pause."""
        self.clocks = 0
        self.lengths = Counter()  # type: Counter[int]
        """How often a latch has spoken for each number of chips."""

    def metadata(self, key: int, value: int) -> None:
        if key == SRD_CONF_SAMPLERATE:
            self.samplerate = value

    def start(self) -> None:
        self.out = self.register(OUTPUT_ANN)

    def decode(self) -> None:
        if not 0 <= self.options["chips"] <= self.most_chips:
            raise ValueError("chips must be 0 to %d" % self.most_chips)
        if not self.samplerate:
            raise ValueError("the capture has no sample rate, without which a pause cannot be timed")
        least, most = (max(1, ps * self.samplerate // 10**12) for ps in self.packet["pause_ps"])
        last, wait = -most, most
        while True:
            pins = self.wait([{CLOCK: "r"}, {"skip": wait}] if self.clocks else [{CLOCK: "r"}])
            if self.clocks and self.samplenum - last >= wait:
                self.latch()
            if self.matched[0]:
                wait = min(max(self.packet["pause_periods"] * (self.samplenum - last), least), most)
                last = self.samplenum
                self.bits.append((last, pins[DATA]))
                self.clocks += 1

    def latch(self) -> None:
        depth, bits, clocks = self.packet["depth"], list(self.bits), self.clocks
        self.bits.clear()
        self.clocks = 0
        period = min((bits[at][0] - bits[at - 1][0] for at in range(1, len(bits))), default=1)
        # The last packet stays in the nearest chip. What comes before the first command is padding or a PWM clock.
        packets = [bits[end - depth : end] for end in range(len(bits), depth - 1, -depth)]
        valid = [self.command(packet) == self.packet["command"] for packet in packets]
        commanded = max((chip + 1 for chip, takes in enumerate(valid) if takes), default=0)
        self.lengths[commanded] += bool(commanded)
        usual = max((count, chips) for chips, count in self.lengths.items())[1]
        chips = self.options["chips"] or usual or len(packets) or 1
        span = bits[0][0], self.samplenum
        if not any(level for _, level in bits) and clocks > chips * depth:
            self.note(LATCH, span, ["%d clocks with no data" % clocks, "PWM"])
            return
        for chip in reversed(range(min(chips, len(packets)))):
            if valid[chip]:
                self.show_values(chip, packets[chip], period)
            else:
                commands = self.command(packets[chip]), self.packet["command"]
                text = "chip %d: " % chip + "command %02Xh, not %02Xh" % commands
                self.note(FAULT, (packets[chip][0][0], packets[chip][-1][0] + period), [text, "command", "!"])
        latched = sum(valid[:chips])
        if latched:
            text = "gs latch: %d bits, %d chip%s" % (clocks, latched, "s" if latched > 1 else "")
            self.note(LATCH, span, [text, "latch"])
        if clocks < chips * depth or commanded > chips:
            wrong = "%d too %s" % (abs(clocks - chips * depth), "few" if clocks < chips * depth else "many")
            self.note(FAULT, span, ["%d bits, but the chain holds %d: %s" % (clocks, chips * depth, wrong), wrong, "!"])

    def command(self, packet: "list[tuple[int, int]]") -> int:
        return number(packet[: self.packet["command_bits"]])

    def show_values(self, chip: int, packet: "list[tuple[int, int]]", period: int) -> None:
        for name, first_bit, width in self.packet["words"]:
            own = packet[len(packet) - first_bit - width : len(packet) - first_bit]
            named = "%s = %d" % (name, number(own))
            self.note(VALUE, (own[0][0], own[-1][0] + period), ["chip %d %s" % (chip, named), named, str(number(own))])

    def note(self, kind: int, span: "tuple[int, int]", texts: "list[str]") -> None:
        self.put(span[0], span[1], self.out, [kind, texts])


def number(bits: "list[tuple[int, int]]") -> int:
    return sum(level << place for place, (_, level) in enumerate(reversed(bits)))
