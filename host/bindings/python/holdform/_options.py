"""The keyword options, and the methods that they choose among."""

import inspect
import warnings
from typing import Any, NamedTuple

from holdform import _core
from holdform._keywords import Family as Family
from holdform._keywords import Options as Options


class IgnoredOptionWarning(UserWarning):
    """An option was set, but has no effect under the chosen rule."""


class FallbackWarning(RuntimeWarning):
    """A GPU failed under backend="auto", and the CPU did the work."""


def warn_caller(message: str, category: type[Warning]) -> None:
    """Warns at the first frame outside holdform."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == "holdform":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


def checked(
    options: Options, family: Family, slopes: str | None, *, for_audit: bool = False
) -> Options:
    """Raises TypeError for a keyword that is no option, and warns of each that has no effect."""
    if not options:
        return options
    for keyword in options:
        if keyword not in Options.__annotations__:
            known = ", ".join(Options.__annotations__)
            raise TypeError(f"unknown option {keyword!r}; the options are {known}")
    settings = {"family": family, "slopes": slopes, **options}
    for message in _core.ignored_settings(settings, for_audit).values():
        warn_caller(message, IgnoredOptionWarning)
    return options


def without_ignored(keywords: dict[str, Any]) -> dict[str, Any]:
    """The keywords of a call, less those of which it would warn."""
    of_fit = {"family", "slopes", *Options.__annotations__}
    ignored = _core.ignored_settings({k: keywords[k] for k in keywords.keys() & of_fit}, False)
    return {keyword: value for keyword, value in keywords.items() if keyword not in ignored}


class Method(NamedTuple):
    family: str
    slopes: str
    summary: str
    is_default: bool
    takes_tension: bool


def methods() -> list[Method]:
    """Every family and slope rule that go together."""
    return [Method(*row) for row in _core.methods()]
