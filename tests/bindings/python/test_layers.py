import holdform
import holdform.xarray
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

NAN = np.nan


def test_the_total_of_amounts_is_kept():
    new = holdform.remap([0, 1, 2, 4], [0.1, 0.3, 0.2], [0, 0.5, 1, 1.5, 2, 3, 4], amounts=True)
    assert_allclose(new, [0.05, 0.05, 0.15, 0.15, 0.1, 0.1], rtol=1e-15)


@pytest.mark.parametrize("dtype", [np.float64, np.float32])
def test_tracers_along_any_axis_equal_single_columns(dtype):
    random = np.random.default_rng(0)
    edges = random.uniform(0.5, 1.5, (8, 3, 11)).cumsum(axis=0)
    means = random.random((2, 7, 3, 11)).astype(dtype)
    new_edges = [7, 4, 2.5, 1]
    new = holdform.remap(edges, means, new_edges, axis=1, outside="clamp")
    assert (new.shape, new.dtype) == ((2, 3, 3, 11), dtype)
    for t, i, j in np.ndindex(2, 3, 11):
        alone = holdform.remap(edges[:, i, j], means[t, :, i, j], new_edges, outside="clamp")
        assert_array_equal(new[t, :, i, j], alone)


def test_ragged_and_masked_columns():
    ragged = [0, 1, 2, 5, 0, 4], [1, 3, 2, 7]
    assert_array_equal(holdform.remap(*ragged, [0, 2, 4], offsets=[0, 3, 4]), [[2, 2], [7, 7]])
    flat = holdform.remap(*ragged, [0, 2, 5, 1, 3], offsets=[0, 3, 4], new_offsets=[0, 2, 3])
    assert_array_equal(flat, [2, 2, 7])
    masked = holdform.remap([0, 1, 2], np.ma.masked_equal([1, -9], -9), [0, 1, 2])
    assert masked.tolist() == [1, None]


def test_bad_columns_and_calls_are_named():
    with pytest.warns(holdform.FailedCurvesWarning, match="neither ascend nor descend"):
        new, status = holdform.remap([[0, 1, 2], [0, 3, 2]], [1, 3], [0, 2], return_status=True)
    assert_array_equal(new, [[2], [NAN]])
    assert status.tolist() == [0, holdform.Failure.UNSORTED_EDGES]
    with pytest.raises(ValueError, match='outside is "error"'):
        holdform.remap([0, 1], [1], [0, 2], outside="error", on_failure="ignore")
    with pytest.raises(ValueError, match="2 layers of means need 3"):
        holdform.remap([0, 1], [1, 2], [0, 1])
    with pytest.raises(ValueError, match="missing_layers is 'clamp'"):
        holdform.remap([0, 1], [1], [0, 1], missing_layers="clamp")
    with pytest.raises(ValueError, match="needs 6 entries"):
        holdform.remap([0, 1, 2, 3], [1, 3, 2, 7], [0, 1], offsets=[0, 3, 4])


def ocean():
    return xr.Dataset(
        {
            "T": (("z", "x"), [[1.0, 2], [3, 4], [2, NAN]], {"units": "K"}),
            "heat": (("x", "z"), [[1.0, 3, 4], [2, 4, 8]], {"cell_methods": "x: mean z: sum"}),
            "z_bounds": (("z", "nv"), [[0.0, 1], [1, 2], [2, 4]]),
            "area": ("x", [5, 6]),
        },
        {"z": ("z", [0.5, 1.5, 3], {"bounds": "z_bounds", "units": "m"}), "x": [10, 20]},
    )


@pytest.mark.parametrize("chunks", [None, {"x": 1}])
def test_a_dataset_is_remapped_by_its_bounds(chunks):
    data = ocean().chunk(chunks) if chunks else ocean()
    new = holdform.xarray.remap(data, "z", [0, 2, 3])
    assert_array_equal(new["T"], [[2, 3], [2, NAN]])
    assert_allclose(new.heat, [[4, 2], [6, 4]])
    assert new["T"].attrs == {"units": "K", "cell_methods": "z: mean"}
    assert new.heat.cell_methods == "x: mean z: sum"
    assert_array_equal(new.z, [1, 2.5])
    assert_array_equal(new[new.z.bounds], [[0, 2], [2, 3]])
    assert set(new.data_vars) == {"T", "heat", "area", "z_bnds"}


def test_a_maximum_is_not_taken_for_a_mean():
    data = ocean()
    data["T"].attrs["cell_methods"] = "z: maximum"
    with pytest.raises(ValueError, match="T has the cell_methods 'z: maximum'"):
        holdform.xarray.remap(data, "z", [0, 2, 3])


def test_edges_may_be_interfaces_in_other_units_for_each_column():
    edges = xr.DataArray([[0, 1, 2, 4], [0, 2, 4, 8]], dims=("x", "zi"), attrs={"units": "m"})
    to = xr.DataArray([[0, 0], [200, 400]], dims=("k", "x"), attrs={"units": "cm"})
    new = holdform.xarray.remap(ocean()["T"], "z", to, edges=edges, new_dim="layer")
    assert new.dims == ("layer", "x")
    assert_allclose(new, [[2, 3]])
    assert_array_equal(new.layer_middle, [[100, 200]])


def test_bounds_may_descend_leave_gaps_or_be_dates():
    data = ocean()
    data["z_bounds"] = ("z", "nv"), [[3.0, 4], [1 + 1e-7, 2], [0, 1]]
    assert_allclose(holdform.xarray.remap(data, "z", [0, 2, 4])["T"][:, 0], [2.5, NAN])
    with pytest.raises(ValueError, match="give edges"):
        holdform.xarray.remap(data["T"], "z", [0, 1])

    months = np.array(["2001-01", "2001-02", "2001-03"], "datetime64[ns]")
    rain = xr.DataArray([31.0, 56], dims="time")
    new = holdform.xarray.remap(
        rain, "time", ["2001-01-01", "2001-02-08", "2001-03-01"], edges=months, amounts=True
    )
    assert_allclose(new, [45, 42])


@pytest.mark.parametrize(
    ("bounds", "expected"),
    [
        (np.uint8([[3, 4], [1, 2], [0, 1]]), [2.5, 1]),
        ([[2, 4], [NAN, NAN], [0, 2]], [2, 1]),
        ([[0, 2], [2, 4], [0, 0]], [1, 3]),
        ([[0, 2], [9, 9], [2, 4]], [1, 2]),
    ],
)
def test_bounds_may_be_unsigned_missing_or_vanished(bounds, expected):
    data = ocean().assign(z_bounds=(("z", "nv"), bounds))
    new = holdform.xarray.remap(data, "z", [0, 2, 4], missing_layers="skip")
    assert_array_equal(new["T"][:, 0], expected)


def test_the_middles_of_integer_edges_do_not_wrap_around():
    assert_array_equal(holdform.xarray.remap(ocean(), "z", np.uint8([4, 2, 0])).z, [3, 1])
    assert_array_equal(holdform.xarray.remap(ocean(), "z", np.int8([-100, 100])).z, [0])
