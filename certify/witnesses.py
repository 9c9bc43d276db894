"""Load the files under proofs/. They hold words and witnesses, never a goal."""

from __future__ import annotations

import json
import tomllib
from collections.abc import Iterable
from pathlib import Path
from typing import Any, NamedTuple

from . import files
from .kernel.errors import CertifyError, Rejected
from .kernel.nesting import refuse_deep, too_deep
from .kernel.obligations import read_terms

_PACKAGE = Path(__file__).parent
# A wheel has proofs/ inside the package, and a checkout beside it.
PROOFS = _PACKAGE / "proofs" if (_PACKAGE / "proofs").is_dir() else _PACKAGE.parent / "proofs"
LEVEL_TABLE, PROGRAM = "degree-3-table.json", "degree-3-program.txt"  # the witnesses at degree 3


class ProofFile(NamedTuple):
    """A statement's claim and argument in words, and its witnesses by the obligation's name."""

    claim: str
    argument: str
    witnesses: dict[str, Any]


def path_of(statement: str) -> Path:
    """Where the file of a statement such as 'lemma-9' is."""
    return PROOFS / f"{statement}.toml"


def load(statement: str) -> ProofFile:
    """Read a statement's file. One that is missing or incomplete proves nothing: Rejected."""
    path = path_of(statement)
    try:
        content = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        with files.named(path):
            refuse_deep(json.dumps(content, default=str).encode())
    except FileNotFoundError:
        raise Rejected("witness", f"proofs/{path.name} is missing") from None
    except OSError as error:
        raise CertifyError(f"cannot read it: {error.strerror}", file=str(path)) from None
    except RecursionError:
        raise CertifyError(too_deep().cause, file=str(path)) from None
    except ValueError as error:
        raise CertifyError(f"not TOML ({error}); restore the file", file=str(path)) from None
    for key, kind in ("claim", str), ("argument", str), ("witnesses", dict):
        if not isinstance(content.get(key), kind):
            raise Rejected("witness", f"proofs/{path.name} has no '{key}'")
    with files.named(path):  # here, so that a weight that is no number is blamed on this file
        for name, written in content["witnesses"].items():
            read_terms(name, written)
    return ProofFile(content["claim"], content["argument"], content["witnesses"])


def gather(statements: Iterable[str]) -> dict[str, Any]:
    """The witnesses of several statements, in one table."""
    table: dict[str, Any] = {}
    for statement in statements:
        table |= load(statement).witnesses
    return table
