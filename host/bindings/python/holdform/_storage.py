"""How a file stores a variable: packing, fill values and valid ranges, which xarray half hides."""

import math
from collections.abc import Hashable
from typing import Any, NamedTuple

import numpy as np
import xarray as xr

from holdform._host import Array, result_type
from holdform._options import warn_caller

VALID = ("valid_range", "valid_min", "valid_max")
_PACKING = ("scale_factor", "add_offset")
_FILLS = ("_FillValue", "missing_value")
_COMPRESSION = (
    *("zlib", "szip", "zstd", "bzip2", "blosc", "compression", "compression_opts", "complevel"),
    *("shuffle", "blosc_shuffle", "szip_coding", "szip_pixels_per_block", "fletcher32"),
    *("compressor", "compressors"),
)
# What NetCDF leaves where nothing was written. Bytes have no such value.
_DEFAULT_FILLS = {
    "int16": -32767,
    "uint16": 65535,
    "int32": -2147483647,
    "uint32": 4294967295,
    "int64": -9223372036854775806,
    "uint64": 18446744073709551614,
    "float32": 9.969209968386869e36,
    "float64": 9.969209968386869e36,
}


class InvalidValuesWarning(RuntimeWarning):
    """Some values lie outside their variable's `valid_range`, `valid_min` or `valid_max`."""


class Storage(NamedTuple):
    dtype: np.dtype[Any]
    is_unsigned: bool
    scale: float
    offset: float

    @classmethod
    def of(cls, variable: xr.Variable) -> "Storage":
        encoding = variable.encoding
        return cls(
            np.dtype(encoding.get("dtype", variable.dtype)),
            str(encoding.get("_Unsigned")).lower() == "true",
            np.asarray(encoding.get("scale_factor", 1), float).item(),
            np.asarray(encoding.get("add_offset", 0), float).item(),
        )

    @property
    def is_integer(self) -> bool:
        return self.dtype.kind in "iu"

    def number(self, attribute: Any) -> float:
        """What an attribute of the stored type stands for, before unpacking."""
        wraps = self.is_unsigned and attribute < 0
        return float(attribute) + (256**self.dtype.itemsize if wraps else 0)

    def packed(self, values: Array) -> Array:
        if self.scale == 1 and self.offset == 0:
            return values
        return (values.astype(np.float64) - self.offset) / self.scale


def decoded(variable: xr.Variable, *, unpack: bool = True) -> xr.Variable:
    """Applies the fill values and packing that are attributes still, as xarray would have."""
    held = {} if unpack else {key: variable.attrs[key] for key in variable.attrs.keys() & _PACKING}
    pending = variable.attrs.keys() & {*_PACKING, *_FILLS, "_Unsigned"}
    if variable.dtype.kind not in "fiu" or not pending - held.keys():
        return variable
    variable = variable.to_base_variable().copy(deep=False)
    variable.attrs = {key: value for key, value in variable.attrs.items() if key not in held}
    variable.encoding = {k: v for k, v in variable.encoding.items() if k not in pending}
    dataset = xr.decode_cf(
        xr.Dataset({"values": variable}),
        decode_times=False,
        decode_timedelta=False,
        decode_coords=False,
    )
    result = dataset.variables["values"]
    result.attrs.update(held)
    return result


def _default_fill(variable: xr.Variable) -> float | None:
    encoding = variable.encoding
    if "source" not in encoding or "_FillValue" in encoding or "_Unsigned" in encoding:
        return None
    return _DEFAULT_FILLS.get(Storage.of(variable).dtype.name)


def _valid_range(variable: xr.Variable, name: Hashable) -> tuple[float, float]:
    """In stored numbers."""
    attrs, storage = variable.attrs, Storage.of(variable)
    ends = attrs.get("valid_range", [attrs.get("valid_min"), attrs.get("valid_max")])
    limits = [-np.inf, np.inf]
    if np.shape(ends) != (2,):
        warn_caller(f"the valid_range of {name!r} is no pair, and is unused", InvalidValuesWarning)
        return -np.inf, np.inf
    for side, end in enumerate(ends):
        kind = np.asarray(end).dtype.kind
        if kind == "f" and storage.is_integer:  # Against CF, many files give it unpacked.
            limits[side if storage.scale > 0 else 1 - side] = float(
                np.rint(storage.packed(np.asarray(end)))
            )
        elif kind in "fiu":
            limits[side] = storage.number(end)
    return limits[0], limits[1]


def _mask_block(
    values: Array,
    name: Hashable,
    storage: Storage,
    fill: float | None,
    valid: tuple[float, float],
    is_as_read: bool,
) -> Array:
    stored = storage.packed(values)
    if storage.is_integer and stored is not values:
        stored = np.rint(stored)
    missing = np.zeros(values.shape, bool) if fill is None else stored == fill
    invalid = ((stored < valid[0]) | (stored > valid[1])) & ~missing
    if count := np.count_nonzero(invalid):
        fate = "are skipped" if is_as_read else "are used, since the range may be out of date"
        message = f"{count} values of {name!r} lie outside its valid range, and {fate}"
        warn_caller(message, InvalidValuesWarning)
        missing |= invalid & is_as_read
    values = values.astype(result_type(values.dtype), copy=False)
    return np.where(missing, np.nan, values) if missing.any() else values


def masked(variable: xr.Variable, name: Hashable) -> xr.Variable:
    """Puts NaN for the unwritten and invalid values, which xarray reads as data.

    Arithmetic keeps attributes but clears the encoding, so a range is trusted only beside that.
    """
    if variable.dtype.kind not in "fiu":
        return variable
    fill, valid = _default_fill(variable), _valid_range(variable, name)
    if fill is None and valid == (-np.inf, np.inf):
        return variable
    result: xr.Variable = xr.apply_ufunc(
        _mask_block,
        variable.to_base_variable(),
        kwargs={
            "name": name,
            "storage": Storage.of(variable),
            "fill": fill,
            "valid": valid,
            "is_as_read": "dtype" in variable.encoding,
        },
        dask="parallelized",
        output_dtypes=[result_type(variable.dtype)],
    )
    return result


def result_encoding(
    source: xr.Variable, *, is_bounded: bool, is_value: bool, are_data: bool, constants: list[float]
) -> dict[str, Any]:
    """Packing lasts only where no result can overflow it, and a fill value can stand for NaN.

    Plain integers last only if the results `are_data`. The `constants` beyond the ends are results
    too, so a fill value that equals one goes.
    """
    old, storage = source.encoding, Storage.of(source)
    references = ("coordinates", "cell_measures", "grid_mapping")
    encoding = {key: old[key] for key in (*_COMPRESSION, *references) if key in old}
    # xarray writes one fill value, under either name or both.
    fills = {key: np.ravel(old[key])[0] for key in _FILLS if old.get(key) is not None}
    fills = dict.fromkeys(fills, next(iter(fills.values()), None))
    packing = {key: old[key] for key in _PACKING if key in old}
    if not storage.is_integer:
        is_taken = any(math.isclose(c, v, rel_tol=1e-6) for c in constants for v in fills.values())
        return encoding | fills if is_value and not packing and not is_taken else encoding
    if not fills and (default := _default_fill(source)) is not None:
        fills = {"_FillValue": storage.dtype.type(default)}
    if (packing or are_data) and fills and is_bounded:
        return encoding | fills | packing | {k: old[k] for k in ("dtype", "_Unsigned") if k in old}
    return encoding


def packed_fill(encoding: dict[str, Any], storage: Storage) -> float | None:
    """The stored number that stands for NaN, if the encoding packs."""
    if not encoding.keys() & _PACKING:
        return None
    return storage.number(next(encoding[k] for k in _FILLS if k in encoding))


def _fits(numbers: Array, dtype: np.dtype[Any]) -> bool:
    with np.errstate(invalid="ignore", over="ignore"):
        return dtype.kind in "fiu" and np.array_equal(numbers.astype(dtype), numbers)


def stored_like(levels: xr.Variable, x: xr.Variable) -> xr.Variable:
    """The levels with the old positions' units of time, and their type if that is exact."""
    if levels.chunks is not None or not isinstance(levels.dtype, np.dtype):
        return levels
    if levels.dtype.kind in "fiu":
        values = levels.values.astype(x.dtype) if _fits(levels.values, x.dtype) else levels.values
        return xr.Variable(levels.dims, values, levels.attrs, levels.encoding)
    old = x.encoding | x.attrs
    if "units" not in old or levels.size == 0:
        return levels
    result = levels.copy(deep=False)
    result.encoding |= {key: old[key] for key in ("units", "calendar") if key in old}
    result.encoding["dtype"] = np.dtype(np.float64)
    is_duration = levels.dtype.kind == "m"
    coder = xr.coders.CFTimedeltaCoder() if is_duration else xr.coders.CFDatetimeCoder()
    if _fits(coder.encode(result).values, dtype := Storage.of(x).dtype):
        result.encoding["dtype"] = dtype
    return result


def prepare_packing(values: Array, name: Hashable, storage: Storage, fill: float) -> None:
    """Moves a result that would be packed as the fill value to the next number on its side."""
    stored = storage.packed(values)
    limits = np.iinfo(f"u{storage.dtype.itemsize}" if storage.is_unsigned else storage.dtype)
    # Files that were joined have the packing of the first, which may not hold the others.
    if ((stored < limits.min - 0.5) | (stored > limits.max + 0.5)).any():
        warn_caller(
            f"the values of {name!r} overflow the packing in its encoding; "
            "call drop_encoding() before writing them",
            RuntimeWarning,
        )
    steps = stored - fill
    hit = abs(steps) <= 0.5
    values[hit] = (fill + np.copysign(1, steps[hit])) * storage.scale + storage.offset
