"""Each flag sets its own option, and one with no effect is noted."""

import math

import h5py
import pytest
from harness import refuses, run, write

ROUGH = "x,y\n0,9\n1,0.01\n2,0.02\n3,4\n4.5,4.2\n5,4.4\n6,9\n7,13.7\n9,14\n10,2\n11,1\n12,30\n"
CONVEX = "x,y\n0,0\n1,1\n2,2.1\n3,5\n4,9\n5,13.2\n6,40\n"
REPEATED = "x,y\n0,0\n1,1\n1,2\n2,7\n"
LONE = "x,y\n3,7\n"
OFFSET = "x,y\n0,1000.1\n0.001,1000.2\n0.003,1000.7\n"
LINE = "x,y\n0,0\n1,1\n"
CUBIC = "--family cubic --slopes"
LOOSE = "--monotonicity off --no-convexity"
STEEP = "--end-slopes 0,4"

# The option, its value, the flag that sets it, the other flags, the data, and the sum of the fit's
# y, squared slopes and degrees. Release 0.1 gave these sums, before there was a table of options.
# Those of insert_knots and smoothing_loss are later; tests/energy checks their fits.
CASES = [
    ("family", "cubic", "--family cubic", "", ROUGH, 2268.018102),
    ("slopes", "brodlie", "--slopes brodlie", "", ROUGH, 2349.02017409),
    ("precision", "single", "--precision single", "--family linear", OFFSET, 138010.339292),
    ("left_slope", 0.3, "--end-slopes 0.3,", "", ROUGH, 2438.75014642),
    ("right_slope", 0.3, "--end-slopes ,0.3", "", ROUGH, 684.730246417),
    ("duplicates", "last", "--duplicates last", "", REPEATED, 69.75),
    ("max_gap", 1.3, "--max-gap 1.3", "", ROUGH, 2579.64024642),
    ("sign", 0, "--no-sign", LOOSE, ROUGH, 2747.84949836),
    ("monotonicity", "weak", "--monotonicity weak", "", ROUGH, 3258.84949836),
    ("lambda", 0.01, "--lambda 0.01", "--monotonicity weak", ROUGH, 4067.84949836),
    ("convexity", 0, "--no-convexity", "", ROUGH, 2608.64024642),
    ("zeta", 0.3, "--zeta 0.3", "", ROUGH, 2546.77073139),
    ("max_degree", 5, "--max-degree 5", "", ROUGH, 2426.64024642),
    ("sign_tolerance", 0.015, "--sign-tolerance 0.015", LOOSE, ROUGH, 2734.60920782),
    ("flat_tolerance", 0.3, "--flat-tolerance 0.3", "", ROUGH, 2452.98057878),
    ("collinear_tolerance", 0.3, "--collinear-tolerance 0.3", "", ROUGH, 2884.59252222),
    ("as_published", 1, "--as-published", f"{CUBIC} slop", ROUGH, 3843.55098716),
    ("polygon", 10, "--polygon 10", f"{CUBIC} le-qp", ROUGH, 2252.26792621),
    ("require_convexity", 1, "--require-convexity", f"{CUBIC} le-qp", CONVEX, 1581.56220835),
    ("insert_knots", 1, "--insert-knots", f"{CUBIC} smoothest", ROUGH, 6230.96982304),
    (
        "smoothing",
        "increasing",
        "--smoothing increasing",
        f"{CUBIC} smoothest",
        ROUGH,
        4491.78635003,
    ),
    (
        "smoothing_loss",
        "absolute",
        "--smoothing-loss absolute",
        f"{CUBIC} smoothest --smoothing increasing",
        ROUGH,
        3700.49029894,
    ),
    ("mean_weight", 1.3, "--mean-weight 1.3", f"{CUBIC} slop", ROUGH, 3843.36514984),
    ("costantini_q", 5, "--costantini-q 5", f"{CUBIC} costantini", ROUGH, 2272.91085877),
    (
        "costantini_k",
        3,
        "--costantini-k 3",
        f"{CUBIC} costantini --costantini-q 7",
        ROUGH,
        2267.48868032,
    ),
    ("gasparo_phi", 0.3, "--gasparo-phi 0.3", f"{CUBIC} gasparo-morandi", ROUGH, 3120.73504501),
    (
        "beatson_chi",
        1.3,
        "--beatson-chi 1.3",
        f"{CUBIC} beatson-wolkowicz {STEEP}",
        LINE,
        23.0111111111,
    ),
    (
        "frey_sweeps",
        5,
        "--frey-sweeps 5",
        "--family quadratic --slopes frey",
        CONVEX,
        2621.13103458,
    ),
]

# Later options, on data that are one chord in their plane, or one knot.
CASES += [
    ("log_x", 1, "--log-x", "", "x,y\n1,0\n2,1\n", 2 + 2 / math.log(2) ** 2),
    ("log_y", 1, "--log-y", "", "x,y\n0,1\n1,2\n", 4 + 2 * math.log(2) ** 2),
    ("lone_sample", 1, "--lone-sample", "", LONE, 7),
]


def checksum(flags, data):
    result = run("fit", "-", *flags.split(), stdin=data)
    assert "no effect" not in result.err
    return sum(
        float(y) + float(slope) ** 2 + int(degree or 0) for _, y, slope, degree in result.rows
    )


def recorded(flags, data):
    run("fit", "-", *flags.split(), "-o", "fit.h5", stdin=data)
    with h5py.File("fit.h5") as file:
        return dict(file["options"].attrs)


@pytest.mark.parametrize("case", CASES, ids=lambda case: case[0])
def test_method_options_reach_the_library(case):
    name, value, flag, others, data, expected = case
    assert checksum(f"{others} {flag}", data) == pytest.approx(expected, rel=1e-9)
    assert recorded(f"{others} {flag}", data)[name] == value
    if data not in (REPEATED, LONE):  # Which fail without their flags.
        assert checksum(others, data) != pytest.approx(expected, rel=1e-7)


def test_the_cases_cover_every_option_and_tell_them_apart():
    assert set(recorded("", ROUGH)) <= {case[0] for case in CASES}
    assert len({case[-1] for case in CASES}) == len(CASES)


@pytest.mark.parametrize(
    "case", [case for case in CASES if case[2].endswith(f" {case[1]}")], ids=lambda case: case[0]
)
def test_a_wrong_value_is_refused(case):
    _, _, flag, others, data, _ = case
    flags = [*others.split(), flag.split()[0], "-5000"]
    refuses("fit", "-", *flags, saying="-5000", status=2, stdin=data)


@pytest.mark.parametrize(
    ("flags", "note"),
    [
        ("--family cubic --zeta 0.2", "--zeta has no effect without --family variable"),
        ("--family cubic --no-sign", "--no-sign has no effect without --family variable"),
        ("--slopes minimal --zeta 0.2", "--zeta has no effect without one of the rules opt, "),
        ("--frey-sweeps 2", "--frey-sweeps has no effect without --slopes frey"),
        ("--mean-weight 2", "--mean-weight has no effect without a rule that takes a tension"),
        ("--as-published", "--as-published has no effect without a rule that departs from its"),
    ],
)
def test_an_ignored_option_is_noted_once(flags, note):
    result = run("resample", write("in.csv", ROUGH), "--points", 3, *flags.split())
    assert f"note: {note}" in result.err
    assert result.err.count("no effect") == 1


@pytest.mark.parametrize("verb", [["check"], ["plot", "-o", "plot.svg"]])
def test_a_comparison_notes_an_option_that_none_of_its_rules_takes(verb):
    words = [verb[0], write("in.csv", ROUGH), *verb[1:], "--zeta", 0.2, "--slopes"]
    assert run(*words, "pchip,akima").err.count("note: --zeta has no effect") == 1
    assert "no effect" not in run(*words, "pchip,opt").err
