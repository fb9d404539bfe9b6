"""The dates of xarray in any calendar, zone and resolution, and the seconds between them."""

import datetime
from typing import Any

import numpy as np
import pandas as pd
import xarray as xr

from holdform._clock import SECOND, TICKS, Clock, cftime_date, date_nanoseconds, is_cftime, packed
from holdform._host import Array


def clock_of(x: xr.Variable) -> Clock | None:
    """None unless x holds dates."""
    dtype: Any = x.dtype
    if isinstance(dtype, pd.DatetimeTZDtype):
        return Clock(zone=dtype.tz, unit=dtype.unit)
    if dtype.kind == "M":
        return Clock(unit=np.datetime_data(dtype)[0])
    if dtype.kind != "O":
        return None
    if x.chunks is None:
        first = next((value for value in x.values.flat if not pd.isna(value)), None)
    elif "calendar" in x.encoding:
        first = cftime_date(Clock(x.encoding["calendar"]), 1970, 1, 1)
    else:
        first = x[(0,) * x.ndim].values.item()
    if is_cftime(first):
        date: Any = first
        return Clock(date.calendar, has_year_zero=date.has_year_zero)
    return Clock(zone=getattr(first, "tzinfo", None)) if isinstance(first, datetime.date) else None


def _datetime64(values: Array, clock: Clock) -> Array:
    """In the clock's resolution if that holds every date exactly, or else in one that does."""
    times = [date_nanoseconds(value, clock) for value in values.flat]
    units = ["us"] if clock.calendar else [clock.unit, *TICKS]
    return packed(times, "M", units).reshape(values.shape)


def as_dates(levels: Any, clock: Clock) -> Any:
    """An array of text or dates, as the clock would give those dates."""
    if isinstance(levels.dtype, pd.DatetimeTZDtype) and not clock.calendar:
        return pd.DatetimeIndex(levels).tz_convert(clock.zone)
    if levels.dtype.kind == "M" and not clock.calendar and not clock.zone:
        return levels
    if levels.dtype.kind == "O" and clock.calendar and hasattr(levels, "dask"):
        return levels  # Their calendar is checked when they are computed.
    dates = _datetime64(np.asarray(levels), clock)
    if clock.calendar:
        import cftime

        labels = np.full(dates.shape, None)
        known = ~np.isnat(dates)
        keywords: dict[str, Any] = {"has_year_zero": clock.has_year_zero}
        calendar: Any = clock.calendar
        labels[known] = cftime.num2date(
            dates[known].view(np.int64), "microseconds since 1970-01-01", calendar, **keywords
        )
        return labels
    if clock.zone and dates.ndim == 1:  # xarray has zones only in one dimension.
        return pd.DatetimeIndex(dates).tz_localize("UTC").tz_convert(clock.zone)
    return dates


def instants(dates: xr.Variable, clock: Clock) -> xr.Variable:
    """The dates as datetime64 in UTC. In a model's calendar only their differences have meaning."""
    if isinstance(dates.dtype, pd.DatetimeTZDtype):
        return xr.Variable(dates.dims, pd.DatetimeIndex(dates.data).tz_convert(None).to_numpy())
    if dates.dtype.kind == "M":
        return dates
    result: xr.Variable = xr.apply_ufunc(
        _datetime64,
        dates.to_base_variable(),
        kwargs={"clock": clock},
        dask="parallelized",
        output_dtypes=["datetime64[us]"],
    )
    return result


def _split(dates: Array) -> tuple[Array, Array]:
    """Whole seconds since 1970, which are NaN for NaT, and their fractions."""
    per_second = SECOND // TICKS[np.datetime_data(dates.dtype)[0]]
    whole, rest = np.divmod(dates.view(np.int64), per_second)
    return np.where(np.isnat(dates), np.nan, whole), rest / per_second


def seconds(x: Array, at: Array) -> tuple[Array, Array]:
    """Dates count from their column's earliest, since from 1970 a double loses microseconds."""
    if x.dtype.kind == "m":
        return x / np.timedelta64(1, "s"), at / np.timedelta64(1, "s")
    (x, x_fraction), (at, at_fraction) = _split(x), _split(at)
    origin = np.fmin.reduce(x, axis=-1, keepdims=True, initial=np.nan)
    return x - origin + x_fraction, at - origin + at_fraction
