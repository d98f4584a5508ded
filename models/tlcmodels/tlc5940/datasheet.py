"""The TLC5940's numbers, and the behaviour that its datasheet leaves open."""

from ..units import MS, NS, US, period_ps

CHANNELS = 16
GS_BITS = 12
DC_BITS = 6
GS_MAX = 2**GS_BITS - 1
DC_MAX = 2**DC_BITS - 1
CLOCK_HZ = 30_000_000
CLOCK_PERIOD = period_ps(CLOCK_HZ)

# §6.6, the maximum of each.
TPD0 = 30 * NS  # SCLK to SOUT
TPD1 = 60 * NS  # BLANK to OUT0
TPD2 = 1 * US  # OUTn to XERR
TPD3 = 60 * NS  # GSCLK to OUT0
TPD4 = 60 * NS  # XLAT to the output current
TPD5 = 30 * NS  # DCPRG to OUT0
TD = 30 * NS  # OUTn to OUT(n+1)

# §6.3, §8.4.4: those that behaviour depends on. The rest are in rules.py.
TSU0 = 5 * NS
TSU6 = TH5 = 1 * MS
TPROG = 20 * MS
TSU_LOD = TPD3 + 15 * TD + TPD2
TEF_C = 160.0

# Inferred, and not tried on silicon:
# - The SCLK rise that loads status also takes in SIN, in place of the packet's last reserved bit.
# - Dot-correction mode uses each chip's first 96 stages and leaves the others unknown. Entering it cancels a status
#   load that is due.
# - With 22 V on VPRG the shift register is unknown, and so is what XLAT then latches.
# - A write that breaks tsu6, tprog or th5, or that is past the write limit, leaves the EEPROM unknown.
# - An open LED is detected whatever its dot correction.
# - BLANK and TEF reach XERR through logic, as fast as BLANK reaches OUT0:
XERR_DELAY = TPD1
