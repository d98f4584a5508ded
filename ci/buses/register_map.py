"""From SystemRDL to the C header, the docs' table and the bench's JSON."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from pathlib import Path

from systemrdl.compiler import RDLCompiler
from systemrdl.node import FieldNode

from tlcbench.controllers.registers import Field, Register

NOTICE = "Made from tlc_regs.rdl by `make generate`. Do not edit."
TABLE_START, TABLE_END = f"<!-- {NOTICE} -->\n", "<!-- End of the table. -->\n"


def read_map(source: Path) -> list[Register]:
    compiler = RDLCompiler()
    compiler.compile_file(str(source))
    return [
        Register(
            name=node.inst_name,
            offset=node.raw_address_offset,
            count=node.n_elements,
            index=node.get_property("desc") or "",
            access=_access(node.fields()[0]),
            fields={field.inst_name: _field(field) for field in node.fields()},
        )
        for node in compiler.elaborate().top.registers()
    ]


def _access(node: FieldNode) -> str:
    return "rw1c" if node.get_property("woclr") else str(node.get_property("sw").name)


def _field(node: FieldNode) -> Field:
    reset, names = node.get_property("reset"), node.get_property("encode")
    values = {name: member.value for name, member in names.members.items()} if names else {}
    return Field(
        node.lsb, node.width, reset if isinstance(reset, int) else None, values, node.get_property("desc") or ""
    )


def json_copy(registers: Sequence[Register]) -> str:
    lines = ",\n".join(json.dumps(asdict(register)) for register in registers)
    return f'{{"notice": "{NOTICE}", "registers": [\n{lines}\n]}}\n'


def c_header(registers: Sequence[Register]) -> str:
    lines = [f"/* {NOTICE}", " * Byte offsets of 32-bit registers, and their fields. See docs/buses.md. */"]
    lines += ["#ifndef TLC_REGS_H", "#define TLC_REGS_H", ""]
    lines += ["/* TLC_GET(TLC_GEOMETRY_CHIPS, word) takes a field out of a word; TLC_PUT puts a value in its place. */"]
    lines += ["#define TLC_GET(field, word) (((word) & field) >> field##_SHIFT)"]
    lines += ["#define TLC_PUT(field, value) (((value) << field##_SHIFT) & field)"]
    for register in registers:
        lines += ["", *_defines(register)]
    return "\n".join([*lines, "", "#endif", ""])


def _defines(register: Register) -> Iterator[str]:
    prefix, offset = f"TLC_{register.name}", f"0x{register.offset:05X}u"
    if register.index:
        yield f"#define {prefix}({register.index}) ({offset} + 4u * ({register.index})) /* {register.access} */"
    else:
        yield f"#define {prefix} {offset} /* {register.access} */"
    for name, field in register.fields.items():
        yield f"#define {prefix}_{name} 0x{field.mask:08X}u /* {field.meaning} */"
        yield f"#define {prefix}_{name}_SHIFT {field.shift}"
        values = {"VALUE": field.reset, **field.values} if field.reset else field.values
        yield from (f"#define {prefix}_{name}_{label} 0x{value:X}u" for label, value in values.items())


def docs_page(registers: Sequence[Register], page: str) -> str:
    """The page with its table brought up to date."""
    rows = ["| offset | register | access | bits | field | meaning |", "|---|---|---|---|---|---|"]
    for register in registers:
        offset = f"0x{register.offset:05X}" + (f" + 4 × {register.index}" if register.index else "")
        heading = f"{offset} | `{register.name}` | {register.access}"
        for name, field in register.fields.items():
            bits = f"{field.shift + field.width - 1}:{field.shift}" if field.width > 1 else str(field.shift)
            values = ", ".join(f"{_number(value)} `{label}`" for label, value in field.values.items())
            values = values or (_number(field.reset) if field.reset else "")
            rows.append(f"| {heading} | {bits} | `{name}` | {field.meaning}{f': {values}' if values else ''} |")
            heading = " | | "
    before, after = page[: page.index(TABLE_START)], page[page.index(TABLE_END) :]
    return before + TABLE_START + "\n".join(["", *rows, "", after])


def _number(value: int) -> str:
    return str(value) if value < 10 else f"0x{value:X}"
