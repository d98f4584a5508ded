"""The rules modules blame what the Python models blame, and nothing else, on short runs of random pins."""

import random
import re
import subprocess
from collections import defaultdict

import pytest

from tlcbench.integrations.symbiyosys import rules_files
from tlcmodels import Severity, Stimulus, model_class

CLOCK_PS = 5000
REST = 24
"""Clocks before a trial, longer than any limit."""
GAPS = [0, 1, 1, 2, 2, 3, 3, 4, 5, 6, 7, 8, 9, 10, 12, 13, 14, 19, 20, 24, 25]
# Pins that limits tie together, each with its width; and the inputs that stay at one level.
PINS = {
    "tlc5940": ([dict(sclk=1, sin=1, xlat=1, vprg=1), dict(gsclk=1, blank=1, xlat=1, vprg=1)], {}),
    "tlc5942": ([dict(gssclk=1, gssin=1, xgslat=1, blank=1), dict(dcsclk=1, dcsin=1, xdclat=1)], {}),
    "tlc5920": ([dict(sclk=1, sin=1, latch=1, blank=1)], {}),
    "tlc5947": ([dict(sclk=1, sin=1, xlat=1, blank=1)], {}),
    "tlc5971": ([dict(scki=1, sdti=1)], {}),
    "tlc5911": (
        [
            dict(dclk=1, din=10, xenable=1),
            dict(dclk=1, xlatch=1, rsel=2),
            dict(dcclk=1, dcdin=7, xdclat=1, rsel=2),
            dict(gsclk=1, blank=1, xlatch=1, wdtrg=1),
        ],
        dict(dpol=1, gspol=1),
    ),
}
# Frames take many clocks, and the planted bugs of the proofs try them. The rest is the light's, or an outside part's.
NOT_COMPARED = {"short-frame", "rewrite-while-lit"}


def trial(chance, groups):
    """Levels to start from, and then a few changes, each as (clocks since the one before, pin, level)."""
    levels = {pin: chance.getrandbits(width) for group in groups for pin, width in group.items()}
    start, group, changes = dict(levels), chance.choice(groups), []
    pair = chance.sample(sorted(group), 2)
    for _ in range(chance.randint(2, 3)):
        pin = chance.choice(pair)
        levels[pin] ^= 1 << chance.randrange(group[pin])
        gap = chance.choice(GAPS)
        changes.append((max(gap, any(pin == earlier for _, earlier, _ in changes)), pin, levels[pin]))
    return start, changes


def blamed_by_model(chip, chain, tied, start, changes):
    pins = Stimulus(**start, **tied).wait(REST * CLOCK_PS)
    for gap, pin, level in changes:
        pins.wait(gap * CLOCK_PS).set(**{pin: level})
    model = model_class(chip)(chain=chain)
    model.feed(pins.wait(CLOCK_PS).take())
    return {
        finding.name
        for finding in model.findings
        if finding.first_ps >= REST * CLOCK_PS
        and finding.name not in NOT_COMPARED
        and (finding.severity is Severity.ERROR or finding.name.startswith(("chain-", "cascade-")))
    }


def blamed_by_rules(chip, chain, widths, tied, trials, folder):
    """Icarus stands in for the solver: each assertion is sampled on the clock. Also the trials that start broken."""
    sources = []
    for path in rules_files(chip)[:-1]:
        text = re.sub(r"\w+ : cover \(.*\);", ";", path.read_text()).replace("always @*", "always @(posedge bench.clk)")
        text = re.sub(r"\w+ : assert (\(.*\));", r'if (!\1) $display("%0d %m", bench.number);', text)
        sources.append(folder / path.name)
        sources[-1].write_text(text)
    steps = []
    for number, (start, changes) in enumerate(trials, 1):
        levels = " ".join(f"{pin} = {level};" for pin, level in start.items())
        steps.append(f"cut = 1; {levels} #2 cut = 0; number = -{number}; #{2 * REST} number = {number};")
        steps += [f"#{2 * gap} {pin} = {level};" for gap, pin, level in changes] + ["#2;"]
    (folder / "bench.sv").write_text(f"""
module bench;
  reg clk = 0, cut = 1;
  integer number = 0;
  {" ".join(f"reg [{width - 1}:0] {pin} = 0;" for pin, width in widths.items())}
  always #1 clk = !clk;
  {chip}_rules #(.CLK_HZ({10**12 // CLOCK_PS}), .CHIPS({chain})) rules (.clk(clk), .cut(cut),
      {", ".join([*(f".{pin}({pin})" for pin in widths), *(f".{pin}(1'b{level})" for pin, level in tied.items())])});
  initial begin
    {chr(10).join(steps)}
    $finish;
  end
endmodule
""")
    modules = [path.name for path in sources if path.suffix == ".sv"]
    subprocess.run(["iverilog", "-g2012", "-o", "bench", "bench.sv", *modules], cwd=folder, check=True)
    printed = subprocess.run(["vvp", "bench"], cwd=folder, check=True, capture_output=True, text=True).stdout
    blamed = defaultdict(set)
    for number, rule in re.findall(r"^(-?\d+) bench\.rules\.(timing\S*|dc_timing\S*)", printed, re.MULTILINE):
        blamed[int(number)].add(rule)
    return blamed


@pytest.mark.parametrize("chip", PINS)
@pytest.mark.parametrize(("chain", "count"), [(2, 200), pytest.param(1, 1500, marks=pytest.mark.signoff)])
def test_the_rules_and_the_model_agree(chip, chain, count, tmp_path):
    groups, tied = PINS[chip]
    chance = random.Random(chain)
    trials = [trial(chance, groups) for _ in range(count)]
    widths = {pin: width for group in groups for pin, width in group.items()}
    blamed = blamed_by_rules(chip, chain, widths, tied, trials, tmp_path)
    verdicts = [
        (blamed[number], blamed_by_model(chip, chain, tied, *each), each)
        for number, each in enumerate(trials, 1)
        if not blamed[-number]
    ]
    differing = [str(verdict) for verdict in verdicts if bool(verdict[0]) != bool(verdict[1])]
    assert not differing, "\n".join(differing[:10])
    assert count / 20 < sum(bool(rules) for rules, _, _ in verdicts) < len(verdicts) - count / 10
