"""A window in which to tune the tension at each knot of one curve. Needs Matplotlib.

python -m holdform.editor curve.csv -o tensions.csv
holdform resample tensions.csv --family cubic --slopes cslope --tension tension --points 100
"""

from __future__ import annotations

import argparse
import csv
from pathlib import Path
from typing import TYPE_CHECKING, Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.backend_bases import MouseButton
from matplotlib.widgets import Slider

import holdform

if TYPE_CHECKING:
    from collections.abc import Sequence

    from numpy.typing import ArrayLike
    from typing_extensions import Unpack

    from holdform._host import Array

LOOSEST, TIGHTEST = 0.01, 100.0
STEP = 10**0.1
PICK_RADIUS = 10  # In pixels.
SAMPLES = 24  # On each segment.
KEYS = (
    "click or ←→: pick a knot    drag: move it    scroll or ↑↓: tension    "
    "a: automatic    u: undo    w: write"
)
BREAKS = {
    holdform.Criterion.MONOTONICITY: ("monotonicity", "#d55e00"),
    holdform.Criterion.CONVEXITY: ("convexity", "#f0c05a"),
}


class Editor:
    """Shows one curve, its second derivative and its shape audit, and lets the user change it.

    `x`, `y` and `tension` hold the current state, in ascending x. A tension of NaN leaves the
    choice to the rule. `slopes` is "slop", "cslope" or "qslope".
    """

    def __init__(
        self,
        x: ArrayLike,
        y: ArrayLike,
        tension: ArrayLike | None = None,
        slopes: str = "cslope",
        output: str | Path = "tensions.csv",
        **options: Unpack[holdform.Options],
    ) -> None:
        families = {row.slopes: row.family for row in holdform.methods() if row.takes_tension}
        if slopes not in families:
            raise ValueError(f"slopes is {slopes!r}, but must be one of {', '.join(families)}")
        self.x, self.y, self.tension = _checked(x, y, tension)
        self.output = Path(output)
        self.selected = 1
        self._method: dict[str, Any] = {"family": families[slopes], "slopes": slopes, **options}
        self.audit = self._audited()
        self._history = [self._state()]
        self._grip: Array | None = None  # In pixels, from the pointer to the dragged knot.
        self._build_figure()
        self._refresh()

    def set_tension(self, tension: float) -> None:
        """At the selected knot. An end has none, as its slope follows from its neighbour's."""
        if not self._is_at_end():
            self.tension[self.selected] = tension
        self._refresh()

    def current_tension(self) -> float:
        """The selected knot's own, or the one that best matches the slope that the rule chose."""
        own = float(self.tension[self.selected])
        if self._is_at_end() or not np.isnan(own):
            return own
        trials = np.geomspace(LOOSEST, TIGHTEST, 401)
        rows = np.tile(self.tension, (len(trials) + 1, 1))
        rows[:-1, self.selected] = trials
        slopes = holdform.resample(
            self.x,
            np.broadcast_to(self.y, rows.shape),
            self.x[[self.selected]],
            tension=rows,
            derivative=1,
            **self._method,
        )[:, 0]
        misses = np.abs(slopes[:-1] - slopes[-1])
        # Of those that a limit makes alike, the tightest is where a change begins to show.
        return float(trials[misses == misses.min()][-1]) if np.ptp(misses) > 0 else 1.0

    def save(self) -> None:
        """Writes x, y and tension as CSV, which `holdform --tension tension` and `read` take."""
        rows = zip(self.x.tolist(), self.y.tolist(), self.tension.tolist(), strict=True)
        text = "x,y,tension\n" + "".join(f"{x!r},{y!r},{t!r}\n" for x, y, t in rows)
        self.output.write_text(text, encoding="utf-8")

    def _is_at_end(self) -> bool:
        return self.selected in (0, len(self.x) - 1)

    def _audited(self) -> holdform.Audit:
        return holdform.audit(
            self.x, self.y, tension=self.tension, on_failure="raise", **self._method
        )

    def _state(self) -> Array:
        return np.array([self.x, self.y, self.tension])

    def _commit(self) -> None:
        """Ends one step of the history, so that a whole drag is undone at once."""
        if not np.array_equal(self._history[-1], self._state(), equal_nan=True):
            self._history.append(self._state())

    def _build_figure(self) -> None:
        self.figure = plt.figure(figsize=(9, 6.5))
        self.axes = self.figure.add_axes((0.09, 0.38, 0.88, 0.53), ylabel="y")
        self.axes.tick_params(labelbottom=False)
        scales = self.audit.splines.scales
        self.axes.set_xscale("log" if scales.log_x else "linear")
        self.axes.set_yscale("log" if scales.log_y else "linear")
        self._bend_axes = self.figure.add_axes(
            (0.09, 0.19, 0.88, 0.17), sharex=self.axes, ylabel="y″"
        )
        self._bend_axes.axhline(0, color="0.8", linewidth=0.8)
        self._breaks = {
            criterion: self.axes.plot([], [], color=colour, lw=7, label=f"breaks {name}")[0]
            for criterion, (name, colour) in reversed(BREAKS.items())
        }
        (self._curve,) = self.axes.plot([], [], color="#0072b2")
        (self._bend,) = self._bend_axes.plot([], [], color="#0072b2")
        (self._knots,) = self.axes.plot(self.x, self.y, "o", color="0.2", markerfacecolor="white")
        (self._tuned,) = self.axes.plot([], [], "o", color="0.2", label="own tension")
        (self._ring,) = self.axes.plot([], [], "o", color="0.2", markersize=14, fillstyle="none")
        self.axes.margins(0.04, 0.12)
        self.axes.legend(fontsize="small")

        self.slider = Slider(
            self.figure.add_axes((0.16, 0.08, 0.7, 0.04)),
            "",
            np.log10(LOOSEST),
            np.log10(TIGHTEST),
            initcolor="none",
        )
        self.slider.drawon = False  # Every change ends in one redraw of the whole figure.
        self.slider.on_changed(lambda exponent: self.set_tension(10**exponent))
        self.status = self.figure.text(0.09, 0.935, "")
        self.figure.text(0.5, 0.025, KEYS, ha="center", color="0.35", fontsize="small")

        # The canvas holds methods weakly, so a lambda keeps the editor alive with its window.
        connect = self.figure.canvas.mpl_connect
        connect("button_press_event", lambda event: self._on_press(event))
        connect("motion_notify_event", self._on_motion)
        connect("button_release_event", self._on_release)
        connect("scroll_event", self._on_scroll)
        connect("key_press_event", self._on_key)

    def _refresh(self, message: str = "") -> None:
        self.audit = self._audited()
        knots = self.audit.splines.x
        scales = self.audit.splines.scales
        spaced = np.geomspace if scales.log_x else np.linspace
        inside = spaced(knots[:-1], np.nextafter(knots[1:], -np.inf), SAMPLES, axis=1)
        at = inside.ravel()
        values = self.audit.splines(at).ravel()
        if scales.y_period:  # No line joins the two sides of a wrap.
            values[1:][abs(np.diff(values)) > scales.y_period / 2] = np.nan
        self._curve.set_data(at, values)
        self._bend.set_data(at, self.audit.splines(at, derivative=2).ravel())
        self._bend_axes.relim()
        self._bend_axes.autoscale_view(scalex=False)
        for criterion, line in self._breaks.items():
            is_broken = np.repeat(self.audit.breaks[:-1] & criterion, SAMPLES) != 0
            line.set_data(at, np.where(is_broken, values, np.nan))

        is_tuned = ~np.isnan(self.tension)
        self._knots.set_data(self.x, self.y)
        self._tuned.set_data(self.x[is_tuned], self.y[is_tuned])
        self._ring.set_data(self.x[[self.selected]], self.y[[self.selected]])
        self._show_tension()
        self.status.set_text(message or self._audit_text())
        self.figure.canvas.draw_idle()

    def _show_tension(self) -> None:
        tension = self.current_tension()
        self.slider.eventson = False
        self.slider.set_val(np.log10(np.clip(np.nan_to_num(tension, nan=1), LOOSEST, TIGHTEST)))
        self.slider.eventson = True
        self.slider.label.set_text(f"t at knot {self.selected + 1}  ")
        automatic = " (auto)" if np.isnan(self.tension[self.selected]) else ""
        self.slider.valtext.set_text("an end" if self._is_at_end() else f"{tension:.3g}{automatic}")

    def _audit_text(self) -> str:
        totals = self.audit.totals
        counts = ", ".join(
            f"{name} {totals[f'{name}_breaks']:.0f}"
            for name in ("sign", "monotonicity", "convexity")
        )
        jump = totals["d2_jump_max"]
        return f"{self._method['slopes']}    breaks: {counts}    largest jump in y″: {jump:.4g}"

    def _scale_tension(self, steps: float) -> None:
        if not self._is_at_end():
            self.set_tension(
                float(np.clip(self.current_tension() * STEP**steps, LOOSEST, TIGHTEST))
            )

    def _pointer(self, event: Any) -> Array:
        """In pixels, which the event's own x and y are rounded to."""
        return self.axes.transData.transform((event.xdata, event.ydata))

    def _on_press(self, event: Any) -> None:
        if event.inaxes is not self.axes or event.button != MouseButton.LEFT:
            return
        if self.figure.canvas.widgetlock.locked():  # The toolbar is panning or zooming.
            return
        pixels = self.axes.transData.transform(np.column_stack([self.x, self.y]))
        distances = np.hypot(*(pixels - (event.x, event.y)).T)
        if distances.min() <= PICK_RADIUS:
            self.selected = int(distances.argmin())
            self._grip = pixels[self.selected] - self._pointer(event)
            self._refresh()

    def _on_motion(self, event: Any) -> None:
        if self._grip is None or event.inaxes is not self.axes:
            return
        x, self.y[self.selected] = self.axes.transData.inverted().transform(
            self._pointer(event) + self._grip
        )
        before, after = np.concatenate([[-np.inf], self.x, [np.inf]])[
            [self.selected, self.selected + 2]
        ]
        if before < x < after:
            self.x[self.selected] = x
        self._refresh()

    def _on_release(self, _event: Any) -> None:
        self._grip = None
        self._commit()

    def _on_scroll(self, event: Any) -> None:
        self._scale_tension(event.step)
        self._commit()

    def _on_key(self, event: Any) -> None:
        if event.key in ("left", "right"):
            self.selected = (self.selected + (1 if event.key == "right" else -1)) % len(self.x)
            self._refresh()
        elif event.key in ("up", "down"):
            self._scale_tension(1 if event.key == "up" else -1)
        elif event.key == "a":
            self.set_tension(np.nan)
        elif event.key == "u" and len(self._history) > 1:
            self._history.pop()
            self.x, self.y, self.tension = self._history[-1].copy()
            self._refresh()
        elif event.key == "w":
            try:
                self.save()
                self._refresh(f"wrote {self.output}")
            except OSError as error:
                self._refresh(f"cannot write {self.output}: {error.strerror}")
        self._commit()


def _checked(x: ArrayLike, y: ArrayLike, tension: ArrayLike | None) -> Array:
    """Rows of x, y and tension, in ascending x."""
    x, y = np.asarray(x, float), np.asarray(y, float)
    if x.ndim != 1 or x.shape != y.shape or len(x) < 3:
        raise ValueError(f"x and y must be one curve of 3 or more points, not {x.shape}, {y.shape}")
    if not np.isfinite([x, y]).all() or len(np.unique(x)) < len(x):
        raise ValueError("x and y must be finite, and no x may be repeated")
    tension = np.broadcast_to(np.asarray(np.nan if tension is None else tension, float), x.shape)
    return np.array([x, y, tension])[:, np.argsort(x)]


def read(path: str | Path) -> Array:
    """Rows of x, y and tension from a CSV file. Its header and its third column are optional."""
    with Path(path).open(newline="", encoding="utf-8-sig") as file:
        lines = [
            (number, cells)
            for number, cells in enumerate(csv.reader(file), 1)
            if cells and not cells[0].startswith("#")
        ]
    points = []
    for number, cells in lines:
        try:
            x, y, tension = cells if len(cells) == 3 else [*cells, ""]
            points.append((float(x), float(y), float(tension.strip() or "nan")))
        except ValueError:
            if number > lines[0][0]:
                raise ValueError(f"{path}, line {number}: expected x,y or x,y,tension") from None
    return np.array(points).reshape(-1, 3).T


def main(arguments: Sequence[str] | None = None) -> Editor:
    parser = argparse.ArgumentParser(
        prog="python -m holdform.editor", description="Tune the tension at each knot of a curve."
    )
    parser.add_argument("curve", help="a CSV file of x, y and perhaps tension")
    parser.add_argument("-o", "--output", default="tensions.csv", help="where the key w writes")
    parser.add_argument("--slopes", default="cslope", help="slop, cslope (default) or qslope")
    parser.add_argument("--as-published", action="store_true", help="do not limit the slopes")
    given = parser.parse_args(arguments)
    try:
        x, y, tension = read(given.curve)
        editor = Editor(x, y, tension, given.slopes, given.output, as_published=given.as_published)
    except (OSError, ValueError) as error:
        parser.error(str(error))
    plt.show()
    return editor


if __name__ == "__main__":
    main()
