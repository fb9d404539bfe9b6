import re

from harness import run


def test_bench_figures_agree_with_each_other():
    out = run("bench", "--backend", "cpu", "--curves", 2000, "--threads", 1).out
    assert out.startswith("2,000 curves of 32 points")
    rows = re.findall(r"^  (fit|resample) \w+ +(\d+) +([\d.]+) +\d+%$", out, re.M)
    assert len(rows) == 4
    for job, curves, gigabytes in rows:
        bytes_per_curve = {"fit": 896, "resample": 1024}[job]
        assert abs(int(curves) * bytes_per_curve / 1e9 - float(gigabytes)) <= 0.051


def test_self_test_passes_on_each_instruction_set():
    out = run("info", "--self-test").out
    assert re.search(r"^test baseline +ok", out, re.M)
    assert "FAILED" not in out
