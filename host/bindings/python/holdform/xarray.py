"""Resampling of xarray DataArrays and Datasets, lazily where they hold Dask arrays."""

from collections.abc import Hashable, Sequence
from typing import Any, TypeVar

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

import holdform
from holdform._columns import resample_array
from holdform._dataset import resample_dataset
from holdform._given_slopes import slopes_of
from holdform._layers import remap
from holdform._levels import options_along, positions, regridding
from holdform._options import without_ignored
from holdform._storage import InvalidValuesWarning

__all__ = ["InvalidValuesWarning", "remap", "resample"]

_Data = TypeVar("_Data", xr.DataArray, xr.Dataset)


def resample(
    data: _Data,
    dim: Hashable,
    levels: ArrayLike | Sequence[Any] | xr.DataArray,
    *,
    coord: Hashable | xr.DataArray | None = None,
    new_dim: Hashable | None = None,
    dydx: Any = None,
    **options: Any,
) -> _Data:
    """Resamples each column of `data` along `dim` to `levels`.

    `coord` gives the position of each point, as a variable's name or a DataArray, and may differ
    in each column. By default it is the coordinate of `dim`. `levels` is a number, a row, or a
    DataArray, which may differ in each column too. Levels in other `units` than `coord` are
    converted, or refused. Dates, in any calendar or zone, and durations count in seconds,
    and `max_gap` and `x_period` may then be durations. Points are never sorted.

    `new_dim` takes the place of `dim`. By default it is the dimension of `levels` that `data`
    lacks, or else the name of `coord`. The attributes that are still true are kept, and so are the
    coordinates that do not depend on `dim`. The options are those of `holdform.resample`; a Dask
    chunk takes one thread unless `threads` says otherwise.

    `dydx` has the slopes that are known, per unit of `coord`, as a DataArray or a name. For a
    Dataset it maps variables to those.

    Of a Dataset, every variable of numbers along `dim` is resampled, and those that do not lie on
    it are kept. Its wholly missing columns are no failure, and `history` gains a line.
    """
    if not isinstance(data, xr.DataArray | xr.Dataset):
        raise TypeError(f"data must be a DataArray or a Dataset, not {type(data).__name__}")
    if dim not in data.dims:
        raise ValueError(f"dim is {dim!r}, but the dimensions of data are {tuple(data.dims)}")
    for keyword in options.keys() & {"out", "offsets", "at_offsets", "axis", "return_status"}:
        raise TypeError(f"{keyword} does not apply to a {type(data).__name__}")
    x = positions(data, dim, coord)
    options = options_along(x, options)
    # A bad option fails now and not in a worker, and one with no effect warns only once.
    holdform.resample([], np.empty((0, 0)), [], dydx=None if dydx is None else [], **options)
    options = without_ignored(options)
    if isinstance(data, xr.Dataset):
        return resample_dataset(data, dim, levels, x, new_dim, options, dydx)
    if dydx is not None:
        options["dydx"] = slopes_of(data, dim, dydx, data)

    grid = regridding(data, data.dims, dim, levels, x, new_dim)
    stale = [name for name in data.coords if dim in data[name].dims or name == grid.new_dim]
    kept = data.coords.to_dataset().drop_vars(stale).coords
    result = xr.DataArray(resample_array(data, grid, options), kept)
    result.name = data.name
    result = result.assign_coords(
        {name: v for name, v in grid.coords.items() if name == grid.label or name not in kept}
    )
    return result.isel({grid.new_dim: 0}) if np.ndim(levels) == 0 else result
