import netCDF4
import numpy as np
from harness import refuses, run, write
from numpy.testing import assert_allclose

TABLE = ["--edges", "top,bottom", "--y", "v"]


def test_amounts_in_a_table_keep_their_total():
    write("in.csv", "top,bottom,v\n2,4,0.2\n0,1,0.1\n1,1,99\n2,1,0.3\n")
    result = run("remap", "in.csv", *TABLE, "--amounts", "--to", "0,0.5,1,1.5,2,3,4")
    assert result.header == ["top", "bottom", "v"]
    assert result.column(1) == [0.5, 1, 1.5, 2, 3, 4]
    assert_allclose(result.column(), [0.05, 0.05, 0.15, 0.15, 0.1, 0.1], rtol=1e-15)


def test_gaps_overlaps_and_layers_outside():
    write("in.csv", "id,top,bottom,v\na,0,1,4\nb,0,2,1\nb,1,3,1\na,3,4,8\n")
    job = ["remap", "in.csv", *TABLE, "--curve", "id", "--to", "0,1,4,5"]
    result = run(*job, status=3)
    assert "id=b failed: the edges of the layers" in result.err
    assert [row[-1] for row in result.rows] == ["4", "nan", "nan"]
    assert run(*job, "--missing-layers", "skip", "--outside", "zero", status=3).column() == [
        4,
        8,
        0,
    ]
    assert "(--outside error)" in run(*job, "--outside", "error", status=3).err


def test_bad_arguments_are_named():
    write("in.csv", "top,bottom,v\n0,1,4\n")
    refuses("remap", "in.csv", "--to", "0,1", saying="--edges COL,COL", status=2)
    for edges in ("a,bottom", "top,b"):
        job = ["in.csv", "--edges", edges, "--y", "v", "--to", "0,1"]
        refuses("remap", *job, saying="--edges: in.csv has no column", status=2)
    refuses("remap", "in.csv", *TABLE, saying="--to-file", status=2)
    refuses("remap", "in.csv", *TABLE, "--to", "0,2,1", saying="ascend or descend", status=2)
    refuses("remap", "-", *TABLE, "--to", "0,1", stdin="top,bottom,v\n", saying="a file", status=2)


def add(file, name, dimensions, values, dtype="f8", **attributes):
    variable = file.createVariable(name, dtype, dimensions)
    variable.setncatts(attributes)
    variable[:] = values


def model(kind="NETCDF4"):
    """Hybrid layers, from the surface up. Returns the pressures of their edges, and the means."""
    ap, b = np.array([0, 10000, 20000, 0]), np.array([1, 0.6, 0.1, 0])
    ps = np.array([[100000, 90000], [80000, 100000]])
    q = np.random.default_rng(0).random((2, 3, 2))
    with netCDF4.Dataset("in.nc", "w", format=kind) as file:
        for name, size in {"time": None, "lev": 3, "x": 2, "nv": 2}.items():
            file.createDimension(name, size)
        for name, edges, units in (("ap", ap, "Pa"), ("b", b, "1"), ("lev", ap / 1e5 + b, "1")):
            add(file, name, "lev", (edges[1:] + edges[:-1]) / 2, units=units)
            add(file, f"{name}_bounds", ("lev", "nv"), np.c_[edges[:-1], edges[1:]])
        file["lev"].setncatts(
            {
                "standard_name": "atmosphere_hybrid_sigma_pressure_coordinate",
                "formula_terms": "ap: ap b: b ps: ps",
                "bounds": "lev_bounds",
                "positive": "down",
            }
        )
        file["lev_bounds"].formula_terms = "ap: ap_bounds b: b_bounds ps: ps"
        add(file, "ps", ("time", "x"), ps, units="Pa")
        add(file, "q", ("time", "lev", "x"), q, units="1", cell_methods="time: mean lev: mean")
    return ap[:, None] + b[:, None] * ps[:, None, :], q


def test_hybrid_layers_keep_their_mass_on_pressure_layers():
    pressure, q = model()
    to = ["--to", "100000,60000,25000,0", "--outside", "zero"]
    run("remap", "in.nc", "--formula", *to, "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as out:
        assert set(out.variables) == {"lev", "lev_bnds", "ps", "q"}
        assert (out["lev"].bounds, out["lev"].units) == ("lev_bnds", "Pa")
        assert out["lev"][:].tolist() == [80000, 42500, 12500]
        assert out["q"].cell_methods == "time: mean lev: mean"
        mass = (out["q"][:] * np.diff(out["lev_bnds"][:])).sum(axis=1)
    assert_allclose(mass, (q * np.diff(pressure, axis=1)).sum(axis=1), rtol=1e-14)
    refuses("remap", "in.nc", *to, "--amounts", saying="without --amounts", status=2)
    with netCDF4.Dataset("in.nc", "a") as file:
        file["q"].cell_methods = "lev: maximum"
    refuses("remap", "in.nc", *to, saying="lev: maximum, which no remap keeps", status=2)


def test_each_column_may_have_its_own_new_edges():
    pressure, q = model("NETCDF3_CLASSIC")
    np.save("edges.npy", pressure)
    run("remap", "in.nc", "--formula", "--y", "q", "--to-file", "edges.npy", "-o", "out.nc")
    with netCDF4.Dataset("out.nc") as out:
        assert_allclose(out["q"][:], q, rtol=1e-14)
        assert_allclose(out["lev_bnds"][:], np.stack([pressure[:, :-1], pressure[:, 1:]], axis=-1))


def test_plain_bounds_in_float32_and_their_absence():
    with netCDF4.Dataset("in.nc", "w") as file:
        for name, size in {"z": 2, "x": 2, "nv": 2}.items():
            file.createDimension(name, size)
        add(file, "z", "z", [0.05, 0.4], "f4", bounds="edges", positive="down", units="m")
        add(file, "edges", ("z", "nv"), [[0, 0.1], [0.1, 0.7]], "f4")
        add(file, "x", "x", [0, 1])
        add(file, "T", ("z", "x"), [[7, 1], [0, 8]])
    result = run("remap", "in.nc", "--to", "0,0.7")
    assert result.header == ["curve", "z_from", "z_to", "T"]
    assert_allclose(result.column(), [1, 7], rtol=1e-7)
    refuses("remap", "in.nc", "--x", "x", "--to", "0,1", saying="no CF bounds")
