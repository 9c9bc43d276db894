"""An exact primal-dual certificate checker for online bipartite matching, at degree 2 and beyond.

The names below load on first use, so that the kernel runs with nothing else imported.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import alpha, audit, check, table, verify
    from .auditor import Auditor
    from .explore.expecting import expect
    from .explore.results import ExpectResult, SearchInterrupted, SearchResult
    from .explore.searching import search
    from .kernel.errors import CertifyError
    from .number import Number
    from .paper.results import VerifyResult
    from .replay.results import AuditResult, CheckResult, Failure, Step

__version__ = "0.1.0"
_HOMES = {
    **dict.fromkeys(["alpha", "audit", "check", "table", "verify"], ".api"),
    **dict.fromkeys(["AuditResult", "CheckResult", "Failure", "Step"], ".replay.results"),
    **dict.fromkeys(["ExpectResult", "SearchInterrupted", "SearchResult"], ".explore.results"),
    "expect": ".explore.expecting",
    "search": ".explore.searching",
    "Auditor": ".auditor",
    "CertifyError": ".kernel.errors",
    "Number": ".number",
    "VerifyResult": ".paper.results",
}
__all__ = [
    "AuditResult",
    "Auditor",
    "CertifyError",
    "CheckResult",
    "ExpectResult",
    "Failure",
    "Number",
    "SearchInterrupted",
    "SearchResult",
    "Step",
    "VerifyResult",
    "alpha",
    "audit",
    "check",
    "expect",
    "search",
    "table",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return __all__
