"""CuPy and PyTorch arrays on a GPU, which reach the library through DLPack."""

import abc
import sys
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import numpy as np

from holdform._host import Array, Host

_CUDA_DEVICES = (2, 13)  # DLPack's kDLCUDA and kDLCUDAManaged.
_LEGACY_STREAM = 1  # DLPack's name for stream 0.


def _device_of(value: Any) -> int | None:
    if not hasattr(value, "__dlpack_device__") or isinstance(value, np.ndarray):
        return None
    kind, ordinal = value.__dlpack_device__()
    return int(ordinal) if kind in _CUDA_DEVICES else None


class _Device(Host, abc.ABC):
    """Lists and host arrays given beside device arrays are copied to the device."""

    def __init__(self, module: Any, ordinal: int) -> None:
        self.module = module
        self.ordinal = ordinal

    @abc.abstractmethod
    def _adopt(self, value: Any) -> Any:
        """A device array of any library as one of this library, with no copy."""

    @abc.abstractmethod
    def _new(self, shape: Sequence[int], dtype: Any) -> Array: ...

    def floats(self, name: str, value: Any) -> Array:
        if _device_of(value) is None:
            return self.upload(super().floats(name, value))
        array = self._adopt(value)
        dtype = str(array.dtype).removeprefix("torch.")
        if "complex" in dtype:
            raise TypeError(f"{name} must hold real numbers, not {dtype}")
        wanted = "float32" if "float" in dtype and dtype != "float64" else "float64"
        converted: Array = self.module.asarray(array, dtype=getattr(self.module, wanted))
        return converted

    def writable(self, out: Any, inputs: Sequence[Array]) -> Array:
        if _device_of(out) is None:
            raise TypeError("out must be on the GPU, as the inputs are")
        array: Array = self._adopt(out)
        if array.dtype not in (self.module.float64, self.module.float32):
            raise TypeError(f"out must be a float64 or float32 array, not {array.dtype}")
        if any(out is other for other in inputs):
            raise ValueError("out overlaps an input")
        return array

    def empty(self, shape: Sequence[int], dtype: str, like: Sequence[int]) -> Array:
        return self._new(tuple(shape), getattr(self.module, dtype))

    def strides(self, array: Array) -> Sequence[int]:
        return [0] * array.ndim

    def export(self, array: Array) -> object:
        return array.__dlpack__(stream=self.stream or _LEGACY_STREAM)


class _CuPy(_Device):
    def selected(self) -> AbstractContextManager[object]:
        device: AbstractContextManager[object] = self.module.cuda.Device(self.ordinal)
        with device:
            self.stream = self.module.cuda.get_current_stream().ptr
        return device

    def _adopt(self, value: Any) -> Any:
        return value if isinstance(value, self.module.ndarray) else self.module.from_dlpack(value)

    def _new(self, shape: Sequence[int], dtype: Any) -> Any:
        return self.module.empty(shape, dtype=dtype)

    def upload(self, array: Array) -> Any:
        return self.module.asarray(array)

    def download(self, array: Any) -> Array:
        return np.asarray(self.module.asnumpy(array))


class _Torch(_Device):
    def selected(self) -> AbstractContextManager[object]:
        self.stream = self.module.cuda.current_stream(self.ordinal).cuda_stream
        device: AbstractContextManager[object] = self.module.cuda.device(self.ordinal)
        return device

    def _adopt(self, value: Any) -> Any:
        is_own = isinstance(value, self.module.Tensor)
        return value.detach() if is_own else self.module.from_dlpack(value)

    def _new(self, shape: Sequence[int], dtype: Any) -> Any:
        return self.module.empty(shape, dtype=dtype, device=f"cuda:{self.ordinal}")

    def upload(self, array: Array) -> Any:
        return self.module.asarray(array.copy(), device=f"cuda:{self.ordinal}")

    def download(self, array: Any) -> Array:
        return np.asarray(array.cpu() if isinstance(array, self.module.Tensor) else array)


def memory_of(**arrays: Any) -> Host:
    """Where a call runs: on the GPU of its first device array, whose library gets the results."""
    devices = {name: d for name, value in arrays.items() if (d := _device_of(value)) is not None}
    if not devices:
        return Host()
    (name, ordinal), *others = devices.items()
    for other, elsewhere in others:
        if elsewhere != ordinal:
            raise ValueError(f"{name} is on GPU {ordinal}, but {other} is on GPU {elsewhere}")
    for library, array_type, memory in (("cupy", "ndarray", _CuPy), ("torch", "Tensor", _Torch)):
        module = sys.modules.get(library)
        if module is not None and isinstance(arrays[name], getattr(module, array_type)):
            return memory(module, ordinal)
    raise TypeError(
        f"{name} is a {type(arrays[name]).__name__} on a GPU: pass cupy.from_dlpack({name}) or "
        f"torch.from_dlpack({name}), so that the results have a library to belong to"
    )
