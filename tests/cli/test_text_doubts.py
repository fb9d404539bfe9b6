"""Tables that could be read in two ways."""

import numpy as np
import pytest
from harness import refuses, run, write


def fitted(table, *options):
    return [row[:-2] for row in run("fit", "-", *options, stdin=table).rows]


def series(*x):
    return "x,y\n" + "".join(f"{cell},{i}\n" for i, cell in enumerate(x))


@pytest.mark.parametrize(
    ("order", "x", "dates"),
    [
        ("ymd", (202312, 202401), ["2023-12-01", "2024-01-01"]),
        ("ymd", (240130, 240202), ["2024-01-30", "2024-02-02"]),
        ("dmy", (300124, "020324"), ["2024-01-30", "2024-03-02"]),
        ("mdy", ("01302024", "03022024"), ["2024-01-30", "2024-03-02"]),
        ("dmy", (20240130, 20240302), ["2024-01-30", "2024-03-02"]),
    ],
)
def test_dates_of_digits_alone(order, x, dates):
    assert [row[0] for row in fitted(series(*x), "--date-order", order)] == dates


@pytest.mark.parametrize("x", [201011, 202413, 2024030, 2024013012, 31012024])
def test_digits_that_are_no_date_or_two(x):
    refuses("fit", "-", "--date-order", "ymd", stdin=series(x, 240202), saying=["line 2", str(x)])


def test_numbers_that_may_be_dates():
    assert "--date-order ymd" in run("fit", "-", stdin=series(202312, 202401)).err
    assert "no effect" in run("fit", "-", "--date-order", "ymd", stdin=series(1, 2)).err
    refuses(
        "resample",
        "-",
        "--at",
        240131,
        stdin=series("2024-01-30", "2024-02-02"),
        status=2,
        saying="--date-order",
    )


FILLS = ["-999", "-999.25", "-99.9", "9999", "99999", "-32767", "1e20", "1e36", "9.96921e36"]


@pytest.mark.parametrize("fill", FILLS)
@pytest.mark.parametrize("kind", ["text", "float32", "float64"])
def test_an_undeclared_fill_is_noted(kind, fill):
    y = [1, 2, fill, 4]
    if kind == "text":
        job = [write("in.csv", "".join(f"{x},{v}\n" for x, v in enumerate(y)))]
    else:
        np.save("y.npy", np.array(y, kind))
        job = ["y.npy", "--x-values", "0,1,2,3"]
    assert f"give --missing={fill}\n" in run("resample", *job, "--at", 2).err
    result = run("resample", *job, "--at", 2, f"--missing={fill}")
    assert result.column() == [3]
    assert "note" not in result.err


def test_a_fill_is_found_far_down_and_in_any_column():
    rows = "".join(f"{i},1,{i % 3}\n" for i in range(120_000))
    said = run("resample", "-", "--y", "2,3", "--at", 1, stdin=rows + "-999.25,1,99.99\n").err
    assert "--missing=-999.25" in said
    assert "--missing=99.99" in said


@pytest.mark.parametrize("y", [(0, 6000, 9999), (-70, 30, -99.9), (1e18, 1e19, 1e21), (1, 2, 1234)])
def test_ordinary_extremes_are_not_noted(y):
    assert "note" not in run("fit", "-", stdin="".join(f"{x},{v}\n" for x, v in enumerate(y))).err


def test_three_columns_of_numbers():
    table = "speed,power,cp\n3,0,0.1\n4,50,0.3\n5,120,0.4\n"
    refuses("fit", "-", stdin=table, status=2, saying=["'speed'", "--x and --y"])
    assert fitted(table, "--x", "power", "--y", "cp")[1] == ["50", "0.3"]
    assert "--x, --y" in run("fit", "-", stdin=table + "5,130,0.5\n", status=3).err


def test_no_key_is_suggested_if_no_column_is_spare():
    table = "p,t,s\n0,1,2\n2,3,4\n1,5,6\n"
    assert "--curve" not in run("resample", "-", "--y", "t,s", "--at", 1, stdin=table).err


def test_a_column_of_text_is_the_key_wherever_it_stands():
    points = [["a", "0", "5"], ["a", "1", "6"], ["b", "0", "7"], ["b", "1", "8"]]
    assert fitted("depth,t,site\n0,5,a\n1,6,a\n0,7,b\n1,8,b\n") == points
    assert fitted("0,a,5\n1,a,6\n0,b,7\n1,b,8\n") == points
    assert fitted("site,z,t,Notes\na,0,5,\na,1,6,cloudy\nb,0,7,\nb,1,8,\n") == points
    refuses("fit", "-", stdin="z,t,site\n0,5,a\n1,6,\n0,7,b\n1,8,\n", saying="name is empty")


@pytest.mark.parametrize("names", ["x,y", "depth,t"])
@pytest.mark.parametrize(
    "last",
    [
        ("Remarks", "ok", "ok", "late", "late"),
        ("Comment", "", "", "", ""),
        ("weather", "", "rain", "", ""),
        ("sample", "p", "q", "r", "s"),
    ],
)
def test_text_that_names_no_curves_is_left_out(names, last):
    table = f"{names},{last[0]}\n" + "".join(f"{i},{2 * i},{v}\n" for i, v in enumerate(last[1:]))
    assert fitted(table) == [[str(i), str(2 * i)] for i in range(4)]


def test_notes_that_tell_curves_apart_are_the_key():
    points = [["a", "0", "5"], ["a", "1", "6"], ["b", "0", "7"], ["b", "1", "8"]]
    assert fitted("x,y,note\n0,5,a\n1,6,a\n0,7,b\n1,8,b\n") == points
    assert "'note' is left out" in run("fit", "-", stdin="x,y,note\n0,5,a\n1,6,a\n").err


def test_a_quoted_comment_in_place_of_x_is_no_row():
    assert fitted('x,y\n0,1\n"# lat, deg",12.5\n1,2\n') == [["0", "1"], ["1", "2"]]


def test_marks_of_missing_values_are_no_key():
    table = "id,z,no2\n1,0,bdl\n1,1,bdl\n1,2,bdl\n1,3,4\n1,4,5\n"
    refuses("fit", "-", stdin=table, saying="--missing")
    assert fitted(table, "--missing", "bdl") == [["1", "3", "4"], ["1", "4", "5"]]


@pytest.mark.parametrize("key", ["# 7", "#", "## a"])
@pytest.mark.parametrize("head", ["", "c,x,y\n", '"# a, b",,\nc,x,y\n"# c, d",,\n'])
def test_a_quoted_key_may_look_like_a_comment(head, key):
    table = f'{head}"{key}",0,1\n"{key}",1,2\nb,0,3\nb,1,4\n"{key}",2,5\n'
    assert [row[0] for row in fitted(table)] == [key, key, key, "b", "b"]
    written = run("resample", "-", "--points", 2, stdin=table).out
    assert [row[0] for row in fitted(written)] == [key, key, "b", "b"]


def test_a_comment_that_could_be_the_first_row_is_noted():
    said = run("fit", "-", stdin="c,x,y\n# 7,0,1\nb,0,3\nb,1,4\n").err
    assert "line 2: skipped as a comment" in said
