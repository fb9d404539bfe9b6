"""The tables and examples of Wolberg and Alfy (2002)."""

import json
from pathlib import Path

import holdform
import numpy as np
import pytest
from judge import fit

PAPER = json.loads(Path(__file__).with_name("wolberg_alfy.json").read_text())
DATA = PAPER["data"]


def label(row):
    return "-".join(str(row[key]) for key in ("data", "rule", "polygon") if key in row)


@pytest.mark.parametrize("row", PAPER["tables"], ids=label)
def test_tables(row):
    spline = fit(row["rule"], **DATA[row["data"]])
    measures = {
        "E": spline.bending_energy,
        "E_L": lambda: spline.objective("le-qp"),
        "E_D": lambda: spline.objective("sdde-qp"),
        "largest_squared_jump": lambda: spline.objective("sdde-mm") ** 2,
    }
    for name, cell in row["cells"].items():
        assert measures[name]() == pytest.approx(cell["value"], abs=cell["tolerance"]), name
    assert spline.slopes == pytest.approx(row["slopes"], abs=1e-7 * max(row["slopes"]))


@pytest.mark.parametrize("row", PAPER["optima"], ids=label)
def test_optima(row):
    rule = row["rule"]
    spline = fit(rule, **DATA[row["data"]], polygon=row["polygon"])
    assert spline.is_inside(row["polygon"])
    assert spline.is_c2() == row["is_c2"]
    if rule == "mcse":
        assert spline.bending_energy() == pytest.approx(row["objective"], abs=5e-5)
    else:
        expected = pytest.approx(row["objective"], rel=1e-7, abs=spline.rounding(rule))
        assert spline.objective(rule) == expected


@pytest.mark.parametrize("table", ["table2", "table3", "table4"])
def test_mcse_fails_where_no_monotone_c2_spline_exists(table):
    assert fit("mcse", **DATA[table]).failure == holdform.Failure.INFEASIBLE_C2


def test_smoothest_finds_the_c2_spline_that_the_hexagon_misses():
    spline = fit("smoothest", **DATA["table2"])
    assert spline.is_c2()
    assert spline.objective("le-qp") == pytest.approx(1421879.3, rel=1e-7)


@pytest.mark.parametrize(("as_published", "least"), [(True, 1462556.2), (False, 1610949.4)])
def test_data_that_change_direction(as_published, least):
    spline = fit("sdde-lp", **DATA["extrema"], as_published=as_published)
    assert spline.is_inside(6, as_published)
    assert spline.objective("sdde-lp") == pytest.approx(least, rel=1e-7)


def test_convex_data():
    assert fit("sdde-lp", **DATA["convex"], require_convexity=True).is_c2()


@pytest.mark.parametrize(
    ("table", "knots", "energy"),
    [
        ("table1", 4, 3840000),
        ("table2", 11, 370868.4),
        ("table3", 22, 1809.169),
        ("table4", 17, 6693.703),
    ],
)
def test_knot_insertion(table, knots, energy):
    spline = fit("smoothest", **DATA[table], insert_knots=True, polygon=6)
    assert len(spline.x) == knots
    assert spline.is_c2()
    assert spline.is_inside(6)
    assert spline.objective("le-qp") == pytest.approx(energy, rel=2e-6)


def test_smoothing():
    spline = fit("smoothest", **DATA["noisy"], smoothing="monotone", polygon=6)
    assert spline.is_c2()
    assert spline.is_inside(6)
    assert np.sum((spline.y - DATA["noisy"]["y"]) ** 2) == pytest.approx(26.1894, abs=5e-5)


@pytest.mark.parametrize(("rule", "bound"), [("mcse", 0.0002), ("pchip", 0.0013)])
def test_error_on_a_sampled_cubic(rule, bound):
    cubic = np.polynomial.Polynomial([0, 0.2, -1.9, 6.5])
    x, at = np.linspace(0, 1, 11), np.linspace(0.2, 0.7, 501)
    values = holdform.resample(x, cubic(x), at, family="cubic", slopes=rule)
    assert bound / 2 < np.abs(values - cubic(at)).max() < bound
