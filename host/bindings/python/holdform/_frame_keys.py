"""The keys of a frame's groups: to match them with others, to label results, and in messages."""

import datetime
from collections.abc import Hashable, Iterable, Sequence
from typing import Any

import narwhals.stable.v2 as nw
import numpy as np

from holdform._clock import Clock, date_nanoseconds, duration_nanoseconds, is_missing
from holdform._frame_columns import Column, appended, holds_times, read, taken_rows
from holdform._host import Array

Key = tuple[Any, ...]


def comparable(item: Any) -> Hashable:
    """The same for a key in any library."""
    if is_missing(item):
        return None
    if isinstance(item, datetime.date | np.datetime64):
        return ("date", date_nanoseconds(item, Clock()))
    if isinstance(item, datetime.timedelta | np.timedelta64):
        return ("duration", duration_nanoseconds(item, "a key"))
    key: Hashable = item
    return key


def _comparable_items(column: Column) -> list[Any]:
    if holds_times(column):  # Python's times lack nanoseconds.
        return list(map(comparable, read(column, "a key").array))
    is_plain = (column.dtype == nw.String or column.dtype.is_integer()) and not column.null_count()
    return column.to_list() if is_plain else list(map(comparable, column.to_list()))


def _extended(column: Column, items: list[Any]) -> Column:
    items = [None if is_missing(item) else item for item in items]
    message = f"at has keys such as {items[0]!r}, but {column.name!r} holds {column.dtype}"
    try:
        result = appended(column, items)
    except (TypeError, ValueError, OverflowError) as error:
        raise TypeError(message) from error
    if _comparable_items(result[len(column) :]) != list(map(comparable, items)):
        raise TypeError(message)
    return result


class Keys:
    """A key for each group. Keys that only the targets have are groups after the frame's own."""

    def __init__(self, columns: Sequence[Column], first_rows: Array) -> None:
        self.count = len(first_rows)
        self.names = [column.name for column in columns]
        self._columns = [taken_rows(column, first_rows) for column in columns]

    def comparable(self) -> Iterable[Key]:
        return zip(*map(_comparable_items, self._columns), strict=True)

    def listed(self) -> list[Key]:
        return list(zip(*(column.to_list() for column in self._columns), strict=True))

    def find(self, wanted: Iterable[Key]) -> Array:
        """The group of each comparable key, or -1."""
        known = {key: group for group, key in enumerate(self.comparable())}
        return np.fromiter((known.get(key, -1) for key in wanted), np.int64)

    def add(self, keys: Sequence[Key]) -> Array:
        """Returns their groups."""
        self._columns = [
            _extended(column, [key[i] for key in keys]) for i, column in enumerate(self._columns)
        ]
        self.count += len(keys)
        return np.arange(self.count - len(keys), self.count)

    def columns(self, groups: Array) -> list[Column]:
        return [taken_rows(column, groups) for column in self._columns]

    def name(self, group: int) -> str:
        items = [column.to_list()[0] for column in self.columns(np.array([group]))]
        shown = [
            f"{name}={None if is_missing(item) else repr(item) if isinstance(item, str) else item}"
            for name, item in zip(self.names, items, strict=True)
        ]
        return " ".join(shown) or "the whole frame"
