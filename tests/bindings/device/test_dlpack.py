"""Device arrays through DLPack, with the extension module linked to the CUDA emulator."""

import sys

import holdform
import numpy as np
import pytest
from numpy.testing import assert_array_equal
from stand_ins import LIBRARIES, DeviceArray, asarray, device, empty

X, Y = np.random.default_rng(0).uniform(0.5, 1.5, (2, 3, 6, 5)).cumsum(axis=2)
AT = [2.0, 2.5, 3.0]


@pytest.fixture(autouse=True, params=LIBRARIES)
def library(request, monkeypatch):
    monkeypatch.setitem(sys.modules, request.param, LIBRARIES[request.param])
    return request.param


def expect_same(on_device, on_host):
    assert isinstance(on_device, DeviceArray)
    assert_array_equal(on_device.cpu(), on_host, strict=True)


@pytest.mark.parametrize("dtype", ["float64", "float32", "int32"])
def test_results_are_those_of_the_cpu(dtype):
    y = Y.astype(dtype)
    expected = holdform.resample(X, y, AT, axis=1, backend="cpu")
    expect_same(holdform.resample(asarray(X), asarray(y), AT, axis=1), expected)


def test_a_view_goes_into_the_callers_array_without_a_wait():
    x, y, at = asarray(X)[:, ::2], asarray(Y)[:, ::2], asarray(AT)
    out = empty((3, 3, 5), "float64")
    waits = device.device_waits()
    assert holdform.resample(x, y, at, out, axis=1, on_failure="ignore") is out
    assert device.device_waits() == waits
    expect_same(out, holdform.resample(X[:, ::2], Y[:, ::2], AT, axis=1, backend="cpu"))


def test_splines_stay_on_the_device():
    ours = holdform.fit(X, asarray(Y), axis=1)
    expected = holdform.fit(X, Y, axis=1, backend="cpu")
    expect_same(ours.degrees, expected.degrees)
    expect_same(ours(2.5, derivative=1), expected(2.5, derivative=1))
    expect_same(ours.integral(2, AT), expected.integral(2, AT))
    expect_same(ours.inverse(AT), expected.inverse(AT))
    with pytest.raises(ValueError, match="splines are in host memory"):
        expected(asarray(AT))


def test_ragged_curves_and_their_failures():
    x, y, offsets = asarray([0.0, 2, 5, 0, 4]), asarray([0.0, 4, 1, 0, 1]), asarray([0, 2, 3, 5])
    with pytest.warns(holdform.FailedCurvesWarning, match=r"1 of 3 curves.*first at \[1\]"):
        values, status = holdform.resample(x, y, [1], offsets=offsets, return_status=True)
    expect_same(values, np.array([[2], [np.nan], [0.25]]))
    expect_same(status, np.uint8([0, holdform.Failure.TOO_FEW_POINTS, 0]))
    with pytest.raises(ValueError, match="offsets must ascend"):
        holdform.fit(x, y, asarray([0, 9]))
    with pytest.raises(ValueError, match="outside"):
        holdform.fit(x, y, offsets, on_failure="ignore")(3, extrapolate="error")


def test_arrays_that_cannot_be_used(library, monkeypatch):
    with pytest.raises(TypeError, match="out must be on the GPU"):
        holdform.resample(X, asarray(Y), AT, np.empty((3, 3, 5)), axis=1)
    monkeypatch.delitem(sys.modules, library)
    with pytest.raises(TypeError, match="y is a DeviceArray on a GPU"):
        holdform.fit(X, asarray(Y))
