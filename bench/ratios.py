"""Runs holdform_bench and prints its times beside the ones that they are judged against.

    python bench/ratios.py [build/holdform_bench] [--filter REGEX] [--repetitions N]
                           [--instruction-set NAME]

Repetitions are interleaved and the fastest of each counts, since noise only ever adds time.
"""

import argparse
import json
import subprocess
from typing import Any

QUANTITIES = ("derivative", "second_derivative", "integral", "inverse")

Rows = list[dict[str, Any]]
Times = dict[str, tuple[float, float]]


def run(arguments: argparse.Namespace) -> Rows:
    command = [
        arguments.program,
        f"--benchmark_filter={arguments.filter}",
        f"--benchmark_repetitions={arguments.repetitions}",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_min_time=0.02",
        "--benchmark_format=json",
    ]
    if arguments.instruction_set:
        command.append(f"--instruction_set={arguments.instruction_set}")
    report = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    rows = [row for row in report["benchmarks"] if row["run_type"] == "iteration"]
    for row in rows:
        if row.get("error_occurred"):
            raise SystemExit(f"{row['name']}: {row['error_message']}")
    return rows


def fastest(rows: Rows, first: str, second: str) -> Times:
    """The least of two counters in nanoseconds, by benchmark name."""
    times: Times = {}
    for row in rows:
        if first in row:
            name = row["name"].removesuffix("/real_time")
            time = (row[first] * 1e9, row[second] * 1e9)
            best = times.get(name, time)
            times[name] = (min(time[0], best[0]), min(time[1], best[1]))
    return times


def comparisons(name: str, times: Times) -> list[str]:
    job, who = name.split("/")[:2]
    faster_than, cost_of = [], []
    if job in ("fit", "resample"):
        faster_than = [f"{job}/plain"]
        if who.startswith("linear_"):
            faster_than.append(f"{job}/plain_linear")
        if who.endswith("_single"):
            faster_than.append(name.replace("_single", "_double"))
        cost_of = [f"{job}/{who.split('_')[0]}"] if who.startswith(("pchip_", "opt_")) else []
    elif job in QUANTITIES:
        cost_of = ["resample/opt", "resample/plain"]
    elif job == "two_threads":
        faster_than = [f"{who}/opt"]
    else:
        cost_of = [f"{who}/opt"]
    own = times[name][1]
    return [
        *(
            f"{times[base][1] / own:.2f} times as fast as {base}"
            for base in faster_than
            if base in times
        ),
        *(
            f"{own / times[base][1]:.2f} times the cost of {base}"
            for base in cost_of
            if base in times
        ),
    ]


def print_grid(times: Times, spacing: str) -> None:
    speeds = {
        (int(name.split("/")[2]), int(name.split("/")[3])): plain / own
        for name, (own, plain) in times.items()
        if name.startswith(f"grid/{spacing}/")
    }
    if not speeds:
        return
    counts = sorted({count for _, count in speeds})
    print(f"\npchip as a multiple of plain's speed, at {spacing} targets")
    print("knots" + "".join(f"{count:7}" for count in counts))
    for knots in sorted({knots for knots, _ in speeds}):
        cells = (speeds.get((knots, count)) for count in counts)
        print(f"{knots:5}" + "".join(f"{cell:7.2f}" if cell else " " * 7 for cell in cells))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/holdform_bench")
    parser.add_argument("--filter", default=".")
    parser.add_argument("--repetitions", type=int, default=5)
    parser.add_argument("--instruction-set")
    rows = run(parser.parse_args())
    times = fastest(rows, "per_curve", "per_point")
    if times:
        print(f"{'':32}{'ns/curve':>12}{'ns/point':>10}")
    for name, (per_curve, per_point) in sorted(times.items()):
        print(f"{name:32}{per_curve:12.0f}{per_point:10.2f}  {', '.join(comparisons(name, times))}")
    for spacing in ("even", "uneven"):
        print_grid(fastest(rows, "own_per_curve", "plain_per_curve"), spacing)


if __name__ == "__main__":
    main()
