"""precision="single"."""

import pickle

import holdform
import holdform.xarray
import numpy as np
import pytest
import xarray as xr
from numpy.testing import assert_allclose, assert_array_equal

X = np.float32([0, 1, 2.5, 3, 7])
Y = np.random.default_rng(1).uniform(0.1, 1, (5, 4, 9)).cumsum(axis=0).astype("float32")


def test_model_levels_are_resampled_in_float32():
    at = [6.5, 2.5, 0.2]
    single = holdform.resample(X, Y, at, axis=0, family="cubic", precision="single")
    double = holdform.resample(X, Y, at, axis=0, family="cubic")
    assert single.dtype == np.float32
    assert_array_equal(single[1], Y[2])
    assert_allclose(single, double, rtol=2e-6)
    assert not np.array_equal(single, double)


def test_a_fit_is_like_any_other():
    splines = pickle.loads(pickle.dumps(holdform.fit(X, Y, axis=0, precision="single")))
    assert_array_equal(splines.slopes, splines.slopes.astype("float32"))
    assert_array_equal(splines(X), Y)
    assert (splines.integral(0, 7) > 0).all()


def test_float64_is_refused():
    with pytest.raises(ValueError, match=r"x holds float64.*variable opt"):
        holdform.resample([0, 1, 2], X[:3], 0.5, precision="single")


def test_each_end_has_its_own_rule_and_dydx_is_refused():
    x, options = X[:2], {"precision": "single", "extrapolate": (-5, "linear")}
    assert_array_equal(holdform.resample(x, 2 * x, [-1, 0.5, 3], **options), [-5, 1, 6])
    with pytest.raises(ValueError, match="dydx is given"):
        holdform.fit(x, x, dydx=x, precision="single")


@pytest.mark.parametrize("rule", ["parabolic", "finite-difference", "brodlie", "arandiga-harmonic"])
def test_the_bound_holds_beside_knots_and_on_uneven_steps(rule):
    random = np.random.default_rng(2)
    x = np.float32((10 ** random.uniform(-3, 2, (2000, 8))).cumsum(axis=1))
    y = np.float32(random.uniform(-1, 1, x.shape))
    widths = np.diff(x)
    single, double = (holdform.fit(x, y, slopes=rule, precision=p) for p in ("single", "double"))
    alike = (single.degrees == double.degrees).all(axis=1) & (double.degrees != 1).all(axis=1)
    assert alike.mean() > 0.5
    bound = 64 * np.finfo("float32").eps * np.maximum(abs(y[:, 1:]), abs(y[:, :-1]))
    if rule in ("finite-difference", "arandiga-harmonic"):
        ratios = widths[:, 1:] / widths[:, :-1]
        bound *= np.maximum(ratios, 1 / ratios).max(axis=1, keepdims=True)
    for share in (0.001, 0.5, 0.9, 0.999):
        at = x[:, :-1] + np.float32(share) * widths
        distance = abs(holdform.resample(x, y, at, slopes=rule, precision="single") - double(at))
        assert (distance <= bound)[alike].all()


def column(**others):
    return xr.Dataset({"T": ("z", Y[:, 0, 0], {"valid_min": 0}), **others}, {"z": X})


def test_a_dataset_keeps_its_valid_range_and_its_float64_coordinates():
    data = column().assign_coords(height=("z", 1e6 + 0.1 * X.astype(float)))
    result = holdform.xarray.resample(data, "z", [2], precision="single")
    assert result["T"].attrs == {"valid_min": 0}
    assert result["T"] == holdform.resample(X, Y[:, 0, 0], 2, precision="single")
    assert_allclose(result.height, [1e6 + 0.2], rtol=1e-15)


def test_integer_flags_are_copied_only_in_double():
    data = column(quality=("z", np.int8([1, 2, 1, 2, 1]), {"flag_values": [1, 2]}))
    steps = {"family": "linear", "slopes": "previous"}
    assert holdform.xarray.resample(data, "z", [2], precision="double", **steps).quality == 2
    assert list(holdform.xarray.resample(data, "z", [2], precision="single", **steps)) == ["T"]


def test_a_lazy_float64_variable_is_refused_at_once_and_by_name():
    data = column(S=("z", X.astype(float))).chunk()
    with pytest.raises(ValueError, match=r"in 'S', .*y holds float64"):
        holdform.xarray.resample(data, "z", [2], precision="single")
