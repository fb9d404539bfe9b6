"""Past a limit the program refuses at once; below them its memory stays small."""

import gzip
import resource
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import files, refuses, run, unsanitized, write

pytestmark = unsanitized

CAPS = {resource.RLIMIT_DATA: 256 << 20, resource.RLIMIT_CPU: 20}


def declare_npy(shape, with_data=False):
    with Path("y.npy").open("wb") as file:
        header = {"descr": "<f8", "fortran_order": False, "shape": shape}
        np.lib.format.write_array_header_1_0(file, header)
        if with_data:
            file.truncate(file.tell() + 8 * int(np.prod(shape)))  # Zeros that take no disk.
    return "y.npy"


def test_endless_line():
    bomb = write("in.gz", gzip.compress(b"1" * (1 << 24), 1) * 64)
    refuses("fit", bomb, limits=CAPS, saying=["line 1", "limit"])


def test_endless_quote():
    bomb = gzip.compress(b'x,y\n0,1\n1,2\n"') + gzip.compress(b"0,1\n" * (1 << 22), 1) * 64
    refuses("fit", write("in.gz", bomb), limits=CAPS, saying=["line 4", "quote"])


def test_too_many_columns():
    refuses("fit", "-", "--wide", stdin="1," * 2_000_000, limits=CAPS, saying="1000000 columns")


def test_too_many_points():
    refuses("resample", "-", "--points", 10**12, limits=CAPS, status=2, saying="limit")


@pytest.mark.parametrize(
    ("shape", "saying"),
    [((10**9, 2), "cut short"), ((2**40, 2**40, 2), "limit"), ((2**62, 0, 2), "limit")],
)
def test_sizes_that_a_npy_header_declares(shape, saying):
    refuses("fit", declare_npy(shape), "--x-values", "0,1", limits=CAPS, saying=saying)


def test_huge_npy_header():
    content = b"\x93NUMPY\x02\x00\xff\xff\xff\xff{"
    refuses("fit", write("y.npy", content), "--x-values", "0,1", limits=CAPS, saying="limit")


def test_curve_too_long():
    y = declare_npy((10**8 + 1,), with_data=True)
    refuses("fit", y, "--x-file", y, limits=CAPS, saying="limit")


def test_hdf5_that_declares_more_than_it_holds():
    with h5py.File("in.h5", "w") as file:
        file["x"] = [0, 1]
        file.create_dataset("y", (10**11, 2), "f8", chunks=(10, 2))[0] = 1
    refuses("fit", "in.h5", limits=CAPS, saying="declares")


@pytest.mark.parametrize("name", ["out.npy", "out.h5"])
def test_results_larger_than_any_disk(name):
    job = ("resample", declare_npy((10**5, 2), with_data=True), "--x-values", "0,1")
    refuses(*job, "--points", 10**8, "-o", name, limits=CAPS, saying=name)
    assert files() == ["y.npy"]


def test_an_array_larger_than_memory():
    y = declare_npy((500_000, 32), with_data=True)
    job = ("resample", y, "--x-file", "x.npy", "--at", 0, "-o", "out.npy", "--threads", 1)
    np.save("x.npy", np.arange(32.0))
    run(*job, limits={resource.RLIMIT_DATA: 48 << 20})
    np.testing.assert_array_equal(np.load("out.npy"), np.zeros((500_000, 1)))


def test_a_table_larger_than_memory():
    rows = "".join(f"@,{j},@\n" for j in range(1000))
    table = "".join(rows.replace("@", str(curve)) for curve in range(8000))
    job = ("resample", "-", "--at", 500.5, "--threads", 1)
    result = run(*job, stdin=table, limits={resource.RLIMIT_DATA: 96 << 20}, env={"TMPDIR": "."})
    assert result.column() == list(range(8000))
    assert files() == []
