"""A flat harness in Yosys's JSON, and the cuts that turn it into one question for the solver.

Every cut here either drops properties or adds behaviour, so what is proved of the result holds of the design.
"""

from __future__ import annotations

import itertools
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from tlcbench.process import ToolError

Bit = int | str
HINT = "hint_"
OUTPUTS = ("Y", "Q")
"""The output ports of every cell that a flat design without memories has."""


def family(name: str) -> str:
    return name.partition(".")[0]


class Netlist:
    def __init__(self, path: Path) -> None:
        (self._module,) = json.loads(path.read_text())["modules"].values()
        self._cells: dict[str, Any] = self._module["cells"]
        self._nets: dict[str, Any] = self._module["netnames"]
        used = (bit for net in self._nets.values() for bit in net["bits"] if isinstance(bit, int))
        self._fresh = itertools.count(max(used) + 1)

    def names(self, kind: str) -> list[str]:
        """The harness's own `$assert`s, `$assume`s or `$cover`s, without the hints."""
        return sorted(name for name, cell in self._cells.items() if cell["type"] == kind and not name.startswith(HINT))

    def inputs(self) -> set[str]:
        return set(self._module["ports"])

    def keep(self, rules: Iterable[str], hints: Sequence[str] = ()) -> None:
        """Drops the other assertions and hints, and connects the probes and leaps of these hints."""
        wanted = set(rules)
        self._drop(lambda name, kind: kind == "$assert" and name not in wanted and family(name) not in hints)
        nets = [net for name, net in self._nets.items() if family(name) in hints]
        for net in nets:
            if source := net["attributes"].get("probe"):
                self._probe(net, source)
        for net in nets:
            for register in net["attributes"].get("leaps", "").split():
                self.free(register, when=net["bits"][0])

    def induct(self) -> None:
        """Turns each hint into an induction over time: true at first, and true on the next clock if it has been so far.

        PDR would otherwise have to learn every sum in a hint as clauses. What is assumed also says where a leap may
        land. A real trace never leaps, so by that induction nothing is assumed of it. Call this after the last `free`.
        """
        hints = {
            name: cell["connections"]
            for name, cell in self._cells.items()
            if cell["type"] == "$assert" and name.startswith(HINT)
        }
        if not hints:
            return
        ahead = self._next_clock()
        power_up, first = self._new_net("power_up", 1), self._new_net("first_clock", 1)
        self._nets["power_up"]["attributes"]["init"] = "1"
        self._add(
            "$start", "$dff", {"WIDTH": 1, "CLK_POLARITY": 1}, {"CLK": self._bits("clk"), "D": ["0"], "Q": power_up}
        )
        self._add("$first", "$mux", {"WIDTH": 1}, {"A": power_up, "B": ["0"], "S": self._bits("leaping"), "Y": first})
        for name, ports in hints.items():
            now, later = self._new_net(f"{name}_at_first", 1), self._new_net(f"{name}_later", 1)
            self._add(f"{name}_if_first", "$mux", {"WIDTH": 1}, {"A": ["0"], "B": ports["EN"], "S": first, "Y": now})
            self._add(f"{name}_if_later", "$mux", {"WIDTH": 1}, {"A": ports["EN"], "B": ["0"], "S": first, "Y": later})
            self._add(f"{name}_initially", "$assert", {}, {"A": ports["A"], "EN": now})
            self._add(f"{name}_so_far", "$assume", {}, {"A": ports["A"], "EN": later})
            self._cells[name]["connections"] = {port: ahead(bits) for port, bits in ports.items()}

    def _next_clock(self) -> Callable[[list[Bit]], list[Bit]]:
        """Copies the logic, to give any signal's value on the next clock, with any inputs but without a leap."""
        future: dict[Bit, Bit] = {"0": "0", "1": "1", "x": "x", self._bits("leaping")[0]: "0"}
        for cell in self._cells.values():
            if cell["type"] == "$dff":
                future.update(zip(cell["connections"]["Q"], cell["connections"]["D"], strict=True))

        def ahead(bits: list[Bit]) -> list[Bit]:
            return [future.setdefault(bit, next(self._fresh)) for bit in bits]

        for name, cell in list(self._cells.items()):
            if "Y" in cell["connections"]:
                ports = {port: ahead(bits) for port, bits in cell["connections"].items()}
                self._cells[f"$next{name}"] = {**cell, "connections": ports}
        for name, port in list(self._module["ports"].items()):
            if name != "leaping":
                self._module["ports"][f"next_{name}"] = {**port, "bits": ahead(port["bits"])}
                self._nets[f"next_{name}"] = {"bits": ahead(port["bits"]), "attributes": {}}
        return ahead

    def free(self, name: str, when: Bit = "1") -> None:
        """While `when` is high, all that reads the signal sees a new input in its place."""
        bits: list[Bit] = [bit for bit in self._bits(name) if isinstance(bit, int)]
        if not bits:
            return
        anything, seen = self._new_net(f"any_{name}", len(bits)), self._new_net(f"seen_{name}", len(bits))
        self._module["ports"][_plain(f"any_{name}")] = {"direction": "input", "bits": anything}
        self._rewire(dict(zip(bits, seen, strict=True)))
        self._add(f"free_{name}", "$mux", {"WIDTH": len(bits)}, {"A": bits, "B": anything, "S": [when], "Y": seen})

    def aim_at(self, covers: Sequence[str]) -> None:
        """Adds an assertion that fails once all these covers have been reached, in one trace."""
        ports = {port: [self._cells[name]["connections"][port][0] for name in covers] for port in ("A", "EN")}
        self._add("all_covers", "tlc_all_covers", {"COVERS": len(covers)}, {"clk": self._bits("clk"), **ports})

    def write(self, path: Path) -> None:
        self._drop(lambda _, kind: kind == "$cover")
        self._prune()
        path.write_text(json.dumps({"modules": {"harness": self._module}}))

    def _prune(self) -> None:
        """Drops what no property depends on. Yosys would too, but it takes seconds over all the names."""
        driver = {
            bit: name
            for name, cell in self._cells.items()
            for port in OUTPUTS
            for bit in cell["connections"].get(port, ())
        }
        todo = [name for name, cell in self._cells.items() if cell["connections"].keys().isdisjoint(OUTPUTS)]
        needed = set(todo)
        live: set[Bit] = {"0", "1"}
        while todo:
            bits = {bit for port in self._cells[todo.pop()]["connections"].values() for bit in port}
            sources = {driver[bit] for bit in bits if bit in driver} - needed
            live |= bits
            needed |= sources
            todo += sources
        self._drop(lambda name, _: name not in needed)
        ports = self._module["ports"]
        for name, net in list(self._nets.items()):
            if name in ports and live.isdisjoint(net["bits"]):
                del ports[name]
            worth_a_look = not name.startswith("$") and name.count(".") <= 1 and live.issuperset(net["bits"])
            initialised = "init" in net["attributes"] and not live.isdisjoint(net["bits"])
            if not (name in ports or worth_a_look or initialised):
                del self._nets[name]

    def _bits(self, name: str) -> list[Bit]:
        whole = name.removesuffix("[:-1]")
        if whole not in self._nets:
            raise ToolError(f"the design has no signal {whole}: update the plan or the hint that names it")
        bits: list[Bit] = self._nets[whole]["bits"]
        return bits if name == whole else bits[:-1]

    def _probe(self, net: dict[str, Any], source: str) -> None:
        bits, width = [bit for name in source.split() for bit in self._bits(name)], len(net["bits"])
        if len(bits) > width:
            raise ToolError(f"{source} has {len(bits)} bits, and its probe only {width}")
        extended = bits + [bits[-1] if net.get("signed") else "0"] * (width - len(bits))
        renamed = dict(zip(net["bits"], extended, strict=True))
        self._rewire(renamed)
        ports = self._module["ports"]  # Nothing drove the probe, so it had become an input.
        self._module["ports"] = {name: port for name, port in ports.items() if renamed.keys().isdisjoint(port["bits"])}
        for alias in self._nets.values():
            alias["bits"] = [renamed.get(bit, bit) for bit in alias["bits"]]

    def _rewire(self, renamed: Mapping[Bit, Bit]) -> None:
        for cell in self._cells.values():
            for port, bits in cell["connections"].items():
                if port not in OUTPUTS and not renamed.keys().isdisjoint(bits):
                    cell["connections"][port] = [renamed.get(bit, bit) for bit in bits]

    def _new_net(self, name: str, width: int) -> list[Bit]:
        if _plain(name) in self._nets:
            raise ToolError(f"{name}: a signal is left free twice")
        bits: list[Bit] = [next(self._fresh) for _ in range(width)]
        self._nets[_plain(name)] = {"bits": bits, "attributes": {}}
        return bits

    def _add(self, name: str, kind: str, parameters: Mapping[str, int], ports: Mapping[str, list[Bit]]) -> None:
        self._cells[_plain(name)] = {"type": kind, "parameters": parameters, "connections": dict(ports)}

    def _drop(self, unwanted: Callable[[str, str], bool]) -> None:
        for name in [name for name, cell in self._cells.items() if unwanted(name, cell["type"])]:
            del self._cells[name]


def _plain(name: str) -> str:
    return name.removesuffix("[:-1]").replace(".", "_")
