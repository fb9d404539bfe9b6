# Generated from host/engine/option_table.cpp by the target `generate`. Do not edit.
"""The types of the keyword options."""

from collections.abc import Sequence
from typing import Literal, TypedDict

Family = Literal["variable", "cubic", "quadratic", "linear"]
Extrapolate = Literal["nan", "clamp", "linear", "error"]


class Options(TypedDict, total=False):
    """Keywords of `fit` and `resample`. One that is left out, or None, has its default."""

    left_slope: float | None
    right_slope: float | None
    precision: Literal["double", "single"]
    missing: float | None
    duplicates: Literal["fail", "mean", "first", "last"]
    max_gap: float | None
    lone_sample: bool
    log_x: bool
    log_y: bool
    x_period: float | None
    y_period: float | None
    monotonicity: Literal["strict", "weak", "off"]
    lambda_: float
    sign: bool
    convexity: bool
    zeta: float
    sign_tolerance: float | None
    flat_tolerance: float | None
    collinear_tolerance: float | None
    max_degree: int
    as_published: bool
    polygon: Literal[6, 10]
    require_convexity: bool
    insert_knots: bool
    smoothing: Literal["off", "monotone", "increasing", "decreasing"]
    smoothing_loss: Literal["squared", "absolute"]
    backend: Literal["auto", "cpu", "cuda"]
    devices: Sequence[int]
    costantini_q: int
    costantini_k: int
    mean_weight: float | None
    gasparo_phi: float
    beatson_chi: float
    frey_sweeps: int
