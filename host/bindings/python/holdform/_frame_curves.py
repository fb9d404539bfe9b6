"""Puts a frame's rows in the order of curves.

NumPy sorts 64-bit integers many times as fast as anything else, so each sort here packs its keys
and the row's place into one integer. That makes it stable too.
"""

from typing import Any

import numpy as np

from holdform._frame_values import Values, distances, extreme
from holdform._host import Array


def by_group(groups: Array, count: int) -> tuple[Array | None, Array]:
    """The stable order of the rows, or None if they have it, and the offsets of the groups."""
    order = None
    if (groups[1:] < groups[:-1]).any():
        bits = len(groups).bit_length()
        if bits + count.bit_length() > 63:
            order = np.argsort(groups, kind="stable")
        else:
            order = groups << bits
            order |= np.arange(len(groups))
            order.sort()
            order &= (1 << bits) - 1
    return order, np.append(0, np.bincount(groups, minlength=count).cumsum())


def _falls(x: Array, offsets: Array) -> Array:
    """The places at which x is below the one before it in its group."""
    falls = np.zeros(len(x) + 1, bool)
    np.less(x[1:], x[:-1], out=falls[1:-1])
    falls[offsets] = False
    return falls


def _nearly_by_x(x: Array, offsets: Array) -> Array:
    """Sorts by x's share of its group's range, in as many bits as there is room for."""
    sizes = np.diff(offsets)
    starts, sizes = offsets[:-1][sizes > 0], sizes[sizes > 0]
    place_bits = int(sizes.max()).bit_length()
    share_bits = min(63 - place_bits - len(starts).bit_length(), 52)
    if share_bits < 1:
        return np.arange(len(x))
    steps = 2.0**share_bits - 1
    low, high = (which.reduceat(x, starts).astype(float) for which in (np.minimum, np.maximum))
    with np.errstate(all="ignore"):
        shares = x - low.repeat(sizes)
        shares *= (steps / (high - low)).repeat(sizes)
    keys: Array = np.fmin(shares, steps, out=shares).astype(np.int64)
    keys <<= place_bits
    keys += np.arange(len(x))
    keys += ((np.arange(len(starts)) << (share_bits + place_bits)) - starts).repeat(sizes)
    keys.sort()
    keys &= (1 << place_bits) - 1
    keys += starts.repeat(sizes)
    return keys


def _by_x(x: Array, offsets: Array) -> tuple[Array, Array]:
    """The stable order within groups, and x in that order."""
    order = _nearly_by_x(x, offsets)
    x = x.take(order)
    if len(falls := np.flatnonzero(_falls(x, offsets))):
        group = np.arange(len(offsets) - 1).repeat(np.diff(offsets))
        rows = np.flatnonzero(np.isin(group, group[falls]))
        exact = rows[np.lexsort((x[rows], group[rows]))]
        order[rows], x[rows] = order[exact], x[exact]
    return order, x


def taken(array: Array, rows: Array | None) -> Array:
    return array if rows is None else array.take(rows)


def _then(rows: Array | None, order: Array | None) -> Array | None:
    return order if rows is None else taken(rows, order)


class Curves:
    """The rows that have an x, as ragged curves. Times count from their curve's earliest."""

    def __init__(
        self, x: Values, groups: Array, count: int, *, sort: bool, can_shift: bool
    ) -> None:
        missing = x.missing()
        rows = np.flatnonzero(~missing) if missing.any() else None
        order, self.offsets = by_group(taken(groups, rows), count)
        self.rows = _then(rows, order)
        x = x.take(self.rows)

        self._origins: Array | None = None
        group_of_point = None
        if x.kind != "numbers" or (can_shift and x.needs_origin()):
            group_of_point = np.arange(count).repeat(np.diff(self.offsets))
            earliest = extreme(np.minimum, x, group_of_point, count)
            self._origins = earliest if can_shift else np.zeros_like(earliest)
        self.x = self.positions(x, group_of_point)

        if sort and _falls(self.x, self.offsets).any():
            order, self.x = _by_x(self.x, self.offsets)
            self.rows = _then(self.rows, order)

    def positions(self, values: Values, groups: Any) -> Array:
        """As the library gets them. Without the group of each, they have a row for each group."""
        if self._origins is None:
            return values.floats()
        origins = self._origins[:, None] if groups is None else self._origins.take(groups)
        return distances(values, origins)
