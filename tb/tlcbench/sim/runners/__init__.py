"""Builds and starts simulators."""
