"""An x that doubles back, in each way that points are read."""

import h5py
import numpy as np
import pytest
from harness import refuses, run, write, write_curve
from netcdf_files import needs_netcdf, save

X = np.array([300.0, 304, 302, 306])
Y = np.array([0.0, 1000, 2000, 3000])


def rows(pairs):
    return "k,x,y\n" + "".join(f"{key},{X[j]},{Y[j]}\n" for key, j in pairs)


def two_curves(form):
    x, y = np.tile(X, (2, 1)), np.tile(Y, (2, 1))
    if form == "long":
        return (write("in.csv", rows((key, j) for key in "ab" for j in range(4))),)
    if form == "interleaved":
        return (write("in.csv", rows((key, j) for j in range(4) for key in "ab")),)
    if form == "wide":
        return write("in.csv", "k,300,304,302,306\na,0,1e3,2e3,3e3\nb,0,1e3,2e3,3e3\n"), "--wide"
    if form == "hdf5":
        with h5py.File("in.h5", "w") as file:
            file.update(x=x.ravel(), y=y.ravel(), offsets=[0, 4, 8])
        return ("in.h5",)
    if form == "netcdf":
        return save(x=("z n", x.T), y=("z n", y.T)), "--x", "x", "--dim", "z"
    if form == "indexed":
        index = ("obs", np.int32([0, 1] * 4), {"instance_dimension": "n"})
        save(id=("n", [1, 2]), index=index, x=("obs", x.T.ravel()), y=("obs", y.T.ravel()))
        return "in.nc", "--x", "x", "--y", "y"
    np.save("x.npy", {"rows": x, "levels": x.T, "shared": X}[form])
    np.save("y.npy", y if form == "rows" else y.T)
    return "y.npy", "--x-file", "x.npy", "--axis", 1 if form == "rows" else 0


@pytest.mark.parametrize(
    "form",
    [
        *["long", "interleaved", "wide", "hdf5", "rows", "levels", "shared"],
        *(pytest.param(form, marks=needs_netcdf) for form in ("netcdf", "indexed")),
    ],
)
def test_a_passage_is_taken_on_request_and_else_suggested(form):
    job = ("resample", *two_curves(form), "--at", "301,303,305")
    for crossing, segments in {"first": [0, 0, 2], "last": [0, 2, 2]}.items():
        result = run(*job, "--crossing", crossing)
        assert [value // 1000 for value in result.column()] == segments * 2
        assert "doubles back" not in result.err
    result = run(*job)
    assert result.column()[::2][:2] == [1437.5, 1562.5]
    assert result.err.count("--crossing") == 1
    assert "and 1 more curve" in result.err


def test_even_points_span_all_passages():
    result = run(
        "resample", write_curve([2, 5, 1, 3], [1, 2, 3, 4]), "--crossing", "first", "--points", 5
    )
    assert result.column(0) == [1, 2, 3, 4, 5]
    assert [result.column(1)[j] for j in (0, 1, 4)] == [3, 1, 2]


def is_noted(x, *options, y=None):
    points = write_curve(x, np.arange(len(x)) if y is None else y)
    return "--crossing" in run("resample", points, "--points", 2, *options).err


def test_the_note_is_for_order_with_reversals():
    random = np.random.default_rng(1)
    steps = np.arange(200.0)
    assert is_noted(steps + random.normal(0, 3, 200))
    assert is_noted(np.r_[steps, steps[::-1] + 0.5])
    assert is_noted(X[::-1])
    assert not is_noted(steps[::-1])
    assert not is_noted(X, y=[0, 1, "", 3])
    assert not is_noted(np.roll(steps, 50), "--x-period", 200)
    for size in (12, 30, 1000):
        assert not is_noted(random.permutation(size))


def test_many_short_shuffled_curves_get_no_note():
    random = np.random.default_rng(2)
    for size in (3, 4, 5, 6):
        np.save("x.npy", random.random((500, size)))
        assert "note" not in run("resample", "x.npy", "--x-file", "x.npy", "--points", 2).err


def test_an_inverse_takes_the_first_or_last_root_of_sorted_points():
    curve = write_curve([0, -2000, -1000, -3000], [3, 3, -3, -3])
    run("fit", curve, "-o", "fit.h5")
    for job in [("resample", curve), ("eval", "fit.h5")]:
        for crossing, root in {"first": -2707.1068, "last": -292.89322}.items():
            result = run(*job, "--inverse", "--at", 0, "--crossing", crossing)
            assert result.column() == pytest.approx([root])
    refuses("eval", "fit.h5", "--at", 0, "--crossing", "last", saying="--inverse", status=2)
