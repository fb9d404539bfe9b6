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

PEER_GROUPS = 4_000  # The peer takes the same time for each group, so a sample will do.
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


def timed(job: Callable[[], Any]) -> float:
    """Processor time, of all threads."""
    start = time.process_time()
    job()
    return time.process_time() - start


def main(groups: int, rounds: int) -> None:
    cases = tables(groups)
    sampled = min(groups, PEER_GROUPS)
    sample = cases["sorted, integer keys"][: sampled * POINTS].to_pandas()
    result = ours(cases["shuffled, string keys"].to_pandas()).sort_values("key", kind="stable")
    np.testing.assert_allclose(
        result["y"][: sampled * len(AT)], scipy_apply(sample)["y"], atol=1e-12
    )

    jobs = {"peer": partial(scipy_apply, sample)}
    for (case, table), (library, convert) in itertools.product(cases.items(), LIBRARIES.items()):
        jobs[f"{library}, {case}"] = partial(ours, convert(table))
    # In turns, so that a busy moment does not fall on one job alone.
    times = [{name: timed(job) for name, job in jobs.items()} for _ in range(rounds)]
    best = {name: min(each[name] for each in times) for name in jobs}
    peer = best.pop("peer") * groups / sampled
    print(f"{'groupby().apply over SciPy':32} {peer:6.2f} s")
    for name, seconds in best.items():
        print(f"{name:32} {seconds:6.2f} s {peer / seconds:5.0f} times as fast")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--groups", type=int, default=100_000)
    parser.add_argument("--rounds", type=int, default=5)
    main(**vars(parser.parse_args()))
