"""A picture of the fractional ratio and the bounds on the integral one, by degree."""

from __future__ import annotations

import math
from collections.abc import Mapping

from .. import files
from ..instances.known_bounds import LAST_PROVED_DEGREE
from ..number import Number
from .degree_table import Bound, DegreeBounds
from .figures import BLUE, RED, figure_for

_GREEN = "#2a7a45"


def _height(bound: Bound) -> float:
    return float(Number(bound.value))


def write_degree_plot(bounds: Mapping[int, DegreeBounds], path: files.Path) -> None:
    """Draw the bounds at these degrees. One that is only argued has a hollow mark."""
    fractional = {degree: _height(each.fractional) for degree, each in bounds.items()}
    at_most = {degree: _height(each.at_most) for degree, each in bounds.items()}
    proved = {degree: at_most[degree] for degree in bounds if degree <= LAST_PROVED_DEGREE}
    argued = {degree: at_most[degree] for degree in bounds if degree not in proved}
    at_least = {degree: _height(each.at_least) for degree, each in bounds.items() if each.at_least}
    series: list[tuple[dict[int, float], str, dict[str, object]]] = [
        (fractional, "fractional, Γ(d)", {"marker": "o", "color": BLUE, "ls": "-", "lw": 0.8}),
        (proved, "integral, at most (proved)", {"marker": "v", "color": RED}),
        (argued, "integral, at most (argued)", {"marker": "v", "color": RED, "mfc": "white"}),
        (at_least, "integral, at least (proved)", {"marker": "^", "color": _GREEN}),
    ]
    with figure_for(path, height=5) as figure:
        axes = figure.subplots()
        for points, label, style in series:
            if points:
                axes.plot(list(points), list(points.values()), label=label, **{"ls": "", **style})
        ranking = "1 − 1/e, which Ranking gets at any degree"
        axes.axhline(1 - 1 / math.e, color="0.4", ls="--", lw=1, label=ranking)
        axes.set(xlabel="degree d", ylabel="competitive ratio", title="The best ratio by degree")
        axes.locator_params(axis="x", integer=True, min_n_ticks=1)
        axes.spines[["top", "right"]].set_visible(False)
        figure.legend(loc="outside lower center", ncols=2, frameon=False)
