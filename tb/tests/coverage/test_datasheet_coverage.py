import json
from dataclasses import replace

import pytest

from tlcbench.cli.main import main
from tlcbench.coverage import Coverage, load, save
from tlcbench.coverage.sampler import Sampler
from tlcbench.coverage.stored import save_in
from tlcmodels import CHIPS, NS, US, Stimulus, model_class, serial_bits
from tlcmodels.pins import Role


class Board:
    """Feeds a model as a closed loop does: a batch ends after each change of a control pin."""

    def __init__(self, chip="tlc5940", wired=("sout", "xerr"), test="a_test", **options):
        self.model = model_class(chip)(**options)
        levels = {name: pin.default or 0 for name, pin in self.model.inputs.items() if name not in self.model.tied}
        self.pins = Stimulus(**levels | {"blank": 1}).wait(US)
        self.sampler = Sampler(self.model, wired, test)

    def load(self, values, bits=12):
        return self.pins.shift("sclk", "sin", serial_bits(values, bits)).pulse("xlat")

    def cycle(self, clocks=16):
        return self.pins.set(blank=0).clock("gsclk", clocks).wait(US).set(blank=1).wait(2 * US)

    def reached(self, group):
        trace = self.pins.wait(US).take()
        controls = [wave for name, wave in trace.waves.items() if self.model.pins[name].role is Role.CONTROL]
        for batch in trace.cut(time + 1 for wave in controls for time in wave.times.tolist()):
            self.sampler.sample(batch, self.model.feed(batch))
        return {name for name, count in self.sampler.coverage.hits[group].items() if count}


@pytest.mark.parametrize("chip", CHIPS)
def test_a_chip_that_did_nothing_has_reached_only_its_wiring_and_its_bins_do_not_depend_on_that(chip):
    one, many = (Sampler(model_class(chip)(chain=chain, lanes=1), ()).coverage for chain in (1, 3))
    assert [name for bins in one.hits.values() for name, count in bins.items() if count] == ["one chip"]
    assert {*one.missed, "wiring: one chip"} == {*many.missed, "wiring: a chain"}
    assert {"registers", "values", "light", "status", "limits"} <= set(one.hits)


def test_the_bins_follow_each_chips_description():
    def bins(chip, group):
        return set(Sampler(model_class(chip)(), ()).coverage.hits.get(group, ()))

    assert bins("tlc5941", "modes") == {"mode=0", "mode=1"}
    assert {"rsel=2", "mag=7"} <= bins("tlc5911", "modes") and "rsel=3" not in bins("tlc5911", "modes")
    assert {"bc.divider=15", "bc.current=63", "gs=1023"} <= bins("tlc5911", "values")
    assert {"dc latched by xlatch", "dc latched by xdclat"} <= bins("tlc5911", "registers")
    assert {"dsprpt=0", "extgck=1"} <= bins("tlc5971", "modes") and "gs=65535" in bins("tlc5971", "values")
    assert bins("tlc5920", "faults") == {"cut stuck at 0", "cut stuck at 1"}


def test_values_and_light_count_only_once_they_have_happened():
    board = Board()
    board.load([0] * 16)
    board.cycle()
    assert (board.reached("values"), board.reached("light")) == ({"gs=0"}, {"dark cycle"})
    assert board.reached("registers") == {"gs latched"}
    board.load([0, 4095, *[9] * 14])
    board.cycle()
    assert board.reached("values") == {"gs=0", "gs=4095", "gs between", "gs every bit 0 and 1"}
    assert board.reached("light") == {"dark cycle", "lit cycle"}
    assert board.reached("registers") == {"gs latched", "gs changed"}
    board.load([4095] * 16)
    board.cycle(4096)
    assert {"full-scale cycle", "every output lit"} <= board.reached("light")


def test_modes_are_the_levels_that_pins_had():
    board = Board(tied={"dcprg": 1})
    assert board.reached("modes") == {"vprg=0", "vprg_hv=0", "dcprg=1"}
    board.pins.set(vprg=1)
    board.load([63] * 16, 6)
    assert "vprg=1" in board.reached("modes") and board.reached("values") == {"dc=63"}


def test_a_default_that_a_register_takes_is_no_latch():
    board = Board("tlc5911", tied={"bcena": 0, "dcena": 0})
    assert board.reached("registers") == board.reached("values") == set()


@pytest.mark.parametrize(
    ("wired", "clocks", "reached"),
    [
        (("sout",), 193, {"lod read set", "tef read clear", "dc read"}),
        (("sout", "xerr"), 18, {"lod read set", "tef read clear", "xerr pulled low"}),
        (("sout",), 3, set()),
        ((), 193, set()),
    ],
)
def test_status_counts_as_far_as_it_was_clocked_out_to_the_design(wired, clocks, reached):
    board = Board(wired=wired)
    board.model.set_open(3)
    board.load([4095] * 16).set(blank=0).clock("gsclk", 20).clock("sclk", clocks).set(blank=1).wait(2 * US)
    assert board.reached("faults") == {"open LED driven"}
    board.sampler.finish()
    assert board.reached("status") - {"data out of sout"} == reached


def test_a_latch_pin_counts_only_for_the_register_that_it_took():
    board = Board("tlc5911")
    board.pins.shift("dcclk", "dcdin", [5] * 16).shift("dclk", "din", [5] * 16).wait(US)
    board.pins.set(xlatch=1, xdclat=1).wait(US).set(xlatch=0, xdclat=0)
    assert board.reached("registers") == {"gs latched", "dc latched by xdclat"}


def test_status_is_also_read_from_a_clock_that_never_stops():
    board = Board("tlc5942", wired=("gssout",))
    board.model.set_temperature(0, 175)
    board.pins.shift("gssclk", "gssin", [0] * 192).pulse("xgslat").clock("gssclk", 192).pulse("xgslat")
    assert {"tef read set", "tef read clear"} & board.reached("status") == {"tef read set"}


def test_heat_counts_only_above_the_chips_threshold():
    board = Board()
    for celsius, reached in [(150, set()), (170, {"overheated"}), (25, {"overheated", "cooled again"})]:
        board.model.set_temperature(0, celsius)
        assert board.reached("faults") == reached


def coverage_of(test, period_ns, value):
    board = Board(test=test)
    board.pins.shift("sclk", "sin", serial_bits([value] * 16, 12), period_ns * NS).pulse("xlat")
    board.reached("values")
    return board.sampler.coverage


@pytest.fixture
def shards(tmp_path):
    for shard, coverage in enumerate([coverage_of("slow", 200, 0), coverage_of("fast", 40, 4095)]):
        save_in(tmp_path / "shards" / str(shard), coverage)
    return tmp_path / "shards"


def test_runs_merge_to_the_sum_of_bins_and_the_closest_approach(shards, tmp_path):
    (merged,) = load(shards)
    assert (merged.hits["values"]["gs=0"], merged.hits["values"]["gs=4095"], merged.hits["wiring"]["one chip"]) == (
        1,
        1,
        2,
    )
    approach, test = merged.closest["twh0"]
    assert (approach.needs_ps, approach.slack_ps, test) == (16 * NS, 4 * NS, "fast")
    assert "limits: tprog" in merged.missed
    save(tmp_path / "all.json", [merged])
    assert load(tmp_path / "all.json", shards, shards)[0].hits == merged.hits


def test_the_command_prints_one_table_writes_one_page_and_holds_a_bar(shards, tmp_path, capsys):
    assert main(["coverage", str(shards), "--html", str(tmp_path / "page.html"), "--at-least", "10"]) == 0
    lines = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert ["twh0", "16", "ns", "20", "ns", "+4", "ns", "fast", "SCLK", "rose,", "SCLK", "fell"] in lines
    assert ["wiring", "1", "of", "2", "a", "chain"] in lines
    assert '<span class="missed">a chain' in (tmp_path / "page.html").read_text("utf-8")
    assert main(["coverage", str(shards), "--at-least", "90"]) == 1
    assert "which is under 90 %" in capsys.readouterr().out


def test_a_tests_name_stays_text(tmp_path, capsys):
    (run,) = coverage_of("<script>\x1b[2J", 100, 1).runs
    save(tmp_path / "one.json", [Coverage(run.chip, [replace(run, chip="<b>")])])
    assert main(["coverage", str(tmp_path / "one.json"), "--html", str(tmp_path / "page.html")]) == 0
    page = (tmp_path / "page.html").read_text("utf-8")
    assert "\x1b" not in capsys.readouterr().out and "<script>" not in page and "<B>" not in page


FORMAT_1 = """{"kind": "tlcbench coverage", "format": 1, "runs": [{"id": "1", "chip": "tlc5940", "test": "t",
"bins": {"modes": {"vprg=0": 2, "vprg=1": 0}},
"limits": {"th0": {"interval": "a, b", "needs_ps": 3000, "slack_ps": 5}}}]}"""


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_opens(tmp_path, encoding):
    (tmp_path / "old.json").write_text(FORMAT_1, encoding)
    (coverage,) = load(tmp_path / "old.json")
    assert (coverage.missed, coverage.closest["th0"][0].slack_ps) == (["modes: vprg=1"], 5)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (FORMAT_1[:100], "cut short"),
        (json.dumps({"format": 1}), "not a coverage file"),
        (FORMAT_1.replace('"format": 1', '"format": 2'), "has format 2"),
        (FORMAT_1.replace("3000", '"3000"'), "damaged"),
        (FORMAT_1.replace('"bins"', '"bits"'), "damaged"),
    ],
)
def test_a_bad_file_is_refused_by_name(tmp_path, capsys, text, complaint):
    (tmp_path / "bad.coverage.json").write_text(text)
    assert main(["coverage", str(tmp_path)]) == 2
    assert complaint in (said := capsys.readouterr().err) and "bad.coverage.json" in said


def test_an_empty_folder_is_no_coverage_and_no_input_is_overwritten(shards, tmp_path, capsys):
    (tmp_path / "empty").mkdir()
    assert main(["coverage", str(tmp_path / "empty")]) == 2
    kept = next(shards.rglob("*.json"))
    assert main(["coverage", str(shards), "--json", str(kept)]) == 2
    assert "holds no coverage" in capsys.readouterr().err and len(load(kept)[0].runs) == 1
