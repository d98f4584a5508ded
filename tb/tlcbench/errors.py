"""The one error that reaches users as a line of text."""


class InputError(Exception):
    """The command could not run or could not read its input. The message names the cause; the exit status is 2."""
