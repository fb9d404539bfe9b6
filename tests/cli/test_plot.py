import re
import xml.etree.ElementTree as ET
from pathlib import Path

import numpy as np
import pytest
from harness import ROOT, files, refuses, run, write

FLOW = ROOT / "examples" / "flow.csv"
PROFILES = ROOT / "examples" / "profiles.csv"


def plot(*arguments, **how):
    svg = ET.fromstring(run("plot", *arguments, **how).raw)
    for element in svg.iter():
        for name in {"x", "y", "cx", "cy", "d"} & set(element.attrib):
            assert not re.search("nan|inf", element.attrib[name])
    return svg


def texts(element, path=".//{*}text"):
    return [text.text for text in element.findall(path)]


def titles(svg):
    return texts(svg, "{*}g/{*}title")


def curve_paths(panel):
    return [path.get("d") for path in panel.findall("{*}path[@stroke-width='1.8']")]


def vertices(path):
    return np.array(re.findall(r"[ML](\S+) ([^ML]+)", path), dtype=float)


def test_the_curve_the_points_and_the_ticks_share_one_scale():
    (panel,) = plot(FLOW).findall("{*}g")
    dots = np.array([[c.get("cx"), c.get("cy")] for c in panel.findall("{*}circle")], dtype=float)
    data = np.loadtxt(FLOW, delimiter=",", skiprows=2)
    to_x, to_y = (np.poly1d(np.polyfit(dots[:, i], data[:, i], 1)) for i in (0, 1))

    x, y = vertices(curve_paths(panel)[0])[1:-1].T
    expected = run("resample", FLOW, "--at", ",".join(map(str, to_x(x))), "--extrapolate", "clamp")
    assert to_y(y) == pytest.approx(expected.column(), abs=0.01)
    ticks = [t for t in panel.findall("{*}text[@text-anchor='end']") if t.text != "degree"]
    assert len(ticks) >= 3
    for tick in ticks:
        assert to_y(float(tick.get("y")) - 4) == pytest.approx(float(tick.text), abs=0.01)


def test_each_segment_shows_its_degree():
    labels = plot(FLOW).findall(".//{*}text[@class='degree']")
    labels.sort(key=lambda label: float(label.get("x")))
    assert [label.text for label in labels] == [row[-1] for row in run("fit", FLOW).rows[:-1]]


def test_the_picture_in_the_manual_is_current():
    command = re.search(
        r"holdform (plot .*) -o docs/convexity.svg", (ROOT / "docs/command-line.md").read_text()
    )
    words = [ROOT / word if "/" in word else word for word in command[1].split()]
    kept = ET.parse(ROOT / "docs/convexity.svg").getroot()
    assert texts(plot(*words[1:])) == texts(kept)
    assert {"cubic/pchip", "shape lost", "first derivative"} <= set(texts(kept))
    assert "shape lost" not in texts(plot(FLOW))


def test_choosing_curves():
    assert titles(plot(PROFILES)) == ["station=shelf", "station=slope", "station=ocean"]
    assert titles(plot(PROFILES, "--first", 1)) == ["station=shelf"]
    assert titles(plot(PROFILES, "--only", "ocean", "--only", "shelf")) == [
        "station=ocean",
        "station=shelf",
    ]
    table = write("a.csv", "a,b,x,y\n" + "".join(f"k,{i // 2},{i},{i}\n" for i in range(40)))
    assert titles(plot(table, "--curve", "a,b", "--only", "k,17")) == ["a=k, b=17"]
    assert "the first 12 of 20 curves" in run("plot", table, "--curve", "a,b").err


def test_names_stay_text():
    name = "</text><script>&amp;]]>\x1b\uffff"
    svg = plot(write("a.csv", f"id,<x>,a&b\n{name},0,0\n{name},1,1\n"))
    assert not svg.findall(".//{*}script")
    assert titles(svg)[0].startswith("id=</text><script>&amp;]]>")
    assert {"<x>", "a&b"} <= set(texts(svg))


@pytest.mark.parametrize(
    "y", [(5, 5, 5), (0, 0, 0), (1e-310, 2e-310, 0), (1e200, -3e200, 0), (1e9, 1e9 + 1e-4, 1e9)]
)
def test_any_range_has_distinct_ticks(y):
    table = write("a.csv", "x,y\n" + "".join(f"{i},{value!r}\n" for i, value in enumerate(y)))
    ticks = texts(plot(table, "--derivative", 2), ".//{*}text[@text-anchor='end']")
    assert len(set(ticks)) == len(ticks) >= 3


@pytest.mark.parametrize(
    ("first", "last", "tick"),
    [
        ("1990-03-01", "2024-01-05", "2010"),
        ("2024-01-10", "2024-11-20", "2024-07"),
        ("2024-01-10", "2024-01-13", "2024-01-12"),
        ("2024-01-10T05:00", "2024-01-10T13:00", "12:00:00"),
    ],
)
def test_dates_label_the_axis(first, last, tick):
    assert tick in texts(plot(write("a.csv", f"t,y\n{first},1\n{last},2\n")))


def test_a_gap_breaks_the_line_and_a_failed_curve_says_why():
    table = write("a.csv", "id,x,y\na,0,0\na,1,1\na,9,2\na,10,5\nb,0,1\n")
    split, failed = plot(table, "--max-gap", 2, status=3).findall("{*}g")
    assert curve_paths(split)[0].count("M") == 2
    assert not curve_paths(failed)
    assert any(text.startswith("failed: too few points") for text in texts(failed))


def test_a_long_curve_makes_a_small_file():
    np.save("y.npy", np.random.default_rng(2).normal(size=50_000).cumsum())
    np.save("x.npy", np.arange(50_000.0))
    run("plot", "y.npy", "--x-file", "x.npy", "-o", "a.svg")
    assert Path("a.svg").stat().st_size < 1_000_000


def test_wrong_usage_writes_nothing():
    refuses(
        "plot", PROFILES, "--only", "lake", "-o", "a.svg", saying=["'lake'", "'shelf'"], status=2
    )
    refuses("plot", PROFILES, "-o", "a.png", saying=".svg", status=2)
    refuses("plot", PROFILES, "--first", 10**6, saying="limit", status=2)
    assert files() == []
