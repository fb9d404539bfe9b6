"""Threads, forks and limits, each in an interpreter of its own, where a hang is a time-out."""

import os
import subprocess
import sys
import textwrap

import pytest

PRELUDE = """
import os, sys, threading, multiprocessing
import numpy as np
import holdform

x = np.arange(32.0)
y = np.random.default_rng(0).random((40_000, 32)).cumsum(1)

def work(threads=2):
    return float(holdform.resample(x, y, [3.5], threads=threads).sum())

def threads_added(call):
    before = len(os.listdir("/proc/self/task"))
    call()
    return len(os.listdir("/proc/self/task")) - before
"""


def output_of(code, tmp_path, one_cpu=False, **variables):
    script = tmp_path / "script.py"
    script.write_text(PRELUDE + textwrap.dedent(code))
    environment = {k: v for k, v in os.environ.items() if not k.startswith("OMP_")} | variables
    cpu = min(os.sched_getaffinity(0))
    return subprocess.check_output(
        [sys.executable, script],
        env=environment,
        text=True,
        timeout=120,
        preexec_fn=(lambda: os.sched_setaffinity(0, {cpu})) if one_cpu else None,
    ).strip()


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_workers_use_threads_after_the_parent_did(start, tmp_path):
    code = f"""
        if __name__ == "__main__":
            expected = work()
            with multiprocessing.get_context("{start}").Pool(2) as pool:
                print(pool.map_async(work, [2, 2]).get(60) == [expected] * 2, work() == expected)
    """
    assert output_of(code, tmp_path) == "True True"


def test_thread_limits_and_affinity_are_respected(tmp_path):
    code = "print(threads_added(lambda: work(None)))"
    assert output_of(code, tmp_path, OMP_NUM_THREADS="3") == "2"
    assert output_of(code, tmp_path, OMP_NUM_THREADS="1") == "0"
    assert output_of(code, tmp_path, OMP_NUM_THREADS="3", OMP_THREAD_LIMIT="2") == "1"
    assert output_of(code, tmp_path, one_cpu=True) == "0"


def test_other_threads_run_during_a_call(tmp_path):
    # Only a thread that runs while the library works can see the output partly written.
    code = """
        sys.setswitchinterval(1e-4)
        many = np.broadcast_to(y[0], (1_000_000, 32))
        out = np.zeros((len(many), 1))
        worker = threading.Thread(
            target=holdform.resample, args=(x, many, [3.5], out), kwargs={"threads": 1}
        )
        worker.start()
        seen = False
        while worker.is_alive() and not seen:
            seen = out[0, 0] != 0 and out[-1, 0] == 0
        print(seen)
    """
    assert output_of(code, tmp_path) == "True"
