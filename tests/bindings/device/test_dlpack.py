"""Device arrays through DLPack, with the extension module linked to the CUDA emulator.

"real torch" runs the same tests on PyTorch's CPU tensors, which are made to take the GPU's path
through the package, up to the call of the extension module.
"""

import sys
from contextlib import nullcontext
from types import SimpleNamespace

import holdform
import numpy as np
import pytest
import stand_ins
from holdform import _device
from numpy.testing import assert_array_equal
from stand_ins import device

X, Y = np.random.default_rng(0).uniform(0.5, 1.5, (2, 3, 6, 5)).cumsum(axis=2)
AT = [2.0, 2.5, 3.0]
KEYS, LONG_X = [7, 2, 7, 2, 7, 7, 7], [3, 1, np.nan, 0, 0.0, -0.0, -1]


def using(*libraries):
    return pytest.mark.parametrize("library", libraries, indirect=True)


emulated = using("cupy", "torch")
tensors = using("torch", "real torch")


def real_torch(monkeypatch):
    torch = pytest.importorskip("torch", reason="PyTorch is not installed")
    monkeypatch.setattr(_device, "_CUDA_DEVICES", (torch.empty(0).__dlpack_device__()[0],))
    monkeypatch.setattr(_device._Torch, "_device", "cpu")
    monkeypatch.setattr(_device._Torch, "selected", lambda _: nullcontext())
    monkeypatch.setattr(_device._Torch, "export", lambda _, tensor: tensor.__dlpack__())
    return torch


@pytest.fixture(params=["cupy", "torch", "real torch"])
def library(request, monkeypatch):
    if request.param == "real torch":
        return real_torch(monkeypatch)
    for name in ("cupy", "torch"):
        monkeypatch.setitem(sys.modules, name, getattr(stand_ins, name))
    return sys.modules[request.param]


@pytest.fixture
def upload(library):
    return lambda values: library.asarray(np.array(values))


def expect_same(on_device, on_host):
    is_cupy = isinstance(on_device, stand_ins.CuPyArray)
    values = stand_ins.cupy.asnumpy(on_device) if is_cupy else on_device.cpu().numpy()
    assert_array_equal(values, on_host, strict=True)


def on_cpu(x=X, y=Y):
    return holdform.resample(x, y, AT, axis=1, backend="cpu")


@pytest.mark.parametrize("dtype", ["float64", "float32", "float16", "int32"])
def test_results_are_those_of_the_cpu(dtype, upload):
    y = upload(Y.astype(dtype))
    values = holdform.resample(upload(X), y, AT, axis=1)
    assert type(values) is type(y)
    expect_same(values, on_cpu(y=Y.astype(dtype)))


def test_a_view_goes_into_the_callers_array_without_a_wait(library, upload):
    x, y, at = upload(X)[:, ::2], upload(Y)[:, ::2], upload(AT)
    out = library.empty((3, 3, 5), dtype=library.float64)
    waits = device.device_waits()
    assert holdform.resample(x, y, at, out, axis=1, on_failure="ignore") is out
    assert device.device_waits() == waits
    expect_same(out, on_cpu(X[:, ::2], Y[:, ::2]))


def test_given_slopes_may_be_on_the_device(upload):
    values = holdform.resample(X, upload(Y), AT, axis=1, dydx=upload(Y / 4))
    expect_same(values, holdform.resample(X, Y, AT, axis=1, dydx=Y / 4, backend="cpu"))


def test_splines_stay_on_the_device(upload):
    ours = holdform.fit(X, upload(Y), axis=1)
    expected = holdform.fit(X, Y, axis=1, backend="cpu")
    expect_same(ours.degrees, expected.degrees)
    expect_same(ours(2.5, derivative=1), expected(2.5, derivative=1))
    expect_same(ours.integral(2, AT), expected.integral(2, AT))
    expect_same(ours.inverse(AT), expected.inverse(AT))
    with pytest.raises(ValueError, match="splines are in host memory"):
        expected(upload(AT))


def test_scales_and_ends_stay_with_the_splines(upload):
    x, at = np.float32([0.1, 0.4, 0.7]), [0.05, 0.1, 0.3, 0.7, 1]
    options = {"log_x": True, "y_period": 360}
    expected = holdform.resample(x, [340, 350, 20], at, extrapolate=(-1, "nan"), **options)
    assert_array_equal(expected[[0, 1, 3]], [-1, 340, 20])
    splines = holdform.fit(upload(x), [340, 350, 20], **options)
    expect_same(splines(at, extrapolate=(-1, "nan")), expected)
    with pytest.raises(ValueError, match='extrapolate is "error"'):
        splines(at, extrapolate=(-1, "error"))
    with pytest.raises(ValueError, match="log_x"):
        splines.to_bezier()


def test_ragged_curves_and_their_failures(upload):
    x, y, offsets = upload([0.0, 2, 5, 0, 4]), upload([0.0, 4, 1, 0, 1]), upload([0, 2, 3, 5])
    with pytest.warns(holdform.FailedCurvesWarning, match=r"1 of 3 curves.*first at \[1\]"):
        values, status = holdform.resample(x, y, [1], offsets=offsets, return_status=True)
    expect_same(values, np.array([[2], [np.nan], [0.25]]))
    expect_same(status, np.uint8([0, holdform.Failure.TOO_FEW_POINTS, 0]))
    with pytest.raises(ValueError, match="offsets must ascend"):
        holdform.fit(x, y, upload([0, 9]))
    with pytest.raises(ValueError, match="outside"):
        holdform.fit(x, y, offsets, on_failure="ignore")(3, extrapolate="error")


def test_arrays_that_cannot_be_used(upload, monkeypatch):
    y = upload(Y)
    with pytest.raises(TypeError, match="out must be on the GPU"):
        holdform.resample(X, y, AT, np.empty((3, 3, 5)), axis=1)
    foreign = stand_ins.DeviceArray._upload(on_cpu())
    monkeypatch.setattr(foreign, "__dlpack_device__", y.__dlpack_device__)
    with pytest.raises(TypeError, match="y is a DeviceArray on a GPU"):
        holdform.fit(X, foreign)
    monkeypatch.setitem(sys.modules, "jax", SimpleNamespace(Array=stand_ins.DeviceArray))
    with pytest.raises(TypeError, match="out is a JAX array"):
        holdform.resample(X, y, AT, foreign, axis=1)


def test_out_must_not_overlap_an_input(upload):
    x, y, at = upload(X), upload(Y), upload(X)
    for out in (x, y, at, y[...]):
        with pytest.raises(ValueError, match="out overlaps an input"):
            holdform.resample(x, y, at, out, axis=1)
    with pytest.raises(ValueError, match="out overlaps an input"):
        holdform.resample(x[:, :4], y[:, :4], AT, y[:, 3:], axis=1)
    expect_same(y, Y)


def test_out_may_lie_between_the_items_of_an_input(upload):
    y = upload(Y)
    holdform.resample(X[:, ::2], y[:, ::2], AT, y[:, 1::2], axis=1)
    expect_same(y[:, 1::2], on_cpu(X[:, ::2], Y[:, ::2]))


@tensors
def test_the_quirks_of_tensors(library, upload):
    y = upload(Y)
    negated = y._neg_view().detach()
    assert y.detach() is not y
    assert negated.is_neg()
    expect_same(library.from_dlpack(negated), Y)
    with pytest.raises(ValueError, match="step must be greater than zero"):
        y[::-1]
    with pytest.raises(BufferError):
        library.from_dlpack(y.requires_grad_())


@tensors
def test_tensors_that_are_negated_or_record_gradients(upload):
    x, y = upload(X).requires_grad_(), upload(-Y)._neg_view()
    expect_same(holdform.resample(x, y, upload(np.negative(AT))._neg_view(), axis=1), on_cpu())
    with pytest.raises(ValueError, match="out is negated"):
        holdform.resample(x, y, AT, upload(on_cpu())._neg_view(), axis=1)


@using("cupy")
def test_reversed_cupy_arrays(upload):
    out = upload(np.zeros((3, 3, 5)))
    x, y = upload(X[::-1])[::-1], upload(Y[:, ::-1, ::-1])[:, ::-1, ::-1]
    holdform.resample(x, y, AT, out[::-1, ::-1], axis=1)
    expect_same(out, on_cpu()[::-1, ::-1])


@emulated
def test_the_two_libraries_mix(upload):
    cupy, torch = stand_ins.cupy, stand_ins.torch
    y = upload(Y)
    for x in (cupy.asarray(X[::-1])[::-1], torch.asarray(-X)._neg_view().requires_grad_()):
        expect_same(holdform.resample(x, y, AT, axis=1), on_cpu())
    row = upload([0.0, 2])
    for other in (cupy, torch):
        expect_same(holdform.fit(row, row, other.asarray([0, 2]))([1]), np.array([[1.0]]))
        with pytest.raises(ValueError, match="out overlaps an input"):
            holdform.resample(X, y, X, other.from_dlpack(y), axis=1)
    with pytest.raises(ValueError, match="out has a negative stride"):
        holdform.resample(X, torch.asarray(Y), AT, cupy.asarray(on_cpu())[::-1], axis=1)


@emulated
@pytest.mark.parametrize("dtype", ["int16", "int32", "int64", "uint32", "uint64"])
def test_groups_are_those_of_the_host(dtype, upload):
    keys, y = np.subtract(KEYS, 3).astype(dtype), np.arange(7, dtype="float32")
    groups = holdform.group(upload(keys), upload(np.repeat(LONG_X, 2))[::2], y)
    for ours, expected in zip(groups, holdform.group(keys, LONG_X, y), strict=True):
        expect_same(ours, expected)


@emulated
def test_groups_go_straight_into_resample(upload):
    groups = holdform.group(KEYS, LONG_X, upload([3.0, 4, 9, 2, 0, 0, -1]))
    values = holdform.resample(groups.x, groups.y, [0.5], offsets=groups.offsets)
    expect_same(values, np.array([[3], [0.5]]))
    expect_same(holdform.group([], upload([]), []).offsets, np.array([0]))


def test_keys_must_be_integers(upload):
    with pytest.raises(TypeError, match="keys must hold integers, not float64"):
        holdform.group(upload(LONG_X), LONG_X, LONG_X)
    with pytest.raises(ValueError, match="columns of one length"):
        holdform.group(upload(KEYS)[1:], LONG_X, LONG_X)
