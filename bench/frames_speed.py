"""The standard work as a long table, beside pandas' groupby().apply over SciPy.

Usage: PYTHONPATH=build/python .venv/bin/python bench/frames_speed.py [--groups N] [--rounds N]
"""

import argparse
import itertools
import time
from collections.abc import Callable
from functools import partial
from typing import Any

import holdform.frames
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
from python_speed import AT, POINTS, standard_work
from scipy.interpolate import PchipInterpolator

LIBRARIES: dict[str, Callable[[Any], Any]] = {
    "pandas": pa.Table.to_pandas,
    "Polars": pl.from_arrow,
    "Arrow": lambda table: table,
}


def tables(groups: int) -> dict[str, Any]:
    x, y = (array[:groups].ravel() for array in standard_work())
    numbers = np.arange(groups).repeat(POINTS)
    names = pa.array([f"cast-{i:06}" for i in range(groups)]).take(numbers)
    orders = {"sorted": np.arange(len(x)), "shuffled": np.random.default_rng(1).permutation(len(x))}
    return {
        f"{order}, {kind} keys": pa.table({"key": keys, "x": x, "y": y}).take(rows)
        for (order, rows), (kind, keys) in itertools.product(
            orders.items(), {"integer": numbers, "string": names}.items()
        )
    }


def scipy_apply(frame: Any) -> Any:
    """At its best: rows are sorted already, and no frame is built for a group's results."""
    curves = frame.groupby("key")[["x", "y"]].apply(
        lambda rows: PchipInterpolator(rows["x"].to_numpy(), rows["y"].to_numpy())(AT)
    )
    keys, x = curves.index.repeat(len(AT)), np.tile(AT, len(curves))
    return pd.DataFrame({"key": keys, "x": x, "y": np.concatenate(curves.to_list())})


def ours(frame: Any) -> Any:
    return holdform.frames.resample(frame, by="key", x="x", y="y", at=AT, family="cubic", threads=1)


def timed(job: Callable[[], Any]) -> tuple[float, Any]:
    """Processor time, of all threads."""
    start = time.process_time()
    result = job()
    return time.process_time() - start, result


def main(groups: int, rounds: int) -> None:
    cases = tables(groups)
    peer, expected = timed(partial(scipy_apply, cases["sorted, integer keys"].to_pandas()))
    print(f"groupby().apply over SciPy, sorted, integer keys: {peer:.1f} s")
    for (case, table), (library, convert) in itertools.product(cases.items(), LIBRARIES.items()):
        job = partial(ours, convert(table))
        best = min(timed(job)[0] for _ in range(rounds))
        print(f"{library:7} {case:23} {best:6.3f} s {peer / best:5.0f} times as fast", flush=True)
    result = ours(cases["shuffled, string keys"].to_pandas()).sort_values("key", kind="stable")
    np.testing.assert_allclose(result["y"], expected["y"], atol=1e-12)


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=3)
    main(**vars(parser.parse_args()))
