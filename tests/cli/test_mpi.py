import os
import shutil
import subprocess
from pathlib import Path

import h5py
import numpy as np
import pytest
from harness import PROGRAM, files, refuses, run, unsanitized, write
from netcdf_files import needs_netcdf, save

has_mpi = shutil.which("mpirun") and Path(PROGRAM).with_name("holdform_mpi.so").exists()
pytestmark = [unsanitized, pytest.mark.skipif(not has_mpi, reason="built without MPI")]

# Open MPI on this machine alone, with more ranks than cores, and as root in a container.
OPEN_MPI = {
    "OMPI_ALLOW_RUN_AS_ROOT": "1",
    "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
    "OMPI_MCA_rmaps_base_oversubscribe": "1",
    "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
    "OMPI_MCA_pml": "ob1",
    "OMPI_MCA_btl": "self,vader",
    "OMPI_MCA_oob_tcp_if_include": "lo",
    "OMPI_MCA_odls_base_sigkill_timeout": "0",
    "OMP_NUM_THREADS": "1",
}


def on(ranks):
    return {"launcher": ("mpirun", "-n", str(ranks)), "env": OPEN_MPI}


def save_ragged(lengths):
    offsets = np.r_[0, np.cumsum(lengths)]
    x, y = np.random.default_rng(3).random((2, offsets[-1]))
    for name, array in {"x": x, "y": y, "offsets": offsets}.items():
        np.save(f"{name}.npy", array)
    with h5py.File("in.h5", "w") as file:
        file.update(x=x, y=y, offsets=offsets)
    return ("y.npy", "--x-file", "x.npy", "--offsets-file", "offsets.npy")


def assert_same_as_one_process(ranks, job, ending, status=0):
    def outcome(name, **how):
        result = run(*job, "-o", name + ending, "--report", f"{name}.txt", status=status, **how)
        said = [line for line in result.err.splitlines() if line.startswith("holdform:")]
        said[-1] = said[-1].rsplit(",", 1)[0]  # Without the time.
        return Path(name + ending).read_bytes(), Path(f"{name}.txt").read_text(), said

    assert outcome("many", **on(ranks)) == outcome("one")


@pytest.mark.parametrize(("ranks", "ending"), [(2, ".npy"), (3, ".h5"), (3, ".csv")])
def test_ranks_write_the_same_bytes(ranks, ending):
    arrays = save_ragged([0, 5000, *np.random.default_rng(4).integers(1, 40, 600), 0])
    source = ("in.h5",) if ending == ".h5" else arrays
    assert_same_as_one_process(ranks, ("resample", *source, "--points", 7), ending, status=3)


@pytest.mark.parametrize(("job", "ending"), [("fit", ".npy"), ("resample --at 0.5", ".h5")])
def test_more_ranks_than_curves(job, ending):
    assert_same_as_one_process(3, (*job.split(), *save_ragged([9, 4])), ending)


@pytest.mark.parametrize("job", ["resample --points 4 --crossing last", "fit --lone-sample"])
def test_ranks_agree_on_passages_and_on_the_version_of_a_fit(job):
    """Only the last rank has a lone sample, and the first has no x that doubles back."""
    curves = [[1, 2, 3, 4], [1, 3, 2, 4], [5, 7, 6, 8], [1]]
    rows = (f"{key},{x},{y}\n" for key, xs in enumerate(curves) for y, x in enumerate(xs))
    source = write("in.csv", "k,x,y\n" + "".join(rows))
    assert_same_as_one_process(3, (*job.split(), source), ".h5", status=0 if "fit" in job else 3)


@needs_netcdf
@pytest.mark.parametrize("form", ["NETCDF3_CLASSIC", "NETCDF4"])
def test_ranks_write_the_same_netcdf(form):
    v = np.random.default_rng(5).random((2, 6, 150, 150))
    v[..., :9] = np.nan
    limited = {"zlib": True, "valid_max": 0.9999}
    save(form=form, z=("z", np.arange(6.0)), v=("t z j i", v, limited), w=("j z", v[0, :, :, -1].T))

    def outcome(launcher=(), env=None):
        job = ("resample", "in.nc", "--x", "z", "--at", "1.5,3", "-o", "out.nc")
        result = run(*job, launcher=launcher, env={"SOURCE_DATE_EPOCH": "0"} | (env or {}))
        return Path("out.nc").read_bytes(), result.err.rsplit(",", 1)[0], files()

    assert outcome(**on(3)) == outcome()


@pytest.mark.parametrize("points", ["--fill-gaps", "--at-file=at.csv"])
def test_ranks_share_points_that_differ_by_curve(points):
    rows = "".join(f"{i},{x},{'' if x == 1 else i * x},{x}\n" for x in range(3) for i in range(30))
    write("at.csv", "k,x\n29,0.5\nabsent,1\n0,2\n29,1.5\n")
    job = ("resample", write("in.csv", "k,x,a,b\n" + rows), "--y", "a,b", points)
    assert_same_as_one_process(3, job, ".csv")


def test_one_rank_fails_and_all_stop():
    with h5py.File("in.h5", "w") as file:
        file["x"] = np.arange(4.0)
        y = file.create_dataset("y", data=np.ones((300, 4)), chunks=(100, 4), fletcher32=True)
        last_chunk = y.id.get_chunk_info(2).byte_offset
    with Path("in.h5").open("r+b") as file:
        file.seek(last_chunk)
        file.write(b"damage")
    write("out.npy", "old")
    job = ("resample", "in.h5", "--at", 1, "-o", "out.npy")
    refuses(*job, saying=["rank 2", "in.h5:y"], **on(3))
    assert files() == ["in.h5", "out.npy"]
    assert Path("out.npy").read_text() == "old"


def test_ranks_need_an_output_file():
    refuses("fit", *save_ragged([3, 3]), status=2, saying="-o", **on(2))


def test_ranks_with_different_jobs_work_alone():
    write("in.csv", "0,0\n4,8\n")
    jobs = [["-n", "1", PROGRAM, "resample", "in.csv", "--at", at, "-o", at] for at in "13"]
    command = ["mpirun", *jobs[0], ":", *jobs[1]]
    subprocess.run(
        command, env=os.environ | OPEN_MPI, stdin=subprocess.DEVNULL, timeout=120, check=True
    )
    assert [Path(at).read_text() for at in "13"] == ["x,y\n1,2\n", "x,y\n3,6\n"]


def test_the_program_itself_links_no_mpi():
    assert "libmpi" not in subprocess.check_output(["ldd", PROGRAM], text=True)


def test_ranks_save_a_fit_and_evaluate_it():
    arrays = save_ragged([0, 900, *np.random.default_rng(4).integers(1, 40, 200), 0])
    assert_same_as_one_process(3, ("fit", *arrays, "--family", "quadratic"), ".h5", status=3)
    Path("many.h5").rename("fit.h5")
    assert_same_as_one_process(2, ("eval", "fit.h5", "--points", 5), ".csv", status=3)
