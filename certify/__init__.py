"""An exact primal-dual certificate checker for online bipartite matching, at degree 2 and beyond.

The names below load on first use, so that the kernel runs with nothing else imported.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .auditing.failure import Failure
    from .explore.expecting import expect
    from .explore.results import ExpectResult, SearchInterrupted, SearchResult
    from .explore.searching import search
    from .finder.result import DesignResult
    from .kernel.errors import CertifyError
    from .library.auditor import Auditor
    from .library.audits import audit, check
    from .library.designs import design
    from .library.making_traces import generate, run
    from .library.tables import alpha, table
    from .library.verification import verify
    from .number import ETA, Number
    from .results.audits import AuditResult, CheckResult
    from .results.steps import Step
    from .results.verification import VerifyResult

__version__ = "0.1.0"
_HOMES = {
    **dict.fromkeys(["audit", "check"], ".library.audits"),
    **dict.fromkeys(["alpha", "table"], ".library.tables"),
    **dict.fromkeys(["AuditResult", "CheckResult"], ".results.audits"),
    **dict.fromkeys(["ExpectResult", "SearchInterrupted", "SearchResult"], ".explore.results"),
    **dict.fromkeys(["generate", "run"], ".library.making_traces"),
    **dict.fromkeys(["ETA", "Number"], ".number"),
    "verify": ".library.verification",
    "design": ".library.designs",
    "expect": ".explore.expecting",
    "search": ".explore.searching",
    "Auditor": ".library.auditor",
    "CertifyError": ".kernel.errors",
    "DesignResult": ".finder.result",
    "Failure": ".auditing.failure",
    "Step": ".results.steps",
    "VerifyResult": ".results.verification",
}
__all__ = [
    "ETA",
    "AuditResult",
    "Auditor",
    "CertifyError",
    "CheckResult",
    "DesignResult",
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
    "design",
    "expect",
    "generate",
    "run",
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
