"""Derive Water-Level's cases from its running code, by following each branch on symbols."""

from __future__ import annotations

from fractions import Fraction
from functools import cache
from itertools import combinations
from typing import NamedTuple

import sympy

from ..algorithms import water_level
from ..algorithms.water_level import Poured
from ..kernel.errors import Rejected
from .expressions import Expr


class Branch(NamedTuple):
    """One way through the code. It is taken only where every condition is at least 0."""

    conditions: list[Expr]
    result: Poured


class _Path:
    """Answers the code's comparisons: the first ones as `planned`, and any further one with no."""

    def __init__(self, planned: list[bool]) -> None:
        self.planned = planned
        self.answers: list[bool] = []
        self.conditions: list[Expr] = []

    def is_positive(self, value: Expr) -> bool:
        """Choose the sign of a value. Where it is 0, both choices are followed."""
        asked = len(self.answers)
        answer = asked < len(self.planned) and self.planned[asked]
        self.answers.append(answer)
        self.conditions.append(value if answer else -value)
        return answer


class _Linear:
    """A linear function of the loads. It can be added, scaled and ordered, and nothing else."""

    def __init__(self, value: Expr, path: _Path) -> None:
        self.value, self.path = sympy.expand(value), path

    def __add__(self, other: object) -> _Linear:
        return _Linear(self.value + _expression(other), self.path)

    def __sub__(self, other: object) -> _Linear:
        return _Linear(self.value - _expression(other), self.path)

    def __rsub__(self, other: object) -> _Linear:
        return _Linear(_expression(other) - self.value, self.path)

    def __mul__(self, other: object) -> _Linear:
        return _Linear(self.value * _rational(other), self.path)

    def __truediv__(self, other: object) -> _Linear:
        return _Linear(self.value / _rational(other), self.path)

    def __gt__(self, other: object) -> bool:
        return self.path.is_positive((self - other).value)

    def __lt__(self, other: object) -> bool:
        return self.path.is_positive(-(self - other).value)

    def __eq__(self, other: object) -> bool:
        raise Rejected("rule", "the running code tests a load for equality")

    def __bool__(self) -> bool:
        return self != 0

    __radd__, __rmul__, __ge__, __le__ = __add__, __mul__, __gt__, __lt__


def _rational(value: object) -> Expr:
    if not isinstance(value, int | Fraction):
        raise Rejected("rule", "the running code is not linear with exact coefficients")
    return sympy.Rational(value.numerator, value.denominator)


def _expression(value: object) -> Expr:
    return value.value if isinstance(value, _Linear) else _rational(value)


@cache
def branches(loads: tuple[Expr, ...]) -> list[Branch]:
    """Every way through one arrival on these symbols. Some may be taken by no real loads."""
    found = []
    plans: list[list[bool]] = [[]]
    while plans:
        path = _Path(plans.pop())
        result = water_level.step([_Linear(load, path) for load in loads])
        found.append(Branch(path.conditions, Poured(*map(_expression, result))))
        for unplanned in range(len(path.planned), len(path.answers)):
            plans.append([*path.answers[:unplanned], True])
    return found


@cache
def _crossing(edges: tuple[Expr, ...], unknowns: tuple[Expr, ...]) -> dict[Expr, Expr] | None:
    """The one point where all these linear functions are 0, if there is just one."""
    matrix, right_side = sympy.linear_eq_to_matrix(edges, unknowns)
    if matrix.det() == 0:
        return None
    return dict(zip(unknowns, matrix.LUsolve(right_side), strict=True))


def corners(conditions: list[Expr]) -> list[dict[Expr, Expr]]:
    """The corners of the bounded region where each linear condition is at least 0."""
    unknowns = tuple(sorted(sympy.Tuple(*conditions).free_symbols, key=str))
    found = []
    for edges in combinations(dict.fromkeys(conditions), len(unknowns)):
        point = _crossing(edges, unknowns)
        if point is None or point in found:
            continue
        if all(condition.xreplace(point) >= 0 for condition in conditions):
            found.append(point)
    return found
