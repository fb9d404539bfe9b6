"""Resampling of pandas, Polars and Arrow tables in long form, with a curve for each key."""

import numbers
from collections.abc import Hashable, Mapping, Sequence
from typing import Any, Literal, TypeVar, overload

import numpy as np

try:
    import narwhals.stable.v2 as nw
except ImportError as error:
    raise ImportError("holdform.frames needs Narwhals 2: pip install -U narwhals") from error

from holdform._frame_columns import Column, holds_numbers, read, written
from holdform._frame_fit import Resampler, checked_options
from holdform._frame_groups import Groups, groups_of
from holdform._frame_keys import Keys
from holdform._frame_table import Table, is_frame
from holdform._frame_targets import Targets, beside, evenly, from_frame, from_mapping, points_of
from holdform._frame_values import Values
from holdform._host import Array, is_from
from holdform._sampling import Evenly

__all__ = ["resample"]

_Frame = TypeVar("_Frame")
_Names = Hashable | Sequence[Hashable]


def _names(table: Table, argument: str, given: Any) -> list[Any]:
    if given is None:
        return []
    if given in table or isinstance(given, str) or not hasattr(given, "__iter__"):
        names = [given]
    elif isinstance(given, list | tuple) or is_from(given, "pandas", "Index"):
        names = list(given)
    else:
        raise TypeError(f"{argument} must be a column's name or a list, not {type(given).__name__}")
    table.check(argument, names)
    return names


def _x_name(table: Table, given: Any, by: list[Any]) -> Any:
    if given is not None:
        table.check("x", [given])
        return given
    levels = [level for level in table.levels if level not in by]
    if len(levels) != 1:
        raise ValueError(f"x must name one of the columns {table.columns}")
    return levels[0]


def _per_point_names(table: Table, options: dict[str, Any]) -> dict[str, list[Any]]:
    """Takes tension and dydx out of the options, unless they are numbers."""
    return {
        option: _names(table, option, options.pop(option))
        for option in ("tension", "dydx")
        if not isinstance(options.get(option), numbers.Real | None)
    }


def _for_each_y(option: str, names: list[Any], ys: list[Any]) -> list[Any]:
    if option == "tension" and len(names) == 1:
        return names * len(ys)
    if len(names) != len(ys):
        raise ValueError(f"{option} names {names}, but needs a column for each y of {ys}")
    return names


def _other_numbers(table: Table, used: list[Any]) -> list[Any]:
    table.collect()
    return [name for name in table.columns if name not in used and holds_numbers(table[name])]


def _check_roles(table: Table, by: list[Any], x: Any, ys: list[Any]) -> None:
    if not ys:
        raise ValueError(f"y must name one or more columns of numbers among {table.columns}")
    names = [*by, x, *ys]
    for name in names:
        if names.count(name) > 1:
            raise ValueError(f"{name!r} is named twice in by, x and y")
        if name in ys and name in table.levels:
            raise ValueError(f"y names {name!r}, which is in the index; reset_index() frees it")


def _floats(table: Table, argument: str, name: Any, fill: float | None) -> Array:
    values = read(table[name], f"{argument} {name!r}")
    if values.kind != "numbers":
        raise TypeError(f"{argument} {name!r} holds {values.kind}, but must hold numbers")
    return values.without(fill).floats()


def _even_targets(
    points: int, x: Values, ys: list[Array], groups: Groups, period: float | None
) -> Targets:
    rows = np.flatnonzero(~(x.missing() | np.logical_and.reduce([np.isnan(y) for y in ys])))
    return evenly(points, x.take(rows), groups.of_row[rows], len(groups.first_rows), period)


def _at_own_x(
    resampler: Resampler, y: Array, rows: Targets, per_point: Mapping[str, Array], only_gaps: bool
) -> tuple[Array, Array]:
    if not only_gaps:
        return resampler(y, rows, per_point)
    assert rows.groups is not None
    gaps = np.flatnonzero(np.isnan(y))
    values, status = resampler(y, Targets(rows.x.take(gaps), rows.groups[gaps]), per_point)
    filled = y.copy()
    filled[gaps] = values
    return filled, status


def _labels(targets: Targets, keys: Keys, like: Column) -> list[Column]:
    """The columns of keys and of x, with a row for each target."""
    x, groups = targets.x, targets.groups
    if groups is None:
        shape = (keys.count, x.array.shape[-1])
        groups = np.arange(keys.count).repeat(shape[1])
        nulls = None if x.nulls is None else np.broadcast_to(x.nulls, shape).flatten()
        x = Values(np.broadcast_to(x.array, shape).flatten(), nulls, x.zone)
    else:
        x = x._replace(array=x.array.copy())  # It may be the caller's.
    return [*keys.columns(groups), written(x, like)]


@overload
def resample(
    frame: _Frame,
    *,
    by: _Names = None,
    x: Hashable = None,
    y: _Names = None,
    at: Any = None,
    return_status: Literal[False] = False,
    **options: Any,
) -> _Frame: ...
@overload
def resample(
    frame: _Frame,
    *,
    by: _Names = None,
    x: Hashable = None,
    y: _Names = None,
    at: Any = None,
    return_status: Literal[True],
    **options: Any,
) -> tuple[_Frame, _Frame]: ...
def resample(
    frame: Any,
    *,
    by: _Names = None,
    x: Hashable = None,
    y: _Names = None,
    at: Any = None,
    return_status: bool = False,
    **options: Any,
) -> Any:
    """Fits a curve to each group of rows, and returns its values at `at` in a frame of that kind.

    `by` names the columns of keys, if any. `x` holds numbers, dates or durations, and by default
    is a pandas frame's index. `y` names one or more columns, by default all other columns of
    numbers. Rows may come in any order, and nulls and NaN are skipped.

    `at` is a point or a row of points for every group, `Evenly(n)`, a mapping from keys to their
    points, or a frame with the columns `by` and `x`. The result then has the columns `by`, `x` and
    `y`. Without `at` it is the whole frame, with the gaps in `y` filled.

    The options are those of `holdform.resample`. `tension` and `dydx` name columns. Times count
    in seconds, and `max_gap` and `x_period` may then be durations. Under `crossing`, the rows of a
    group stay in their order. With `return_status`, a second frame has a row for each group, with
    its keys and the `Failure` of each y.
    """
    for keyword in options.keys() & {"out", "offsets", "at_offsets", "axis"}:
        raise TypeError(f"{keyword} does not apply to a frame")
    table = Table(frame, "frame")
    by_names = _names(table, "by", by)
    x_name = _x_name(table, x, by_names)
    extras = _per_point_names(table, options)
    used = [*by_names, x_name, *(name for names in extras.values() for name in names)]
    y_names = _other_numbers(table, used) if y is None else _names(table, "y", y)
    _check_roles(table, by_names, x_name, y_names)
    extras = {option: _for_each_y(option, names, y_names) for option, names in extras.items()}
    is_own_x = at is None or (isinstance(at, str) and at == x_name)
    table.collect(None if is_own_x else [*used, *y_names])

    points = read(table[x_name], f"x {x_name!r}")
    options = checked_options(options, points)
    if is_own_x and options.get("crossing") not in (None, "off"):
        raise ValueError(
            "crossing needs at: a gap may lie on another passage than the one it picks"
        )
    fill = options.get("missing")
    points = points.without(fill)
    ys = {name: _floats(table, "y", name, fill) for name in y_names}
    key_columns = [table[name] for name in by_names]
    groups = groups_of(key_columns, len(points.array))
    keys = Keys(key_columns, groups.first_rows)

    if is_own_x:
        targets = Targets(points, groups.of_row)
    elif isinstance(at, Evenly):
        targets = _even_targets(
            at.count, points, list(ys.values()), groups, options.get("x_period")
        )
    elif isinstance(at, Mapping):
        targets = from_mapping(at, points, keys)
    elif is_frame(at):
        targets = from_frame(Table(at, "at"), x_name, points, keys)
    else:
        targets = Targets(points_of(at, points))
    points, aligned = beside(points, targets.x)
    targets = targets._replace(x=aligned)

    resampler = Resampler(points, groups.of_row, keys.count, options, keys.name)
    only_gaps = not options.get("derivative") and options.get("smoothing") in (None, "off")
    results, statuses = [], {}
    for i, (name, data) in enumerate(ys.items()):
        per_point = {key: _floats(table, key, names[i], fill) for key, names in extras.items()}
        if is_own_x:
            values, statuses[name] = _at_own_x(resampler, data, targets, per_point, only_gaps)
        else:
            values, statuses[name] = resampler(data, targets, per_point)
        results.append(written(Values(values), table[name]))
    resampler.report(statuses, options.get("on_failure", "warn"))

    if is_own_x:
        result = table.with_columns(results)
    else:
        result = table.of_columns([*_labels(targets, keys, table[x_name]), *results])
    if not return_status:
        return result
    codes = [nw.new_series(name, each, backend=table.library) for name, each in statuses.items()]
    return result, table.of_columns([*keys.columns(np.arange(keys.count)), *codes])
