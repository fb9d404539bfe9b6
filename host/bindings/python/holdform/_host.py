"""Arrays in host memory. _device.py gives the same operations on a GPU."""

from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
_FLOAT64 = np.dtype(np.float64)


def result_type(dtype: np.dtype[Any]) -> str:
    return "float32" if dtype.kind == "f" and dtype.itemsize <= 4 else "float64"


def _is_usable(array: Array) -> bool:
    """Whether the library can address the array as it is."""
    return (
        array.dtype in (np.float64, np.float32)
        and array.flags.aligned
        and all(stride % array.itemsize == 0 for stride in array.strides)
    )


def _with_mask(value: Any) -> Array:
    """np.asarray would drop the masks of a NetCDF variable or of a list of masked rows."""
    if isinstance(value, list | tuple) and any(isinstance(v, np.ma.MaskedArray) for v in value):
        value = np.ma.asarray(value)
    array: Array = np.asanyarray(value)
    return array


class Host:
    module: Any = np
    stream: int | None = None

    def selected(self) -> AbstractContextManager[object]:
        return nullcontext()

    def floats(self, name: str, value: Any) -> Array:
        """Copies only to change the type of the numbers, or to turn masked ones into NaN."""
        if type(value) is np.ndarray and value.dtype is _FLOAT64 and value.flags.aligned:
            return value
        try:
            given = _with_mask(value)
        except ValueError as error:
            problem = "is not rectangular; for curves of different lengths, give offsets"
            raise ValueError(f"{name} {problem}") from error
        array = np.asarray(given)
        if array.dtype.kind not in "fiub":
            raise TypeError(f"{name} must hold real numbers, not {array.dtype}")
        if not _is_usable(array):
            array = array.astype(result_type(array.dtype))
        return np.where(np.ma.getmask(given), np.nan, array) if np.ma.is_masked(given) else array

    def writable(self, out: Any, inputs: Sequence[Array]) -> Array:
        if not isinstance(out, np.ndarray) or not _is_usable(out):
            found = out.dtype if isinstance(out, np.ndarray) else type(out).__name__
            raise TypeError(f"out must be an aligned float64 or float32 array, not {found}")
        if not out.flags.writeable:
            raise ValueError("out is read-only")
        if any(np.shares_memory(out, array) for array in inputs):
            raise ValueError("out overlaps an input")
        return np.asarray(out)

    def empty(self, shape: Sequence[int], dtype: str, like: Sequence[int]) -> Array:
        """Lays the dimensions out in the order of the strides `like`, so that both run on alike."""
        if len(shape) == 1:
            return np.empty(shape, dtype)
        order = sorted(range(len(shape)), key=lambda d: -abs(like[d]))
        places = [order.index(d) for d in range(len(shape))]
        return np.empty([shape[d] for d in order], dtype).transpose(places)

    def strides(self, array: Array) -> Sequence[int]:
        return array.strides

    def upload(self, array: Array) -> Array:
        return array

    def download(self, array: Any) -> Array:
        return np.asarray(array)

    def export(self, array: Array) -> object:
        return array
