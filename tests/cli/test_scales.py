"""Log scales, periods, ends and lone samples, in each verb and format."""

import json
import xml.etree.ElementTree as ET
from pathlib import Path

import h5py
import netCDF4
import numpy as np
import pytest
from harness import refuses, run, write, write_curve
from netcdf_files import load, needs_netcdf, save, to_netcdf

PRESSURE = np.array([1000, 500, 100, 10])
WAVE = ([0, 90, 180, 270], [0, 1, 0, -1])
SINGLE_X = np.float32([0.1, 0.4, 0.7])


def values(x, y, options):
    return run("resample", write_curve(x, y), *options.split()).column()


def test_height_is_linear_in_log_pressure():
    heights = values(PRESSURE, 7000 * np.log(1000 / PRESSURE), "--log-x --at 700,250")
    assert heights == pytest.approx([2496.7246, 9704.0605])


def test_a_power_law_is_exact_on_log_scales():
    x = np.array([1.0, 10, 100, 1000])
    assert values(x, x**-3, "--log-x --log-y --at 2,20") == pytest.approx([0.125, 1.25e-4])


def test_angles_take_the_short_way_round():
    assert values(range(4), [340, 350, 10, 20], "--y-period 360 --at 1.5") == [0]
    assert values([0, 1, 1.2, 2, 3], [340, 350, "", 10, 20], "--y-period 360 --at 1.5") == [0]


def test_periodic_x_has_no_ends():
    between, repeated = values(*WAVE, "--x-period 360 --at 315,450")
    assert -1 < between < 0
    assert repeated == 1


def test_even_points_span_the_period():
    result = run("resample", write_curve(*WAVE), "--x-period", 360, "--points", 5)
    assert (result.column(0), result.column(1)) == ([0, 90, 180, 270, 360], [0, 1, 0, -1, 0])


def test_the_period_of_dates_is_in_days():
    days = write_curve(["2024-01-01", "2024-01-03", "2024-01-05"], [1, 5, 2])
    assert run("resample", days, "--x-period", 7, "--at", "2024-03-06").column() == [5]
    result = run("resample", days, "--x-period", 3, "--points", 2, status=3)
    assert "spans more than its period; --x-period" in result.err
    refuses("resample", days, "--log-x", "--points", 2, saying="dates", status=2)
    hours = write_curve(["03:00", "09:00", "18:00"], [1, 5, 2])
    assert run("resample", hours, "--x-period", 1, "--at", "00:00,24:00").column()[0] < 2


@pytest.mark.parametrize(
    ("ends", "expected"),
    [
        ("0", [0, 0]),
        ("clamp,nan", [18, np.nan]),
        ("nan,clamp", [np.nan, 10]),
        ("-1.5,clamp", [-1.5, 10]),
        ("clamp,-2e3", [18, -2000]),
        ("-1,-2", [-1, -2]),
    ],
)
def test_each_end_has_its_rule(ends, expected):
    found = values([5, 20, 50], [18, 16, 10], f"--at 0,80 --extrapolate {ends}")
    np.testing.assert_array_equal(found, expected)


def test_a_fill_outside_a_power_curve():
    assert values([3, 8, 12, 25], [0, 900, 2000, 2000], "--at 2,26 --extrapolate 0") == [0, 0]


def test_one_end_may_be_an_error():
    assert values([0, 1], [3, 4], "--at 2 --extrapolate error,clamp") == [4]
    run("resample", "in.csv", "--at=-1", "--extrapolate", "error,clamp", status=3)


@pytest.mark.parametrize(
    ("command", "saying"),
    [
        ("resample --at 1 --extrapolate clamp,up", "'up' is not a number, or one of nan|"),
        ("resample --at 1 --extrapolate 1,2,3", "one rule or two"),
        ("resample --at 1 --extrapolate clamp,", "is not a number"),
        ("resample --at 1 --inverse --extrapolate 0", "--inverse takes"),
        ("resample --at 1 --inverse --extrapolate nan,error", "--inverse takes"),
        ("resample --at 1 --integral --log-y", "not available with --log-y"),
        ("resample --at 1 --integral --crossing last", "cannot be combined with --crossing"),
        ("resample --at 1 --x-period 4 --crossing last", "--crossing cannot be combined with --x-"),
        ("resample --at 1 --x-period 0", "--x-period is 0"),
        ("check --log-x --x-period 4", "--log-x cannot be combined with --x-period"),
        ("fit --x-period 4 --slopes minimal", "cannot be periodic"),
        ("fit --bezier all --log-x", "--log-x has no Bezier form"),
        ("fit --bezier four --y-period 360", "--y-period has no Bezier form"),
        ("refine --log-x", "--log-x"),
    ],
)
def test_a_refusal_names_the_flags_before_any_reading(command, saying):
    refuses(*command.split(), "absent.csv", saying=saying, status=2)


def test_a_value_that_is_not_positive_fails_its_curve():
    curves = write("in.csv", "k,x,y\na,1,1\na,2,0\na,3,4\nb,1,1\nb,3,4\n")
    result = run("resample", curves, "--log-y", "--at", 2, status=3)
    assert result.column() == pytest.approx([2])
    assert "k=a failed: an x or y on a log scale is not positive; --missing" in result.err


def test_a_lone_sample_is_kept_on_request():
    assert values([0, 10], ["", 7], "--lone-sample --at 10") == [7]
    assert run("resample", "in.csv", "--lone-sample", "--points", 2).rows == [["10", "7"]] * 2
    run("resample", "in.csv", "--at", 10, status=3)


def float32_source(form):
    y = np.array([[1.0, 2, 3], [1, 2, 3]])
    if form == "netcdf":
        return save(x=("x", SINGLE_X), y=("x n", y.T)), "--x", "x"
    if form == "hdf5":
        with h5py.File("in.h5", "w") as file:
            file.update(x=np.tile(SINGLE_X, 2), y=y.ravel(), offsets=[0, 3, 6])
        return ("in.h5",)
    np.save("x.npy", np.tile(SINGLE_X, (2, 1)).T)
    np.save("y.npy", y.T)
    return "y.npy", "--x-file", "x.npy", "--axis", 0


@pytest.mark.parametrize("form", ["npy", "hdf5", pytest.param("netcdf", marks=needs_netcdf)])
def test_a_target_that_rounds_to_a_float32_end_is_on_it(form):
    source = float32_source(form)
    points = ("--at", "0.1,0.7,0.700001")
    expected = [1, 3, np.nan] * 2
    np.testing.assert_array_equal(run("resample", *source, *points).column(), expected)
    run("fit", *source, "-o", "fit.h5")
    np.testing.assert_array_equal(run("eval", "fit.h5", *points).column(), expected)
    with h5py.File("fit.h5") as file:
        assert (file.attrs["format_version"], file.attrs["float32_x"]) == (1, 1)


def test_a_float32_target_reaches_the_end_that_it_stands_for():
    np.save("at.npy", np.float32([0.7, 1.1]))
    assert values([0.7, 1, 1.1], [1, 2, 3], "--at-file at.npy") == [1, 3]


def test_float32_data_may_close_their_own_period():
    x = np.linspace(0, 2 * np.pi, 9, dtype=np.float32)
    np.save("x.npy", x)
    np.save("y.npy", np.sin(x))
    source = ("y.npy", "--x-file", "x.npy", "--x-period", 2 * np.pi)
    assert run("resample", *source, "--at", 2.5 * np.pi).column() == pytest.approx([1])
    run("check", *source, "--slopes", "opt")
    run("fit", *source, "-o", "fit.h5")
    assert run("eval", "fit.h5", "--points", 4).raw == run("resample", *source, "--points", 4).raw


@needs_netcdf
def test_a_longitude_wraps():
    longitude = ("lon", np.float32([180, 270, 0, 90]), {"units": "degrees_east"})
    save(lon=longitude, v=("lat lon", [[0.0, -1, 0, 1], [5, 4, 5, 6]]))
    result = to_netcdf("in.nc", "--x", "lon", "--x-period", 360, "--at=-270,-90,450")
    assert load("v").tolist() == [[1, -1, 1], [6, 4, 6]]
    assert "note" not in result.err
    to_netcdf("in.nc", "--x", "lon", "--x-period", 360, "--points", 5)
    assert load("lon").tolist() == [0, 90, 180, 270, 360]
    assert load("v")[0].tolist() == [0, 1, 0, -1, 0]


@needs_netcdf
@pytest.mark.parametrize(
    ("stored", "attributes"),
    [
        (np.float32([10, 20]), {"valid_range": np.float32([5, 40])}),
        (np.float32([10, 20]), {"fill_value": np.float32(-9999)}),
        (np.int16([10000, 20000]), {"scale_factor": 0.001}),
        (np.uint8([10, 20]), {}),
    ],
)
def test_netcdf_output_holds_a_fill(stored, attributes):
    save(z=("z", [0.0, 1]), v=("z", stored, attributes | {"units": "K"}))
    to_netcdf("in.nc", "--x", "z", "--at=-1,0,2", "--extrapolate=-9999,0.5")
    assert load("v").tolist() == [-9999, 10, 0.5]
    with netCDF4.Dataset("out.nc") as file:
        assert file["v"].units == "K"


@needs_netcdf
def test_netcdf_output_holds_any_angle_and_keeps_packing_on_log_scales():
    packing = {"scale_factor": 0.1, "valid_range": np.int16([100, 3500])}
    save(z=("z", [1.0, 5]), v=("z", np.int16([3500, 100]), packing), t=("z", [280.0, 400]))
    job = ("in.nc", "--x", "z", "--at", "2,4")
    to_netcdf(*job, "--y", "v", "--y-period", 360)
    assert load("v") == pytest.approx([355, 5])
    refuses("resample", *job, "--y-period", 360, "-o", "b.nc", saying="name the angles", status=2)
    to_netcdf(*job, "--log-x", "--log-y")
    with netCDF4.Dataset("out.nc") as file:
        assert (file["v"].dtype, file["v"].valid_range.tolist()) == (np.int16, [100, 3500])


@needs_netcdf
@pytest.mark.parametrize("option", ["--log-y", "--y-period=360", "--extrapolate=0"])
def test_a_coordinate_takes_no_scale_or_fill_of_y(option):
    v = ("z", [10.0, 20], {"coordinates": "lat"})
    save(z=("z", [0.0, 1]), lat=("z", [-10.0, -11]), v=v)
    to_netcdf("in.nc", "--x", "z", "--at", "1,2", option)
    assert load("v")[0] == 20
    with netCDF4.Dataset("out.nc") as file:
        assert set(file.variables) == {"z", "v"}


def test_a_table_of_knots_says_what_its_slopes_are():
    result = run("fit", write_curve([1, 10, 100], [1, 100, 10000]), "--log-x", "--log-y")
    assert result.header == ["x", "y", "log_log_slope", "degree"]
    assert result.column(2) == pytest.approx([2, 2, 2])
    assert "those of ln y against ln x" in result.err
    assert "note" not in run("fit", "in.csv", "--log-x", "-o", "fit.h5").err

    assert "one period on" in run("fit", write_curve(*WAVE), "--x-period", 360, "-o", "fit.npy").err
    assert np.load("fit.npy")[0, :, :2].tolist() == [[0, 0], [90, 1], [180, 0], [270, -1], [360, 0]]
    assert run("fit", "in.csv", "--x-period", 360, "--bezier", "four").rows[-1][2:] == ["360", "0"]


def findings(x, y, options):
    rules = json.loads(run("check", write_curve(x, y), "--json", *options.split()).out)["rules"]
    return {f"{rule['family']}/{rule['slopes']}": rule for rule in rules}


def test_check_judges_shape_in_the_plane_and_errors_in_y():
    x = np.exp([0, 0.7, 1.1, 2, 3.2, 4, 4.5])
    y = np.exp([-0.1, 0.1, 1.2, 1.4, 5, 4, 4.2])
    plain = findings(np.log(x), np.log(y) + 9, "")
    scaled = findings(x, y, "--log-x --log-y")
    assert sum(rule["convexity_breaks"] for rule in plain.values()) > 0
    for name, rule in plain.items():
        for measure in ("monotonicity_breaks", "convexity_breaks"):
            assert scaled[name][measure] == rule[measure], name
        assert scaled[name]["sign_breaks"] == 0
    for measure in ("d2_integral", "d2_jump_sum", "error_bound"):
        assert scaled["cubic/pchip"][measure] == pytest.approx(plain["cubic/pchip"][measure])

    # The two ends predict 10 in the middle.
    rule = findings([0, 1, 2], [1, 13, 100], "--log-y --slopes pchip")["cubic/pchip"]
    assert rule["left_out_max"] == pytest.approx(3)


def test_check_takes_angles_the_short_way_round():
    rule = findings(range(3), [350, 358, 10], "--y-period 360 --slopes opt")["variable/opt"]
    assert (rule["left_out_max"], rule["monotonicity_breaks"]) == (2, 0)
    assert rule["error_bound"] < 12


def test_check_sees_across_the_seam():
    x, y = np.array([0, 1, 2.5, 4, 5.5]), np.array([2.0, 5, 6, 1, 1.5])
    first = findings(x, y, "--x-period 7 --slopes opt,pchip,quadratic/butland")
    for start in range(1, 5):
        turned = findings(
            np.r_[x[start:], x[:start] + 7],
            np.roll(y, -start),
            "--x-period 7 --slopes opt,pchip,quadratic/butland",
        )
        for name, rule in first.items():
            for measure in ("intervals", "convexity_breaks", "d2_jump_sum", "d2_integral"):
                assert turned[name][measure] == pytest.approx(rule[measure]), (name, measure)
    assert (first["variable/opt"]["intervals"], first["variable/opt"]["convexity_breaks"]) == (5, 0)


def test_check_takes_a_lone_sample():
    rule = findings([3], [7], "--lone-sample --slopes opt")["variable/opt"]
    assert (rule["failed"], rule["intervals"]) == (0, 0)


def drawn(x, y, options):
    """The pieces of the curve's line, its dots and its labels."""
    run("plot", write_curve(x, y), *options.split(), "-o", "plot.svg")
    panel = ET.fromstring(Path("plot.svg").read_text()).find("{*}g")
    path = panel.find("{*}path[@stroke-width='1.8']")
    pieces = [] if path is None else path.get("d").split("M")[1:]
    return (
        [np.array([point.split() for point in piece.split("L")], float) for piece in pieces],
        np.array([(dot.get("cx"), dot.get("cy")) for dot in panel.findall("{*}circle")], float),
        {text.text for text in panel.findall("{*}text")},
    )


def test_a_power_law_is_drawn_straight_on_log_axes():
    x = np.array([1.0, 10, 100, 1000])
    (line,), dots, labels = drawn(x, x**-2, "--log-x --log-y")
    assert np.diff(dots[:, 0]) == pytest.approx([np.ptp(dots[:, 0]) / 3] * 3, abs=0.2)
    assert line[:, 1] == pytest.approx(np.interp(line[:, 0], *dots.T), abs=0.2)
    assert labels >= {"1", "10", "100", "1000", "0.01", "1e-06"}


def test_a_plot_shows_wraps_periods_and_lone_samples():
    (before, after), _, _ = drawn([0, 1], [340, 20], "--y-period 360")
    assert after[0, 0] - before[-1, 0] < 5
    (line,), dots, _ = drawn(*WAVE, "--x-period 360")
    assert line[-1, 0] > dots[-1, 0] + 100
    pieces, dots, _ = drawn([3], [7], "--lone-sample --log-x")
    assert (pieces, len(dots)) == ([], 1)
