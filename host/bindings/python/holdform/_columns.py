"""Resamples one xarray variable, at once or a Dask chunk at a time."""

import logging
from collections.abc import Hashable, Mapping
from typing import Any

import numpy as np
import xarray as xr

from holdform._attributes import derivative_attrs, value_attrs
from holdform._dates import seconds
from holdform._host import Array, result_type
from holdform._levels import Regridding
from holdform._query import ends_of, fills_of
from holdform._resample import resample
from holdform._status import Failure, report
from holdform._storage import (
    Storage,
    decoded,
    masked,
    packed_fill,
    prepare_packing,
    result_encoding,
)
from holdform._units import converted

log = logging.getLogger("holdform")

# Under these, no result lies beyond the data of its column. None allows any value.
_BOUNDED: dict[str, tuple[Any, ...] | None] = {
    "derivative": (0,),
    "monotonicity": ("strict",),
    "as_published": (False,),
    "smoothing": ("off",),
    **dict.fromkeys(["family", "slopes", "missing", "duplicates", "max_gap", "sign", "convexity"]),
    **dict.fromkeys(["zeta", "max_degree", "threads", "backend", "devices", "on_failure"]),
    **dict.fromkeys(["extrapolate", "crossing", "lone_sample", "log_x", "log_y", "x_period"]),
    "precision": None,
}


def stays_within_data(options: Mapping[str, Any]) -> bool:
    """False also for any option that is not known to be harmless."""
    family, slopes = options.get("family") or "variable", options.get("slopes") or "pchip"
    is_monotone = family in ("variable", "linear") or (
        family == "cubic" and slopes in ("pchip", "steffen")
    )
    if not set(ends_of(options.get("extrapolate"))) <= {"nan", "clamp", "error"}:
        return False
    return is_monotone and all(
        key in _BOUNDED and ((allowed := _BOUNDED[key]) is None or value in allowed)
        for key, value in options.items()
        if value is not None
    )


def copies_data(options: Mapping[str, Any]) -> bool:
    """Whether each result is a datum or missing, so that codes stay codes."""
    is_step = options.get("slopes") in ("nearest", "previous", "next")
    is_merged = options.get("duplicates") == "mean"
    return is_step and not is_merged and not options.get("log_y") and stays_within_data(options)


def _needs_true_values(options: Mapping[str, Any]) -> bool:
    """Whether packed numbers would give other results than their values."""
    return any(map(options.get, ("derivative", "log_y", "y_period"))) or bool(fills_of(options))


def _numbers(
    y: Array, x: Array, at: Array, scale: tuple[float, float], options: dict[str, Any]
) -> tuple[Array, Array, Array, dict[str, Any]]:
    if (missing := options.get("missing")) is not None and y.dtype.kind in "fiu":
        fill = y.dtype.type(missing) if y.dtype.kind == "f" else missing
        y = np.where(y == fill, np.nan, y)
        if x.dtype.kind == "M":  # A date's count of seconds could equal it by chance.
            options = {**options, "missing": None}
    if x.dtype.kind in "Mm":
        x, at = seconds(x, at)
    elif scale != (1, 0):
        at = converted(at, *scale, x, y)
    return y, x, at, options


def _array_block(
    y: Array,
    x: Array,
    at: Array,
    dydx: Array | None = None,
    *,
    scale: tuple[float, float],
    options: dict[str, Any],
) -> Array:
    y, x, at, options = _numbers(y, x, at, scale, options)
    values: Array = resample(x, y, at, dydx=dydx, **options)
    return values


def _dataset_block(
    y: Array,
    x: Array,
    at: Array,
    dydx: Array | None = None,
    *,
    scale: tuple[float, float],
    options: dict[str, Any],
    name: Hashable,
    storage: Storage,
    fill: float | None,
    empty_counts: dict[Hashable, int] | None,
) -> Array:
    """Here a column with no data is no failure."""
    y, x, at, options = _numbers(y, x, at, scale, options)
    quiet: dict[str, Any] = {**options, "on_failure": "ignore"}
    values, status = resample(x, y, at, dydx=dydx, return_status=True, **quiet)
    if status.any():
        is_empty = (status == Failure.TOO_FEW_POINTS) & (np.isnan(x) | np.isnan(y)).all(axis=-1)
        if count := int(np.count_nonzero(is_empty)):
            if empty_counts is None:
                log.info("a chunk of %r has %d wholly missing columns", name, count)
            else:
                empty_counts[name] = count
        on_failure = options.get("on_failure", "warn")
        report(np.where(is_empty, 0, status), on_failure, stacklevel=1, prefix=f"in {name!r}, ")
    if fill is not None:
        prepare_packing(values, name, storage, fill)
    return values


def _slopes(options: Mapping[str, Any]) -> list[xr.Variable]:
    return [] if options.get("dydx") is None else [options["dydx"]]


def _is_lazy(y: xr.Variable, grid: Regridding, options: Mapping[str, Any]) -> bool:
    return any(array.chunks is not None for array in (y, grid.x, grid.at, *_slopes(options)))


def is_beyond_precision(y: xr.Variable, options: Mapping[str, Any]) -> bool:
    return options.get("precision") == "single" and result_type(y.dtype) != "float32"


def _check_precision(
    y: xr.Variable, name: Hashable, grid: Regridding, options: Mapping[str, Any]
) -> None:
    """The library's refusal comes now, and not in a worker, and names the variable."""
    if options.get("precision") != "single":
        return
    x_row, y_row = (np.arange(2, dtype=result_type(each.dtype)) for each in (grid.x, y))
    try:
        resample(x_row, y_row, [], precision="single", backend="cpu")
    except ValueError as error:
        raise ValueError(f"in {name!r}, {error}") from None


def _apply(
    block: Any, y: xr.Variable, grid: Regridding, options: dict[str, Any], **keywords: Any
) -> xr.Variable:
    if _is_lazy(y, grid, options):
        options = {"threads": 1, **options}
    slopes = _slopes(options)
    options = {key: value for key, value in options.items() if key != "dydx"}
    dim, new_dim = grid.dim, grid.new_dim
    result: xr.Variable = xr.apply_ufunc(
        block,
        y,
        grid.x,
        grid.at,
        *slopes,
        kwargs={"scale": grid.conversion, "options": options, **keywords},
        input_core_dims=[[dim], [dim], [new_dim]] + [[dim]] * len(slopes),
        output_core_dims=[[new_dim]],
        exclude_dims={dim},
        keep_attrs=False,
        dask="parallelized",
        output_dtypes=[result_type(y.dtype)],
        dask_gufunc_kwargs={
            "allow_rechunk": True,
            "output_sizes": {new_dim: grid.at.sizes[new_dim]},
        },
    )
    return result


def _in_order(result: xr.Variable, dims: tuple[Hashable, ...], grid: Regridding) -> xr.Variable:
    return result.transpose(..., *(grid.new_dim if name == grid.dim else name for name in dims))


def _attrs(
    source: xr.Variable, grid: Regridding, options: dict[str, Any], is_packed: bool
) -> dict[Any, Any]:
    storage = Storage.of(source)
    # A valid range is in stored numbers, so it goes when their meaning changes.
    is_plain = (storage.scale, storage.offset, storage.is_unsigned) == (1, 0, False)
    in_range = stays_within_data(options) and (is_packed or is_plain)
    attrs = value_attrs(source.attrs, {grid.dim, grid.coord.name}, in_range, copies_data(options))
    if order := int(options.get("derivative", 0)):
        return derivative_attrs(attrs, order, grid.coord.name or grid.new_dim, grid.units)
    return attrs


def resample_array(data: xr.DataArray, grid: Regridding, options: dict[str, Any]) -> xr.Variable:
    unpack = _needs_true_values(options) or bool(_slopes(options))
    source = decoded(data.variable, unpack=unpack)
    _check_precision(source, data.name or "data", grid, options)
    result = _apply(_array_block, masked(source, data.name or "data"), grid, options)
    result.attrs = _attrs(source, grid, options, is_packed=False)
    return _in_order(result, data.dims, grid)


def resample_variable(
    variable: xr.Variable,
    name: Hashable,
    grid: Regridding,
    options: dict[str, Any],
    empty_counts: dict[Hashable, int],
) -> xr.Variable:
    """A variable of a Dataset. Unless it is lazy, its wholly missing columns are counted."""
    source = decoded(variable)
    _check_precision(source, name, grid, options)
    storage = Storage.of(source)
    encoding = result_encoding(
        source,
        is_bounded=stays_within_data(options),
        is_value=not options.get("derivative"),
        are_data=copies_data(options),
        constants=fills_of(options),
    )
    fill = packed_fill(encoding, storage)
    result = _apply(
        _dataset_block,
        masked(source, name),
        grid,
        options,
        name=name,
        storage=storage,
        fill=fill,
        empty_counts=None if _is_lazy(source, grid, options) else empty_counts,
    )
    result = _in_order(result, source.dims, grid)
    result.attrs = _attrs(source, grid, options, is_packed=fill is not None)
    result.encoding = encoding
    return result
