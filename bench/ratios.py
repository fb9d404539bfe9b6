"""Runs holdform_bench and prints its times beside the ones that they are judged against.

    python bench/ratios.py [build/holdform_bench] [--filter REGEX] [--repetitions N]

Repetitions are interleaved and the fastest of each counts, since noise only ever adds time.
"""

import argparse
import json
import subprocess

PEERS = ("boost_pchip", "gsl_steffen")
QUANTITIES = ("derivative", "second_derivative", "integral", "inverse")

Times = dict[str, tuple[float, float]]


def run(program: str, pattern: str, repetitions: int) -> Times:
    """Nanoseconds per curve and per point, by benchmark name."""
    command = [
        program,
        f"--benchmark_filter={pattern}",
        f"--benchmark_repetitions={repetitions}",
        "--benchmark_enable_random_interleaving=true",
        "--benchmark_min_time=0.1",
        "--benchmark_format=json",
    ]
    report = json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)
    times: Times = {}
    for row in report["benchmarks"]:
        if row["run_type"] == "iteration" and "per_point" in row:
            name = row["name"].removesuffix("/real_time")
            time = (row["per_curve"] * 1e9, row["per_point"] * 1e9)
            times[name] = min(time, times.get(name, time))
    return times


def comparison(name: str, times: Times) -> str:
    job, who = name.split("/")[:2]
    own = times[name][1]
    if job in ("fit", "resample"):
        peers = [times[f"{job}/{peer}"][1] for peer in PEERS if f"{job}/{peer}" in times]
        return f"{min(peers) / own:.2f} times as fast as the faster peer" if peers else ""
    base = "resample/opt" if job in QUANTITIES else f"{who}/opt"
    if base not in times:
        return ""
    if job == "two_threads":
        return f"{times[base][1] / own:.2f} times as fast as {base}"
    return f"{own / times[base][1]:.2f} times the cost of {base}"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/holdform_bench")
    parser.add_argument("--filter", default=".")
    parser.add_argument("--repetitions", type=int, default=5)
    arguments = parser.parse_args()
    times = run(arguments.program, arguments.filter, arguments.repetitions)
    print(f"{'':32}{'ns/curve':>12}{'ns/point':>10}")
    for name, (per_curve, per_point) in sorted(times.items()):
        print(f"{name:32}{per_curve:12.0f}{per_point:10.2f}  {comparison(name, times)}")


if __name__ == "__main__":
    main()
