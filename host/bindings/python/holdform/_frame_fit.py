"""Hands a frame's curves to the library, and names the groups that fail."""

import re
from collections.abc import Callable, Mapping
from typing import Any

import numpy as np

import holdform
from holdform._frame_curves import Curves, by_group, offsets_of, taken
from holdform._frame_targets import Targets
from holdform._frame_values import Values
from holdform._host import Array
from holdform._options import warn_caller, without_ignored
from holdform._status import FailedCurvesWarning, Failure, OnFailure
from holdform._time_options import in_seconds

_NAMED = 5  # Groups for each cause, in a message.


def checked_options(options: Mapping[str, Any], x: Values) -> dict[str, Any]:
    """With durations in seconds. An option with no effect warns here, and is dropped."""
    result = in_seconds(options, "x", x.kind)
    holdform.resample([], np.empty((0, 0)), [], **result)
    return without_ignored(result)


class Resampler:
    """The curves of x, to be resampled for one y after another."""

    def __init__(
        self,
        x: Values,
        groups: Array,
        count: int,
        options: Mapping[str, Any],
        name_of: Callable[[int], str],
    ) -> None:
        self._count = count
        self._name_of = name_of
        self._curves = Curves(
            x,
            groups,
            count,
            sort=options.get("crossing") in (None, "off"),
            can_shift=not options.get("log_x"),
        )
        # Fill values are already NaN, and a distance from the origin could equal one by chance.
        self._options: dict[str, Any] = {**options, "missing": None, "on_failure": "ignore"}
        if x.kind != "numbers" and options.get("max_gap") is not None:
            # In seconds, a step of exactly max_gap can round to a little more.
            longest = np.abs(self._curves.x).max(initial=0)
            self._options["max_gap"] = options["max_gap"] + 2 * float(np.spacing(longest))

    def _run(self, y: Array, at: Array, **arrays: Any) -> tuple[Array, Array]:
        curves = self._curves
        keywords: dict[str, Any] = {"offsets": curves.offsets, **self._options, **arrays}
        try:
            return holdform.resample(
                curves.x, taken(y, curves.rows), at, return_status=True, **keywords
            )
        except ValueError as error:  # Under extrapolate="error" no status comes back.
            named = re.sub(
                r"first at \[(\d+)\]", lambda at: f"first {self._name_of(int(at[1]))}", str(error)
            )
            raise ValueError(named) from None

    def __call__(
        self, y: Array, targets: Targets, per_point: Mapping[str, Array]
    ) -> tuple[Array, Array]:
        """A value for each target, and a status for each group. One with no target cannot fail."""
        arrays = {name: taken(array, self._curves.rows) for name, array in per_point.items()}
        at = self._curves.positions(targets.x, targets.groups)
        if targets.groups is None:
            values, status = self._run(y, at, **arrays)
            return values.reshape(-1), status * (values.size > 0)
        order = by_group(targets.groups, self._count)
        offsets = offsets_of(targets.groups, self._count)
        values, status = self._run(y, taken(at, order), at_offsets=offsets, **arrays)
        if order is not None:
            values[order] = values.copy()
        return values, status * (offsets[1:] > offsets[:-1])

    def report(self, statuses: Mapping[Any, Array], on_failure: OnFailure) -> None:
        if on_failure == "ignore":
            return
        lines = [
            f"in {name!r}, {np.count_nonzero(status)} of {len(status)} groups failed: "
            + "; ".join(self._cause(status, code) for code in np.unique(status[status != 0]))
            for name, status in statuses.items()
            if status.any()
        ]
        if lines and on_failure == "raise":
            raise ValueError("\n".join(lines))
        if lines:
            warn_caller("\n".join(lines), FailedCurvesWarning)

    def _cause(self, status: Array, code: int) -> str:
        groups = np.flatnonzero(status == code)
        names = ", ".join(self._name_of(int(group)) for group in groups[:_NAMED])
        more = f" and {len(groups) - _NAMED} more" if len(groups) > _NAMED else ""
        return f"{Failure(code).describe()} ({names}{more})"
