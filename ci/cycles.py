"""The one definition of the Verilog function `cycles()`, and the writer of its copy in each controller.

Verilog-2005 can share a constant function only through `include or a macro. The first needs an include path and the
second an order of files, and users' builds have neither.
"""

from __future__ import annotations

import re
from pathlib import Path

from tlcbench.sources import HDL

CYCLES = """\
  // Clocks that last `ns` and MARGIN_NS, or longer. Made by `make generate` from ci/cycles.py. Do not edit.
  function integer cycles(input integer ns);
    reg [63:0] count;
    begin
      count  = {32'd0, ns + MARGIN_NS};
      count  = (count * CLK_HZ + 64'd999999999) / 64'd1000000000;
      cycles = count[63:32] == 0 ? count[31:0] : 0;
    end
  endfunction
"""
_ANY_COPY = re.compile(r"(^ *//.*\n)*^ *function integer cycles\b(?s:.*?)endfunction\n", re.MULTILINE)


def stale_copies(hdl: Path = HDL) -> dict[Path, str]:
    """What each file whose `cycles()` differs should hold."""
    texts = {path: path.read_text("utf-8") for path in sorted(hdl.rglob("*.v"))}
    return {path: new for path, text in texts.items() if (new := _ANY_COPY.sub(CYCLES, text)) != text}


if __name__ == "__main__":
    for path, text in stale_copies().items():
        path.write_text(text, encoding="utf-8")
        print(f"wrote {path.relative_to(HDL.parent)}")
