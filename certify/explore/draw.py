"""What `rng.random()` returns: a uniform draw from (0, 1) that can only be compared."""

from __future__ import annotations

import math
import numbers
import sys
from decimal import Decimal
from fractions import Fraction
from typing import Any, NoReturn

from .dice import Dice

_ROUNDED = 15  # a float with so many digits was most likely computed, not written
_INSTEAD = (
    "Only compare it, with a number or with another draw. For x * 3 < 2 write x < Fraction(2, 3), "
    "for int(x * n) write rng.randrange(n), and for a weighted pick rng.choices(free, weights)"
)


def is_number(value: object) -> bool:
    """Whether a value is a real number of Python's or of numpy's."""
    return isinstance(value, numbers.Real | Decimal)


def as_written(value: Any, dice: Dice) -> Fraction:
    """A finite number, exactly. A float stands for the decimal that prints it."""
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, float) and len(Decimal(str(value)).as_tuple().digits) >= _ROUNDED:
        dice.met_rounded_float = True
    return Fraction(str(value))


class Draw:
    """A draw has no value. Each comparison is a question for the dice, and ties have chance 0."""

    __slots__ = ("_dice", "_run", "number")

    def __init__(self, dice: Dice) -> None:
        self._dice, self._run, self.number = dice, dice.run, dice.draws
        dice.draws += 1

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        """So that isinstance(draw, float) is true, as in a simulation.

        A Fraction is told the truth, since it would ask a float for its value.
        """
        asker = sys._getframe(1).f_globals.get("__name__")
        return Draw if asker == "fractions" else float

    def _check_run(self, dice: Dice) -> None:
        if self._dice is not dice or self._run != dice.run:
            dice.refuse(
                "the rule uses a draw from an earlier run, so it keeps state of its own. Keep "
                "draws in memory, not in a global, an attribute or a default argument"
            )

    def _compare(self, other: Any, wants_less: bool, if_same: bool) -> Any:
        dice = self._dice
        self._check_run(dice)
        if isinstance(other, Draw):
            other._check_run(dice)
            if other is self:
                return if_same
            return dice.is_less(self.number, other.number) == wants_less
        if not is_number(other):
            return NotImplemented
        if not isinstance(other, numbers.Rational) and math.isnan(other):
            return False
        if not 0 < other < 1:
            return bool(other >= 1) == wants_less
        return dice.is_less(self.number, as_written(other, dice)) == wants_less

    def __lt__(self, other: Any) -> Any:
        return self._compare(other, wants_less=True, if_same=False)

    def __le__(self, other: Any) -> Any:
        return self._compare(other, wants_less=True, if_same=True)

    def __gt__(self, other: Any) -> Any:
        return self._compare(other, wants_less=False, if_same=False)

    def __ge__(self, other: Any) -> Any:
        return self._compare(other, wants_less=False, if_same=True)

    def __hash__(self) -> int:
        """The same in every repetition of a run, unlike the address."""
        return self.number

    def __copy__(self) -> Draw:
        return self

    def __deepcopy__(self, _: object) -> Draw:
        return self

    def __repr__(self) -> str:
        return "<a draw>"

    def _arithmetic(self, *_: object) -> NoReturn:
        self._dice.refuse(f"arithmetic on a draw of rng.random() cannot be enumerated. {_INSTEAD}")

    def _value(self, *_: object) -> NoReturn:
        self._dice.refuse(f"a draw of rng.random() has no value to convert or round. {_INSTEAD}")

    def _text(self, *_: object) -> NoReturn:
        self._dice.refuse("a draw of rng.random() has no digits. To print one, write repr(x)")

    __add__ = __radd__ = __sub__ = __rsub__ = __mul__ = __rmul__ = _arithmetic
    __truediv__ = __rtruediv__ = __floordiv__ = __rfloordiv__ = _arithmetic
    __mod__ = __rmod__ = __divmod__ = __rdivmod__ = __pow__ = __rpow__ = _arithmetic
    __neg__ = __pos__ = __abs__ = _arithmetic
    __float__ = __int__ = __index__ = __complex__ = __reduce_ex__ = _value
    __round__ = __trunc__ = __floor__ = __ceil__ = as_integer_ratio = hex = _value
    __str__ = __format__ = _text
