"""What `at` asks of a frame's groups."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import Any, NamedTuple

import narwhals.stable.v2 as nw
import numpy as np

from holdform._clock import NAT, SECOND, TICKS, check_needs_no_zone, has_fixed_length
from holdform._frame_columns import as_column, read
from holdform._frame_groups import groups_of
from holdform._frame_keys import Keys, comparable
from holdform._frame_table import Table
from holdform._frame_values import (
    Values,
    extreme,
    in_one_unit,
    numbers_of,
    times_of,
)
from holdform._host import Array, Host


class Targets(NamedTuple):
    x: Values  # One row for all groups, a row for each, or flat with `groups`.
    groups: Array | None = None


def _from_items(items: Sequence[Any], x: Values) -> Values:
    return numbers_of(items, "at") if x.kind == "numbers" else times_of(items, x.kind, x.clock)


def _from_array(array: Array, x: Values) -> Values:
    kind = array.dtype.kind
    if kind == "f" or (kind in "iu" and np.ma.is_masked(array)):
        return Values(Host().floats("at", array))
    if kind in "iu":
        return Values(np.asarray(array))
    if np.ma.is_masked(array):
        return _from_items([None if item is np.ma.masked else item for item in array], x)
    if kind in "Mm" and np.datetime_data(array.dtype) in [(unit, 1) for unit in TICKS]:
        return Values(np.asarray(array))
    if kind == "m" and not has_fixed_length(array.dtype):
        raise TypeError(f"at holds {array.dtype}, which has no fixed length")
    return _from_items(list(array) if kind in "Mm" else array.tolist(), x)


def points_of(given: Any, x: Values) -> Values:
    """A point or a row of points, of the kind that x holds."""
    if isinstance(given, list | tuple | range):
        return _from_items(given, x)
    if not isinstance(given, np.ndarray) and (column := as_column(given)) is not None:
        if column.dtype in (nw.String, nw.Object):
            return _from_items(column.to_list(), x)
        values = read(column, "at")
    elif hasattr(given, "__array__"):
        if np.ndim(given) > 1:
            raise ValueError(f"at has shape {np.shape(given)}; give each key its own in a mapping")
        values = _from_array(np.atleast_1d(given), x)
    else:
        return _from_items([given], x)

    if values.kind != x.kind:
        if not values.missing().all():
            raise TypeError(f"at holds {values.kind}, but x holds {x.kind}")
        return _from_items([None] * len(values.array), x)
    if x.zone and not values.zone and not (missing := values.missing()).all():
        check_needs_no_zone(values.array[missing.argmin()], x.clock)
    return values._replace(zone=x.zone)


def _joined(parts: Sequence[Values], x: Values) -> Values:
    parts = [part for part in parts if len(part.array)] or [x.take(np.zeros(0, int))]
    if x.kind != "numbers":
        parts = in_one_unit([x.take(np.zeros(0, int)), *parts])
    elif np.result_type(*{part.array.dtype for part in parts}).kind == "f":
        return Values(np.concatenate([part.floats() for part in parts]))
    nulls = None
    if any(part.nulls is not None for part in parts):
        nulls = np.concatenate([part.missing() for part in parts])
    return Values(np.concatenate([part.array for part in parts]), nulls, x.zone)


def from_mapping(at: Mapping[Any, Any], x: Values, keys: Keys) -> Targets:
    if not keys.names:
        raise ValueError("at gives points for each key, but by names no column")
    is_single = len(keys.names) == 1
    wanted = [
        key if isinstance(key, tuple) and (len(key) == 1 or not is_single) else (key,) for key in at
    ]
    for key, given in zip(wanted, at, strict=True):
        if len(key) != len(keys.names):
            raise ValueError(f"at has the key {given!r}, but needs one for each of {keys.names}")
    groups = keys.find(tuple(map(comparable, key)) for key in wanted)
    if len(absent := np.flatnonzero(groups < 0)):
        groups[absent] = keys.add([wanted[i] for i in absent])
    rows = list(at.values())
    if all(isinstance(row, list | tuple | range) for row in rows):  # One conversion is faster.
        points = points_of([point for row in rows for point in row], x)
        return Targets(points, groups.repeat([len(row) for row in rows]))
    parts = [points_of(row, x) for row in rows]
    return Targets(_joined(parts, x), groups.repeat([len(part.array) for part in parts]))


def from_frame(at: Table, x_name: Any, x: Values, keys: Keys) -> Targets:
    """A frame with none of the keys has points for every group."""
    by = keys.names if any(name in at for name in keys.names) else []
    at.check("x", [x_name])
    at.check("by", by)
    at.collect([*by, x_name])
    points = points_of(at[x_name], x)
    if not by:
        return Targets(points)
    columns = [at[name] for name in by]
    own = groups_of(columns, len(points.array))
    groups = keys.find(Keys(columns, own.first_rows).comparable())
    if len(absent := np.flatnonzero(groups < 0)):
        groups[absent] = keys.add(Keys(columns, own.first_rows[absent]).listed())
    return Targets(points, groups.take(own.of_row))


def _even_ticks(low: Array, high: Array, steps: Array, last: int) -> Array:
    """The nearest integers, with no overflow."""
    whole, rest = np.divmod((high - low).view(np.uint64), np.uint64(last))
    steps = steps.astype(np.uint64)
    ticks: Array = whole * steps + (rest * steps + np.uint64(last // 2)) // np.uint64(last)
    return low + ticks.view(low.dtype)


def _even_floats(low: Array, high: Array, steps: Array, last: int) -> Array:
    """The bits of holdform::Evenly, whose points the library does not return."""
    with np.errstate(all="ignore"):  # Such curves fail.
        inner = np.fmin(low + steps * ((high - low) / last), high)
    return np.where(steps == 0, low, np.where(steps == last, high, inner))


def _one_period_on(low: Array, period: float, x: Values) -> Array:
    ticks = round(
        Fraction(period) * (1 if x.kind == "numbers" else Fraction(SECOND, TICKS[x.unit]))
    )
    if int(low.max(initial=0)) + ticks > np.iinfo(low.dtype).max:
        raise ValueError(f"x_period reaches beyond what x can hold as {x.array.dtype}")
    return np.asarray(low + low.dtype.type(ticks))


def evenly(points: int, x: Values, groups: Array, count: int, period: float | None) -> Targets:
    """Over each group's range, or over one period from its start. No x may be missing."""
    if x.kind != "numbers" and x.unit not in ("us", "ns"):
        x = in_one_unit([Values(np.zeros(0, f"{x.array.dtype.kind}8[us]")), x])[1]
    low, high = (
        extreme(which, x.raw(), groups, count)[:, None] for which in (np.minimum, np.maximum)
    )
    steps, last = np.arange(points), max(points - 1, 1)
    is_empty = np.broadcast_to(np.bincount(groups, minlength=count)[:, None] == 0, (count, points))

    if not x.needs_origin():
        low = low.astype(float)
        even = _even_floats(low, low + period if period else high.astype(float), steps, last)
        return Targets(Values(np.where(is_empty, np.nan, even)))
    ticks = _even_ticks(low, _one_period_on(low, float(period), x) if period else high, steps, last)
    if x.kind == "numbers":
        return Targets(Values(ticks, is_empty if is_empty.any() else None))
    return Targets(Values(np.where(is_empty, NAT, ticks).view(x.array.dtype), zone=x.zone))


def beside(x: Values, at: Values) -> tuple[Values, Values]:
    """Times in one unit. Integers take the type of x, if that holds them."""
    if x.kind != "numbers":
        x, at = in_one_unit([x, at])
    elif at.array.dtype.kind in "iu":
        if x.array.dtype.kind == "f":
            wide = at.floats()
            narrow = wide.astype(x.array.dtype)
            return x, Values(narrow if np.array_equal(narrow, wide, equal_nan=True) else wide)
        limits = np.iinfo(x.array.dtype)
        if limits.min <= int(at.array.min(initial=0)) <= int(at.array.max(initial=0)) <= limits.max:
            at = at._replace(array=at.array.astype(x.array.dtype, copy=False))
    return x, at
