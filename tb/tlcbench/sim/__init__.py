"""Joins a chip model to a running simulation, and runs simulators."""
