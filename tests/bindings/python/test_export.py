"""Bézier points, and the same functions in SciPy."""

import subprocess
import sys

import holdform
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy.interpolate import BPoly, PchipInterpolator, PPoly, interp1d

X = np.arange(4.0)
EXPORTS = [holdform.Splines.to_bpoly, holdform.Splines.to_ppoly]


def random_curves(*batch):
    random = np.random.default_rng(1)
    x = np.cumsum(random.uniform(0.5, 1.5, 9))
    return x, np.cumsum(random.uniform(-0.3, 0.9, (*batch, 9)), axis=-1)


def with_degree(degree):
    """A segment of this degree between two chords."""
    return holdform.Splines(
        x=X,
        y=np.array([0.0, 1, 3, 9]),
        slopes=np.array([1.0, 1, 6, 6]),
        degrees=np.array([1, degree, 1, 0], np.int32),
        status=np.zeros((), np.uint8),
        warnings=np.zeros((), np.uint8),
    )


def test_control_points_of_a_parabola_and_a_chord():
    splines = holdform.fit([0, 3, 6, 9, 0, 3], [0, 9, 36, 81, 1, 7], offsets=[0, 4, 6])
    four = splines.to_bezier()
    assert four.curve_offsets.tolist() == [0, 3, 4]
    assert four.degrees.tolist() == [3, 3, 3, 3]
    assert_allclose(four.points[:4], [[0, 0], [1, 0], [2, 3], [3, 9]], atol=1e-14)
    assert four.points[-4:].tolist() == [[0, 1], [1, 3], [2, 5], [3, 7]]
    assert splines.to_bezier("all").segment_offsets.tolist() == [0, 4, 8, 12, 14]
    with pytest.raises(ValueError, match='points is "five"'):
        splines.to_bezier("five")


def test_control_points_give_the_curves_in_row_major_order():
    x, y = random_curves(2, 3)
    y[1, 0] = np.nan
    splines = holdform.fit(x, np.asfortranarray(y.swapaxes(1, 2)), axis=1, on_failure="ignore")
    beziers = splines.to_bezier("all")
    assert np.diff(beziers.curve_offsets).tolist() == [8, 8, 8, 0, 8, 8]
    assert beziers.degrees.max() > 3
    for curve, (i, j) in enumerate(np.ndindex(2, 3)):
        for segment in range(*beziers.curve_offsets[curve : curve + 2]):
            points = beziers.points[slice(*beziers.segment_offsets[segment : segment + 2])]
            at, value = BPoly(points[:, None], [0, 1])(0.3)
            assert_allclose(value, splines(at)[i, j], rtol=1e-12)


def test_no_curves_have_no_control_points():
    assert holdform.fit(X, np.empty((0, 4))).to_bezier().points.shape == (0, 2)


@pytest.mark.parametrize("method", holdform.methods(), ids=lambda m: f"{m.family}-{m.slopes}")
def test_scipy_evaluates_every_method_as_we_do(method):
    x, y = random_curves()
    y = y / 20 + np.sqrt(x) + x  # Smooth enough for the rules that demand C2.
    splines = holdform.fit(x, y, family=method.family, slopes=method.slopes)
    at = np.linspace(x[0], x[-1], 101)
    if method.slopes in ("nearest", "previous", "next"):
        assert_array_equal(splines(at), interp1d(x, y, method.slopes)(at))
        for export in (splines.to_bpoly, splines.to_ppoly):
            with pytest.raises(ValueError, match="the fit has steps"):
                export()
        return
    bpoly = splines.to_bpoly()
    assert isinstance(bpoly, BPoly)
    assert_allclose(bpoly(at), splines(at), rtol=1e-13, atol=1e-13)
    assert_allclose(bpoly(at, 1), splines(at, 1), rtol=1e-11, atol=1e-11)
    assert_allclose(bpoly.integrate(x[0], x[-1]), splines.integral(None, x[-1]), rtol=1e-13)


def test_a_ppoly_has_the_coefficients_of_scipys_pchip():
    x, y = random_curves(2, 3)
    y = y.swapaxes(1, 2)
    ours = holdform.fit(x, y, axis=1, family="cubic", slopes="pchip").to_ppoly()
    theirs = PchipInterpolator(x, y, axis=1)
    assert isinstance(ours, PPoly)
    assert ours.axis == theirs.axis
    assert_array_equal(ours.x, theirs.x)
    assert_allclose(ours.c, theirs.c, atol=1e-13)


@pytest.mark.parametrize("export", EXPORTS)
@pytest.mark.parametrize("axis", [0, 1, 2])
def test_a_batch_with_one_x_is_one_polynomial(export, axis):
    x, y = random_curves(2, 3)
    y[0, 0] = np.inf
    splines = holdform.fit(x, np.moveaxis(y, 2, axis), axis=axis, max_degree=8, on_failure="ignore")
    at = np.linspace(x[0] - 1, x[-1] + 1, 40)
    assert_allclose(export(splines)(at), splines(at), atol=1e-12)
    assert_allclose(export(splines, (1, -1))(at), np.moveaxis(splines(at), axis, 2)[1, 2], 1e-11)


@pytest.mark.parametrize("export", EXPORTS)
def test_ragged_curves_go_one_at_a_time(export):
    x, y = [3, 2, 1, 0, 5, 0, 1, 2, 8, 9], [9, 4, 1, 0, 5, 0, 1, 3, 4, 6]
    splines = holdform.fit(x, y, [0, 4, 5, 10], family="quadratic", max_gap=3, on_failure="ignore")
    at = np.array([0.5, 1.7, 5, 8, 8.5, 9])
    for curve in (0, 2):
        assert_allclose(export(splines, curve)(at), splines(at)[curve], rtol=1e-14)
    assert np.isnan(export(splines, 2)(5))
    with pytest.raises(ValueError, match=r"different knots.*curve=index"):
        export(splines)
    with pytest.raises(ValueError, match="too few points"):
        export(splines, 1)
    for wrong in (3, -4, (0, 0)):
        with pytest.raises(IndexError, match=r"shape \(3,\)"):
            export(splines, wrong)
    with pytest.raises(ValueError, match="no curves"):
        export(holdform.fit(X, np.empty((0, 4))))


@pytest.mark.parametrize(("export", "limit"), [(EXPORTS[0], 1000), (EXPORTS[1], 8)])
def test_the_highest_degree_is_held_and_the_next_refused(export, limit):
    splines = with_degree(limit)
    at = np.concatenate([np.linspace(0, 3, 61), 2 - 0.5 ** np.arange(1, 20)])
    assert_allclose(export(splines)(at), splines(at), rtol=1e-12)
    assert_allclose(export(splines).integrate(0, 3), splines.integral(0, 3), rtol=1e-12)
    with pytest.raises(ValueError, match=f"degree {limit + 1}, but a .Poly holds at most {limit}"):
        export(with_degree(limit + 1))


def test_a_ppoly_keeps_its_digits_far_from_zero():
    x, y = random_curves()
    splines = holdform.fit(x, y + 1e9, max_degree=8)
    at = np.linspace(x[0], x[-1], 101)
    assert_allclose(splines.to_ppoly()(at), splines(at), rtol=1e-15)


@pytest.mark.parametrize(("x_unit", "y_unit"), [(1e200, 1), (1e-120, 1e-200), (1e60, 1e-200)])
def test_only_a_bpoly_holds_extreme_units(x_unit, y_unit):
    splines = holdform.fit(X * x_unit, X**2 * y_unit)
    assert_allclose(splines.to_bpoly()(1.5 * x_unit), 2.25 * y_unit, rtol=1e-14)
    with pytest.raises(ValueError, match="use to_bpoly"):
        splines.to_ppoly()


def test_scipy_is_needed_only_to_export():
    program = (
        "import sys; sys.modules['scipy'] = None; import holdform\n"
        "splines = holdform.fit([0, 1], [0, 1]); print(len(splines.to_bezier().points))\n"
        "splines.to_bpoly()"
    )
    result = subprocess.run([sys.executable, "-B", "-c", program], capture_output=True, text=True)
    assert result.stdout == "4\n"
    assert "need SciPy: pip install scipy" in result.stderr


def test_a_number_of_points_is_refused_with_the_choices():
    with pytest.raises(TypeError, match='"four" or "all", not 4'):
        holdform.fit([0, 1], [0, 1]).to_bezier(4)
