"""What the stages that read Verilog as text share."""

import re


def without_proofs(text: str) -> str:
    """With the invariants blanked out, so that every other character stays where it is."""
    return re.sub(r"(?s)`ifdef TLC_FORMAL\b.*?`(?:else|endif)", lambda found: re.sub(r"[^\n]", " ", found[0]), text)
