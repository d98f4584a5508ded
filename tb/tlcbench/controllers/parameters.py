"""What the controllers' parameters share, by docs/host-port.md."""

MHZ = 1_000_000
SHARED_RANGES = {
    "CLK_HZ": (10 * MHZ, 200 * MHZ),
    "CHIPS": (1, 40),
    "LANES": (1, 16),
    "ROWS": (1, 16),
    "ROW_DEAD_NS": (0, 1_000_000),
    "ROW_ACTIVE_LOW": (0, 1),
    "MARGIN_NS": (0, 250),
    "GAMMA_X100": (10, 500),
    "HARD_RESET": (0, 1),
    "ROW_BINARY": (0, 1),
    "SOUT_DELAY_NS": (0, 250),
    "TEST_ANY_ROW": (0, 1),
}
COMMON_DEFAULTS = {"CLK_HZ": 60_000_000, "CHIPS": 1, "MARGIN_NS": 0, "GAMMA_X100": 0}
PWM_DEFAULTS = {**COMMON_DEFAULTS, "ROWS": 1, "ROW_DEAD_NS": 1000, "ROW_ACTIVE_LOW": 0}
FEATURE_DEFAULTS = {"HARD_RESET": 0, "ROW_BINARY": 0, "SOUT_DELAY_NS": 0, "TEST_ANY_ROW": 0}
ROW_SETUP_NS = 50
"""With ROW_BINARY, the address leads the enable by this and the margin."""


def divide_up(a: int, b: int) -> int:
    return -(-a // b)
