"""A matplotlib figure that goes to a file."""

from __future__ import annotations

import contextlib
import io
import os
from collections.abc import Iterator
from typing import Any

from .. import files
from ..kernel.errors import CertifyError

FORMATS = ("pdf", "svg", "png")
BLUE, RED = "#1f5fa8", "#b3421e"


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


@contextlib.contextmanager
def figure_for(path: files.Path, height: float) -> Iterator[Any]:
    """A figure to draw on, so many inches high. The ending of `path` picks one of FORMATS."""
    form = os.path.splitext(path)[1][1:].lower()
    if form not in FORMATS:
        raise CertifyError("a plot's name must end in .pdf, .svg or .png", file=os.fspath(path))
    try:
        from matplotlib.figure import Figure
    except Exception as error:  # one that was built for another numpy fails in many ways
        raise _unusable(error) from None
    figure = Figure(figsize=(7, height), layout="constrained")
    yield figure
    picture = io.BytesIO()
    figure.savefig(picture, format=form, dpi=130)
    with files.Outputs() as outputs:
        outputs.open(path).write(picture.getvalue())
