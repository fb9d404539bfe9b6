import json
from pathlib import Path

import numpy as np
import pytest
from harness import DATA, ROOT, refuses, run, write
from scipy.interpolate import PchipInterpolator

FLOW = ROOT / "examples" / "flow.csv"


def findings(*arguments, **how):
    report = json.loads(run("check", *arguments, "--json", **how).out)
    return {f"{rule['family']}/{rule['slopes']}": rule for rule in report["rules"]}


def test_shows_where_pchip_loses_convexity():
    table = write(
        "a.csv",
        'id,x,y\n"a ""b""\\",0,0\n'
        + "".join(f'"a ""b""\\",{x},{y}\n' for x, y in [(1, 1), (2, 2.1), (3, 10)]),
    )
    rules = findings(table)
    assert rules["variable/opt"]["convexity_breaks"] == 0
    assert rules["variable/minimal"]["degrees"] == {"3": 3}
    assert rules["cubic/pchip"]["first_breaks"] == [
        {"criterion": "convexity", "curve": ['a "b"\\'], "from": 1, "to": 2}
    ]
    assert 'cubic/pchip loses convexity on id=a "b"\\, from 1 to 2' in run("check", table).out


def test_the_table_has_the_numbers_of_the_json_and_marks_the_lowest():
    rules = findings(FLOW, "--slopes", "opt,minimal")
    lines = [
        line.split() for line in run("check", FLOW, "--slopes", "opt,minimal").out.splitlines()
    ]
    for measure in ["highest_degree", "d2_integral", "curvature_jump_sum", "left_out_rms"]:
        start, heading = next((i, line) for i, line in enumerate(lines) if measure in line)
        cells = {
            row[0]: row[heading.index(measure) - len(heading)]
            for row in lines[start + 1 : start + 3]
        }
        lowest = min(rule[measure] for rule in rules.values())
        for label, rule in rules.items():
            assert float(cells[label].rstrip("*")) == pytest.approx(rule[measure], rel=1e-3)
            assert cells[label].endswith("*") == (rule[measure] == lowest)


def test_choosing_rules():
    every = list(findings(FLOW))
    assert {"variable/brodlie", "cubic/brodlie", "quadratic/butland"} <= set(every)
    for family in ["variable", "cubic"]:
        assert list(findings(FLOW, "--family", family)) == [
            r for r in every if r.startswith(family)
        ]
    chosen = findings(FLOW, "--slopes", "pchip, brodlie,cubic/brodlie,pchip")
    assert list(chosen) == ["cubic/pchip", "variable/brodlie", "cubic/brodlie"]
    assert list(findings(FLOW, "--family", "cubic", "--slopes", "brodlie")) == ["cubic/brodlie"]


def test_measures_of_many_batches_match_scipy():
    x = np.arange(9.0)
    y = np.random.default_rng(1).random((40_000, 9)).cumsum(axis=1)
    np.save("x.npy", x)
    np.save("y.npy", y)
    run(
        "check", "y.npy", "--x-file", "x.npy", "--slopes", "pchip", "--threads", 1, "-o", "out.json"
    )
    (rule,) = json.loads(Path("out.json").read_text())["rules"]
    misses = PchipInterpolator(x[::2], y[:, ::2], axis=1)(x[1::2]) - y[:, 1::2]
    assert rule["left_out_rms"] == pytest.approx(np.sqrt(np.mean(misses**2)), rel=1e-10)
    assert rule["left_out_max"] == pytest.approx(np.abs(misses).max(), rel=1e-10)
    rate, start = PchipInterpolator(x, y, axis=1).derivative(2).c
    assert rule["d2_jump_sum"] == pytest.approx(np.abs(start[1:] - (start + rate)[:-1]).sum())
    assert rule["d2_integral"] == pytest.approx((start**2 + start * rate + rate**2 / 3).sum())
    assert rule["degrees"] == {"3": 8 * 40_000}


def test_a_failed_curve_is_named_and_the_rest_are_judged():
    table = write("a.csv", "id,x,y\nlone,0,0\nb,0,0\nb,1,1e200\nb,2,0\n")
    result = run("check", table, "--slopes", "opt", "--json", status=3)
    assert "id=lone failed" in result.err
    (rule,) = json.loads(result.out)["rules"]
    assert (rule["failed"], rule["intervals"], rule["d2_integral"]) == (1, 2, None)


def test_tension_goes_to_the_rules_that_take_it():
    table = write("a.csv", "x,y,t\n0,0,9\n1,1,9\n2,3,9\n3,4,9\n4,9,9\n")
    job = (table, "--x", "x", "--y", "y", "--curve", "", "--slopes", "opt,slop")
    plain, tense = findings(*job), findings(*job, "--tension", "t")
    assert plain["variable/opt"] == tense["variable/opt"]
    assert plain["cubic/slop"]["d2_integral"] != tense["cubic/slop"]["d2_integral"]


def test_wrong_usage():
    refuses("check", FLOW, "--slopes", "opt,best", saying="'best' is not a rule", status=2)
    refuses("check", FLOW, "--slopes", "cubic/opt", saying="cubic family", status=2)
    refuses("check", FLOW, "--zeta", 2, saying="zeta", status=2)
    refuses("check", FLOW, "-o", "a.npy", saying="text or JSON", status=2)


@pytest.mark.skipif(not DATA.is_dir(), reason="the real data sets are not beside the checkout")
def test_real_yields():
    months = "1,2,3,4,6,12,24,36,60,84,120,240,360"
    job = (DATA / "treasury_yields.csv", "--wide", "--x-values", months)
    rules = findings(*job, "--slopes", "pchip,opt,minimal", status=3)
    assert rules.pop("cubic/pchip")["left_out_rms"] == pytest.approx(0.0789, abs=5e-5)
    for rule in rules.values():
        assert rule["first_breaks"] == []


def test_opens_with_the_most_accurate_rule_that_kept_the_shape():
    report = json.loads(run("check", FLOW, "--json").out)
    best = report["recommended"]
    steps = ("nearest", "previous", "next")
    errors = [
        rule["left_out_rms"]
        for rule in report["rules"]
        if not rule["first_breaks"] and not rule["failed"] and rule["slopes"] not in steps
    ]
    assert best["left_out_rms"] == pytest.approx(min(errors), rel=1e-9)
    assert len(errors) < len(report["rules"])
    opening, _, smooth, *_ = run("check", FLOW).out.splitlines()
    assert f"the best smooth rule, has {sorted(errors)[1]:.4g}," in smooth
    assert opening.endswith(f"{best['family']}/{best['slopes']}: {best['flags']}")
    (rule,) = findings(FLOW, *best["flags"].split()).values()
    assert (rule["left_out_rms"], rule["first_breaks"]) == (best["left_out_rms"], [])


def test_recommends_only_a_rule_that_keeps_what_is_asked():
    table = write("a.csv", "x,y\n0,0\n1,1\n2,2.1\n3,10\n")
    job = ("check", table, "--slopes", "pchip,natural")
    assert json.loads(run(*job, "--json").out)["recommended"] is None
    assert "cubic/pchip has" in run(*job).out
    assert json.loads(run(*job, "--json", "--no-convexity").out)["recommended"]["slopes"] == "pchip"
    assert run("check", write("b.csv", "x,y\n0,0\n1,1\n")).out.startswith("No rule is recommended")


def test_the_recommended_flags_select_the_variant_that_was_measured():
    job = ("check", ROOT / "examples" / "profiles.csv", "--json")
    best = json.loads(run(*job, "--require-convexity", "--slopes", "pruess,smoothest").out)
    best = best["recommended"]
    assert best["flags"] == "--family cubic --slopes pruess --require-convexity"
    (rule,) = json.loads(run(*job, *best["flags"].split()).out)["rules"]
    assert rule["left_out_rms"] == best["left_out_rms"]
