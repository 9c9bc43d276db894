"""`certify.verify`."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from functools import partial

from .. import files
from ..kernel.errors import CertifyError
from ..paper.own_files import answer_adversary, answer_levels, with_own_files
from ..paper.statements import lemma_9
from ..paper.verify import verify_paper
from ..results.verification import VerifyResult
from .arguments import expect_path, positive_number
from .printed_tables import PRINTS_ITS_ROWS


def verify(
    statements: str | Iterable[str] = (),
    *,
    ratio: object = None,
    alpha: files.Path | None = None,
    levels: files.Path | None = None,
    adversary: files.Path | None = None,
    formal: bool = False,
    progress: Callable[[str], object] | None = None,
) -> VerifyResult:
    """Re-check the paper, or some statements, such as 'lemma-9', 'case-1' or 'separation'.

    With `ratio`, also decide whether Half-Half is that competitive. With `alpha` too, check the
    table of k,alpha in that file for it. With `formal`, Coq checks the whole proof as well, and
    `progress` is told each file that it starts on.

    `levels` is the file of a level table to check, and `adversary` that of a program whose bound is
    wanted. The paper is then left out unless more is asked, and `formal` is about these files.
    """
    expect_path("table", alpha)
    expect_path("level table", levels)
    expect_path("program", adversary)
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told what Coq starts on")
    several = isinstance(statements, Iterable) and not isinstance(statements, str)
    names = list(statements) if several else [str(statements)]
    on_output = {lemma_9.STATEMENT.id: [PRINTS_ITS_ROWS]}
    asked_ratio = positive_number("ratio", ratio)
    on_paper = partial(verify_paper, names, asked_ratio, alpha, formal, progress, on_output)
    if levels is None and adversary is None:
        return VerifyResult(**vars(on_paper()))
    on_levels = None if levels is None else answer_levels(levels, formal, progress)
    on_adversary = None if adversary is None else answer_adversary(adversary, formal, progress)
    findings = on_paper() if names or ratio is not None or alpha is not None else None
    return VerifyResult(**vars(with_own_files(findings, on_levels, on_adversary, formal)))
