import csv

import numpy as np
import pytest
from harness import DATA, run, write

pytestmark = pytest.mark.skipif(not DATA.is_dir(), reason=f"the real curve sets are not in {DATA}")


def test_ocean_casts():
    columns = ("--curve", "STNNBR,CASTNO", "--x", "CTDPRS", "--y", "NITRIT")
    options = ("--missing=-999", "--duplicates", "mean", "--points", 200)
    result = run("resample", DATA / "ocean_casts.csv", *columns, *options, status=3)
    assert result.header == ["STNNBR", "CASTNO", "CTDPRS", "NITRIT"]
    assert (np.reshape(result.column(), (158, 200)) >= 0).all()
    assert "STNNBR=58, CASTNO=1 failed" in result.err


def test_treasury_yields():
    options = ("--wide", "--x-values", "1,2,3,4,6,12,24,36,60,84,120,240,360", "--at", "24,48")
    result = run("resample", DATA / "treasury_yields.csv", *options, status=3)
    assert result.rows[0] == ["12/29/23", "24", "4.23"]
    assert np.isfinite(np.reshape(result.column(), (8506, 2))).all()
    assert "Date=10/11/10 failed" in result.err


def test_minimal_has_the_same_degrees_in_percent_and_in_basis_points():
    percent = DATA / "treasury_yields.csv"
    header, *days = csv.reader(percent.read_text().splitlines())
    rows = [
        [day, *(cell and str(round(100 * float(cell))) for cell in cells)] for day, *cells in days
    ]
    points = write("points.csv", "".join(",".join(row) + "\n" for row in [header, *rows]))
    options = (
        "--wide",
        "--x-values",
        "1,2,3,4,6,12,24,36,60,84,120,240,360",
        "--slopes",
        "minimal",
    )
    fits = [run("fit", table, *options, status=3) for table in (percent, points)]
    column = fits[0].header.index("degree")
    degrees = [[row[column] for row in fit.rows] for fit in fits]
    assert len(degrees[0]) > 80_000
    assert degrees[0] == degrees[1]
    assert "maximum degree" not in fits[0].err


def test_life_tables():
    columns = ("--curve", "Year", "--x", "x", "--y", "l(x)")
    result = run("resample", DATA / "life_tables.csv", *columns, "--points", 1000)
    survivors = np.reshape(result.column(), (118, 1000))
    assert (survivors >= 0).all()
    assert (np.diff(survivors) <= 0).all()
