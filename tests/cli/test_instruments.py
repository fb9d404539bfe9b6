"""Casts, well logs and soundings as their programs write them. The numbers are made up."""

import gzip

import pytest
from harness import refuses, run, write

CNV_HEAD = """\
* Sea-Bird SBE 9 Data File:
* FileName = C:\\casts\\c012.hex
*
** Station: 12, "north
# nquan = 4
# nvalues = 4
# name 0 = prDM: Pressure, Digiquartz [db]
# name 1 = t090C: Temperature [ITS-90, deg C]
# name 2 = sigma-é00: Density [sigma-theta, kg/m^3]
# name 3 = flag:  0.000e+00
# span 0 =      0.000,     30.000
# bad_flag = -9.990e-29
# <Sensors count="2" >
# file_type = ascii
*END*
"""
CNV = f"""{CNV_HEAD}\
      0.000    20.0000    24.0000  0.000e+00
     10.000 -9.990e-29    25.0000  0.000e+00
     20.000    16.0000-218.764914  0.000e+00
     30.000    14.0000    27.0000  0.000e+00
"""

LAS_HEAD = """\
# Written by hand
~VERSION INFORMATION
 VERS.        2.0 : CWLS LOG ASCII STANDARD
 WRAP.        {wrap} : LINES PER DEPTH STEP
~Well
#MNEM.UNIT   DATA   DESCRIPTION
 STRT.M    30.0 : START
 NULL.  -999.25 : NULL VALUE
 DATE.  12:30:00 : LOG TIME
~Curve
 DEPT.M              : 1 DEPTH
 GR  .GAPI  45 310 01 00 : 2 GAMMA RAY
 RHOB.K/M3           : 3 DENSITY
~Parameter
 NULL.  16 : NOT THE WELL'S
~Other
 Stuck at 625.5 m, "twice
~A  Depth Gamma Density
"""
STEPS = [("30.0", "14.0", "2.5"), ("20.0", "16.0", "2.4"), ("10.0", "-999.2500", "2.3")]
STEPS += [("0.0", "20.0", "2.2")]
LAS = LAS_HEAD.format(wrap="NO") + "".join(" ".join(step) + "\n" for step in STEPS)
WRAPPED = LAS_HEAD.format(wrap="YES") + "".join("{}\n  {}  {}\n".format(*step) for step in STEPS)

NAMES = "   PRES   HGHT   TEMP   DWPT   SKNT\n"
RULE = "-" * 35 + "\n"
TOP = f"{RULE}{NAMES}    hPa     m      C      C    knot\n{RULE}"
LEVELS = """\
 1000.0     80
  900.0   1000   20.0   10.0      5
  800.0   2000           4.0
  700.0   3000   16.0             9
  600.0   4000   14.0   -8.0     11
"""
SOUNDING = f"12345 Anywhere Observations at 00Z 01 Feb 2024\n\n{TOP}{LEVELS}"
INDICES = "Station information and sounding indices\n    Station number: 12345\n   CAPE: 12.5\n"


def page(*hours):
    listings = [
        f"<H2>12345 Anywhere at {hour}Z</H2>\n<PRE>\n{TOP}{LEVELS}</PRE><H3>{INDICES}</PRE>\n"
        for hour in hours
    ]
    return "<HTML>\n<TITLE>Radiosonde Data</TITLE>\n" + "".join(listings) + "<P>The end\n"


CAST = (("prDM", "t090C"), [[0, 20], [20, 16], [30, 14]])
LOG = (("DEPT", "GR"), CAST[1])
ASCENT = (("HGHT", "TEMP"), [[1000, 20], [3000, 16], [4000, 14]])
FILES = {
    "cnv": (CNV, *CAST),
    "las": (LAS, *LOG),
    "las below a title": ("Exported log\n" + LAS, *LOG),
    "wrapped las": (WRAPPED, *LOG),
    "las wrapped anywhere": (LAS.replace("NO :", "YES :").replace(" 2.3", "\n2.3"), *LOG),
    "las that runs together": (LAS.replace("10.0 -999", "10.0-999") + "\x1a", *LOG),
    "las with commas": (LAS.replace(".0", ",0").replace("9.25", "9,25"), *LOG),
    "sounding": (SOUNDING, *ASCENT),
    "sounding with indices": (SOUNDING + INDICES, *ASCENT),
    "web page": (page("00"), *ASCENT),
    "no rules": (NAMES + LEVELS, *ASCENT),
    "names in a comment": ("# One  of  two\n#" + NAMES[1:] + LEVELS, *ASCENT),
    "no rules, a title": ("Ascent of the day\n" + NAMES + LEVELS, *ASCENT),
    "padded lines": ("".join(f"{line:35}\n" for line in SOUNDING.splitlines()), *ASCENT),
}
SAVED = {
    "utf-8": str.encode,
    "windows": lambda text: text.replace("\n", "\r\n").encode("cp1252"),
    "utf-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: gzip.compress(text.rstrip("\n").encode("utf-8-sig")),
}


@pytest.mark.parametrize("saved", SAVED)
@pytest.mark.parametrize("kind", FILES)
def test_names_and_missing_values_come_from_the_header(kind, saved):
    text, (x, y), points = FILES[kind]
    result = run("fit", "-", "--x", x, "--y", y, stdin=SAVED[saved](text))
    assert result.header[:2] == [x, y]
    assert [[float(cell) for cell in row[:2]] for row in result.rows] == points
    assert "--missing" not in result.err


def test_cnv():
    cast = write("a.cnv", CNV.encode("cp1252"))
    assert run("resample", cast, "--x", 1, "--y", "sigma-é00", "--at", 20).column() == [-218.764914]
    other = write("b.cnv", CNV.replace("14.0000    27.0000  0.000e+00", "15 27 -9.990e-29"))
    result = run("resample", cast, other, "--x", "prDM", "--y", "t090C", "--at", 30)
    assert result.out == "file,prDM,t090C\na.cnv,30,14\nb.cnv,30,15\n"
    assert "b.cnv: scans marked bad in the column 'flag' are kept: 1" in result.err
    refuses("fit", cast, status=2, saying=["--x", "'prDM', 't090C', 'sigma-é00', 'flag'"])
    refuses("fit", cast, "--wide", status=2, saying="--wide")


def test_a_log_is_one_curve_along_its_index():
    result = run("resample", "-", "--y", "GR,RHOB", "--at", 10, stdin=WRAPPED)
    assert result.out == "DEPT,GR,RHOB\n10,18,2.3\n"
    assert run("resample", "-", "--x", "RHOB", "--y", "GR", "--at", 2.4, stdin=LAS).column() == [16]


def test_each_listing_in_a_file_is_a_curve():
    job = ("resample", "-", "--x", "PRES", "--y", "DWPT", "--at", 700)
    assert run(*job, stdin=page("00", "12")).out == (
        "listing,PRES,DWPT\n12345 Anywhere at 00Z,700,-2\n12345 Anywhere at 12Z,700,-2\n"
    )
    assert len(run(*job, stdin=2 * (TOP + LEVELS)).rows) == 2
    assert "line 12: skipped to the end" in run(*job, stdin=SOUNDING + INDICES).err


def test_a_listing_copied_from_a_browser():
    pasted = SOUNDING.replace(" ", "\u00a0")
    assert run("resample", "-", "--x", 1, "--y", "TEMP", "--at", 800, stdin=pasted).column() == [18]


def test_a_title_that_lines_up_with_the_cells_is_no_header():
    table = "Some  more  data\nz     t\n0     5\n1     6\n"
    assert run("fit", "-", stdin=table).header[:2] == ["z", "t"]


def test_the_last_row_is_kept_with_its_remark():
    table = "z    t    Remarks\n0    5    ok\n1    6\n3    9    sensor 2 drifted badly\n"
    assert run("resample", "-", "--at", 3, stdin=table).rows == [["3", "9"]]


def test_a_row_of_missing_values_does_not_end_a_listing():
    table = "x    y\n---- ----\n0    1\nNaN  NaN\n2    5\n"
    assert run("resample", "-", "--at", 1, stdin=table).column() == [3]


def test_other_fixed_columns():
    table = "Site  Depth (m)  T (°C)  Salt\né     0          5       30\n"
    table += "é     1                  31\né     2          7\n"
    job = ("resample", "-", "--x", "Depth (m)", "--y", "T (°C),Salt", "--at", 1)
    assert run(*job, stdin=table).rows == [["é", "1", "6", "31"]]
    assert run(*job, "--encoding", "cp850", stdin=table.encode("cp850")).column(2) == [6]


@pytest.mark.parametrize(
    ("text", "saying"),
    [
        (CNV.replace("= ascii", "= binary"), "binary"),
        (CNV.replace("# name 1", "# name 7"), "line 8"),
        (CNV + "     40.000    12.0\n", ["line 20", "2 values", "4 columns"]),
        (CNV.replace("14.0000", "14.0x00"), ["line 19", "t090C"]),
        (CNV_HEAD, "no rows"),
        (LAS.replace("2.0 :", "3.0 :"), "LAS 3"),
        (LAS.replace("~A ", "~B "), "no section ~A"),
        (LAS.replace(" 2.4", ""), ["line 20", "2 values"]),
        (LAS + LAS, ["line 24", "~A"]),
        (WRAPPED.replace("  2.4", ""), ["line 24", "lacks a value"]),
        (WRAPPED.replace("2.4", "2.4 7"), ["line 21", "4 values"]),
        (WRAPPED.removesuffix("  2.2\n"), ["line 25", "2 values"]),
        (SOUNDING + "500 5000 3\n", ["line 12", "under one name"]),
        (SOUNDING.replace("  700.0", "sensor lost\n  700.0"), ["line 11", "line 10"]),
        (SOUNDING.replace("3000", "3o00"), ["line 10", "HGHT"]),
        ("a   b   c\n  0   1   2\n  1       3\n  2   3   4\n", "line 3"),
    ],
    ids=range(16),
)
def test_faults_are_named(text, saying):
    refuses("fit", "-", "--x", 1, "--y", 2, stdin=text, saying=saying)
