"""Shape-preserving splines for millions of curves at once."""

import importlib
import os
from typing import TYPE_CHECKING

from holdform import _core
from holdform._audit import Audit, Criterion, Measure, add_totals, audit, measures
from holdform._compare import Comparison, compare
from holdform._core import BackendError
from holdform._group import Groups, group
from holdform._hardware import Gpu, Hardware, find_hardware
from holdform._options import (
    FallbackWarning,
    Family,
    IgnoredOptionWarning,
    Method,
    Options,
    methods,
)
from holdform._remap import remap
from holdform._resample import resample
from holdform._sampling import Evenly
from holdform._scales import Scales
from holdform._splines import Beziers, Splines, fit
from holdform._status import FailedCurvesWarning, Failure, Warnings
from holdform._surface import LostShape, Surface, refine

__all__ = [
    "Audit",
    "BackendError",
    "Beziers",
    "Comparison",
    "Criterion",
    "Evenly",
    "FailedCurvesWarning",
    "Failure",
    "FallbackWarning",
    "Family",
    "Gpu",
    "Groups",
    "Hardware",
    "IgnoredOptionWarning",
    "LostShape",
    "Measure",
    "Method",
    "Options",
    "Scales",
    "Splines",
    "Surface",
    "Warnings",
    "add_totals",
    "audit",
    "compare",
    "find_hardware",
    "fit",
    "group",
    "measures",
    "methods",
    "refine",
    "remap",
    "resample",
]
__version__ = _core.version()

os.register_at_fork(before=_core.release_threads)

if TYPE_CHECKING:
    from holdform import frames as frames
    from holdform import xarray as xarray
else:

    def __getattr__(name: str) -> object:
        """Imports on first use the modules that need other packages."""
        if name in ("frames", "xarray"):
            return importlib.import_module(f"holdform.{name}")
        raise AttributeError(f"module 'holdform' has no attribute {name!r}")
