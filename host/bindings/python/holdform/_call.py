"""One call of the library: its arrays, how they broadcast, and the statuses."""

import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from holdform._host import Array, Host
from holdform._status import OnFailure, check_on_failure, report

T = TypeVar("T")


def without(items: Sequence[T], axis: int) -> tuple[T, ...]:
    """All but the item at a negative index."""
    return (*items[:axis], *items[len(items) + axis + 1 :])


def inserted(items: Sequence[T], axis: int, item: T) -> tuple[T, ...]:
    """The items with one more, which gets this negative index."""
    place = len(items) + axis + 1
    return (*items[:place], item, *items[place:])


def from_the_end(axis: int, ndim: int, name: str = "y") -> int:
    """The axis as a negative index, which means the same in arrays that broadcast."""
    try:
        axis = operator.index(axis)
    except TypeError:
        raise TypeError(f"axis must be an integer, not {axis!r}") from None
    if not -ndim <= axis < ndim:
        raise ValueError(f"axis is {axis}, but {name} has {ndim} dimensions")
    return axis % ndim - ndim


def checked_offsets(name: str, offsets: Array, values: Array) -> Array:
    """A GPU cannot check offsets, so they are checked here."""
    if offsets.dtype.kind not in "iu" and offsets.size > 0:
        raise TypeError(f"{name} must hold integers, not {offsets.dtype}")
    if offsets.ndim != 1 or offsets.size == 0:
        raise ValueError(f"{name} must be a row with one entry more than there are curves")
    if values.ndim != 1:
        raise ValueError(f"{name} needs flat arrays, not shape {tuple(values.shape)}")
    offsets = offsets.astype(np.int64)
    if offsets[0] < 0 or offsets[-1] > len(values) or (offsets[1:] < offsets[:-1]).any():
        raise ValueError(f"{name} must ascend, from 0 or more to {len(values)} or less")
    return offsets


class Rows(NamedTuple):
    """An array whose curves run along a negative axis, or lie between host offsets."""

    array: Array
    axis: int = -1
    offsets: Array | None = None

    @property
    def batch(self) -> tuple[int, ...]:
        if self.offsets is not None:
            return (len(self.offsets) - 1,)
        return without(self.array.shape, self.axis)

    @property
    def points(self) -> int:
        return int(self.array.shape[self.axis])


class Call:
    def __init__(self, memory: Host, axis: int, subject: str = "y") -> None:
        self.memory = memory
        self.subject = subject
        self.axis = axis
        self.rows: dict[str, Rows] = {}
        self.batch: tuple[int, ...] = ()
        self.of_knots: dict[str, tuple[object, ...]] = {}  # Exported beside the arrays.

    def add(self, name: str, array: Array, offsets: Array | None = None) -> Rows:
        """A one-dimensional array runs along the axis. Others broadcast as in NumPy."""
        shape = tuple(array.shape)
        if len(shape) != 1 and len(shape) < -self.axis:
            raise ValueError(f"{name} has shape {shape}, which lacks axis {self.axis}")
        rows = Rows(array, self.axis if len(shape) > 1 else -1, offsets)
        try:
            if (batch := rows.batch) not in (self.batch, ()):
                self.batch = np.broadcast_shapes(self.batch, batch)
        except ValueError:
            raise ValueError(
                f"{name} has shape {shape}, so its curves {rows.batch} do not broadcast "
                f"against those of {self.subject}, {self.batch}"
            ) from None
        self.rows[name] = rows
        return rows

    def shape(self, points: int) -> tuple[int, ...]:
        return inserted(self.batch, self.axis, points)

    def _model_strides(self) -> tuple[int, ...]:
        """The strides of the first array, where it has the rank of the results."""
        model = next(iter(self.rows.values())).array
        ndim = len(self.batch) + 1
        return tuple(self.memory.strides(model)) if model.ndim == ndim else (0,) * ndim

    def allocate(self, name: str, dtype: str, points: int, offsets: Array | None = None) -> Array:
        if offsets is None:
            array = self.memory.empty(self.shape(points), dtype, self._model_strides())
        else:
            array = self.memory.empty([points], dtype, [0])
        self.add(name, array, offsets)
        return array

    def exported(self) -> dict[str, tuple[object, ...]]:
        memory = self.memory
        # Arrays that share offsets keep sharing them, which spares the library some checks.
        offsets = {id(rows.offsets): rows.offsets for rows in self.rows.values()}
        uploaded = {key: memory.upload(o) for key, o in offsets.items() if o is not None}
        return self.of_knots | {
            name: (
                memory.export(rows.array),
                rows.array.ndim + rows.axis,
                None if rows.offsets is None else memory.export(uploaded[id(rows.offsets)]),
            )
            for name, rows in self.rows.items()
        }

    def run(
        self, function: Callable[..., int], settings: Mapping[str, Any], on_failure: OnFailure
    ) -> Array:
        """Returns the statuses: a failure and warnings for each curve, in the last dimension."""
        check_on_failure(on_failure)
        memory = self.memory
        like = (*without(self._model_strides(), self.axis), 0)
        status = memory.empty((*self.batch, 2), "uint8", like)

        failed = function(self.exported(), settings, memory.export(status), memory.stream)

        # A GPU's failures are known only by waiting for it, which "ignore" does not do.
        rules = settings.get("extrapolate"), settings.get("extrapolate_above")
        is_wanted = on_failure != "ignore" or "error" in rules
        if is_wanted and (failed > 0 or memory.stream is not None):
            report(memory.download(status)[..., 0], on_failure, stacklevel=3)
        return status


def data_call(memory: Host, x: Any, y: Any, offsets: Any, axis: int, **extras: Any) -> Call:
    """A call that starts from data points. Each of `extras` has a number for each, or is None."""
    x, y = memory.floats("x", x), memory.floats("y", y)
    if y.ndim == 0:
        raise ValueError("y is a single number, but must hold the points of a curve")
    call = Call(memory, from_the_end(axis, y.ndim))
    if offsets is not None:
        offsets = checked_offsets("offsets", memory.download(offsets), y)
        if x.shape != y.shape:
            raise ValueError(f"x has shape {tuple(x.shape)}, but y has {tuple(y.shape)}")
    call.add("y", y, offsets)
    if call.add("x", x, offsets).points != call.rows["y"].points:
        raise ValueError(
            f"x has {call.rows['x'].points} points along axis {axis}, "
            f"but y has {call.rows['y'].points}"
        )
    for name, given in extras.items():
        if given is None:
            continue
        extra = memory.floats(name, given)
        if extra.ndim == 0:
            extra = memory.module.broadcast_to(extra, (call.rows["y"].points,))
        if offsets is not None and extra.shape != y.shape:
            raise ValueError(f"{name} has shape {tuple(extra.shape)}, but y has {tuple(y.shape)}")
        call.add(name, extra, offsets)
    return call
