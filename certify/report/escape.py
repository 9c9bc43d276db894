"""Keep a name as text, wherever it is shown."""

from __future__ import annotations

import json
import re
import unicodedata
from collections.abc import Sequence

_MARKUP = re.compile(r"([\\`*_\[\]<>|&$~!#])")
# The accents that LaTeX's default typewriter font can set, each with its command.
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0308\u030c\u0327", "`'^~=u\"vc", strict=True)
)


def terminal(text: str) -> str:
    """Control characters, and those that turn the writing direction, become escapes."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else c.encode("unicode_escape").decode() for c in text)


def markdown(text: str) -> str:
    """Like `terminal`, with a backslash before each sign that could start markup or end a cell."""
    return _MARKUP.sub(r"\\\1", terminal(text))


def spreadsheet(text: str) -> str:
    """A leading apostrophe stops a spreadsheet from running the cell as a formula."""
    text = terminal(text)
    return f"'{text}" if text.lstrip().startswith(("=", "+", "-", "@")) else text


def json_list(texts: Sequence[str]) -> str:
    """A JSON list that reads back as it was. What `terminal` escapes is escaped in JSON's way."""
    text = json.dumps(texts, ensure_ascii=False)
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else json.dumps(c).strip('"') for c in text)


def _latex_letter(letter: str) -> str:
    if letter.isascii() and letter.isprintable():
        if letter.isalnum():
            return letter
        if letter == " ":
            return "\\ {}"
        return rf"\symbol{{{ord(letter)}}}"
    base, *marks = list(unicodedata.normalize("NFD", letter))
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return rf"\{_ACCENTS[marks[0]]}{{{base}}}"
    return rf"<U+\allowbreak{{}}{ord(letter):04X}>"


def latex_letters(text: str, longest: int) -> list[tuple[str, int]]:
    """Each letter for typewriter text, with how many characters it shows.

    pdflatex has no glyph for most of Unicode, so such a letter is shown by its code point. Past
    `longest` letters, dots stand for the middle, since names tend to differ at their ends.
    """
    if len(text) > longest:
        kept = longest - len("...")
        text = f"{text[: kept - kept // 2]}...{text[len(text) - kept // 2 :]}"
    letters = map(_latex_letter, text.replace("…", "..."))
    return [(each, len("<U+0000>") if each.startswith("<U+") else 1) for each in letters]


def latex(text: str) -> str:
    """The same as typewriter text that may break anywhere."""
    letters = (letter for letter, _ in latex_letters(text, longest=40))
    return r"\texttt{" + r"\allowbreak{}".join(letters) + "}"
