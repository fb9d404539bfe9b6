import holdform
import holdform.xarray
import numpy as np
import pytest
import xarray as xr
from scipy.interpolate import CubicHermiteSpline

X = np.arange(4.0)
Y = np.array([X**3, 2 * X**3])
SLOPES = np.array([3 * X**2, 6 * X**2])


def test_a_cubic_with_every_slope_given_is_scipys_hermite_spline():
    y, slopes = np.random.default_rng(1).normal(size=(2, 4, 5, 3))
    at = np.linspace(0, 3, 13)
    expected = CubicHermiteSpline(X, y, slopes)(at)
    keywords = {"axis": 0, "family": "cubic", "dydx": slopes}
    np.testing.assert_allclose(holdform.resample(X, y, at, **keywords), expected, atol=1e-14)
    np.testing.assert_allclose(holdform.fit(X, y, **keywords)(at), expected, atol=1e-14)


def test_one_curve_ragged_curves_and_masks():
    assert holdform.resample(X, Y[0], 1.5, dydx=SLOPES[0]) == 3.375
    ragged = holdform.fit(np.tile(X, 2), Y.ravel(), offsets=[0, 4, 8], dydx=SLOPES.ravel())
    np.testing.assert_array_equal(ragged.slopes, SLOPES.ravel())
    unknown = np.ma.masked_array(SLOPES, True)
    np.testing.assert_array_equal(
        holdform.fit(X, Y, dydx=unknown).slopes, holdform.fit(X, Y).slopes
    )
    with pytest.raises(ValueError, match="dydx has 3 points"):
        holdform.fit(X, Y, dydx=SLOPES[:, :3])


def test_an_audit_sees_each_curves_own_end_slope():
    slopes = np.full(Y.shape, np.nan)
    slopes[0, 0] = 2  # Steeper than the first chord, so that segment may turn over.
    totals = holdform.audit(X, Y, dydx=slopes).totals
    assert totals["convexity_breaks"] == 0
    assert holdform.audit(X, Y, dydx=SLOPES).totals["left_out_max"] < 1e-14


@pytest.mark.parametrize("chunks", [None, {"site": 1}])
def test_xarray_lines_slopes_up_by_name(chunks):
    data = xr.Dataset(
        {"T": (("z", "site"), Y.T), "S": (("z", "site"), Y.T), "dT": (("site", "z"), SLOPES)},
        {"z": X},
    )
    data = data.chunk(chunks) if chunks else data
    for slopes in (data.dT, SLOPES.T):
        one = holdform.xarray.resample(data["T"], "z", 1.5, dydx=slopes)
        np.testing.assert_array_equal(one, [3.375, 6.75])
    both = holdform.xarray.resample(data, "z", 1.5, dydx={"T": "dT"})
    np.testing.assert_array_equal(both["T"], [3.375, 6.75])
    np.testing.assert_array_equal(both["S"], holdform.resample(X, Y, 1.5))
    with pytest.raises(TypeError, match="maps variables"):
        holdform.xarray.resample(data, "z", 1.5, dydx="dT")
    with pytest.raises(ValueError, match="dydx names 'U'"):
        holdform.xarray.resample(data, "z", 1.5, dydx={"U": "dT"})
    with pytest.raises(ValueError, match="dimensions"):
        holdform.xarray.resample(data["T"], "z", 1.5, dydx=data.dT.isel(z=0))
