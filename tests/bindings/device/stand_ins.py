"""As much of CuPy and PyTorch as holdform uses, on the memory of the CUDA emulator."""

import ctypes
from contextlib import nullcontext
from types import SimpleNamespace

import numpy as np
from holdform import _core
from numpy.lib.stride_tricks import as_strided

POINTER = ctypes.c_void_p
DEVICE_TYPE_OFFSET, CUDA = 8, 2  # In DLPack's DLTensor.

device = ctypes.CDLL(_core.__file__)
device.device_allocate.restype = device.device_new_stream.restype = POINTER
device.device_allocate.argtypes = [ctypes.c_size_t]
device.device_copy.argtypes = [POINTER, POINTER, ctypes.c_size_t, ctypes.c_int, POINTER]
capsule_pointer = ctypes.PYFUNCTYPE(POINTER, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
STREAM = device.device_new_stream()


class DeviceArray:
    """NumPy keeps the shape and strides, over an address that it never reads."""

    def __init__(self, view, whole):
        self.view, self.whole = view, whole
        self.shape, self.ndim = view.shape, view.ndim
        self.dtype, self.itemsize = view.dtype, view.itemsize

    def __len__(self):
        return len(self.view)

    def __getitem__(self, index):
        index = index if isinstance(index, tuple) else (index,)
        return DeviceArray(self.view[index if ... in index else (*index, ...)], self.whole)

    def __dlpack_device__(self):
        return CUDA, 0

    def __dlpack__(self, stream):
        assert stream == STREAM
        capsule = self.view.__dlpack__()
        tensor = capsule_pointer(capsule, b"dltensor")
        ctypes.c_int32.from_address(tensor + DEVICE_TYPE_OFFSET).value = CUDA
        return capsule

    def detach(self):
        return self

    def cpu(self):
        whole = np.empty_like(self.whole)
        assert (
            device.device_copy(whole.ctypes.data, self.whole.ctypes.data, whole.nbytes, 1, STREAM)
            == 0
        )
        offset = self.view.ctypes.data - self.whole.ctypes.data
        return np.ndarray(self.shape, self.dtype, whole, offset, self.view.strides)


def empty(shape, dtype, **_):
    size = int(np.prod(shape)) * np.dtype(dtype).itemsize
    whole = np.frombuffer((ctypes.c_char * size).from_address(device.device_allocate(size)), dtype)
    return DeviceArray(whole.reshape(shape), whole)


def asarray(array, dtype=None, **_):
    if isinstance(array, DeviceArray):
        return (
            array if dtype is None or dtype == array.dtype else asarray(array.cpu().astype(dtype))
        )
    host = np.array(array, order="C")
    result = empty(host.shape, host.dtype)
    assert (
        device.device_copy(result.whole.ctypes.data, host.ctypes.data, host.nbytes, 0, STREAM) == 0
    )
    return result


def broadcast_to(array, shape):
    strides = np.broadcast_to(array.view, shape).strides
    return DeviceArray(as_strided(array.view, shape, strides), array.whole)


_SHARED = {"empty": empty, "asarray": asarray, "broadcast_to": broadcast_to} | {
    name: np.dtype(name) for name in ("float64", "float32", "int32", "uint8")
}
LIBRARIES = {
    "cupy": SimpleNamespace(
        ndarray=DeviceArray,
        asnumpy=lambda array: array.cpu() if isinstance(array, DeviceArray) else array,
        cuda=SimpleNamespace(
            Device=nullcontext, get_current_stream=lambda: SimpleNamespace(ptr=STREAM)
        ),
        **_SHARED,
    ),
    "torch": SimpleNamespace(
        Tensor=DeviceArray,
        cuda=SimpleNamespace(
            device=nullcontext, current_stream=lambda _: SimpleNamespace(cuda_stream=STREAM)
        ),
        **_SHARED,
    ),
}
