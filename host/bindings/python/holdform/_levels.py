"""The old positions and the new levels of an xarray call, brought to one scale."""

import datetime
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from holdform._attributes import level_attrs
from holdform._clock import Clock
from holdform._dates import as_dates, clock_of, instants
from holdform._storage import decoded, masked
from holdform._time_options import in_seconds
from holdform._units import conversion, is_time_reference, units_of


@dataclass(frozen=True)
class Regridding:
    dim: Hashable
    new_dim: Hashable
    coord: xr.DataArray  # The old positions, as given.
    x: xr.Variable  # These two hold numbers, datetime64 or timedelta64.
    at: xr.Variable
    conversion: tuple[float, float]  # The factor and offset that take `at` to the units of x.
    units: str | None  # What a derivative is per.
    coords: dict[Hashable, xr.Variable]  # The levels, and the coordinates that came with them.
    label: Hashable | None  # Which of those the levels are.


def positions(data: xr.DataArray | xr.Dataset, dim: Hashable, coord: Any) -> xr.DataArray:
    if not isinstance(coord, xr.DataArray):
        name = dim if coord is None else coord
        is_dataset = isinstance(data, xr.Dataset)
        names = list(data.variables if isinstance(data, xr.Dataset) else data.coords)
        if not isinstance(name, Hashable) or name not in names:
            kind = "variables" if is_dataset else "coordinates"
            raise ValueError(
                f"coord must be a DataArray or one of the {kind} {names}, not {name!r}"
            )
        coord = data[name]
    x: xr.DataArray = coord
    if x.sizes.get(dim) != data.sizes[dim]:
        raise ValueError(
            f"coord has sizes {dict(x.sizes)}, but data has {data.sizes[dim]} along {dim!r}"
        )
    xr.align(data, x, join="exact", copy=False)
    return x


def options_along(coord: xr.DataArray, options: dict[str, Any]) -> dict[str, Any]:
    kind = {"M": "dates", "O": "dates", "m": "durations"}.get(coord.dtype.kind, "numbers")
    if kind == "numbers" and is_time_reference(units_of(coord.attrs)) and options.get("log_x"):
        kind = "dates"  # Which have no logarithm, decoded or not.
    return in_seconds(options, "coord", kind)


def _name_dimension(
    levels: Any, dims: Collection[Hashable], dim: Hashable, x_name: Hashable, new_dim: Hashable
) -> tuple[Any, Hashable]:
    """The levels, and the dimension along which they run."""
    if isinstance(levels, xr.DataArray) and levels.ndim > 0:
        own = [name for name in levels.dims if name == dim or name not in dims]
        if new_dim not in own and len(own) != 1:
            raise ValueError(f"new_dim must say along which of {levels.dims} the levels run")
        if new_dim is None:
            new_dim = own[0]
        elif new_dim not in own:
            levels = levels.rename({own[0]: new_dim})
    elif np.ndim(levels) > 1:
        raise ValueError("levels must be a DataArray if it has more than one dimension")
    else:
        new_dim = next(name for name in (new_dim, x_name, dim) if name is not None)
    if new_dim != dim and new_dim in dims:
        raise ValueError(f"new_dim is {new_dim!r}, which data has already")
    return levels, new_dim


def _is_own_index(levels: xr.DataArray, dim: Hashable) -> bool:
    """Whether their coordinate repeats the levels, so that the units of either tell of both."""
    is_row = levels.dims == (dim,) and levels.chunks is None and levels.dtype.kind in "fiu"
    return is_row and dim in levels.coords and np.array_equal(levels, levels[dim])


def _unwrapped(value: Any) -> tuple[Any, dict[Any, Any]]:
    """The values and attributes of an xarray object, of a Pint quantity, or of one in the other."""
    attrs: dict[Any, Any] = {}
    if isinstance(value, xr.DataArray | xr.Variable):
        value, attrs = value.data, dict(value.attrs)
    if hasattr(value, "magnitude"):
        value, attrs = value.magnitude, attrs | {"units": f"{value.units:D}"}
    return value, attrs


def _as_array(levels: Any) -> Any:
    if isinstance(getattr(levels, "dtype", None), pd.DatetimeTZDtype):
        return pd.DatetimeIndex(levels)
    if hasattr(levels, "dask") and levels.ndim > 0:
        return levels
    array = np.atleast_1d(levels)
    if array.dtype.kind in "MU" and isinstance(levels, list | tuple):
        return np.fromiter(levels, object)  # One resolution for all could wrap a far date around.
    return array


def _decoded_times(variable: xr.Variable, name: str, calendar: Any) -> xr.Variable:
    """Numbers in units such as "days since 2000-01-01", as dates."""
    attrs = {"units": variable.attrs["units"], "calendar": variable.attrs.get("calendar", calendar)}
    numbers = xr.Variable(variable.dims, variable.data, attrs)
    dates = xr.decode_cf(xr.Dataset({name: numbers})).variables[name]
    if dates.dtype.kind != "O":
        return dates
    # NaN has been read as the reference date.
    known = np.where(np.isnan(numbers.data), np.array(None), dates.data)
    return xr.Variable(dates.dims, known, encoding={"calendar": attrs["calendar"]})


def _calendar(variable: xr.Variable) -> str:
    name = str(variable.attrs.get("calendar") or variable.encoding.get("calendar") or "standard")
    aliases = {"gregorian": "standard", "365_day": "noleap", "366_day": "all_leap"}
    return aliases.get(name.lower(), name.lower())


def _needs_dates(x: xr.Variable, values: Any, attrs: dict[Any, Any]) -> bool:
    """Whether x counts from a date, and the levels are dates or count in another way."""
    if not is_time_reference(units_of(x.attrs)) or x.dtype.kind not in "fiu":
        return False
    if values.dtype.kind in "MOU":
        return True
    other = xr.Variable((), 0, {"calendar": _calendar(x)} | attrs)
    differs = units_of(attrs) != units_of(x.attrs) or _calendar(other) != _calendar(x)
    return differs and is_time_reference(units_of(attrs))


def _on_clock(
    values: Any, attrs: dict[Any, Any], dims: tuple[Hashable, ...], x: xr.Variable, clock: Clock
) -> xr.Variable:
    """The levels as dates of the kind that x holds."""
    if values.dtype.kind in "fiu" and is_time_reference(units_of(attrs)):
        calendar = clock.calendar or x.encoding.get("calendar", "standard")
        values = _decoded_times(xr.Variable(dims, values, attrs), "levels", calendar).data
        if clock.zone and values.ndim == 1 and values.dtype.kind == "M":
            values = pd.DatetimeIndex(np.asarray(values), tz="UTC")
    if values.dtype.kind not in "MOU":
        held = f"dates in the calendar {clock.calendar!r}" if clock.calendar else x.dtype
        raise TypeError(f"levels holds {values.dtype}, but coord holds {held}")
    return xr.Variable(dims, as_dates(values, clock))


def _as_durations(values: Any) -> Any:
    """Takes text such as "6h", but no bare numbers, which pandas would read as nanoseconds."""
    kinds = str | datetime.timedelta | np.timedelta64
    if values.dtype.kind not in "OU" or not all(isinstance(v, kinds) for v in values.flat):
        return values
    if any(isinstance(v, str) and v.strip("+-. ").replace(".", "").isdigit() for v in values.flat):
        raise ValueError("levels holds a duration with no unit; write one such as '6h'")
    try:
        return pd.to_timedelta(values.ravel().tolist()).to_numpy().reshape(values.shape)
    except ValueError as error:
        raise ValueError(f"levels must hold durations such as '6h': {error}") from error


def _label(at: xr.Variable, attrs: dict[Any, Any], x: xr.Variable) -> xr.Variable:
    described = dict(x.attrs)
    if "formula_terms" in x.encoding:
        described["formula_terms"] = x.encoding["formula_terms"]
    label = at.copy(deep=False)
    label.attrs = level_attrs(described, attrs)
    label.encoding = {"_FillValue": None}  # CF allows a coordinate none.
    if at.ndim > 1 or "_FillValue" in label.attrs:
        label.encoding = {}
    if at.dtype.kind in "MOm":  # xarray sets these two itself when it writes.
        label.attrs = {k: v for k, v in label.attrs.items() if k not in ("units", "calendar")}
    return label


def regridding(
    data: xr.DataArray | xr.Dataset,
    dims: Collection[Hashable],
    dim: Hashable,
    levels: Any,
    coord: xr.DataArray,
    new_dim: Hashable | None,
) -> Regridding:
    """`dims` are those of the arrays to be resampled."""
    levels, new_dim = _name_dimension(levels, dims, dim, coord.name, new_dim)
    is_labelled = isinstance(levels, xr.DataArray) and levels.ndim > 0
    if is_labelled:
        xr.align(data, coord, levels, join="exact", copy=False, exclude={dim, new_dim})
    at_dims = levels.dims if is_labelled else (new_dim,)
    is_variable = isinstance(levels, xr.DataArray)
    values, attrs = _unwrapped(decoded(levels.variable) if is_variable else levels)
    values = _as_array(values)
    is_own_index = is_labelled and _is_own_index(levels, new_dim)
    if is_own_index and not units_of(attrs) and units_of(levels[new_dim].attrs):
        attrs["units"] = levels[new_dim].attrs["units"]

    source = decoded(coord.variable)
    if hasattr(source.data, "magnitude"):
        source = xr.Variable(source.dims, *_unwrapped(source))
    x = masked(source, coord.name or "coord")
    units = units_of(source.attrs)
    if _needs_dates(source, values, attrs):
        x = _decoded_times(xr.Variable(x.dims, x.data, source.attrs), "coord", "standard")

    scale = (1.0, 0.0)
    if clock := clock_of(x):
        shown = _on_clock(values, attrs, at_dims, x, clock)
        x, at, units = instants(x, clock), instants(shown, clock), "s"
        if values.dtype.kind in "fiu" and source.dtype.kind in "fiu":
            shown = xr.Variable(at_dims, values)
    else:
        shown = at = xr.Variable(at_dims, _as_durations(values) if x.dtype.kind == "m" else values)
        if {x.dtype.kind, at.dtype.kind} & set("Mm") and x.dtype.kind != at.dtype.kind:
            raise TypeError(f"levels holds {at.dtype}, but coord holds {x.dtype}")
        for name, array in (("coord", x), ("levels", at)):
            if array.dtype.kind not in "fiubm":
                raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
        given = units_of(attrs)
        if x.dtype.kind == "m":
            units = "s"
        elif units and given and units != given:
            scale = conversion(given, units)
        units = units or given

    coords = {name: c.variable for name, c in levels.coords.items()} if is_labelled else {}
    if is_own_index and units_of(attrs) and not units_of(coords[new_dim].attrs):
        coords[new_dim] = coords[new_dim].copy()
        coords[new_dim].attrs["units"] = attrs["units"]
    label = levels.name if is_labelled else None
    if at.ndim == 1 and new_dim not in coords:
        label = new_dim
    if label is not None and label not in coords:
        coords[label] = _label(shown, attrs, source)
    return Regridding(dim, new_dim, coord, x, at, scale, units, coords, label)
