"""Every threshold by which `check` reads and judges a recording, with its reason."""

from tlcmodels import MS, NS, US

# What an eye sees.

FLICKER_HZ = 60
"""Most people see light that repeats more slowly than this."""
STEADY_HZ = 100
"""Above this, light flickers only for an eye that moves. So a pattern that repeats faster is a habit."""
VISIBLE_DARK_PS = 5 * MS
"""Darkness of this length is seen as a blink, whatever the driver is busy with."""
UNEVEN_TIME = 0.25
"""A cycle or a dark gap that is off by this share of a cycle changes the brightness more than interrupts do."""
UNEVEN_CLOCKS = 0.05
"""The same for a cycle's clocks. A timer's interrupt that is late adds up to half of this."""
STALL = 0.05
"""A pause for this share of a cycle doubles the light of a dim LED."""
LEAST_JITTER_PS = 20 * US
"""An interrupt on a small processor takes up to this long, so no shorter delay counts."""
SHORT_CYCLE, FAR_TOO_SHORT_CYCLE = 2 / 3, 0.45
"""Shares of the clocks that the values need. Working drivers give half, for twice the refresh rate."""

# How much it takes to know a driver's habits.

HABIT = 3
"""Two alike are chance."""
RUNNING_PS = MS
"""A simulation that is shorter tests a register or two, and is no display."""
LONGEST_CYCLE_PS = 50 * MS
"""No working display restarts its PWM counter more rarely."""
SHORTEST_CYCLE_PS = 2 * US
"""Nor more often."""
MOST_PADDING = 16
"""Clocks that round a frame up to whole words of a serial port."""
MOST_LEFT_IN_PORT = 64
"""Bits that a serial port still holds when it says that its buffer is empty."""
ENDLESS_LOAD = 24
"""Chips' worth of clocks with no latch. Few chains are as long, and a capture seldom holds nothing but one load."""
FEW_CLOCKS = 32
"""A cycle with no more gives next to no light, and a driver gives no more under one control pulse by design."""
IDLE_MOVES = 3
"""A data pin moves this often between two clocks at most: to its resting level, to 0, and to the next bit."""
PORT_WRITE_PS = 6 * US
"""The slowest usual write to a pin, an Arduino's digitalWrite. A latch pulse takes no longer."""
BURST_PAUSE = 8
"""Clock periods. A serial port rests for less between the bytes of one transfer."""

# Noise.

SPIKE_PS, SPIKE_SAMPLES = 30 * NS, 2
"""No processor makes a narrower pulse, and crosstalk no wider one."""
TIMER = 0.01
"""Pulses whose spacing is within this share of the usual come from a timer."""
RUNT = 0.5
"""A clock period under this share of the usual one is ringing."""
CHATTER_BLOCK = 512
"""Changes of a control pin that are judged together. A model takes them one by one, in about 30 ms."""
CHATTER_CLOCKS = 64
"""Grayscale clocks for each change of a control pin. A driver with 8-bit cycles gives twice as many."""
CHATTER_REGULAR = 0.7
"""The share of a driver's pulses that are like an earlier one. Spikes of one width reach half of that by the width."""
CHATTER_PS = 500 * NS
"""No driver moves a control pin this often for a whole block."""
JUNK_SAMPLES = 4096
"""Some analysers fill up their last buffer, which is no longer than this, with what their memory held."""

# The analyser.

QUICKEST_PULSE_PS = 126 * NS
"""Two cycles of a 16 MHz AVR. An analyser whose samples are further apart can miss every pulse of a good driver."""
QUICKEST_CLOCK_HZ = 8e6
"""The same processor's fastest clock."""
FASTEST_CLOCK_HZ = 30e6
"""The most that any of the chips takes."""
SAMPLES_IN_PERIOD = 3
"""With fewer, a clock that is not quite even loses pulses."""
RACE, LEAST_RACES = 0.95, 5
"""Two edges that share a sample in this share of so many cycles, as the samples slide past them, are together."""

# Readings: what counts against one.

MISFIT = 2.0
"""A pin whose signal shows none of the signs of its role. One that shows some costs that much less."""
FAULT = 0.5
"""A fault that the model finds. Faulty boards are the usual input, so it costs less than to overlook a signal."""
DEAD_PIN = 0.5
"""A pin that is given an idle channel, beside the fault that the model will find in that."""
NO_ROLE = 0.75
"""A signal that moves and has no role. People do probe other things, so this costs less than a fault."""
SHARED_WIRE = 1.0
"""Two pins on one wire. Working boards do that, so it costs no more than a dead pin."""
OPEN_LATCH, OPEN_BLANK = 0.7, 0.8
"""A control pin whose signal is all spikes, as an open wire's is. BLANK more often has a pull resistor."""
UNPROBED = 1.8
"""A pin that was not probed. It is a little less likely than a dead one on a channel like the unplugged ones."""
IDLE_PROBE = 0.75
"""For a dead pin on a channel that is like the unplugged ones. One that stands out from them costs nothing."""
CLOSE = 0.45
"""A reading within this of the likeliest also fits the file. Of two with equal signs, one with a fault does not."""
MOST_JUDGED, MOST_RIVALS = 8, 2
"""Readings that the model judges on a stretch of the file, and beside the likeliest on all of it. For speed."""
CLEAR_MAJORITY = 3
"""So many loads outweigh one that is meant for a longer chain."""
MOSTLY = 0.85
"""A share that leaves room for the ends of a capture and for a fault or two."""
