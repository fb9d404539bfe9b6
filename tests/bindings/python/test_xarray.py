import dask
import holdform
import holdform.xarray
import numpy as np
import pytest
import xarray as xr
from dask.distributed import Client, LocalCluster
from holdform.xarray import resample
from numpy.testing import assert_array_equal

LEVELS = [850.0, 500.0, 300.0]


def temperature(times=2):
    random = np.random.default_rng(0)
    dims, shape = ("time", "lev", "lat", "lon"), (times, 6, 3, 4)
    pressure = np.linspace(1000, 100, 6)[:, None, None] + random.uniform(-40, 40, shape)
    return xr.DataArray(
        random.uniform(200, 300, shape).astype("f4"),
        dims=dims,
        coords={
            "time": np.arange(times),
            "lev": np.arange(6.0),
            "lat": ("lat", [10, 20, 30], {"units": "degrees_north"}),
            "area": (("lat", "lon"), np.ones((3, 4))),
            "member": 7,
            "p": (dims, pressure, {"units": "hPa", "bounds": "p_bounds"}),
        },
        name="t",
        attrs={"units": "K"},
    )


def test_a_coordinate_that_differs_in_each_column():
    data = temperature()
    result = resample(data, "lev", LEVELS, coord="p", slopes="brodlie")
    expected = holdform.resample(data.p.values, data.values, LEVELS, axis=1, slopes="brodlie")
    assert_array_equal(result.values, expected, strict=True)
    assert (result.name, result.attrs) == ("t", {"units": "K"})
    assert result.dims == ("time", "p", "lat", "lon")
    assert set(result.coords) == {"time", "p", "lat", "area", "member"}
    assert result.lat.attrs == {"units": "degrees_north"}
    assert result.p.attrs == {"units": "hPa"}
    assert_array_equal(result.sel(p=500), expected[:, 1])


def test_the_dimensions_own_coordinate():
    data = temperature()
    result = resample(data, "lev", [4, 1])
    xr.testing.assert_identical(result, data.isel(lev=[4, 1]).drop_vars("p"))
    xr.testing.assert_identical(resample(data, "lev", 4), result.isel(lev=0))


def test_the_forms_of_coord_and_levels():
    data = temperature()
    expected = resample(data, "lev", LEVELS, coord="p").rename(p="plev")
    apart = data.p.drop_vars("p").transpose("lon", "lev", ...)
    named = xr.DataArray(LEVELS, dims="plev")
    for result in (
        resample(data.drop_vars("p"), "lev", LEVELS, coord=apart, new_dim="plev"),
        resample(data, "lev", named, coord="p"),
        resample(data, "lev", expected.plev, coord="p"),
    ):
        xr.testing.assert_identical(result, expected)


def test_levels_that_differ_in_each_column():
    data = temperature()
    levels = data.p.isel(lev=[2, 3], drop=True).drop_vars(["p", "lev"]).rename(lev="k")
    result = resample(data, "lev", levels, coord="p")
    assert result.dims == ("time", "k", "lat", "lon")
    assert_array_equal(result, data.isel(lev=[2, 3]))
    assert_array_equal(result.p, levels)


def test_dates():
    days = np.array(["2020-01-01", "2020-01-03", "NaT", "2020-01-05"], "datetime64[ns]")
    data = xr.DataArray([0, 2, 9, 4], coords={"time": days})
    assert resample(data, "time", ["2020-01-02T12"]).item() == 1.5
    with pytest.raises(TypeError, match="levels holds float64, but coord holds datetime64"):
        resample(data, "time", [1.0])


def refuse_to_compute(*_, **__):
    raise AssertionError("something was computed")


@pytest.mark.parametrize("chunks", [{"time": 1}, {"lev": 2, "lat": 2}])
def test_dask_arrays_stay_lazy(chunks):
    data = temperature()
    with dask.config.set(scheduler=refuse_to_compute):
        lazy = resample(data.chunk(chunks), "lev", LEVELS, coord="p")
        mixed = resample(data.chunk(chunks), "lev", LEVELS, coord=data.p)
        with pytest.raises(ValueError, match="slopes"):
            resample(data.chunk(chunks), "lev", LEVELS, slopes="best")
    assert lazy.dtype == np.float32
    for result in (lazy, mixed):
        assert result.chunks is not None
        xr.testing.assert_identical(result.compute(), resample(data, "lev", LEVELS, coord="p"))


def test_the_graph_is_linear_in_the_chunks():
    def tasks(times):
        return len(resample(temperature(times).chunk(time=1), "lev", LEVELS, coord="p").data.dask)

    assert tasks(300) - tasks(200) == tasks(200) - tasks(100) <= 100 * 10


def test_on_a_cluster_of_two_workers():
    data = temperature(12)
    lazy = resample(data.chunk(time=1), "lev", LEVELS, coord="p")
    with (
        LocalCluster(
            n_workers=2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ) as cluster,
        Client(cluster) as client,
    ):
        result = lazy.compute()
        executed = client.run(lambda dask_worker: dask_worker.state.executed_count)
    assert len(executed) == 2
    assert all(executed.values())
    xr.testing.assert_identical(result, resample(data, "lev", LEVELS, coord="p"))


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"data": np.ones(3)}, TypeError, "data must be a DataArray"),
        ({"dim": "depth"}, ValueError, "dim is 'depth'"),
        ({"coord": "q"}, ValueError, "coord must be.*not 'q'"),
        ({"coord": "area"}, ValueError, "coord has sizes"),
        ({"coord": temperature().p.assign_coords(lat=[1, 2, 3])}, ValueError, "lat"),
        ({"levels": [[1.0]]}, ValueError, "levels must be a DataArray"),
        ({"levels": xr.DataArray([[1.0]], dims=("a", "b"))}, ValueError, "new_dim must say"),
        ({"new_dim": "lat"}, ValueError, "new_dim is 'lat'"),
        ({"axis": 0}, TypeError, "axis does not apply"),
    ],
)
def test_a_bad_call_names_the_argument(change, error, message):
    with pytest.raises(error, match=message):
        resample(**{"data": temperature(), "dim": "lev", "levels": LEVELS, **change})
