"""The optima on random curves, against general solvers."""

from itertools import pairwise

import holdform
import numpy as np
import programs
import pytest
from judge import Spline, fit
from scipy import interpolate, optimize

RULES = ["le-qp", "le-lp", "sdde-qp", "sdde-lp", "sdde-mm"]


def six_decades(random, count):
    return 10 ** random.uniform(-3, 3, count)


def flats_and_turns(random, count):
    return six_decades(random, count) * random.choice([1, 1, 1, 0, 0, -1], count)


def nearly_c2(random, count):
    return random.lognormal(0, 0.6, count)


def convex(random, count):
    return np.cumsum(random.uniform(0.3, 1.7, count)) - random.choice([0, count / 2])


KINDS = [six_decades, flats_and_turns, nearly_c2]


def curves(chords, lengths=(3, 3, 4, 5, 8, 13, 21, 32)):
    """Each with the sides of a polygon."""
    random = np.random.default_rng(2002)
    for number, points in enumerate(lengths):
        widths = random.uniform(0.5, 1.5, points - 1)
        rises = widths * chords(random, points - 1)
        yield np.cumsum(np.r_[0, widths]), np.cumsum(np.r_[0, rises]), (6, 10)[number % 2]


def assert_reaches(spline, rule, least):
    assert spline.objective(rule) == pytest.approx(least, rel=1e-6, abs=spline.rounding(rule))


@pytest.mark.parametrize("chords", KINDS)
@pytest.mark.parametrize("rule", RULES)
def test_objectives(rule, chords):
    for x, y, sides in curves(chords):
        spline = fit(rule, x, y, polygon=sides)
        assert spline.is_inside(sides)
        assert_reaches(spline, rule, programs.least_objective(rule, x, y, sides=sides))


@pytest.mark.parametrize("rule", [*RULES, "smoothest"])
def test_long_smooth_curves_whose_only_kink_is_tiny_converge(rule):
    """Like survivors by age. Over the smooth part the normal equations become singular."""
    x = np.arange(150.0)
    chords = np.exp(-np.outer(np.linspace(3, 25, 64), x[1:] / 150))
    chords[:, -3] = 0
    y = np.cumsum(np.pad(chords, [(0, 0), (1, 0)]), axis=1)
    assert not holdform.fit(x, y, family="cubic", slopes=rule).warnings.any()


@pytest.mark.parametrize("rule", RULES)
def test_free_extrema(rule):
    for x, y, sides in curves(flats_and_turns, (4, 9, 20)):
        spline = fit(rule, x, y, polygon=sides, as_published=True)
        assert spline.is_inside(sides, as_published=True)
        least = programs.least_objective(rule, x, y, sides=sides, as_published=True)
        assert_reaches(spline, rule, least)


@pytest.mark.parametrize("rule", RULES)
def test_given_end_slopes(rule):
    for x, y, sides in curves(nearly_c2, (3, 6, 15)):
        left, right = (np.diff(y) / np.diff(x))[[0, -1]] * [0.2, 2.5]
        spline = fit(rule, x, y, polygon=sides, left_slope=left, right_slope=right)
        least = programs.least_objective(rule, x, y, sides=sides, ends=(left, right))
        assert_reaches(spline, rule, least)


@pytest.mark.parametrize("rule", RULES)
def test_convexity(rule):
    failures = set()
    for x, y, sides in curves(convex, (3, 4, 5, 6, 8, 10, 12, 14, 16, 32)):
        spline = fit(rule, x, y, polygon=sides, require_convexity=True)
        least = programs.least_objective(rule, x, y, sides=sides, convex=True)
        failures.add(spline.failure)
        assert (least is None) == (spline.failure != 0)
        if least is not None:
            assert_reaches(spline, rule, least)
    assert failures == {0, holdform.Failure.INFEASIBLE_CONVEXITY}


@pytest.mark.parametrize("rule", RULES)
@pytest.mark.parametrize(
    "chords", [[2, 2, 3], [1, 1, 1, 2, 5], [2, 3, 3, 3, 1], [3, 2, 2, 4, 3, 3]]
)
def test_convexity_with_collinear_points(rule, chords):
    x, y = np.arange(len(chords) + 1.0), np.cumsum([0.0, *chords])
    spline = fit(rule, x, y, require_convexity=True)
    assert_reaches(spline, rule, programs.least_objective(rule, x, y, convex=True))


@pytest.mark.parametrize("chords", KINDS)
def test_smoothest_breaks_ties_by_the_least_energy(chords):
    for x, y, _ in curves(chords, (3, 4, 5, 6, 7, 8)):
        spline = fit("smoothest", x, y)
        assert_reaches(spline, "sdde-qp", programs.least_objective("sdde-qp", x, y, sides=10))
        ties = programs.over_slopes("le-qp", x, y, sides=10, jumps_of=spline.slopes)
        assert_reaches(spline, "le-qp", ties.minimum())


@pytest.mark.parametrize("chords", KINDS)
def test_knot_insertion(chords):
    for x, y, sides in curves(chords, (3, 5, 9, 16)):
        spline = fit("smoothest", x, y, polygon=sides, insert_knots=True)
        assert spline.is_c2()
        assert spline.is_inside(sides)
        if programs.over_slopes("le-lp", x, y, sides=sides, c2=True).minimum() is None:
            least = programs.least_energy_with_knots(x, y, spline.x, sides)
            assert_reaches(spline, "le-qp", least)
        else:
            assert len(spline.x) == len(x)


def test_knot_insertion_by_stretches_loses_no_smoothness():
    ((x, y, sides),) = curves(lambda random, count: random.lognormal(0, 0.9, count), [200])
    spline = fit("smoothest", x, y, polygon=sides, insert_knots=True)
    assert spline.is_c2()
    assert_reaches(spline, "le-qp", programs.least_energy_with_knots(x, y, spline.x, sides))


def roughly_convex(random, count):
    return np.cumsum(random.lognormal(0, 1.5, count))


@pytest.mark.parametrize("chords", [roughly_convex, nearly_c2])
def test_knot_insertion_with_convexity(chords):
    inserted = 0
    for x, y, sides in curves(chords, (4, 5, 9, 16)):
        spline = fit("smoothest", x, y, polygon=sides, insert_knots=True, require_convexity=True)
        assert spline.is_c2()
        least = programs.least_energy_with_knots(x, y, spline.x, sides, convex=True)
        assert_reaches(spline, "le-qp", least)
        inserted += len(spline.x) - len(x)
    assert inserted > 0


@pytest.mark.parametrize("direction", [1, -1])
def test_smoothing_in_absolute_error(direction):
    for x, y, sides in curves(nearly_c2, (4, 6, 12, 30)):
        noisy = direction * (y + 2 * (-1) ** np.arange(len(y)) + 40 * (x == x[1]))
        options = {"smoothing": "increasing" if direction > 0 else "decreasing", "polygon": sides}
        spline = fit("smoothest", x, noisy, smoothing_loss="absolute", **options)
        assert spline.is_c2()
        assert spline.is_inside(sides)
        least = programs.least_absolute_error(x, noisy, direction, sides)
        assert np.abs(spline.y - noisy).sum() == pytest.approx(least, rel=1e-6)


@pytest.mark.parametrize("direction", [1, -1])
def test_smoothing(direction):
    for x, y, sides in curves(nearly_c2, (4, 6, 12, 30)):
        noisy = direction * (y + 2 * (-1) ** np.arange(len(y)))
        smoothing = "increasing" if direction > 0 else "decreasing"
        spline = fit("smoothest", x, noisy, polygon=sides, smoothing=smoothing)
        assert spline.is_c2()
        assert spline.is_inside(sides)
        least = programs.least_squared_error(x, noisy, direction, sides)
        assert np.sum((spline.y - noisy) ** 2) == pytest.approx(least, rel=1e-6)


def test_natural_is_scipys():
    for x, y, _ in curves(flats_and_turns):
        expected = interpolate.CubicSpline(x, y, bc_type="natural")(x, 1)
        assert fit("natural", x, y).slopes == pytest.approx(expected, abs=1e-13 * np.ptp(y))


def test_no_nearby_c2_spline_bends_less_than_cse():
    for x, y, _ in curves(nearly_c2, (4, 7)):

        def energy(ends, x=x, y=y):
            spline = interpolate.CubicSpline(x, y, bc_type=[(1, slope) for slope in ends])
            return Spline(x, y, spline(x, 1)).bending_energy()

        found = fit("cse", x, y)
        assert found.is_c2()
        best = optimize.minimize(energy, found.slopes[[0, -1]] * 1.1, options={"maxiter": 8})
        assert found.bending_energy() <= best.fun * (1 + 1e-6)


def test_greedy_treats_all_runs_at_once_as_the_paper_would_in_turn():
    knots_fixed = 0
    for x, y, _ in curves(lambda random, count: random.lognormal(0, 0.9, count), [12, 25, 40] * 3):
        if (fixed := fixed_in_turn(x, y)) is not None:
            assert fit("greedy", x, y).slopes == pytest.approx(c2_between(x, y, fixed), abs=1e-5)
            knots_fixed += len(fixed)
    assert knots_fixed > 40


def fixed_in_turn(x, y):
    """The slopes that section 4.4 fixes, by knot, or None if it stalls."""
    chords = np.diff(y) / np.diff(x)
    fixed = {}
    while True:
        slopes = c2_between(x, y, fixed)
        alpha, beta = slopes[:-1] / chords, slopes[1:] / chords
        excess = alpha + beta - 3 - np.sqrt(np.maximum(alpha * beta, 0))
        offence = np.maximum(excess, -np.minimum(alpha, beta))
        worst = int(offence.argmax())
        if offence[worst] < 1e-6:
            return fixed
        if {worst, worst + 1} <= fixed.keys():
            return None
        a, b = alpha[worst], beta[worst]
        if worst + 1 not in fixed:
            b = clamped(b, a) if worst in fixed else np.clip(b, 0, 4)
        a = a if worst in fixed else clamped(a, b)
        fixed |= {worst: a * chords[worst], worst + 1: b * chords[worst]}


def clamped(alpha, beta):
    """(26)."""
    root = np.sqrt(max(3 * beta * (4 - beta), 0))
    return np.clip(alpha, (6 - beta - root) / 2 if beta > 3 else 0, (6 - beta + root) / 2)


def c2_between(x, y, fixed):
    slopes = np.empty(len(x))
    borders = sorted({0, len(x) - 1, *fixed})
    for ends in pairwise(borders):
        run = slice(ends[0], ends[1] + 1)
        conditions = [(1, fixed[end]) if end in fixed else (2, 0) for end in ends]
        slopes[run] = interpolate.CubicSpline(x[run], y[run], bc_type=conditions)(x[run], 1)
    return slopes
