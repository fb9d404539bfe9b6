"""Prints the table of docs/accuracy.md: orders of convergence, and errors on real data.

    python bench/accuracy.py [build/holdform] [--data FOLDER]

The columns for real data need life_tables.csv, treasury_yields.csv and ocean_casts.csv in FOLDER.
"""

import argparse
import json
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Curves = list[tuple[Array, Array]]
Interpolator = Callable[[Curves, list[Array]], list[Array]]

FUNCTIONS: dict[str, Callable[[Array], Array]] = {
    "exp 2x": lambda x: np.exp(2 * x),
    "sin 5x": lambda x: np.sin(5 * x),
}
COARSE, FINE, GRIDS = 32, 256, 16
MONTHS = "1,2,3,4,6,12,24,36,60,84,120,240,360"
DATA_SETS = {
    "life tables": ["life_tables.csv", "--curve", "Year", "--x", "x", "--y", "l(x)"],
    "yields": ["treasury_yields.csv", "--wide", "--x-values", MONTHS],
    "ocean": [
        "ocean_casts.csv",
        *("--curve", "STNNBR,CASTNO", "--x", "CTDPRS", "--y", "CTDTMP"),
        *("--missing", "-999", "--duplicates", "mean"),
    ],
}


class Program:
    def __init__(self, path: str, scratch: Path) -> None:
        self.path = path
        self.scratch = scratch

    def run(self, *arguments: str | Path) -> str:
        done = subprocess.run([self.path, *arguments], capture_output=True, text=True, check=False)
        if done.returncode not in (0, 3):  # 3 is for failed curves, whose results are NaN.
            raise SystemExit(done.stderr)
        return done.stdout

    def array(self, *arguments: str | Path) -> Array:
        self.run(*arguments, "-o", self.scratch / "out.npy")
        result: Array = np.load(self.scratch / "out.npy")
        return result

    def saved(self, name: str, rows: list[Array]) -> Path:
        """As one array, padded with NaN."""
        table = np.full((len(rows), max(map(len, rows))), np.nan)
        for padded, row in zip(table, rows, strict=True):
            padded[: len(row)] = row
        np.save(self.scratch / name, table)
        return self.scratch / name

    def rules(self) -> list[tuple[str, str]]:
        row = self.saved("y.npy", [np.arange(3.0)])
        report = json.loads(self.run("check", row, "--x-file", row, "--json"))
        return [(rule["family"], rule["slopes"]) for rule in report["rules"]]

    def read(self, *source: str | Path) -> Curves:
        """The usable points of each curve, which are the knots of a fit."""
        fitted = [rows[~np.isnan(rows[:, 0])] for rows in self.array("fit", *source)]
        return [(knots[:, 0], knots[:, 1]) for knots in fitted if len(knots) > 2]

    def interpolator(self, family: str, slopes: str) -> Interpolator:
        def interpolate(curves: Curves, at: list[Array]) -> list[Array]:
            values = self.array(
                *("resample", self.saved("y.npy", [y for _, y in curves])),
                *("--x-file", self.saved("x.npy", [x for x, _ in curves])),
                *("--at-file", self.saved("at.npy", at), "--family", family, "--slopes", slopes),
            )
            return [row[: len(points)] for row, points in zip(values, at, strict=True)]

        return interpolate


def order(interpolate: Interpolator, function: Callable[[Array], Array]) -> str:
    """Of the largest error on [0, 1], over grids whose steps vary by a factor of up to 3."""
    at = np.linspace(0, 1, 8 * FINE + 1)
    random = np.random.default_rng(1)
    errors = []
    for segments in (COARSE, FINE):
        ends = random.uniform(0.5, 1.5, (GRIDS, segments)).cumsum(axis=1)
        grids = [np.r_[0, row / row[-1]] for row in ends]
        values = np.array(interpolate([(x, function(x)) for x in grids], [at] * GRIDS))
        errors.append(np.exp(np.log(np.abs(values - function(at)).max(axis=1)).mean()))
    slope = np.log(errors[0] / errors[1]) / np.log(FINE / COARSE)
    return "fails" if np.isnan(slope) else f"{slope:.1f}"


def left_out_rms(interpolate: Interpolator, curves: Curves) -> str:
    """At each curve's second, fourth, ... point, from the others and the last."""
    out = [np.arange(1, len(x) - 1, 2) for x, _ in curves]
    pairs = list(zip(curves, out, strict=True))
    thinned = [(np.delete(x, j), np.delete(y, j)) for (x, y), j in pairs]
    values = interpolate(thinned, [x[j] for (x, _), j in pairs])
    misses = np.concatenate(values) - np.concatenate([y[j] for (_, y), j in pairs])
    rms = np.sqrt(np.mean(misses**2))
    return "fails" if np.isnan(rms) else f"{rms:.0f}" if rms >= 100 else f"{rms:#.3g}"


def read_data(program: Program, folder: Path) -> dict[str, Curves]:
    data = {}
    for title, (name, *options) in DATA_SETS.items():
        data[title] = program.read(folder / name, *options)
        if title == "life tables":
            data["every third age"] = [(x[::3], y[::3]) for x, y in data[title]]
    return data


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("program", nargs="?", default="build/holdform")
    parser.add_argument("--data", type=Path, metavar="FOLDER")
    arguments = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        program = Program(arguments.program, Path(scratch))
        data = read_data(program, arguments.data) if arguments.data else {}
        rows = {f"{f} `{s}`": program.interpolator(f, s) for f, s in program.rules()}

        headings = [f"order, {name}" for name in FUNCTIONS] + list(data)
        print("| Rule |", " | ".join(headings), "|\n|---|" + "--:|" * len(headings))
        for label, interpolate in rows.items():
            cells = [order(interpolate, function) for function in FUNCTIONS.values()]
            cells += [left_out_rms(interpolate, curves) for curves in data.values()]
            print(f"| {label} |", " | ".join(cells), "|")


if __name__ == "__main__":
    main()
