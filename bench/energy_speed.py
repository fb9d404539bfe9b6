"""Times the energy-minimising rules, and sdde-qp against general solvers called for each curve.

    PYTHONPATH=build/python python bench/energy_speed.py [--curves N] [--repetitions N]

Everything runs on one thread, and the fastest repetition counts. A general solver is charged only
the time that it reports itself, and not that of stating the problem in Python.
"""

import argparse
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import holdform
import numpy as np
import osqp
from numpy.typing import NDArray

sys.path.insert(0, str(Path(__file__).resolve().parents[1] / "tests" / "energy"))
import programs

Array = NDArray[np.float64]
Solver = Callable[[Any], tuple[float, Array]]

RULES = "natural greedy le-qp le-lp sdde-qp sdde-lp sdde-mm smoothest cse".split()  # noqa: SIM905
PEER_CURVES = 100
LONG_POINTS = 2048


def standard_work(curves: int, points: int) -> tuple[Array, Array]:
    random = np.random.default_rng(1)
    x = np.cumsum(random.uniform(0.5, 1.5, (curves, points)), axis=1)
    y = np.cumsum(random.uniform(-0.1, 0.9, (curves, points)), axis=1)
    return (x - x[:, :1]) / np.ptp(x, axis=1, keepdims=True), y


def seconds_per_curve(x: Array, y: Array, repetitions: int, **options: Any) -> float:
    fastest = np.inf
    for _ in range(repetitions):
        start = time.thread_time()
        splines = holdform.fit(x, y, family="cubic", threads=1, backend="cpu", **options)
        fastest = min(fastest, time.thread_time() - start)
    if splines.status.any() or splines.warnings.any():
        sys.exit(f"some curves failed or did not converge with {options}")
    return fastest / len(y)


def by_clarabel(program: Any) -> tuple[float, Array]:
    solution = program.clarabel(1e-8)
    return solution.solve_time, np.array(solution.x)


def by_osqp(program: Any) -> tuple[float, Array]:
    hessian, gradient, matrix, limits, _ = program.quadratic_form()
    solver = osqp.OSQP()
    lower = np.full_like(limits, -np.inf)
    settings = {"eps_abs": 1e-6, "eps_rel": 1e-6, "polishing": True, "verbose": False}
    solver.setup(hessian, gradient, matrix, lower, limits, **settings)
    result = solver.solve(raise_error=False)
    return result.info.solve_time, result.x


def time_peer(solver: Solver, x: Array, y: Array, repetitions: int) -> tuple[float, float]:
    """Seconds per curve, and the median relative difference of its objective from ours."""
    ours = holdform.fit(x, y, family="cubic", slopes="sdde-qp").slopes
    seconds, differences = [], []
    for curve in zip(x, y, ours, strict=True):
        program = programs.over_slopes("sdde-qp", *curve[:2])
        jumps = program.squares[0]
        program.squares = [30 * jumps / np.abs(jumps).max()]  # A scale that suits both solvers.
        runs = [solver(program) for _ in range(repetitions)]
        seconds.append(min(run[0] for run in runs))
        theirs = np.sum((jumps @ np.r_[runs[0][1], 1]) ** 2)
        differences.append(abs(theirs / programs.objective("sdde-qp", *curve) - 1))
    return float(np.mean(seconds)), float(np.median(differences))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--curves", type=int, default=8192, help="of 32 points")
    parser.add_argument("--repetitions", type=int, default=3)
    arguments = parser.parse_args()
    x, y = standard_work(arguments.curves, 32)
    long_x, long_y = standard_work(max(arguments.curves // 64, 8), LONG_POINTS)

    choices: dict[str, dict[str, Any]] = {rule: {"slopes": rule} for rule in RULES}
    choices["insert_knots"] = {"slopes": "smoothest", "insert_knots": True}
    choices["and convexity"] = choices["insert_knots"] | {"require_convexity": True}
    choices["smoothing"] = {"slopes": "smoothest", "smoothing": "monotone"}
    choices["absolute loss"] = choices["smoothing"] | {"smoothing_loss": "absolute"}
    print(f"{'':14}{'us/curve':>10}{'ns/point':>10}{'at 2,048':>10}{'ratio':>7}")
    times = {}
    for name, options in choices.items():
        times[name] = short = seconds_per_curve(x, y, arguments.repetitions, **options)
        long = seconds_per_curve(long_x, long_y, arguments.repetitions, **options) / LONG_POINTS
        print(
            f"{name:14}{short * 1e6:10.2f}{short / 32 * 1e9:10.0f}{long * 1e9:10.0f}"
            f"{long / (short / 32):7.2f}"
        )

    print("\nsdde-qp by a general solver (the goal is 20 times our time):")
    for name, solver in [("Clarabel", by_clarabel), ("OSQP", by_osqp)]:
        seconds, gap = time_peer(solver, x[:PEER_CURVES], y[:PEER_CURVES], arguments.repetitions)
        ratio = seconds / times["sdde-qp"]
        print(f"{name:14}{seconds * 1e6:10.0f} us/curve, {ratio:.0f} times; differs by {gap:.0e}")


if __name__ == "__main__":
    main()
