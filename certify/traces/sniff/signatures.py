"""Format: which one a text is in, told from how it starts."""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from ...kernel.errors import CertifyError
from .. import printed
from ..dialects import JsonDialect, PrintedDialect
from ..model import Doubt, Options
from ..text import Sample, is_comment

MATRIX_MARKET = re.compile(r"\s*(```.*\n\s*)?%+ ?MatrixMarket\b", re.IGNORECASE)
DIMACS = re.compile(r"(?:[ \t]*(?:[c#%`][^\n]*)?\n)*+[ \t]*(p[ \t]+[A-Za-z]+[ \t]+\d+[ \t]+\d+)\s")
_COMMENTS = re.compile(r"(?:[ \t]*(?:(?:[#%]|// |```)[^\n]*)?\n)*+[ \t]*")
_JSON = re.compile(r"[\[{]\s*(?:[\[\]{}\"\d-]|null|NaN|$)")
_JSON_TEXT = re.compile(r'"(?:[^"\\]|\\.)*+"?|(?:[#%]|//)[^\n]*')  # its strings and comments
_NOT_JSON = re.compile(r"['(]|None|True|False|nan|[\d.] +[\d-]|\d\.(?!\d)|\{\s*[\d-]")
_LGL_LINE = re.compile(r"# \S+|[^\s#,;|]+( \d+\.\d+)?|[^\s#,;|\d][^\s,;|]* \d+")
_LOOK = 1 << 14  # how many characters are examined, where the very start is not enough

_EDGE_LIST = "write it as an edge list, with the two ends of an edge on each line"
# Formats that are not read: how each starts, below any comments, and its files' extensions.
_OTHERS = {
    "GML": (r"((Creator|Version) .*\n\s*)*graph\s*\[", "gml"),
    "XML or HTML": (
        r"<[?!]|<(graphml|gexf|html|table|div|svg)\b",
        "graphml graphmlz gexf xml html htm svg",
    ),
    "Pajek": (r"(?i)\*(vertices|network)", "net paj pajek"),
    "Graphviz": (
        r'(?i)(/\*(?s:.*?)\*/\s*)?(strict\s+)?(di)?graph(\s+(\w+|"[^"\n]*"))?\s*\{',
        "dot gv",
    ),
    "graph6 or sparse6": (r">>(graph|sparse|digraph)6<<", "g6 s6 d6 graph6 sparse6"),
    "LEDA": (r"LEDA\.GRAPH", "gw lgr leda"),
    "UCINET's DL": (r"(?i)dl[\s,]+n\s*=", "dl"),
    "Harwell-Boeing": (r".*\n[ \d]+\n[RCPI][SUHZR][AE] +\d+ +\d+ +\d+", "hb rb rua"),
    "LaTeX": (r"\\(begin|documentclass)\b", "tex"),
    "YAML": (r"(---\n)?(- (\[|\{|\w+: |- \S+\n  - )|\w+:\n *- )", "yaml yml"),
    "a drawing or a summary of a graph": (r"[╙╟]──|IGRAPH (\w+ )?[DU][N-][W-][B-] ", ""),
    "METIS": ("", "graph metis"),
    "LGL": ("", "lgl"),
    "P2G": ("", "p2g"),
    "TGF": ("", "tgf"),
    "an adjacency list": ("", "adjlist adj"),
}
_NOT_TABLES = {"MatrixMarket": "mtx mm", "DIMACS": "dimacs col asn", "JSON": "json jsonl ndjson"}


def _below_comments(head: str) -> str:
    comments = _COMMENTS.match(head)
    return head[comments.end() if comments else 0 :]


def _is_bare_graph6(text: str) -> bool:
    """Without its header, graph6 is one word whose first letter gives its length."""
    word = text.strip()
    if re.fullmatch(r"[:&][?-~]{3,}|~[?-~]{300,}", word):  # sparse6, digraph6 or a large graph6
        return not word[1:].islower()
    if not re.fullmatch(r"[?-~]{2,}", word) or word.isalpha():
        return False
    vertices = ord(word[0]) - 63
    return len(word) == 1 + (vertices * (vertices - 1) // 2 + 5) // 6


def _is_lgl(head: str) -> bool:
    """In LGL a line '# a' is no comment: it names the vertex whose neighbours follow."""
    lines = head[:_LOOK].split("\n")[:-1]
    if not head.startswith("# ") or not all(map(_LGL_LINE.fullmatch, lines)):
        return False
    headings = {line[2:] for line in lines if line.startswith("# ")}
    return len(headings) > 1 and any(line.split()[0] in headings for line in lines)


def refuse_other_formats(head: str, remedy: str = _EDGE_LIST) -> None:
    """Refuse a text that starts as a format that is not read."""
    start = _below_comments(head)
    line = head.count("\n", 0, len(head) - len(start)) + 1
    if start.startswith("version https://git-lfs"):
        raise CertifyError("this is a pointer of Git LFS; fetch the file with git lfs pull", line)
    for name, (pattern, _) in _OTHERS.items():
        if pattern and re.match(pattern, start):
            raise CertifyError(f"this is {name}, which is not read; {remedy}", line)
    for name, fits in ("graph6 or sparse6", _is_bare_graph6(start)), ("LGL", _is_lgl(head)):
        if fits:
            raise CertifyError(f"this is {name}, which is not read; {remedy}", line)


def _is_printed(start: str) -> bool:
    """Whether each line is one printed list or dict, or lies inside one."""
    if not re.match(r"[\w.]*[\[({]", start):
        return False
    lines = start[:_LOOK].split("\n")
    if len(start) > _LOOK and len(lines) > 1:
        lines.pop()  # it may be cut
    depth = 0
    for text in lines:
        if not text.strip() or is_comment(text):
            continue
        opened = printed.left_open(text)
        if depth == 0 and opened <= 0 and not _is_one_value(text.strip().removesuffix(",")):
            return False
        depth += opened
    return True


def _is_one_value(text: str) -> bool:
    """A list that leaves values out counts too, so that its parser can say so."""
    return printed.is_collection(text.replace("...", "0"))


def values_dialect(head: str, options: Options) -> JsonDialect | PrintedDialect | None:
    """The dialect of a text that holds JSON or printed values; None for any other."""
    start = _below_comments(head)
    like_json = bool(_JSON.match(start))
    is_json = like_json and not _NOT_JSON.search(_JSON_TEXT.sub("", start[:_LOOK]))
    layout = options.layout or "pairs"
    says_arrivals = bool(options.layout or re.search(r"(?i)neighbou?rs|\bi1\b", start[:_LOOK]))
    if not is_json and _is_printed(start):
        return PrintedDialect(
            format="printed values", layout=layout, says_arrivals=says_arrivals, options=options
        )
    if not like_json:
        return None
    is_list = bool(re.match(r"\[\s*[\[{]", start))
    return JsonDialect(
        format="JSON list" if is_list else "JSON Lines",
        layout=layout,
        says_arrivals=says_arrivals,
        options=options,
        is_list=is_list,
    )


def about_table(sample: Sample, file_name: str) -> Iterator[Doubt]:
    """A doubt if a table has the extension or the marks of another format."""
    name = re.sub(r"\.(gz|bz2|xz)$", "", file_name.lower())
    extension = os.path.splitext(name)[1][1:]
    known = {kind: extensions for kind, (_, extensions) in _OTHERS.items()} | _NOT_TABLES
    signs = [
        (kind, f"its name ends in .{extension}")
        for kind in known
        if extension in known[kind].split()
    ]
    if any(text.startswith("# GMT ") for _, text in sample.comments[:2]):
        signs.append(("an adjacency list", "it starts with networkx's comments"))
    for kind, sign in signs[:1]:
        cause = f"the file was read as a table, but may be {kind}: {sign}"
        yield Doubt("format", cause, f"If it is a table, say which --separator; else {_EDGE_LIST}")
