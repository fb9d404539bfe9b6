"""The rules that SciPy has too, the rules' parameters, and grids."""

from functools import partial

import holdform
import numpy as np
import pytest
from scipy.interpolate import Akima1DInterpolator, PchipInterpolator

PEERS = {
    "pchip": PchipInterpolator,
    "akima": Akima1DInterpolator,
    "makima": partial(Akima1DInterpolator, method="makima"),
}


@pytest.mark.parametrize("rule", PEERS)
@pytest.mark.parametrize("points", [2, 3, 4, 5, 17, 1500])
def test_agrees_with_scipy_on_uneven_batches(rule, points):
    random = np.random.default_rng(points)
    shape = (60, points)
    x = np.cumsum(random.lognormal(size=shape), axis=1)
    y = random.normal(size=shape)
    y[:20] = np.cumsum(random.lognormal(size=shape), axis=1)[:20]
    y[20:40] = np.round(y[20:40])  # With level runs.
    at = x[:, :1] + (x[:, -1:] - x[:, :1]) * random.random((60, 50))

    splines = holdform.fit(x, y, family="cubic", slopes=rule)
    values = splines(at)
    for i in range(len(x)):
        peer = PEERS[rule](x[i], y[i])
        for ours, theirs in [(values[i], peer(at[i])), (splines.slopes[i], peer(x[i], 1))]:
            np.testing.assert_allclose(ours, theirs, rtol=0, atol=1e-12 * np.abs(theirs).max())


def test_akima_judges_each_knot_by_its_own_neighbours():
    x = np.arange(12.0)
    y = np.array([0, 1, 3, 7, 8, 11, 12, 14, 15, 17, 1e12, 0])
    slopes = holdform.fit(x, y, family="cubic", slopes="akima").slopes
    np.testing.assert_allclose(slopes[:7], Akima1DInterpolator(x[:9], y[:9])(x[:7], 1), rtol=1e-13)


def test_a_parameter_reaches_its_rule():
    x, y = [-2, -1, -0.3, -0.2], [0.25, 1, 11.1111, 25]
    fit = partial(holdform.fit, x, y, family="cubic", slopes="costantini")
    assert fit(costantini_q=5, costantini_k=2).slopes[1] == pytest.approx(1.517116089)
    with pytest.raises(ValueError, match="costantini_q is 3, but must be from 5"):
        fit(costantini_k=2)


def test_refine_takes_a_row_for_each_y():
    x, y = np.arange(1, 7), np.array([1.0, 2, 4, 5])
    z = (x - 3) ** 2 + (y[:, None] - 4) ** 2
    surface = holdform.refine(x, y, z, levels=2)
    assert surface.z.shape == (13, 21) == (len(surface.y), len(surface.x))
    assert np.array_equal(surface.z[::4, ::4], z)
    assert np.diff(surface.z, 2).min() >= 0
    assert surface.lost == []
    assert np.array_equal(holdform.refine(x, y, np.asfortranarray(z), levels=2).z, surface.z)
    with pytest.raises(ValueError, match="z has 6 rows, but must have 4"):
        holdform.refine(x, y, z.T)


def test_refine_reports_the_lines_that_lose_their_shape():
    z = [[0, 10, 19, 27], [-30, 9.9, 18.9, 20], [0, 10, 19, 27]]
    lost = holdform.refine(range(4), range(3), z).lost
    assert lost == [holdform.LostShape("y", 3, monotonicity=False, convexity=True)]
