"""What a fit can do, and how failures reach the caller."""

import pickle
import typing
import warnings

import holdform
import numpy as np
import pytest
from holdform import Failure, _core
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import PchipInterpolator

X = np.arange(4.0)
SQUARES = X**2


def test_pchip_is_that_of_scipy():
    random = np.random.default_rng(0)
    x = np.cumsum(random.uniform(0.5, 1.5, 12))
    y = random.normal(size=(3, 12, 5))
    at = random.uniform(x[0], x[-1], 40)
    ours = holdform.fit(x, y, axis=1, family="cubic", slopes="pchip")
    theirs = PchipInterpolator(x, y, axis=1)
    for order in range(3):
        assert_allclose(ours(at, order), theirs(at, order), rtol=1e-12, atol=1e-12)
    assert_allclose(ours.integral(at[0], at[1]), theirs.integrate(at[0], at[1]), atol=1e-12)


def test_calculus_and_inverse():
    splines = holdform.fit(X, [SQUARES, 2 * SQUARES])
    assert_allclose(splines.integral(0, 3), [9, 18])
    assert_allclose(splines.integral(None, [0, 3]), [[0, 9], [0, 18]])
    assert_allclose(splines.integral([0, 3], 3), [[9, 0], [18, 0]])
    assert_allclose(splines.integral([[0], [3]], [0, 3]), [[0, 9], [-18, 0]])
    assert_allclose(splines.integral(3, 4, extrapolate="clamp"), [9, 18])
    assert_allclose(splines.inverse([2, 18]), [[2**0.5, np.nan], [1, 3]])
    assert holdform.resample(X, SQUARES, [1.5], derivative=1).tolist() == [3]


def test_integrals_to_ragged_and_even_points():
    splines = holdform.fit(X, [3 * SQUARES, 2 * X])
    assert_allclose(splines.integral(1, [2, 3, 3], at_offsets=[0, 2, 3]), [7, 26, 8])
    assert_allclose(splines.integral([0, 2, 1], [2, 3, 3], at_offsets=[0, 2, 3]), [8, 19, 8])
    assert_allclose(splines.integral(1, holdform.Evenly(2)), [[-1, 26], [-1, 8]])
    with pytest.raises(ValueError, match="shape of b"):
        splines.integral([0, 1], [2, 3, 3], at_offsets=[0, 2, 3])


def test_every_quantity_writes_into_out():
    splines = holdform.fit(X, 3 * SQUARES)
    out = np.empty((3, 2))
    row = out[0]
    assert splines([1, 2], out=row) is row
    splines.integral(0, [1, 2], out=out[1])
    splines.inverse([3, 12], out=out[2])
    assert_allclose(out, [[3, 12], [1, 8], [1, 2]])
    with pytest.raises(ValueError, match="overlaps"):
        splines(X, out=splines.slopes)
    with pytest.raises(ValueError, match="outside"):
        splines.inverse(-1, extrapolate="error")


def test_an_inverse_has_the_type_of_x():
    assert holdform.fit(X + 1e9, SQUARES.astype("f4")).inverse(2.25) == 1e9 + 1.5


def test_extrapolation():
    splines = holdform.fit(X, SQUARES, family="cubic")
    assert np.isnan(splines(50))
    assert splines(50, extrapolate="clamp") == 9
    assert splines(50, extrapolate="linear") == 291
    assert splines(3, extrapolate="error") == 9
    with pytest.raises(ValueError, match="outside"):
        splines(50, extrapolate="error")
    with pytest.raises(ValueError, match=r"outside.*first at \[1\]"):
        holdform.resample([X, X / 2], [X, X], [2], extrapolate="error", on_failure="ignore")


def test_a_fit_pickles_and_owns_its_data():
    y = np.array([SQUARES, X], "f4").T.copy()
    splines = holdform.fit(X, y, axis=0)
    expected = splines([0.5, 2.5])
    y[:] = 0
    copy = pickle.loads(pickle.dumps(splines))
    assert_array_equal(copy([0.5, 2.5]), expected, strict=True)
    assert_array_equal(copy.degrees, splines.degrees)


def test_failed_curves_raise_one_warning_at_the_callers_line():
    x = np.array([X, X[[0, 2, 1, 3]], X, X])
    y = np.array([X, X, X * np.nan, X * np.nan])
    for call in (holdform.fit, lambda *data: holdform.resample(*data, [1])):
        with pytest.warns(holdform.FailedCurvesWarning) as caught:
            call(x, y)
        (warning,) = caught
        assert warning.filename == __file__
        assert str(warning.message) == (
            "3 of 4 curves failed: too few points: fewer than two are usable (2, first at [2]); "
            "x neither ascends nor descends (1, first at [1])"
        )
    with pytest.raises(ValueError, match="3 of 4 curves failed"):
        holdform.fit(x, y, on_failure="raise")
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        splines = holdform.fit(x, y, on_failure="ignore")
        assert_array_equal(splines(1), [1, np.nan, np.nan, np.nan])
    assert splines.status.tolist() == [0, Failure.UNSORTED_X, *[Failure.TOO_FEW_POINTS] * 2]


def test_the_audit_shows_where_pchip_loses_convexity():
    y = np.stack([[0, 1, 2.1, 10], X * np.nan, 2 * X], axis=1)[:, None, :]
    with pytest.warns(holdform.FailedCurvesWarning, match=r"first at \[0, 1\]"):
        report = holdform.audit(X, y, axis=0, family="cubic")
    curvature = PchipInterpolator(X, y[:, 0, 0])([X[:-1], X[1:] - 1e-9], 2).min(axis=0)
    assert_array_equal(report.breaks[:3], (curvature < 0) * holdform.Criterion.CONVEXITY)
    assert_array_equal(report.measures["convexity_breaks"], [[sum(curvature < 0), np.nan, 0]])
    assert report.totals["convexity_breaks"] == sum(curvature < 0) > 0
    assert_array_equal(report.splines(3), [10, np.nan, 6])
    assert holdform.audit(X, y[:, 0, 0], [0, 4]).totals["convexity_breaks"] == 0


def test_options_reach_the_library():
    assert holdform.resample(X, [0, -9, 2, 3], 1, missing=-9) == 1
    assert holdform.resample([0, 1, 1, 2], X, 1, duplicates="mean") == 1.5
    assert np.isnan(holdform.resample([0, 1, 9], [0, 1, 2], 5, max_gap=np.float32(2)))
    splines = holdform.fit(X, SQUARES, left_slope=-1, convexity=False, threads=np.int64(1))
    assert splines.slopes[0] == -1
    assert splines.warnings == holdform.Warnings.END_SLOPE


@pytest.mark.parametrize("method", holdform.methods(), ids=lambda m: f"{m.family}-{m.slopes}")
def test_every_method_fits_as_it_resamples(method):
    random = np.random.default_rng(1)
    offsets = np.array([0, 2, 9, 14, 30])
    x, y = np.cumsum(random.uniform(0.1, 2, (2, 30)), axis=1)
    if method.slopes == "mcse":
        x, y = np.arange(30) + np.sin(x) / 9, np.arange(30.0)  # Else no C2 spline is monotone.
    at = holdform.Evenly(11)
    keywords = {"family": method.family, "slopes": method.slopes}
    for data in ({"x": x, "y": y, "offsets": offsets}, {"x": x[:10], "y": y.reshape(3, 10)}):
        values = holdform.resample(**data, at=at, **keywords)
        assert np.isfinite(values).all()
        assert_array_equal(holdform.fit(**data, **keywords)(at), values)
    if method.takes_tension:
        loose, tight = (holdform.resample(x, y, at, tension=t, **keywords) for t in (0.5, 8))
        assert (loose != tight).any()
        assert_array_equal(holdform.fit(x, y, tension=np.full(30, 8), **keywords)(at), tight)


def test_the_library_knows_every_typed_keyword_and_word():
    for keyword, annotation in typing.get_type_hints(holdform.Options).items():
        words = (
            typing.get_args(annotation) if typing.get_origin(annotation) is typing.Literal else []
        )
        for value in (None, *words):
            rule = {"family": "cubic", "slopes": "smoothest"}  # It takes all but one.
            rule = {} if keyword == "precision" else rule
            rule |= {"smoothing": "monotone"} if keyword == "smoothing_loss" else {}
            assert _core.knot_capacity(2, {**rule, keyword: value}) >= 2


@pytest.mark.parametrize(
    ("change", "error", "message"),
    [
        ({"x": X[:3]}, ValueError, "x has 3 points along axis -1, but y has 4"),
        ({"x": np.ones((3, 4))}, ValueError, r"x has shape \(3, 4\)"),
        ({"at": np.ones((3, 1))}, ValueError, r"at has shape \(3, 1\)"),
        ({"y": 1.0}, ValueError, "y is a single number"),
        ({"y": [[1, 2], [3]]}, ValueError, "y is not rectangular.*offsets"),
        ({"y": X * 1j}, TypeError, "y must hold real numbers, not complex128"),
        ({"x": list("abcd")}, TypeError, "x must hold real numbers"),
        ({"at": None}, TypeError, "at must hold real numbers"),
        ({"axis": 2}, ValueError, "axis is 2, but y has 2 dimensions"),
        ({"axis": 0.5}, TypeError, "axis must be an integer"),
        ({"offsets": [0, 4]}, ValueError, "offsets needs flat arrays"),
        ({"y": X, "offsets": [0, 5]}, ValueError, "offsets must ascend"),
        ({"y": X, "offsets": np.uint8([0, 3, 2])}, ValueError, "offsets must ascend"),
        ({"y": X, "offsets": []}, ValueError, "offsets must be a row"),
        ({"y": X, "offsets": [0.0, 4.0]}, TypeError, "offsets must hold integers"),
        ({"at_offsets": [0, 1]}, ValueError, "at_offsets has 1 curves"),
        ({"out": np.empty((2, 2))}, ValueError, r"out has shape \(2, 2\), but.*\(2, 1\)"),
        ({"out": np.empty((2, 1), int)}, TypeError, "out must be.*not int64"),
        ({"out": [[0.0], [0.0]]}, TypeError, "out must be.*not list"),
        ({"out": np.broadcast_to(0.0, (2, 1))}, ValueError, "out is read-only"),
        ({"out": X[:2, None]}, ValueError, "out overlaps an input"),
        ({"slopes": "best"}, ValueError, "slopes.*best.*opt"),
        ({"family": 3}, TypeError, "family must be a string, not 3"),
        ({"zeta": "small"}, TypeError, "zeta must be a number, not 'small'"),
        ({"zeta": 2}, ValueError, "zeta is 2"),
        ({"max_degree": 2**40}, TypeError, "max_degree must be a 32-bit integer"),
        ({"threads": -1}, ValueError, "threads is -1"),
        ({"derivative": 3}, ValueError, "derivative is 3"),
        ({"extrapolate": "cubic"}, ValueError, "extrapolate.*cubic.*linear"),
        ({"on_failure": "pray"}, ValueError, "on_failure is 'pray'"),
        ({"tension": 2}, ValueError, "tension is given"),
        ({"smoothness": 1}, TypeError, "unknown option 'smoothness'"),
    ],
)
def test_a_bad_call_names_the_argument(change, error, message):
    with pytest.raises(error, match=message):
        holdform.resample(**{"x": X, "y": [X, X], "at": [1], **change})
