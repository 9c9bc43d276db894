"""The repaired proof as a LaTeX document, from the data that the kernel checked."""

from __future__ import annotations

from ..algorithms.alpha import alpha_table
from ..kernel.exact import ETA
from ..notation import rounded
from ..paper import letters
from ..paper.extensions import every_statement
from ..paper.extensions import letters as degree_letters
from ..paper.results import StatementResult, Table, VerifyResult
from ..paper.statement import with_premises
from . import latex, proof_blocks
from .alpha_tables import Alphas, Transitions
from .degree_table import Degrees
from .latex_prose import prose
from .proof_blocks import AUTHORS, OUTLINE, PAPER, Block, Entries, Heading, Paragraphs
from .table import Form

_SETTING = (
    "Offline vertices wait. Online vertices, the arrivals, come one at a time, each with at most "
    "two offline neighbours, and are matched at once or never. Half-Half takes a free neighbour, "
    "by a fair coin if both are free. Water-Level solves the fractional problem: it pours one unit "
    "into the neighbours, always into the lowest, and none past 1."
)
_THE_REST = (
    "No online algorithm does better, as a binary tree of arrivals shows (Theorem 5). The same "
    "method gives Water-Level the larger ratio $3/4$ (Theorem 13), which two arrivals show to be "
    "best possible (Theorem 12). So the integral and the fractional problem differ."
)
_METHOD = (
    "Each statement comes after those that it rests on. Its argument, in words, reduces it to "
    "obligations: polynomial inequalities that must hold for all real values of their letters. A "
    "small kernel accepts each obligation from a witness, and the appendix lists these. The same "
    "obligations are the leaves of a proof in Coq, which carries out the arguments. No program "
    "checks the words themselves."
)
_BEYOND = (
    "Nothing in this section is a result of the paper. Let each arrival have at most $d$ "
    "neighbours. The paper's Section 6 conjectures that the best ratio for integral matching "
    "differs from the best for fractional matching, for every $d ≥ 2$. The statements below prove "
    "that, and are checked in the same way as the paper's. A remark that is marked as argued is "
    "not checked, and nothing rests on it. The letters $d$ and $q$ have new meanings here, and "
    "each statement's own letters hold for it alone."
)
_SHARED = (*letters.SHARED, *degree_letters.SHARED)  # those that no statement lists again


def _table(table: Table) -> list[str]:
    headings, *rows = (" & ".join(map(prose, row)) + r" \\" for row in table.rows)
    return [
        r"\par\medskip\noindent\begin{minipage}{\linewidth}",
        prose(table.caption),
        rf"\begin{{center}}\small\begin{{tabular}}{{@{{}}{'l' * len(table.rows[0])}@{{}}}}",
        *(r"\toprule", headings, r"\midrule", *rows, r"\bottomrule"),
        r"\end{tabular}\end{center}\end{minipage}\par\medskip",
    ]


def _entries(entries: Entries) -> list[str]:
    if not entries.rows:
        return []
    return [
        r"\begin{list}{}{\leftmargin=2.5em \itemindent=-1.25em \labelwidth=0pt \labelsep=0pt",
        r"  \itemsep=1pt \parsep=1pt \topsep=2pt \partopsep=0pt}\raggedright",
        *(rf"\item \textsf{{{prose(label)}:}} {prose(text)}" for label, text in entries.rows),
        r"\end{list}",
    ]


def _set(block: Block) -> list[str]:
    if isinstance(block, Heading):
        remark = rf" \textnormal{{({prose(block.remark)})}}" if block.remark else ""
        return [rf"\subsubsection*{{{{\boldmath {prose(block.text)}}}{remark}}}"]
    if isinstance(block, Paragraphs):
        return ["", rf"\noindent {prose(block.text)}\par"]
    if isinstance(block, Table):
        return _table(block)
    return _entries(block)


def _introduction(result: VerifyResult, in_order: list[StatementResult]) -> list[str]:
    lines = [
        r"\section*{A machine-checked proof for matching in degree-2 graphs}",
        rf"These are statements of \emph{{{PAPER}}}, by {AUTHORS} (ISAAC 2025), with the repairs "
        rf"that the errata list. Here $\eta = {rounded(ETA, 16, down=True)}\ldots$",
        r"\subsection*{The argument in outline}",
        prose("\n\n".join([_SETTING, OUTLINE, _THE_REST])),
        r"\subsection*{What was checked}",
        prose(_METHOD),
        "",
        rf"The verdict of \texttt{{certify verify}} is: \textbf{{{result.verdict}}}.",
    ]
    if result.verified:
        lines += map(prose, proof_blocks.what_was_checked(result))
    for what, answer in ("the ratio", result.ratio_check), ("the table", result.table_check):
        if answer:
            lines.append(f"Asked about {what}: it {'holds' if answer.holds else 'fails'}.")
    lines.append(f"It is assumed that {prose('; that '.join(result.assumptions))}.")
    if result.axioms:
        lines += [
            "Coq lists these axioms.",
            *_entries(Entries([("axiom", f"`{a}`") for a in result.axioms])),
        ]
    if result.extensions:
        lines += ["", "The section ``Beyond the paper'' is about the paper's conjecture."]
    rows = [[s.name, s.title, proof_blocks.status(s), f"`{s.coq}`"] for s in in_order]
    caption = "A star marks a statement whose printed proof is repaired."
    if rows:
        lines += _table(Table(caption, [["statement", "in short", "status", "in Coq"], *rows]))
    return lines


def _statement(statement: StatementResult, result: VerifyResult) -> list[str]:
    own_letters = [letter for letter in statement.letters if letter not in _SHARED]
    standing = ". ".join(proof_blocks.standing(statement))
    blocks = proof_blocks.proof(statement, result, own_letters)
    return [
        rf"\subsection*{{\boldmath {statement.name}: {prose(statement.title)}}}",
        rf"{{\itshape {prose(statement.claim)}\par}}",
        rf"\smallskip\noindent{{\small {prose(standing)}.\par}}",
        *(line for block in blocks for line in _set(block)),
    ]


def _errata(result: VerifyResult) -> list[str]:
    if not result.errata:
        return []
    lines = [r"\section*{Errata}", "An instance such as ab ac lists each arrival's neighbours."]
    for erratum in result.errata:
        lines += _set(Heading(erratum.where)) + _entries(proof_blocks.erratum_entries(erratum))
    return lines


def _tables() -> list[str]:
    first = "The values $α(k)$, with $β = η - α(k)$ and the paper's Case for each level."
    second = (
        "Each split $(p, q)$ of the levels up to 7. The two neighbours have the primal values "
        "$x_1$ and $x_2$, and hold $α(p)$ and $α(q)$."
    )
    return [
        r"\section*{Tables}",
        prose(first),
        *Alphas(alpha_table(16), ETA, range(1, 17)).pieces(Form("latex")),
        rf"\noindent {prose(second)}",
        *Transitions(alpha_table(7), ETA, range(1, 8)).pieces(Form("latex")),
    ]


def _proofs(result: VerifyResult, in_order: list[StatementResult]) -> list[str]:
    lines = [line for statement in in_order for line in _statement(statement, result)]
    return [r"\section*{The proofs}", *lines] if lines else []


def _beyond_the_paper(result: VerifyResult, in_order: list[StatementResult]) -> list[str]:
    if not in_order:
        return []
    rows = [[each.name, each.title, proof_blocks.status(each)] for each in in_order]
    bounds = "The two ratios by degree: $Γ(d)$, and the limit of the argued bound $η_k(d)$."
    return [
        r"\section*{Beyond the paper: every degree}",
        prose(_BEYOND),
        *_table(Table("These are the statements.", [["statement", "in short", "status"], *rows])),
        *_entries(proof_blocks.glossary(degree_letters.SHARED)),
        *(line for statement in in_order for line in _statement(statement, result)),
        rf"\par\medskip\noindent {prose(bounds)}",
        *Degrees(range(2, 11)).pieces(Form("latex")),
    ]


def _in_order(statements: list[StatementResult]) -> list[StatementResult]:
    """Each statement after those that it rests on."""
    shown = {statement.id: statement for statement in statements}
    everything = with_premises(every_statement().values())
    return [shown[each.id] for each in everything if each.id in shown]


def _appendix(in_order: list[StatementResult]) -> list[str]:
    lines = [r"\section*{Appendix: the witnesses}", prose(proof_blocks.HOW_TO_READ_A_WITNESS)]
    lines.append(r"\par\small")
    for statement in in_order:
        witnesses = proof_blocks.witnesses(statement)
        if witnesses.rows:
            lines += _set(Heading(statement.name)) + _entries(witnesses)
    return lines


def render(result: VerifyResult) -> str:
    """A whole document: the outline, the notation, each proof, the errata and the witnesses."""
    in_order, extensions = _in_order(result.statements), _in_order(result.extensions)
    lines = [
        "% To use this as an appendix, copy what is between \\begin and \\end of the document.",
        "% It needs amsmath and booktabs.",
        r"\begingroup\sloppy",
        r"\csname @beginparpenalty\endcsname=10000 % a list or a table stays with its lead-in",
        *_introduction(result, in_order),
        r"\section*{Notation}",
        *_entries(proof_blocks.glossary(letters.SHARED)),
        *_proofs(result, in_order),
        *_errata(result),
        *(_tables() if in_order else []),
        *_beyond_the_paper(result, extensions),
        *_appendix(in_order + extensions),
    ]
    return latex.document("\n".join([*lines, r"\endgroup", ""]))
