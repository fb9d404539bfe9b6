"""Which attributes of CF are still true after resampling."""

import datetime
import re
from collections.abc import Collection, Hashable, Mapping
from typing import Any

import xarray as xr

from holdform._storage import VALID
from holdform._units import derivative_units, is_time_reference, units_of

Attrs = dict[Any, Any]

REFERENCES = ("bounds", "climatology", "formula_terms", "coordinates", "ancillary_variables")
_OF_CELLS = ("bounds", "climatology", "formula_terms", "computed_standard_name")
_OF_CODES = ("flag_values", "flag_masks", "flag_meanings")
_OF_QUANTITY = ("units", "units_metadata", "standard_name", "positive", "ancillary_variables")
_OF_STORAGE = ("scale_factor", "add_offset", "_FillValue", "missing_value", "_Unsigned")
_ALWAYS_STALE = ("actual_range", "actual_min", "actual_max", "_ChunkSizes")
# One or more "name: ", then the method with its qualifiers and any remark in brackets.
_CELL_METHOD = re.compile(r"((?:[^\s:()]+:\s*)+)((?:\([^)]*\)|[^\s:()]+(?![^\s(])|\s+)*)")


def _without(attrs: Mapping[Any, Any], *keys: str) -> Attrs:
    return {key: value for key, value in attrs.items() if key not in keys}


def holds_codes(variable: xr.Variable) -> bool:
    dtype = variable.encoding.get("dtype")
    is_enum = "enum" in (getattr(dtype, "metadata", None) or {})
    return is_enum or any(key in variable.attrs for key in _OF_CODES)


def is_longitude(name: Hashable, variable: xr.Variable) -> bool:
    is_east = re.fullmatch(r"degrees?_?(east|E)", units_of(variable.attrs) or "")
    return bool(is_east) or variable.attrs.get("standard_name", name) in ("lon", "longitude")


def level_attrs(x: Mapping[Any, Any], levels: Mapping[Any, Any]) -> Attrs:
    """The levels are described as the old positions were, less what told of those alone."""
    attrs = _without(x, *_OF_CELLS, *_OF_STORAGE, *VALID, *_ALWAYS_STALE, "coordinates")
    if "formula_terms" in x:  # Such a name promises the terms.
        attrs = _without(attrs, "standard_name")
    return _without(attrs, "cell_methods", "cell_measures", "ancillary_variables") | dict(levels)


def _cell_methods(text: str, old_names: Collection[Hashable]) -> str:
    """The levels have no cells, so a method along the old dimension goes."""
    entries = [(re.findall(r"[^\s:]+", names), rest) for names, rest in _CELL_METHOD.findall(text)]
    if not any(name in old_names for names, _ in entries for name in names):
        return text
    kept = [([name for name in names if name not in old_names], rest) for names, rest in entries]
    return " ".join(f"{': '.join(names)}: {rest.strip()}" for names, rest in kept if names)


def method_along(attrs: Mapping[Any, Any], dim: Hashable) -> str | None:
    """Such as "mean" or "sum", from `cell_methods`."""
    for names, rest in _CELL_METHOD.findall(str(attrs.get("cell_methods", ""))):
        if dim in re.findall(r"[^\s:]+", names) and rest.split():
            return str(rest.split()[0])
    return None


def value_attrs(
    attrs: Mapping[Any, Any],
    old_names: Collection[Hashable],
    in_range: bool,
    are_data: bool = False,
) -> Attrs:
    """`are_data` says that each result is one of the data, as under a step rule."""
    stale = (*(() if are_data else _OF_CODES), *(() if in_range else VALID))
    result = _without(attrs, *_ALWAYS_STALE, *stale)
    if isinstance(methods := result.get("cell_methods"), str):
        result["cell_methods"] = _cell_methods(methods, old_names)
        if not result["cell_methods"]:
            del result["cell_methods"]
    return result


def derivative_attrs(
    attrs: Mapping[Any, Any], order: int, x_name: Hashable, x_units: str | None
) -> Attrs:
    result = _without(attrs, *_OF_QUANTITY)
    if units := derivative_units(units_of(attrs), x_units, order):
        result["units"] = units
    if quantity := attrs.get("long_name") or attrs.get("standard_name"):
        derivative = "derivative" if order == 1 else "second derivative"
        result["long_name"] = f"{derivative} of {quantity} with respect to {x_name}"
    return result


def named_by(variable: xr.Variable, key: str) -> list[str]:
    """The variables that an attribute names. xarray may have moved it to the encoding."""
    text = variable.attrs.get(key) or variable.encoding.get(key) or ""
    return re.sub(r"\S+\s*:", " ", str(text)).split()


def _rewrite(variable: xr.Variable, key: str, words: list[str]) -> None:
    for place in (variable.attrs, variable.encoding):
        if place.get(key) is not None:
            place[key] = " ".join(words)
            if not words:
                del place[key]


def mend_references(
    variable: xr.Variable, gone: Collection[Hashable], new_coords: Collection[Hashable]
) -> None:
    """Takes out the names of variables that have gone, and adds those of new coordinates."""
    for key in ("bounds", "climatology", "formula_terms"):
        if any(name in gone for name in named_by(variable, key)):
            _rewrite(variable, key, [])
    for key in ("coordinates", "ancillary_variables"):
        names = named_by(variable, key)
        kept = [name for name in names if name not in gone]
        if key == "coordinates" and names:
            kept += [str(name) for name in new_coords if name not in kept]
        if kept != names:
            _rewrite(variable, key, kept)


def mend_measures(variable: xr.Variable, along: Collection[Hashable]) -> None:
    """A resampled variable keeps only an area that does not lie along the dimension."""
    text = variable.attrs.get("cell_measures") or variable.encoding.get("cell_measures") or ""
    areas = re.findall(r"area\s*:\s*(\S+)", str(text))
    _rewrite(variable, "cell_measures", [f"area: {name}" for name in areas if name not in along])


def _extent_prefix(x: xr.Variable) -> str | None:
    """How ACDD's attributes for the extent along this coordinate begin."""
    units = units_of(x.attrs) or ""
    if x.dtype.kind in "MO" or is_time_reference(units):
        return "time_coverage_"
    if re.fullmatch(r"degrees?_?(north|N)", units):
        return "geospatial_lat_"
    if is_longitude(None, x):
        return "geospatial_lon_"
    is_vertical = x.attrs.get("axis") == "Z" or "positive" in x.attrs
    return "geospatial_vertical_" if is_vertical or units.endswith(("Pa", "bar")) else None


def global_attrs(attrs: Mapping[Any, Any], positions: list[xr.Variable], call: str) -> Attrs:
    """Drops the extent along the old positions, and adds the call to the history."""
    prefixes = tuple(prefix for x in positions if (prefix := _extent_prefix(x)))
    result = {key: value for key, value in attrs.items() if not str(key).startswith(prefixes)}
    old = result.get("history", "")
    lines = [old.rstrip("\n")] if isinstance(old, str) else [str(line) for line in old]
    now = datetime.datetime.now(datetime.timezone.utc)
    result["history"] = "\n".join([*filter(None, lines), f"{now:%Y-%m-%dT%H:%M:%SZ}: {call}"])
    return result
