"""The one call of scipy's solver."""

from __future__ import annotations

from typing import Any, TypeAlias

from scipy.optimize import linprog

from ..kernel.errors import CertifyError

Array: TypeAlias = Any  # of numpy
_FINE = {"primal_feasibility_tolerance": 1e-10}


def minimise(costs: Array, matrix: Array, limits: Array, ranges: Array) -> Any:
    """scipy's result for the least costs·x with matrix·x ≤ limits, and each x in its range."""
    result = linprog(costs, matrix, limits, bounds=ranges, options=_FINE)
    if not result.success:
        raise CertifyError(f"scipy's solver gave up ({result.message}); try fewer levels")
    return result
