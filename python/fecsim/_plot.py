"""Draws the panels that the native module composes."""

import math
import textwrap
from typing import Any

import numpy as np

from ._errors import InputError, import_extra

Panel = dict[str, Any]

_MARKERS = "osDpX"
_BOUNDS = {
    "v": "upper bound: no error seen, or no estimate",
    "^": "lower bound: failures may have been missed",
}
_DASHES = ("--", ":", "-.", (0, (5, 2, 1, 2, 1, 2)), "-", (0, (5, 3)))
_GREY = "0.45"
_MOST_LINES_WITHIN = 6  # a longer legend goes below its panel
_MOST_LETTERS_WITHIN = 45  # and so does a wider one
_LETTERS_IN_LINE = 60


def _plain(text: str, letters: int = _LETTERS_IN_LINE) -> str:
    """Between dollar signs matplotlib reads a formula, and a legend skips what starts with _."""
    lines = textwrap.fill(text, letters, break_on_hyphens=False, max_lines=6, placeholder="...")
    return ("\u200b" if text.startswith("_") else "") + lines.replace("$", r"\$")


def _draw_series(ax: Any, series: dict[str, Any], floor: float) -> set[str]:
    """Gives the markers of the bounds that it drew."""
    x, rate, low, high, is_lower = np.array(series["marks"]).T
    style = series["style"]
    colour = f"C{style % 10}"
    seen = rate > 0
    low = np.maximum(low, floor)
    ax.plot(
        x,
        np.where(seen, rate, np.nan),
        color=colour,
        marker=_MARKERS[(style + style // 10) % len(_MARKERS)],
        markersize=4,
        label=_plain(series["label"]),
    )
    ax.fill_between(x, low, high, where=seen, color=colour, alpha=0.22, linewidth=0)
    padded = np.pad(seen, 1)
    alone = seen & ~padded[:-2] & ~padded[2:]
    if alone.any():
        ax.vlines(x[alone], low[alone], high[alone], color=colour)
    bounds = {"v": (~seen & (high > 0) & (is_lower == 0), high), "^": (is_lower == 1, low)}
    for marker, (where, ends) in bounds.items():
        if where.any():
            ax.scatter(x[where], ends[where], marker=marker, facecolors="none", edgecolors=colour)
    return {marker for marker, (where, _) in bounds.items() if where.any()}


def _draw_guide(ax: Any, guide: dict[str, Any]) -> None:
    look = {
        "color": _GREY if guide["style"] is None else f"C{guide['style'] % 10}",
        "linestyle": _DASHES[guide["dash"] % len(_DASHES)],
        "linewidth": 1,
        "label": _plain(guide["label"]),
    }
    if guide["x"] is not None:
        ax.axvline(guide["x"], **look)
    else:  # without points, it is an entry of the legend
        marker = "+" if len(guide["points"]) == 1 else None
        ax.plot(*np.reshape(guide["points"], (-1, 2)).T, marker=marker, **look)


def _lines_below(panel: Panel) -> int:
    """Of its legend; 0 if that fits within the axes."""
    texts = [entry["label"] for entry in panel["series"] + panel["guides"]] + panel["notes"]
    lines = sum(len(_plain(text).splitlines()) for text in texts)
    fits = lines <= _MOST_LINES_WITHIN and max(map(len, texts)) <= _MOST_LETTERS_WITHIN
    return 0 if fits else lines


def _draw_panel(ax: Any, panel: Panel, owns_figure: bool) -> None:
    earlier_limits = ax.get_ylim() if ax.has_data() and ax.get_yscale() == "log" else None
    ax.set_yscale("log")
    ax.set_xscale("log" if panel["is_log"] else "linear")
    ax.set_ylim(panel["y_range"])
    bounds = [_draw_series(ax, series, panel["y_range"][0]) for series in panel["series"]]
    for guide in panel["guides"]:
        _draw_guide(ax, guide)
    for marker, label in _BOUNDS.items():
        if any(marker in drawn for drawn in bounds):
            ax.scatter([], [], marker=marker, facecolors="none", edgecolors=_GREY, label=label)
    for note in panel["notes"]:
        ax.plot([], [], linestyle="none", label=_plain(note))
    if earlier_limits is not None:
        limits = (*earlier_limits, *panel["y_range"])
        ax.set_ylim(min(limits), max(limits))
    ax.set_title(_plain(panel["title"]), fontsize="medium")
    ax.set(xlabel=_plain(panel["x_label"]), ylabel=_plain(panel["y_label"]))
    ax.grid(alpha=0.3)
    if owns_figure and _lines_below(panel):
        below = {"loc": "upper center", "bbox_to_anchor": (0.5, 0), "borderaxespad": 4.5}
        ax.legend(fontsize="small", frameon=False, **below)
    else:
        ax.legend(fontsize="small")


def draw(panels: list[Panel], columns: int, title: str, given: Any) -> Any:
    if given is None:
        rows = math.ceil(len(panels) / columns)
        height = 4.2 + 0.2 * max(map(_lines_below, panels))
        figure = import_extra("matplotlib.pyplot", "plot").figure(
            figsize=(6 * columns, height * rows), layout="constrained"
        )
        axes = np.array([figure.add_subplot(rows, columns, i + 1) for i in range(len(panels))])
        if title:
            figure.suptitle(_plain(title, 55 * columns))
    else:
        axes = np.ravel(given)
        if len(axes) != len(panels):
            raise InputError(
                f"ax has {len(axes)} Axes, and there are {len(panels)} panels: one for each "
                "metric and kind of channel; pick with only()"
            )
    for ax, panel in zip(axes, panels, strict=True):
        _draw_panel(ax, panel, given is None)
    return axes[0] if len(axes) == 1 else axes
