"""Splines in host memory as SciPy's piecewise polynomials, which have one degree throughout."""

from __future__ import annotations

import math
import operator
from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from holdform._splines import Splines
from holdform._status import Failure

try:
    from scipy.interpolate import BPoly, PPoly
except ImportError as error:
    raise ImportError("to_bpoly and to_ppoly need SciPy: pip install scipy") from error

if TYPE_CHECKING:
    from holdform._host import Array

# BPoly forms binomial coefficients, which overflow at degree 1030. This leaves room to integrate.
_BPOLY_MAX_DEGREE = 1000

# The power basis can magnify rounding by 3^degree, which here is 1e-12 of a segment's rise.
_PPOLY_MAX_DEGREE = 8


class _Selection(NamedTuple):
    """Curves with the same breakpoints, as a matrix, and the shape and axis that they came from."""

    rows: Splines
    breakpoints: Array
    batch: tuple[int, ...]
    axis: int

    def shaped(self, coefficients: Array) -> Array:
        """From (coefficient, segment, curve) to what SciPy's constructors take."""
        unfolded = coefficients.reshape(*coefficients.shape[:2], *self.batch)
        return np.moveaxis(unfolded, (0, 1), (self.axis, self.axis + 1))


def _flat_index(curve: int | tuple[int, ...], batch: tuple[int, ...]) -> int:
    index = [operator.index(i) for i in (curve if isinstance(curve, tuple) else (curve,))]
    if len(index) != len(batch) or not all(-n <= i < n for i, n in zip(index, batch, strict=True)):
        raise IndexError(f"curve is {curve}, but the curves have shape {batch}")
    flat = 0
    for i, n in zip(index, batch, strict=True):
        flat = flat * n + i % n
    return flat


def _rows(splines: Splines, array: Array, curves: Array) -> Array:
    """A row for each of these flat indices. Short ones get the padding that a fit gives."""
    if splines.offsets is None:
        index = np.unravel_index(curves, splines.status.shape or (1,))
        rows: Array = np.atleast_2d(np.moveaxis(array, splines.axis, -1))[index]
        return rows
    starts, ends = splines.offsets[curves, None], splines.offsets[curves + 1, None]
    places = starts + np.arange((ends - starts).max())
    padding = 0 if array.dtype.kind == "i" else np.nan
    return np.where(places < ends, array.take(places, mode="clip"), padding)


def _select(splines: Splines, curve: int | tuple[int, ...] | None) -> _Selection:
    for option in ("log_x", "log_y", "y_period"):
        if getattr(splines.scales, option):
            raise ValueError(f"a fit with {option} is no piecewise polynomial in x and y")
    batch = splines.status.shape if curve is None else ()
    first = 0 if curve is None else _flat_index(curve, splines.status.shape)
    curves = first + np.arange(math.prod(batch))
    status = splines.status.flat[curves]
    if status.size == 0:
        raise ValueError("there are no curves to export")
    if status.all():
        raise ValueError(f"the fit failed, so there are no knots: {Failure(status[0]).describe()}")

    x, y, slopes, degrees = (
        _rows(splines, array, curves)
        for array in (splines.x, splines.y, splines.slopes, splines.degrees)
    )
    if (degrees < 0).any():
        raise ValueError(
            "the fit has steps, whose values at their jumps a SciPy polynomial cannot hold: "
            "use to_bezier, or evaluate the fit itself"
        )
    fitted = x[status == 0]
    if not np.array_equal(fitted, np.broadcast_to(fitted[0], fitted.shape), equal_nan=True):
        raise ValueError(
            "the curves have different knots, but SciPy has one set of breakpoints: "
            "export each with curve=index"
        )
    if np.count_nonzero(~np.isnan(fitted[0])) < 2:
        raise ValueError("a lone sample has no segment, but SciPy needs one")
    rows = Splines(x, y, slopes, degrees, status, np.zeros_like(status))
    axis = splines.axis % (len(batch) + 1)
    return _Selection(rows, fitted[0][~np.isnan(fitted[0])], batch, axis)


def _beyond(splines: Splines) -> Literal["periodic", False]:
    return "periodic" if splines.scales.x_period else False


def _require_degree(selection: _Selection, limit: int, kind: str, advice: str) -> None:
    if (degree := selection.rows.degrees.max()) > limit:
        raise ValueError(
            f"a segment has degree {degree}, but a {kind} holds at most {limit}: {advice}"
        )


def _elevate(points: Array) -> Array:
    """Columns of Bernstein coefficients, one degree higher. Equal neighbours stay exact."""
    degree = len(points)
    weights = np.arange(1, degree)[:, None] / degree
    inner = points[1:] + weights * (points[:-1] - points[1:])
    return np.concatenate([points[:1], inner, points[-1:]])


def _bernstein(selection: _Selection) -> Array:
    """(coefficient, segment, curve), at the highest degree. NaN for gaps and failed curves."""
    beziers = selection.rows.to_bezier("all")
    highest = int(beziers.degrees.max(initial=1))
    curve, segment = np.nonzero(selection.rows.degrees > 0)

    order = np.empty(0, np.intp)
    points = np.empty((1, 0))
    for degree in range(1, highest + 1):
        joining = np.flatnonzero(beziers.degrees == degree)
        places = beziers.segment_offsets[joining] + np.arange(degree + 1)[:, None]
        points = np.hstack([_elevate(points), beziers.points[places, 1]])
        order = np.concatenate([order, joining])

    shape = (highest + 1, len(selection.breakpoints) - 1, len(selection.rows.status))
    coefficients = np.full(shape, np.nan)
    coefficients[:, segment[order], curve[order]] = points
    return coefficients


def to_bpoly(splines: Splines, curve: int | tuple[int, ...] | None) -> BPoly:
    selection = _select(splines, curve)
    advice = f'fit with slopes="minimal", or with max_degree={_BPOLY_MAX_DEGREE}'
    _require_degree(selection, _BPOLY_MAX_DEGREE, "BPoly", advice)
    coefficients = selection.shaped(_bernstein(selection))
    return BPoly(coefficients, selection.breakpoints, _beyond(splines), axis=selection.axis)


def _require_power_range(changes: Array, breakpoints: Array) -> None:
    """A PPoly forms powers of x - x0, and its coefficients are changes in y over such powers."""
    degree = len(changes) - 1
    with np.errstate(divide="ignore"):
        power = degree * np.log2(np.diff(breakpoints))[:, None]
        change = np.log2(np.abs(changes).max(axis=0))
    limit = np.finfo(float).maxexp - 2 * np.finfo(float).nmant
    if (np.abs(power) > limit).any() or (np.abs(change - power)[change > -np.inf] > limit).any():
        raise ValueError(
            f"x or y is too large or too small for a PPoly of degree {degree}: use to_bpoly"
        )


def to_ppoly(splines: Splines, curve: int | tuple[int, ...] | None) -> PPoly:
    selection = _select(splines, curve)
    advice = f'use to_bpoly, or fit with family="cubic" or with max_degree={_PPOLY_MAX_DEGREE}'
    _require_degree(selection, _PPOLY_MAX_DEGREE, "PPoly", advice)
    bernstein = _bernstein(selection)

    # Without the value at its left knot, a segment loses digits of its rise, and not of y.
    changes = bernstein - bernstein[0]
    _require_power_range(changes, selection.breakpoints)
    power = PPoly.from_bernstein_basis(BPoly(changes, selection.breakpoints)).c.copy()
    power[-1] = bernstein[0]
    coefficients = selection.shaped(power)
    return PPoly(coefficients, selection.breakpoints, _beyond(splines), axis=selection.axis)
