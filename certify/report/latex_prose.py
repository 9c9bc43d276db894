"""Prose as LaTeX. Its mathematics stands between $…$, and names of code between backquotes."""

from __future__ import annotations

import re

_SYMBOLS = {
    "η": r"\eta",
    "α": r"\alpha",
    "β": r"\beta",
    "γ": r"\gamma",
    "δ": r"\delta",
    "ε": r"\varepsilon",
    "θ": r"\theta",
    "Γ": r"\Gamma",
    "Δ": r"\Delta",
    "Σ": r"\sum",
    "Π": r"\prod",
    "≥": r"\ge",
    "≤": r"\le",
    "≠": r"\ne",
    "·": r"\cdot",
    "∪": r"\cup",
    "∈": r"\in",
    "…": r"\ldots",
    "−": "-",
    "→": r"\to",
    "≈": r"\approx",
    "′": "'",
    **{index: f"_{digit}" for digit, index in enumerate("₁₂₃₄₅₆₇₈₉", 1)},
    "OPT": r"\mathrm{OPT}",
    "ℓ": r"\ell",
    "max": r"\max",
    "min": r"\min",
    "E|M|": r"\mathrm{E}|M|",
    "E[w]": r"\mathrm{E}[w]",
}
_SYMBOL = re.compile("|".join(map(re.escape, _SYMBOLS)))
_PIECE = re.compile(r"\$(?P<math>[^$]*)\$|`(?P<code>[^`]*)`|(?P<text>[^$`]+|.)")


def math(text: str) -> str:
    """Mathematics for math mode, without the dollar signs."""
    return _SYMBOL.sub(lambda found: _SYMBOLS[found[0]] + " ", text)


def _math(text: str) -> str:
    text = math(text)
    between_items = r", (?![^()]*\))"  # not inside a pair such as (7, 7)
    return "$" + re.sub(between_items, r",\\allowbreak ", text) + "$"


def _text(text: str) -> str:
    text = re.sub(r"[\\#%&_{}^~<>|$]", lambda sign: rf"\texttt{{\symbol{{{ord(sign[0])}}}}}", text)
    return re.sub(r"[^\x00-\x7f]", lambda letter: f"${_SYMBOLS.get(letter[0], '?')}$", text)


def _piece(piece: re.Match[str]) -> str:
    if piece["math"] is not None:
        return _math(piece["math"])
    if piece["code"] is not None:
        return rf"\texttt{{{_text(piece['code'])}}}"
    return _text(piece["text"])


def prose(text: str) -> str:
    """LaTeX that needs no package."""
    return _PIECE.sub(_piece, text.strip())
