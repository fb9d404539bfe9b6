"""Resamples a Dataset, so that the result continues the file that it came from."""

from collections.abc import Hashable
from typing import Any

import numpy as np
import xarray as xr

from holdform._attributes import (
    REFERENCES,
    global_attrs,
    holds_codes,
    is_longitude,
    mend_measures,
    mend_references,
    named_by,
)
from holdform._columns import copies_data, is_beyond_precision, log, resample_variable
from holdform._given_slopes import slopes_by_variable
from holdform._levels import Regridding, regridding
from holdform._query import ends_of
from holdform._storage import stored_like

_OF_DATA_ALONE = ("derivative", "left_slope", "right_slope", "log_y", "y_period")


def _old_grid(data: xr.Dataset, dim: Hashable, coord: xr.DataArray) -> set[Hashable]:
    """The variables along dim that describe the old positions: bounds, and a formula's terms."""
    along = {name: v for name, v in data.variables.items() if dim in v.dims}
    names = {dim} | {name for name, variable in along.items() if variable is coord.variable}
    for variable in along.values():
        names.update(named_by(variable, "bounds"), named_by(variable, "climatology"))
    for name, variable in along.items():
        # A term with a dimension that its coordinate lacks is a field in its own right.
        if variable.ndim == 1 or name in names:
            terms = [term for term in named_by(variable, "formula_terms") if term in along]
            names.update(term for term in terms if set(along[term].dims) <= set(variable.dims))
    return names & along.keys()


def _without_inherited_names(data: xr.Dataset, dim: Hashable, coord: xr.DataArray) -> xr.DataArray:
    """xarray calls sigma * ps what it called ps, but the levels are no surface pressure."""
    if coord.name is not None:
        return coord
    factors = [v for v in data.variables.values() if set(v.dims) <= set(coord.dims) - {dim}]
    result = coord.copy(deep=False)
    for key in coord.attrs.keys() & {"standard_name", "long_name"}:
        if any(factor.attrs.get(key) == coord.attrs[key] for factor in factors):
            del result.attrs[key]
    return result


def _is_bare_integer(variable: xr.Variable) -> bool:
    """Where the quantities have units, such a variable is a date, an index or a flag."""
    keys = variable.attrs.keys() | variable.encoding.keys()
    stored = np.dtype(variable.encoding.get("dtype", variable.dtype))
    return stored.kind in "iu" and keys.isdisjoint({"units", "scale_factor", "add_offset"})


def _fits_doubles(variable: xr.Variable) -> bool:
    """False also if that could be known only by computing."""
    kind = variable.dtype.kind
    if kind == "f" or (kind in "iu" and variable.dtype.itemsize < 8):
        return True
    return kind in "iu" and variable.chunks is None and bool((abs(variable * 1.0) < 2**53).all())


def _options_for(data: xr.Dataset, name: Hashable, options: dict[str, Any]) -> dict[str, Any]:
    """A coordinate says where the results are, whatever they are, and so it takes no fill."""
    if name not in data.coords:
        return options
    own = {key: value for key, value in options.items() if key not in _OF_DATA_ALONE}
    ends = ends_of(options.get("extrapolate"))
    own["extrapolate"] = [end if isinstance(end, str) else "nan" for end in ends]
    if options.get("y_period") == 360 and is_longitude(name, data.variables[name]):
        own["y_period"] = 360
    if is_beyond_precision(data.variables[name], options):
        del own["precision"]
    return own


def _why_left_out(
    data: xr.Dataset, name: Hashable, others_have_units: bool, options: dict[str, Any]
) -> str | None:
    variable = data.variables[name]
    options = _options_for(data, name, options)
    if (
        copies_data(options)
        and _fits_doubles(variable)
        and not is_beyond_precision(variable, options)
    ):
        return None
    if holds_codes(variable):
        return "flags"
    if variable.dtype.kind not in "fiu":
        return f"of type {variable.dtype}"
    if name in data.coords and variable.dtype.kind != "f":
        return "integer labels"
    if others_have_units and _is_bare_integer(variable):
        return "integers without units"
    if is_longitude(name, variable) and options.get("y_period") != 360:
        return "a longitude, which may wrap"
    return None


def _check_not_ragged(data: xr.Dataset, dim: Hashable) -> None:
    for name, variable in data.variables.items():
        is_index = "instance_dimension" in variable.attrs and dim in variable.dims
        if is_index or variable.attrs.get("sample_dimension") == dim:
            raise ValueError(
                f"{name!r} says that {dim!r} holds many curves end to end; "
                "pass them to holdform.resample with offsets, or to holdform.group"
            )


def _is_same(a: xr.Variable, b: xr.Variable) -> bool:
    """Dask arrays are compared by name, so that nothing is computed."""
    if a.dims != b.dims or a.attrs.get("units") != b.attrs.get("units"):
        return False
    if a.chunks is not None and b.chunks is not None:
        return bool(a.data.name == b.data.name)
    return xr.DataArray(a).equals(xr.DataArray(b))


def _check_names(data: xr.Dataset, grid: Regridding, resampled: list[Hashable]) -> None:
    """The levels may share a name or a dimension with what stays only if they agree with it."""
    new_dim, size = grid.new_dim, grid.at.sizes[grid.new_dim]
    if new_dim != grid.dim and data.sizes.get(new_dim, size) != size:
        raise ValueError(f"new_dim is {new_dim!r}, which data has already with another length")
    for name in {new_dim, *grid.coords} & data.variables.keys():
        old, new = data.variables[name], grid.coords.get(name)
        if grid.dim in old.dims:
            agrees = name not in resampled
        elif new is None:
            agrees = old.dims == (new_dim,)
        else:
            agrees = (name != grid.label and new_dim not in new.dims) or _is_same(old, new)
        if not agrees:
            raise ValueError(
                f"the levels bring the name {name!r}, which data has already; "
                "rename them, or give another new_dim"
            )


def _call_text(grid: Regridding, options: dict[str, Any]) -> str:
    count = grid.at.sizes[grid.new_dim]
    settings = {"dim": grid.dim, "coord": grid.coord.name, "new_dim": grid.new_dim, **options}
    words = ", ".join(f"{key}={value!r}" for key, value in settings.items() if value is not None)
    return " ".join(f"holdform.xarray.resample({words}) to {count} levels".split())


def _note(left_out: dict[Hashable, str], empty_counts: dict[Hashable, int]) -> None:
    if left_out:
        listed = ", ".join(f"{name!r} ({why})" for name, why in left_out.items())
        log.warning("not resampled, and left out: %s", listed)
    if empty_counts:
        listed = ", ".join(f"{count} in {name!r}" for name, count in empty_counts.items())
        log.warning("wholly missing columns stay missing: %s", listed)


def _level_coords(data: xr.Dataset, grid: Regridding, levels: Any) -> dict[Hashable, xr.Variable]:
    """The coordinates that the levels and the positions bring, and that data lacks."""
    coords = {name: v.copy(deep=False) for name, v in grid.coords.items() if name not in data}
    if grid.label in coords and grid.label not in getattr(levels, "coords", ()):
        coords[grid.label] = stored_like(coords[grid.label], grid.coord.variable)
    others = set(grid.coord.dims) - {grid.dim, *data.dims}
    return coords | {name: c.variable for name, c in grid.coord.coords.items() if name in others}


def _resample_all(
    data: xr.Dataset,
    names: list[Hashable],
    grid: Regridding,
    options: dict[str, Any],
    slopes: dict[Hashable, xr.Variable],
    empty_counts: dict[Hashable, int],
) -> dict[Hashable, xr.Variable]:
    results = {
        name: resample_variable(
            data.variables[name],
            name,
            grid,
            {**_options_for(data, name, options), "dydx": slopes.get(name)},
            empty_counts,
        )
        for name in names
    }
    # A variable that gains dimensions has them in the order of one that had them all.
    orders = {
        frozenset(result.dims): result.dims
        for name, result in reversed(results.items())
        if result.ndim == data.variables[name].ndim
    }
    for name, result in results.items():
        if result.ndim > data.variables[name].ndim:
            results[name] = result.transpose(*orders.get(frozenset(result.dims), result.dims))
    return results


def _mend(
    result: xr.Dataset,
    along: list[Hashable],
    resampled: list[Hashable],
    added: set[Hashable],
    derivatives: set[Hashable],
) -> None:
    """Leaves no attribute that names a variable which has gone, or has another meaning now."""
    gone = set(along) - set(resampled) | derivatives
    auxiliary = [name for name in result.coords if name in added and name not in result.dims]
    for name, variable in result.variables.items():
        if name in added:  # Levels from another file may name that file's variables.
            absent = {n for key in REFERENCES for n in named_by(variable, key) if n not in result}
            mend_references(variable, gone | absent, [])
        elif name in resampled:
            mend_references(variable, gone, auxiliary)
            mend_measures(variable, along)
        else:
            mend_references(variable, gone, [])


def resample_dataset(
    data: xr.Dataset,
    dim: Hashable,
    levels: Any,
    coord: xr.DataArray,
    new_dim: Hashable | None,
    options: dict[str, Any],
    dydx: Any,
) -> xr.Dataset:
    _check_not_ragged(data, dim)
    along = [name for name, variable in data.variables.items() if dim in variable.dims]
    old_grid = _old_grid(data, dim, coord)
    fields = [name for name in along if name not in old_grid]
    has_units = any("units" in data.variables[name].attrs for name in fields if name != coord.name)
    reasons = {name: _why_left_out(data, name, has_units, options) for name in fields}
    names = [name for name, why in reasons.items() if why is None]
    dims = {each for name in names for each in data.variables[name].dims} | set(coord.dims)
    grid = regridding(data, dims, dim, levels, _without_inherited_names(data, dim, coord), new_dim)
    if coord.name in names and coord.name in grid.coords:  # As for coord=data.p / 100.
        names.remove(coord.name)
    if not names:
        raise ValueError(f"data has no variable of numbers to resample along {dim!r}")
    _check_names(data, grid, names)
    slopes = slopes_by_variable(data, dim, dydx, names)

    empty_counts: dict[Hashable, int] = {}
    kept = data.drop_vars(along)
    coords = _level_coords(kept, grid, levels)
    result = kept.assign_coords(coords).assign(
        _resample_all(data, names, grid, options, slopes, empty_counts)
    )
    result = result.set_coords([name for name in names if name in data.coords])
    order = [grid.new_dim if name == dim else name for name in data.variables]
    result = result[[n for n in dict.fromkeys([*order, *result.variables]) if n in result]]
    result = (result.isel({grid.new_dim: 0}) if np.ndim(levels) == 0 else result).copy()

    derivatives = set(names) - set(data.coords) if options.get("derivative") else set()
    _mend(result, along, names, set(coords), derivatives)
    old_positions = [coord.variable, *([data.variables[dim]] if dim in data.variables else [])]
    call = _call_text(grid, {**options, "dydx": list(slopes) or None})
    result.attrs = global_attrs(data.attrs, old_positions, call)
    unlimited = {grid.new_dim if d == dim else d for d in data.encoding.get("unlimited_dims", ())}
    result.encoding = {"unlimited_dims": unlimited & set(result.dims)} if unlimited else {}
    _note({name: why for name, why in reasons.items() if why}, empty_counts)
    return result
