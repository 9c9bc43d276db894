"""Tie each claim's wording to its checks. The kernel reads no words, so without this a file under
proofs/ could state something else and still be shown as proved."""

from __future__ import annotations

import hashlib

from ..kernel.errors import require

# To reword a claim, hold it against its obligations, and enter the digest that `verify` reports.
_DIGESTS = {
    "theorem-1": "d74d87bcc2c57f5ec833943a2dfd1b62",
    "theorem-2": "5566c4b9c8dd21f20cc1b015b591f8de",
    "lemma-3": "1c3206e2ed55f4e767c0c321545193f2",
    "claim-4": "388e9556125f8ae75b521ab1065a5dcc",
    "theorem-5": "26239be06afd59a6b8b58f1474da77df",
    "theorem-6": "6edd751c5fb2f74be68d6d0917ef794e",
    "claim-7": "994a6b8b095e80ff73f588cdd89e160d",
    "definition-8": "244432d5e7469115c78a3062c011707c",
    "lemma-9": "51697c163549e17ea903df5bdf46e200",
    "claim-10": "892de2a3c71e1aed6fe59b0f8af7f30d",
    "claim-11": "ce652cb596bb7dceebc64797b5c85ea0",
    "theorem-12": "d1346e3dc3811425c7ddf16dbbc18312",
    "theorem-13": "813283628b832234924f162ae6f871c7",
}


def check_wording(statement: str, claim: str) -> None:
    digest = hashlib.sha256(" ".join(claim.split()).encode()).hexdigest()[:32]
    detail = f"proofs/{statement}.toml states another claim than the one checked (digest {digest})"
    require(digest == _DIGESTS[statement], "claim", detail)
