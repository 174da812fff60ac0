"""What a call raises and warns of, beside ``ValueError`` for bad input."""

from typing import Any

from numpy.linalg import LinAlgError


class ShatterError(RuntimeError):
    """Shatter cannot run here, or has failed for another reason than its input."""


class ToleranceNotMet(ShatterError, LinAlgError):
    """No attempt was accurate enough. The message says what can be reached.

    Attributes:
        result: The best one, as the call would have returned it; None if there was none.
    """

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.result: Any = result


class ResultTooLarge(ShatterError, MemoryError):
    """The result's matrices cannot be gathered on the driver. The work is not lost.

    Attributes:
        result: As the call would have returned it with ``gather=False``.
    """

    def __init__(self, message: str, result: object = None) -> None:
        super().__init__(message)
        self.result: Any = result


class ShatterWarning(UserWarning):
    """What a reader must know of a verified result."""
