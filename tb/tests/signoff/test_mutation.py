"""The mutation stages count a catch only where a check failed, and fail below their threshold."""

import shutil

import pytest

from ci.signoff.model_mutation.equivalents import kind_of, recorded
from ci.signoff.mutation.judge import VerilogJudge
from ci.signoff.mutation.sample import Edit, Mutant, mutants_of, shuffled
from ci.signoff.mutation.score import Fate, Result, add_score, draw, draw_until_clear
from ci.signoff.mutation.verilog import edits
from ci.signoff.stage import ROOT, Stage
from ci.signoff.yosys import pinned
from tlcbench.process import ToolError
from tlcbench.suites.job import Job

MODULE = """
module m #(parameter N = 4) (input wire clk, input wire [N-1:0] a, output reg [N-1:0] q);
  wire unused = &a;
  always @(posedge clk)  // a + b
    if (a <= 3) q[N-1:0] <= q + 2'b01;
`ifdef TLC_FORMAL
  `TLC_INVARIANT(small, q < 9)
  wire helper = q + 1;
`endif
endmodule
"""
CAUGHT, SURVIVED = Result(Fate.CAUGHT), Result(Fate.SURVIVED)


def mutants(text):
    return list(mutants_of("m.v", text, edits(text, is_top=False)))


def scored(results, size=100):
    stage = Stage("mutation", "")
    named = [(Mutant(str(n), "m.v", "a", Edit("", 0, 1, "b")), result) for n, result in enumerate(results)]
    add_score(stage, "m", named, size, 95)
    return stage


def test_logic_is_mutated_but_not_comments_ranges_invariants_or_lint_wires():
    assert sorted(mutant.text.splitlines()[4].strip() for mutant in mutants(MODULE)) == sorted(
        [
            *(f"if ({test}) q[N-1:0] <= q + 2'b01;" for test in ("1'b0", "1'b1", "a < 3", "a <= 2", "a <= 4")),
            *(f"if (a <= 3) q[N-1:0] <= {new};" for new in ("~(q + 2'b01)", "q - 2'b01", "q + 2'b11", "q + 2'b00")),
            "if (a <= 3) ;",
        ]
    )


def test_each_commit_and_each_seed_draws_another_sample(monkeypatch):
    def order(commit, seed):
        monkeypatch.setenv("MUTATION_COMMIT", commit)
        return [mutant.name for mutant in shuffled(mutants(MODULE), seed)]

    assert order("b", 1) != order("a", 1) == order("a", 1) != order("a", 2)


def test_a_mutant_that_is_replaced_does_not_shrink_the_sample():
    pool = mutants(MODULE)
    results = draw(pool, 4, lambda mutant: Result(Fate.REPLACED) if mutant in pool[1:5:2] else CAUGHT, 2)
    assert [mutant for mutant, _ in results] == pool[:6]


def test_the_threshold_is_95_percent_of_a_whole_sample_without_its_equivalents():
    assert scored([CAUGHT] * 95 + [SURVIVED] * 5).passed
    assert not scored([CAUGHT] * 94 + [SURVIVED] * 6).passed
    assert not scored([CAUGHT] * 94 + [SURVIVED] * 5 + [Result(Fate.PROVED)]).passed
    assert not scored([CAUGHT] * 99 + [Result(Fate.REPLACED)]).passed
    assert not scored([Result(Fate.IDENTICAL)] * 100).passed


@pytest.mark.parametrize(("one_survivor_in", "size"), [(1000, 200), (5, 200), (40, 800), (20, 1600)])
def test_a_sample_grows_until_it_is_clear_of_the_bar(one_survivor_in, size):
    pool = [Mutant(str(number), "m.v", "a", Edit("", 0, 1, "b")) for number in range(4000)]

    def judge(mutant):
        number, is_replaced = divmod(int(mutant.name), 2)
        return Result(Fate.REPLACED) if is_replaced else CAUGHT if number % one_survivor_in else SURVIVED

    results, drawn = draw_until_clear(pool, (200, 800, 1600), 95, judge, 1)
    assert (drawn, [mutant for mutant, _ in results]) == (size, pool[: 2 * size - 1])


def test_an_equivalent_mutant_is_known_by_its_kind_or_by_a_name_that_outlasts_other_edits(tmp_path):
    python = pytest.importorskip("ci.signoff.model_mutation.python", reason="`make mutate` installs mutmut")
    text = "f(np.full(n, v, np.int64), np.zeros(n, np.int64), np.array([], np.int64), zip(a, b, strict=True))\n"
    found, moved = (list(mutants_of("m.py", each, python.edits(each))) for each in (text, f"import os\n\n{text}"))
    assert {"".join(mutant.edit.new.split()).replace(",)", ")") for mutant in found if kind_of(mutant)} == {
        *("np.full(n,v,None)", "np.full(n,v)"),
        *("zip(a,b,strict=None)", "zip(a,b)", "False"),
    }
    (path := tmp_path / "equivalent.toml").write_text(
        f'[[equivalent]]\nreason = "why"\nmutants = ["{found[0].name} f"]'
    )
    assert recorded(path) == {moved[0].name: "why"}
    assert all(len(name) == 8 and reason for name, reason in recorded().items())


def planted(file, old, new):
    text = (ROOT / file).read_text()
    return Mutant("it", file, text, Edit("", text.rindex(old), text.rindex(old) + len(old), new))


def test_only_changes_of_wording_are_left_out_of_the_models_mutants():
    python = pytest.importorskip("ci.signoff.model_mutation.python", reason="`make mutate` installs mutmut")
    text = 'add(rule, f"{pin.upper()} rose {count - 1} times")\n'
    changed = {mutant.text.strip() for mutant in mutants_of("m.py", text, python.edits(text))}
    assert changed == {
        'add(None, f"{pin.upper()} rose {count - 1} times")',
        'add(f"{pin.upper()} rose {count - 1} times")',
        'add(rule, f"{pin.upper()} rose {count + 1} times")',
        'add(rule, f"{pin.upper()} rose {count - 2} times")',
    }


def test_only_an_assertion_of_a_test_catches_a_mutant_of_the_models(tmp_path):
    judges = pytest.importorskip("ci.signoff.model_mutation.judge", reason="`make mutate` installs coverage")
    judge = judges.ModelJudge(tmp_path, "models/tests/core/test_units.py")
    opening = "def format_span(ps: int) -> str:\n"

    def fate(statement):
        return judge(planted("models/tlcmodels/units.py", opening, f"{opening}    {statement}\n")).fate

    assert fate("return 'never'") is Fate.CAUGHT
    assert fate("len('')") is Fate.SURVIVED
    assert fate("len(None)") is Fate.REPLACED
    assert fate("assert ps is None") is Fate.REPLACED
    assert fate("while True: pass") is Fate.REPLACED
    # What runs on import takes another way.
    for value, wanted in (("1_001", Fate.CAUGHT), ("int(1e3)", Fate.SURVIVED), ("len(None)", Fate.REPLACED)):
        assert judge(planted("models/tlcmodels/units.py", "NS = 1_000", f"NS = {value}")).fate is wanted


@pytest.mark.skipif(not (pinned("yosys") and shutil.which("yosys-abc")), reason="`make mutate` installs Yosys and ABC")
def test_a_verilog_mutant_gets_the_fate_that_it_deserves(tmp_path):
    judge = VerilogJudge([Job("tlc5920", "waves")], [], tmp_path)

    def fate(old, new):
        return judge(planted("hdl/common/tlc_timer.v", f"if ({old})", f"if ({new})")).fate

    assert fate("start", "!start") is Fate.CAUGHT
    assert fate("start", "start && &&") is Fate.REPLACED
    assert fate("start", "(start)") is Fate.IDENTICAL
    assert fate("start", "start && done || start && !done") is Fate.PROVED
    assert fate("start", "start && !(LONGEST > 100 && !done && left == 1 + LONGEST / 2)") is Fate.SURVIVED
    assert judge(planted("hdl/common/tlc_timer.v", "endmodule", "initial #9 $finish; endmodule")).fate is Fate.SURVIVED


def test_a_test_that_fails_unmutated_stops_the_stage(tmp_path):
    with pytest.raises(ToolError, match="tlc5920-waves"):
        VerilogJudge([Job("tlc5920", "waves", parameters={"MARGIN_NS": 999})], [], tmp_path)
