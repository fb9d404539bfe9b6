"""The audit's tables and totals, error bounds, and what the library says about itself."""

import holdform
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

X = np.arange(7.0)
Y = np.cumsum(np.random.default_rng(2).uniform(0, 1, (2, 3, 7)), axis=-1)


def test_the_measures_describe_an_audit():
    report = holdform.audit(X, Y)
    assert [measure.name for measure in holdform.measures()] == list(report.totals)
    pool = {"sum": np.sum, "maximum": np.max, "root-mean-square": lambda v: np.mean(v**2) ** 0.5}
    for name, _, _, pooling, _ in holdform.measures():
        assert_allclose(pool[pooling](report.measures[name]), report.totals[name], rtol=1e-13)
    degrees = report.splines.degrees.tolist()
    assert report.degree_counts == {d: degrees.count(d) for d in set(degrees) - {0}}


def test_totals_add_up():
    parts = [holdform.audit(X, y).totals for y in Y]
    assert holdform.add_totals(*parts) == pytest.approx(holdform.audit(X, Y).totals, rel=1e-13)


def test_an_audit_broadcasts_y_too():
    report = holdform.audit(Y, X**2)
    assert (
        report.measures["d2_integral"][1, 2]
        == (holdform.audit(Y[1, 2], X**2).totals["d2_integral"])
    )


def test_error_bounds_lie_beside_the_degrees():
    bounds = holdform.fit(X, Y.swapaxes(1, 2), axis=1, family="cubic").error_bound().swapaxes(1, 2)
    report = holdform.audit(X, Y, family="cubic")
    assert np.isnan(bounds[..., -1]).all()
    assert_array_equal(np.nanmax(bounds, axis=-1), report.measures["error_bound"])
    assert_array_equal(report.splines.error_bound(), bounds.ravel())


def test_codes_describe_themselves():
    assert "too few points" in holdform.Failure.TOO_FEW_POINTS.describe()
    both = holdform.Warnings.END_SLOPE | holdform.Warnings.DEGREE_LIMIT
    assert both.describe().endswith("; " + holdform.Warnings.END_SLOPE.describe())
    assert holdform.Warnings(0).describe() == ""


def test_the_hardware_has_gpus_or_a_reason():
    hardware = holdform.find_hardware()
    assert hardware.threads >= 1
    assert hardware.instruction_set in ("baseline", "avx2", "avx512")
    assert bool(hardware.gpus) != bool(hardware.gpu_problem)


def test_compare_recommends_the_most_accurate_rule_that_kept_the_shape():
    x, y = [0, 1, 2, 3, 4, 5], [0, 1, 2.1, 10, 30, 90]
    found = holdform.compare(x, y)
    assert found.totals["cubic/pchip"] == holdform.audit(x, y, family="cubic").totals
    kept = [
        totals["left_out_rms"]
        for label, totals in found.totals.items()
        if totals["convexity_breaks"] + totals["monotonicity_breaks"] + found.failed[label] == 0
        and not label.startswith("linear")
    ]
    best = holdform.audit(x, y, **found.recommended).totals
    assert (best["left_out_rms"], best["convexity_breaks"]) == (pytest.approx(min(kept)), 0)
    assert holdform.compare([0, 1], [0, 1]).recommended is None
    with pytest.raises(ValueError, match="x has 2 points"):
        holdform.compare([0, 1], y)
