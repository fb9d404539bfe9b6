"""Scales, ends, crossings and steps in xarray, and what stays true of a variable under them."""

import datetime as dt

import numpy as np
import pytest
import xarray as xr
from holdform.xarray import resample
from numpy.testing import assert_allclose, assert_array_equal

Z = {"z": [1.0, 10, 100]}


def written(data, tmp_path):
    data.to_netcdf(tmp_path / "out.nc")
    return xr.load_dataset(tmp_path / "out.nc")


@pytest.mark.parametrize("chunks", [None, {"z": 2}])
def test_passages_follow_the_stored_order(chunks):
    data = xr.DataArray([0.0, 1000, 2000, 3000], {"theta": ("z", [300, 304, 302, 306])}, "z")
    data = data.chunk(chunks) if chunks else data
    assert resample(data, "z", 304, coord="theta", crossing="first") == 1000
    assert resample(data, "z", 302, coord="theta", crossing="last") == 2000


def test_float32_ends():
    data = xr.DataArray([1, 2, 3], {"z": np.float32([0.1, 0.4, 0.7])}, name="t")
    assert_array_equal(resample(data, "z", [0.1, 0.7]), [1, 3])
    assert_array_equal(resample(data.to_dataset(), "z", [0.1, 0.7]).t, [1, 3])
    assert_array_equal(resample(data.assign_coords(z=[0.7, 1, 1.1]), "z", np.float32([0.7])), [1])


@pytest.mark.parametrize("calendar", ["standard", "360_day"])
@pytest.mark.parametrize("day", [86_400, "1d", dt.timedelta(1), np.timedelta64(24, "h")])
def test_a_period_of_dates(calendar, day):
    time = xr.date_range("2001-01-01", periods=4, freq="6h", calendar=calendar)
    data = xr.DataArray([0, 1, 0, -1], {"time": time})
    values = resample(data, "time", ["2000-06-05T18", "2001-02-03T06"], x_period=day, max_gap="6h")
    assert_array_equal(values, [-1, 1])


def test_options_that_do_not_suit_the_axis():
    dates = xr.DataArray([1, 2], {"time": xr.date_range("2001-01-01", periods=2)})
    days = xr.DataArray([1, 2], {"time": ("time", [1, 2], {"units": "days since 2001-01-01"})})
    for data in (dates, days):
        with pytest.raises(ValueError, match="log_x does not apply to dates"):
            resample(data, "time", ["2001-01-02"], log_x=True)
    with pytest.raises(TypeError, match="x_period is a duration, but coord holds numbers"):
        resample(days, "time", [1], x_period=np.timedelta64(5, "ns"))


@pytest.mark.parametrize(
    ("options", "at", "value"),
    [({"log_y": True}, 0.5, 40), ({"y_period": 100}, 0.5, 0), ({"extrapolate": 3}, 2, 3)],
)
def test_packed_numbers_count_as_their_values(options, at, value):
    attrs = {"scale_factor": 2.0, "add_offset": 50.0}
    data = xr.DataArray(np.int16([-15, 15]), {"z": [0, 1]}, attrs=attrs)
    result = resample(data, "z", [at], **options).to_dataset(name="v")
    assert_allclose(xr.decode_cf(result).v, [value])


@pytest.mark.parametrize(
    ("options", "is_bounded"),
    [
        ({"log_x": True, "log_y": True, "lone_sample": True, "crossing": "last"}, True),
        ({"x_period": 1000}, True),
        ({"extrapolate": ["clamp", np.nan]}, True),
        ({"extrapolate": "clamp,linear"}, False),
        ({"extrapolate": ("nan", 1e6)}, False),
        ({"y_period": 360}, False),
    ],
)
def test_ranges_and_packing_last_only_within_the_data(options, is_bounded, tmp_path):
    data = xr.Dataset({"v": ("z", [340.0, 350, 20], {"valid_range": np.int16([200, 3500])})}, Z)
    data.v.encoding = {"dtype": "int16", "scale_factor": 0.1, "_FillValue": -1}
    result = resample(written(data, tmp_path), "z", [40, 200], **options)
    assert ("valid_range" in result.v.attrs) == ("scale_factor" in result.v.encoding) == is_bounded
    assert_allclose(written(result, tmp_path).v, result.v, atol=0.05)


def test_a_fill_is_not_written_as_missing(tmp_path):
    data = xr.Dataset({"v": ("z", [1.0, 2, 3])}, Z)
    data.v.encoding = {"_FillValue": 0.0}
    result = resample(data, "z", [0, 200], extrapolate=(0, "nan"))
    assert_array_equal(written(result, tmp_path).v, [0, np.nan])


def test_coordinates_take_no_scale_of_y_and_no_fill():
    coords = {"z": [0, 1], "height": ("z", [-500.0, 1500]), "lon": ("z", [170.0, -150])}
    data = xr.Dataset({"wind": ("z", [350.0, 30])}, coords)
    result = resample(data, "z", [-1, 0.5, 2], y_period=360, extrapolate=(5, "clamp"))
    assert_array_equal(result.wind, [5, 10, 30])
    assert_array_equal(result.height, [np.nan, 500, 1500])
    assert_array_equal(result.lon, [np.nan, -170, -150])
    result = resample(data, "z", [0.5], log_y=True)
    assert result.height == 500
    assert "lon" not in result


def test_steps_keep_codes(tmp_path):
    flags = {"flag_values": np.int8([1, 4]), "flag_meanings": "good bad"}
    variables = {
        "t": ("z", [1.0, 2, 3], {"units": "K"}),
        "qc": ("z", np.int8([1, 4, 1]), flags),
        "cast": ("z", [7, 8, 9]),
        "ticks": ("z", 2**60 + np.arange(3)),
        "lon": ("z", [170.0, -170, -160]),
    }
    data = xr.Dataset(variables, Z)
    data.qc.encoding = {"_FillValue": np.int8(-1)}
    steps = {"family": "linear", "slopes": "previous"}
    result = written(resample(written(data, tmp_path), "z", [0, 50], **steps), tmp_path)
    assert {name: v.values[1] for name, v in result.items()} == {
        "t": 2,
        "qc": 4,
        "cast": 8,
        "lon": -170,
    }
    assert np.isnan(result.qc[0])
    assert (result.qc.flag_meanings, result.qc.encoding["dtype"]) == ("good bad", np.int8)
    for other in ({"slopes": "chord"}, {"duplicates": "mean"}, {"extrapolate": 0}):
        assert list(resample(data, "z", [50], **steps | other)) == ["t"]
