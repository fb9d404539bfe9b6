"""The caller's frame: its columns by name, and results of its kind."""

import json
from collections.abc import Hashable, Sequence
from typing import Any

import narwhals.stable.v2 as nw

from holdform._frame_columns import Column, wrapped
from holdform._host import is_from

_LIBRARIES = (nw.Implementation.PANDAS, nw.Implementation.POLARS, nw.Implementation.PYARROW)


class _Index:
    """The name of a pandas index that has none."""

    def __repr__(self) -> str:
        return "index"


INDEX = _Index()


def is_frame(given: Any) -> bool:
    frame = nw.from_native(given, pass_through=True)
    return hasattr(frame, "collect_schema") or is_from(given, "pyarrow", "RecordBatch")


def _with_true_metadata(table: Any, changed: Sequence[str]) -> Any:
    """A table from pandas records its types, and to_pandas() would cast floats back to them."""
    if (record := table.schema.pandas_metadata) is None:
        return table
    for column in record["columns"]:
        if (name := column.get("field_name")) in changed:
            kind = f"float{table[name].type.bit_width}"
            column.update(pandas_type=kind, numpy_type=kind, metadata=None)
    return table.replace_schema_metadata(table.schema.metadata | {b"pandas": json.dumps(record)})


class Table:
    """The levels of a pandas index count as columns."""

    def __init__(self, given: Any, name: str) -> None:
        self.name = name
        self._given = given
        native = self._native = nw.to_native(given, pass_through=True)
        if is_from(native, "pyarrow", "RecordBatch"):
            import pyarrow as pa

            native = pa.Table.from_batches([native])
        self._frame: Any = nw.from_native(native, pass_through=True)
        if not is_frame(native) or self._frame.implementation not in _LIBRARIES:
            found = f"{type(native).__module__.split('.')[0]}.{type(native).__name__}"
            raise TypeError(f"{name} must be a table of pandas, Polars or Arrow, not {found}")
        self.library = self._frame.implementation
        self.columns: list[Any] = self._frame.collect_schema().names()
        self.levels: dict[Any, int] = {}
        if self.library.is_pandas():
            # Bare row numbers are no x: they would hide a forgotten argument.
            is_x = native.index.names == [None] and not is_from(
                native.index, "pandas", "RangeIndex"
            )
            levels = [INDEX] if is_x else native.index.names
            self.levels = {
                level: i for i, level in enumerate(levels) if level not in (None, *self.columns)
            }

    def __contains__(self, name: Any) -> bool:
        return isinstance(name, Hashable) and (name in self.columns or name in self.levels)

    def check(self, argument: str, names: Sequence[Any]) -> None:
        for name in names:
            if name not in self:
                known = [*(level for level in self.levels if level is not INDEX), *self.columns]
                raise ValueError(f"{argument} names {name!r}, but {self.name} has only {known}")

    def collect(self, names: Sequence[Any] | None = None) -> None:
        """Runs a lazy frame's query, for these columns or for all."""
        if isinstance(self._frame, nw.LazyFrame):
            lazy = self._frame if names is None else self._frame.select(*dict.fromkeys(names))
            self._frame = lazy.collect()

    def __getitem__(self, name: Any) -> Column:
        if name not in self.levels:
            column: Column = self._frame.get_column(name)
            return column
        level = self._native.index.get_level_values(self.levels[name])
        return wrapped(level.to_series(name=name))

    def _as_given(self, native: Any) -> Any:
        if is_from(self._native, "polars", "LazyFrame"):
            native = native.lazy()
        elif is_from(self._native, "pyarrow", "RecordBatch"):
            columns = [column.combine_chunks() for column in native.columns]
            native = type(self._native).from_arrays(columns, schema=native.schema)
        return native if self._given is self._native else nw.from_native(native)

    def with_columns(self, columns: Sequence[Column]) -> Any:
        """All rows and columns, with these in place of their namesakes."""
        if not self.library.is_pandas():
            native = self._frame.with_columns(*columns).to_native()
            if self.library.is_pyarrow():
                native = _with_true_metadata(native, [column.name for column in columns])
            return self._as_given(native)
        native = self._native.copy()
        for column in columns:
            native[column.name] = column.to_native().array
        return self._as_given(native)

    def of_columns(self, columns: Sequence[Column]) -> Any:
        """Only these, in the order and the roles that the frame gives them."""
        named = {column.name: column for column in columns}
        ordered = {name: named[name] for name in (*self.levels, *self.columns) if name in named}
        if not self.library.is_pandas():
            natives = {name: column.to_native() for name, column in ordered.items()}
            return self._as_given(nw.from_dict(natives, backend=self.library).to_native())
        import pandas as pd

        series = {name: each.to_native().reset_index(drop=True) for name, each in ordered.items()}
        index = [series.pop(name) for name in self.levels if name in series]
        native = pd.DataFrame(series, copy=False)
        if index:
            names = [None if level.name is INDEX else level.name for level in index]
            native = native.set_index(index).rename_axis(index=names)
        native.attrs = self._native.attrs
        return self._as_given(native)
