"""An exact value as mathematics: in LaTeX that can break across lines, and in MathML."""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from ..kernel.exact import Exact
from ..notation import WrittenTerm, terms_of

LONGEST_EXACT = 130  # characters; a longer value is rounded
_LONGEST_IN_FRACTION = 10  # digits; a fraction with more is written a/b, so that it can break
_LONGEST_DECIMAL = 17  # characters that are not broken


class Chunk(NamedTuple):
    """Some LaTeX that is not broken across lines, and about how many characters it shows."""

    latex: str
    length: int


def _length(term: WrittenTerm) -> int:
    return 2 + max(len(term.top), len(term.bottom)) + len(term.exponent) + term.has_eta


def is_too_long(value: Exact) -> bool:
    """Whether nobody would read the value's exact form."""
    return sum(map(_length, terms_of(value))) > LONGEST_EXACT


def chunks_of_decimal(text: str) -> list[Chunk]:
    """Digits such as -1.5e-19 for math mode. A long run of them may break after any three."""
    digits, _, exponent = text.partition("e")
    runs = [digits] if len(digits) <= _LONGEST_DECIMAL else re.findall(r"\D*\d{1,3}", digits)
    chunks = [Chunk(run, len(run)) for run in runs]
    if exponent:
        chunks.append(Chunk(rf"{{\times}}10^{{{int(exponent)}}}", 3 + len(exponent)))
    return chunks


def chunks_of_value(value: Exact) -> list[Chunk]:
    """A value for math mode. Each term is one chunk, unless it has very many digits."""
    chunks: list[Chunk] = []
    for term in terms_of(value):
        space = " " if chunks else ""
        if max(len(term.top), len(term.bottom)) <= _LONGEST_IN_FRACTION:
            chunks.append(Chunk(space + term.latex(), _length(term)))
            continue
        digits = f"{space}{term.sign}{term.top}" + (f"/{term.bottom}" if term.bottom else "")
        chunks += chunks_of_decimal(digits + (f"e{term.exponent}" if term.exponent else ""))
        if term.has_eta:
            chunks.append(Chunk(r"\eta", 1))
    return chunks


@lru_cache(maxsize=1 << 12)
def mathml(value: Exact) -> str:
    """Fractions are MathML. The rest is text, so that a line can break between two terms."""
    text = ""
    for term in terms_of(value):
        size, exponent = term.top, f"<sup>{term.exponent}</sup>" if term.exponent else ""
        if term.bottom:
            size = f"<math><mfrac><mn>{term.top}</mn><mn>{term.bottom}</mn></mfrac></math>"
        elif exponent:
            size = f"{term.top}×10{exponent}" if term.top else f"2{exponent}"
        text += (f" {term.sign} " if text else term.sign) + size + "η" * term.has_eta
    return text.replace("-", "−")
