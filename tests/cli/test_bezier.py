import numpy as np
import pytest
from harness import ROOT, refuses, run, write
from scipy.interpolate import BPoly

FLOW = ROOT / "examples" / "flow.csv"


def polygons(*options):
    rows = np.array(run("fit", FLOW, *options).rows, dtype=float)
    return [rows[rows[:, 0] == segment] for segment in np.unique(rows[:, 0])]


@pytest.mark.parametrize("family", ["variable", "cubic", "quadratic"])
def test_all_the_points_are_the_bernstein_coefficients(family):
    for points in polygons("--family", family, "--bezier", "all"):
        assert len(points) == points[0, 1] + 1
        x, y = points[:, 2:].T
        assert x == pytest.approx(np.linspace(x[0], x[-1], len(x)))
        at = float(0.3 * x[0] + 0.7 * x[-1])
        expected = run("resample", FLOW, "--family", family, "--at", at).column()
        assert [BPoly(y[:, None], x[[0, -1]])(at)] == pytest.approx(expected, rel=1e-13)


def test_four_points_are_the_first_two_and_the_last_two():
    for four, every in zip(polygons("--bezier", "four"), polygons("--bezier", "all"), strict=True):
        assert four.tolist() == every[[0, 1, -2, -1]].tolist()


def test_a_chord_is_a_cubic_and_a_gap_has_no_rows():
    table = write("a.csv", "id,t,v\na,0,0\na,3,3\na,30,30\na,33,33\n")
    result = run("fit", table, "--max-gap", 5, "--bezier", "four")
    assert result.header == ["id", "segment", "degree", "t", "v"]
    assert result.rows[:4] == [["a", "0", "3", str(i), str(i)] for i in range(4)]
    assert result.column(1) == [0] * 4 + [2] * 4


def test_wrong_usage():
    refuses("fit", FLOW, "--bezier", "five", saying="four|all", status=2)
    refuses("fit", FLOW, "--bezier", "all", "-o", "a.npy", saying="writes CSV", status=2)
