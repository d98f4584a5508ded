"""Joins a chip model to a running simulation."""
