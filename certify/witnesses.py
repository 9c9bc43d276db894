"""Load the files under proofs/. They hold words and witnesses; the goals are the kernel's."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Any

from .kernel.errors import CertifyError, Rejected, quote
from .kernel.exact import parse

_PACKAGE = Path(__file__).parent
# A wheel has proofs/ inside the package, and a checkout beside it.
PROOFS = _PACKAGE / "proofs" if (_PACKAGE / "proofs").is_dir() else _PACKAGE.parent / "proofs"


def load(statement: str) -> dict[str, Any]:
    path = PROOFS / f"{statement}.toml"
    try:
        proof = tomllib.loads(path.read_text(encoding="utf-8-sig"))
    except FileNotFoundError:
        raise Rejected("witness", f"proofs/{path.name} is missing") from None
    except (ValueError, RecursionError) as error:
        raise CertifyError(f"not TOML ({error}); restore the file", file=str(path)) from None
    for key, kind in ("claim", str), ("argument", str), ("witnesses", dict):
        if not isinstance(proof.get(key), kind):
            raise Rejected("witness", f"proofs/{path.name} has no '{key}'")
    for name, witness in proof["witnesses"].items():
        if not isinstance(witness, list) or not all(map(_is_term, witness)):
            raise Rejected("witness", f"{quote(name)} in proofs/{path.name} is not a list of terms")
        try:
            for term in filter(None, witness):
                parse(term[0])
        except CertifyError as error:
            raise CertifyError(f"in {quote(name)}, {error.cause}", file=str(path)) from None
    return proof


def _is_term(term: object) -> bool:
    return isinstance(term, list) and all(isinstance(item, str) for item in term)
