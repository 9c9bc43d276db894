"""The one reader of printed values: what Python, numpy, PyTorch and R print for a list or a number.

It knows brackets, quotes and commas, and takes any call for a wrapper. Nothing is evaluated.
"""

from __future__ import annotations

import re
from collections.abc import Container
from typing import Any

from ..kernel.errors import CertifyError, quote
from .spelling import LARGEST_EXACT, NUMBER, Numeral, whole

MAX_LENGTH, MAX_DEPTH = 1 << 20, 8
_MAX_RANGE = 1000

_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+"|`[^`\n]*+`"""
_STRING_START = r"(?<![\w\\])"  # not the apostrophe of O'Hare, nor a quote that is escaped
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_KEY_SIGNS = {"(": "=", "{": ":"}  # as in c(a = 1) and {'a': 1}
_WORDS = {
    sign: re.compile(rf"<[^<>]{{0,200}}>|[^\s,;|\[\](){{}}{sign}]*") for sign in ("", "=", ":")
}
_QUOTED = re.compile(_STRING)
_SPACE = re.compile(r"\s*")
_INTEGER = re.compile(r"0|-?[1-9][0-9]{0,99}")
_CONSTANTS = {"None": None, "True": True, "False": False, "nan": Numeral("nan")}
_MASKED = "--"  # numpy's sign for no value
_ESCAPE = re.compile(r"\\(x[0-9a-f]{2}|u[0-9a-f]{4}|.)")
_BRACKET = re.compile(rf"{_STRING_START}(?:{_STRING})|([\[\](){{}}])")
_FLAT_LIST = re.compile(r"\[(?:(?:'\w+'|\d[\d.]*)(?:, (?!\])|(?=\])))+\]")
_START = re.compile(r"[\w.]*[\[({]")

# The calls that are more than a wrapper.
_EMPTY_VECTORS = ("integer", "character", "numeric", "double", "logical")  # R's integer(0)
_PAIR_LISTS = ("OrderedDict", "dict_items")  # dicts that print as a list of pairs
_FRACTIONS = ("Fraction", "Rational", "mpq")
_FUNCTIONS = re.compile(
    r"(?i)sqrt|cbrt|exp\w*|log\w*|ln|abs|a?(sin|cos|tan)h?|floor|ceil|round|neg|inv|alpha|beta"
)
# A call with one value or none is a name, as Node(7) and main() are, unless it is one of these.
_CONTAINERS = re.compile(
    r"(np|numpy|torch|tf|jnp)\.\w+|Decimal|Some|Just|Optional|Any|String|U?Int\d*|Float\d+|"
    r"(?i:\w*(list|set|vector|tuple|array|tensor|deque|dict|dict_keys))|Seq|Counter"
)


def _group_pattern() -> str:
    pattern = "(?!)"
    for _ in range(MAX_DEPTH):
        inside = rf"""[^\[\](){{}}'"\n]++|{_STRING_START}(?:{_STRING})|['"]|{pattern}"""
        pattern = rf"[\[({{](?:{inside})*+[\])}}]"
    return pattern


GROUP = _group_pattern()  # matches a bracket and all up to its partner, on one line


class Items(tuple[Any, ...]):
    """A printed list, tuple, set or array. As text, it is what was printed."""

    text: str

    def __str__(self) -> str:
        return self.text


class Wrapped:
    """One number or word in a call, such as np.float64(0.5) or Node(7)."""

    def __init__(self, call: str, inner: str, text: str) -> None:
        self.call, self.inner, self.text = call, inner, text

    def __repr__(self) -> str:
        return self.text

    def __str__(self) -> str:
        """As a name. A library's type says nothing, but Node(7) and Server(7) must stay apart."""
        return self.inner if _CONTAINERS.fullmatch(self.call) else self.text


class _Entry:
    """What stands between two commas: a key, if any, and the values with their places."""

    def __init__(self, key: str | None = None) -> None:
        self.key = key
        self.values: list[tuple[Any, int, int]] = []


class _Parser:
    def __init__(self, text: str, nulls: Container[str] = ()) -> None:
        if len(text) > MAX_LENGTH:
            raise CertifyError(f"a printed value is past the limit of {MAX_LENGTH} characters")
        self.text, self.at, self.nulls = text, 0, nulls

    def _broken(self, fault: str) -> CertifyError:
        return CertifyError(f"{quote(self.text)} {fault}; print it in full, or write it as JSON")

    def _match(self, pattern: re.Pattern[str]) -> str:
        found = pattern.match(self.text, self.at)
        self.at = found.end() if found else self.at
        return found[0] if found else ""

    def contents(self, opener: str, depth: int) -> tuple[list[Any], dict[str, Any]]:
        """The values without keys and those with, up to the partner of `opener` or the end."""
        if depth > MAX_DEPTH:
            raise CertifyError(f"a printed value is nested past the limit of {MAX_DEPTH} levels")
        closer, key_sign = _CLOSERS.get(opener, ""), _KEY_SIGNS.get(opener, "")
        entries = [_Entry()]
        while True:
            self._match(_SPACE)
            entry, start = entries[-1], self.at
            sign = self.text[start : start + 1]
            if sign == closer:
                self.at += len(closer)
                return self._sorted(entries)
            if not sign or sign in ")]}":
                raise self._broken("has a bracket with no partner")
            if sign in ",;|":
                self.at += 1
                entries.append(_Entry())
            elif sign == key_sign:
                if entry.key is not None or not entry.values:
                    raise self._broken(f"has a stray {quote(sign)}")
                self.at += 1
                entries[-1] = _Entry(name_of(self._joined(entry)))
            else:
                entry.values.append((self._value(key_sign, depth), start, self.at))

    def _joined(self, entry: _Entry) -> Any:
        """Between commas, several words are one value, such as New York or 1 - eta.

        Several numbers are a list, as in the rows of the matrix [1 2; 2 3].
        """
        if not entry.values:
            raise self._broken("has a key with no value")
        (first, start, _), (_, _, end) = entry.values[0], entry.values[-1]
        if len(entry.values) == 1:
            return first
        values, text = [value for value, _, _ in entry.values], self.text[start:end]
        are_numbers = all(isinstance(value, int | Numeral) for value in values)
        return _items(values, text) if are_numbers else text

    def _sorted(self, entries: list[_Entry]) -> tuple[list[Any], dict[str, Any]]:
        if len(entries) == 1 and entries[0].key is None:  # numpy puts no commas between values
            return [value for value, _, _ in entries[0].values], {}
        plain, keyed = [], {}
        for entry in entries:
            if entry.key in keyed:
                raise self._broken(f"has the key {quote(entry.key)} twice")
            if entry.key is not None:
                keyed[entry.key] = self._joined(entry)
            elif entry.values:
                plain.append(self._joined(entry))
        return plain, keyed

    def _value(self, key_sign: str, depth: int) -> Any:
        start = self.at
        if quoted := self._match(_QUOTED):
            return _ESCAPE.sub(_unescaped, quoted[1:-1])
        word = self._match(_WORDS[key_sign])
        opener = self.text[self.at : self.at + 1]
        if opener not in _CLOSERS:
            if word == "...":
                raise self._broken("leaves values out")
            if key_sign == ":" and NUMBER.fullmatch(word.partition("=")[2]):
                raise self._broken("is a map, with = in place of a colon")
            return None if word in self.nulls else _scalar(word)
        self.at += 1
        plain, keyed = self.contents(opener, depth + 1)
        if keyed and not plain:
            return keyed
        if keyed and not word:
            raise self._broken("has keys for only some values")
        text = self.text[start : self.at]
        return _called(word, plain, text) if word else _items(plain, text)


def _unescaped(escape: re.Match[str]) -> str:
    code = escape[1]
    if len(code) > 1:
        return chr(int(code[1:], 16))
    return {"n": "\n", "r": "\r", "t": "\t", "\\": "\\", "'": "'", '"': '"'}.get(code, escape[0])


def _scalar(word: str) -> Any:
    if _INTEGER.fullmatch(word):
        return int(word)
    if NUMBER.fullmatch(word) and not word.isdigit():
        return Numeral(word)
    return None if word == _MASKED else _CONSTANTS.get(word, word)


def _items(values: list[Any], text: str) -> Items:
    items = Items(values)
    items.text = text
    return items


def _called(call: str, arguments: list[Any], text: str) -> Any:
    """What a call stands for. Its keywords, such as dtype=, have been dropped."""
    kind = call.rpartition(".")[2]
    arguments = [value for value in arguments if not str(value).startswith("<class ")]
    integers = all(type(value) is int for value in arguments)
    if kind == "c":  # R marks its integers as in 3L
        return _items([_without_suffix(value) for value in arguments], text)
    if kind in _EMPTY_VECTORS and arguments == [0]:
        return _items([], text)
    if kind in _FRACTIONS and integers and len(arguments) == 2:
        return Wrapped(call, f"{arguments[0]}/{arguments[1]}", text)
    if kind in ("range", "RangeIndex", "seq"):
        if kind != "range" or not integers or len(arguments) != 2:
            raise CertifyError(f"{quote(text)} does not list its values; print it as a list")
        return span(arguments[0], arguments[1] - 1, text)
    if not arguments and not _CONTAINERS.fullmatch(call):
        return text
    if len(arguments) != 1:
        return _items(arguments, text)
    (inner,) = arguments
    if isinstance(inner, Items):
        pairs = [item for item in inner if isinstance(item, Items) and len(item) == 2]
        if kind in _PAIR_LISTS and len(pairs) == len(inner):
            return {name_of(key): value for key, value in pairs}
        return _items(list(inner), text)
    return inner if isinstance(inner, dict) else Wrapped(call, number_of(inner), text)


def _without_suffix(value: Any) -> Any:
    return int(value[:-1]) if re.fullmatch(r"-?[0-9]{1,18}L", str(value)) else value


def span(first: int, last: int, text: str) -> Items:
    """The integers from `first` to `last`, for which `text` stands."""
    if last - first >= _MAX_RANGE:
        raise CertifyError(f"{quote(text)} is past the limit of {_MAX_RANGE} values")
    return _items(list(range(first, last + 1)), text)


def parse(text: str, nulls: Container[str] = ()) -> Any:
    """The value that a text prints: Items, a dict, a Wrapped, a number, None or a word.

    Several values with no brackets round them, as in a;b, are Items too. `nulls` are further
    words that mean None where they stand without quotes.
    """
    if len(text) < 1000 and _FLAT_LIST.fullmatch(text):  # the commonest kind, read quickly
        words = text[1:-1].split(", ")
        return _items([word[1:-1] if word[0] == "'" else _scalar(word) for word in words], text)
    values, _ = _Parser(text, nulls).contents("", 0)
    return values[0] if len(values) == 1 else _items(values, text)


def looks_printed(text: str) -> bool:
    """Whether a text starts with a bracket or a call, and ends with a bracket."""
    return text.endswith((")", "]", "}")) and bool(_START.match(text))


def is_collection(text: str) -> bool:
    """Whether a text is one printed list, tuple, set or dict."""
    if not looks_printed(text):
        return False
    try:
        values, _ = _Parser(text).contents("", 0)
    except CertifyError:
        return False
    return len(values) == 1 and isinstance(values[0], Items | dict)


def left_open(text: str) -> int:
    """How many more brackets a text opens than it closes, outside quotes."""
    brackets = "".join(_BRACKET.findall(text))
    return 2 * sum(map(brackets.count, _CLOSERS)) - len(brackets)


def name_of(value: Any) -> str:
    """A printed value as the name of a vertex, so that 2, 2. and np.float64(2.0) are all 2."""
    text = str(value)
    if not text.isalnum() and (integer := whole(text)) is not None:
        if abs(integer) >= LARGEST_EXACT:
            cause = f"{quote(text)} is too large for a float to name; write it as an integer"
            raise CertifyError(cause)
        return str(integer)
    return text


def number_of(value: Any) -> str:
    """A printed value as the text of a number. sqrt(2) is not 2, so it stays as it is."""
    if isinstance(value, Wrapped):
        return value.text if _FUNCTIONS.fullmatch(value.call.rpartition(".")[2]) else value.inner
    return str(value)
