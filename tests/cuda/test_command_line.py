"""The program's use of GPUs: linked to the emulator, and as built where no GPU is visible."""

import os
import re
import subprocess
from pathlib import Path

SAMPLE = Path(__file__).parents[2] / "examples" / "profiles.csv"
RESAMPLE = ("resample", str(SAMPLE), "--points", "7")


def run(program, *arguments):
    return subprocess.run(
        [os.environ[program], *arguments],
        capture_output=True,
        text=True,
        check=False,
        env=os.environ | {"CUDA_VISIBLE_DEVICES": ""},
    )


def emulated(*arguments):
    return run("HOLDFORM_EMULATED_PROGRAM", *arguments)


def without_gpu(*arguments):
    return run("HOLDFORM_PROGRAM", *arguments)


def test_the_gpu_prints_what_the_cpu_does():
    on_gpu = emulated(*RESAMPLE, "--backend", "cuda")
    assert on_gpu.returncode == 0
    assert on_gpu.stdout == without_gpu(*RESAMPLE).stdout


def test_asking_for_an_absent_gpu_names_the_cause():
    for verb in (RESAMPLE, ("bench",)):
        result = without_gpu(*verb, "--backend", "cuda")
        assert (result.returncode, result.stdout) == (1, "")
        assert re.search("cannot use CUDA: .*(driver|no CUDA device)", result.stderr)


def test_the_program_needs_no_cuda_library_to_start():
    libraries = subprocess.check_output(["ldd", os.environ["HOLDFORM_PROGRAM"]], text=True)
    assert not re.search("libcuda|libnv", libraries)


def test_self_test_compares_each_gpu_with_the_cpu():
    result = emulated("info", "--self-test")
    assert result.returncode == 0
    assert re.search(r"^test gpu 0 +ok", result.stdout, re.M)


def test_bench_reports_each_back_end():
    result = emulated("bench", "--curves", "64")
    assert result.returncode == 0
    for heading in ("cpu", "data on the device", "data on the host"):
        assert re.search(rf"{heading}.*\n.*\n(  (fit|resample) \w+ +\d+ .*%\n){{4}}", result.stdout)
