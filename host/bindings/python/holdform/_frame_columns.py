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


def _is_pandas_on_arrow(column: Column) -> bool:
    return is_from(getattr(column.to_native(), "dtype", None), "pandas", "ArrowDtype")


def unwrapped(column: Column) -> Column:
    """Arrow's own column, if pandas only wraps one."""
    if not _is_pandas_on_arrow(column):
        return column
    return nw.from_native(column.to_native().array.__arrow_array__(), series_only=True)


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


def holds_numbers(column: Column) -> bool:
    if column.dtype == nw.Object:
        first = next((item for item in column.to_native() if not is_missing(item)), None)
        return hasattr(first, "as_integer_ratio") and not isinstance(first, bool)
    return column.dtype.is_numeric()


def read(column: Column, name: str) -> Values:
    column = unwrapped(column)
    dtype = column.dtype
    if dtype in (nw.Date, nw.Datetime, nw.Duration):
        return _times(column)
    if dtype == nw.Decimal or dtype in WIDE_INTEGERS:
        # Arrow's own cast can miss the nearest double, and so put a knot beside its target.
        column = column.cast(nw.String).cast(nw.Float64)
    elif dtype == nw.Boolean:
        column = column.cast(nw.Int8)
    elif dtype == nw.Object or column.null_count() == len(column) and not dtype.is_numeric():
        return objects_of(column.to_list(), name)
    elif not dtype.is_numeric():
        raise TypeError(f"{name} holds {dtype}, but must hold numbers, dates or durations")

    native = column.to_native()
    if isinstance(getattr(native, "dtype", None), np.dtype) or not column.null_count():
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
    return nw.from_native(make(values, like), series_only=True).alias(like.name)


def taken_rows(column: Column, rows: Array) -> Column:
    native = column.to_native()
    if column.implementation.is_pandas():  # Taking from the Series would gather its index too.
        array = native.to_numpy() if isinstance(native.dtype, np.dtype) else native.array
        native = type(native)(array.take(rows), dtype=native.dtype, name=native.name, copy=False)
        return nw.from_native(native, series_only=True)
    return column[rows]
