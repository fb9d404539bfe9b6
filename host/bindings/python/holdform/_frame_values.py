"""The numbers, dates or durations of a column in NumPy, and the exact distances between them."""

import datetime
import decimal
import numbers
from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

import numpy as np

from holdform._clock import (
    DAY,
    NAT,
    SECOND,
    TICKS,
    Clock,
    date_nanoseconds,
    duration_nanoseconds,
    is_missing,
    packed,
)
from holdform._host import Array, result_type

_TICKS = {"D": DAY, **TICKS}
_LOW_BITS = 2**11 - 1  # Without these, a 64-bit integer is a double.


class Values(NamedTuple):
    array: Array  # Dates are in UTC. A missing float is NaN, and a missing time NaT.
    nulls: Array | None = None  # Which integers are missing, if any is.
    zone: datetime.tzinfo | None = None

    @property
    def kind(self) -> str:
        return {"M": "dates", "m": "durations"}.get(self.array.dtype.kind, "numbers")

    @property
    def unit(self) -> str:
        return np.datetime_data(self.array.dtype)[0]

    @property
    def clock(self) -> Clock:
        return Clock(zone=self.zone, axis="x", targets="at")

    def missing(self) -> Array:
        if self.array.dtype.kind in "iu":
            return np.zeros(self.array.shape, bool) if self.nulls is None else self.nulls
        is_nan: Array = np.isnan(self.array)
        return is_nan

    def take(self, rows: Array | None) -> "Values":
        if rows is None:
            return self
        nulls = None if self.nulls is None else self.nulls.take(rows)
        return Values(self.array.take(rows), nulls, self.zone)

    def floats(self) -> Array:
        array = self.array.astype(result_type(self.array.dtype), copy=False)
        return array if self.nulls is None else np.where(self.nulls, np.nan, array)

    def without(self, fill: float | None) -> "Values":
        """Where a number equals the fill value, it is missing."""
        if fill is None or self.kind != "numbers":
            return self
        if self.array.dtype.kind == "f":
            return Values(np.where(self.array == self.array.dtype.type(fill), np.nan, self.array))
        return Values(self.array, self.missing() | (self.array == fill))

    def needs_origin(self) -> bool:
        """Whether doubles that count from 0 could lose digits."""
        if self.array.dtype.kind in "iu":
            return max(int(self.array.max(initial=0)), -int(self.array.min(initial=0))) > 2**53
        return self.kind != "numbers"

    def raw(self) -> Array:
        return self.array if self.kind == "numbers" else self.array.view(np.int64)


def numbers_of(items: Sequence[Any], name: str) -> Values:
    """Python's integers stay exact."""
    nulls = np.fromiter(map(is_missing, items), bool, len(items))
    known = [0 if is_null else item for item, is_null in zip(items, nulls, strict=True)]
    for item in {type(item): item for item in known}.values():
        if isinstance(item, np.timedelta64) or not isinstance(item, numbers.Real | decimal.Decimal):
            raise TypeError(f"{name} holds {item!r}, which is no number")
    array = np.array(known)
    if array.dtype.kind in "iu" and not nulls.all():
        return Values(array, nulls if nulls.any() else None)
    return Values(np.where(nulls, np.nan, array.astype(result_type(array.dtype))))


def times_of(items: Iterable[Any], kind: str, clock: Clock) -> Values:
    if kind == "dates":
        times = [date_nanoseconds(item, clock) for item in items]
        return Values(packed(times, "M", list(_TICKS)), zone=clock.zone)
    times = [duration_nanoseconds(item, clock.targets) for item in items]
    return Values(packed(times, "m", list(TICKS)))


def objects_of(items: Sequence[Any], name: str) -> Values:
    """Of the kind of the first that is present."""
    first = next((item for item in items if not is_missing(item)), None)
    clock = Clock(zone=getattr(first, "tzinfo", None), axis=name, targets=name)
    if isinstance(first, datetime.date | np.datetime64):
        return times_of(items, "dates", clock)
    if isinstance(first, datetime.timedelta | np.timedelta64):
        return times_of(items, "durations", clock)
    return numbers_of(items, name)


def _in_unit(values: Values, unit: str) -> Values | None:
    """None unless that is exact."""
    old, new = _TICKS[values.unit], _TICKS[unit]
    if old == new:
        return values
    ticks, missing = values.raw(), values.missing()
    if old > new:
        if (np.abs(ticks) > (2**63 - 1) // (old // new)).any(where=~missing):
            return None
        ticks = ticks * (old // new)
    else:
        ticks, rest = np.divmod(ticks, new // old)
        if rest.any(where=~missing):
            return None
    dtype = f"{values.array.dtype.kind}8[{unit}]"
    return values._replace(array=np.where(missing, NAT, ticks).view(dtype))


def in_one_unit(times: Sequence[Values]) -> list[Values]:
    """That of the first, if it holds all exactly. The others tried are those that Polars has."""
    for unit in (times[0].unit, "us", "ns", "ms"):
        converted = [new for old in times if (new := _in_unit(old, unit)) is not None]
        if len(converted) == len(times):
            return converted
    raise ValueError("x and at are too far from 1970, or too long, for their fractions of a second")


def extreme(which: np.ufunc, raw: Array, groups: Array, count: int) -> Array:
    """np.minimum or np.maximum of each group's numbers, none of which may be missing."""
    found = np.zeros(count, raw.dtype)
    found[groups] = raw
    which.at(found, groups, raw)
    return found


def split(raw: Array) -> tuple[Array, Array]:
    """Two doubles whose sum is each number exactly."""
    if raw.dtype.kind == "f":
        return raw.astype(np.float64), np.zeros(raw.shape)
    raw = raw if raw.itemsize == 8 else raw.astype(np.int64)
    low = raw & raw.dtype.type(_LOW_BITS)
    return (raw - low).astype(np.float64), low.astype(np.float64)


def distances(values: Values, origins: Array) -> Array:
    """In seconds for times. The subtraction neither overflows, nor rounds below 2^53 ticks."""
    (high, low), (origin_high, origin_low) = split(values.raw()), split(origins)
    high[values.missing()] = np.nan
    result: Array = high - origin_high
    result += low - origin_low
    if values.kind != "numbers":
        tick = _TICKS[values.unit]
        result = result * (tick // SECOND) if tick >= SECOND else result / (SECOND // tick)
    return result
