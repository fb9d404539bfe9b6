"""The keywords that say what to evaluate: `extrapolate` in each of its forms, and `crossing`."""

import numbers
from collections.abc import Mapping, Sequence
from typing import Any, Literal, get_args

import numpy as np

from holdform._keywords import Extrapolate

Ends = str | float | Sequence[str | float]
Crossing = Literal["off", "first", "last"]

_RULES = get_args(Extrapolate)


def _end(given: Any, whole: Any) -> str | float:
    if given is None:
        return "nan"
    if isinstance(given, str):
        if given.strip() in _RULES:
            return given.strip()
        try:
            given = float(given)
        except ValueError:
            raise ValueError(
                f"extrapolate is {whole!r}, but must be one of: {', '.join(_RULES)}, or a number"
            ) from None
    # SciPy's extrapolate=True must not pass for a fill of 1.
    if not isinstance(given, numbers.Real) or isinstance(given, bool | np.timedelta64):
        raise TypeError(f"extrapolate must be a string, a number or a pair of them, not {whole!r}")
    return "nan" if np.isnan(fill := float(given)) else fill


def ends_of(extrapolate: Any) -> tuple[str | float, str | float]:
    """A rule or a fill for below the smallest x, and one for above the largest."""
    given = extrapolate
    if hasattr(given, "__array__") and not isinstance(given, np.generic):
        given = np.asarray(given).tolist()
    if isinstance(given, str) and "," in given:
        given = given.split(",")
    if not isinstance(given, list | tuple):
        given = (given, given)
    if len(given) != 2:
        raise ValueError(f"extrapolate is {extrapolate!r}, but a curve has two ends")
    return _end(given[0], extrapolate), _end(given[1], extrapolate)


def fills_of(options: Mapping[str, Any]) -> list[float]:
    return [end for end in ends_of(options.get("extrapolate")) if isinstance(end, float)]


def query(quantity: str, extrapolate: Any, crossing: Crossing | None) -> dict[str, Any]:
    """The library's settings for these."""
    settings: dict[str, Any] = {"quantity": quantity}
    if type(extrapolate) is str and extrapolate in _RULES:
        settings["extrapolate"] = extrapolate
    else:
        below, above = ends_of(extrapolate)
        settings["extrapolate" if isinstance(below, str) else "fill_below"] = below
        settings["extrapolate_above" if isinstance(above, str) else "fill_above"] = above
    if crossing is not None:
        settings["crossing"] = crossing
    return settings
