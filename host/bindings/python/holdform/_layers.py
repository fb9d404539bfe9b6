"""Conservative remapping of xarray DataArrays and Datasets."""

import logging
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np
import xarray as xr
from numpy.typing import ArrayLike

import holdform
from holdform._attributes import (
    global_attrs,
    holds_codes,
    level_attrs,
    mend_measures,
    mend_references,
    method_along,
    named_by,
    value_attrs,
)
from holdform._host import Array, result_type
from holdform._storage import decoded, masked
from holdform._units import conversion, units_of

log = logging.getLogger("holdform")

_Data = TypeVar("_Data", xr.DataArray, xr.Dataset)
_OLD, _NEW = "_old_edge", "_new_edge"


class _Layers(NamedTuple):
    """The two edges of each layer, which lie along one dimension."""

    first: xr.Variable
    second: xr.Variable


def _numbers(edges: xr.DataArray, name: str) -> xr.Variable:
    if edges.dtype.kind not in "fiuMm":
        raise TypeError(f"{name} must hold real numbers, datetime64 or timedelta64")
    numbers = masked(decoded(edges.variable), name).to_base_variable()
    # The differences of integers could wrap around.
    return numbers.astype(np.float64) if numbers.dtype.kind in "iu" else numbers


def _own_dimension(edges: xr.DataArray, dims: set[Hashable], name: str) -> Hashable:
    own = [dim for dim in edges.dims if dim not in dims]
    if len(own) != 1:
        raise ValueError(f"{name} has the dimensions {edges.dims}; the data must lack just one")
    return own[0]


def _old_layers(edges: xr.DataArray, dims: set[Hashable], dim: Hashable, count: int) -> _Layers:
    own = _own_dimension(edges, dims, "edges")
    numbers = _numbers(edges, "edges")
    if dim in edges.dims and edges.sizes[own] == 2 and edges.sizes[dim] == count:
        return _Layers(numbers.isel({own: 0}), numbers.isel({own: 1}))
    if dim in edges.dims or edges.sizes[own] != count + 1:
        raise ValueError(
            f"edges has the sizes {dict(edges.sizes)}, but {count} layers need {count + 1} edges "
            f"along a dimension of their own, or two bounds for each along {dim!r}"
        )
    return _between(numbers, own, dim)


def _between(edges: xr.Variable, own: Hashable, dim: Hashable) -> _Layers:
    renamed = xr.Variable([dim if name == own else name for name in edges.dims], edges.data)
    return _Layers(renamed.isel({dim: slice(-1)}), renamed.isel({dim: slice(1, None)}))


def _joined(first: Array, second: Array) -> tuple[Array, bool]:
    """Bounds as edges, and whether a missing layer must stand between each layer and the next."""
    if np.array_equal(second[..., :-1], first[..., 1:], equal_nan=True):
        return np.concatenate([first[..., :1], second], axis=-1), False
    first = np.where(first == second, np.nan, first)  # A vanished layer may lie anywhere.
    low, high = np.minimum(first, second), np.maximum(first, second)
    descends = (low < np.fmax.accumulate(low, axis=-1)).any(axis=-1, keepdims=True)
    start, stop = np.where(descends, high, low), np.where(descends, low, high)
    # Bounds that differ only by rounding to float32 are one edge.
    thinner = np.minimum((high - low)[..., :-1], (high - low)[..., 1:])
    margin = np.minimum(4 * np.finfo(np.float32).eps * abs(stop[..., :-1]), thinner / 1024)
    meets = abs(start[..., 1:] - stop[..., :-1]) <= margin
    start[..., 1:] = np.where(meets, stop[..., :-1], start[..., 1:])
    return np.stack([start, stop], axis=-1).reshape(*start.shape[:-1], -1), True


def _block(
    means: Array, first: Array, second: Array, new_edges: Array, options: dict[str, Any]
) -> Array:
    if first.dtype.kind in "Mm":
        origin = np.sort(new_edges, axis=None)[0]
        first, second, new_edges = (
            (times - origin) / np.timedelta64(1, "s") for times in (first, second, new_edges)
        )
    edges, has_gaps = _joined(first, second)
    if has_gaps:
        spaced = np.full((*means.shape[:-1], edges.shape[-1] - 1), np.nan, result_type(means.dtype))
        spaced[..., ::2] = means
        means = spaced
    values: Array = holdform.remap(edges, means, new_edges, **options)
    return values


def _remap_variable(
    variable: xr.Variable,
    name: Hashable,
    old: _Layers,
    new_edges: xr.Variable,
    dims: tuple[Hashable, Hashable],
    options: dict[str, Any],
) -> xr.Variable:
    dim, new_dim = dims
    source = decoded(variable)
    given = method_along(source.attrs, dim)
    if given not in (None, "mean", "point", "sum"):
        raise ValueError(f"{name} has the cell_methods '{dim}: {given}', which no remap keeps")
    options = {"amounts": given == "sum", **options}
    if any(array.chunks is not None for array in (source, old.first, new_edges)):
        options = {"threads": 1, **options}
    result: xr.Variable = xr.apply_ufunc(
        _block,
        masked(source, name).to_base_variable(),
        *old,
        new_edges,
        kwargs={"options": options},
        input_core_dims=[[dim], [dim], [dim], [_NEW]],
        output_core_dims=[[new_dim]],
        exclude_dims={dim},
        keep_attrs=False,
        dask="parallelized",
        output_dtypes=[result_type(source.dtype)],
        dask_gufunc_kwargs={
            "allow_rechunk": True,
            "output_sizes": {new_dim: new_edges.sizes[_NEW] - 1},
        },
    )
    result.attrs = value_attrs(source.attrs, {dim}, in_range=False)
    method = f"{new_dim}: {'sum' if options['amounts'] else 'mean'}"
    result.attrs["cell_methods"] = f"{result.attrs.get('cell_methods', '')} {method}".strip()
    return result.transpose(..., *(new_dim if own == dim else own for own in variable.dims))


def _find_edges(data: xr.DataArray | xr.Dataset, dim: Hashable, edges: Any) -> xr.DataArray:
    known = data.variables if isinstance(data, xr.Dataset) else data.coords.variables
    if edges is None:
        bounds = named_by(known[dim], "bounds") if dim in known else []
        if not bounds or bounds[0] not in known:
            raise ValueError(f"the data have no CF bounds for {dim!r}; give edges")
        edges = bounds[0]
    if isinstance(edges, str):
        if edges not in known:
            raise ValueError(f"edges is {edges!r}, but the variables are {list(known)}")
        edges = data[edges]
    if not isinstance(edges, xr.DataArray):
        if np.ndim(edges) != 1:
            raise ValueError("edges must be a DataArray if it is not one row")
        edges = xr.DataArray(np.asarray(edges), dims=[_OLD])
    found: xr.DataArray = edges
    xr.align(data, found, join="exact", copy=False)
    return found


def _description(
    data: xr.DataArray | xr.Dataset, dim: Hashable, edges: xr.DataArray
) -> dict[Any, Any]:
    """The attributes of the old edges. Bounds have those of their coordinate."""
    for coord in data.coords.values():
        if edges.name in named_by(coord.variable, "bounds"):
            return {**coord.attrs, **edges.attrs}
    is_bare = edges.dims == (_OLD,) and dim in data.coords
    return dict(data[dim].attrs if is_bare else edges.attrs)


def _new_edges(
    given: Any, dims: set[Hashable], old: _Layers, units: str | None
) -> tuple[xr.Variable, xr.Variable]:
    """Along _NEW: as they were given, and in the units of the old edges."""
    if not isinstance(given, xr.DataArray):
        if np.ndim(given) != 1:
            raise ValueError("new_edges must be a DataArray if it is not one row")
        is_time = old.first.dtype.kind == "M" and np.asarray(given).dtype.kind in "OU"
        given = xr.DataArray(np.asarray(given, "datetime64[ns]" if is_time else None), dims=[_NEW])
    own = _own_dimension(given, dims, "new_edges")
    numbers = _numbers(given, "new_edges")
    kinds = {numbers.dtype.kind, old.first.dtype.kind}
    if kinds & set("Mm") and len(kinds) > 1:
        raise TypeError(f"new_edges holds {numbers.dtype}, but edges holds {old.first.dtype}")
    if numbers.sizes[own] < 2:
        raise ValueError("new_edges needs two entries or more")
    shown = xr.Variable([_NEW if name == own else name for name in numbers.dims], numbers.data)
    own_units = units_of(given.attrs)
    if not units or not own_units or units == own_units:
        return shown, shown
    factor, offset = conversion(own_units, units, ("new_edges", "edges"))
    return shown, shown * factor + offset


def _free_name(wanted: str, sizes: Any, size: int) -> str:
    return wanted if sizes.get(wanted, size) == size else _free_name(wanted + "_", sizes, size)


def _is_tracer(data: xr.Dataset, name: Hashable, dim: Hashable, edges: xr.DataArray) -> bool:
    """As opposed to a code, or to something that describes the old layers."""
    described = {
        named
        for variable in data.variables.values()
        for key in ("bounds", "climatology", "formula_terms")
        for named in named_by(variable, key)
    }
    variable = data.variables[name]
    if dim not in variable.dims or name == edges.name or name in described:
        return False
    if variable.dtype.kind not in "fiu" or holds_codes(variable):
        log.warning("%r holds no quantity to remap, and is left out", name)
        return False
    return True


def remap(
    data: _Data,
    dim: Hashable,
    new_edges: ArrayLike | Sequence[Any] | xr.DataArray,
    *,
    edges: Hashable | ArrayLike | xr.DataArray | None = None,
    new_dim: Hashable | None = None,
    **options: Any,
) -> _Data:
    """Remaps the layers along `dim` to those between `new_edges`, and conserves each total.

    `edges` is a row, a DataArray or a variable's name. It has two bounds for each layer, or one
    entry more than there are layers along a dimension of its own. By default it is the CF `bounds`
    of `dim`, which only a Dataset can hold. `new_edges` is a row, or a DataArray with a dimension
    of its own, whose `units` are converted. Either may differ in each column, and may hold dates.

    `new_dim` takes the place of `dim`, and by default its name. The middles of the new layers are
    a coordinate, and a Dataset gets their bounds too. Of a Dataset, every variable of numbers along
    `dim` is remapped, and those that do not lie on it are kept.

    The options are those of `holdform.remap`. Unless `amounts` is given, a variable holds amounts
    if its `cell_methods` say that it is a sum along `dim`.
    """
    if not isinstance(data, xr.DataArray | xr.Dataset):
        raise TypeError(f"data must be a DataArray or a Dataset, not {type(data).__name__}")
    if dim not in data.dims:
        raise ValueError(f"dim is {dim!r}, but the dimensions of data are {tuple(data.dims)}")
    for keyword in options.keys() & {"out", "offsets", "new_offsets", "axis", "return_status"}:
        raise TypeError(f"{keyword} does not apply to a {type(data).__name__}")
    holdform.remap(
        [0], np.empty((0, 0)), [0], **options
    )  # A bad option fails now, not in a worker.
    new_dim = dim if new_dim is None else new_dim
    if new_dim != dim and new_dim in data.dims:
        raise ValueError(f"new_dim is {new_dim!r}, which data has already")

    found = _find_edges(data, dim, edges)
    if isinstance(data, xr.DataArray):
        tracers = {data.name or "data": data.variable}
    else:
        names = [name for name in data.data_vars if _is_tracer(data, name, dim, found)]
        tracers = {name: data.variables[name] for name in names}
    if not tracers:
        raise ValueError(f"data has no variable to remap along {dim!r}")
    dims = {name for variable in tracers.values() for name in variable.dims}
    old = _old_layers(found, dims, dim, data.sizes[dim])
    described = _description(data, dim, found)
    given_attrs = {}
    if isinstance(new_edges, xr.DataArray):
        shared = set(new_edges.dims) & dims - {dim}
        xr.align(data, new_edges, join="exact", copy=False, exclude=set(new_edges.dims) - shared)
        given_attrs = new_edges.attrs
    shown, new = _new_edges(new_edges, dims - {dim}, old, units_of(described))
    results: dict[Hashable, xr.Variable] = {
        name: _remap_variable(variable, name, old, new, (dim, new_dim), options)
        for name, variable in tracers.items()
    }

    layers: _Layers = _between(shown, _NEW, new_dim)
    middles: xr.Variable = layers.first + (layers.second - layers.first) / 2
    middles.attrs = level_attrs(described, given_attrs)
    label = new_dim if middles.ndim == 1 else f"{new_dim}_middle"
    whole = data if isinstance(data, xr.Dataset) else data.coords.to_dataset()
    gone = [n for n, v in whole.variables.items() if dim in v.dims or n in (found.name, new_dim)]
    kept = whole.drop_vars(gone).copy()
    if isinstance(data, xr.DataArray):
        (values,) = results.values()
        return xr.DataArray(values, kept.coords, name=data.name).assign_coords({label: middles})

    middles.attrs["bounds"] = f"{new_dim}_bnds"
    vertex: str = _free_name("bnds", kept.sizes, 2)
    bounds: xr.Variable = xr.Variable(
        (*middles.dims, vertex), np.stack([side.data for side in layers], -1)
    )
    result = kept.assign(results).assign_coords({label: middles})
    result[middles.attrs["bounds"]] = bounds
    result.variables[label].encoding["_FillValue"] = None if middles.ndim == 1 else np.nan
    if middles.dtype.kind == "M":  # Or the bounds could be written in other units.
        result.variables[label].encoding.update(units="seconds since 1970-01-01", dtype="float64")
    for name, variable in result.variables.items():
        if name != label:
            mend_references(variable, set(gone) - {label, *results}, [])
        if name in results:
            mend_measures(variable, gone)
    call = f"holdform.xarray.remap along {dim}" + "".join(
        f", {k}={v!r}" for k, v in options.items()
    )
    result.attrs = global_attrs(data.attrs, [middles], call)
    return result
