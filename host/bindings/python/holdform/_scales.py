"""What evaluation must know of a fit beyond its knots."""

from collections.abc import Mapping
from typing import Any, NamedTuple

from holdform._host import Array
from holdform._sampling import dtype_of


class Scales(NamedTuple):
    """How to read the knots of `Splines`. The first five fields are the options of their fit.

    Knots are in the data's units. Slopes and degrees belong to the plane of these scales, with
    natural logarithms. With `x_period`, a curve's last knot is its first, one period on. With
    `float32_x`, a point that rounds to an end knot is on that knot.
    """

    log_x: bool = False
    log_y: bool = False
    x_period: float | None = None
    y_period: float | None = None
    lone_sample: bool = False
    float32_x: bool = False


def scales_of(x: Array, options: Mapping[str, Any]) -> Scales:
    """Of a fit with these options."""
    given = {name: options[name] for name in Scales._fields if options.get(name)}
    for name in given.keys() & {"x_period", "y_period"}:
        given[name] = float(given[name])
    return Scales(**given, float32_x=dtype_of(x) == "float32")


def exported(scales: Scales) -> tuple[bool, bool, float, float, bool, bool]:
    """As the extension module takes them."""
    log_x, log_y, x_period, y_period, lone_sample, float32_x = scales
    periods = float(x_period or 0), float(y_period or 0)
    return bool(log_x), bool(log_y), *periods, bool(lone_sample), bool(float32_x)
