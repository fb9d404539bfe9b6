"""Builds and runs the examples as a user would: outside the checkout, with a plain environment."""

import os
import shutil
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("HOLDFORM_BUILD", ROOT / "build"))

# A line that each example prints.
PRINTS = {
    "cpp": "profile 1 (ok): 0.24",
    "c": "quartiles 0: 1 2 4\n",
    "fortran": " 500 hPa:  1.500 g/kg, 0 columns below ground\n",
}


def run(*command, cwd=None, **variables):
    """Returns the standard output. No nvcc is on the path, and no build tree on Python's."""
    folders = os.environ["PATH"].split(os.pathsep)
    path = [f for f in folders if f in ("/usr/bin", "/bin") or not Path(f, "nvcc").exists()]
    environment = os.environ | {"PATH": os.pathsep.join(path), "PYTHONPATH": ""}
    result = subprocess.run(
        [str(word) for word in command],
        cwd=cwd,
        env=environment | {name: str(value) for name, value in variables.items()},
        capture_output=True,
        text=True,
        check=False,
    )
    assert result.returncode == 0, f"{command}\n{result.stdout}\n{result.stderr}"
    return result.stdout


def copy_examples(folder):
    return shutil.copytree(ROOT / "examples", folder / "examples")


def libraries_of(binary):
    """Those that it names itself."""
    words = (line.split() for line in run("objdump", "-p", binary).splitlines())
    return {line[1].split(".")[0] for line in words if line[:1] == ["NEEDED"]}
