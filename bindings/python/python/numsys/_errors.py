"""The exceptions and the warning that Python has no class for."""

from collections.abc import Sequence


class SpecError(ValueError):
    """A spec has a mistake, or asks for what cannot be had.

    `str` gives every mistake as the command prints it. The attributes describe the first.
    """

    message: str
    """The cause."""
    help: list[str]
    """The remedies."""
    file: str | None
    """The name of the spec's file."""
    line: int | None
    """The line, from 1, unless the mistake has no place."""
    column: int | None
    """The column, in characters and from 1."""

    def __init__(
        self,
        rendered: str,
        message: str = "",
        help: Sequence[str] = (),
        file: str | None = None,
        line: int | None = None,
        column: int | None = None,
    ) -> None:
        super().__init__(rendered)
        self.message, self.help = message, list(help)
        self.file, self.line, self.column = file, line, column


class UnavailableError(ValueError):
    """The system lacks the operator, the engine or the figure. The message says why."""


class ZeroLimitError(ZeroDivisionError):
    """A value could not be told from 0 within `System.zero_limit` digits."""


class SpecWarning(UserWarning):
    """A spec is valid, but may not say what was meant."""


for _class in (SpecError, UnavailableError, ZeroLimitError, SpecWarning):
    _class.__module__ = "numsys"
