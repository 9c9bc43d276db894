"""`certify.verify`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Set

from .. import files
from ..kernel.errors import CertifyError
from ..paper.own_files import answer_adversary, answer_levels, with_own_files
from ..paper.statements import lemma_9
from ..paper.verify import verify_paper
from ..results.verification import VerifyResult
from ..traces.alphas import GivenAlphas
from .arguments import expect_path, positive_number
from .printed_tables import PRINTS_ITS_ROWS


def verify(
    statements: str | Iterable[str] = (),
    *,
    ratio: object = None,
    alpha: GivenAlphas | None = None,
    levels: files.Path | None = None,
    adversary: files.Path | None = None,
    formal: bool = False,
    progress: Callable[[str], object] | None = None,
) -> VerifyResult:
    """Re-check the paper, or some statements, such as 'lemma-9', 'case-1' or 'separation'.

    With `ratio`, also decide whether Half-Half is that competitive. With `alpha` too, check that
    table for it: a file of k,alpha, a list from α(1) on, a mapping by k, or what `table` returns.
    With `formal`, Coq checks the whole proof as well, and `progress` is told of each file.

    `levels` is the file of a level table to check, and `adversary` that of a program whose bound is
    wanted. Only the statements that are named are then checked. `ratio` is the least that the table
    must prove, and `formal` has Coq prove what these files claim.
    """
    if isinstance(alpha, str | bytes | Set) or not isinstance(alpha, Iterable):
        expect_path("table", alpha)
    expect_path("level table", levels)
    expect_path("program", adversary)
    if progress is not None and not callable(progress):
        raise CertifyError("progress must be a function, which is told what Coq starts on")
    several = isinstance(statements, Iterable) and not isinstance(statements, str)
    names = list(statements) if several else [str(statements)]
    on_output = {lemma_9.STATEMENT.id: [PRINTS_ITS_ROWS]}
    asked_ratio = positive_number("ratio", ratio)
    if levels is None and adversary is None:
        on_paper = verify_paper(names, asked_ratio, alpha, formal, progress, on_output)
        return VerifyResult(**vars(on_paper))
    if alpha is not None:
        raise CertifyError("--alpha does not go with --levels or --adversary")
    if ratio is not None and levels is None:
        raise CertifyError("--ratio does not go with --adversary, which computes its bound")
    on_levels = None if levels is None else answer_levels(levels, asked_ratio, formal, progress)
    on_adversary = None if adversary is None else answer_adversary(adversary, formal, progress)
    findings = verify_paper(names, None, None, formal, progress, on_output) if names else None
    return VerifyResult(**vars(with_own_files(findings, on_levels, on_adversary, formal)))
