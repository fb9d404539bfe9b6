"""An output file appears whole or not at all."""

import gzip
import io
import os
import pty
import resource
import signal
import stat
import subprocess
import time
from pathlib import Path

import numpy as np
import pytest
from harness import PROGRAM, files, refuses, run, write

LINE = "x,y\n0,0\n4,8\n"
JOB = ("resample", "-", "--at", "1")
RESULT = "x,y\n1,2\n"


def test_a_file_is_replaced_and_keeps_its_permissions():
    Path(write("out.csv", "old")).chmod(0o640)
    assert run(*JOB, "-o", "out.csv", stdin=LINE).out == ""
    assert Path("out.csv").read_text() == RESULT
    assert stat.S_IMODE(Path("out.csv").stat().st_mode) == 0o640
    assert files() == ["out.csv"]


def test_a_new_file_follows_the_umask():
    subprocess.run([PROGRAM, *JOB, "-o", "out.csv"], input=LINE.encode(), umask=0o002, check=True)
    assert stat.S_IMODE(Path("out.csv").stat().st_mode) == 0o664


def test_a_link_is_followed_even_to_a_new_file():
    Path("sub").mkdir()
    Path("sub/link.csv").symlink_to("../real.csv")
    run(*JOB, "-o", "sub/link.csv", stdin=LINE)
    assert Path("sub/link.csv").is_symlink()
    assert Path("real.csv").read_text() == RESULT


def test_dev_stdout_writes_where_standard_output_does():
    with Path(write("log", "before\n")).open("a") as log:
        subprocess.run([PROGRAM, *JOB, "-o", "/dev/stdout"], input=LINE.encode(), stdout=log)
    assert Path("log").read_text() == "before\n" + RESULT


def test_a_fifo_is_written_and_stays_a_fifo():
    os.mkfifo("pipe.npy")
    reader = os.open("pipe.npy", os.O_RDONLY | os.O_NONBLOCK)
    run(*JOB, "-o", "pipe.npy", stdin=LINE)
    assert np.load(io.BytesIO(os.read(reader, 4096))).tolist() == [[2]]
    os.close(reader)
    assert Path("pipe.npy").is_fifo()


def test_gzip():
    run("resample", "-", "--points", 40_000, "-o", "out.csv.gz", stdin=LINE)
    plain = run("resample", "-", "--points", 40_000, stdin=LINE).raw
    assert gzip.decompress(Path("out.csv.gz").read_bytes()) == plain


def test_bad_input_touches_nothing():
    write("out.csv", "old")
    refuses(*JOB, "-o", "out.csv", "--report", "report.csv", stdin=LINE + "5,x\n", saying="line 4")
    assert Path("out.csv").read_text() == "old"
    assert files() == ["out.csv"]


def test_bad_paths():
    write("in.csv", LINE)
    Path("alias.csv").symlink_to("in.csv")
    refuses("fit", "in.csv", "-o", "alias.csv", status=2, saying="overwritten")
    refuses("fit", "in.csv", "-o", "a.csv", "--report", "./a.csv", status=2, saying="both")
    refuses("fit", "in.csv", "-o", "nowhere/a.csv", saying="nowhere/a.csv")
    refuses("fit", "in.csv", "-o", "a.csv", "--report", ".", saying="directory")
    refuses("fit", "absent.csv", saying="absent.csv")
    refuses("fit", ".", saying="directory")
    assert files() == ["alias.csv", "in.csv"]


@pytest.mark.parametrize("size", [100, 50_000])
@pytest.mark.parametrize("name", ["out.csv", "out.npy", "out.h5"])
def test_running_out_of_room_keeps_the_old_file(name, size):
    write(name, "old")
    job = ("resample", "-", "--points", 20_000, "-o", name)
    refuses(*job, stdin=LINE, limits={resource.RLIMIT_FSIZE: size}, saying=[name, "too large"])
    assert Path(name).read_text() == "old"
    assert files() == [name]


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="there is no /dev/full")
def test_a_full_device_is_an_error():
    refuses(*JOB, "-o", "/dev/full", stdin=LINE, saying="No space left")


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGHUP])
def test_an_interrupt_leaves_nothing(number):
    write("out.csv", "old")
    with subprocess.Popen(
        [PROGRAM, *JOB, "-o", "out.csv", "--report", "report.csv"],
        stdin=subprocess.PIPE,
        preexec_fn=lambda: signal.signal(number, signal.SIG_DFL),
    ) as process:
        while len(files()) < 3 and process.poll() is None:
            time.sleep(0.01)
        process.send_signal(number)
        assert process.wait() == -number
    assert files() == ["out.csv"]
    assert Path("out.csv").read_text() == "old"


@pytest.mark.parametrize("on_terminal", [True, False])
def test_only_a_terminal_shows_progress(on_terminal):
    np.save("y.npy", np.zeros((2000, 2)))
    ours, theirs = pty.openpty() if on_terminal else os.pipe()
    job = [PROGRAM, "resample", "y.npy", "--x-values", "0,1", "--points", "100", "--threads", "1"]
    with subprocess.Popen(job, stdout=subprocess.PIPE, stderr=theirs) as process:
        process.stdout.read(1)
        time.sleep(0.6)  # The program waits on the full pipe, which makes this a long run.
        process.stdout.read()
    text = ""
    while "failed" not in text:
        text += os.read(ours, 4096).decode()
    os.close(ours)
    os.close(theirs)
    assert ("/s, " in text and " left" in text) == on_terminal
    assert ("\x1b" in text) == on_terminal
