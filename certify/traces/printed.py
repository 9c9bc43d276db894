"""Read a value as JSON, or as Python, numpy or R print it. Nothing is evaluated."""

from __future__ import annotations

import ast
import json
import re
import warnings
from collections.abc import Iterable
from typing import Any

from ..kernel.errors import CertifyError, quote

MAX_LENGTH, MAX_DEPTH = 1 << 20, 8  # of a printed value
STRING = r"""(?<!\w)'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_STRINGS = re.compile(STRING)
STARTS_A_VALUE = re.compile(r"[\w.]*\(|[\[{]")
_STRING_OR_GAP = re.compile(rf"""{STRING}|(?<=[\w.\])'"])(?P<gap>\s+)(?=-?[\w.\[('"])""")
_NULLS = {"None", "null", "NULL", "NA", "nil", "nothing", "missing", "undefined"}
# Calls that only give a number or a text its type. Any other might compute, as sqrt does.
_WRAPPER = re.compile(r"(np\.|numpy\.)?(float|u?int|str_)\d*|array|tensor|Decimal|Fraction|mpf")
_EMPTY_VECTORS = ("integer(0)", "numeric(0)", "character(0)")
_FILE_NAME = "<printed value>"

warnings.filterwarnings("ignore", module=_FILE_NAME)  # Python would warn of odd escapes in it


class Numeral(str):
    """A number with a point or an exponent, or NaN, kept as written so that it stays exact."""


class Record(dict[Any, Any]):
    """A JSON object, in which no key may appear twice."""

    def __setitem__(self, key: Any, value: Any) -> None:
        if key in self:
            raise CertifyError(f"the key {quote(key)} appears twice in one object")
        super().__setitem__(key, value)


def _record(pairs: list[tuple[Any, Any]]) -> dict[Any, Any]:
    if len(record := dict(pairs)) < len(pairs):
        checked = Record()
        for key, value in pairs:
            checked[key] = value
    return record


JSON = json.JSONDecoder(parse_float=Numeral, parse_constant=Numeral, object_pairs_hook=_record)


def left_open(text: str) -> int:
    """How many more brackets a text opens than it closes, outside its quotes."""
    bare = _STRINGS.sub("", text)
    return sum(map(bare.count, "([{")) - sum(map(bare.count, ")]}"))


def parse(text: str) -> Any:
    """The value as lists, tuples, dicts, texts, integers, Numerals and None."""
    try:
        return JSON.decode(text)
    except RecursionError:
        raise CertifyError("the nesting is past the limit") from None
    except ValueError:
        return parse_printed(text)


def parse_printed(text: str) -> Any:
    """The same for a text that is known to be no JSON."""
    if len(text) > MAX_LENGTH:
        raise CertifyError(f"this is not JSON, and is past the limit of {MAX_LENGTH} characters")
    source = " ".join(map(str.strip, text.split("\n")))
    if "," not in _STRINGS.sub("", source):  # numpy puts only spaces between the items
        source = _STRING_OR_GAP.sub(lambda found: "," if found["gap"] else found[0], source)
    try:
        tree = ast.parse(source, _FILE_NAME, mode="eval")
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        cause = f"{quote(text)} is cut short, past a limit, or neither JSON nor a printed value"
        raise CertifyError(
            f"{cause}; write it whole as JSON, or say a table's --separator"
        ) from None
    return _value(tree.body, source.encode(), MAX_DEPTH)


def _text_of(node: ast.expr, source: bytes) -> str:
    return source[node.col_offset : node.end_col_offset].decode()


def _value(node: ast.expr, source: bytes, depth: int) -> Any:
    if isinstance(node, ast.Constant) and isinstance(node.value, str | bool):
        return node.value
    if not isinstance(node, ast.List | ast.Set | ast.Tuple | ast.Dict | ast.Call):
        return _scalar(_text_of(node, source))
    if depth == 0:
        raise CertifyError(f"a printed value is past the limit of {MAX_DEPTH} levels")

    def inner(children: Iterable[ast.expr | None]) -> list[Any]:
        return [child and _value(child, source, depth - 1) for child in children]

    if isinstance(node, ast.Dict):
        return _record(list(zip(map(_as_key, inner(node.keys)), inner(node.values), strict=True)))
    if not isinstance(node, ast.Call):
        return tuple(inner(node.elts)) if isinstance(node, ast.Tuple) else inner(node.elts)
    if _text_of(node, source) in _EMPTY_VECTORS:
        return []
    named = [(keyword.arg, inner([keyword.value])[0]) for keyword in node.keywords]
    return _called(_text_of(node.func, source), inner(node.args), named)


def _as_key(value: Any) -> Any:
    return value if isinstance(value, str | int) else str(value)


def _scalar(text: str) -> Any:
    """A bare word, a number, or a formula such as 1 - eta."""
    if "..." in text or re.search(r"[][(){}]", text):
        raise CertifyError(f"{quote(text)} stands where a value should; write each value in full")
    if re.fullmatch(r"-?[0-9]{1,99}", text):
        return int(text) if text == str(int(text)) else text
    if re.fullmatch(r"-?([0-9.]+(e[+-]?[0-9]+)?|nan)", text, re.IGNORECASE):
        return Numeral(text)
    return None if text in _NULLS else text


def _called(function: str, arguments: list[Any], named: list[tuple[Any, Any]]) -> Any:
    if function == "c" and not (arguments and named):  # R's vector
        return _record(named) if named else arguments
    match arguments if re.fullmatch(r"[\w.]+", function) else None:
        case [] if not named:
            return []
        case [list() | tuple() | dict() as collection]:
            return collection
        case [int(top), int(bottom)] if function == "Fraction":
            return f"{top}/{bottom}"
        case [scalar] if _WRAPPER.fullmatch(function):
            return scalar
    raise CertifyError(f"{quote(function + '(...)')} is no documented value; write what it gives")
