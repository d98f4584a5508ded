"""The model's page stays true."""

import re
from pathlib import Path

from tlcmodels.tlc5911 import Tlc5911

PAGE = (Path(__file__).parents[3] / "docs/models/tlc5911.md").read_text(encoding="utf-8")


def test_the_example_runs():
    (example,) = re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL)
    exec(example, {})


def test_every_pin_and_rule_is_listed():
    chip = Tlc5911(chain=2, rows=2)
    assert [name for name in [*chip.pins, *(rule.name for rule in chip.rules)] if f"`{name}`" not in PAGE] == []
