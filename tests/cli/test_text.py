"""Tables as people save them: the right points, or a message that names the cause."""

import gzip

import pytest
from harness import refuses, run, write

CLEAN = "site,depth,temp\nbé,0,1200.5\nbé,10.5,-3\nbé,2000,0.25\na,0,1\na,1,2\n"
POINTS = [["bé", "0", "1200.5"], ["bé", "10.5", "-3"], ["bé", "2000", "0.25"]]
POINTS += [["a", "0", "1"], ["a", "1", "2"]]
NAMED = ("--curve", "site", "--x", "depth", "--y", "temp")
HEAD, BODY = CLEAN.split("\n", 1)
EUROPEAN = CLEAN.replace(",", ";").replace(".", ",")


def points(content, *options):
    return [row[:-2] for row in run("fit", write("in.csv", content), *options).rows]


SAME_TABLE = {
    "clean": CLEAN,
    "bom": CLEAN.encode("utf-8-sig"),
    "utf-16": CLEAN.encode("utf-16"),
    "utf-16 big-endian": ("\ufeff" + CLEAN).encode("utf-16-be"),
    "utf-16 without a mark": CLEAN.encode("utf-16-le"),
    "utf-32": CLEAN.encode("utf-32"),
    "windows-1252": CLEAN.encode("cp1252"),
    "one decomposed accent": CLEAN.replace("é", "e\u0301", 1),
    "crlf": CLEAN.replace("\n", "\r\n"),
    "cr": CLEAN.replace("\n", "\r"),
    "no last line end": CLEAN.rstrip(),
    "gzip": gzip.compress(CLEAN.encode()),
    "gzip members": gzip.compress(CLEAN[:30].encode()) + gzip.compress(CLEAN[30:].encode()),
    "gzip of utf-16": gzip.compress(CLEAN.encode("utf-16")),
    "semicolons": CLEAN.replace(",", ";"),
    "tabs": CLEAN.replace(",", "\t"),
    "bars": CLEAN.replace(",", "|"),
    "spaces": "  " + CLEAN.replace(",", "   ").replace("\n", " \n  "),
    "padding": CLEAN.replace(",", " ,\t"),
    "sep line": "sep=;\n" + CLEAN.replace(",", ";"),
    "all quoted": '"' + CLEAN.rstrip().replace(",", '", "').replace("\n", '"\n"') + '"\n',
    "decimal comma": EUROPEAN,
    "decimal comma and tabs": EUROPEAN.replace(";", "\t"),
    "decimal comma and spaces": EUROPEAN.replace(";", " "),
    "quoted decimal comma": '"' + EUROPEAN.rstrip().replace(";", '","').replace("\n", '"\n"') + '"',
    "thousands commas": CLEAN.replace("1200.5", '"1,200.5"').replace("2000", '"2,000"'),
    "thousands points": EUROPEAN.replace("1200", "1.200").replace("2000", "2.000"),
    "thousands spaces": EUROPEAN.replace("1200", "1\u202f200").replace("2000", "2 000"),
    "thousands apostrophes": CLEAN.replace("1200", "1'200"),
    "fortran exponents": CLEAN.replace("10.5", "0.105D+02").replace("0.25", "+25d-2"),
    "unicode minus": CLEAN.replace("-3", "−3").replace("0.25", "2.5e−1"),
    "titles": 'Cruise 12 of 2024\n"Ship, crew",14\n\n' + CLEAN,
    "padded title": "Temperatures,,\nExported,2024-01-31,\n,,\n" + CLEAN,
    "comments": '# a 5" probe, "new\n' + CLEAN.replace("a,0", "# second cast\na,0"),
    "header in a comment": "# " + CLEAN,
    "header in a comment, spaces": "# " + CLEAN.replace(",", " "),
    "row numbers": f",{HEAD}\n" + "".join(f"{i},{row}\n" for i, row in enumerate(BODY.split())),
    "group names": ",measured,\n" + CLEAN,
    "units": f"{HEAD}\n,m,°C\n{BODY}",
    "other case": f" SITE , Depth ,TEMP\n{BODY}",
    "empty rows": CLEAN.replace("\na,", "\n\n  \n,,\na,"),
    "trailing separators": CLEAN.replace("\n", ",\n"),
    "trailing separators on rows": HEAD + "\n" + BODY.replace("\n", ",\n"),
    "end marker": CLEAN + "END_DATA\n\n",
    "shuffled": f"{HEAD}\nbé,2000,0.25\na,1,2\nbé,0,1200.5\na,0,1\nbé,10.5,-3\n",
    "missing values": CLEAN + "".join(f"a,5,{w}\n" for w in ["", "NA", "n/a", "#N/A", "null", "-"]),
    "missing in the first rows": f"{HEAD}\nbé,,\nbé,7,NaN\n{BODY}",
}


@pytest.mark.parametrize("options", [(), NAMED], ids=["by position", "by name"])
@pytest.mark.parametrize("form", SAME_TABLE)
def test_same_table(form, options):
    result = run("fit", write("in.csv", SAME_TABLE[form]), *options)
    assert [name.lower() for name in result.header[:3]] == HEAD.split(",")
    assert [row[:3] for row in result.rows] == POINTS


def test_no_header():
    assert points(BODY) == POINTS
    assert points("A title\n" + BODY) == POINTS
    assert points(BODY.replace("\n", ",9\n"), "--curve", 1, "--x", 2, "--y", 3) == POINTS
    assert run("fit", "-", stdin=BODY).header[:3] == ["curve", "x", "y"]


def test_the_header_decides_between_separators():
    assert points("x y\n1,5 2,5\n2,5 3,5\n") == [["1.5", "2.5"], ["2.5", "3.5"]]
    assert points("c,x,y\na|1|2|b,1,2\na|1|2|b,2,3\n")[0] == ["a|1|2|b", "1", "2"]


def test_which_columns():
    assert points('"","t","v"\n"1",5,2\n"2",6,3\n') == [["5", "2"], ["6", "3"]]
    assert points(",t,v\n1,5,2\n1,6,3\n") == [["1", "5", "2"], ["1", "6", "3"]]
    assert points("y,x,curve\n5,0,a\n6,1,a\n") == [["a", "0", "5"], ["a", "1", "6"]]
    three = "depth,temp,2019\n0,5,30\n1,6,31\n"
    assert points(three, "--x", "depth", "--y", "temp") == [["0", "5"], ["1", "6"]]
    assert points(three, "--x", "temp", "--y", "2019", "--curve", "") == [["5", "30"], ["6", "31"]]
    refuses("fit", "-", stdin="a,b,c,d\n1,2,3,4\n", status=2, saying=["--x", "'a', 'b', 'c', 'd'"])
    refuses("fit", "-", "--x", "t", stdin="t,t\n1,2\n", status=2, saying="both called")


@pytest.mark.parametrize(
    ("name", "printed"),
    [
        ('"a, ""b""\r\nc"', 'a, "b"\nc'),
        ("Station 1", "Station 1"),
        ("007", "007"),
        ("#7", "#7"),
        ("NA", "NA"),
        ("END", "END"),
        ("-1.5", "-1.5"),
        ("+3", "+3"),
        ("=1+1", "'=1+1"),
        ("@SUM(A1)", "'@SUM(A1)"),
        ("-inf", "'-inf"),
        ("+A1", "'+A1"),
        ("\x1b[2Jx\x9b\u202e", r"\x1b[2Jx\x9b\u202e"),
    ],
)
def test_names_stay_text(name, printed):
    assert points(f"c,x,y\n{name},0,1\n{name},1,2\n") == [[printed, "0", "1"], [printed, "1", "2"]]


def test_control_characters_never_reach_the_terminal():
    for table, status in [("c\x07,x,y\n\x1b[2J,0,1\n", 3), ("c,x,y\na,0,1\na,1,\x1b]0;t\x07\n", 1)]:
        result = run("fit", "-", stdin=table, status=status)
        assert "\\x1b" in result.err
        assert (result.out + result.err).replace("\n", "").isprintable()


@pytest.mark.parametrize(
    ("table", "saying"),
    [
        (CLEAN.replace("-3", "3x"), ["line 3, column 3", "'3x'"]),
        (CLEAN.replace("bé,0,", "bé,about 0,"), ["line 2, column 2"]),
        (CLEAN.replace("0,1200.5", "low,high"), ["line 2, column 2"]),
        (CLEAN.replace("-3", '"1"2'), ["line 3"]),
        (CLEAN.replace("-3", "0x10"), ["line 3"]),
        (CLEAN.replace("-3", "1 2"), ["line 3"]),
        (CLEAN.replace("1200.5", "1,200.5"), ["line 2", "4 fields"]),
        (CLEAN.replace("1200.5", "1,200.5").replace("\n", ",\n"), ["line 2", "fields"]),
        (CLEAN.replace(",-3", ""), ["line 3", "2 fields"]),
        (CLEAN + "a", ["line 7", "1 field"]),
        (CLEAN + "END_DATA\na,5,5\n", ["line 8", "end marker"]),
        (CLEAN + CLEAN, ["line 7"]),
        (CLEAN.replace("a,0", '"a,0'), ["line 5", "quote"]),
        (CLEAN.replace("bé,10.5", ",10.5"), ["line 3", "name is empty"]),
        ("x,y\n0,1\n#DIV/0!,2\n3,4\n", ["line 3"]),
        ("x,y\n0,1\n#####,2\n3,4\n", ["line 3"]),
        ("x;y\n0;1,5\n1;2.5\n", ["line 3", "--decimal"]),
        ("x;y\n0;1.234\n1;2\n", ["line 2", "--decimal"]),
        ('x,y\n0,"1,234"\n1,2\n', ["line 2", "--decimal"]),
        ("", ["empty"]),
        (HEAD, ["no rows"]),
        ("1\n2\n3\n", ["one column"]),
        (b"PK\x03\x04rest", [".xlsx"]),
        (gzip.compress(CLEAN.encode())[:-5], ["cut short"]),
        (CLEAN.encode("utf-16")[:-1], ["UTF-16"]),
    ],
    ids=range(25),
)
def test_faults_are_named(table, saying):
    refuses("fit", write("in.csv", table), saying=["in.csv", *saying])


def test_a_stray_comma_is_not_hidden_by_trailing_separators():
    table = "site,depth,temp,\na,0,1,200.5,\na,1,1,300.5,\n"
    refuses("fit", "-", *NAMED, stdin=table, saying="line 2")


def test_options_settle_what_is_ambiguous():
    assert points("x;y\n0;1.234\n1;2\n", "--decimal", "point")[0] == ["0", "1.234"]
    assert points("x;y\n0;1.234\n1;2\n", "--decimal", "comma")[0] == ["0", "1234"]
    assert points(CLEAN.replace(",", ":"), "--separator", ":") == POINTS
    assert points("position,12.5,40.1\n" + CLEAN, "--header", 2) == POINTS
    assert points("Жук,0,1\nЖук,1,2\n".encode("koi8-r"), "--encoding", "koi8-r")[0][0] == "Жук"
    assert points(CLEAN + "a,5,bdl\na,-9.0,3\n", "--missing", "BDL", "--missing", -9) == POINTS


@pytest.mark.parametrize(
    ("table", "note"),
    [
        (CLEAN.encode("cp1252"), "--encoding"),
        (CLEAN + "a,7,-999\n", "--missing=-999"),
        (CLEAN + "A,0,1\nA,1,2\n", "look alike"),
        (CLEAN + "# a,7,1\n", "line 7: skipped as a comment"),
        ("x,y\nm,K\n0,1\n1,2\n", "line 2: skipped as a row of units"),
        ("x\ty\n1\t1.234\n2\t2.500\n", "--decimal"),
        ("x,y\n20240131,1\n20240201,2\n", "--date-order"),
    ],
)
def test_doubts_are_noted(table, note):
    assert note in run("fit", write("in.csv", table)).err


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_fault_far_down_has_the_right_line(end):
    rows = [f'"c{i // 9}",{i},"{i}"' for i in range(70_000)]
    table = end.join(["c,x,y", *rows, "z,1,oops"])
    refuses("fit", "-", stdin=table, saying="line 70002, column 3")


def test_a_curve_that_resumes_far_down_is_one_curve():
    rows = "".join(f"{i},0,0\n{i},1,1\n" for i in range(70_000))
    result = run("resample", "-", "--at", 2, stdin=f"c,x,y\n{rows}5,2,7\n")
    assert len(result.rows) == 70_000
    assert result.rows[4:7] == [["4", "2", "nan"], ["5", "2", "7"], ["6", "2", "nan"]]


def test_rows_in_order_of_x_not_of_curve():
    rows = "".join(f"{i},{x},{i * x}\n" for x in (2, 0, 1) for i in range(7000))
    assert run("resample", "-", "--at", 1.5, stdin=rows).column() == [1.5 * i for i in range(7000)]


WIDE = [["a", "1", "5"], ["a", "2", "6"], ["a", "4", "7"], ["b", "1", "8"], ["b", "4", "9"]]


@pytest.mark.parametrize(
    ("table", "options"),
    [
        ("id,1,2,4\na,5,6,7\nb,8,,9\n", ()),
        (",1,2,4,\na,5,6,7,\nb,8,,9,\n", ()),
        ("Yields,,,\nSource,a bank,,\nid,4,2,1\na,7,6,5\nb,9,NA,8\n", ()),
        ("id;1,0;2,0;4,0\na;5;6;7\nb;8;;9\n", ()),
        ("id,note,1,2,4\na,p,5,6,7\nb,q,8,,9\n", ("--curve", "id")),
        ("id,1 Mo,2 Mo,4 Mo\na,5,6,7\nb,8,,9\n", ("--x-values", "1,2,4")),
        ("id,10,20,40\na,5,6,7\nb,8,,9\n", ("--x-values", "1,2,4")),
        ("pile,1.0,2.0,4.0\na,5,6,7\nb,8,,9\n", ("--x-values", "1,2,4")),
        ("a,5,6,7\nb,8,,9\n", ("--x-values", "1,2,4")),
    ],
)
def test_wide(table, options):
    assert points(table, "--wide", *options) == WIDE


def test_each_wide_row_is_a_curve():
    assert [row[0] for row in points("1,2\n5,6\n7,8\n", "--wide")] == ["0", "0", "1", "1"]
    assert [row[2] for row in points("id,1,2\na,5,6\na,7,8\n", "--wide")] == ["5", "6", "7", "8"]


def test_wide_doubts_are_noted():
    said = run("fit", "-", "--wide", stdin="id,surface,10,20\na,1,2,3\nTotal,1,2,3\n").err
    assert "column 2 holds numbers" in said
    assert "'Total,1', is taken as a curve" in said


def test_wide_faults():
    table = write("in.csv", "id,1 Mo,2 Mo,4 Mo\na,5,6,7\nb,8,,9\n")
    refuses("fit", table, "--wide", status=2, saying="--x-values")
    refuses("fit", table, "--wide", "--x-values", "2,4", status=2, saying="2 values")
    refuses("fit", "-", "--wide", stdin="id,1,2,sum\na,5,6,11\n", saying="line 1, column 4")
    refuses("fit", "-", "--wide", stdin="1 2 4\na 5 6 7\nb 8 1 9\n", saying="line 2")
