"""holdform.frames on pandas, Polars and Arrow. Each frame starts as an Arrow table."""

import datetime as dt
import subprocess
import sys
from decimal import Decimal
from zoneinfo import ZoneInfo

import holdform
import narwhals as nw
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from holdform import Evenly, FailedCurvesWarning, Failure
from holdform.frames import resample
from numpy.testing import assert_allclose, assert_array_equal

pytestmark = pytest.mark.filterwarnings("error")

LIBRARIES = {
    "pandas": lambda table: table.to_pandas(),
    "pandas on Arrow": lambda table: table.to_pandas(types_mapper=pd.ArrowDtype),
    "polars": pl.from_arrow,
    "lazy": lambda table: pl.from_arrow(table).lazy(),
    "arrow": lambda table: pa.concat_tables([table[:2], table[2:]]),
}
NAMES = {"by": "k", "x": "x", "y": "y"}
LINES = {"k": list("bababa"), "x": [13, 4, 10, 0, 14, 1], "y": [None, 8, 1, 0, 5, None]}
BERLIN = ZoneInfo("Europe/Berlin")
EPOCH = 1_700_000_000_123_456_789


@pytest.fixture(params=LIBRARIES)
def make(request):
    return lambda **columns: LIBRARIES[request.param](pa.table(columns))


def arrow(frame):
    if isinstance(frame, pl.LazyFrame):
        frame = frame.collect()
    if isinstance(frame, pd.DataFrame):
        return pa.Table.from_pandas(frame, preserve_index=False)
    return frame.to_arrow() if isinstance(frame, pl.DataFrame) else frame


def lists(frame):
    return arrow(frame).to_pydict()


def ticks(frame):
    return arrow(frame)["x"].cast(pa.int64()).to_pylist()


@pytest.fixture
def calls(monkeypatch):
    """The calls of holdform.resample that have curves. They are not run."""
    seen = []

    def record(x, y, at, **keywords):
        if "offsets" not in keywords:
            return None
        seen.append({"x": x.tolist(), "y": y.tolist(), "at": at.tolist(), **keywords})
        curves = len(keywords["offsets"]) - 1
        return np.zeros((curves, at.shape[-1])), np.zeros(curves, np.uint8)

    monkeypatch.setattr(holdform, "resample", record)
    return seen


def test_shared_targets(make):
    frame = make(note=list("uvwxyz"), **LINES)
    result = resample(frame, **NAMES, at=[12, 2])
    assert type(result) is type(frame)
    assert list(lists(result).items()) == [
        ("k", list("bbaa")),
        ("x", [12, 2, 12, 2]),
        ("y", [3, None, None, 4]),
    ]
    assert arrow(result).schema.types[:2] == arrow(frame).schema.types[1:3]
    assert lists(resample(frame, **NAMES, at=0.5))["y"] == [None, 1]


@pytest.mark.parametrize("kind", [np.array, pd.Series, pd.Index, pd.array, pl.Series, pa.array])
def test_a_row_of_targets_from_any_library(make, kind):
    assert lists(resample(make(**LINES), **NAMES, at=kind([2.5, 11])))["y"] == [None, 2, 5, None]


@pytest.mark.parametrize("options", [{}, {"family": "cubic", "derivative": 1}])
def test_shuffled_rows_give_the_bits_of_each_curve_alone(make, options):
    random = np.random.default_rng(1)
    keys = random.integers(40, size=900)
    x, u, v = random.normal(size=(3, 900))
    x[keys == 3] *= 1e-30  # Too close for the sort's first pass, beside this outlier.
    x[np.argmax(keys == 3)] = 1e9
    for column in (x, u, v):
        column[random.random(900) < 0.1] = np.nan
    at = [0.3, 1e-31, -0.7]
    frame = make(a=keys // 7, v=v, b=[f"s{key % 7}" for key in keys], x=x, u=u)
    result = arrow(resample(frame, by=["a", "b"], x="x", y=["u", "v"], at=at, **options))
    assert result.column_names == ["a", "v", "b", "x", "u"]
    for i, key in enumerate(dict.fromkeys(keys)):
        rows = np.flatnonzero(keys == key)[np.argsort(x[keys == key])]
        part = result[3 * i : 3 * i + 3]
        assert (part["a"][2].as_py(), part["b"][0].as_py()) == (key // 7, f"s{key % 7}")
        for name, y in (("u", u), ("v", v)):
            assert_array_equal(part[name], holdform.resample(x[rows], y[rows], at, **options))


def test_gaps_are_filled_in_place(make):
    frame = make(**LINES, note=list("uvwxyz"))
    wanted = LINES | {"y": [4, 8, 1, 0, 5, 2], "note": list("uvwxyz")}
    assert list(lists(resample(frame, **NAMES)).items()) == list(wanted.items())
    assert lists(resample(frame, by="k", x="x", at="x")) == wanted
    assert lists(resample(frame, **NAMES, derivative=1))["y"] == [1, 2, 1, 2, 1, 2]
    assert lists(frame)["y"] == LINES["y"]


def test_filling_never_changes_a_datum(make):
    frame = make(
        k=list("aaaaabbc"), x=[0, 0, 1, 2, None, 0, 1, 0], y=[0, 2, None, 3, 7, 5, None, 9]
    )
    with pytest.warns(FailedCurvesWarning, match=r"1 of 3 groups .*\(k='b'\)"):
        result = resample(frame, **NAMES, duplicates="mean")
    assert lists(result)["y"] == [0, 2, 2, 3, 7, 5, None, 9]


def test_a_fill_value_is_a_gap(make):
    frame = make(x=[0, -999, 1, 2, 3], y=pa.array([0, 9, -999, 4, -999], pa.float32()))
    assert lists(resample(frame, x="x", missing=-999))["y"] == [0, 9, 2, 4, None]
    assert lists(resample(frame, x="x", missing=-999, at=Evenly(3)))["x"] == [0, 1, 2]


def test_even_points_span_each_group(make):
    frame = make(k=list("aaabbc"), x=[0.7, 0.1, 9, 2, 6, 1], y=[2, 1, None, 0, 4, None])
    result = lists(resample(frame, **NAMES, at=Evenly(3), on_failure="ignore"))
    assert result["x"] == [0.1, pytest.approx(0.4), 0.7, 2, 4, 6, None, None, None]
    assert result["y"] == [1, pytest.approx(1.5), 2, 0, 2, 4, None, None, None]
    x, y = [0.1, 0.35, 0.9, 1.7], [0, 1, 4, 9.0]
    for count in (0, 1, 23):
        result = resample(make(x=x, y=y), x="x", at=Evenly(count))
        assert lists(result)["y"] == holdform.resample(x, y, Evenly(count)).tolist()


def test_even_points_span_a_period(make):
    x, y = [10, 100, 190, 280], [0, 1, 0, -1.0]
    result = lists(resample(make(x=x, y=y), x="x", at=Evenly(9), x_period=360))
    assert result["x"] == list(range(10, 371, 45))
    assert result["y"] == holdform.resample(x, y, Evenly(9), x_period=360).tolist()
    hours = [dt.datetime(2024, 1, 1) + dt.timedelta(hours=6 * i) for i in range(5)]
    result = resample(make(x=hours[:4], y=y), x="x", at=Evenly(5), x_period="1d")
    assert lists(result) == {"x": hours, "y": [*y, 0]}
    late = make(x=[2**63 - 9, 2**63 - 1], y=[0, 1])
    with pytest.raises(ValueError, match="x_period reaches beyond"):
        resample(late, x="x", at=Evenly(2), x_period=16)


@pytest.mark.parametrize("other", LIBRARIES)
def test_a_frame_of_targets_keeps_its_order(make, other):
    at = pa.table({"x": [3, 11, None, 0.5], "k": pa.array(list("abba")).dictionary_encode()})
    result = resample(make(**LINES), **NAMES, at=LIBRARIES[other](at))
    assert lists(result) == {"k": list("abba"), "x": [3, 11, None, 0.5], "y": [6, 2, None, 1]}
    shared = resample(make(**LINES), **NAMES, at=LIBRARIES[other](at.select(["x"])[:2]))
    assert lists(shared)["y"] == [None, 2, 6, None]


def test_a_mapping_of_targets(make):
    frame = make(**LINES, n=[1, None, 1, None, 1, None])
    result = resample(frame, **NAMES, at={"a": [3, 1], "b": 10.5})
    assert lists(result) == {"k": list("aab"), "x": [3, 1, 10.5], "y": [6, 2, 1.5]}
    result = resample(frame, by=["k", "n"], x="x", at={("a", None): np.array([2]), ("b", 1): []})
    assert lists(result) == {"k": ["a"], "x": [2], "y": [4], "n": [None]}


def test_a_key_that_only_the_targets_have_fails(make):
    for at in ({"z": [1], "a": [2]}, make(k=["z", "a"], x=[1, 2])):
        with pytest.warns(FailedCurvesWarning, match="k='z'"):
            result = resample(make(**LINES), **NAMES, at=at)
        assert lists(result) == {"k": ["z", "a"], "x": [1, 2], "y": [None, 4]}


@pytest.mark.parametrize(
    "keys",
    [
        pa.array(["p", None, "p", None]),
        pa.array(["p", None, "p", None]).dictionary_encode(),
        pa.array([2**62, -(2**62), 2**62, -(2**62)]),
        pa.array([7, None, 7, None], pa.uint8()),
        pa.array([True, False, True, False]),
        pa.array([dt.date(2024, 1, 1), None] * 2),
        pa.array([EPOCH, EPOCH + 1] * 2, pa.timestamp("ns", "Europe/Berlin")),
    ],
    ids=lambda keys: str(keys.type),
)
def test_kinds_of_keys(make, keys):
    frame = make(k=keys, x=[0, 0, 2, 2], y=[0, 10, 2, 30])
    for at in ([1], make(k=keys[:2], x=[1, 1])):
        result = resample(frame, **NAMES, at=at)
        assert lists(result) == {"k": lists(frame)["k"][:2], "x": [1, 1], "y": [1, 20]}
        assert arrow(result)["k"].type == arrow(frame)["k"].type


def test_nan_and_null_are_one_key_and_so_are_both_zeros(make):
    frame = make(k=[0.0, np.nan, -0.0, None], x=[0, 0, 2, 2], y=[0, 10, 2, 30])
    assert lists(resample(frame, **NAMES, at=[1]))["y"] == [1, 20]


def test_kinds_of_numbers(make):
    decimals = [Decimal("0.3"), None, Decimal("0.7"), Decimal("1.1")]
    small = pa.array([1, 2, None, 4], pa.uint8())
    frame = make(x=decimals, d=decimals, u=small, f=pa.array([1, 2, 3, 4], pa.float32()))
    result = arrow(resample(frame, x="x", at=[Decimal("0.3"), 1.1]))
    assert result.to_pydict() == {"x": [0.3, 1.1], "d": [0.3, 1.1], "u": [1, 4], "f": [1, 4]}
    assert result.schema.types == [pa.float64()] * 3 + [pa.float32()]
    assert lists(resample(frame, x="u", y="f", at=[3, 300, -1]))["u"] == [3, 300, -1]


@pytest.mark.parametrize(
    "kind", [pa.timestamp("ns"), pa.timestamp("ns", "Asia/Tokyo"), pa.duration("ns"), pa.int64()]
)
def test_nanoseconds_are_exact(make, kind):
    def column(*steps):
        return pa.array([EPOCH + step for step in steps]).cast(kind)

    far = -(10**18)
    frame = make(k=list("abab"), x=column(8, far, 0, far + 4), y=[8, 0, 0, 8])
    result = resample(frame, **NAMES, at=column(1, far + 1, 9))
    assert lists(result)["y"] == pytest.approx([1, None, None, None, 2, None], abs=1e-14)
    assert arrow(result)["x"].type == kind
    result = resample(frame, **NAMES, at=Evenly(3))
    assert ticks(result) == [EPOCH + step for step in (0, 4, 8, far, far + 2, far + 4)]
    assert_allclose(lists(result)["y"], [0, 4, 8] * 2, rtol=1e-15)


def test_times_further_apart_than_int64_holds(make):
    frame = make(x=pa.array([-(9 * 10**18), 9 * 10**18], pa.timestamp("ns")), y=[0, 2])
    assert lists(resample(frame, x="x", at="1970-01-01"))["y"] == [1]
    assert ticks(resample(frame, x="x", at=Evenly(3))) == [-(9 * 10**18), 0, 9 * 10**18]


def test_days(make):
    frame = make(x=[dt.date(2300, 1, 3), None, dt.date(2300, 1, 1)], y=[2, 9, 0])
    day, noon = dt.date(2300, 1, 2), dt.datetime(2300, 1, 2, 12)
    for at in (day, "2300-01-02", np.array(["2300-01-02"], "M8[D]"), pl.Series([day])):
        assert lists(resample(frame, x="x", at=at)) == {"x": [day], "y": [1]}
    assert lists(resample(frame, x="x", at=[noon, None])) == {"x": [noon, None], "y": [1.5, None]}
    assert lists(resample(frame, x="x", at=Evenly(3)))["x"][1] == day
    assert lists(resample(frame, x="x", at=day, derivative=1))["y"] == [1 / 86_400]


def test_zones(make):
    ends = [dt.datetime(2024, 3, 31, hour, tzinfo=BERLIN) for hour in (0, 5)]  # 4 hours apart.
    frame = make(x=ends, y=[0, 4])
    at = ["2024-03-31T03:00", "2024-03-31T02:00Z", pd.Timestamp("2024-03-31T09", tz="Asia/Tokyo")]
    result = resample(frame, x="x", at=at)
    assert lists(result)["y"] == [2, 3, 1]
    assert arrow(result)["x"].type == pa.timestamp("us", "Europe/Berlin")
    for text in ("2024-03-31T02:30", "2024-10-27T02:30"):
        with pytest.raises(ValueError, match="skip or show twice"):
            resample(frame, x="x", at=text)
    for naive in (dt.datetime(2024, 3, 31, 1), pd.date_range("2024-03-31", periods=2)):
        with pytest.raises(TypeError, match="has no time zone, but x is in Europe/Berlin"):
            resample(frame, x="x", at=naive)


def test_durations(make):
    frame = make(k=["a", "a"], x=[dt.timedelta(0), dt.timedelta(hours=4)], y=[0, 4])
    at = ["1h30min", "0.5h", dt.timedelta(hours=2), np.timedelta64(3, "h"), "-1ms"]
    assert lists(resample(frame, **NAMES, at={"a": at}))["y"] == [1.5, 0.5, 2, 3, None]
    for bad in ("6", "1mo", 6, np.array([1], "m8[M]")):
        with pytest.raises(TypeError, match="at holds"):
            resample(frame, **NAMES, at=[bad] if np.ndim(bad) == 0 else bad)


@pytest.mark.parametrize(
    "gap",
    ["200ms", 0.2, dt.timedelta(seconds=0.2), pd.Timedelta("200ms"), np.timedelta64(200, "ms")],
)
def test_a_step_of_exactly_max_gap_is_no_gap(make, gap):
    steps = [*range(0, 4001, 100), 4100, 4201]
    y = [None if i % 2 else step for i, step in enumerate(steps)]
    result = resample(make(x=pa.array(steps, pa.timestamp("ms")), y=y), x="x", max_gap=gap)
    assert lists(result)["y"] == pytest.approx([*steps[:-2], None, 4201])


def test_duplicates_keep_the_order_of_the_rows(make):
    frame = make(x=[1, 2, 1, 0, 1], y=[5, 0, 6, 0, 7])
    for policy, wanted in (("first", 5), ("last", 7), ("mean", 6)):
        assert lists(resample(frame, x="x", at=1, duplicates=policy))["y"] == [wanted]


def test_failures_are_named_by_key(make):
    frame = make(
        k=["a", "a", None, "c", "c", "d", "d"],
        n=[1] * 7,
        x=[0, 1, 0, 0, 0, np.inf, 0],
        y=[0, 1, 0, 1, 2, 1, 2],
    )
    names = {"by": ["k", "n"], "x": "x", "at": [1]}
    message = r"in 'y', 3 of 4 groups failed: .*\(k=None n=1\); .*\(k='c' n=1\); .*\(k='d' n=1\)"
    with pytest.warns(FailedCurvesWarning, match=message) as caught:
        result, status = resample(frame, **names, return_status=True)
    assert [warning.filename for warning in caught] == [__file__]
    assert lists(result)["y"] == [1, None, None, None]
    failures = [Failure.OK, Failure.TOO_FEW_POINTS, Failure.REPEATED_X, Failure.INFINITE_VALUE]
    assert lists(status) == {"k": ["a", None, "c", "d"], "n": [1] * 4, "y": failures}
    with pytest.raises(ValueError, match=message):
        resample(frame, **names, on_failure="raise")
    with pytest.raises(ValueError, match="first k='a'"):
        resample(make(**LINES), **NAMES, at=12, extrapolate="error")
    assert lists(resample(frame, by="k", x="x", y="y", at={"a": 1}))["y"] == [1]


@pytest.mark.parametrize("at", [None, [1], [], Evenly(3), {}])
def test_an_empty_frame(make, at):
    frame = make(**{name: pa.array(column)[:0] for name, column in LINES.items()})
    assert lists(resample(frame, **NAMES, at=at)) == {"k": [], "x": [], "y": []}
    if at != {}:
        assert lists(resample(frame, x="x", y="y", at=at))["y"] == []


def test_columns_of_nulls(make):
    frame = make(k=[None, None], x=[0, 1], y=[None, None])
    result = resample(frame, **NAMES, at=[1], on_failure="ignore")
    assert lists(result) == {"k": [None], "x": [1], "y": [None]}


def test_tension_follows_its_rows(make):
    x, y, tension = np.array([[0, 1, 2, 4], [0, 1, 5, 6], [0, 9, np.nan, 2]])
    options = {"family": "cubic", "slopes": "slop"}
    frame = make(x=x[::-1], t=tension[::-1], y=y[::-1])
    for name, given in (("t", tension), (3, 3)):
        result = resample(frame, x="x", y="y", at=[1.2], tension=name, **options)
        assert lists(result)["y"] == [holdform.resample(x, y, 1.2, tension=given, **options)]


def test_a_fill_value_is_no_slope(make):
    frame = make(x=[0, 1, 2], y=[0, 1, 2], d=[-999, 1, 1])
    assert lists(resample(frame, x="x", at=0.5, dydx="d", missing=-999))["y"] == [0.5]


def test_gaps_are_not_filled_from_another_passage(make):
    frame = make(x=[300, 304, 302, 303, 306], y=[0, 1, 2, None, 3])
    with pytest.raises(ValueError, match="crossing needs at"):
        resample(frame, x="x", crossing="first")


def test_options_are_passed_on(make, calls):
    options = {"log_y": True, "lone_sample": True, "extrapolate": (0.5, "clamp")}
    frame = make(x=pa.array([3000, 1000], pa.duration("ms")), y=[1, 2], d=[0.5, 7])
    resample(frame, x="x", at="2s", dydx="d", x_period="1d", **options)
    (call,) = calls
    assert call.items() >= (options | {"x": [0, 2], "at": [[1]], "x_period": 86_400}).items()
    assert call["dydx"].tolist() == [7, 0.5]


def test_single_precision_needs_float32(make):
    x, y = np.array([[0, 1, 3], [0.1, 0.7, 5]], np.float32)
    result = resample(make(x=x, y=y), x="x", at=[2], precision="single")
    assert lists(result)["y"] == holdform.resample(x, y, [2], precision="single").tolist()
    with pytest.raises(ValueError, match="y holds float64"):
        resample(make(x=x, y=y.astype(float)), x="x", at=[2], precision="single")


def test_a_crossing_keeps_the_order_of_the_rows(make):
    frame = make(k=list("abaaba"), x=[300, 304, 304, 302, 302, 306], y=range(6))
    first, last = (
        lists(resample(frame, **NAMES, at=[302, 304], crossing=which))["y"]
        for which in ("first", "last")
    )
    assert 0 < first[0] < first[1] == 2
    assert 3 == last[0] < last[1] < 5
    assert first[2:] == last[2:] == [4, 1]


@pytest.mark.parametrize(
    ("x", "y", "at", "options", "values"),
    [
        ([100, 1, 10], [1e-6, 1, 1e-3], [2], {"log_x": True, "log_y": True}, [0.125]),
        (pa.array([1000, 4000], pa.duration("ms")), [0, 2], ["2s"], {"log_x": True}, [1]),
        ([3, 1, 2], [10, 350, None], [1.5, 2.5], {"y_period": 360}, [355, 5]),
        ([dt.date(2024, 1, d) for d in (3, 1)], [5, 7], ["2024-01-17"], {"x_period": "1w"}, [5]),
        ([2, 1], [20, 10], [0, 3], {"extrapolate": ("clamp", -1)}, [10, -1]),
        ([0, 10], [None, 7], [10], {"lone_sample": True}, [7]),
        (np.float32([0.7, 0.1]), [3, 1], [0.1, 0.7], {}, [1, 3]),
        ([0.7, 1.1], [1, 3], np.float32([0.7, 1.1]), {}, [1, 3]),
    ],
)
def test_scales_and_ends(make, x, y, at, options, values):
    assert_allclose(lists(resample(make(x=x, y=y), x="x", at=at, **options))["y"], values)


def test_gaps_are_filled_across_the_seam(make):
    frame = make(x=[0, 90, 180, 270], y=[None, 350, 0, 10])
    assert lists(resample(frame, x="x", x_period=360, y_period=360))["y"] == [0, 350, 0, 10]


def test_an_ignored_option_warns_once(make):
    with pytest.warns(holdform.IgnoredOptionWarning) as caught:
        resample(make(x=[0, 1], u=[0, 1], v=[1, 2]), x="x", at=1, family="cubic", zeta=0.2)
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("changes", "error", "message"),
    [
        ({"by": "key"}, ValueError, r"by names 'key', but frame has only \['k', 'x', 'y', 't'\]"),
        ({"y": ["y", "x"]}, ValueError, "'x' is named twice"),
        ({"y": []}, ValueError, "y must name"),
        ({"x": ["x"]}, ValueError, r"x names \['x'\]"),
        ({"by": None, "x": "k"}, TypeError, "x 'k' holds String"),
        ({"y": "t"}, TypeError, "y 't' holds dates"),
        ({"at": ["1"]}, TypeError, "at holds '1', which is no number"),
        ({"at": [[1], [2]]}, TypeError, "which is no number"),
        ({"at": np.zeros((2, 1))}, ValueError, "in a mapping"),
        ({"at": np.zeros(1, "M8[s]")}, TypeError, "at holds dates, but x holds numbers"),
        ({"x": "t", "at": np.zeros(1)}, TypeError, "at holds numbers, but x holds dates"),
        ({"x": "t", "log_x": True}, ValueError, "log_x does not apply to dates"),
        ({"at": {"a": 1}, "by": ["k", "t"]}, ValueError, "needs one for each"),
        ({"at": {"a": 1}, "by": None}, ValueError, "by names no column"),
        ({"at": pa.table({"k": ["a"]})}, ValueError, "x names 'x', but at has only"),
        ({"max_gap": np.timedelta64(1, "ns")}, TypeError, "max_gap is a duration"),
        ({"dydx": ["x", "y"]}, ValueError, "a column for each y"),
        ({"x": None}, ValueError, "x must name one of the columns"),
        ({"tension": np.ones(6)}, TypeError, "tension must be a column's name"),
        ({"axis": 0}, TypeError, "axis does not apply"),
        ({"slope": "opt"}, TypeError, "unknown option 'slope'"),
        ({"on_failure": "skip"}, ValueError, "on_failure is 'skip'"),
    ],
)
def test_bad_calls(make, changes, error, message):
    frame = make(**LINES, t=pa.array(range(6), pa.timestamp("ms")))
    with pytest.raises(error, match=message):
        resample(frame, **(NAMES | changes))


def test_a_pandas_index():
    frame = pd.DataFrame(LINES, index=[5, 5, 3, 3, 0, 1]).convert_dtypes()
    filled = frame.assign(y=pd.array([4, 8, 1, 0, 5, 2], "Float64"))
    pd.testing.assert_frame_equal(resample(frame, **NAMES), filled)
    for levels in (["k", "x"], "x", "k"):
        indexed = frame.set_index(levels)
        pd.testing.assert_frame_equal(resample(indexed, **NAMES), filled.set_index(levels))
        wanted = resample(frame, **NAMES, at=[2, 12]).set_index(levels)
        pd.testing.assert_frame_equal(resample(indexed, **NAMES, at=[2, 12]), wanted)
        pd.testing.assert_frame_equal(resample(indexed, **NAMES, at=wanted[::3]), wanted[::3])


def test_x_is_by_default_the_pandas_index():
    hours = pd.date_range("2024-01-01", periods=3, freq="2h", tz="dateutil/Asia/Kolkata")
    frame = pd.DataFrame({0: [0, np.nan, 4], 1: [1, 1, 1]}, hours)
    assert resample(frame)[0].tolist() == [0, 2, 4]
    at = hours[:2] + pd.Timedelta("1h")
    wanted = pd.DataFrame({0: [1.0, 3], 1: [1.0, 1]}, at)
    pd.testing.assert_frame_equal(resample(frame, at=at), wanted, check_freq=False)


def test_a_key_of_the_targets_alone_leaves_the_others_as_they_are(make):
    frame = make(k=[2**60 + 1] * 2, x=[0, 2], y=[0, 2])
    at = {2**60 + 1: 1, 5: 1, None: 1}
    assert lists(resample(frame, **NAMES, at=at, on_failure="ignore"))["k"] == list(at)


def test_rarer_types_of_arrow():
    keys, days = pa.array(["a"] * 3, pa.string_view()), pa.array([0, 1, 2], pa.date32())
    table = pa.table({"k": keys, "x": days.cast(pa.date64()), "y": [0, None, 4]})
    result = resample(table, **NAMES, at={"a": "1970-01-02"})
    assert result.to_pydict() == {"k": ["a"], "x": [dt.date(1970, 1, 2)], "y": [2]}
    assert result["k"].type == keys.type


def test_parquet_from_pandas_goes_back_to_it(tmp_path):
    frame = pd.DataFrame({"x": [0, 1, 2], "y": pd.array([0, None, 1])}, list("pqr"))
    frame.to_parquet(path := tmp_path / "in.parquet")
    result = resample(pq.read_table(path), x="x").to_pandas()
    pd.testing.assert_frame_equal(result, frame.assign(y=[0, 0.5, 1]))
    resample(pl.scan_parquet(path), x="x", at=[0.5]).sink_parquet(tmp_path / "out.parquet")
    assert pq.read_table(tmp_path / "out.parquet").to_pydict() == {"x": [0.5], "y": [0.25]}


def test_other_kinds_of_table():
    for frame in (pa.record_batch(LINES), nw.from_native(pl.DataFrame(LINES))):
        for at, wanted in ((None, [4, 8, 1, 0, 5, 2]), (2, [None, 4])):
            result = resample(frame, **NAMES, at=at)
            assert isinstance(result, type(frame))
            assert lists(nw.to_native(result, pass_through=True))["y"] == wanted
    with pytest.raises(TypeError, match="frame must be a table of pandas, Polars or Arrow"):
        resample(LINES, **NAMES)


def test_only_the_frames_own_library_is_needed():
    program = """
import datetime, sys
import holdform
assert "narwhals" not in sys.modules
import polars
frame = polars.DataFrame({"x": [datetime.date(2024, 1, day) for day in (1, 3)], "y": [0, 2]})
assert holdform.frames.resample(frame, x="x", at="2024-01-02")["y"].to_list() == [1]
assert not {"pandas", "pyarrow", "xarray"} & sys.modules.keys()
"""
    subprocess.run([sys.executable, "-c", program], check=True, timeout=120)


def test_keys_whose_hashes_collide(monkeypatch):
    monkeypatch.setattr(pl.Series, "hash", lambda keys: pl.zeros(len(keys), pl.UInt64, eager=True))
    assert resample(pl.DataFrame(LINES), **NAMES)["y"].to_list() == [4, 8, 1, 0, 5, 2]


@pytest.mark.parametrize(
    "keys", [list("aaabbbaaa"), [5, 5, 5, -(2**40), -(2**40), -(2**40), 5, 5, 5]]
)
def test_a_key_may_come_in_several_runs(make, keys):
    frame = make(k=keys, x=range(9), y=[0, 1, 2, 0, None, 0, None, 7, 8])
    assert lists(resample(frame, **NAMES))["y"] == pytest.approx([0, 1, 2, 0, 0, 0, 6, 7, 8])
