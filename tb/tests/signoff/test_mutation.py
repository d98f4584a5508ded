"""The mutation stages count a catch only where a check failed, and fail below their threshold."""

import shutil
from dataclasses import replace

import pytest

from ci.signoff.mutation.forked_pytest import run_pytest
from ci.signoff.mutation.judge import VerilogJudge
from ci.signoff.mutation.sample import Edit, Mutant, mutants_of, shuffled
from ci.signoff.mutation.scopes import controller_scope
from ci.signoff.mutation.score import Fate, Result, add_score, draw
from ci.signoff.mutation.verilog import edits
from ci.signoff.stage import ROOT, Stage
from tlcbench.process import ToolError
from tlcbench.sources import HDL

MODULE = """
module m #(parameter N = 4) (input wire clk, input wire [N-1:0] a, output reg [N-1:0] q);
  wire unused = &a;
  always @(posedge clk)  // a + b
    if (a <= 3) q[N-1:0] <= q + 2'b01;
endmodule
"""
CAUGHT, SURVIVED = Result(Fate.CAUGHT), Result(Fate.SURVIVED, arguable=True)


def mutants(text):
    return list(mutants_of("m.v", text, edits(text, is_top=False)))


def scored(results, size=100, arguments=()):
    stage = Stage("mutation", "")
    named = [(Mutant(str(n), "m.v", "a", Edit("", 0, 1, "b")), result) for n, result in enumerate(results)]
    add_score(stage, "m", named, size, dict.fromkeys(arguments, "why"))
    return stage


def test_logic_is_mutated_but_not_comments_ranges_or_lint_wires():
    assert sorted(mutant.text.splitlines()[4].strip() for mutant in mutants(MODULE)) == sorted(
        [
            *(f"if ({test}) q[N-1:0] <= q + 2'b01;" for test in ("1'b0", "1'b1", "a < 3", "a <= 2", "a <= 4")),
            *(f"if (a <= 3) q[N-1:0] <= {new};" for new in ("~(q + 2'b01)", "q - 2'b01", "q + 2'b11", "q + 2'b00")),
            "if (a <= 3) ;",
        ]
    )


def test_an_edit_elsewhere_does_not_reshuffle_the_sample_but_a_seed_does():
    before, other_seed = ([mutant.name for mutant in shuffled(mutants(MODULE), seed, "m")] for seed in (1, 2))
    after = shuffled(mutants(MODULE.replace("  always", "  wire b = a + 3;\n  always")), 1, "m")
    assert [mutant.name for mutant in after if mutant.name in before] == before != other_seed


def test_a_mutant_that_is_replaced_does_not_shrink_the_sample():
    pool = mutants(MODULE)
    results = draw("m", pool, 4, lambda mutant: Result(Fate.REPLACED) if mutant in pool[1:5:2] else CAUGHT, 2)
    assert [mutant for mutant, _ in results] == pool[:6]


def test_the_threshold_is_95_percent_of_a_whole_sample_without_its_equivalents():
    assert scored([CAUGHT] * 95 + [SURVIVED] * 5).passed
    assert not scored([CAUGHT] * 94 + [SURVIVED] * 6).passed
    assert not scored([CAUGHT] * 94 + [SURVIVED] * 5 + [Result(Fate.PROVED)]).passed
    assert not scored([CAUGHT] * 99 + [Result(Fate.REPLACED)]).passed
    assert not scored([Result(Fate.IDENTICAL)] * 100).passed


def test_an_argument_is_printed_and_fails_the_stage_once_the_mutant_is_seen_to_differ():
    argued = scored([SURVIVED, CAUGHT], 2, ["0"])
    assert argued.passed
    assert "why" in argued.notes[0]
    assert not scored([CAUGHT] * 100, 100, ["0"]).passed
    assert not scored([Result(Fate.SURVIVED)] + [CAUGHT] * 99, 100, ["0"]).passed


@pytest.mark.parametrize(
    ("new", "failed", "by_assertion"),
    [("1000", False, False), ("1001", True, True), ("None", True, False), ("sum(iter(int, 1))", True, False)],
)
def test_only_an_assertion_catches_a_mutant_of_the_models(tmp_path, new, failed, by_assertion):
    units, test = ROOT / "models/tlcmodels/units.py", tmp_path / "test_it.py"
    test.write_text("from tlcmodels import units\ndef test_it():\n    assert units.probe() + 0 == 1000\n")
    changed = {units: f"{units.read_text()}\ndef probe(): return {new}\n"}
    tested = run_pytest([str(test)], tmp_path, 2 if "iter" in new else 30, changed=changed)
    assert (bool(tested.failed), tested.by_assertion) == (failed, by_assertion)


def judge_of(hdl, folder):
    scope = controller_scope("tlc5920", hdl, 1)
    jobs = [job for job in scope.jobs if job.case == "gamma"]
    return VerilogJudge(replace(scope, jobs=jobs, test_files=[]), hdl, folder, {}, [])


def planted(old, new, file="tlc5920/tlc5920_dimmer.v"):
    text = (HDL / file).read_text()
    return Mutant("it", file, text, Edit("", text.index(old), text.index(old) + len(old), new))


@pytest.mark.skipif(not (shutil.which("iverilog") and shutil.which("yosys-abc")), reason="needs Icarus and Yosys")
def test_a_verilog_mutant_gets_the_fate_that_it_deserves(tmp_path):
    judge = judge_of(HDL, tmp_path)
    assert judge(planted("add ? window", "!add ? window")).fate is Fate.CAUGHT
    assert judge(planted("add ? window", "add ? ? window")).fate is Fate.REPLACED
    assert judge(planted("6'd32", "(6'd31 + 6'd1)")).fate is Fate.IDENTICAL
    assert judge(planted("!steps[5]", "steps < 6'd32")).fate is Fate.PROVED
    rare = planted("<= selected_broken", "<= selected_broken || &status_chip", "tlc5920/tlc5920_chain_check.v")
    assert judge(rare).fate is Fate.SURVIVED
    crashed = judge(planted("reg add;", "reg add; initial #9 $finish;"))
    assert (crashed.fate, crashed.arguable) == (Fate.SURVIVED, False)


@pytest.mark.skipif(not shutil.which("iverilog"), reason="needs Icarus Verilog")
def test_a_test_that_fails_unmutated_stops_the_stage(tmp_path):
    hdl, bug = shutil.copytree(HDL, tmp_path / "hdl"), planted("add ? window", "!add ? window")
    (hdl / bug.file).write_text(bug.text)
    with pytest.raises(ToolError, match="does not pass unmutated"):
        judge_of(hdl, tmp_path)(bug)
