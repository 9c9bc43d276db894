"""An exact number written out: in decimals, as short text, and as LaTeX."""

from __future__ import annotations

import re
from decimal import Decimal
from itertools import count
from typing import NamedTuple

from .kernel.exact import Exact
from .kernel.wording import readable

PLACES = 12


def rounded(value: Exact, places: int, down: bool = False) -> str:
    """Correctly rounded to `places` decimals, ties to even; or else rounded down."""
    scale = 10**places
    halves = value.floor(2 * scale)
    units = halves // 2
    if not down and halves % 2 == 1:
        is_tie = value.b == 0 and value.a * 2 * scale == halves * value.den
        if not is_tie or units % 2 == 1:
            units += 1
    sign = "-" if units < 0 else ""
    digits = str(Decimal(abs(units))).rjust(places + 1, "0")
    return f"{sign}{digits[:-places]}.{digits[-places:]}" if places else sign + digits


def ceiling(value: Exact, places: int) -> Exact:
    """The least decimal with this many places that is not below the value."""
    return Exact(-(0 - value).floor(10**places), 0, 10**places)


def rounded_up(value: Exact, places: int = PLACES) -> str:
    """An upper bound in decimals, which is still an upper bound."""
    return rounded(ceiling(value, places), places)


def magnitude(value: Exact) -> int:
    """The e with 10^e ≤ |value| < 10^(e+1), for a value other than 0."""
    size, shift = max(value, 0 - value), 0
    while (units := size.floor(10**shift)) == 0:
        shift = 2 * shift + 16
    return Decimal(units).adjusted() - shift


def scientific(value: Exact, places: int) -> str:
    """A value other than 0, correctly rounded and with a power of ten: 1.084202e-19."""

    def mantissa(power: int) -> str:
        return rounded(value * 10**-power if power <= 0 else value / 10**power, places)

    power = magnitude(value)
    if mantissa(power).lstrip("-").startswith("10"):
        power += 1
    return f"{mantissa(power)}e{power}"


def decimal(value: Exact, places: int = PLACES) -> str:
    """A decimal that never shows a small value as 0: those are written in `scientific` form."""
    if value == 0 or magnitude(value) >= -min(places // 2, 5) - 1:
        return rounded(value, places)
    return scientific(value, places)


def is_unrounded(digits: str, value: Exact) -> bool:
    """Whether a value's decimals, with any exponent, are the value itself."""
    top, bottom = Decimal(digits).as_integer_ratio()
    return Exact(top, 0, bottom) == value


def is_rounding_residue(value: Exact) -> bool:
    """Whether a value is a long fraction that says no more to a reader than its decimals do.

    Rounding to a scale leaves these. Powers of two, as in the paper, do not count. Nor do decimals
    with about as few digits as a float has.
    """
    if value.b or value.den <= 10**15 or value.den.bit_count() == 1:
        return False
    return pow(10, 10**4, value.den) != 0 or abs(value.a) > 10**19


def written(value: Exact) -> str:
    """Exact text, in which a decimal is written as one. A float looks as it was printed."""
    text = readable(value)
    if "/" in text and value.b == 0 and value.den % 5 == 0 and 10**59 % value.den == 0:
        return rounded(value, next(n for n in count(1) if 10**n % value.den == 0))
    return text


def pretty(value: Exact) -> str:
    """Exact text for people, in a form that the number grammar reads back: 11/4 - 3η."""
    return re.sub(r"(?<![/\d])(\d+)\*eta", r"\1eta", written(value)).replace("eta", "η")


def is_short(ratio: Exact) -> bool:
    """Whether a ratio reads better as it is than in rounded decimals."""
    text = pretty(ratio)
    return len(text) <= (15 if "/" in text and not ratio.b else 30)


def power_of_ten(text: str) -> str:
    """A decimal for LaTeX's math mode: 1.5e-19 gets a power of ten."""
    return re.sub(r"(?<=\d)e\+?(-?\d+)", r"{\\times}10^{\1}", text)


def _powers(top: int, bottom: int) -> list[tuple[int, int]]:
    """top/bottom, with bottom a power of two, as the fewest terms ±2^e, largest first."""
    terms, exponent = [], 1 - bottom.bit_length()
    while top:
        zeros = (top & -top).bit_length() - 1  # at the low end
        top, exponent = top >> zeros, exponent + zeros
        sign = 1 if top % 4 == 1 else -1  # leaves a multiple of 4, so the next digit is 0
        terms.append((sign, exponent))
        top -= sign
    return terms[::-1]


class WrittenTerm(NamedTuple):
    """top/bottom, or top·10^exponent, or with no top 2^exponent. Parts that are absent are ""."""

    sign: str
    top: str
    bottom: str = ""
    exponent: str = ""
    has_eta: bool = False  # as a factor

    def latex(self) -> str:
        """The term for math mode."""
        size = rf"\frac{{{self.top}}}{{{self.bottom}}}" if self.bottom else self.top
        if self.exponent:
            size += (r"{\times}10" if self.top else "2") + f"^{{{self.exponent}}}"
        return self.sign + size + r"\eta" * self.has_eta

    def text(self) -> str:
        """The term without its sign, for a terminal."""
        size = f"{self.top}/{self.bottom}" if self.bottom else self.top
        if self.exponent:
            size += ("e" if self.top else "2^") + self.exponent
        return size + "η" * self.has_eta


def _term(text: str) -> WrittenTerm:
    """A rational number that is written as an integer, a fraction or a decimal."""
    digits, _, exponent = text.removeprefix("-").partition("e")
    top, _, bottom = digits.partition("/")
    return WrittenTerm(
        "-" if text.startswith("-") else "+", top, bottom, exponent.removeprefix("+")
    )


def _rational_terms(top: int, bottom: int) -> list[WrittenTerm]:
    """A long dyadic fraction becomes a short one and powers of two."""
    value = Exact(top, 0, bottom)
    if value.den > 1 << 16 and value.den.bit_count() == 1:
        powers = _powers(value.a, value.den)
        head = sum(sign << (e + 8) for sign, e in powers if e >= -8)  # in 256ths
        tail = [
            WrittenTerm("+" if sign > 0 else "-", "", exponent=str(e))
            for sign, e in powers
            if e < -8
        ]
        return _rational_terms(head, 256) + tail
    return [_term(readable(value))] if top else []


def terms_of(value: Exact) -> list[WrittenTerm]:
    """The terms of a value in the order in which they are written. The first has no plus sign."""
    if value.b == 0 and (text := written(value)) != str(value):
        terms = [_term(text)]
    else:
        rational, multiple = _rational_terms(value.a, value.den), []
        for term in _rational_terms(value.b, value.den):
            multiple.append(term._replace(top="" if term.text() == "1" else term.top, has_eta=True))
        terms = multiple + rational if value.a < 0 < value.b else rational + multiple
    first, *others = terms or [_term("0")]
    return [first._replace(sign=first.sign.removeprefix("+")), *others]


def latex(value: Exact) -> str:
    """The exact value as a formula for LaTeX's math mode, without the dollar signs."""
    return " ".join(term.latex() for term in terms_of(value))


def compact(value: Exact) -> str:
    """Like `pretty`, with powers of two in place of a very long denominator."""
    if value.den.bit_length() <= 33 or value.den.bit_count() > 1:
        return pretty(value)
    first, *others = terms_of(value)
    return first.sign + first.text() + "".join(f" {term.sign} {term.text()}" for term in others)


def expectation_name(is_weighted: bool) -> str:
    """The symbol for what a random matching M is worth on average: its size, or its weight."""
    return "E[w(M)]" if is_weighted else "E|M|"


def plural(count: int, word: str) -> str:
    """A count with its noun: 1 arrival, or 1,000 arrivals."""
    return f"1 {word}" if count == 1 else f"{count:,} {word}s"
