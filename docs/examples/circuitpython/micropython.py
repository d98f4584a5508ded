"""Stands in for the one name that drivers take from MicroPython."""


def const(value: int) -> int:
    return value
