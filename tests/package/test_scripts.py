"""scripts/run, as the README's first command uses it."""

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


def run_with(folder, real, mocks):
    """Runs a copy of the script on a system that has only these commands."""
    shutil.copytree(ROOT / "scripts", folder / "scripts")
    tools = folder / "bin"
    tools.mkdir()
    for name in ("bash", "awk", "dirname", "readlink", "mkdir", *real):
        (tools / name).symlink_to(shutil.which(name))
    for name, body in mocks.items():
        (tools / name).write_text(f"#!/bin/sh\n{body}\n")
        (tools / name).chmod(0o755)
    result = subprocess.run(
        [folder / "scripts/run", "info"], env={"PATH": str(tools)}, capture_output=True, text=True
    )
    assert (result.returncode, result.stdout) == (1, "")
    return result.stderr


def test_without_apt_the_missing_packages_are_named(tmp_path):
    assert "Missing, by their Debian names: cmake ninja-build" in run_with(tmp_path, ["c++"], {})


def test_apt_is_asked_for_the_missing_packages_that_it_has(tmp_path):
    mocks = {
        "dpkg-query": "echo installed g++; echo config-files cmake; echo installed ninja-build",
        "apt-cache": '[ "$2" != libcli11-dev ]',
        "apt-get": 'echo "apt-get $*"; exit 100',
        "sudo": '[ "$1" = -n ] || exec "$@"',
    }
    messages = run_with(tmp_path, ["env", "cut", "grep", "sed"], mocks)
    assert "installing cmake libcli11-dev libfmt-dev" in messages
    assert "offers no libcli11-dev" in messages
    assert "--no-install-recommends cmake libfmt-dev" in messages
    assert "could not install" in messages
