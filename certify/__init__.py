"""An exact primal-dual certificate checker for online bipartite matching in degree-2 graphs.

The names below load on first use, so that the kernel runs with nothing else imported.
"""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .api import (
        Auditor,
        AuditResult,
        CertifyError,
        CheckResult,
        Failure,
        Number,
        Step,
        VerifyResult,
        alpha,
        audit,
        check,
        verify,
    )

__version__ = "0.1.0"
__all__ = [
    "AuditResult",
    "Auditor",
    "CertifyError",
    "CheckResult",
    "Failure",
    "Number",
    "Step",
    "VerifyResult",
    "alpha",
    "audit",
    "check",
    "verify",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'certify' has no attribute {name!r}")
    return getattr(import_module(".api", __name__), name)


def __dir__() -> list[str]:
    return __all__
