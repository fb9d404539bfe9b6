from __future__ import annotations

from typing import TYPE_CHECKING, Any, Literal, overload

import numpy as np

from holdform import _core
from holdform._call import data_call
from holdform._device import memory_of
from holdform._host import Host
from holdform._options import Family, Options, checked
from holdform._query import Crossing, Ends, query
from holdform._sampling import Evenly, Sampling, dtype_of, quantity_of
from holdform._status import check_on_failure, report

if TYPE_CHECKING:
    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from holdform._host import Array
    from holdform._status import OnFailure

    class _Keywords(Options, total=False):
        offsets: ArrayLike | None
        at_offsets: ArrayLike | None
        axis: int
        family: Family
        slopes: str | None
        tension: ArrayLike | None
        dydx: ArrayLike | None
        derivative: int
        extrapolate: Ends
        crossing: Crossing | None
        threads: int | None
        on_failure: OnFailure


_HOST = Host()
_HOST_TYPES = {np.ndarray, list, tuple, float, int, np.float64}  # None has a mask.


def _resample_curve(
    x: Array,
    y: Array,
    at: Array,
    settings: dict[str, Any],
    on_failure: OnFailure,
    return_status: bool,
) -> Any:
    """Skips the broadcasting, which would take most of the time of a loop over short curves."""
    check_on_failure(on_failure)
    out = np.empty(at.shape, y.dtype)
    failure = _core.resample_curve(x, y, at, out, settings)
    if failure:
        report(np.array(failure, np.uint8), on_failure, stacklevel=3)
    values = out if at.ndim else out[()]
    return (values, np.array(failure, np.uint8)) if return_status else values


@overload
def resample(
    x: ArrayLike,
    y: ArrayLike,
    at: ArrayLike | Evenly,
    out: Array | None = None,
    *,
    return_status: Literal[False] = False,
    **keywords: Unpack[_Keywords],
) -> Array: ...
@overload
def resample(
    x: ArrayLike,
    y: ArrayLike,
    at: ArrayLike | Evenly,
    out: Array | None = None,
    *,
    return_status: Literal[True],
    **keywords: Unpack[_Keywords],
) -> tuple[Array, Array]: ...
def resample(
    x: ArrayLike,
    y: ArrayLike,
    at: ArrayLike | Evenly,
    out: Array | None = None,
    *,
    offsets: ArrayLike | None = None,
    at_offsets: ArrayLike | None = None,
    axis: int = -1,
    family: Family = "variable",
    slopes: str | None = None,
    tension: ArrayLike | None = None,
    dydx: ArrayLike | None = None,
    derivative: int = 0,
    extrapolate: Ends = "nan",
    crossing: Crossing | None = None,
    threads: int | None = None,
    on_failure: OnFailure = "warn",
    return_status: bool = False,
    **options: Unpack[Options],
) -> Any:
    """Fits each curve of `y` and evaluates it at `at`, without storing the splines.

    The arguments are those of `fit` and of calling its result. The values go into `out` if that is
    given. With `return_status`, each curve's `Failure` is returned after them.

    An x that doubles back fails its curve, unless `crossing` is "first" or "last". Each point of
    `at` then takes that passage, in the order in which the data are stored.
    """
    settings = {
        "family": family,
        "slopes": slopes,
        "threads": threads,
        **query(quantity_of(derivative), extrapolate, crossing),
        **checked(options, family, slopes),
    }
    is_simple = out is None and offsets is None and at_offsets is None and tension is None
    is_simple = is_simple and dydx is None and type(axis) is int and axis in (-1, 0)
    if is_simple and {type(x), type(y), type(at)} <= _HOST_TYPES:
        x, y, at = _HOST.floats("x", x), _HOST.floats("y", y), _HOST.floats("at", at)
        if y.ndim == 1 and x.shape == y.shape and at.ndim <= 1:
            return _resample_curve(x, y, at, settings, on_failure, return_status)

    memory = memory_of(y=y, x=x, at=at, out=out, tension=tension, dydx=dydx)
    with memory.selected():
        call = data_call(memory, x, y, offsets, axis, tension=tension, dydx=dydx)
        sampling = Sampling(call, at, at_offsets)
        sampling.add_output(out, dtype_of(call.rows["y"].array))
        status = call.run(_core.resample, settings, on_failure)

    values = sampling.results(isinstance(y, np.ma.MaskedArray))
    return (values, status[..., 0]) if return_status else values
