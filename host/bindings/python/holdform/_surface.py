from __future__ import annotations

from typing import TYPE_CHECKING, Literal, NamedTuple

import numpy as np

from holdform import _core
from holdform._host import Host

if TYPE_CHECKING:
    from numpy.typing import ArrayLike

    from holdform._host import Array


class LostShape(NamedTuple):
    """A grid line that lost its shape: `z[line, :]` along x, or `z[:, line]` along y."""

    along: Literal["x", "y"]
    line: int
    monotonicity: bool
    convexity: bool


class Surface(NamedTuple):
    x: Array
    y: Array
    z: Array
    lost: list[LostShape]


def refine(
    x: ArrayLike,
    y: ArrayLike,
    z: ArrayLike,
    levels: int = 1,
    slopes: str | None = None,
    threads: int | None = None,
    *,
    as_published: bool = False,
    backend: Literal["auto", "cpu", "cuda"] = "auto",
) -> Surface:
    """Halves every cell of a grid `levels` times, so that its lines keep their shape.

    z has a row for each y. `slopes` is a rule of the quadratic family.
    """
    arrays = []
    for name, value, dimensions in (("x", x, 1), ("y", y, 1), ("z", z, 2)):
        array = Host().floats(name, value)
        if array.ndim != dimensions:
            raise ValueError(f"{name} has the shape {array.shape}, but must be {dimensions}-D")
        arrays.append(np.ascontiguousarray(np.atleast_2d(array), np.float64))
    settings = {"slopes": slopes, "threads": threads, "as_published": as_published, "backend": backend}
    *parts, lost = _core.refine(arrays, levels, settings)
    fine_x, fine_y, fine_z = (np.asarray(part) for part in parts)
    return Surface(
        fine_x,
        fine_y,
        fine_z.reshape(len(fine_y), len(fine_x)),
        [LostShape("x" if along_x else "y", *rest) for along_x, *rest in lost],
    )
