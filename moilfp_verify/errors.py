"""The one exception that users are meant to catch."""


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause; the command exits 2."""
