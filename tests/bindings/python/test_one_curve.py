"""A single curve takes a shorter way through the package, and must get what a batch of one gets."""

import holdform
import numpy as np
import pytest

X = np.array([0.0, 1, 2.5, 3, 4.5, 7])
Y = np.array([1.0, 2, 2.25, 6, 6.5, 3])
AT = np.array([-1, 0, 0.5, 2.75, 6, 7])


def unaligned(values):
    return np.frombuffer(b"\0" + values.tobytes(), values.dtype, offset=1)


FORMS = {
    "float64": lambda a: a,
    "float32": lambda a: a.astype(np.float32),
    "float16": lambda a: a.astype(np.float16),
    "integers": lambda a: (4 * a).astype(np.int64),
    "swapped": lambda a: a.astype(a.dtype.newbyteorder()),
    "strided": lambda a: np.repeat(a, 3)[::3],
    "reversed": lambda a: a[::-1],
    "field": lambda a: np.rec.fromarrays([a.astype(np.float32), a]).f1,
    "unaligned": unaligned,
    "list": lambda a: a.tolist(),
    "tuple": lambda a: tuple(a.tolist()),
}


@pytest.mark.parametrize("form", FORMS)
@pytest.mark.parametrize(
    "keywords", [{}, {"family": "cubic", "derivative": 1, "extrapolate": "linear", "axis": 0}]
)
def test_one_curve_equals_a_batch_of_one(form, keywords):
    x, y, at = (FORMS[form](values) for values in (X, Y, AT))
    own, status = holdform.resample(x, y, at, return_status=True, **keywords)
    in_batch = {**keywords, "axis": -1}
    batch, statuses = holdform.resample(x, np.asarray(y)[None], at, return_status=True, **in_batch)
    np.testing.assert_array_equal(own, batch[0], strict=True)
    np.testing.assert_array_equal(status, statuses[0], strict=True)


@pytest.mark.parametrize("at", [2, 2.0, np.float64(2), np.array(2.0)])
def test_a_single_point_gives_a_number(at):
    value = holdform.resample(X, Y, at)
    assert type(value) is np.float64
    assert value == holdform.resample(X, Y[None], [2.0])[0, 0]


def test_no_points_give_an_empty_row():
    assert holdform.resample(X, Y, []).shape == (0,)


def test_a_failure_is_told_at_the_callers_line():
    with pytest.warns(holdform.FailedCurvesWarning, match="1 of 1 curves failed") as caught:
        values, status = holdform.resample([0, 2, 1], [1, 2, 3], [0.5], return_status=True)
    assert caught[0].filename == __file__
    assert np.isnan(values).all()
    assert status == holdform.Failure.UNSORTED_X
    with pytest.raises(ValueError, match="1 of 1 curves failed"):
        holdform.resample([0, 2, 1], [1, 2, 3], [0.5], on_failure="raise")


@pytest.mark.parametrize(
    ("keywords", "error", "text"),
    [
        ({"extrapolate": "error"}, ValueError, "extrapolate"),
        ({"on_failure": "shout"}, ValueError, "on_failure"),
        ({"slopes": "none"}, ValueError, "slopes"),
        ({"axis": 1}, ValueError, "axis"),
        ({"axis": 0.0}, TypeError, "axis"),
        ({"zetta": 1}, TypeError, "zetta"),
    ],
)
def test_bad_keywords_are_named(keywords, error, text):
    with pytest.raises(error, match=text):
        holdform.resample(X, Y, AT, **keywords)
