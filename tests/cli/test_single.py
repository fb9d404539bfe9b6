"""--precision single."""

import numpy as np
import pytest
from harness import DATA, refuses, run

SINGLE = ("--precision", "single")
TABLE = "x,y\n0,0.1\n1,0.7\n2.5,4\n3,4.3\n"


def test_a_float32_array_is_resampled_and_a_float64_one_refused():
    y = np.random.default_rng(1).uniform(0, 1, (40, 4)).cumsum(axis=1)
    np.save("narrow.npy", y.astype("float32"))
    np.save("wide.npy", y)
    options = ("--x-values", "0,1,2,4", "--at", "0.3,1,3.7", "--family", "cubic")
    single = run("resample", "narrow.npy", *options, *SINGLE).column()
    double = run("resample", "narrow.npy", *options).column()
    assert single != double
    assert single == pytest.approx(double, rel=2e-6)
    saying = ["not stored as float32", "variable opt"]
    refuses("resample", "wide.npy", *options, *SINGLE, saying=saying, status=2)


def test_a_single_fit_is_saved_and_evaluated_like_any_other():
    run("fit", "-", *SINGLE, "-o", "fit.h5", stdin=TABLE)
    direct = run("resample", "-", *SINGLE, "--points", 9, stdin=TABLE).column()
    assert run("eval", "fit.h5", "--points", 9).column() == pytest.approx(direct, rel=1e-6)
    assert run("eval", "fit.h5", "--at", 3, "--integral").column()[0] > 0


def test_a_saved_fit_keeps_the_ends_of_an_x_that_was_rounded():
    run("fit", "-", *SINGLE, "-o", "fit.h5", stdin="x,y\n0.1,1\n0.3,2\n0.7,8\n")
    assert run("eval", "fit.h5", "--at", "0.1,0.7").column() == [1, 8]


@pytest.mark.parametrize("points", [10, 1100])
def test_a_target_on_a_knot_is_rounded_with_it(points):
    table = "x,y\n" + "".join(f"{i / 10},{i}\n" for i in range(points))
    steps = ("--family", "linear", "--slopes", "previous")
    assert run("resample", "-", *SINGLE, *steps, "--at", "0.1,0.3", stdin=table).column() == [1, 3]


def test_a_curve_is_not_rounded_to_zero():
    refuses("fit", "-", *SINGLE, stdin="x,y\n0,1e-60\n1,2e-60\n", saying="too small", status=2)
    assert run("resample", "-", *SINGLE, "--at", 1, stdin="x,y\n0,1\n1,1e-60\n").column() == [0]


def test_timestamps_are_not_rounded_away():
    table = "x,y\n1700000000,1\n1700000600,2\n1700001200,4\n"
    refuses("fit", "-", *SINGLE, stdin=table, saying="too few digits", status=2)


@pytest.mark.skipif(not DATA.is_dir(), reason=f"the real curve sets are not in {DATA}")
@pytest.mark.parametrize(
    "source",
    [
        "ocean_casts.csv --curve STNNBR,CASTNO --x CTDPRS --y CTDTMP"
        " --missing=-999 --duplicates mean",
        "treasury_yields.csv --wide --x-values 1,2,3,4,6,12,24,36,60,84,120,240,360",
        "life_tables.csv --curve Year --x x --y l(x)",
    ],
    ids=lambda source: source.split(".")[0],
)
def test_real_data_are_within_the_bound_of_double(source):
    name, *options = source.split()
    run("fit", DATA / name, *options, "-o", "knots.npy", status=3 if "yields" in name else 0)
    knots = np.load("knots.npy").astype("float32")
    knots = knots[~np.isnan(knots[:, 0, 0])]
    x, y = knots[..., 0], knots[..., 1]
    np.save("x.npy", x)
    np.save("y.npy", y)
    np.save("at.npy", x[:, :-1] + np.float32(0.4) * np.diff(x))
    size = np.maximum(abs(y[:, :-1]), abs(y[:, 1:]))

    def distance(*rule):
        results = []
        for precision in ("single", "double"):
            files = ("y.npy", "--x-file", "x.npy", "--at-file", "at.npy", "-o", "out.npy")
            run("resample", *files, *rule, "--precision", precision)
            results.append(np.load("out.npy"))
        assert np.array_equal(*np.isnan(results))
        return abs(results[0] - results[1])

    near = 16 * np.finfo("float32").eps * size
    assert not (distance("--family", "cubic") > near).any()
    of_opt = distance()
    assert not (of_opt > abs(np.diff(y))).any()
    assert np.count_nonzero(of_opt > near) < 0.1 * np.count_nonzero(size >= 0)
