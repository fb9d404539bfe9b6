"""The options that mean something else on an axis of dates or durations."""

import datetime
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from holdform._clock import SECOND, duration_nanoseconds


def in_seconds(options: Mapping[str, Any], axis: str, kind: str) -> dict[str, Any]:
    """With durations as numbers. `kind` is what the axis holds: numbers, dates or durations."""
    if kind == "dates" and options.get("log_x"):
        raise ValueError("log_x does not apply to dates, which have no zero; use durations")
    result = dict(options)
    for name in ("max_gap", "x_period"):
        value = options.get(name)
        is_duration = isinstance(value, datetime.timedelta | np.timedelta64)
        if kind == "numbers":
            if is_duration:
                raise TypeError(f"{name} is a duration, but {axis} holds numbers")
        elif value is not None and (is_duration or not isinstance(value, numbers.Real)):
            length = duration_nanoseconds(value, name)
            result[name] = np.nan if length is None else length / SECOND
    return result
