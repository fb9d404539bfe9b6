"""The `units` attribute of CF: conversions, and the units of a derivative."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from holdform._host import Array

_ALIASES = {"mb": "mbar"}  # To UDUNITS it is a millibarn.


def units_of(attrs: Mapping[Any, Any]) -> str | None:
    return " ".join(str(attrs.get("units") or "").split()) or None


def is_time_reference(units: str | None) -> bool:
    return " since " in (units or "")


def conversion(
    given: str, wanted: str, names: tuple[str, str] = ("levels", "coord")
) -> tuple[float, float]:
    """The factor and then the offset that take levels in the given units to those of coord."""
    problem = f"{names[0]} is in {given!r}, but {names[1]} is in {wanted!r}"
    try:
        import cf_units
    except ImportError:
        raise ValueError(f"{problem}; convert the levels, or install cf-units") from None
    try:
        with cf_units.suppress_errors():
            source, target = (cf_units.Unit(_ALIASES.get(name, name)) for name in (given, wanted))
            if source == target:
                return 1.0, 0.0
            # The ratio refuses reciprocals and logarithms, which UDUNITS would also convert.
            factor = (source / target).convert(1.0, "1")
            return float(factor), float(source.convert(0.0, target))
    except ValueError as error:
        raise ValueError(f"{problem}, and they do not convert") from error


def converted(at: Array, factor: float, offset: float, x: Array, y: Array) -> Array:
    """Levels in the units of x. One that rounding took just past an end is put on that end."""
    epsilon = max(np.finfo(a.dtype if a.dtype.kind == "f" else float).eps for a in (x, at))
    at = at.astype(np.float64) * factor
    slack = 2 * float(epsilon) * (abs(at) + abs(offset))
    at = at + offset
    present = np.where(np.isnan(y), np.nan, x)
    low = np.fmin.reduce(present, axis=-1, keepdims=True, initial=np.nan)
    high = np.fmax.reduce(present, axis=-1, keepdims=True, initial=np.nan)
    inside = np.clip(at, low, high)
    return np.where((abs(inside - at) <= slack) & np.isfinite(at), inside, at)


def derivative_units(y: str | None, x: str | None, order: int) -> str | None:
    """As UDUNITS writes them, or None if either is unknown."""
    if y is None or x is None:
        return None
    y, x = (units.split(" since ")[0] for units in (y, x))
    if x == "1":
        return y
    per = f"{x}-{order}" if re.fullmatch(r"[^\W\d]+", x) else f"({x})-{order}"
    if y == "1":
        return per
    return f"({y}) {per}" if "/" in y else f"{y} {per}"
