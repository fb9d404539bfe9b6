"""The keyword options, and the methods that they choose among."""

from collections.abc import Sequence
from typing import Literal, NamedTuple, TypedDict

from holdform import _core

Family = Literal["variable", "cubic", "quadratic"]
Extrapolate = Literal["nan", "clamp", "linear", "error"]


class Options(TypedDict, total=False):
    """Keywords of `fit` and `resample`. One that is left out, or None, has its default."""

    left_slope: float | None
    right_slope: float | None
    mean_weight: float | None
    costantini_q: int
    costantini_k: int
    gasparo_phi: float
    beatson_chi: float
    frey_sweeps: int
    missing: float | None
    duplicates: Literal["fail", "mean", "first", "last"]
    max_gap: float | None
    sign: bool
    monotonicity: Literal["strict", "weak", "off"]
    lambda_: float
    convexity: bool
    zeta: float
    max_degree: int
    sign_tolerance: float | None
    flat_tolerance: float | None
    collinear_tolerance: float | None
    as_published: bool
    polygon: Literal[6, 10]
    require_convexity: bool
    insert_knots: bool
    smoothing: Literal["off", "monotone", "increasing", "decreasing"]
    backend: Literal["auto", "cpu", "cuda"]
    devices: Sequence[int]


def checked(options: Options) -> Options:
    """Raises TypeError for a keyword that is no option."""
    for keyword in options:
        if keyword not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unknown option {keyword!r}; the options are {known}")
    return options


class Method(NamedTuple):
    family: str
    slopes: str
    summary: str
    is_default: bool
    takes_tension: bool


def methods() -> list[Method]:
    """Every family and slope rule that go together."""
    return [Method(*row) for row in _core.methods()]
