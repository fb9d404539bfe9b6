"""Audits every rule on the same curves, and recommends one."""

from __future__ import annotations

import warnings
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from holdform import _core
from holdform._audit import audit
from holdform._options import Family, IgnoredOptionWarning, Options, methods

if TYPE_CHECKING:
    from typing import Any

    from numpy.typing import ArrayLike
    from typing_extensions import Unpack


@dataclass(frozen=True, eq=False)
class Comparison:
    """What `holdform check` finds. A rule goes by a name such as "cubic/pchip".

    `totals` has each rule's `Audit.totals`, whose "left_out_rms" is its error at points left out,
    and `failed` the number of curves that it could not fit. `recommended` holds the `family` and
    `slopes` of the most accurate rule that kept the shape, or is None if no rule did, or no curve
    has a point to leave out.
    """

    totals: dict[str, dict[str, float]]
    failed: dict[str, int]
    recommended: dict[str, str] | None


def compare(
    x: ArrayLike,
    y: ArrayLike,
    offsets: ArrayLike | None = None,
    axis: int = -1,
    family: Family | None = None,
    threads: int | None = None,
    *,
    tension: ArrayLike | None = None,
    dydx: ArrayLike | None = None,
    **options: Unpack[Options],
) -> Comparison:
    """Runs `audit` with every rule, or every rule of `family`, that takes these options."""
    totals, failed, audits = {}, {}, []
    refusal = ValueError(f"family is {family!r}, which has no rules")
    for place, rule in enumerate(methods()):
        if family not in (None, rule.family):
            continue
        keywords: dict[str, Any] = {"family": rule.family, "slopes": rule.slopes, **options}
        keywords |= {"tension": tension if rule.takes_tension else None, "dydx": dydx}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", IgnoredOptionWarning)
                found = audit(x, y, offsets, axis, threads=threads, on_failure="ignore", **keywords)
        except ValueError as error:
            refusal = error
            continue
        label = f"{rule.family}/{rule.slopes}"
        totals[label], failed[label] = found.totals, int(np.count_nonzero(found.splines.status))
        audits.append((place, failed[label], list(found.totals.values())))
    if not audits:
        raise refusal

    best = _core.most_accurate(audits, options)
    if best is None:
        return Comparison(totals, failed, None)
    rule = methods()[audits[best][0]]
    return Comparison(totals, failed, {"family": rule.family, "slopes": rule.slopes})
