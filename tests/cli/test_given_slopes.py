import json

import h5py
import netCDF4
import numpy as np
import pytest
from harness import refuses, run, write

X = np.arange(4.0)
Y = np.array([X**3, 2 * X**3])
SLOPES = np.array([3 * X**2, 6 * X**2])
JOB = ("--family", "cubic", "--at", 1.5)


def values(*arguments, **how):
    lines = run("resample", *arguments, *JOB, **how).out.splitlines()[1:]
    return [float(line.split(",")[-1]) for line in lines]


def test_a_column_follows_its_rows_in_any_order():
    rows = ["b,2,16,24", "a,1,1,3", "b,0,0,", "a,2,8,12", "b,1,2,6", "a,0,0,-999"]
    table = write("a.csv", "\n".join(["id,t,u,rate", *rows]))
    assert values(table, "--dydx", "rate", "--missing", -999) == [6.75, 3.375]


def test_a_file_goes_with_an_array_or_a_wide_table():
    np.save("y.npy", Y)
    np.save("d.npy", SLOPES)
    np.save("yt.npy", Y.T.copy())
    np.save("dt.npy", SLOPES.T.copy())
    shared = ("--x-values", "0,1,2,3")
    assert values("y.npy", *shared, "--dydx-file", "d.npy") == [3.375, 6.75]
    assert values("yt.npy", *shared, "--axis", 0, "--dydx-file", "dt.npy") == [3.375, 6.75]
    wide = write("wide.csv", "id,0,1,2,3\na,0,1,8,27\nb,0,2,16,54\n")
    assert values(wide, "--wide", "--dydx-file", "d.npy") == [3.375, 6.75]
    refuses("resample", "y.npy", *shared, *JOB, "--dydx", "d", saying="--dydx-file", status=2)


def test_an_hdf5_dataset():
    with h5py.File("a.h5", "w") as file:
        file.update(x=X, y=Y, rate=SLOPES)
    assert values("a.h5", "--dydx", "rate") == [3.375, 6.75]


def test_a_netcdf_variable_belongs_to_one_y():
    with netCDF4.Dataset("a.nc", "w") as file:
        file.createDimension("z", 4)
        file.createDimension("site", 2)
        file.createVariable("z", "f8", ["z"])[:] = X[::-1]
        for name in ("T", "S"):
            file.createVariable(name, "f8", ["z", "site"])[:] = Y.T[::-1]
        slopes = np.ma.masked_equal(SLOPES, 0)
        file.createVariable("dT", "f4", ["site", "z"], fill_value=-1)[:] = slopes[:, ::-1]
    assert values("a.nc", "--x", "z", "--y", "T", "--dydx", "dT") == [3.375, 6.75]
    refuses("resample", "a.nc", "--x", "z", "--dydx", "dT", *JOB, saying="one y", status=2)


def test_tension_and_slopes_go_together():
    table = write("a.csv", "x,y,t,d\n0,0,,\n1,1,inf,\n2,4,inf,3.5\n3,9,,\n")
    fitted = run(
        "fit", table, "--family", "cubic", "--slopes", "slop", "--tension", "t", "--dydx", "d"
    )
    assert [float(row.split(",")[-2]) for row in fitted.out.splitlines()[2:4]] == [1, 3.5]


@pytest.mark.parametrize(
    ("slope", "status", "saying"), [("-1", 0, "dydx breaks"), ("inf", 3, "infinite")]
)
def test_a_bad_slope_is_reported(slope, status, saying):
    table = write("a.csv", f"x,y,d\n0,0,\n1,1,{slope}\n2,8,\n")
    assert saying in run("fit", table, "--dydx", "d", status=status).err


def test_check_uses_the_slopes_of_the_points_that_it_keeps():
    table = write("a.csv", "x,y,d\n" + "".join(f"{x},{x**3},{3 * x**2}\n" for x in range(1, 8)))
    report = json.loads(run("check", table, "--dydx", "d", "--slopes", "pchip", "--json").out)
    assert report["rules"][0]["left_out_max"] < 1e-12


def test_smoothing_refuses_them():
    table = write("a.csv", "x,y,d\n0,0,\n1,1,1\n2,8,\n")
    job = ("--dydx", "d", "--family", "cubic", "--slopes", "smoothest", "--smoothing", "monotone")
    refuses("fit", table, *job, saying="takes none with --smoothing", status=2)
    refuses("check", table, *job, saying="none of these rules takes it", status=2)
