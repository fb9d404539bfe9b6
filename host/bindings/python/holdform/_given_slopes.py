"""The `dydx` of an xarray call, as variables that line up with the data."""

from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from holdform._storage import decoded, masked


def slopes_of(
    y: xr.DataArray, dim: Hashable, dydx: Any, source: xr.DataArray | xr.Dataset
) -> xr.Variable:
    """`dydx` is a DataArray, the name of one in `source`, or an array like `y` or one row of it."""
    if isinstance(dydx, str):
        if dydx not in (source.variables if isinstance(source, xr.Dataset) else source.coords):
            raise ValueError(f"dydx is {dydx!r}, but data has no such variable or coordinate")
        dydx = source[dydx]
    elif not isinstance(dydx, xr.DataArray):
        if np.shape(dydx) not in (y.shape, (y.sizes[dim],)):
            raise ValueError(f"dydx has shape {np.shape(dydx)}, but data has {y.shape}")
        dydx = xr.DataArray(dydx, dims=y.dims if np.shape(dydx) == y.shape else [dim])
    if dim not in dydx.dims or not set(dydx.dims) <= set(y.dims):
        raise ValueError(f"dydx has the dimensions {dydx.dims}, but its data have {y.dims}")
    xr.align(y, dydx, join="exact", copy=False)
    return masked(decoded(dydx.variable), dydx.name or "dydx")


def slopes_by_variable(
    data: xr.Dataset, dim: Hashable, dydx: Any, resampled: list[Hashable]
) -> dict[Hashable, xr.Variable]:
    if dydx is None:
        return {}
    if not isinstance(dydx, Mapping):
        raise TypeError("for a Dataset, dydx maps variables to their slopes, as in {'T': 'dT_dz'}")
    for name in dydx.keys() - set(resampled):
        raise ValueError(f"dydx names {name!r}, but the variables resampled are {resampled}")
    return {name: slopes_of(data[name], dim, slopes, data) for name, slopes in dydx.items()}
