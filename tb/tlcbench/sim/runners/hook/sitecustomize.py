"""Python runs this as it starts inside a waiting simulator (see warm.py), which has not read a design yet."""

from tlcbench.sim.runners.startup import serve

serve()
