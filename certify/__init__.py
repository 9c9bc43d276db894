"""An exact primal-dual certificate checker for online bipartite matching in degree-2 graphs.

The names below load on first use, so that the kernel runs with nothing else imported.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import alpha as alpha
    from .api import audit as audit
    from .api import check as check
    from .api import verify as verify
    from .auditor import Auditor as Auditor
    from .kernel.errors import CertifyError as CertifyError
    from .number import Number as Number
    from .paper.results import VerifyResult as VerifyResult
    from .replay.results import AuditResult as AuditResult
    from .replay.results import CheckResult as CheckResult
    from .replay.results import Failure as Failure
    from .replay.results import Step as Step

__version__ = "0.1.0"
_HOMES = {
    **dict.fromkeys(["alpha", "audit", "check", "verify"], ".api"),
    **dict.fromkeys(["AuditResult", "CheckResult", "Failure", "Step"], ".replay.results"),
    "Auditor": ".auditor",
    "CertifyError": ".kernel.errors",
    "Number": ".number",
    "VerifyResult": ".paper.results",
}


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name], __name__), name)


def __dir__() -> list[str]:
    return sorted(_HOMES)
