"""Puts a frame's rows in the order of curves.

NumPy sorts 64-bit integers many times as fast as anything else, so each sort here packs its keys
and the row's place into one integer. That makes it stable too.
"""

import numpy as np

from holdform._frame_values import Values, distances, extreme
from holdform._host import Array


def offsets_of(groups: Array, count: int) -> Array:
    return np.append(0, np.bincount(groups, minlength=count).cumsum())


def _stable_order(keys: Array) -> Array:
    """Overwrites the keys, which must leave room for the rows' places below them."""
    bits = len(keys).bit_length()
    keys <<= bits
    keys |= np.arange(len(keys))
    keys.sort()
    keys &= (1 << bits) - 1
    return keys


def _spare_bits(groups: Array, count: int) -> int:
    return 63 - len(groups).bit_length() - count.bit_length()


def by_group(groups: Array, count: int) -> Array | None:
    """The stable order of the rows, or None if they have it."""
    if not (groups[1:] < groups[:-1]).any():
        return None
    if _spare_bits(groups, count) < 0:
        return np.argsort(groups, kind="stable")
    return _stable_order(groups.copy())


def _falls(x: Array, offsets: Array) -> Array:
    """The places at which x is below the one before it in its group."""
    falls = np.zeros(len(x) + 1, bool)
    np.less(x[1:], x[:-1], out=falls[1:-1])
    falls[offsets] = False
    return np.flatnonzero(falls)


def _nearly_sorted(x: Array, groups: Array, count: int) -> Array:
    """By group, and then by x's share of its group's range, in as many bits as are spare."""
    bits = min(_spare_bits(groups, count), 52)
    if bits < 1:
        return np.lexsort((x, groups))
    steps = 2.0**bits - 1
    low, high = (extreme(f, x, groups, count).astype(float) for f in (np.minimum, np.maximum))
    with np.errstate(all="ignore"):
        shares = low.take(groups)
        np.subtract(x, shares, out=shares)
        shares *= (steps / (high - low)).take(groups)
    keys = groups << bits
    np.add(keys, np.fmin(shares, steps, out=shares), out=keys, dtype=np.int64, casting="unsafe")
    return _stable_order(keys)


def _by_group_and_x(x: Array, groups: Array, offsets: Array) -> tuple[Array | None, Array]:
    """The stable order of the rows, or None if they have it, and x in that order."""
    if not (groups[1:] < groups[:-1]).any() and not len(_falls(x, offsets)):
        return None, x
    order = _nearly_sorted(x, groups, len(offsets) - 1)
    x = x.take(order)
    if len(falls := _falls(x, offsets)):
        groups = np.arange(len(offsets) - 1).repeat(np.diff(offsets))
        rows = np.flatnonzero(np.isin(groups, groups[falls]))
        exact = rows[np.lexsort((x[rows], groups[rows]))]
        order[rows], x[rows] = order[exact], x[exact]
    return order, x


def taken(array: Array, rows: Array | None) -> Array:
    return array if rows is None else array.take(rows)


class Curves:
    """The rows that have an x, as ragged curves. Times count from their curve's earliest."""

    def __init__(
        self, x: Values, groups: Array, count: int, *, sort: bool, can_shift: bool
    ) -> None:
        missing = x.missing()
        present = np.flatnonzero(~missing) if missing.any() else None
        x, groups = x.take(present), taken(groups, present)
        self.offsets = offsets_of(groups, count)

        self._origins: Array | None = None
        if x.kind != "numbers" or (can_shift and x.needs_origin()):
            earliest = extreme(np.minimum, x.raw(), groups, count)
            self._origins = earliest if can_shift else np.zeros_like(earliest)
        positions = self.positions(x, groups)

        if sort:
            order, self.x = _by_group_and_x(positions, groups, self.offsets)
        else:
            order = by_group(groups, count)
            self.x = taken(positions, order)
        self.rows = order if present is None else taken(present, order)

    def positions(self, values: Values, groups: Array | None) -> Array:
        """As the library gets them. Without the group of each, they have a row for each group."""
        if self._origins is None:
            return values.floats()
        origins = self._origins[:, None] if groups is None else self._origins.take(groups)
        return distances(values, origins)
