"""The table of formats: what each is taken for, and what is said of one that cannot do a job."""

import gzip
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import PROGRAM, ROOT, files, refuses, run, write

TABLE = "x,y\n0,0\n2,4\n"


@pytest.fixture(autouse=True)
def _inputs(_in_empty_folder: None) -> None:
    write("in.csv", TABLE)
    np.save("in.npy", [0.0, 4.0])
    with h5py.File("in.h5", "w") as file:
        file["x"], file["y"] = [0.0, 2.0], [0.0, 4.0]


@pytest.mark.parametrize("name", ["in.csv", "in.npy", "in.h5"])
def test_an_input_is_known_by_its_contents(name: str) -> None:
    x = ["--x-values", "0,2"] if name == "in.npy" else []
    assert run("resample", Path(name).rename("in.xlsx"), "--at", 1, *x).column() == [2]


@pytest.mark.parametrize(
    ("start", "what"),
    [
        (b"PK\3\4", "a zip archive, such as .xlsx or .npz"),
        (b"\xd0\xcf\x11\xe0", "an Excel workbook"),
        (b"PAR1\x15", "a Parquet file"),
        (b"\xfd7zXZ\0", "compressed with xz"),
        (b"BZh91AY", "compressed with bzip2"),
        (b"\x28\xb5\x2f\xfd", "compressed with zstd"),
    ],
)
def test_a_format_without_a_reader_is_named(start: bytes, what: str) -> None:
    readable = "CSV, .npy, NetCDF, HDF5, Sea-Bird .cnv, LAS, fixed-width text and gzip"
    message = f"data is {what}; holdform reads {readable}"
    write("data", start + TABLE.encode())
    refuses("fit", "data", saying=message)
    refuses("eval", "data", "--at", 1, saying=message)
    refuses("resample", "in.csv", "--at-file", "data", saying=message)


def test_a_format_that_cannot_do_the_job_is_refused() -> None:
    write("in.h5.gz", gzip.compress(Path("in.h5").read_bytes()))
    refuses("fit", "in.h5.gz", saying="HDF5 must be a plain file")
    refuses("refine", "in.h5", saying="in.h5 is HDF5, but a grid is CSV or .npy")
    refuses("eval", "in.npy", "--at", 1, saying="in.npy is not a saved fit")
    refuses("fit", "in.csv", "in.h5", saying="one is text, and the other an array", status=2)


def test_a_build_without_netcdf_says_what_to_install() -> None:
    program = Path(PROGRAM).with_name("holdform_without_netcdf")
    for job in ([ROOT / "examples/model.nc"], ["in.csv", "-o", "out.nc"]):
        command = [program, "resample", *job, "--at", "1"]
        result = subprocess.run(command, capture_output=True, text=True, check=False)
        assert result.returncode == 1
        assert "libnetcdf-dev and libudunits2-dev" in result.stderr
    assert subprocess.check_output([program, "resample", "in.h5", "--at", "1"]) == b"x,y\n1,2\n"


FORMATS = "the formats are .csv, .csv.gz, .npy, .nc and .h5"
FORMATS_OF_FIT = "the formats are .csv, .csv.gz, .npy and .h5"


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("resample --at 1 -o out.JSON", FORMATS),
        ("resample --at 1 -o out.npy.gz", FORMATS),
        ("eval --at 1 -o out.json", FORMATS),
        ("fit -o out.tsv", FORMATS_OF_FIT),
        ("fit -o out.nc", FORMATS_OF_FIT),
        ("fit --report out.json", FORMATS),
        ("fit --report out.npy", "--report writes CSV, and out.npy names another format"),
        ("fit --bezier all -o out.json", FORMATS),
        ("fit --bezier all -o out.h5", "--bezier writes CSV, and out.h5 names another format"),
        ("check -o out.xlsx", FORMATS),
        ("check -o out.npy", "check writes text or JSON"),
        ("refine -o out.json", FORMATS),
        ("refine -o out.hdf5", "refine writes CSV or .npy, and out.hdf5 is HDF5"),
    ],
)
def test_an_output_is_refused_before_the_input_is_read(command: str, message: str) -> None:
    before = files()
    refuses(*command.split(), "absent.csv", saying=message, status=2)
    assert files() == before
