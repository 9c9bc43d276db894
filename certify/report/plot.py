"""A picture of α(k) against the ratio, and of the depth of its dips."""

from __future__ import annotations

import io
import math
import os

from .. import files
from ..kernel.errors import CertifyError
from ..kernel.exact import ETA, Exact
from ..notation import decimal, magnitude
from ..number import Number

FORMATS = ("pdf", "svg", "png")


def _log10(value: Exact) -> float:
    """A dip may be too shallow for a float to hold."""
    power = magnitude(value)
    return power + math.log10(float(Number(value * 10**-power)))


def _unusable(error: Exception) -> CertifyError:
    """What to say when matplotlib cannot be imported."""
    if isinstance(error, ModuleNotFoundError) and str(error.name).startswith("matplotlib"):
        return CertifyError(
            "--plot needs matplotlib, which is in the extra primal-dual-certify[plot]. "
            'Run pip install ".[plot]" in the checkout, or pip install matplotlib'
        )
    return CertifyError(
        f"--plot needs matplotlib, which is installed but does not load ({type(error).__name__}: "
        f"{error}). Run pip install --upgrade matplotlib"
    )


def write_plot(alphas: list[Exact], ratio: Exact, path: files.Path) -> None:
    """Draw α(k) for k ≥ 1, and below it the depth of each dip under `ratio`, on a log scale.

    `alphas` starts at α(0). The ending of `path` picks one of FORMATS. It needs matplotlib.
    """
    form = os.path.splitext(path)[1][1:].lower()
    if form not in FORMATS:
        raise CertifyError("a plot's name must end in .pdf, .svg or .png", file=os.fspath(path))
    try:
        from matplotlib.figure import Figure
        from matplotlib.ticker import MaxNLocator
    except Exception as error:  # one that was built for another numpy fails in many ways
        raise _unusable(error) from None
    name = "η" if ratio == ETA else "R"
    levels = range(1, len(alphas))
    dips = [k for k in levels if alphas[k] != ratio]
    figure = Figure(figsize=(7, 5.2), layout="constrained")
    top, bottom = figure.subplots(2, sharex=True)
    blue, red = "#1f5fa8", "#b3421e"
    ratio_label = f"{name} ≈ {decimal(ratio, 7)}"
    heights = [float(Number(alphas[k])) for k in levels]
    dip_heights = [float(Number(alphas[k])) for k in dips]
    top.axhline(float(Number(ratio)), color="0.4", ls="--", lw=1, label=ratio_label)
    top.plot(levels, heights, ".-", color=blue, lw=0.8, label="α(k)")
    top.plot(dips, dip_heights, "o", color=red, ms=5, label=f"α(k) < {name}")
    top.set(
        ylabel="α(k)", title="The least α at level k, and its dips at $k = 2^m - 1$ and $k = 2$"
    )
    top.legend(loc="lower right", frameon=False)
    depths = [_log10(ratio - alphas[k]) for k in dips]
    floor = min(depths, default=0) * 1.15 - 1
    bottom.vlines(dips, floor, depths, color=red, lw=0.8)
    bottom.plot(dips, depths, "o", color=red, ms=5)
    bottom.set(xlabel="level k", ylabel=f"depth {name} − α(k)", ylim=(floor, -floor / 10))
    bottom.yaxis.set_major_locator(MaxNLocator(6, integer=True))
    bottom.yaxis.set_major_formatter(lambda power, _: f"$10^{{{power:.0f}}}$")
    bottom.set_xscale("log", base=2)
    ticks = sorted({1, *dips})
    if levels[-1] > 1.3 * ticks[-1]:  # there is room to label the last level too
        ticks.append(levels[-1])
    bottom.set_xticks(ticks, labels=list(map(str, ticks)))
    for axes in top, bottom:
        axes.spines[["top", "right"]].set_visible(False)
        axes.minorticks_off()
    picture = io.BytesIO()
    figure.savefig(picture, format=form, dpi=130)
    with files.Outputs() as outputs:
        outputs.open(path).write(picture.getvalue())
