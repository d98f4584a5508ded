import pytest

from tlcbench.sim.recording import replay
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job
from tlcmodels import Trace
from tlcmodels.trace import all_x


def pins_seen(job, folder):
    outcome = run_job(job, folder)
    assert outcome.verdict is Verdict.PASSED, outcome.message
    model = job.resolve()[1].make_model()
    whole = Trace.join(list(replay(folder, model)))
    # The probe may answer the last request a picosecond later.
    waves = {name: wave.split(whole.end_ps - 10)[0] for name, wave in whole.waves.items() if name in model.pins}
    return outcome, {name: wave.settled(all_x(model.pins[name].width)) for name, wave in waves.items()}


@pytest.mark.parametrize("chip", ["tlc5940", "tlc5942", "tlc5911", "tlc5920"])
def test_plain_handles_and_the_probe_agree_on_every_edge(tmp_path, chip):
    probed, by_probe = pins_seen(Job(chip, "smoke", record=True), tmp_path / "probe")
    handled, by_handles = pins_seen(Job(chip, "smoke", record=True, plain_handles=True), tmp_path / "handles")
    assert sum(map(len, by_probe.values())) > 1000
    assert by_probe.keys() == by_handles.keys()
    assert [name for name in by_probe if by_probe[name] != by_handles[name]] == []
    assert (probed.frames, probed.scans, probed.slack_ps) == (handled.frames, handled.scans, handled.slack_ps)
