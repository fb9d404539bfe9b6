import shutil
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import ROOT, files, refuses, run, write, write_curve

PROFILES = ROOT / "examples" / "profiles.csv"
VERSION_1 = Path(__file__).with_name("data") / "version_1.h5"


def assert_same_as_resample(source, points, endings=(".csv", ".npy", ".h5"), status=0):
    run("fit", *source, "-o", "fit.h5", status=status)
    for ending in endings:
        run("eval", "fit.h5", *points, "-o", "a" + ending, "--report", "a.txt", status=status)
        run("resample", *source, *points, "-o", "b" + ending, "--report", "b.txt", status=status)
        assert Path("a" + ending).read_bytes() == Path("b" + ending).read_bytes()
        assert Path("a.txt").read_text() == Path("b.txt").read_text()


@pytest.mark.parametrize(
    "points",
    [
        "--points 17",
        "--at 7,55,300 --extrapolate linear",
        "--points 9 --derivative 2",
        "--points 9 --integral",
        "--at 0.02,0.2,5 --inverse",
    ],
)
@pytest.mark.parametrize("method", ["--slopes minimal", "--family quadratic --max-gap 45"])
def test_eval_gives_the_bits_of_resample(method, points):
    assert_same_as_resample((PROFILES, *method.split()), points.split(), [".csv"])


def test_keys_dates_failures_and_warnings_survive():
    table = write(
        "in.csv",
        "site,Gerät,day,level\n"
        '=Ås,"a,b",13/01/2024,1\n=Ås,"a,b",02/02/2024,4\n=Ås,"a,b",05/03/2024,5\n'
        "lone,,20/01/2024,3\n",
    )
    source = (table, "--curve", "site,Gerät", "--end-slopes=-1,")
    assert_same_as_resample(source, ("--at", "01/02/2024"), status=3)
    assert "2024-02-01" in Path("a.csv").read_text()
    assert "end-slope" in Path("a.txt").read_text()


@pytest.mark.parametrize("shape", [(6,), (3, 4, 6), (0, 6), (30_000, 12)])
def test_the_shape_and_precision_of_an_array_survive(shape):
    np.save("y.npy", np.random.default_rng(5).random(shape, dtype=np.float32))
    np.save("x.npy", np.arange(shape[-1]))
    assert_same_as_resample(("y.npy", "--x-file", "x.npy"), ("--points", 3, "--threads", 1))


def test_a_single_curve_and_a_fit_in_which_all_failed():
    assert_same_as_resample((write("one.csv", "t,v\n0,1\n1,3\n2,4\n"),), ("--points", 4))
    assert_same_as_resample((write("one.csv", "t,v\n0,1\n"),), ("--points", 4), status=3)


def test_h5py_reads_the_documented_layout():
    job = ("fit", PROFILES, "--slopes", "brodlie", "--no-sign", "--end-slopes", "0,")
    run(*job, "-o", "fit.h5")
    printed = run(*job)
    page = (ROOT / "docs" / "saved-fits.md").read_text()
    with h5py.File("fit.h5") as file:
        assert all(f"`{name}`" in page for name in [*file, *file.attrs])
        assert (file.attrs["format"], file.attrs["format_version"]) == ("holdform-fit", 1)
        assert file["names"].asstr()[:].tolist() == [["shelf"], ["slope"], ["ocean"]]
        assert file["offsets"][:].tolist() == [0, 6, 13, len(printed.rows)]
        assert file["slopes"][:].tolist() == printed.column(3)
        assert file["degrees"][:].tolist() == [int(row[4] or 0) for row in printed.rows]
        options = dict(file["options"].attrs)
    assert (
        options.items() >= {"slopes": "brodlie", "sign": 0, "left_slope": 0, "zeta": 0.01}.items()
    )
    assert "right_slope" not in options


def test_a_file_of_version_1_opens():
    """That file is never made anew. It holds y = x^2 over four days, a failed curve and a chord."""
    result = run("eval", VERSION_1, "--at", "2024-01-02T12:00", status=3)
    assert result.out == (
        "site,probe,day,level\nÅs,1,2024-01-02T12:00:00,2.25\nBø,1,2024-01-02T12:00:00,7\n"
    )
    assert "site=Ås, probe=2 failed: too few points" in result.err


def test_what_a_later_release_adds_is_ignored():
    shutil.copyfile(VERSION_1, "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        file["options"].attrs.update(slopes="unheard-of", novelty=3)
        file.attrs["comment"] = "new"
        file["weights"] = [1, 2]
    points = ("--points", 5)
    assert (
        run("eval", "fit.h5", *points, status=3).raw
        == run("eval", VERSION_1, *points, status=3).raw
    )


@pytest.mark.parametrize(
    ("name", "place", "value", "saying"),
    [
        ("@format_version", None, 3, "needs a newer release"),
        ("@format_version", None, "one", "not one number"),
        ("@format_version", None, None, "format_version"),
        ("@format", None, None, "not a saved fit"),
        ("@x_scale", None, "weeks", "x_scale is 'weeks'"),
        ("@y_name", None, None, "lacks the attribute y_name"),
        ("slopes", None, None, "no dataset 'slopes'"),
        ("slopes", None, [1.0], "slopes has the shape (1,)"),
        ("y", None, [b"a"] * 6, "does not hold numbers"),
        ("names", None, [[b"a"]], "names has the shape"),
        ("names", None, None, "no names"),
        ("key_names", None, [1, 2], "strings"),
        ("shape", None, [2, 2], "3 curves"),
        ("offsets", -1, 10**12, "offsets must run"),
        ("offsets", 1, -4, "offsets must ascend"),
        ("offsets", 1, 5, "offsets must ascend"),
        ("x", 1, 0, "not below the next"),
        ("x", 1, np.nan, "not finite"),
        ("y", 0, np.inf, "not finite"),
        ("degrees", 0, -3, "impossible degree"),
        ("degrees", 3, 3, "impossible degree"),
        ("status", 0, 1, "but 4 knots"),
        ("status", 1, 0, "but 0 knots"),
        ("status", 1, 200, "does not know"),
    ],
)
def test_a_damaged_file_is_refused(name, place, value, saying):
    shutil.copyfile(VERSION_1, "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        owner, name = (file.attrs, name[1:]) if name.startswith("@") else (file, name)
        if place is not None:
            owner[name][place] = value
        else:
            del owner[name]
            if value is not None:
                owner[name] = value
    refuses("eval", "fit.h5", "--points", 3, "-o", "out.csv", saying=["fit.h5", saying])
    assert files() == ["fit.h5"]


@pytest.mark.parametrize(
    ("options", "attributes"),
    [
        ("--log-x", {"format_version": 2, "log_x": 1, "log_y": 0}),
        ("--log-y --family quadratic", {"format_version": 2, "log_y": 1}),
        ("--x-period 9 --y-period 360", {"format_version": 2, "x_period": 9, "y_period": 360}),
        ("--lone-sample", {"format_version": 2, "lone_sample": 1}),
        ("--lone-sample --missing 7", {"format_version": 1, "float32_x": 0}),
    ],
)
def test_scales_survive_in_the_lowest_version_that_holds_them(options, attributes):
    curves = write("in.csv", "k,x,y\na,1,350\na,2,20\na,5,40\nlone,3,7\nnone,1,\n")
    for points in ["--points 7", "--at 0.5,3,12 --extrapolate=-1,linear", "--at 7,30 --inverse"]:
        assert_same_as_resample((curves, *options.split()), points.split(), [".h5"], status=3)
    page = (ROOT / "docs" / "saved-fits.md").read_text()
    with h5py.File("fit.h5") as file:
        assert dict(file.attrs).items() >= attributes.items()
        assert all(f"`{name}`" in page for name in file.attrs)


def test_version_1_has_only_the_statuses_of_the_first_release():
    """Which would refuse the whole file for another."""
    x = 1.7e15 + np.array([0, 100, 200, 300])
    np.save("x.npy", [x, np.arange(4) * 1e200, np.arange(4)])
    np.save("y.npy", [[0, 100, 201, 400], np.array([0, 1, 4, 9]) * 1e-200, [0, 1, 4, 9]])
    source = ("y.npy", "--x-file", "x.npy", "--family", "quadratic")
    assert_same_as_resample(source, ("--points", 3), [".h5"], status=3)
    with h5py.File("fit.h5") as file:
        assert file.attrs["format_version"] == 1
        assert file["status"][:].tolist() == [0, 5, 0]
        assert file["warnings"][:].max() < 8
        assert file["full_status"][1].tolist() == [12, 0]


def test_the_full_status_counts_where_there_is_one():
    shutil.copyfile(VERSION_1, "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        file["full_status"] = np.uint8([[0, 8], [12, 0], [0, 0]])
    run("eval", "fit.h5", "--points", 2, "--report", "report.csv", status=3)
    assert "ok,rounded-knot\nÅs,2,underflow" in Path("report.csv").read_text()


def test_version_1_has_no_scales():
    run("fit", write_curve([1, 100], [0, 99]), "-o", "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        file.attrs.update(log_x=1, x_period=-1.0)
    assert run("eval", "fit.h5", "--at", 10).column() == [9]


@pytest.mark.parametrize(
    ("attributes", "saying"),
    [
        ({"log_x": 2}, "not 0 or 1"),
        ({"y_period": -1.0}, "no period"),
        ({"x_period": 7.0}, "a log scale has a period"),
        ({"log_x": 0, "x_period": 7.0}, "does not close the period"),
        ({"log_y": 1}, "not positive"),
    ],
)
def test_damaged_scales_are_refused(attributes, saying):
    run("fit", write_curve([1, 2, 3], [0, 1, 4]), "--log-x", "-o", "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        file.attrs.update(attributes)
    refuses("eval", "fit.h5", "--points", 3, saying=["fit.h5", saying])


def test_a_truncated_or_foreign_file_is_refused():
    whole = VERSION_1.read_bytes()
    for size in [600, len(whole) // 2, len(whole) - 1]:
        refuses("eval", write("cut.h5", whole[:size]), "--points", 3, saying="truncated")
    refuses("eval", write("empty.h5", ""), "--points", 3, saying="not a saved fit")
    refuses("eval", PROFILES, "--points", 3, saying="not a saved fit")
    refuses("eval", "cut.h5", "--points", 3, "-o", "cut.h5", saying="overwritten", status=2)


def test_a_small_file_cannot_declare_years_of_work():
    shutil.copyfile(VERSION_1, "fit.h5")
    with h5py.File("fit.h5", "r+") as file:
        del file["x"]
        file.create_dataset("x", shape=(10**12,), dtype=float, chunks=(1024,))
    refuses("eval", "fit.h5", "--points", 3, saying="were written")
