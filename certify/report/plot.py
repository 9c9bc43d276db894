"""A picture of α(k) against the ratio, and of the depth of its dips."""

from __future__ import annotations

import math
from typing import Any

from .. import files
from ..kernel.exact import ETA, Exact
from ..notation import decimal, magnitude
from ..number import Number
from .figures import BLUE, RED, figure_for


def _log10(value: Exact) -> float:
    """A dip may be too shallow for a float to hold."""
    power = magnitude(value)
    return power + math.log10(float(Number(value * 10**-power)))


def write_plot(alphas: list[Exact], ratio: Exact, path: files.Path) -> None:
    """Draw α(k) for k ≥ 1, and below it the depth of each dip under `ratio`, on a log scale.

    `alphas` starts at α(0). It needs matplotlib.
    """
    with figure_for(path, height=5.2) as figure:
        _draw(figure, alphas, ratio)


def _draw(figure: Any, alphas: list[Exact], ratio: Exact) -> None:
    name = "η" if ratio == ETA else "R"
    levels = range(1, len(alphas))
    dips = [k for k in levels if alphas[k] != ratio]
    top, bottom = figure.subplots(2, sharex=True)
    ratio_label = f"{name} ≈ {decimal(ratio, 7)}"
    heights = [float(Number(alphas[k])) for k in levels]
    dip_heights = [float(Number(alphas[k])) for k in dips]
    top.axhline(float(Number(ratio)), color="0.4", ls="--", lw=1, label=ratio_label)
    top.plot(levels, heights, ".-", color=BLUE, lw=0.8, label="α(k)")
    top.plot(dips, dip_heights, "o", color=RED, ms=5, label=f"α(k) < {name}")
    top.set(
        ylabel="α(k)", title="The least α at level k, and its dips at $k = 2^m - 1$ and $k = 2$"
    )
    top.legend(loc="lower right", frameon=False)
    depths = [_log10(ratio - alphas[k]) for k in dips]
    floor = min(depths, default=0) * 1.15 - 1
    bottom.vlines(dips, floor, depths, color=RED, lw=0.8)
    bottom.plot(dips, depths, "o", color=RED, ms=5)
    bottom.set(xlabel="level k", ylabel=f"depth {name} − α(k)", ylim=(floor, -floor / 10))
    bottom.locator_params(axis="y", nbins=6, integer=True)
    bottom.yaxis.set_major_formatter(lambda power, _: f"$10^{{{power:.0f}}}$")
    bottom.set_xscale("log", base=2)
    ticks = sorted({1, *dips})
    if levels[-1] > 1.3 * ticks[-1]:  # there is room to label the last level too
        ticks.append(levels[-1])
    bottom.set_xticks(ticks, labels=list(map(str, ticks)))
    for axes in top, bottom:
        axes.spines[["top", "right"]].set_visible(False)
        axes.minorticks_off()
