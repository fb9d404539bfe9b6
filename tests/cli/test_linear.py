"""Chords and steps on the command line."""

import json

from harness import refuses, run

CODED = "x,y\n0,1\n1,1\n2,4\n3,2\n"


def linear(verb, *options):
    return run(verb, "-", "--family", "linear", *options, stdin=CODED)


def test_coded_values():
    assert linear("resample", "--at", 1.25).column(-1) == [1.75]
    assert linear("resample", "--at", 1.25, "--slopes", "nearest").column(-1) == [1]


def test_a_step_has_its_code_for_a_degree():
    assert [row[-1] for row in linear("fit", "--slopes", "next").rows] == ["-2", "-2", "-2", ""]


def test_a_step_is_exported_as_level_lines():
    result = linear("fit", "--slopes", "previous", "--bezier", "all")
    assert result.column(-2) == [0, 1, 1, 2, 2, 3]
    assert result.column(-1) == [1, 1, 1, 1, 4, 4]


def test_check_gives_no_polyline_the_prize_for_fairness():
    report = json.loads(run("check", "-", "--slopes", "chord,pchip", "--json", stdin=CODED).out)
    assert [rule["d2_integral"] is None for rule in report["rules"]] == [True, False]
    assert " step " in linear("check").out


def test_there_are_no_end_slopes_to_give():
    options = ["--family", "linear", "--end-slopes", "0,"]
    refuses("fit", "-", *options, stdin=CODED, saying="chord takes none", status=2)
