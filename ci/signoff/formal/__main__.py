"""Formal proofs, their covers, and planted bugs that they must notice.

Give chips, or one .sby file and perhaps a pattern for its tasks: `hdl/tlc5911/formal/tlc5911.sby 'bug*'`.
"""

import sys
from pathlib import Path

from tlcbench.sources import HDL

from ..stage import Options, main, run_stage
from . import check_files, run

match sys.argv[1:]:
    case [file, *only] if file.endswith(".sby"):
        files, folder = [Path(file).resolve()], Options.folder / "formal"
        stage = run_stage("formal-part", lambda _: check_files(files, HDL, folder, 1, *only[:1]), Options())
        raise SystemExit(0 if stage.passed else 1)
    case _:
        main("formal", run)
