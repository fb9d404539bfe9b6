"""Times the command line on the standard work, beside a file copy and pandas.read_csv.

Usage: python bench/cli_speed.py [--scaling] [--folder DIR]

Needs build/holdform and build/holdform_bench. Each figure is the least CPU time, user and system,
of several runs on one thread, with the files in the page cache.
Only ratios within one run count.
"""

import argparse
import json
import resource
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

BUILD = Path(__file__).resolve().parents[1] / "build"
CURVES = 500_000
POINTS = 32
TARGETS = 64
BLOCK = 100_000  # Curves made at a time.


def write_arrays(folder: Path, curves: int) -> None:
    rng = np.random.default_rng(1)
    header = {"descr": "<f8", "fortran_order": False, "shape": (curves, POINTS)}
    with (folder / "x.npy").open("wb") as x_file, (folder / "y.npy").open("wb") as y_file:
        for file in (x_file, y_file):
            np.lib.format.write_array_header_1_0(file, header)
        for _ in range(curves // BLOCK):
            x = rng.uniform(0.5, 1.5, (BLOCK, POINTS)).cumsum(axis=1)
            x_file.write(((x - x[:, :1]) / (x[:, -1:] - x[:, :1])).tobytes())
            y_file.write(rng.uniform(-0.1, 0.9, (BLOCK, POINTS)).cumsum(axis=1).tobytes())
    np.save(folder / "at.npy", (np.arange(TARGETS) + 0.5) / TARGETS)


def write_table(folder: Path, curves: int, digits: int, shuffled: bool = False) -> None:
    """The first thousand curves of the arrays, over and over under new names."""
    x, y = (np.load(folder / name, mmap_mode="r")[:1000].tolist() for name in ("x.npy", "y.npy"))
    rows = [
        f"@{curve:03},{a:.{digits}g},{b:.{digits}g}\n"
        for curve in range(1000)
        for a, b in zip(x[curve], y[curve], strict=True)
    ]
    if shuffled:
        rows = [rows[i] for i in np.random.default_rng(2).permutation(len(rows))]
    block = "".join(rows)
    with (folder / "in.csv").open("w") as file:
        file.write("curve,x,y\n")
        file.writelines(block.replace("@", f"c{i}") for i in range(curves // 1000))


def cpu_seconds() -> float:
    children = resource.getrusage(resource.RUSAGE_CHILDREN)
    return time.process_time() + children.ru_utime + children.ru_stime


def best_time(action: Callable[[], object], output: Path | None = None, runs: int = 5) -> float:
    times = []
    for _ in range(runs):
        if output:
            output.unlink(missing_ok=True)
        start = cpu_seconds()
        action()
        times.append(cpu_seconds() - start)
    return min(times)


def time_holdform(folder: Path, job: str, runs: int = 5) -> tuple[float, float]:
    """Seconds, and the peak of resident memory in MB."""
    command = [str(BUILD / "holdform"), *job.split(), "--threads", "1", "-o", "out.npy"]
    # A child of this process would inherit its peak, so GNU time starts the program.
    command = ["/usr/bin/time", "-f", "%M", "-o", "peak.txt", *command]
    run = partial(subprocess.run, command, cwd=folder, check=True, capture_output=True)
    seconds = best_time(run, folder / "out.npy", runs)
    return seconds, int((folder / "peak.txt").read_text()) * 1024 / 1e6


def time_library(job: str) -> float:
    options = ["--benchmark_format=json", "--benchmark_repetitions=3"]
    command = [str(BUILD / "holdform_bench"), f"--benchmark_filter=^{job}/opt$", *options]
    runs = json.loads(subprocess.check_output(command, stderr=subprocess.DEVNULL))["benchmarks"]
    unit = {"ns": 1e-9, "us": 1e-6, "ms": 1e-3, "s": 1.0}[runs[0]["time_unit"]]
    return unit * min(float(run["cpu_time"]) for run in runs if run["run_type"] == "iteration")


def time_copy(folder: Path) -> float:
    copy = folder / "copy.npy"
    return sum(
        best_time(partial(shutil.copyfile, folder / name, copy), copy)
        for name in ("x.npy", "y.npy", "out.npy")
    )


def compare(folder: Path) -> None:
    write_arrays(folder, CURVES)
    for job, points in (("resample", "--at-file at.npy"), ("fit", "")):
        seconds, _ = time_holdform(folder, f"{job} y.npy --x-file x.npy {points}")
        library, copy = time_library(job), time_copy(folder)
        print(
            f"{job}, .npy to .npy: {seconds:.2f} s; library {library:.2f} s, copy {copy:.2f} s; "
            f"{seconds / (2 * library + copy):.2f} of (2 x library + copy)"
        )
    for digits, shuffled in ((17, False), (6, False), (6, True)):
        write_table(folder, CURVES // 5, digits, shuffled)
        seconds, _ = time_holdform(folder, "resample in.csv --at 0.5", runs=3)
        pandas = best_time(partial(pd.read_csv, folder / "in.csv"), runs=3)
        print(
            f"CSV of {(folder / 'in.csv').stat().st_size / 1e6:.0f} MB, {digits} digits"
            f"{', shuffled' if shuffled else ''}: read and fitted in {seconds:.2f} s; "
            f"pandas.read_csv {pandas:.2f} s; {pandas / seconds:.1f} times as fast"
        )


def scale(folder: Path) -> None:
    for curves in (1_000_000, 10_000_000):
        write_arrays(folder, curves)
        write_table(folder, curves, digits=4)
        for source in ("y.npy --x-file x.npy", "in.csv"):
            seconds, peak = time_holdform(folder, f"resample {source} --points 8", runs=1)
            print(f"{curves:,} curves from {source.split()[0]}: {seconds:.1f} s, {peak:.0f} MB")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--scaling", action="store_true", help="10^6 and 10^7 curves: 20 GB of disk"
    )
    parser.add_argument("--folder", help="where to put the files")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory(dir=arguments.folder) as folder:
        (scale if arguments.scaling else compare)(Path(folder))


if __name__ == "__main__":
    main()
