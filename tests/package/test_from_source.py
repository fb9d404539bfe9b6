"""The routes that build holdform themselves from a git URL: FetchContent and pip.

Each builds without CUDA, in build/ under its copy of the sources and with the flags of the main
build, so that ccache has the library's objects already.
"""

import os
import shutil
import sys

import pytest
import xarray as xr
from numpy.testing import assert_allclose
from outside import PRINTS, ROOT, copy_examples, libraries_of, run

SETTINGS = ["-DHOLDFORM_CUDA=OFF", f"-DHOLDFORM_WERROR={os.environ.get('HOLDFORM_WERROR', '')}"]


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    """A repository of the files as they are now, committed or not."""
    folder = tmp_path_factory.mktemp("remote") / "holdform"
    shutil.copytree(ROOT, folder, ignore=shutil.ignore_patterns(".*", "build", "build-*", "dist"))
    run("git", "init", "--initial-branch=main", cwd=folder)
    run("git", "add", ".", cwd=folder)
    settings = ["-c", "user.name=test", "-c", "user.email=", "-c", "commit.gpgsign=false"]
    run("git", *settings, "commit", "-m", "Snapshot", cwd=folder)
    return folder.as_uri()


def test_fetch_content(url, tmp_path):
    example = copy_examples(tmp_path) / "fetch_content"
    configure = ["cmake", "-S", example, "-GNinja", "-DCMAKE_BUILD_TYPE=Release", *SETTINGS]
    run(*configure, "-B", tmp_path, f"-DHOLDFORM_URL={url}")
    fetched = tmp_path / "_deps/holdform-src"
    build = fetched / "build"
    run(
        *configure,
        "-B",
        build,
        f"-DFETCHCONTENT_SOURCE_DIR_HOLDFORM={fetched}",
        f"-DHOLDFORM_URL={url}",
    )
    run("cmake", "--build", build, CCACHE_BASEDIR=tmp_path)
    assert PRINTS["cpp"] in run(build / "example")
    assert "HDF5" not in (build / "CMakeCache.txt").read_text()
    assert not {"libhdf5_serial", "libmpi", "libfmt"} & libraries_of(build / "example")


@pytest.fixture(scope="module")
def python(url, tmp_path_factory):
    """That of a clean environment, with a wheel built from the URL."""
    folder = tmp_path_factory.mktemp("pip")
    run(sys.executable, "-m", "venv", folder / "venv")
    pip = [folder / "venv/bin/python", "-m", "pip"]
    run(
        *pip,
        *("wheel", "--no-deps", "--no-cache-dir", f"--wheel-dir={folder}", f"git+{url}"),
        TMPDIR=folder,
        CCACHE_BASEDIR=folder,
        SKBUILD_BUILD_DIR="build",
        CMAKE_ARGS=" ".join(SETTINGS),
    )
    run(*pip, "install", "--no-compile", *folder.glob("*.whl"))
    return pip[0]


def test_pip_installs_a_typed_package_that_needs_only_numpy(python, tmp_path):
    printed = run(python, copy_examples(tmp_path) / "python/survival.py", cwd=tmp_path)
    assert "median age at death: 74.2 to 88.8 years" in printed  # Those of the exact curves.
    shown = run(python, "-m", "pip", "show", "--files", "holdform")
    assert "Requires: numpy\n" in shown
    assert "holdform/py.typed" in shown
    assert "holdform/_core.pyi" in shown


def test_the_netcdf_example(python, tmp_path):
    # This environment has xarray, Dask and netCDF4, and gets holdform from the clean one.
    (package,) = python.parents[1].glob("lib/*/site-packages/holdform")
    shutil.copytree(package, tmp_path / "site/holdform")
    example = copy_examples(tmp_path) / "python/pressure_levels.py"
    run(sys.executable, example, "in.nc", "out.nc", cwd=tmp_path, PYTHONPATH=tmp_path / "site")
    q = xr.load_dataarray(tmp_path / "out.nc")
    assert q.sizes == {"time": 4, "p": 3, "lat": 18, "lon": 36}
    assert (q.units, q.p.units) == ("g/kg", "hPa")
    assert_allclose(q.sel(p=500), 12 * 0.5**3, rtol=1e-3)
