"""What became of each curve, and how the caller hears of it."""

import enum
import warnings
from typing import Literal, get_args

import numpy as np
from numpy.typing import NDArray

from holdform import _core

OnFailure = Literal["warn", "raise", "ignore"]
_CHOICES = get_args(OnFailure)


class Failure(enum.IntEnum):
    """The values of a status array."""

    OK = 0
    TOO_FEW_POINTS = 1
    UNSORTED_X = 2
    REPEATED_X = 3
    INFINITE_VALUE = 4
    OVERFLOW = 5
    OUT_OF_RANGE = 6
    NEGATIVE_TENSION = 7
    INFEASIBLE_CONVEXITY = 8
    INFEASIBLE_C2 = 9
    NOT_POSITIVE = 10
    EXCEEDS_PERIOD = 11
    UNDERFLOW = 12
    UNSORTED_EDGES = 13

    def describe(self) -> str:
        """A phrase for people."""
        return _core.failures()[self][1]


class Warnings(enum.IntFlag):
    """The bits of `Splines.warnings`."""

    DEGREE_LIMIT = 1
    END_SLOPE = 2
    NOT_CONVERGED = 4
    ROUNDED_KNOT = 8

    def describe(self) -> str:
        """A phrase for people, for each bit that is set."""
        return "; ".join(phrase for bit, (_, phrase) in _core.warnings().items() if self & bit)


class FailedCurvesWarning(RuntimeWarning):
    """Some curves have NaN results. The others are done."""


def check_on_failure(on_failure: OnFailure) -> None:
    if on_failure not in _CHOICES:
        valid = ", ".join(_CHOICES)
        raise ValueError(f"on_failure is {on_failure!r}, but must be one of: {valid}")


def _describe(status: NDArray[np.uint8]) -> str:
    causes = []
    for code, count in zip(*np.unique(status[status != 0], return_counts=True), strict=True):
        first = [int(i) for i in np.unravel_index(np.argmax(status == code), status.shape)]
        place = f", first at {first}" if first else ""
        causes.append(f"{Failure(code).describe()} ({count}{place})")
    return f"{np.count_nonzero(status)} of {status.size} curves failed: {'; '.join(causes)}"


def report(
    status: NDArray[np.uint8], on_failure: OnFailure, stacklevel: int, prefix: str = ""
) -> None:
    """A point out of range always raises, since only extrapolate="error" makes it a failure."""
    outside = status == Failure.OUT_OF_RANGE
    if outside.any():
        raise ValueError(f'extrapolate is "error", and {_describe(status * outside)}')
    if on_failure == "ignore" or not status.any():
        return
    if on_failure == "raise":
        raise ValueError(prefix + _describe(status))
    warnings.warn(prefix + _describe(status), FailedCurvesWarning, stacklevel=stacklevel + 1)
