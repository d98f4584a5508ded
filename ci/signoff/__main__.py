"""Runs every stage of the sign-off and writes one report, as HTML and JSON."""

from __future__ import annotations

from importlib import import_module

from .report import write_report
from .stage import parse_options, run_stage

# The plan comes after the regression, whose coverage it reads.
STAGES = (
    "lint",
    "regression",
    "plan",
    "verilator",
    "formal",
    "synth",
    "constraints",
    "gates",
    "packaging",
    "long_tests",
    "soak",
    "mutation",
    "model_mutation",
)


def main() -> int:
    options = parse_options(__doc__)
    for name in STAGES:
        # No stage may read, and no reader may be shown, the result of an earlier run.
        (options.folder / f"{name}.json").unlink(missing_ok=True)
    for suffix in ("html", "json"):
        (options.folder / f"report.{suffix}").unlink(missing_ok=True)
    stages = [run_stage(name, import_module(f"{__package__}.{name}").run, options) for name in STAGES]
    page = write_report(stages, options)
    failed = [stage.name for stage in stages if not stage.passed]
    print(f"\nreport: {page}\n{'FAILED: ' + ', '.join(failed) if failed else 'Signed off: every stage passed'}")
    return 1 if failed else 0


if __name__ == "__main__":
    raise SystemExit(main())
