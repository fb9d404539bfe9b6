"""Runs the real program, and reads what it prints."""

import csv
import io
import os
import resource
import subprocess
from dataclasses import dataclass
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
PROGRAM = os.environ.get("HOLDFORM_PROGRAM", str(ROOT / "build" / "holdform"))
DATA = Path(os.environ.get("HOLDFORM_DATA_DIR", ROOT.parent / "shared" / "data"))

unsanitized = pytest.mark.skipif(
    bool(os.environ.get("HOLDFORM_SANITIZE")), reason="sanitizers take memory and time of their own"
)


@dataclass
class Result:
    status: int
    raw: bytes
    err: str

    @property
    def out(self):
        return self.raw.decode()

    @property
    def header(self):
        return next(csv.reader(io.StringIO(self.out)))

    @property
    def rows(self):
        return list(csv.reader(io.StringIO(self.out)))[1:]

    def column(self, index=-1):
        return [float(row[index]) for row in self.rows]


def run(*arguments, status=0, stdin=b"", limits=None, launcher=(), env=None):
    """Runs holdform in the current folder, and checks its exit status."""

    def set_limits():
        for kind, value in limits.items():
            resource.setrlimit(kind, (value, value))

    done = subprocess.run(
        [*launcher, PROGRAM, *map(str, arguments)],
        input=stdin.encode() if isinstance(stdin, str) else stdin,
        capture_output=True,
        timeout=120,
        preexec_fn=set_limits if limits else None,
        env=os.environ | (env or {}),
    )
    result = Result(done.returncode, done.stdout, done.stderr.decode())
    assert result.status == status, result.err
    return result


def refuses(*arguments, saying, status=1, **how):
    """Checks for one message that holds every phrase in `saying`, and for no results."""
    result = run(*arguments, status=status, **how)
    errors = [line for line in result.err.splitlines() if line.startswith("holdform: error: ")]
    assert len(errors) == 1, result.err
    for phrase in [saying] if isinstance(saying, str) else saying:
        assert phrase in errors[0]
    assert not result.raw


def write(name, content):
    Path(name).write_bytes(content.encode() if isinstance(content, str) else content)
    return name


def write_curve(x, y):
    """One curve, as in.csv."""
    return write("in.csv", "x,y\n" + "".join(f"{a},{b}\n" for a, b in zip(x, y, strict=True)))


def files():
    """All that is in the current folder, hidden files included."""
    return sorted(path.name for path in Path().iterdir())
