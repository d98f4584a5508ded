"""The second simulator and its cache of builds."""

import shutil
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from time import sleep
from types import SimpleNamespace

import pytest

from tlcbench.errors import InputError
from tlcbench.process import ToolError
from tlcbench.sim.runners import verilator, verilator_install
from tlcbench.sim.runners.cache import ENVIRONMENT_NAME, cached
from tlcbench.sources import HDL
from tlcbench.suites.job import Job
from tlcbench.suites.runner import Verdict, run_job


@pytest.fixture
def built(tmp_path, monkeypatch):
    """`built(x)` goes through an empty cache; `built.made` lists what really was made."""
    monkeypatch.setenv(ENVIRONMENT_NAME, str(tmp_path / "a cache"))

    def built(content, fail=False):
        def make(folder):
            built.made.append(content)
            (folder / "product").write_text(content)
            sleep(0.03)
            if fail:
                raise ToolError("no")

        return (cached("toys", content, make, keep=2) / "product").read_text()

    built.made = []
    return built


def test_the_same_ingredients_are_built_once_even_at_the_same_time(built):
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(built, "aabbab")) == list("aabbab")
    assert sorted(built.made) == ["a", "b"]


def test_a_failed_build_is_not_kept(built):
    with pytest.raises(ToolError):
        built("a", fail=True)
    assert built("a") == "a"
    assert built.made == ["a", "a"]


def test_the_build_that_was_used_longest_ago_goes_first(built):
    for content in "abacab":
        built(content)
        sleep(0.03)
    assert built.made == list("abcb")


def test_a_cache_that_cannot_be_written_is_named(built, tmp_path):
    (tmp_path / "a cache").write_text("a file")
    with pytest.raises(InputError, match=f"a cache.*{ENVIRONMENT_NAME}"):
        built("a")


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Lays out a Verilator of a release in one of the places that are searched."""
    monkeypatch.setattr(sys, "prefix", str(tmp_path))
    monkeypatch.setattr(verilator_install, "find_spec", lambda _: SimpleNamespace(origin=tmp_path / "wheel" / "a.py"))
    places = {
        "checkout": ("verilator", "verilator/share/verilator"),
        "conda": (".", "share/verilator"),
        "wheel": ("wheel", "wheel"),
    }

    def lay_out(place, release):
        prefix, root = (tmp_path / folder for folder in places[place])
        (prefix / "bin").mkdir(parents=True)
        (root / "include").mkdir(parents=True)
        (prefix / "bin" / "verilator_bin").touch()
        (root / "include" / "verilated_config.h").write_text(f'#define VERILATOR_VERSION "{release} 2026-01-01"\n')

    return lay_out


@pytest.mark.parametrize(
    ("installed", "taken"),
    [
        ({"wheel": "5.048"}, "5.048"),
        ({"wheel": "5.048", "conda": "5.050"}, "5.050"),
        ({"wheel": "5.048", "conda": "5.050", "checkout": "5.052"}, "5.052"),
        ({"wheel": "5.048", "conda": "5.020"}, "5.048"),
    ],
)
def test_conda_forges_verilator_comes_before_the_wheel_unless_it_is_too_old(install, installed, taken):
    for place, release in installed.items():
        install(place, release)
    assert verilator_install.find_verilator().version == taken


def test_a_missing_verilator_says_how_to_get_it(install):
    install("conda", "5.020")
    with pytest.raises(InputError, match=r"5\.048 or newer.*pip install"):
        verilator.Verilator().require()


def test_verilator_agrees_with_icarus_and_never_runs_a_stale_build(tmp_path):
    try:
        verilator.Verilator().require()
    except InputError as missing:
        pytest.skip(str(missing))
    hdl = shutil.copytree(HDL, tmp_path / "my hdl")
    job = Job("tlc5940", "smoke", simulator="verilator")
    outcome = run_job(job, tmp_path / "a run", hdl=hdl)
    assert outcome.verdict is Verdict.PASSED, outcome.message
    assert outcome == run_job(replace(job, simulator="icarus"), tmp_path / "icarus")

    bug = Job("tlc5940", "bug-short-xlat").resolve()[0].breakage
    (hdl / bug.file).write_text((hdl / bug.file).read_text().replace(bug.old, bug.new))
    outcome = run_job(job, tmp_path / "a run", hdl=hdl)
    assert outcome.verdict is Verdict.FAILED
    assert bug.caught_by in outcome.message
