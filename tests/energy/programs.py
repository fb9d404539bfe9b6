"""Wolberg and Alfy's (2002) programs, stated plainly for a general solver.

This shares nothing with the library: every knot has a value and a slope, continuity is an equality,
and the polygons come from their corners. HiGHS solves the linear programs and Clarabel the others.
"""

from dataclasses import dataclass, field
from itertools import pairwise

import clarabel
import numpy as np
from scipy import optimize, sparse

ROOT3 = np.sqrt(3)
LOWER_CORNERS = {
    6: [(0, 0), (3, 0), (4, 1), (3, 3)],
    10: [(0, 0), (3, 0), (2 + ROOT3, 2 - ROOT3), (4, 1), (2 + ROOT3, 2), (3, 3)],
}


def polygon(sides):
    """Rows (p, q, r) with p alpha + q beta <= r."""
    lower = LOWER_CORNERS[sides]
    corners = lower + [(beta, alpha) for alpha, beta in lower[-2::-1]]
    return [(b1 - b0, a0 - a1, a0 * b1 - a1 * b0) for (a0, b0), (a1, b1) in pairwise(corners)]


def second_derivatives(h, chords, slopes):
    """At the left and the right end of each segment. Takes numbers, or rows of coefficients."""
    d0, d1 = slopes[:-1], slopes[1:]
    return 2 * (3 * chords - 2 * d0 - d1) / h, 2 * (d0 + 2 * d1 - 3 * chords) / h


def objective(rule, x, y, slopes):
    h = np.diff(x)
    left, right = second_derivatives(h, np.diff(y) / h, slopes)
    jumps = np.abs(right[:-1] - left[1:])
    return {
        "le-qp": np.sum(h * (left**2 + left * right + right**2)) / 3,
        "le-lp": slopes[-1] - slopes[0] - min(left.min(), right.min()) * h.sum(),
        "sdde-qp": np.sum(jumps**2),
        "sdde-lp": np.sum(jumps),
        "sdde-mm": np.max(jumps, initial=0),
    }[rule]


def directions(y, as_published=False):
    """1 or -1 for each segment, or 0 where it is free."""
    rises = np.diff(y)
    signs = np.where(rises < 0, -1.0, 1.0)
    if as_published:
        turns = np.flatnonzero(np.sign(rises[:-1]) * np.sign(rises[1:]) < 0)
        signs[turns] = signs[turns + 1] = 0
    return signs


def bends(x, y):
    """Which segments must be convex, and which concave. A straight one is both."""
    turns = np.pad(np.diff(np.diff(y) / np.diff(x)), 1)
    return np.minimum(turns[:-1], turns[1:]) >= 0, np.maximum(turns[:-1], turns[1:]) <= 0


@dataclass
class Program:
    """Each row holds the coefficients of the unknowns, and then a constant."""

    cost: np.ndarray
    squares: list = field(default_factory=list)
    at_least_zero: list = field(default_factory=list)
    zero: list = field(default_factory=list)

    def rows(self, blocks):
        """Scaled to a largest entry of 1, without those that are 0."""
        rows = np.vstack([np.empty((0, self.cost.size)), *blocks])
        sizes = np.abs(rows).max(axis=1)
        return rows[sizes > 0] / sizes[sizes > 0, None]

    def quadratic_form(self):
        """(P, q, A, b, equalities) for: minimise u'Pu/2 + q'u, where b - Au is 0 and then >= 0."""
        squares, zero = np.vstack(self.squares), self.rows(self.zero)
        rows = np.vstack([zero, self.rows(self.at_least_zero)])
        gram = 2 * squares.T @ squares
        hessian = sparse.triu(gram[:-1, :-1], format="csc")
        return hessian, gram[:-1, -1], sparse.csc_matrix(-rows[:, :-1]), rows[:, -1], len(zero)

    def clarabel(self, tolerance):
        hessian, gradient, matrix, limits, equalities = self.quadratic_form()
        cones = [
            clarabel.ZeroConeT(equalities),
            clarabel.NonnegativeConeT(len(limits) - equalities),
        ]
        settings = clarabel.DefaultSettings()
        settings.verbose = False
        settings.tol_gap_abs = settings.tol_gap_rel = settings.tol_feas = tolerance
        return clarabel.DefaultSolver(hessian, gradient, matrix, limits, cones, settings).solve()

    def minimum(self):
        """None if the constraints are infeasible."""
        bounds, zero = self.rows(self.at_least_zero), self.rows(self.zero)
        size = np.abs(self.cost[:-1]).max() or 1
        linear = optimize.linprog(
            self.cost[:-1] / size,
            *(-bounds[:, :-1], bounds[:, -1], zero[:, :-1], -zero[:, -1]),
            bounds=(None, None),
            options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
        )
        if linear.status == 2:
            return None
        assert linear.success, linear.message
        if not self.squares:
            return linear.fun * size + self.cost[-1]
        return self.least_squares(linear.x)

    def least_squares(self, start):
        """Tolerances suit an optimum near 1 at the origin, so this moves it there and repeats."""
        point, squares = np.r_[start, 1], np.vstack(self.squares)
        rounding = 1e-12 * np.abs(squares).max()
        for _ in range(4):
            size = np.linalg.norm(squares @ point)
            if size <= rounding:
                break
            change = np.diag(1 / np.maximum(np.abs(squares).max(axis=0) / size, 1))
            change[:, -1] = point
            moved = Program(
                self.cost,
                [squares @ change / size],
                [rows @ change for rows in self.at_least_zero],
                [rows @ change for rows in self.zero],
            )
            point = change @ np.r_[moved.clarabel(1e-11).x, 1]
        return np.sum((squares @ point) ** 2)


def shape_rows(signs, sides, chords, slopes):
    return [
        signs[:, None] * (r * chords - p * slopes[:-1] - q * slopes[1:])
        for p, q, r in polygon(sides)
    ]


def over_slopes(
    rule, x, y, *, sides=6, c2=False, convex=False, as_published=False, ends=None, jumps_of=None
):
    """The program of section 5 for this rule, perhaps with the jumps that other slopes have."""
    h, points = np.diff(x)[:, None], len(x)
    extra = {"sdde-lp": points - 2, "sdde-mm": 1, "le-lp": 1}.get(rule, 0)
    *unknowns, one = np.eye(points + extra + 1)
    m = np.diff(y)[:, None] / h
    nearby = np.maximum(np.abs(np.r_[m[:1], m]), np.abs(np.r_[m, m[-1:]]))
    least = np.minimum(np.abs(np.r_[m[:1], m]), np.abs(np.r_[m, m[-1:]]))
    slopes = np.array(unknowns[:points]) * (nearby if as_published else least)
    if ends is not None:
        slopes[[0, -1]] = np.outer(ends, one)
    left, right = second_derivatives(h, m * one, slopes)
    jumps = right[:-1] - left[1:]

    program = Program(0 * one, zero=[jumps] if c2 else [])
    program.at_least_zero = shape_rows(directions(y, as_published), sides, m * one, slopes)
    if jumps_of is not None:
        their_left, their_right = second_derivatives(h[:, 0], m[:, 0], jumps_of)
        program.zero = [jumps - np.outer(their_right[:-1] - their_left[1:], one)]
    if convex:
        up, down = bends(x, y)
        program.at_least_zero += [left[up], right[up], -left[down], -right[down]]
    if rule == "le-qp":
        program.squares = [np.sqrt(h / 4) * (left + right), np.sqrt(h / 12) * (left - right)]
    elif rule == "sdde-qp":
        program.squares = [jumps]
    elif rule == "le-lp":
        lift = unknowns[-1] * np.abs(m / h).max()
        program.at_least_zero += [left + lift, right + lift]
        program.cost = slopes[-1] - slopes[0] + lift * h.sum()
    else:
        sizes = np.abs(jumps).max(axis=1, keepdims=True)
        limits = np.array(unknowns[points:]) * (sizes if rule == "sdde-lp" else sizes.max())
        program.at_least_zero += [limits - jumps, limits + jumps]
        program.cost = limits.sum(axis=0)
    return program


def least_objective(rule, x, y, **constraints):
    """The paper's answer: over the C2 splines if any keeps the shape, else over the C1 ones."""
    if rule.startswith("le-"):
        among_c2 = over_slopes(rule, x, y, c2=True, **constraints).minimum()
        if among_c2 is not None:
            return among_c2
    return over_slopes(rule, x, y, **constraints).minimum()


def over_values_too(x, signs, sides):
    """A monotone C2 spline with no objective yet; its values; its second derivatives; a 1."""
    h = np.diff(x)[:, None]
    unknowns = np.eye(2 * len(x) + 1)
    values, slopes, one = unknowns[: len(x)], unknowns[len(x) : -1], unknowns[-1]
    chords = np.diff(values, axis=0) / h
    left, right = second_derivatives(h, chords, slopes)
    bounds = shape_rows(signs, sides, chords, slopes)
    program = Program(0 * one, at_least_zero=bounds, zero=[right[:-1] - left[1:]])
    return program, values, (left, right), one


def least_energy_with_knots(x, y, knots, sides, convex=False):
    """Section 8.3 on these knots. The pieces of a split segment have alpha and beta up to 3."""
    segment = np.searchsorted(x, knots[:-1], "right") - 1
    signs = directions(y)[segment]
    program, values, (left, right), one = over_values_too(knots, signs, sides)
    program.zero.append(values[np.isin(knots, x)] - np.outer(y, one))
    h = np.diff(knots)[:, None]
    chords, slopes = np.diff(values, axis=0) / h, np.eye(one.size)[len(knots) : -1]
    split = np.bincount(segment)[segment] > 1
    for ends in (slopes[:-1], slopes[1:]):
        program.at_least_zero.append((signs[:, None] * (3 * chords - ends))[split])
    if convex:
        up, down = (bend[segment] for bend in bends(x, y))
        program.at_least_zero += [left[up], right[up], -left[down], -right[down]]
    program.squares = [np.sqrt(h / 4) * (left + right), np.sqrt(h / 12) * (left - right)]
    return program.least_squares(np.r_[np.interp(knots, x, y), 0 * knots])


def least_absolute_error(x, y, direction, sides):
    """(63), with a bound on each error as a further unknown."""
    spline, values, _, one = over_values_too(x, np.full(len(x) - 1, direction), sides)

    def widened(rows):
        return np.pad(rows, [(0, 0), (len(x), 0)])

    errors = widened(values - np.outer(y, one))
    limits = np.eye(*errors.shape)
    bounds = [*map(widened, spline.at_least_zero), limits - errors, limits + errors]
    return Program(limits.sum(axis=0), [], bounds, [*map(widened, spline.zero)]).minimum()


def least_squared_error(x, y, direction, sides):
    """Section 8.4."""
    program, values, _, one = over_values_too(x, np.full(len(x) - 1, direction), sides)
    program.squares = [values - np.outer(y, one)]
    return program.least_squares(np.zeros(2 * len(x)))
