"""Shapes, strides and types of the arrays that go in and come out."""

import tracemalloc

import holdform
import netCDF4
import numpy as np
import pytest
from numpy.testing import assert_array_equal

X = np.arange(4.0)
SQUARES = X**2


def columns(shape, axis, seed=0):
    random = np.random.default_rng(seed)
    x = np.cumsum(random.uniform(0.5, 1.5, shape), axis) - 1.5
    return x, np.cumsum(random.uniform(-0.1, 0.9, shape), axis)


def one_by_one(x, y, at, axis):
    x, y, at = (np.moveaxis(array, axis, -1) for array in (x, y, at))
    values = np.empty(at.shape)
    for index in np.ndindex(y.shape[:-1]):
        values[index] = holdform.resample(x[index].copy(), y[index].copy(), at[index].copy())
    return np.moveaxis(values, -1, axis)


LAYOUTS = {
    "c": np.ascontiguousarray,
    "fortran": np.asfortranarray,
    "backwards": lambda a: np.flip(np.flip(a).copy()),
    "with a halo": lambda a: np.pad(a, 1)[1:-1, 1:-1, 1:-1, 1:-1],
    "permuted": lambda a: a.transpose(2, 0, 3, 1).copy().transpose(1, 3, 0, 2),
    "big-endian": lambda a: a.astype(">f8"),
    "in records": lambda a: np.rec.fromarrays([a, a > 0])["f0"],
}


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("axis", [0, 1, -2, -1])
def test_any_axis_and_layout(layout, axis):
    x, y = columns((5, 6, 4, 7), axis)
    at = np.take(x, [0, 1, 2], axis) + 0.25
    y[1, 2, 3, 4] = np.inf
    expected = np.zeros(y.shape, np.uint8)
    expected[1, 2, 3, 4] = holdform.Failure.INFINITE_VALUE
    with pytest.warns(holdform.FailedCurvesWarning):
        values = one_by_one(x, y, at, axis)

    x, y, at = map(LAYOUTS[layout], (x, y, at))
    keywords = {"axis": axis, "on_failure": "ignore", "threads": 2}
    found, status = holdform.resample(x, y, at, return_status=True, **keywords)
    assert_array_equal(found, values)
    assert_array_equal(status, expected.max(axis))
    splines = holdform.fit(x, y, **keywords)
    assert_array_equal(splines(at), values)
    assert_array_equal(splines.status, status)
    assert splines.slopes.shape == splines.degrees.shape == y.shape


@pytest.mark.parametrize("layout", ["c", "fortran", "backwards", "with a halo", "permuted"])
@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_nothing_is_copied(layout, dtype):
    x, y = (LAYOUTS[layout](array.astype(dtype)) for array in columns((8, 32, 20, 30), 1))
    y.flags.writeable = False
    out = np.empty((8, 16, 20, 30), dtype)
    tracemalloc.start()
    result = holdform.resample(x, y, np.arange(16.0), out, axis=1)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert result is out
    assert peak < y.nbytes / 10


def test_x_and_at_broadcast_against_y():
    x, _ = columns((6, 3, 1), 0)
    _, y = columns((6, 3, 4), 0)
    at = np.random.default_rng(1).uniform(0, 1.5, (2, 1, 4))
    expected = one_by_one(np.broadcast_to(x, y.shape), y, np.broadcast_to(at, (2, 3, 4)), 0)
    assert_array_equal(holdform.resample(x, y, at, axis=0), expected)


@pytest.mark.parametrize("variables", [3, 16, 37])
@pytest.mark.parametrize("place", [0, 1, 2])
def test_variables_on_one_x_get_what_each_gets_alone(variables, place):
    random = np.random.default_rng(variables)
    x = random.uniform(0.5, 1.5, (50, 4, 9)).cumsum(axis=-1)[:, :3]
    y = random.normal(size=(variables, *x.shape))
    y[1, 7, 2, 3], y[2, 8, 1, 0] = np.nan, np.inf
    at = np.linspace(2, 5, 12)
    keywords = {"return_status": True, "on_failure": "ignore"}
    together = np.ascontiguousarray(np.moveaxis(y, 0, place))
    values, status = holdform.resample(np.expand_dims(x, place), together, at, **keywords)
    assert np.count_nonzero(status) == 1
    for i, own in enumerate(y):
        alone, own_status = holdform.resample(x, own, at, **keywords)
        np.testing.assert_array_equal(values.take(i, place), alone)
        np.testing.assert_array_equal(status.take(i, place), own_status)


def test_a_row_runs_along_the_axis():
    y = np.stack([SQUARES, -SQUARES], axis=1)
    assert_array_equal(
        holdform.resample(X, y, [1.5, 2, 3], axis=0), [[2.25, -2.25], [4, -4], [9, -9]]
    )


def test_one_curve_takes_points_of_any_shape():
    at = np.arange(6).reshape(3, 2) / 2
    assert_array_equal(holdform.fit(X, SQUARES)(at), at**2)
    assert_array_equal(holdform.resample(X, SQUARES, at), at**2)


def test_a_single_number_drops_the_axis():
    value = holdform.resample(X, SQUARES, 1.5)
    assert isinstance(value, np.float64)
    assert value == 2.25
    y = np.stack([SQUARES, X], axis=1)
    assert holdform.fit(X, y, axis=0)(1.5).tolist() == [2.25, 1.5]
    assert holdform.resample(X, y, 1.5, np.empty(2), axis=0).tolist() == [2.25, 1.5]


@pytest.mark.parametrize(
    ("given", "returned"),
    [
        ("f4", "f4"),
        (">f4", "f4"),
        ("f2", "f4"),
        ("f8", "f8"),
        ("i2", "f8"),
        ("u8", "f8"),
        ("g", "f8"),
    ],
)
def test_float32_is_kept_and_the_rest_is_float64(given, returned):
    y = SQUARES.astype(given)
    for values in holdform.resample([0, 1, 2, 3], y, [1.5]), holdform.fit(range(4), y)((1.5,)):
        assert values.dtype == returned
        assert values.tolist() == [2.25]


def test_masked_points_are_skipped_and_results_masked():
    y = np.ma.masked_equal([[0, 1, 77, 3], [77, 2, 4, 6]], 77)
    for values in holdform.resample(X, y, [0.5, 2]), holdform.fit(X, y)([0.5, 2]):
        assert values.tolist() == [[0.5, 2], [None, 4]]
    assert y.data[0, 2] == 77
    assert holdform.resample(X, y, [0.5, 2], np.ma.masked_all((2, 2))).count() == 3
    assert holdform.resample(X, y.astype("f4"), [2]).dtype == np.float32
    assert holdform.resample(np.ma.masked_equal(X, 2), [0, 1, 50, 3], 2) == 2


def test_masks_count_in_a_list_and_in_a_netcdf_variable(tmp_path):
    row = np.ma.masked_equal([0.0, 1, 77, 3], 77)
    assert holdform.resample(X, [row, 2 * row], 2).tolist() == [2, 4]
    with netCDF4.Dataset(tmp_path / "masked.nc", "w") as file:
        file.createDimension("level", 4)
        variable = file.createVariable("y", "f4", "level")
        variable[:] = row
        assert holdform.resample(X, variable, 2) == 2


def test_ragged_curves_and_points():
    x, y, offsets = [0, 1, 2, 3, 0, 8], [0, 1, 4, 9, 0, 4], [0, 4, 6]
    splines = holdform.fit(x, y, offsets)
    assert splines.offsets.tolist() == offsets
    assert splines.degrees.tolist() == [3, 3, 3, 0, 1, 0]
    assert splines([1.5]).tolist() == [[2.25], [0.75]]
    assert splines([[2], [8]]).tolist() == [[4], [4]]
    assert splines(holdform.Evenly(2)).tolist() == [[0, 9], [0, 4]]
    assert splines([2, 1, 6], at_offsets=[0, 1, 3]).tolist() == [4, 0.5, 3]
    found = holdform.resample(x, y, [2, 1, 6], offsets=np.int32(offsets), at_offsets=[0, 1, 3])
    assert found.tolist() == [4, 0.5, 3]


@pytest.mark.parametrize("shape", [(0, 4), (3, 0, 4), (0, 3, 4)])
def test_no_curves(shape):
    assert holdform.resample(X, np.empty(shape), [1, 2]).shape == (*shape[:-1], 2)
    assert holdform.fit(X, np.empty(shape))([1]).shape == (*shape[:-1], 1)
    assert holdform.fit([], [], [0])([1, 2]).shape == (0, 2)


def test_no_points():
    assert holdform.resample(X, [SQUARES], []).shape == (1, 0)
    splines = holdform.fit([], np.empty((2, 0)), on_failure="ignore")
    assert splines.status.tolist() == [holdform.Failure.TOO_FEW_POINTS] * 2
    assert np.isnan(splines([1])).all()
