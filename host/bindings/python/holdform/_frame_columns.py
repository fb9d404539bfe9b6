"""Columns to NumPy and back. Each library has its own way with nulls and time zones."""

import datetime
import re
import zoneinfo
from typing import Any, TypeAlias

import narwhals.stable.v2 as nw
import numpy as np

from holdform._clock import is_missing
from holdform._frame_values import Values, objects_of
from holdform._host import Array, is_from

Column: TypeAlias = "nw.Series[Any]"
WIDE_INTEGERS = (nw.Int128, nw.UInt128)  # NumPy lacks these.
_ARROW_STAND_INS = {
    "string_view": "large_string",
    "binary_view": "large_binary",
    "date64[ms]": "date32",
}


def wrapped(native: Any) -> Column:
    column: Column = nw.from_native(native, series_only=True)
    return column


def as_column(native: Any) -> "Column | None":
    """None unless it is a column of one of the libraries."""
    if is_from(native, "pyarrow", "Array"):
        import pyarrow as pa

        native = pa.chunked_array([native])
    elif is_from(native, "pandas", "Index") or is_from(
        native, "pandas.api.extensions", "ExtensionArray"
    ):
        import pandas as pd

        native = pd.Series(native)
    column = nw.from_native(native, series_only=True, pass_through=True)
    return column if isinstance(column, nw.Series) else None


def _native_type(column: Column) -> Any:
    native = column.to_native()
    return native.type if column.implementation.is_pyarrow() else native.dtype


def _is_pandas_on_arrow(column: Column) -> bool:
    return is_from(_native_type(column), "pandas", "ArrowDtype")


def unwrapped(column: Column) -> Column:
    """Arrow's own column if pandas only wraps one, in a type that both can work on."""
    native = column.to_native()
    if _is_pandas_on_arrow(column):
        native = native.array.__arrow_array__()
    elif is_from(_native_type(column), "pandas", "SparseDtype"):
        native = native.sparse.to_dense()
    if is_from(native, "pyarrow", "ChunkedArray") and str(native.type) in _ARROW_STAND_INS:
        native = native.cast(_ARROW_STAND_INS[str(native.type)])
    return wrapped(native)


def _zone(column: Column) -> datetime.tzinfo | None:
    if column.implementation.is_pandas():
        zone: datetime.tzinfo | None = column.to_native().dt.tz
        return zone
    if (name := getattr(column.dtype, "time_zone", None)) is None:
        return None
    if name == "UTC" or re.fullmatch(r"[+-]\d\d:?\d\d", name):
        return datetime.datetime.strptime(name.replace("UTC", "Z"), "%z").tzinfo
    return zoneinfo.ZoneInfo(name)


def _times(column: Column) -> Values:
    zone = None if column.dtype == nw.Duration else _zone(column)
    if zone and column.implementation.is_pandas():
        return Values(column.to_native().dt.tz_convert(None).to_numpy(), zone=zone)
    return Values(column.to_native().to_numpy(), zone=zone)


def holds_times(column: Column) -> bool:
    """Narwhals does not know every zone that pandas has."""
    is_zoned = is_from(_native_type(column), "pandas", "DatetimeTZDtype")
    return is_zoned or column.dtype in (nw.Date, nw.Datetime, nw.Duration)


def holds_numbers(column: Column) -> bool:
    column = unwrapped(column)
    if column.dtype == nw.Object:
        first = next((item for item in column.to_native() if not is_missing(item)), None)
        return hasattr(first, "as_integer_ratio") and not isinstance(first, bool)
    return column.dtype.is_numeric()


def read(column: Column, name: str) -> Values:
    column = unwrapped(column)
    dtype = column.dtype
    if holds_times(column):
        return _times(column)
    if dtype == nw.Decimal or dtype in WIDE_INTEGERS:
        # Arrow's own cast can miss the nearest double, and so put a knot beside its target.
        column = column.cast(nw.String).cast(nw.Float64)
    elif dtype == nw.Boolean:
        column = column.cast(nw.Int8)
    elif dtype == nw.Object or (column.null_count() == len(column) and not dtype.is_numeric()):
        return objects_of(column.to_list(), name)
    elif not dtype.is_numeric():
        shown = _native_type(column) if dtype == nw.Unknown else dtype
        raise TypeError(f"{name} holds {shown}, but must hold numbers, dates or durations")

    if isinstance(_native_type(column), np.dtype) or not column.null_count():
        values = Values(np.asarray(column.to_numpy()))
    elif column.dtype.is_integer():
        values = Values(column.fill_null(0).to_numpy(), column.is_null().to_numpy())
    else:
        values = Values(column.to_numpy())
    return Values(values.floats()) if values.array.dtype.kind == "f" else values


def _for_arrow(values: Values, like: Column) -> Any:
    import pyarrow as pa

    missing = values.missing()
    array = pa.array(values.array, mask=missing if missing.any() else None)
    if values.zone:
        array = array.cast(pa.timestamp(values.unit, like.to_native().type.tz))
    return pa.chunked_array([array])


def _for_polars(values: Values, like: Column) -> Any:
    import polars as pl

    series = pl.Series(values.array, nan_to_null=True)
    if values.nulls is not None:
        series = series.scatter(np.flatnonzero(values.nulls), None)
    if values.zone:
        series = series.dt.convert_time_zone(like.to_native().dtype.time_zone)
    return series


def _for_pandas(values: Values, like: Column) -> Any:
    import pandas as pd

    array: Any = values.array
    is_nullable = getattr(like.to_native().dtype, "na_value", None) is pd.NA
    if _is_pandas_on_arrow(like):
        array = pd.arrays.ArrowExtensionArray(_for_arrow(values, unwrapped(like)))
    elif values.kind == "numbers" and (is_nullable or values.nulls is not None):
        kind = pd.arrays.FloatingArray if array.dtype.kind == "f" else pd.arrays.IntegerArray
        array = kind(array, values.missing())
    elif values.zone:
        array = pd.DatetimeIndex(array).tz_localize("UTC").tz_convert(values.zone)
    elif values.kind == "dates" and values.unit == "D":
        array = array.astype(object)
    return pd.Series(array, copy=False)


def written(values: Values, like: Column) -> Column:
    """With the name and library of `like`, and its way of showing what is missing."""
    library = like.implementation
    make = (
        _for_pandas if library.is_pandas() else _for_polars if library.is_polars() else _for_arrow
    )
    return wrapped(make(values, like)).alias(like.name)


def taken_rows(column: Column, rows: Array) -> Column:
    native, dtype = column.to_native(), _native_type(column)
    if column.implementation.is_polars():
        return column[rows]
    if column.implementation.is_pyarrow():
        native = unwrapped(column).to_native().take(rows).cast(dtype)
    else:  # Taking from the Series would gather its index too.
        array = native.to_numpy() if isinstance(dtype, np.dtype) else native.array
        native = type(native)(array.take(rows), dtype=dtype, copy=False)
    return wrapped(native).alias(column.name)


def appended(column: Column, items: list[Any]) -> Column:
    """Raises TypeError, ValueError or OverflowError if the column's type cannot hold the items."""
    native, dtype = column.to_native(), _native_type(column)
    if column.implementation.is_pandas():
        import pandas as pd

        native = pd.Series([*native, *items], dtype=object)
        if column.dtype in (nw.Categorical, nw.Enum):
            native = native.astype("category")
        elif native.hasnans or not isinstance(dtype, np.dtype):
            native = pd.Series(pd.array(native.tolist()))  # This does not round integers to floats.
        else:
            native = native.infer_objects()
    elif column.null_count() == len(column):
        return nw.new_series(
            column.name, [None] * len(column) + items, backend=column.implementation
        )
    elif column.implementation.is_polars():
        native = native.cast(str) if column.dtype == nw.Enum else native.clone()
        native.append(type(native)(items, dtype=native.dtype))
    else:
        import pyarrow as pa

        native = pa.chunked_array([*native.chunks, pa.array(items, dtype)])
    return wrapped(native).alias(column.name)
