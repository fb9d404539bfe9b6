from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

import numpy as np

from holdform import _core
from holdform._call import Call, data_call
from holdform._device import memory_of
from holdform._host import Host
from holdform._options import Family, Options, checked
from holdform._query import Crossing, Ends, query
from holdform._sampling import Evenly, Sampling, dtype_of, quantity_of
from holdform._scales import Scales, exported, scales_of

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from scipy.interpolate import BPoly, PPoly
    from typing_extensions import Unpack

    from holdform._host import Array
    from holdform._status import OnFailure

_KNOTS = {"y": "float64", "x": "float64", "slopes": "float64", "degrees": "int32"}
_PLAIN = Scales()


class Beziers(NamedTuple):
    """The segments of a batch, with its curves in row-major order.

    Curve i has the segments `curve_offsets[i]:curve_offsets[i + 1]`. Segment s has `degrees[s]`,
    and the rows `segment_offsets[s]:segment_offsets[s + 1]` of `points`, each an x and a y. A gap
    has no segment, nor has a failed curve.
    """

    curve_offsets: Array
    segment_offsets: Array
    degrees: Array
    points: Array


@dataclass(frozen=True, eq=False, repr=False)
class Splines:
    """A batch of fitted curves, made by `fit`.

    Along `axis`, or between two `offsets`, the arrays `x`, `y`, `slopes` and `degrees` hold a
    curve's knots in ascending x, then padding where x is NaN. A degree belongs to the segment right
    of its knot: 1 is the chord, and 0 means no segment. `status` holds each curve's `Failure`, 0
    for none, and `warnings` its `Warnings`. `scales` says how to read the knots.
    """

    x: Array
    y: Array
    slopes: Array
    degrees: Array
    status: Array
    warnings: Array
    axis: int = -1
    offsets: Array | None = None
    scales: Scales = _PLAIN  # As a class attribute, it also serves pickles that lack it.
    _x_dtype: str = "float64"
    _y_dtype: str = "float64"
    _is_masked: bool = False
    _execution: dict[str, Any] = field(default_factory=dict)

    def __repr__(self) -> str:
        scales = "".join(f", {name}={on}" for name, on in self.scales._asdict().items() if on)
        return f"<holdform.Splines of curves with shape {tuple(self.status.shape)}{scales}>"

    def __call__(
        self,
        at: ArrayLike | Evenly,
        derivative: int = 0,
        extrapolate: Ends = "nan",
        *,
        crossing: Crossing | None = None,
        at_offsets: ArrayLike | None = None,
        out: Array | None = None,
    ) -> Array:
        """The values, or the first or second derivatives, at points in any order.

        One row of points is shared by all curves, and an array of higher rank broadcasts against y.
        In the result the points take the place of y's along the axis; a single number drops the
        axis. With `at_offsets`, `at` and the result are ragged. Outside its knots a curve is NaN,
        unless `extrapolate` is "clamp", "linear", a number, or "error", which raises ValueError. A
        pair of these, or text such as "clamp,0", is for below and above. The results go into `out`
        if that is given. Knots ascend, so here every `crossing` finds the same passage.
        """
        asked = query(quantity_of(derivative), extrapolate, crossing)
        return self._evaluate(asked, at, at_offsets, out)

    def integral(
        self,
        a: ArrayLike | None,
        b: ArrayLike | Evenly,
        extrapolate: Ends = "nan",
        *,
        crossing: Crossing | None = None,
        at_offsets: ArrayLike | None = None,
        out: Array | None = None,
    ) -> Array:
        """The integrals from `a`, or from each curve's first knot if that is None, to `b`.

        Raises ValueError for a log scale or `y_period`.
        """
        return self._evaluate(query("integral", extrapolate, crossing), b, at_offsets, out, lower=a)

    def inverse(
        self,
        values: ArrayLike,
        *,
        extrapolate: Literal["nan", "error"] = "nan",
        crossing: Crossing | None = None,
        at_offsets: ArrayLike | None = None,
        out: Array | None = None,
    ) -> Array:
        """The smallest x at which each curve takes each value; with `crossing="last"`, the largest.

        Where it never does, that is NaN, or with `extrapolate="error"` a ValueError.
        """
        return self._evaluate(query("inverse", extrapolate, crossing), values, at_offsets, out)

    def error_bound(self) -> Array:
        """How far in y each segment can be from any monotone cubic through its two knots.

        The result is a NumPy array laid out as `degrees` is, with NaN where there is no segment.
        Raises ValueError for a log scale or `y_period`.
        """
        call = self._on_host()._knots_call(Host())
        bounds = call.allocate("out", "float64", call.rows["knots.y"].points, self.offsets)
        _core.error_bound(call.exported())
        return bounds

    def to_bezier(self, points: Literal["four", "all"] = "four") -> Beziers:
        """The control points of every segment, as NumPy arrays.

        Of a segment of degree k, "all" gives the k + 1 points. "four" gives points 0, 1, k - 1 and
        k, since the others lie evenly spaced between the middle two; a chord or a quadratic then
        comes as the cubic that equals it. Raises ValueError for a log scale or `y_period`.
        """
        if not isinstance(points, str):
            raise TypeError(f'points must be "four" or "all", not {points!r}')
        parts = Beziers(*_core.to_bezier(self._on_host()._knots_call(Host()).exported(), points))
        return parts._replace(points=parts.points.reshape(-1, 2))

    def to_bpoly(self, curve: int | tuple[int, ...] | None = None) -> BPoly:
        """The same function as a `scipy.interpolate.BPoly`, up to degree 1000.

        `curve` is an index into `status`. Without it, all curves must have the same knots, and the
        result is called as these splines are. Raises ValueError for what a BPoly cannot hold.
        """
        from holdform._scipy import to_bpoly

        return to_bpoly(self._on_host(), curve)

    def to_ppoly(self, curve: int | tuple[int, ...] | None = None) -> PPoly:
        """As `to_bpoly`, but in the power basis, which holds degrees up to 8."""
        from holdform._scipy import to_ppoly

        return to_ppoly(self._on_host(), curve)

    def _on_host(self) -> Splines:
        memory = memory_of(splines=self.y)
        names = (*_KNOTS, "status", "warnings")
        with memory.selected():
            arrays: dict[str, Any] = {name: memory.download(getattr(self, name)) for name in names}
        return replace(self, **arrays)

    def _knots_call(self, memory: Host) -> Call:
        call = Call(memory, self.axis)
        call.of_knots["scales"] = exported(self.scales)
        for name in _KNOTS:
            call.add(f"knots.{name}", getattr(self, name), self.offsets)
        return call

    def _evaluate(
        self, asked: dict[str, Any], at: Any, at_offsets: Any, out: Any, lower: Any = None
    ) -> Array:
        memory = memory_of(splines=self.y, at=at, a=lower, out=out)
        if isinstance(self.y, np.ndarray) and memory.module is not np:
            raise ValueError("the points are on a GPU, but the splines are in host memory")
        quantity, settings = asked["quantity"], asked | self._execution
        with memory.selected():
            call = self._knots_call(memory)
            sampling = Sampling(call, at, at_offsets, lower)
            sampling.add_output(out, self._x_dtype if quantity == "inverse" else self._y_dtype)
            call.run(_core.evaluate, settings, "ignore")  # The fit has told of failed curves.
        values: Array = sampling.results(self._is_masked)
        return values


def _knot_offsets(offsets: Array, settings: dict[str, Any]) -> Array:
    lengths, which = np.unique(np.diff(offsets), return_inverse=True)
    room = np.array([_core.knot_capacity(int(n), settings) for n in lengths], np.int64)
    return np.concatenate([[0], np.cumsum(room[which])]).astype(np.int64)


def fit(
    x: ArrayLike,
    y: ArrayLike,
    offsets: ArrayLike | None = None,
    axis: int = -1,
    family: Family = "variable",
    slopes: str | None = None,
    threads: int | None = None,
    *,
    tension: ArrayLike | None = None,
    dydx: ArrayLike | None = None,
    on_failure: OnFailure = "warn",
    **options: Unpack[Options],
) -> Splines:
    """Fits a shape-preserving spline to each curve of `y`, whose points run along `axis`.

    `x` is one row that all curves share, or broadcasts against `y`. With `offsets`, both are flat,
    and curve i is `offsets[i]:offsets[i + 1]`. NaN and masked points are skipped. `methods()` lists
    the choices of `family` and `slopes`, and `Options` the further keywords. For the rules that
    take one, `tension` is a number, or has one for each point as `x` does. So has `dydx`, the
    slopes that are known; NaN leaves one to the rule. `threads` follows the OpenMP settings by
    default.

    A curve that cannot be fitted gets a status and NaN results. One `FailedCurvesWarning` tells of
    them all, unless `on_failure` is "raise" or "ignore".
    """
    checked(options, family, slopes)
    settings = {"family": family, "slopes": slopes, "threads": threads, **options}
    memory = memory_of(y=y, x=x, tension=tension, dydx=dydx)
    with memory.selected():
        call = data_call(memory, x, y, offsets, axis, tension=tension, dydx=dydx)
        data = call.rows["y"]
        if data.offsets is None:
            knot_offsets, room = None, _core.knot_capacity(data.points, settings)
        else:
            knot_offsets = _knot_offsets(data.offsets, settings)
            room = int(knot_offsets[-1])
        knots = {
            name: call.allocate(f"knots.{name}", dtype, room, knot_offsets)
            for name, dtype in _KNOTS.items()
        }
        status = call.run(_core.fit, settings, on_failure)
    return Splines(
        **knots,
        status=status[..., 0],
        warnings=status[..., 1],
        axis=call.axis,
        offsets=knot_offsets,
        scales=scales_of(call.rows["x"].array, options),
        _x_dtype=dtype_of(call.rows["x"].array),
        _y_dtype=dtype_of(data.array),
        _is_masked=isinstance(y, np.ma.MaskedArray),
        _execution={key: settings.get(key) for key in ("threads", "backend", "devices")},
    )
