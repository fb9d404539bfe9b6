"""scripts/run, as the README's first command uses it."""

import os
import shutil
import subprocess

import pytest
from outside import BUILD, ROOT


@pytest.mark.skipif(BUILD.resolve() != ROOT / "build", reason="scripts/run uses build/")
def test_run_is_the_program_and_nothing_more(tmp_path):
    (tmp_path / "link").symlink_to(ROOT / "scripts/run")
    (tmp_path / "at here.txt").write_text("1\n")
    curves = "curve,x,y\na,0,0\na,2,4\nb,0,1\n"
    result = subprocess.run(
        ["./link", "resample", "-", "--at-file", "at here.txt"],
        cwd=tmp_path,
        input=curves,
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stdout) == (3, "curve,x,y\na,1,2\n"), result.stderr


def test_without_apt_the_missing_packages_are_named(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    tools = tmp_path / "bin"
    tools.mkdir()
    for tool in ("bash", "awk", "dirname", "readlink", "mkdir", "c++"):
        (tools / tool).symlink_to(shutil.which(tool))
    result = subprocess.run(
        [tmp_path / "scripts/run", "info"],
        env={"PATH": os.fspath(tools)},
        capture_output=True,
        text=True,
    )
    assert (result.returncode, result.stdout) == (1, "")
    assert "Missing, by their Debian names: cmake ninja-build" in result.stderr
