"""Log scales, periods, ends, crossings, lone samples and float32 end knots."""

import copy
import dataclasses
import pickle
from functools import partial

import holdform
import numpy as np
import pytest
from holdform import Failure, Scales
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

NAN = np.nan
DECADES = np.array([1.0, 10, 100, 1000])
DEGREES, SINES = [0, 90, 180, 270], [0, 1, 0, -1]
PRESSURE = np.array([1000, 500, 100, 10])

# x, y, options, points, values
CASES = {
    "log x": (PRESSURE, np.log(1000 / PRESSURE), {"log_x": True}, [250], [np.log(4)]),
    "power law": (DECADES, DECADES**-3, {"log_x": True, "log_y": True}, [2, 20], [0.125, 1.25e-4]),
    "angles": ([0, 1, 2, 3, 4], [340, 350, 10, 20, NAN], {"y_period": 360}, [1.5], [0]),
    "periodic": (DEGREES, SINES, {"x_period": 360}, [-90, 450], [-1, 1]),
    "lone sample": ([0, 10], [NAN, 7], {"lone_sample": True}, [9, 10], [NAN, 7]),
    "float32 x": (np.float32([0.1, 0.4, 0.7]), [1, 2, 3], {}, [0.1, 0.7], [1, 3]),
    "float32 points": ([0.7, 0.9, 1.1], [1, 2, 3], {}, np.float32([0.7, 1.1]), [1, 3]),
}


def stored(route):
    def evaluate(x, y, at, extrapolate="nan", **options):
        return np.ravel(route(holdform.fit(x, y, **options))(at, extrapolate=extrapolate))

    return evaluate


def rewrapped(splines):
    arrays = splines.x, splines.y, splines.slopes, splines.degrees
    return holdform.Splines(*arrays, splines.status, splines.warnings, scales=splines.scales)


ROUTES = {
    "one curve": holdform.resample,
    "batch": lambda x, y, at, **o: holdform.resample(x, [y, y], at, **o)[1],
    "masked": lambda x, y, at, **o: holdform.resample(np.ma.array(x), y, np.ma.array(at), **o),
    "numbers": lambda x, y, at, **o: [holdform.resample(x, y, point, **o) for point in at],
    "fit": stored(lambda splines: splines),
    "ragged": lambda x, y, at, **o: stored(copy.copy)(x, y, at, offsets=[0, len(x)], **o),
    "pickle": stored(lambda splines: pickle.loads(pickle.dumps(splines))),
    "copy": stored(lambda splines: dataclasses.replace(copy.deepcopy(splines))),
    "own knots": stored(rewrapped),
    "audit": lambda x, y, at, extrapolate="nan", **o: holdform.audit(x, y, **o).splines(
        at, extrapolate=extrapolate
    )[0],
}


@pytest.mark.parametrize("route", ROUTES.values(), ids=ROUTES)
@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_every_route_knows_the_scales(case, route):
    x, y, options, at, values = case
    assert_allclose(route(x, y, at, **options), values, rtol=1e-13)


def test_a_fit_describes_itself():
    splines = holdform.fit(np.float32(DECADES), SINES, log_x=True, log_y=False, y_period=360)
    assert splines.scales == Scales(log_x=True, y_period=360, float32_x=True)
    assert repr(splines).endswith("shape (), log_x=True, y_period=360.0, float32_x=True>")
    assert repr(holdform.fit(DECADES, SINES)) == "<holdform.Splines of curves with shape ()>"


def test_a_pickle_without_scales_is_plain():
    splines = holdform.fit(DEGREES, SINES)
    del splines.__dict__["scales"]
    assert b"scales" not in pickle.dumps(splines)
    assert pickle.loads(pickle.dumps(splines))(90) == 1


def test_calculus_is_in_the_units_of_the_data():
    splines = holdform.fit(DECADES, DECADES**-3, log_x=True, log_y=True)
    assert_allclose([splines(2, 1), splines(2, 2), splines.inverse(0.125)], [-3 / 16, 3 / 8, 2])
    with pytest.raises(ValueError, match="integral is not available with log_x"):
        splines.integral(1, 2)
    periodic = holdform.fit(DEGREES, np.add(SINES, 2), x_period=360)
    assert_allclose(periodic.integral(-45, 675), 2 * 720)


def test_failures_of_scales():
    y = [[1, 2, 3, 4], [1, 0, 3, 4]]
    splines = holdform.fit(DECADES, y, log_y=True, on_failure="ignore")
    assert splines.status.tolist() == [0, Failure.NOT_POSITIVE]
    with pytest.raises(ValueError, match=Failure.EXCEEDS_PERIOD.describe()[:12]):
        holdform.fit(DEGREES, SINES, x_period=200, on_failure="raise")


@pytest.mark.parametrize("route", ["one curve", "batch", "fit"])
@pytest.mark.parametrize(
    ("extrapolate", "values"),
    [
        ("clamp", [10, 30]),
        (None, [NAN, NAN]),
        (0, [0, 0]),
        (np.float32(-1.5), [-1.5, -1.5]),
        ("1e3", [1000, 1000]),
        (NAN, [NAN, NAN]),
        ("clamp,nan", [10, NAN]),
        ("-inf, linear", [-np.inf, 40]),
        (("linear", 7), [0, 7]),
        ([7, "clamp"], [7, 30]),
        (np.array([1, 2]), [1, 2]),
    ],
)
def test_each_form_of_extrapolate(route, extrapolate, values):
    result = ROUTES[route]([1, 2, 3], [10, 20, 30], [0, 4], extrapolate=extrapolate)
    assert_array_equal(result, values)


@pytest.mark.parametrize(
    ("extrapolate", "error"),
    [
        (True, TypeError),
        (np.False_, TypeError),
        ((0, 1j), TypeError),
        ({0, 1}, TypeError),
        (("nan,0", 1), ValueError),
        ("clamp,", ValueError),
        ("0,1,2", ValueError),
        (["clamp"], ValueError),
    ],
)
def test_bad_extrapolate(extrapolate, error):
    with pytest.raises(error, match="^extrapolate"):
        holdform.resample([0, 1], [0, 1], 2, extrapolate=extrapolate)


def test_an_error_at_one_end():
    splines = holdform.fit([1, 2], [[5, 6]])
    for call in (splines, partial(holdform.resample, [1, 2], [[5, 6]], on_failure="ignore")):
        assert call(0, extrapolate=(3, "error")) == [3]
        with pytest.raises(ValueError, match='extrapolate is "error"'):
            call(3, extrapolate=(3, "error"))


def test_ends_of_integrals_and_inverses():
    splines = holdform.fit([1, 2], [5, 5])
    assert splines.integral(0, 4, (1, "clamp")) == 1 + 5 + 10
    with pytest.raises(ValueError, match="inverse takes one rule"):
        splines.inverse(9, extrapolate=0)


@pytest.mark.parametrize("route", ["one curve", "batch"])
def test_passages(route):
    passage = partial(ROUTES[route], [300, 304, 302, 306], [0, 1000, 2000, 3000], [302, 304])
    first, last = passage(crossing="first"), passage(crossing="last")
    assert 0 < first[0] < first[1] == 1000
    assert 2000 == last[0] < last[1] < 3000
    with pytest.raises(ValueError, match="curves failed"):
        passage(on_failure="raise")
    with pytest.raises(ValueError, match="middle.*first, last"):
        passage(crossing="middle")


def test_the_last_root():
    splines = holdform.fit([0, -1000, -2000, -3000], [3, -3, 3, -3])
    roots = [splines.inverse(0, crossing=crossing) for crossing in (None, "first", "last")]
    assert roots[0] == roots[1] < -2000
    assert_allclose(roots[2], -3000 - roots[0])
    assert splines(-500, crossing="last") == splines(-500)


@pytest.mark.parametrize("export", ["to_bezier", "to_bpoly", "to_ppoly", "error_bound"])
@pytest.mark.parametrize("option", [{"log_x": True}, {"log_y": True}, {"y_period": 360}], ids=str)
def test_what_needs_polynomials_refuses(export, option):
    with pytest.raises(ValueError, match=next(iter(option))):
        getattr(holdform.fit(DECADES, DECADES, **option), export)()


@pytest.mark.parametrize("export", ["to_bpoly", "to_ppoly"])
def test_scipy_gets_periods_and_no_lone_sample(export):
    splines = holdform.fit(DEGREES, SINES, x_period=360, family="cubic")
    at = np.linspace(-500, 900, 29)
    assert_allclose(getattr(splines, export)()(at), splines(at), atol=1e-14)
    with pytest.raises(ValueError, match="lone sample"):
        getattr(holdform.fit([0, 1], [NAN, 7], lone_sample=True), export)()
