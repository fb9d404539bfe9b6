"""Conservative remapping of the means of layers."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Any, Literal, get_args

import numpy as np

from holdform import _core
from holdform._call import Call, checked_offsets, from_the_end
from holdform._device import memory_of
from holdform._sampling import dtype_of
from holdform._status import Failure, check_on_failure, report

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike

    from holdform._host import Array, Host
    from holdform._status import OnFailure

Outside = Literal["nan", "skip", "zero", "clamp", "error"]
MissingLayers = Literal["nan", "skip", "zero"]


def _edge_offsets(name: str, edges: Array, offsets: Array) -> Array:
    """Each column has one edge more than it has layers."""
    own = offsets + np.arange(len(offsets))
    if offsets[0] != 0 or tuple(edges.shape) != (own[-1],):
        raise ValueError(
            f"{name} has shape {tuple(edges.shape)}, but needs {own[-1]} entries in one row: one "
            "for each layer and one more for each column, whose offsets start at 0"
        )
    return own


def _call(memory: Host, edges: Array, means: Array, offsets: Any, axis: int) -> Call:
    call = Call(memory, from_the_end(axis, means.ndim, "means"), "means")
    if offsets is None:
        call.add("means", means)
        call.add("edges", edges)
    else:
        offsets = checked_offsets("offsets", memory.download(offsets), means)
        call.add("means", means, offsets)
        call.add("edges", edges, _edge_offsets("edges", edges, offsets))
    return call


def _add_results(call: Call, new_edges: Array, offsets: Any, out: Any) -> Array:
    if offsets is None:
        count = max(call.add("new_edges", new_edges).points - 1, 0)
    else:
        offsets = checked_offsets("new_offsets", call.memory.download(offsets), new_edges)
        if (len(offsets) - 1,) != call.batch:
            raise ValueError(
                f"new_offsets has {len(offsets) - 1} columns, but those of means are {call.batch}"
            )
        call.add("new_edges", new_edges, _edge_offsets("new_edges", new_edges, offsets))
        count = int(offsets[-1])
    if out is None:
        return call.allocate("out", dtype_of(call.rows["means"].array), count, offsets)
    array = call.memory.writable(out, [rows.array for rows in call.rows.values()])
    shape = call.shape(count) if offsets is None else (count,)
    if tuple(array.shape) != shape:
        raise ValueError(f"out has shape {tuple(array.shape)}, but the results have {shape}")
    return call.add("out", array, offsets).array


def _check_options(amounts: object, outside: object, missing_layers: object) -> None:
    if not isinstance(amounts, bool | np.bool_):
        raise TypeError(f"amounts must be True or False, not {amounts!r}")
    for name, word, words in (
        ("outside", outside, get_args(Outside)),
        ("missing_layers", missing_layers, get_args(MissingLayers)),
    ):
        if not isinstance(word, str) or word not in words:
            raise ValueError(f"{name} is {word!r}, but must be one of: {', '.join(words)}")


def remap(
    edges: ArrayLike,
    means: ArrayLike,
    new_edges: ArrayLike,
    out: Array | None = None,
    *,
    axis: int = -1,
    offsets: ArrayLike | None = None,
    new_offsets: ArrayLike | None = None,
    amounts: bool = False,
    outside: Outside = "nan",
    missing_layers: MissingLayers = "nan",
    missing: float | None = None,
    backend: str | None = None,
    threads: int | None = None,
    instruction_set: str | None = None,
    devices: Sequence[int] | None = None,
    on_failure: OnFailure = "warn",
    return_status: bool = False,
) -> Any:
    """The means of the layers between `new_edges`, with the same total and no new extrema.

    Along `axis`, `edges` has one entry more than `means`. A one-dimensional array runs along the
    axis, and others broadcast as in `resample`; tracers that have the same edges share the work on
    them. Each column's edges may ascend or descend, and may repeat. With `amounts`, the data and
    the results are each a mean times a thickness.

    `outside` is the rule for a new layer that reaches beyond the old column, and `missing_layers`
    that for one which overlaps a mean that is NaN, masked or `missing`. "nan" gives NaN, "skip"
    takes the part that has data, and "zero" counts the other part as 0. Outside, "clamp" continues
    the nearest mean and "error" raises.

    For columns of different lengths, `means` and `edges` are flat, and `offsets` counts the layers
    before each column, then all of them. `new_offsets` does the same for the results.
    """
    _check_options(amounts, outside, missing_layers)
    check_on_failure(on_failure)
    settings = {
        "missing": missing,
        "backend": backend,
        "threads": threads,
        "instruction_set": instruction_set,
        "devices": devices,
    }
    given = {"means": means, "edges": edges, "new_edges": new_edges}
    memory = memory_of(**given, out=out)
    with memory.selected():
        arrays = {name: memory.floats(name, value) for name, value in given.items()}
        for name, array in arrays.items():
            if array.ndim == 0:
                raise ValueError(f"{name} is a single number, but must be an array")
        call = _call(memory, arrays["edges"], arrays["means"], offsets, axis)
        values = _add_results(call, arrays["new_edges"], new_offsets, out)
        function = partial(_core.remap, bool(amounts), outside, missing_layers)
        status = call.run(function, settings, "ignore")[..., 0]
        if on_failure != "ignore" or outside == "error":
            failures = memory.download(status)
            if count := np.count_nonzero(failures == Failure.OUT_OF_RANGE):
                raise ValueError(
                    f'outside is "error", and in {count} of {failures.size} columns the new '
                    "layers reach beyond the old"
                )
            report(failures, on_failure, stacklevel=2)

    if isinstance(out, np.ma.MaskedArray):
        out.mask = np.isnan(out.data)
    if out is not None:
        values = out
    elif isinstance(means, np.ma.MaskedArray) and isinstance(values, np.ndarray):
        values = np.ma.masked_array(values, np.isnan(values))
    return (values, status) if return_status else values
