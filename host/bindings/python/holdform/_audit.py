from __future__ import annotations

import enum
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from holdform import _core
from holdform._call import Rows, data_call
from holdform._host import Host
from holdform._options import Family, Options, checked
from holdform._scales import scales_of
from holdform._splines import Splines
from holdform._status import check_on_failure, report

if TYPE_CHECKING:
    from collections.abc import Mapping

    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from holdform._host import Array
    from holdform._status import OnFailure


class Criterion(enum.IntFlag):
    """The bits of `Audit.breaks`."""

    SIGN = 1
    MONOTONICITY = 2
    CONVEXITY = 4


@dataclass(frozen=True, eq=False)
class Audit:
    """How well a method suits a batch.

    `splines` is ragged, with the curves in row-major order. For each of its knots, `breaks` holds
    the criteria that the segment to the right breaks. `measures` has each measure's value for each
    curve, NaN where it failed, and `totals` its value over the batch. `degree_counts` has how many
    segments have each degree.
    """

    splines: Splines
    breaks: Array
    measures: dict[str, Array]
    totals: dict[str, float]
    degree_counts: dict[int, int] = field(default_factory=dict)


class Measure(NamedTuple):
    """`pooling` says how curves make a total: "sum", "maximum" or "root-mean-square"."""

    name: str
    topic: str
    summary: str
    pooling: str
    lower_is_better: bool


def measures() -> list[Measure]:
    """What an audit gives for each curve."""
    return [Measure(*row) for row in _core.measures()]


def add_totals(totals: Mapping[str, float], other: Mapping[str, float]) -> dict[str, float]:
    """The `Audit.totals` of two batches together, for curves that do not fit in memory at once."""
    names = [measure.name for measure in measures()]
    pooled = _core.add_totals([totals[name] for name in names], [other[name] for name in names])
    return dict(zip(names, pooled, strict=True))


def _broadcast(rows: Rows, batch: tuple[int, ...]) -> Rows:
    if rows.offsets is not None:
        return rows
    return Rows(np.broadcast_to(np.moveaxis(rows.array, rows.axis, -1), (*batch, rows.points)))


def audit(
    x: ArrayLike,
    y: ArrayLike,
    offsets: ArrayLike | None = None,
    axis: int = -1,
    family: Family = "variable",
    slopes: str | None = None,
    threads: int | None = None,
    *,
    tension: ArrayLike | None = None,
    dydx: ArrayLike | None = None,
    on_failure: OnFailure = "warn",
    **options: Unpack[Options],
) -> Audit:
    """Fits host arrays as `fit` does, and judges the shape, fairness and error of the result."""
    check_on_failure(on_failure)
    checked(options, family, slopes, for_audit=True)
    settings = {"family": family, "slopes": slopes, "threads": threads, **options}
    call = data_call(Host(), x, y, offsets, axis, tension=tension, dydx=dydx)
    call.rows["y"] = _broadcast(call.rows["y"], call.batch)  # The library takes y for the batch.
    totals, degree_counts, parts = _core.audit(call.exported(), settings)

    status, warnings = parts["status"].reshape(-1, 2).T
    report(status.reshape(call.batch), on_failure, stacklevel=2)
    splines = Splines(
        x=parts["x"],
        y=parts["y"],
        slopes=parts["slopes"],
        degrees=parts["degrees"],
        status=status,
        warnings=warnings,
        offsets=parts["offsets"],
        scales=scales_of(call.rows["x"].array, options),
    )
    values = parts["values"].reshape(*call.batch, len(totals))
    by_name = {name: values[..., i] for i, name in enumerate(totals)}
    return Audit(splines, parts["breaks"], by_name, totals, degree_counts)
