"""The verb refine, in each form that a grid can take."""

from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, files, refuses, run, write

BOWL = ROOT / "examples" / "bowl.csv"
SMALL = "depth,0,1,2\n0,0,1,4\n10,1,2,5\n"
SADDLE = ",0,1,2,3\n0,0,10,19,27\n1,-30,9.9,18.9,20\n2,0,10,19,27\n"


def values(result):
    return np.array(result.rows, float)[:, 1:]


def test_a_table_keeps_its_form_its_data_and_its_convexity():
    result = run("refine", BOWL, "--levels", 2)
    assert result.header[:4] == ["y", "1", "1.25", "1.5"]
    assert result.column(0)[:3] == [1, 1.25, 1.5]
    z = values(result)
    assert np.array_equal(z[::4, ::4], np.loadtxt(BOWL, delimiter=",", skiprows=1)[:, 1:])
    assert min(np.diff(z, 2, axis=0).min(), np.diff(z, 2, axis=1).min()) >= 0
    assert "29 rows by 21 columns; no line lost shape" in result.err


def test_the_output_can_be_refined_again():
    once = run("refine", BOWL).out
    assert run("refine", "-", stdin=once).out == run("refine", BOWL, "--levels", 2).out


def test_a_list_of_points_in_any_order_gives_a_list():
    text = "x,y,z\n2,10,5\n0,0,0\n1,10,2\n1,0,1\n2,0,4\n0,10,1\n"
    result = run("refine", write("points.csv", text))
    assert result.header == ["x", "y", "z"]
    assert result.rows[:2] == [["0", "0", "0"], ["0", "5", "0.5"]]
    assert result.column() == values(run("refine", "-", stdin=SMALL)).T.ravel().tolist()
    assert run("refine", "-", "--long", stdin=text).out == result.out


def test_an_array_takes_its_axes_from_options_or_counts_them():
    np.save("z.npy", [[0.0, 1, 4], [1, 2, 5]])
    expected = run("refine", "-", stdin=SMALL)
    assert run("refine", "z.npy", "--x-values", "0,1,2", "--y-values", "0,10").rows == expected.rows
    run("refine", "z.npy", "-o", "fine.npy")
    assert np.array_equal(np.load("fine.npy"), values(expected))


def test_lines_that_lose_their_shape_are_named():
    result = run("refine", write("saddle.csv", SADDLE), "--report", "lost.csv")
    assert "the line x = 1.5 lost its convexity" in result.err
    assert Path("lost.csv").read_text() == "axis,at,lost\nx,1.5,convexity\n"


def test_the_rule_and_the_corrections_can_be_chosen():
    grid = write("grid.csv", "y,0,1,2\n0,0,8,18\n1,6,9,19\n2,13,14,24\n")
    assert "x = 1.5 lost its monotonicity" in run("refine", grid, "--as-published").err
    assert "no line lost shape" in run("refine", grid).err
    assert run("refine", BOWL, "--slopes", "frey").out != run("refine", BOWL).out


@pytest.mark.parametrize(
    ("text", "saying"),
    [
        ("y,0,1,2\n0,0,,4\n1,1,2,5\n", "y=0 needs one finite value"),
        ("x,y,z\n0,0,1\n0,1,2\n1,0,3\n", "x=1 needs one finite value"),
        ("y,0,1\n0,1,2\n2,3,4\n1,5,6\n", "must ascend or descend"),
        ("y,0,1\ntop,1,2\nbottom,3,4\n", "is not a number"),
        ("y,0,1\n0,1,2\n", "at least 2"),
    ],
)
def test_what_is_no_grid_is_refused(text, saying):
    refuses("refine", write("grid.csv", text), "-o", "out.csv", saying=["grid.csv", saying])
    assert files() == ["grid.csv"]


def test_wrong_usage_is_refused():
    refuses("refine", BOWL, "--slopes", "pchip", saying="butland, frey, qslope, half", status=2)
    refuses("refine", BOWL, "--levels", 20, saying="past the limit", status=2)
    refuses("refine", BOWL, "--y-values", "1,2", saying="8 rows", status=2)
    refuses("refine", BOWL, "-o", "out.h5", saying="CSV or .npy", status=2)
