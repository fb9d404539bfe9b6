"""precision="single"."""

import pickle

import holdform
import numpy as np
import pytest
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
