"""InputError is the one exception that users are meant to catch."""


class InputError(ValueError):
    """Bad input or usage. The message names the place and the cause; the command exits 2.

    Example:
        >>> from moilfp_verify import InputError, verify
        >>> try:
        ...     verify("absent.jsonl")
        ... except InputError as error:
        ...     print(error)
        absent.jsonl: cannot read: No such file or directory
    """


class CannotWrite(InputError):
    """A file could not be written, which says nothing against the input."""


class Unproved(InputError):
    """There is no complete, verified proof to pass on. The command exits as for that verdict."""

    def __init__(self, message: str, verdict: str = "rejected") -> None:
        super().__init__(f"{message}; nothing was written")
        self.verdict = verdict
