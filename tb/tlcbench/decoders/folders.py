"""A decoder is a folder: `pd.py` describes one chip, and `chain.py` or `packets.py` does the decoding."""

from __future__ import annotations

from collections.abc import Iterable
from importlib.resources import files

from tlcmodels import CHIPS, ChipModel, model_class
from tlcmodels.chip import MAX_CHAIN
from tlcmodels.links import Link, Pause

_ANNOTATIONS = (("value", "Channel's value"), ("latch", "Latch"), ("wrong-count", "Wrong bit count"))
"""Of each clock, in the order that `chain.py` numbers them."""
_ROWS = ("values", "latches", "faults")
_PACKAGE = '''"""{title} LED drivers in a chain: each channel's value, each latch, and wrong bit counts.

Chip 0 is the one nearest to the controller. Written by `tlcbench decoder`.
"""

from .pd import Decoder
'''
_CLASS = """# Written by `tlcbench decoder` from its model of the {title}.

import sigrokdecode as srd

from .{module} import {base}


class Decoder({base}, srd.Decoder):
"""


def serial_chips() -> list[str]:
    """Those that take one bit at a time. A grade such as -EP is decoded as its plain chip."""
    chips = {name: model_class(name) for name in CHIPS if name.isidentifier()}
    return [
        name
        for name, chip in chips.items()
        if all(
            link.fields or link.depth == chip.channels_per_chip * chip.registers[link.register] for link in chip.links
        )
    ]


def decoder_files(chip: str) -> dict[str, bytes]:
    """By name, in the folder that is named as the chip."""
    title = chip.upper()
    module, base = ("packets", "PacketDecoder") if model_class(chip).links[0].pause else ("chain", "ChainDecoder")
    body = "".join(f"    {name} = {_literal(value)}\n" for name, value in _attributes(model_class(chip)()).items())
    return {
        "__init__.py": _PACKAGE.format(title=title).encode(),
        "pd.py": (_CLASS.format(title=title, module=module, base=base) + body).encode(),
        f"{module}.py": files(__package__).joinpath(f"{module}.py").read_bytes(),
    }


def _literal(value: object) -> str:
    if isinstance(value, tuple) and value:
        return "(\n" + "".join(f"        {item!r},\n" for item in value) + "    )"
    return repr(value)


def _attributes(model: ChipModel) -> dict[str, object]:
    title, links = model.name.upper(), model.links
    pins: dict[str, str] = {}
    for link in links:
        sharing = " and ".join(other.register for other in links if other.clock == link.clock)
        pins |= {pin: f"{role} of {sharing}" for role, pin in _serial_pins(link).items()}
    pins |= {pin: f"Selects {link.register} when high" for link in links for pin, level in link.when.items() if level}
    required = list(_serial_pins(links[0]).values())
    order = [*required, *(pin for pin in pins if pin not in required)]
    clocks = list(dict.fromkeys(link.clock for link in links))
    # The first clock's annotations have plain names, and the others' are named after their register.
    prefixes = ["", *(next(f"{link.register}-" for link in links if link.clock == clock) for clock in clocks[1:])]

    def channels(names: Iterable[str]) -> tuple[dict[str, str], ...]:
        return tuple({"id": name, "name": name.upper(), "desc": pins[name]} for name in names)

    attributes: dict[str, object] = {
        "api_version": 3,
        "id": model.name,
        "name": title,
        "longname": f"Texas Instruments {title}",
        "desc": f"{model.channels_per_chip}-channel LED driver.",
        "license": "mit",
        "inputs": ["logic"],
        "outputs": [],
        "tags": ["IC", "Display", "Lighting"],
        "channels": channels(required),
        "optional_channels": channels(order[len(required) :]),
        "options": ({"id": "chips", "desc": "Chips in the chain (0: from the clocks)", "default": 0},),
        "annotations": tuple((prefix + name, text) for prefix in prefixes for name, text in _ANNOTATIONS),
        "annotation_rows": tuple(
            (prefix + row, prefix.upper().replace("-", " ") + row, (len(_ROWS) * port + kind,))
            for port, prefix in enumerate(prefixes)
            for kind, row in enumerate(_ROWS)
        ),
        "most_chips": MAX_CHAIN,
    }
    if links[0].pause:
        return attributes | {"packet": _packet(links[0], links[0].pause)}
    return attributes | {
        "links": tuple(
            {
                "name": link.register,
                "outputs": model.channels_per_chip,
                "bits": model.registers[link.register],
                **{role.lower(): order.index(pin) for role, pin in _serial_pins(link).items()},
                "when": [(order.index(pin), level, model.pins[pin].default) for pin, level in link.when.items()],
                "free_running": link.free_running,
                "spare_clocks": int(link.status is not None),
                "first_annotation": len(_ANNOTATIONS) * clocks.index(link.clock),
            }
            for link in links
        ),
    }


def _serial_pins(link: Link) -> dict[str, str]:
    return dict(zip(("Clock", "Data", "Latch"), link.inputs, strict=False))


def _packet(link: Link, pause: Pause) -> dict[str, object]:
    words = [
        (name, field.first_bit + place * field.bits, field.bits)
        for field in link.fields
        for place, name in enumerate(field.labels or [field.name.upper()])
    ]
    return {
        "depth": link.depth,
        "command": pause.command,
        "command_bits": pause.command_bits,
        "pause_periods": pause.periods,
        "pause_ps": [pause.oscillator.shortest_ps(clocks) for clocks in pause.oscillator_clocks],
        "words": words[::-1],
    }
