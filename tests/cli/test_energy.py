"""The options of the energy-minimising rules, from the command line."""

import pytest
from harness import refuses, run

STEPS = "x,y\n0,0\n1,4\n2,3.5\n3,9\n4,9\n"


def fit(rule, *options, data=STEPS, status=0):
    arguments = ("fit", "-", "--family", "cubic", "--slopes", rule, *options)
    return run(*arguments, stdin=data, status=status)


def test_knots_are_inserted_on_request():
    assert len(fit("smoothest").rows) == 5
    thirds = [0, 1, 2, 3, 6, 7, 8, 9, 12]  # Only the two steep segments are split.
    assert fit("smoothest", "--insert-knots").column(0) == pytest.approx([i / 3 for i in thirds])


@pytest.mark.parametrize("rule", [["pruess"], ["smoothest", "--insert-knots"]])
def test_inserted_knots_keep_convexity_where_the_datas_own_cannot(rule):
    result = fit(*rule, "--require-convexity", data="x,y\n0,0\n1,1\n2,7\n3,14\n")
    slopes = result.column(2)
    assert len(slopes) > 4
    assert slopes == sorted(slopes)


def test_an_outlier_does_not_drag_the_absolute_loss():
    flags = ("--smoothing", "increasing", "--smoothing-loss", "absolute")
    result = fit("smoothest", *flags, data="x,y\n0,900\n1,2\n2,1\n")
    assert result.column(1) == pytest.approx([2, 2, 2])


def test_smoothing_moves_y():
    assert fit("smoothest", "--smoothing", "decreasing").column(1) == pytest.approx([5.1] * 5)


def test_the_polygon_is_the_papers_unless_another_is_asked_for():
    table2 = "x,y\n0,0\n1,350\n1.5,354.65\n2.05,428\n2.9,650\n"
    assert "C2" in fit("mcse", data=table2, status=3).err
    assert len(fit("mcse", "--polygon", 10, data=table2).rows) == 5


def test_infeasible_convexity_is_named():
    result = fit("sdde-qp", "--require-convexity", data="x,y\n0,0\n1,1\n2,7\n3,14\n", status=3)
    assert "infeasible constraints" in result.err
    assert "convexity" in result.err


def test_another_rule_refuses_these_options():
    refuses("fit", "-", "--insert-knots", stdin=STEPS, saying="smoothest", status=2)
    refuses("fit", "-", "--polygon", 10, stdin=STEPS, saying="sdde-qp", status=2)
    assert "smoothing is off" in fit("smoothest", "--smoothing-loss", "absolute", status=2).err
