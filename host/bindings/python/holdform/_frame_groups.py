"""Finds each row's group. Narwhals cannot number keys, so each library does it in its own way."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import narwhals.stable.v2 as nw
import numpy as np

from holdform._frame_columns import WIDE_INTEGERS, Column, taken_rows, unwrapped
from holdform._host import Array, is_from


class Groups(NamedTuple):
    """Numbered in the order in which they first appear."""

    of_row: Array
    first_rows: Array


def _arrow_codes(native: Any) -> Array:
    import pyarrow as pa
    import pyarrow.compute as pc

    if pa.types.is_dictionary(native.type):
        joined = native.combine_chunks()
        words = pa.concat_arrays([joined.dictionary, pa.nulls(1, joined.dictionary.type)])
        places = joined.indices.cast(pa.int64()).fill_null(len(joined.dictionary))
        return _arrow_codes(pa.chunked_array([words])).take(np.asarray(places))
    if pa.types.is_floating(native.type):
        native = pc.add(native.cast(pa.float64()), 0.0)  # -0.0 is the key 0.0.
        native = pc.if_else(pc.is_nan(native), None, native)
    chunks = native.dictionary_encode(null_encoding="encode").chunks
    return np.concatenate([np.zeros(0, np.int32), *(chunk.indices.to_numpy() for chunk in chunks)])


def _polars_codes(native: Any) -> Array:
    import polars as pl

    if native.dtype.is_float():
        native = native.fill_nan(None)
    elif native.dtype in (pl.Categorical, pl.Enum):
        return np.asarray(native.to_physical().cast(pl.Int64).fill_null(-1).to_numpy() + 1)
    # Sorting hashes is several times as fast as Polars' grouping, and nearly always enough.
    codes = _first_rows_by_hash(native.hash().to_numpy())
    if not native.gather(codes).eq_missing(native).all():
        first_row = pl.col("row").first().over("key")
        codes = native.to_frame("key").with_row_index("row").select(first_row)["row"].to_numpy()
    return codes


def _first_rows_by_hash(hashes: Array) -> Array:
    """For each row, the first with the same leading bits."""
    bits = len(hashes).bit_length()
    rows = hashes.view(np.int64) & -(1 << bits)
    rows |= np.arange(len(rows))
    rows.sort()
    starts = np.flatnonzero(np.append(True, (rows[1:] ^ rows[:-1]) >> bits != 0))
    rows &= (1 << bits) - 1
    first = np.empty_like(rows)
    first[rows] = rows[starts].repeat(np.diff(starts, append=len(rows)))
    return first


def _is_plain_integer(column: Column) -> bool:
    return (
        column.dtype.is_integer() and column.dtype not in WIDE_INTEGERS and not column.null_count()
    )


def _run_starts(column: Column) -> Array:
    """The rows whose key may differ from the one before."""
    column = unwrapped(column)
    if _is_plain_integer(column):
        integers = column.to_numpy()
        return np.flatnonzero(np.append(True, integers[1:] != integers[:-1]))
    if column.dtype != nw.String or column.null_count():
        return np.arange(len(column))
    if column.implementation.is_pandas():
        array = column.to_native().array
        differs = np.asarray(array[1:] != array[:-1], bool)
    else:
        differs = (column[1:] != column[:-1]).to_numpy()
    return np.flatnonzero(np.append(True, differs))


def _codes(column: Column) -> Array:
    """Small integers from 0 up, equal where the keys are. Null and NaN are one key."""
    column = unwrapped(column)
    if _is_plain_integer(column):
        integers = column.to_numpy()
        if int(integers.max()) - int(low := integers.min()) < 4 * len(integers):
            return np.asarray(integers.astype(np.int64, copy=False) - low.astype(np.int64))
    native = column.to_native()
    if column.implementation.is_pandas():
        if column.dtype == nw.String and is_from(native.array, "pandas.arrays", "ArrowStringArray"):
            return _arrow_codes(native.array.__arrow_array__())
        codes: Array = native.factorize()[0] + 1
        return codes
    return _polars_codes(native) if column.implementation.is_polars() else _arrow_codes(native)


def _numbered(codes: Array) -> Groups:
    rows = len(codes)
    if codes.max() > 4 * rows:
        codes = np.unique(codes, return_inverse=True)[1]
    first = np.full(int(codes.max()) + 1, rows)
    np.minimum.at(first, codes, np.arange(rows))
    first_rows = np.sort(first[first < rows])
    number = np.empty(len(first), np.int64)
    number[codes.take(first_rows)] = np.arange(len(first_rows))
    return Groups(number.take(codes), first_rows)


def _of_one_key(key: Column) -> Groups:
    """Where rows come in runs of one key, as they mostly do, only the first of each is hashed."""
    sample = key[:1000]
    if 2 * len(_run_starts(sample)) > len(sample):
        return _numbered(_codes(key))
    starts = _run_starts(key)
    runs = _numbered(_codes(taken_rows(key, starts)))
    return Groups(runs.of_row.repeat(np.diff(starts, append=len(key))), starts[runs.first_rows])


def groups_of(keys: Sequence[Column], rows: int) -> Groups:
    if not keys or not rows:
        return Groups(np.zeros(rows, np.int64), np.zeros(min(rows, 1), np.int64))
    groups = _of_one_key(keys[0])
    for other in map(_of_one_key, keys[1:]):
        groups = _numbered(groups.of_row * len(other.first_rows) + other.of_row)
    return groups
