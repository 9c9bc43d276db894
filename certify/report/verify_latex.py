"""The repaired proof as a LaTeX document, from the data that the kernel checked."""

from __future__ import annotations

import re

from ..algorithms.alpha import alpha_table, splits
from ..kernel.exact import ETA
from ..notation import rounded
from ..paper.results import Statement, VerifyResult, name_of
from . import latex, tables
from .formulas import shown
from .verify_text import AUTHORS, PAPER

_SYMBOLS = {
    "η": r"\eta",
    "α": r"\alpha",
    "β": r"\beta",
    "γ": r"\gamma",
    "Δ": r"\Delta",
    "Σ": r"\sum",
    "Π": r"\prod",
    "≥": r"\ge",
    "≤": r"\le",
    "·": r"\cdot",
    "∪": r"\cup",
    "∈": r"\in",
    "…": r"\ldots",
    "−": "-",
    "OPT": r"\mathrm{OPT}",
    "max": r"\max",
    "E|M|": r"\mathrm{E}|M|",
}
_SYMBOL = re.compile("|".join(map(re.escape, _SYMBOLS)))


def prose(text: str) -> str:
    """Text with $…$ around its mathematics."""
    parts = text.strip().split("$")
    for index, part in enumerate(parts):
        if index % 2:
            parts[index] = _SYMBOL.sub(lambda found: _SYMBOLS[found[0]] + " ", part)
            parts[index] = parts[index].replace(", ", r",\allowbreak ")
        else:
            part = re.sub(r"[\\#%&_{}^~<>|]", lambda c: rf"\texttt{{\symbol{{{ord(c[0])}}}}}", part)
            part = re.sub(r"[^\x00-\x7f]", lambda c: f"${_SYMBOLS.get(c[0], '?')}$", part)
            parts[index] = part
    return "$".join(parts)


def _label(name: str) -> str:
    for text, math in (">=", "$≥$"), ("<=", "$≤$"), ("delta_p", "$ΔP$"), ("delta_d", "$ΔD$"):
        name = name.replace(text, math)
    for text, math in (
        ("alpha", "$α$"),
        ("beta", "$β$"),
        ("eta", "$η$"),
        ("u^2", "$u^2$"),
        (">", "$>$"),
    ):
        name = name.replace(text, math)
    return prose(name)


def _statement(statement: Statement) -> list[str]:
    lines = [
        rf"\subsection*{{{statement.name}}}",
        rf"\emph{{{prose(statement.claim)}}}",
        "",
        rf"\smallskip\noindent\textbf{{Status:}} {statement.status} ({prose(statement.scope)}).",
    ]
    if statement.rests_on:
        lines.append(f"It rests on {', '.join(map(name_of, statement.rests_on))}.")
    lines += ["", rf"\smallskip\noindent\textbf{{Argument.}} {prose(statement.argument)}", ""]
    lines.append(r"\begin{itemize}\small\raggedright\setlength{\itemsep}{0pt}")
    seen: set[str] = set()
    for check in statement.checks:
        outcome = r"\textbf{failed}" if check.failure else check.kind
        lines.append(rf"\item[$\bullet$] {prose(check.label)}: {outcome} ({prose(check.scope)}).")
        fresh = [w for w in check.witnesses if w.obligation.name not in seen]
        seen.update(w.obligation.name for w in fresh)
        lines += [rf"\par\emph{{{_label(name)}:}} {words}" for name, words in shown(fresh, True)]
    return [*lines, r"\end{itemize}"]


def render(result: VerifyResult) -> str:
    lines = [
        "% To use this as an appendix, copy what is between \\begin and \\end of the document.",
        "% It needs amsmath and booktabs.",
        r"\begingroup\sloppy",
        r"\section*{A machine-checked proof for matching in degree-2 graphs}",
        rf"These are the statements of \emph{{{PAPER}}}, by {AUTHORS} (ISAAC 2025), with the "
        rf"repairs listed at the end. Here $\eta = {rounded(ETA, 16, down=True)}\ldots$ "
        rf"The verdict of \texttt{{certify verify}} is: \textbf{{{result.verdict}}}.",
        "",
        r"\emph{Proved} means that the kernel checked a witness for all parameters. \emph{Argued} "
        r"means a proof in words, with exact checks up to the stated size. A witness writes a goal "
        r"as a sum of products of hypotheses. Each bracket on its right side is a hypothesis, and "
        r"so is at least 0; hence the goal on its left side is at least 0. Each \emph{argument} "
        r"says how the checked steps add up to the statement. No program checks those words.",
        "",
        f"The following is assumed: {prose('; '.join(result.assumptions))}.",
    ]
    if result.ratio_check:
        answers = (("the ratio", result.ratio_check), ("the table", result.table_check))
        lines += [
            f"Asked about {what}: it {'holds' if a.holds else 'fails'}." for what, a in answers if a
        ]
    for statement in result.statements:
        lines += _statement(statement)
    lines += [r"\section*{Tables}", tables.alphas(alpha_table(16), ETA, "latex")]
    lines.append(tables.transitions(splits(alpha_table(7)), "latex"))
    lines += [r"\section*{Errata}"] * bool(result.errata)
    for erratum in result.errata:
        lines += [
            rf"\subsection*{{{erratum.where}}}",
            r"\begin{description}\setlength{\itemsep}{0pt}",
        ]
        for part in "printed", "counterexample", "repair":
            lines.append(rf"\item[{part.capitalize()}.] {prose(getattr(erratum, part))}")
        lines.append(r"\end{description}")
    return latex.document("\n".join([*lines, r"\endgroup", ""]))
