"""Simulation bench, capture checker and command line for TI's LED drivers."""
