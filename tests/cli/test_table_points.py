"""Several y of a table, points for each key, and the filling of gaps."""

import h5py
import numpy as np
import pytest
from harness import refuses, run, write
from netcdf_files import needs_netcdf, save

TABLE = "site,z,t,s\na,0,0,10\nb,10,1,\na,1,,11\nb,13,,3\na,4,8,14\nb,14,5,2\n"
BOTH = ("--x", "z", "--y", "t,s")


def test_several_y_miss_their_own_points():
    table = "site,z,t,s\na,0,0,0\na,1,,7\na,2,4,1\nb,0,,1\nb,2,,3\n"
    result = run("resample", "-", *BOTH, "--at", 1, stdin=table, status=3)
    assert result.out == "site,z,t,s\na,1,2,7\nb,1,nan,2\n"
    assert "site=b of t failed" in result.err


def test_several_y_of_several_files_in_an_array():
    more = write("more.csv", "s;t;z;site\n1;2;0;c\n3;6;2;c\n")
    run("resample", write("in.csv", TABLE), more, *BOTH, "--at", "1,13", "-o", "out.h5")
    with h5py.File("out.h5") as file:
        t, s = file["y"][...]
    np.testing.assert_array_equal(t, [[2, np.nan], [np.nan, 4], [4, np.nan]])
    np.testing.assert_array_equal(s, [[11, np.nan], [np.nan, 3], [2, np.nan]])


def test_choosing_several_y():
    assert run("resample", "-", "--y", "4,t", "--at", 1, stdin=TABLE).rows[0] == [
        "a",
        "1",
        "11",
        "2",
    ]
    one = run("resample", "-", "--y", "t,s", "--at", 1, stdin='z,"t,s"\n0,0\n2,4\n')
    assert one.rows == [["1", "2"]]
    refuses("fit", "-", *BOTH, stdin=TABLE, status=2, saying="one --y")
    refuses("resample", "-", "--y", "t,q", "--at", 1, stdin=TABLE, status=2, saying="'q'")
    refuses("resample", "-", "--y", "t,t", "--at", 1, stdin=TABLE, status=2, saying="twice")


def test_gaps_are_filled_by_group():
    result = run("resample", "-", *BOTH, "--fill-gaps", stdin=TABLE)
    assert (
        result.out == "site,z,t,s\na,0,0,10\na,1,2,11\na,4,8,14\nb,10,1,nan\nb,13,4,3\nb,14,5,2\n"
    )
    clamped = run("resample", "-", *BOTH, "--fill-gaps", "--extrapolate", "clamp", stdin=TABLE)
    assert clamped.rows[3] == ["b", "10", "1", "3"]


def test_gaps_in_other_inputs():
    wide = "id,2024-01-01,2024-01-02,2024-01-05\na,0,,8\n"
    assert run("resample", "-", "--wide", "--fill-gaps", stdin=wide).rows[1][1:] == [
        "2024-01-02",
        "2",
    ]
    np.save("y.npy", [[8, 1], [np.nan, np.nan], [0, 5]])
    result = run("resample", "y.npy", "--axis", 0, "--x-values", "4,1,0", "--fill-gaps")
    assert result.column() == [0, 2, 8, 5, 4, 1]


@pytest.mark.parametrize("other", ["--at 1", "--points 3", "--inverse", "-o out.npy"])
def test_what_filling_gaps_refuses(other):
    job = ("resample", "-", *BOTH, "--fill-gaps", *other.split())
    refuses(*job, stdin=TABLE, status=2, saying="--fill-gaps")


@pytest.mark.parametrize(
    "points",
    [
        "site,z\nb,13.5\na,3\na,0.5\n",
        "Wanted\n\nZ;why;Site\nm;;\n13,5;deep;b\n# no more of b\n3;;a\n0,5;;a\nEND\n",
        '"","site","z"\n"1","a",3\n"2","b",13.5\n"3","a",0.5\n'.encode("utf-16"),
    ],
)
def test_points_by_key(points):
    result = run("resample", "-", *BOTH, "--at-file", write("at.csv", points), stdin=TABLE)
    assert result.out == "site,z,t,s\na,3,6,13\na,0.5,1,10.5\nb,13.5,4.5,2.5\n"


def test_points_by_key_for_a_saved_fit_and_an_inverse():
    run("fit", write("in.csv", TABLE), "--curve", "site", "--x", "z", "--y", "t", "-o", "fit.h5")
    result = run("eval", "fit.h5", "--at-file", "-", stdin="site,z\nb,11\nc,1\n")
    assert result.out == "site,z,t\nb,11,2\n"
    assert "has 1 key with no curve in the input, and so no results; the first is 'c'" in result.err
    inverse = run("eval", "fit.h5", "--inverse", "--at-file", "-", stdin="site,t\na,6\n")
    assert inverse.rows == [["a", "6", "3"]]


def test_dates_by_several_keys():
    table = write("in.csv", "k,n,day,v\na,1,30/01/2024,0\na,1,03/02/2024,4\n")
    job = ("resample", table, "--curve", "k,n", "--at-file", "-")
    assert run(*job, stdin="n,k,day\n1,a,01/02/2024\n").rows == [["a", "1", "2024-02-01", "2"]]
    refuses(*job, stdin="n,k,day\n1,a,45323\n", saying=["line 2, column 3", "not a date"])


@pytest.mark.parametrize(
    ("points", "saying"),
    [
        ("site,z\nA,1\n", ["no key", "'A'"]),
        ("station,z\na,1\n", "need the columns 'site', 'z'"),
        ("a,1\nb,11\n", "need the columns 'site', 'z'"),
        ("site,z\na,1\nb,deep\n", "line 3, column 2"),
        ("site,z\nb,deep\na,1\n", "line 2, column 2"),
        ("site,z\na,1\nb\n", "line 3"),
    ],
)
def test_bad_points_by_key(points, saying):
    refuses(
        "resample", "-", *BOTH, "--at-file", write("at.csv", points), stdin=TABLE, saying=saying
    )


def test_points_by_key_need_csv():
    job = ("resample", "-", *BOTH, "--at-file", write("at.csv", "site,z\na,1\n"), "-o", "out.npy")
    refuses(*job, stdin=TABLE, status=2, saying="writes CSV")


def test_ragged_points_in_many_batches():
    curves = range(40_000)
    table = "".join(f"{i},{x},{'' if x == 1 else i * x},{-x}\n" for x in (2, 0, 1) for i in curves)
    job = ("resample", write("in.csv", "site,z,t,s\n" + table), *BOTH, "--threads", 1)
    assert run(*job, "--fill-gaps").column(2) == [i * x for i in curves for x in range(3)]
    wanted = [(i, j / 2) for i in curves[30_000:] for j in range(i % 4)]
    at = write("at.csv", "site,z\n" + "".join(f"{i},{x}\n" for i, x in wanted))
    assert run(*job, "--at-file", at).column(2) == [i * x for i, x in wanted]


@needs_netcdf
def test_a_spreadsheets_serial_dates_on_a_time_axis():
    def job(units, x, points):
        save(t=("t", x, {"units": units}), v=("t", [0.0, 48]))
        return ("resample", "in.nc", "--x", "t", "--at-file", write("at.txt", points))

    refuses(*job("hours since 2024-01-01", [0, 48], "45293\n"), saying=["45293", "2024-01-02"])
    assert "2024-01-02" in run(*job("hours since 2024-01-01", [0, 48_000], "45293\n")).err
    for units in ("days since 1899-12-30", "minutes since 2000-01-01"):
        result = run(*job(units, [45_292, 45_340], "45293\n"))
        assert result.column() == [1]
        assert "note" not in result.err


@needs_netcdf
def test_dates_of_digits_and_by_key_on_a_time_axis():
    save(t=("t", [0, 4], {"units": "days since 2024-01-30"}), v=("k t", [[0.0, 8], [0, 4]]))
    job = ("resample", "in.nc", "--x", "t", "--date-order", "ymd")
    assert run(*job, "--at", "240131,20240201,3").column() == [2, 4, 6, 1, 2, 3]
    refuses(*job, "--at", 201011, status=2, saying="year-month-day")
    key = run(*job, "--at", 0).header[0]
    result = run(*job, "--at-file", write("at.csv", f"{key},t\n1,2024-02-01\n0,1\n"))
    assert result.rows == [["0", "1", "2"], ["1", "2024-02-01", "2"]]
