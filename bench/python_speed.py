"""The standard work from Python on one thread, beside SciPy and beside the C++ benchmark.

Usage: PYTHONPATH=build/python .venv/bin/python bench/python_speed.py [build/holdform_bench]
"""

import json
import subprocess
import sys
import time
from collections.abc import Callable

import holdform
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import PchipInterpolator

CURVES, POINTS = 500_000, 32
LOOPED_CURVES = 2_000  # SciPy's loop takes the same time for each curve, so a sample will do.
AT = (np.arange(64) + 0.5) / 64
ROUNDS = 5

Array = NDArray[np.float64]


def standard_work() -> tuple[Array, Array]:
    random = np.random.default_rng(2018)
    x, y = np.zeros((2, CURVES, POINTS))
    x[:, 1:] = random.uniform(0.5, 1.5, (CURVES, POINTS - 1)).cumsum(axis=1)
    y[:, 1:] = random.uniform(-0.1, 0.9, (CURVES, POINTS - 1)).cumsum(axis=1)
    return x / x[:, -1:], y


def timed(job: Callable[[], object], curves: int = CURVES) -> float:
    """Processor time, in ns per curve."""
    start = time.process_time_ns()
    job()
    return (time.process_time_ns() - start) / curves


def cpp_time(program: str) -> float:
    options = ["--benchmark_filter=^resample/opt$", "--benchmark_format=json"]
    (result,) = json.loads(subprocess.check_output([program, *options]))["benchmarks"]
    return float(result["cpu_time"]) * 1e6 / CURVES


def scipy_in_blocks(x: Array, columns: Array, out: Array, size: int) -> None:
    """SciPy is fastest with the points first, in blocks that stay in the cache."""
    for first in range(0, CURVES, size):
        block = slice(first, first + size)
        out[:, block] = PchipInterpolator(x, columns[:, block])(AT)


def main(program: str | None) -> None:
    x, y = standard_work()
    columns = np.ascontiguousarray(y.T)
    out, theirs = np.zeros((CURVES, len(AT))), np.zeros((len(AT), CURVES))

    def ours(knots: Array, family: holdform.Family) -> float:
        return timed(
            lambda: holdform.resample(knots, y, AT, out, family=family, threads=1, backend="cpu")
        )

    def scipy_loop() -> object:
        return [PchipInterpolator(x[i], y[i])(AT) for i in range(LOOPED_CURVES)]

    def scipy_shared(size: int) -> float:
        return timed(lambda: scipy_in_blocks(x[0], columns, theirs, size))

    def short_curves(interpolate: Callable[[Array, Array], object]) -> float:
        rows = list(zip(x[:LOOPED_CURVES], y[:LOOPED_CURVES], strict=True))
        return timed(lambda: [interpolate(*row) for row in rows], LOOPED_CURVES)

    jobs: dict[str, Callable[[], float]] = {
        "own x, SciPy's loop": lambda: timed(scipy_loop, LOOPED_CURVES),
        "own x, opt": lambda: ours(x, "variable"),
        "own x, pchip": lambda: ours(x, "cubic"),
        "one curve, np.interp": lambda: short_curves(lambda a, b: np.interp(AT, a, b)),
        "one curve, resample": lambda: short_curves(lambda a, b: holdform.resample(a, b, AT)),
        "one curve, fit and call": lambda: short_curves(lambda a, b: holdform.fit(a, b)(AT)),
        "shared x, SciPy at once": lambda: scipy_shared(CURVES),
        "shared x, SciPy in blocks": lambda: scipy_shared(1000),
        "shared x, pchip": lambda: ours(x[0], "cubic"),
    }
    if program is not None:
        jobs["own x, opt from C++"] = lambda: cpp_time(program)
    # In turns, so that a busy moment does not fall on one job alone.
    rounds = [{name: job() for name, job in jobs.items()} for _ in range(ROUNDS)]
    best = {name: min(times[name] for times in rounds) for name in jobs}
    np.testing.assert_allclose(out, theirs.T, atol=1e-12)

    for name, nanoseconds in best.items():
        print(f"{name:28} {nanoseconds:9.0f} ns per curve")
    print()
    for slow, fast in (
        ("own x, SciPy's loop", "own x, opt"),
        ("own x, SciPy's loop", "own x, pchip"),
        ("shared x, SciPy at once", "shared x, pchip"),
        ("shared x, SciPy in blocks", "shared x, pchip"),
        ("one curve, resample", "one curve, np.interp"),
        ("own x, SciPy's loop", "one curve, resample"),
        ("own x, SciPy's loop", "one curve, fit and call"),
        ("own x, opt", "own x, opt from C++"),
    ):
        if fast in best:
            print(f"{slow} / {fast}: {best[slow] / best[fast]:.2f}")


if __name__ == "__main__":
    main(sys.argv[1] if len(sys.argv) > 1 else None)
