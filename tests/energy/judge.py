"""Fits one curve, and measures the result without the library's help."""

from dataclasses import dataclass
from itertools import pairwise

import holdform
import numpy as np
import programs
from scipy import integrate, interpolate


@dataclass
class Spline:
    x: np.ndarray
    y: np.ndarray
    slopes: np.ndarray
    failure: int = 0

    def objective(self, rule):
        return programs.objective(rule, self.x, self.y, self.slopes)

    def rounding(self, rule):
        """What is left of an objective of 0 when slopes are good to 11 digits."""
        roughest = programs.objective(rule, self.x, self.y, 0 * self.slopes)
        steepest = np.abs(np.diff(self.y) / np.diff(self.x) ** 2).max()
        if rule.endswith("-qp"):
            return 1e-22 * max(roughest, steepest**2)
        return 1e-11 * max(roughest, steepest)

    def is_c2(self):
        return self.objective("sdde-mm") <= self.rounding("sdde-mm")

    def is_inside(self, sides, as_published=False):
        chords = np.diff(self.y) / np.diff(self.x)
        signs = programs.directions(self.y, as_published)
        margins = np.array(programs.shape_rows(signs, sides, chords[:, None], self.slopes[:, None]))
        return margins.min() >= -1e-11 * np.abs(chords).max()

    def bending_energy(self):
        first = interpolate.CubicHermiteSpline(self.x, self.y, self.slopes).derivative()
        second = first.derivative()
        cuts = np.r_[self.x, first.roots(extrapolate=False), second.roots(False, False)]

        def integrand(x):
            return second(x) ** 2 / (1 + first(x) ** 2) ** 2.5

        parts = pairwise(np.unique(cuts[np.isfinite(cuts)]))
        return sum(integrate.quad(integrand, a, b, limit=200, epsabs=1e-10)[0] for a, b in parts)


def fit(rule, x, y, **options):
    x, y = np.asarray(x, float), np.asarray(y, float)
    splines = holdform.fit(x, y, family="cubic", slopes=rule, on_failure="ignore", **options)
    assert splines.warnings == 0
    used = ~np.isnan(splines.x)
    return Spline(splines.x[used], splines.y[used], splines.slopes[used], int(splines.status))
