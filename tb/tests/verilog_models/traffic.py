"""Traffic for any chip: seeded random pins, made from its links and its table of limits, and the regression's own."""

import random
from enum import Enum

import numpy as np

from tlcbench.sim.recording import replay
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job
from tlcmodels import MS, NS, US, Severity, Trace, Wave, model_class
from tlcmodels.trace import all_x, all_z

from .board import PARAMETERS, Traffic, has_commons

# The edge of its pin at which an event that a model picks can happen, where that is not the rise.
EDGES = {"mode-change": "changes", "hv-off": "falls", "write-end": "falls"}
# Pins that a board ties or sets once. Scenes of their own move them.
STRAPS = {"vprg_hv", "dpol", "gspol", "mag", "xoe", "csel", "dsel_n"}
BETWEEN_CHIPS_PS = 70 * NS
"""More than any chip's delay to its data output and the next one's setup, which only Verilog simulates."""


class Manner(Enum):
    TIGHT = "tight"
    """Whole frames, with limits just met."""
    SCRAMBLED = "scrambled"
    """Limits are just met, but pins also move in any order."""
    BROKEN = "broken"
    """As SCRAMBLED, but limits are missed by a picosecond or by a lot, and frames have any length."""
    FLOATING = "floating"
    """As TIGHT, with X, Z and pulses of no width."""


class Driver:
    def __init__(self, chip, seed, manner, options):
        self.manner = manner
        self.model = model_class(chip)(**options)
        self.pick = random.Random(f"{chip} {seed} {manner.value}")
        self.now, self.changes, self.faults, self.last = 0, [], [], {}
        self.limits = [limit for limit in self.model.limits if limit.rule.severity is not Severity.NOTE]
        self.limits = [limit for limit in self.limits if not limit.first.kind.startswith(("latch-pulse", "pll"))]
        self.edges = dict(EDGES)
        self.last_row = None
        self.carelessness = 0.05
        self.rested_ps = 0  # when the clock may rise again after a latch by pause
        self.levels = {name: pin.default or 0 for name, pin in self.model.inputs.items()}
        for pin, events in {"dpol": ["dclk-valid", "dclk-shift"], "gspol": ["gsclk-valid", "gsclk-unblanked"]}.items():
            if pin in self.levels and self.pick.random() < 0.3:
                self.levels[pin], self.levels[events[0].partition("-")[0]] = 0, 1
                self.edges |= dict.fromkeys(events, "falls")
        self.levels |= {"blank": 1} if "blank" in self.levels else {}
        self.idle = dict(self.levels)
        self.changes += [(0, name, level) for name, level in self.levels.items()]
        self.wait(3 * US)

    def chance(self, share):
        return self.pick.random() < share

    def wait(self, ps):
        self.now += ps

    def _kind(self, event):
        return event.kind if event.kind in ("rises", "falls", "changes") else self.edges.get(event.kind, "rises")

    def move(self, pin, level, *, slow=False):
        """As early as the limits allow, or earlier, or later. `slow` counts those of a millisecond too."""
        if self.levels[pin] == level:
            return
        name = "vprg" if pin == "vprg_hv" else pin
        kinds = ["changes", "rises" if level else "falls"]
        bounds = [
            (self.last[first], limit.min_ps - limit.allowance_ps)
            for limit in self.limits
            if limit.second.pin in (pin, name)
            and self._kind(limit.second) in kinds
            and (slow or limit.min_ps < 10 * US)
            if (first := (limit.first.pin, self._kind(limit.first))) in self.last
        ]
        soonest = self.now + (self.last.get((pin, "changes")) == self.now)
        together = soonest == self.now and pin not in STRAPS and self.chance(0.15)
        earliest = max(self.now + (0 if together else NS), self.rested_ps if pin == self.model.links[0].clock else 0)
        if self.model.chain > 1 and pin in {link.clock for link in self.model.links}:
            steering = [link.latch for link in self.model.links] + ["rsel", "vprg", "mode", "xoe", pin]
            earliest = max([earliest, *(self.last.get((name, "changes"), 0) + BETWEEN_CHIPS_PS for name in steering)])
        time = max([earliest, *(since + least for since, least in bounds)])
        if self.manner is Manner.BROKEN and bounds and self.chance(0.4 if slow else self.carelessness):
            since, least = self.pick.choice(bounds)
            time = max(
                soonest if self.model.chain == 1 else earliest,
                since + least - self.pick.choice([1, least, self.pick.randint(1, least)]),
            )
        elif self.chance(0.2):
            time += self.pick.choice([1, self.pick.randrange(60 * NS)])
        self.now, self.levels[pin] = time, level
        self.changes.append((time, pin, level))
        self.last |= {(each, kind): time for each in (pin, name) for kind in kinds}

    def pulse(self, pin):
        self.move(pin, 1 - self.idle[pin])
        self.move(pin, self.idle[pin])

    def shift(self, link, word, following):
        """The next word comes at once or after the clock's pulse, so that both setup and hold are just met."""
        self.move(link.data, word)
        self.move(link.clock, 1 - self.idle[link.clock])
        if self.chance(0.2):
            self.move(link.data, following)
        self.move(link.clock, self.idle[link.clock])

    def value(self, bits):
        """Many are small, so that short cycles end their light."""
        top = 2**bits - 1
        return self.pick.choice([0, 1, top, *(self.pick.randint(0, min(top, most)) for most in (top, top, 60, 60, 60))])

    def words(self, link):
        """What a data pin carries for a whole chain."""
        bits, width = self.model.registers[link.register], self.model.pins[link.data].width
        count = self.model.chain * (link.depth if width > 1 else link.depth // bits)
        values = [self.value(bits) for _ in range(count)]
        return values if width > 1 else [value >> bit & 1 for value in values for bit in reversed(range(bits))]

    # Scenes.

    def load(self, link=None):
        link = link or self.pick.choice(self.model.links)
        if link.pause:
            return self.send_packets()
        for pin, level in link.when.items():
            self.move(pin, level)
        if link.inhibit:
            self.move(link.inhibit, 0)
        words = self.words(link)
        if self.manner is Manner.BROKEN and self.chance(0.2):
            words = (2 * words)[: self.pick.choice([0, 1, len(words) - 1, len(words) + 1])]
        light_clock = self.model.grayscale_clock not in (None, link.clock) and self.chance(0.3)
        for word, following in zip(words, [*words[1:], 0], strict=False):
            self.shift(link, word, following)
            if light_clock and self.chance(0.2):
                self.pulse(self.model.grayscale_clock)
        if self.manner is not Manner.BROKEN and link.register != next(iter(self.model.registers)):
            self.move("blank", 1)
            self.wait(US)
        if link.free_running and self.chance(0.5):
            # A long pulse, so that the clock's limit from its fall is the one that binds.
            self.move(link.latch, 1)
            self.wait(100 * NS)
        return self.pulse(link.latch)

    def send_packets(self):
        """A load, on a chip that latches when its clock pauses."""
        (link,) = self.model.links
        broken, bits = self.manner is Manner.BROKEN, []
        for _ in range(self.model.chain):
            packet = link.pause.command ^ (broken and self.chance(0.1))
            for field in sorted(link.fields, key=lambda field: -field.first_bit):
                for _ in range(field.count):
                    odds = {"blank": 0.15, "dsprpt": 0.8, "extgck": 0.3}.get(field.name, 0.5)
                    if field.name == "extgck" and self.model.chain > 1 and not packet & 1:
                        odds = 0  # With OUTTMG at 0, Python times a far chip by SCKI's fall and not by SCKO's.
                    packet = packet << field.bits | (self.value(field.bits) if field.bits > 1 else self.chance(odds))
            bits += [packet >> bit & 1 for bit in reversed(range(link.depth))]
        if broken and self.chance(0.15):
            bits = bits[: self.pick.choice([link.depth // 2, link.depth, len(bits) - 1])]
        if broken and len(bits) > link.depth + 1 and self.chance(0.3):
            self.send(link, bits[: link.depth])
            bits = bits[link.depth :]
        if broken and self.chance(0.03):
            self.send(link, [0] * 9, slow_ps=170 * US)
        self.send(link, bits)

    def send(self, link, bits, slow_ps=0):
        rises = []
        for bit, following in zip(bits, [*bits[1:], 0], strict=True):
            self.shift(link, bit, following)
            rises.append(self.last[link.clock, "rises"])
            self.wait(slow_ps)
        period = rises[-1] - rises[-2]
        early_ps = self.pick.choice([1, 200 * NS]) if self.manner is Manner.BROKEN and self.chance(0.2) else 0
        self.rested_ps = rises[-1] + link.pause.rest_ps(period) - early_ps
        self.now = max(self.now, self.rested_ps - 100 * NS) + self.pick.choice([0, 0, 30 * US, 200 * US])

    def shine(self):
        self.move("blank", 1)
        if has_commons(self.model):
            # One race at a time: CSEL with BLANK's rise or with its fall.
            before = self.pick.choice([0, self.pick.randrange(200 * NS), 200 * NS])
            self.wait(before)
            row = self.pick.randrange(8)
            # Python misses the second ghost of a row that has one at both ends of an exposure.
            self.last_row, row = self.levels["csel"], row ^ (row == self.last_row)
            self.move("csel", row)
            self.wait(200 * NS - before)
            if self.chance(0.3):
                self.wait(130 * NS)
                self.move("dsel_n", int(self.chance(0.5)))
                self.wait(170 * NS)
        self.move("blank", 0)
        self.wait(200 * NS if has_commons(self.model) else 0)
        if clock := self.model.grayscale_clock:
            steps = 2 ** next(iter(self.model.registers.values()))
            for _ in range(steps + 3 if self.chance(0.03) else self.pick.randrange(90)):
                self.pulse(clock)
        self.wait(self.pick.choice([0, 500 * NS, 3 * US, *([40 * US, 2 * MS] if self.model.oscillator else [])]))
        if self.chance(0.6):
            self.move("blank", 1)

    def fault(self):
        self.wait(1 + self.pick.randrange(2 * US))
        if not self.model.oscillator and self.chance(0.7):
            self.faults.append((self.now, "open", self.pick.randrange(self.model.channels), self.chance(0.8)))
        else:
            self.faults.append(
                (self.now, "heat", self.pick.randrange(self.model.chain), self.pick.choice([25, 25, 156, 170]))
            )
        self.wait(self.pick.randrange(2 * US))

    def setting(self):
        """An input that is no part of a load."""
        if spare := [
            pin for pin in ("dcprg", "bcena", "dcena", "tsena", "ledchk", "xdwn2tst", "xoe") if pin in self.levels
        ]:
            pin = self.pick.choice(spare)
            if self.manner is not Manner.BROKEN and pin.endswith("cena"):
                self.move("blank", 1)
                self.wait(US)
            self.wait(50 * NS)
            self.move(pin, 1 - self.levels[pin])
            self.wait(self.pick.randrange(3 * US))
            if pin == "xoe" and self.manner is Manner.BROKEN:
                self.pulse("dclk")
                self.wait(50 * NS)
            if pin not in ("dcprg", "ledchk"):
                self.move(pin, self.idle[pin])

    def write_eeprom(self):
        self.move("dcprg", 0)
        for pin, level in (("vprg_hv", 1), ("dcprg", 1), ("dcprg", 0), ("vprg_hv", 0)):
            self.move(pin, level, slow=True)
            if self.manner is Manner.BROKEN and self.chance(0.1):
                self.pulse("xlat")

    def run_pll(self):
        """The lock takes two periods, and is lost when GSCLK changes its rate or stops."""
        self.move("blank", 1)
        self.wait(US)
        mag = self.pick.choice([1, 1, 2])
        self.move("mag", mag)
        period = 131 * 2**mag * self.pick.choice([62_500, 70_001])
        locked = 1 if self.manner is Manner.BROKEN and self.chance(0.3) else 3
        for turn in range(7):
            if self.manner is Manner.BROKEN and self.chance(0.15):
                period += self.pick.choice([-period // 100, period // 20])
            self.move("gsclk", 1 - self.idle["gsclk"])
            end = self.now + period
            self.wait(period // 3)
            self.move("blank", int(turn < locked or turn == 6 or self.chance(0.3)))
            self.move("gsclk", self.idle["gsclk"])
            self.now = end - NS
        self.move("mag", 0)
        self.wait(US)

    def watchdog(self):
        for _ in range(5):
            self.pulse("wdtrg")
        self.wait(self.pick.choice([0, 11 * MS]))

    def scramble(self):
        """The pins of a few limits move at random, with one other."""
        quick = [limit for limit in self.limits if limit.min_ps < US]
        for limit in self.pick.sample(quick, k=1 + len(quick) // 8):
            other = self.pick.choice(sorted(self.levels))
            self.scramble_pins(sorted({limit.first.pin, limit.second.pin, other} - STRAPS))

    def scramble_pins(self, pins):
        self.carelessness = 0.5
        for _ in range(30):
            pin = self.pick.choice(pins)
            width = self.model.pins[pin].width
            self.move(pin, self.pick.randrange(2**width) if width > 1 else 1 - self.levels[pin])
        self.carelessness = 0.05
        for pin in pins:
            self.move(pin, self.idle[pin])

    def float_a_pin(self):
        pin = self.model.inputs[self.pick.choice(sorted(self.levels))]
        self.wait(US)
        if pin.pulses and self.chance(0.4):
            self.changes += [
                (self.now, pin.name, 1 - self.levels[pin.name]),
                (self.now, pin.name, self.levels[pin.name]),
            ]
        else:
            self.changes.append((self.now, pin.name, self.pick.choice([all_x, all_z])(pin.width)))
            self.wait(self.pick.randrange(US))
            self.changes.append((self.now, pin.name, self.levels[pin.name]))
        self.wait(US)

    def scenes(self):
        scenes = [self.load] * 3 + [self.setting] + ([self.shine] * 4 if self.model.blank_pin else [])
        scenes += [] if has_commons(self.model) else [self.fault] * 2
        special = {"vprg_hv": self.write_eeprom, "wdtrg": self.watchdog, "mag": self.run_pll}
        scenes += [scene for pin, scene in special.items() if pin in self.levels]
        return scenes + {Manner.TIGHT: [], Manner.FLOATING: [self.float_a_pin]}.get(self.manner, [self.scramble] * 3)


def random_traffic(chip, seed, manner, scenes, **options):
    if "mag" in model_class(chip)().pins:
        options = {"pll_lock_ps": 30 * US, "pll_on_xgsout": True} | options
    driver = Driver(chip, seed, manner, options)
    for link in driver.model.links:
        if manner is Manner.TIGHT or driver.chance(0.8):
            driver.load(link)
    for _ in range(scenes):
        driver.pick.choice(driver.scenes())()
    return Traffic(chip, options, Trace.from_changes(driver.changes, driver.now + 5 * US), driver.faults)


def regression_traffic(chip, case, folder, most_changes):
    """The pins and faults of one test, for its first lane and without row switches. A long one is cut short."""
    job = Job(chip, case, record=True)
    outcome = run_job(job, folder)
    assert outcome.verdict is Verdict.PASSED, outcome.message
    theirs = job.resolve()[1].make_model()
    names = ["chain", *PARAMETERS, *(["rows"] if has_commons(theirs) else [])]
    options = {name: getattr(theirs, name) for name in names if getattr(theirs, name, None) is not None}
    traffic = Traffic(chip, options | ({"pll_on_xgsout": True} if "mag" in theirs.pins else {}), Trace({}, 0))
    ours = traffic.model()
    batches = [Trace({name: Wave.of([0], [level]) for name, level in theirs.tied.items()}, 0)]
    changes = 0
    for batch in replay(folder, theirs):
        for kind, state in (("open", "open_leds"), ("heat", "temperature_c")):
            old = getattr(ours, state)
            new = getattr(theirs, state)[: len(old)]
            traffic.faults += [(batches[-1].end_ps, kind, int(n), new[n].item()) for n in np.flatnonzero(old != new)]
            old[:] = new
        waves = {name: batch.waves[name] for name in ours.inputs.keys() & batch.waves.keys() - theirs.tied.keys()}
        waves = {name: Wave(wave.times, wave.values & all_x(ours.pins[name].width)) for name, wave in waves.items()}
        batches.append(Trace(waves, batch.end_ps))
        if (changes := changes + ours.chain * sum(map(len, waves.values()))) > most_changes:
            break
    traffic.trace = Trace.join(batches)
    return traffic
