"""The one exception that means the input is at fault."""


class InputError(ValueError):
    """Bad usage or input. The command line prints its message as one line and exits with 2."""
