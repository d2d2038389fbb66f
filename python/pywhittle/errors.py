"""The exceptions. Each is an `Error`, and most are also the built-in exception that one would expect."""


class Error(Exception):
    """Any failure of pywhittle. One of no narrower class is a bug in it."""

    span: tuple[int, int] | None = None
    """The start and end of the characters at fault in the text, if known."""


class ParseError(Error, ValueError):
    """The text could not be read."""


class InputError(Error, TypeError):
    """The object is no formula or no variable, or not of the kind that the call needs."""


class OptionError(Error, ValueError):
    """An option has a bad value, or a rule or cost file is unreadable or faulty."""


class UndefinedError(Error, ArithmeticError):
    """The formula has no value anywhere, as `1/(x - x)` has none."""


class UnsupportedError(Error):
    """The question is well formed, but whittle has no method that answers it."""


class LimitError(Error):
    """A limit on size, memory or work was reached."""


class TimeLimitError(LimitError, TimeoutError):
    """The `timeout` passed before there was any result."""


class PartialSolutionWarning(UserWarning):
    """`solve` gives the solutions that it found, and there may be others."""
