import pytest
from harness import refuses, run, write


def table(*dates):
    return "when;v\n" + "".join(f"{date};{i}\n" for i, date in enumerate(dates))


def knots(*dates, options=()):
    return [row[0] for row in run("fit", "-", *options, stdin=table(*dates)).rows]


@pytest.mark.parametrize(
    "dates",
    [
        ("2024-02-03", "2024-02-29"),
        ("2024/2/3", "2024/2/29"),
        ("03/02/2024", "29/02/2024"),
        ("2/3/2024", "2/29/2024"),
        ("2/3/24", "2/29/24"),
        ("03.02.2024", "29.02.2024"),
        ("3 Feb 2024", "29-FEB-24"),
        ("February 3rd, 2024", "Thu, 29 Feb 2024"),
        ("2024-034", "2024-W09-4"),
        ("2024-02-02T24:00", "20240229T000000"),
        ("2/3/2024 12:00 AM", "2/29/2024 0:00"),
    ],
)
def test_spellings(dates):
    assert knots(*dates) == ["2024-02-03", "2024-02-29"]


def test_times_and_zones():
    times = ["1969-12-31T23:59:59.500", "2024-01-01T06:30:15.123456", "2024-01-01T06:30:16"]
    assert knots(*times) == times
    assert knots("2024-01-01T01:00+02:00", "2024-01-01 3:15 pm -0130") == [
        "2023-12-31T23:00:00Z",
        "2024-01-01T16:45:00Z",
    ]
    assert knots("9:05", "17:30:01") == ["09:05:00", "17:30:01"]


def test_results_are_dates_and_slopes_are_per_day():
    days = write("in.csv", table("2024-02-28", "2024-03-02"))
    assert [row[0] for row in run("resample", days, "--points", 7).rows[:3]] == [
        "2024-02-28",
        "2024-02-28T12:00:00",
        "2024-02-29",
    ]
    assert run("resample", days, "--at", "2024-03-01", "--derivative", 1).column() == [1 / 3]
    assert run("resample", days, "--at", 0.5, "--inverse").rows == [["0.5", "2024-02-29T12:00:00"]]
    at = write("at.txt", "date\n2024-02-28 00:00\n2024-03-02 00:00\n")
    assert run("resample", days, "--at-file", at).column() == [0, 1]
    refuses("resample", days, "--at", 5, status=2, saying="not a date")


def test_dates_in_a_wide_header():
    wide = "id,2024-01-01,2024-01-03\na,0,8\n"
    result = run("resample", "-", "--wide", "--at", "2024-01-02", stdin=wide)
    assert result.rows == [["a", "2024-01-02", "4"]]


@pytest.mark.parametrize(
    ("dates", "saying"),
    [
        (("01/02/2024", "03/04/2024"), ["line 2", "--date-order"]),
        (("13/01/24", "14/01/24"), ["line 2", "--date-order"]),
        (("13/01/2024", "01/14/2024"), ["line 3", "--date-order"]),
        (("2023-02-28", "2023-02-29"), ["line 3"]),
        (("2024-01-01", "45000"), ["line 3"]),
        (("2024-01-01T00:00Z", "2024-01-02T00:00"), ["line 3", "time zone"]),
        (("2024-01-01", "2024-01-02T10:61"), ["line 3"]),
    ],
)
def test_doubtful_dates_are_refused(dates, saying):
    refuses("fit", "-", stdin=table(*dates), saying=saying)


@pytest.mark.parametrize(
    ("order", "dates", "first"),
    [
        ("dmy", ("01/02/2024", "03/04/2024"), "2024-02-01"),
        ("mdy", ("01/02/2024", "03/04/2024"), "2024-01-02"),
        ("ymd", ("99-02-01", "03-04-05"), "1999-02-01"),
        ("ymd", ("20240131", "20240201"), "2024-01-31"),
    ],
)
def test_date_order(order, dates, first):
    assert knots(*dates, options=("--date-order", order))[0] == first
