"""Single dates and durations, as nanoseconds. This needs neither pandas nor xarray.

They pass through Python's integers, dates counting from 1970 in their own calendar, because NumPy
wraps around in silence when it changes a far date's resolution.
"""

import datetime
import re
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from holdform._host import Array, is_from

SECOND = 10**9
DAY = 86_400 * SECOND
TICKS = {"s": SECOND, "ms": 10**6, "us": 10**3, "ns": 1}
NAT = np.iinfo(np.int64).min
_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)
_MICROSECOND = datetime.timedelta(microseconds=1)
_GREGORIAN = {None, "standard", "proleptic_gregorian"}
_ISO_8601 = re.compile(
    r"""([+-]?\d{4}$|[+-]?\d{1,9}(?=-)) (?:-(\d\d?) (?:-(\d\d?)
        (?:[T\ ](\d\d?) (?::(\d\d) (?::(\d\d) (?:\.(?P<fraction>\d{1,9}))? )? )?
           \ ?(?P<zone>Z|UTC|(?P<sign>[+-])(?P<hours>[01]\d):?(?P<minutes>[0-5]\d)?)? )? )? )?""",
    re.VERBOSE,
)
_LENGTHS = {
    **TICKS,
    **dict.fromkeys(["min", "m"], 60 * SECOND),
    "h": 3600 * SECOND,
    **dict.fromkeys(["d", "D"], DAY),
    **dict.fromkeys(["w", "W"], 7 * DAY),
}
_TERM = re.compile(rf"(\d+(?:\.\d+)?) ?({'|'.join(_LENGTHS)}) ?")


class Clock(NamedTuple):
    """How an axis tells the time. Without a zone it is in UTC, as in CF."""

    calendar: str | None = None  # None for datetime64.
    zone: datetime.tzinfo | None = None
    unit: str = "us"
    has_year_zero: bool | None = None
    axis: str = "coord"  # What messages call the axis, and the dates that are asked for.
    targets: str = "levels"


def is_missing(value: Any) -> bool:
    """None, NaN, NaT, or the NA of pandas."""
    if value is None or type(value).__name__ == "NAType":
        return True
    differs = value != value
    return differs is True or differs is np.True_


def is_cftime(value: Any) -> bool:
    return is_from(value, "cftime", "datetime")


def cftime_date(clock: Clock, *fields: Any) -> Any:
    import cftime

    keywords: dict[str, Any] = {"calendar": clock.calendar, "has_year_zero": clock.has_year_zero}
    return cftime.datetime(*fields, **keywords)


def _check_calendar(calendar: str | None, clock: Clock) -> None:
    if calendar != clock.calendar and not {calendar, clock.calendar} <= _GREGORIAN:
        given, wanted = (name or "proleptic_gregorian" for name in (calendar, clock.calendar))
        raise TypeError(
            f"a date is in the calendar {given!r}, but {clock.axis} is in {wanted!r}; "
            f"give the {clock.targets} in that calendar, or as text"
        )


def check_needs_no_zone(date: object, clock: Clock) -> None:
    if clock.zone and str(clock.zone) != "UTC":
        raise TypeError(
            f"the date {date} has no time zone, but {clock.axis} is in {clock.zone}; "
            "give it one, or give local times as text"
        )


def _from_cftime(date: Any) -> int:
    days = date.toordinal() - cftime_date(Clock(date.calendar), 1970, 1, 1).toordinal()
    seconds = ((days * 24 + date.hour) * 60 + date.minute) * 60 + date.second
    return int(seconds * SECOND + date.microsecond * 1000)


def _from_numpy(time: Any) -> int:
    unit = np.datetime_data(time.dtype)[0]
    unit = unit if unit in TICKS else "ns" if unit in ("ps", "fs", "as") else "s"
    return int(time.astype(f"{time.dtype.kind}8[{unit}]").astype(np.int64)) * TICKS[unit]


def _offset(time: int, zone: datetime.tzinfo) -> int:
    """From UTC. Beyond the years that Python has, it is that of the nearest."""
    days, seconds = divmod(time // SECOND, 86_400)
    date = _EPOCH + datetime.timedelta(min(max(days, -719_000), 2_932_000), seconds)
    return (date.astimezone(zone).utcoffset() or datetime.timedelta()) // _MICROSECOND * 1000


def _from_text(text: str, clock: Clock) -> int:
    holds = f"{clock.targets} holds {text!r}"
    match = _ISO_8601.fullmatch(text.strip())
    if not match:
        raise ValueError(f"{holds}, which is no date such as '2024-01-31T12:00'")
    year, month, day, hour, minute, second = (
        int(field or default)
        for field, default in zip(match.groups()[:6], (0, 1, 1, 0, 0, 0), strict=True)
    )
    try:
        if clock.calendar:
            time = _from_cftime(cftime_date(clock, year, month, day, hour, minute, second))
        else:
            date = np.datetime64(f"{year:04}-{month:02}-{day:02}T{hour:02}:{minute:02}:{second:02}")
            time = _from_numpy(date)
    except ValueError as error:
        calendar = clock.calendar or "proleptic_gregorian"
        raise ValueError(f"{holds}, which the calendar {calendar!r} lacks") from error

    if match["sign"]:
        minutes = 60 * int(match["hours"]) + int(match["minutes"] or 0)
        time -= int(f"{match['sign']}{minutes}") * 60 * SECOND
    elif clock.zone and not match["zone"]:
        nearby = {_offset(time + step, clock.zone) for step in (-DAY, DAY)}
        offsets = [offset for offset in nearby if _offset(time - offset, clock.zone) == offset]
        if len(offsets) != 1:
            raise ValueError(
                f"{holds}, which clocks in {clock.zone} skip or show twice; add its offset from UTC"
            )
        time -= offsets[0]
    return time + int((match["fraction"] or "").ljust(9, "0"))


def date_nanoseconds(value: Any, clock: Clock) -> int | None:
    """None for a missing date."""
    if isinstance(value, str):
        if value.lower() not in ("", "nat", "now", "today"):
            return _from_text(str(value), clock)
        value = np.datetime64(value)
    if is_cftime(value):
        _check_calendar(value.calendar, clock)
        return _from_cftime(value)
    if is_missing(value):
        return None
    if not isinstance(value, datetime.date | np.datetime64):
        raise TypeError(f"{clock.axis} holds dates, but {value!r} is none")
    _check_calendar(None, clock)
    if getattr(value, "tzinfo", None) is None:
        check_needs_no_zone(value, clock)
    if hasattr(value, "to_datetime64"):
        return _from_numpy(value.to_datetime64())
    if isinstance(value, datetime.datetime):
        return (value.replace(tzinfo=value.tzinfo or _EPOCH.tzinfo) - _EPOCH) // _MICROSECOND * 1000
    return _from_numpy(np.datetime64(value))


def duration_nanoseconds(value: Any, name: str) -> int | None:
    """None for a missing duration."""
    if is_missing(value):
        return None
    if isinstance(value, str) and re.fullmatch(rf"-?(?:{_TERM.pattern})+", value):
        terms = re.findall(rf"{_TERM.pattern}(?![a-z])", value)
        length = round(sum(Fraction(count) * _LENGTHS[unit] for count, unit in terms))
        return -int(length) if value[0] == "-" else int(length)
    if hasattr(value, "to_timedelta64"):
        value = value.to_timedelta64()
    if isinstance(value, datetime.timedelta):
        return value // _MICROSECOND * 1000
    if isinstance(value, np.timedelta64) and has_fixed_length(value.dtype):
        return _from_numpy(value)
    raise TypeError(f"{name} holds {value!r}, which is no duration such as '6h' or '1d12h'")


def has_fixed_length(dtype: np.dtype[Any]) -> bool:
    """NumPy would give a month the mean length of one."""
    return np.datetime_data(dtype)[0] not in ("Y", "M", "generic")


def packed(times: list[int | None], kind: str, units: list[str]) -> Array:
    """As datetime64 ("M") or timedelta64 ("m"), in the first unit that holds each exactly."""
    for unit in units:
        tick = DAY if unit == "D" else TICKS[unit]
        if all(time is None or (time % tick == 0 and abs(time // tick) < 2**63) for time in times):
            ticks = [NAT if time is None else time // tick for time in times]
            return np.array(ticks, np.int64).view(f"{kind}8[{unit}]")
    raise ValueError("the dates are too far from 1970 for their fractions of a second")
