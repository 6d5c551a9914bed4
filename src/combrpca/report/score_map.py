"""The scores of a recovery as a map of the table's cells."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.colors import LogNorm
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator
from numpy.typing import NDArray

from combrpca.recovery.result import Recovery
from combrpca.recovery.thresholds import CUTOFF

_MOST_CELLS = 250  # along each side, so that every cell is some pixels wide
_MOST_NAMES = 45
_MOST_MARKS = 400  # more would hide the map
_DARKEST = 20 * CUTOFF


def score_figure(found: Recovery, names: Sequence[str], lines: NDArray[Any]) -> Figure:
    """One cell for each entry. In a large table a cell shows the highest score of its block."""
    (n, d), scores = found.scores.shape, found.scores
    height, width = (-(-size // _MOST_CELLS) for size in (n, d))
    for axis, step in enumerate((height, width)):
        scores = np.maximum.reduceat(scores, np.arange(0, scores.shape[axis], step), axis=axis)
    figure = Figure(figsize=(8, 6.5), layout="constrained")
    axes = figure.subplots()
    image = axes.imshow(
        scores.clip(1, _DARKEST),
        cmap=colormaps["Reds"],
        norm=LogNorm(1, _DARKEST),
        aspect="auto",
        interpolation="nearest",
        extent=(-0.5, scores.shape[1] * width - 0.5, len(scores) * height - 0.5, -0.5),
    )
    marks = ("changed", found.changed, "o"), ("flagged", found.flagged & ~found.changed, "X")
    for label, mask, marker in marks:
        if 0 < mask.sum() <= _MOST_MARKS:
            rows, columns = mask.nonzero()
            style: dict[str, Any] = {"marker": marker, "c": "white", "edgecolors": "black"}
            axes.scatter(columns, rows, s=22, linewidths=0.6, label=label, **style)
    if axes.collections:
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
    shown = range(0, d, -(-d // _MOST_NAMES))
    axes.set_xticks(shown, [names[j][:24] for j in shown], rotation=90, parse_math=False)
    axes.yaxis.set_major_locator(MaxNLocator(integer=True))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda i, _: f"{lines[min(int(i), n - 1)]:,}"))
    axes.set(xlim=(-0.5, d - 0.5), ylim=(n - 0.5, -0.5), ylabel="line")
    pooled = f", the highest of each {height} × {width} cells" * (height * width > 1)
    axes.set_title(f"Scores of {n:,} rows and {d:,} columns{pooled}")
    bar = figure.colorbar(image, extend="max", ticks=[1, 2, CUTOFF, 20, _DARKEST], format="%g")
    bar.set_label("standard deviations from what the rest of the row predicts")
    return figure
