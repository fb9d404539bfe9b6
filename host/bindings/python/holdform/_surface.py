from __future__ import annotations

import operator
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


def _matrix(name: str, value: ArrayLike, dimensions: int) -> Array:
    array = Host().floats(name, value)
    if array.ndim != dimensions:
        raise ValueError(f"{name} has the shape {array.shape}, but must be {dimensions}-D")
    return np.ascontiguousarray(np.atleast_2d(array), np.float64)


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
    settings = {
        "slopes": slopes,
        "threads": threads,
        "as_published": as_published,
        "backend": backend,
    }
    *parts, lost = _core.refine(
        _matrix("x", x, 1), _matrix("y", y, 1), _matrix("z", z, 2), operator.index(levels), settings
    )
    fine_x, fine_y, fine_z = (np.asarray(part) for part in parts)
    return Surface(
        fine_x,
        fine_y,
        fine_z.reshape(len(fine_y), len(fine_x)),
        [LostShape("x" if row[0] else "y", *row[1:]) for row in lost],
    )
