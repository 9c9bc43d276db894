"""Set a `Sentence` as plain text, Markdown, LaTeX or HTML."""

from __future__ import annotations

import html
import re
import unicodedata
from abc import ABC, abstractmethod
from collections.abc import Iterable
from string import Formatter

from ..kernel.exact import Bounds, Exact, exact
from ..notation import compact, is_rounding_residue, is_unrounded, power_of_ten
from ..sentences import FieldValue, Sentence
from . import abbreviate, escape
from .latex_prose import math, prose
from .mathematics import chunks_of_value, is_too_long, mathml

_LONGEST_NAME = 40


class Setter(ABC):
    """Fills a template. A subclass says how its format writes each kind of piece."""

    dollar = ""  # what stands for $

    @abstractmethod
    def words(self, text: str) -> str:
        """Our own prose."""

    @abstractmethod
    def symbols(self, text: str) -> str:
        """Our own mathematics, or a decimal."""

    @abstractmethod
    def exact(self, value: Exact) -> str:
        """A value that is short enough to print."""

    @abstractmethod
    def power(self, level: int) -> str:
        """2^−level."""

    @abstractmethod
    def name(self, text: str) -> str:
        """A vertex's name."""

    def text(self, text: str) -> str:
        """Prose that may quote names."""
        return self.words(escape.terminal(text))

    def __call__(self, sentence: Sentence) -> str:
        """The sentence in this format."""
        values, in_math, parts = iter(sentence.values), False, []
        for literal, field, form, _ in Formatter().parse(sentence.template):
            for index, piece in enumerate(literal.split("$")):
                if index:
                    in_math = not in_math
                    parts.append(self.dollar)
                parts.append(self.symbols(piece) if in_math else self.words(piece))
            if field is not None:
                parts.append(self._field(next(values), form or ""))
        return "".join(parts)

    def line(self, sentences: Iterable[Sentence], gap: str = " ") -> str:
        """Some sentences in a row."""
        return gap.join(filter(None, map(self, sentences)))

    def _field(self, value: FieldValue, form: str) -> str:
        if isinstance(value, str):
            return self.name(value) if form == "name" else self.text(value)
        if isinstance(value, int) and form == "power":
            return self.power(value)
        bounds = value if isinstance(value, Bounds) else Bounds(exact(value))
        digits = abbreviate.decimals(bounds).replace("≈0", "0.000000")
        if form == "decimal":
            return self.symbols(digits)
        if not bounds.is_exact or is_rounding_residue(bounds.low) or is_too_long(bounds.low):
            return self.symbols(f"≈ {digits}" if form == "equals" else f"(≈ {digits})")
        text, plain = self.exact(bounds.low), compact(bounds.low)
        if form == "term" and re.search(" |^-", plain):
            return f"({text})"
        if form != "equals":
            return text
        if re.fullmatch(r"-?[0-9.]+(e-[0-9]+)?", plain):
            return self.symbols("= ") + text
        relation = "=" if is_unrounded(digits, bounds.low) else "≈"
        return self.symbols("= ") + text + self.symbols(f" {relation} {digits}")


class PlainSetter(Setter):
    """For a terminal."""

    def words(self, text: str) -> str:
        """As they are."""
        return text

    def symbols(self, text: str) -> str:
        """With the same minus sign as the values have."""
        return text.replace("−", "-")

    def exact(self, value: Exact) -> str:
        """Long fractions become powers of two."""
        return compact(value)

    def power(self, level: int) -> str:
        """With a caret."""
        return f"2^-{level}"

    def name(self, text: str) -> str:
        """In quotes."""
        return f"'{abbreviate.name(text, _LONGEST_NAME)}'"


class MarkdownSetter(PlainSetter):
    """Plain text, in which nothing from outside can start markup."""

    def name(self, text: str) -> str:
        """In quotes, and escaped."""
        return escape.markdown(super().name(text))

    def text(self, text: str) -> str:
        """Escaped."""
        return escape.markdown(text)


class LatexSetter(Setter):
    """LaTeX that needs no package."""

    dollar = "$"

    def words(self, text: str) -> str:
        """With their spaces at either end."""
        return re.sub(r"\S(?:.*\S)?", lambda inner: prose(inner[0]), text)

    def symbols(self, text: str) -> str:
        """For math mode."""
        return math(power_of_ten(text))

    def exact(self, value: Exact) -> str:
        """With real fractions. TeX breaks lines between terms by itself, but not in digits."""
        first, *others = (chunk.latex for chunk in chunks_of_value(value))
        joined = (each if each.startswith(" ") else rf"\allowbreak {each}" for each in others)
        return f"{first}{''.join(joined)} "

    def power(self, level: int) -> str:
        """With a raised exponent."""
        return f"2^{{-{level}}}"

    def name(self, text: str) -> str:
        """In typewriter letters."""
        return escape.latex(text)

    def text(self, text: str) -> str:
        """What stands in quotes is a name, and so is any word with a sign that prose lacks."""
        parts = re.findall(r"(?<!\w)'[^']*'|\s+|[^\s']+|'", text)
        is_prose = re.compile(r"[A-Za-z0-9\s.,;:()/+=<>αβηΔ−-]+|'").fullmatch
        return "".join(self.words(part) if is_prose(part) else self.name(part) for part in parts)


class HtmlSetter(Setter):
    """HTML with MathML, which a browser shows with no script and no font from the network."""

    def words(self, text: str) -> str:
        """Escaped."""
        return html.escape(text, quote=False)

    def symbols(self, text: str) -> str:
        """With real subscripts, exponents and minus signs."""
        text = re.sub(r"(?<!e)-", "−", self.words(text))
        text = re.sub(r"\^([a-z])\b", r"<sup>\1</sup>", text)
        return re.sub("[₁-₉]", lambda index: f"<sub>{unicodedata.digit(index[0])}</sub>", text)

    def exact(self, value: Exact) -> str:
        """With real fractions."""
        return mathml(value)

    def power(self, level: int) -> str:
        """With a raised exponent."""
        return f"2<sup>−{level}</sup>"

    def name(self, text: str) -> str:
        """As code."""
        return f"<code>{html.escape(abbreviate.name(text, _LONGEST_NAME))}</code>"
