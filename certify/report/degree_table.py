"""The table of the fractional ratio Γ(d) and the bounds on the integral ratio, by degree."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..algorithms.scaled_water_level import gamma
from ..instances.known_bounds import LAST_PROVED_DEGREE, integral_at_least, integral_at_most
from ..kernel.exact import Bounds, Exact
from ..notation import PLACES, ceiling, decimal, magnitude, rounded
from ..number import Number
from ..rational import to_exact
from .formats import Form
from .grid import Approximate, Cell, Column, Grid, MathText
from .latex_prose import prose
from .table import RecordTable, grid_pieces

MAX_DEGREE = 1000  # Γ(1000) is a fraction of 3,000 digits
_SPARE_PLACES = 12  # by which an enclosure is finer than the decimals that are shown
_ARGUED = (
    "for d ≥ 4, the upper bound is argued, not machine-checked; `certify verify "
    "integral-degree-d` gives that argument, and proves a weaker bound that is still below Γ(d)"
)
_LONGEST_FRACTION = 9  # the last degree at which Γ(d) is shown as one fraction
_EXPLANATIONS = {  # below a table in LaTeX, which leaves its notes behind
    "fractional": "The fractional ratio is rounded down.",
    "integral_at_most": "The upper bound is rounded up.",
    "integral_at_least": "The lower bound is rounded down, and stands only where it is proved.",
    "gap_at_least": "The gap is rounded down.",
}
_ARGUED_MEANS = "For $d ≥ 4$ the upper bound is argued: proved in words, and not by machine."


class Bound(NamedTuple):
    """A value that is only ever rounded away from what it claims: up if `is_upper`, else down."""

    value: Bounds
    is_upper: bool = False

    def at(self, places: int) -> Exact:
        """The bound as a decimal with this many places."""
        if self.is_upper:
            return ceiling(self.value.high, places)
        scale = 10**places
        return Exact(self.value.low.floor(scale), 0, scale)

    def cell(self, places: int) -> Approximate:
        """For a table. A small value gets a power of ten, and so needs more places."""
        is_small = "e" in decimal(self.value.low, places)
        more = -magnitude(self.value.low) if is_small else 0
        return Approximate(Number(self.at(places + more)), places)

    def to_json(self, places: int) -> dict[str, str | None]:
        """The usual form of a number, with its decimal rounded the safe way."""
        return Number(self.value).to_json() | {"decimal": rounded(self.at(places), places)}


def _widened(ends: Bounds, places: int) -> Bounds:
    """An enclosure whose ends are decimals with this many places."""
    return Bounds(Bound(ends).at(places), Bound(ends, is_upper=True).at(places))


def _exact_gamma(degree: int, form: Form) -> Cell:
    """Γ(d) for a reader: a fraction while that is short, and then its formula."""
    if degree <= _LONGEST_FRACTION:
        text = str(gamma(degree))
    else:
        power = f"{{{degree}}}" if form.name == "latex" else str(degree)
        text = f"1 - ({degree - 1}/{degree})^{power}"
    return MathText(text) if form.name == "latex" else text


class DegreeBounds(NamedTuple):
    """Water-Level's ratio at one degree, and the bounds on the best integral ratio."""

    fractional: Bound
    at_most: Bound
    at_least: Bound | None


def _bounds_at(degree: int, places: int) -> DegreeBounds:
    reached = integral_at_least(degree)
    return DegreeBounds(
        Bound(Bounds(to_exact(gamma(degree)))),
        Bound(integral_at_most(degree, places + _SPARE_PLACES), is_upper=True),
        None if reached is None else Bound(Bounds(reached)),
    )


_Value = int | str | Number | Bound | None


class Degrees(RecordTable):
    """For each degree: the fractional ratio, and how much an integral algorithm can get."""

    COLUMNS = (
        Column("d", "d", "$d$"),
        Column("fractional", "fractional, Γ(d)", r"fractional, $\Gamma(d)$"),
        Column("fractional_exact", "Γ(d)", r"$\Gamma(d)$"),
        Column("integral_at_most", "integral, at most", "integral, at most"),
        Column("gap_at_least", "gap, at least", "gap, at least"),
        Column("integral_at_least", "integral, at least", "at least"),
        Column("upper_status", "upper bound is", "upper bound is"),
    )
    _USUAL = ("d", "fractional", "integral_at_most", "integral_at_least", "upper_status")

    def __init__(
        self, degrees: Sequence[int], show: Sequence[str] | None = None, digits: int | None = None
    ) -> None:
        super().__init__(show, digits)
        self._keys = show or self._USUAL
        self._places = digits or PLACES
        self.bounds = {degree: _bounds_at(degree, self._places) for degree in degrees}
        has_upper_bound = not {"integral_at_most", "gap_at_least"}.isdisjoint(self._keys)
        self._has_argued = has_upper_bound and max(degrees) > LAST_PROVED_DEGREE
        if self._has_argued:
            self.notes.append(_ARGUED)

    def _rows(self) -> Iterator[list[_Value]]:
        for degree, (fractional, at_most, at_least) in self.bounds.items():
            gap = _widened(fractional.value - at_most.value, self._places + _SPARE_PLACES)
            row: dict[str, _Value] = {
                "d": degree,
                "fractional": fractional,
                "fractional_exact": Number(fractional.value),
                "integral_at_most": at_most,
                "gap_at_least": Bound(gap),
                "integral_at_least": at_least,
                "upper_status": "proved" if degree <= LAST_PROVED_DEGREE else "argued",
            }
            yield [row[key] for key in self._keys]

    def _places_in(self, form: Form) -> int:
        """LaTeX has as many places as suit its page, unless told."""
        return self.digits or (form.style.page.places if form.name == "latex" else PLACES)

    def notes_on(self, form: Form) -> list[str]:
        """Rounding outwards can make the integral bound look no smaller than Γ(d)."""
        places = self._places_in(form)
        if {"fractional", "integral_at_most"} <= set(self._keys):
            for degree, (fractional, integral, _) in self.bounds.items():
                if integral.at(places) >= fractional.at(places):
                    return [*self.notes, f"rounding hides the gap at d = {degree}; raise --digits"]
        return self.notes

    def grid(self, form: Form) -> Grid:
        """The chosen columns."""
        places = self._places_in(form)

        def cell(degree: int, value: _Value) -> Cell:
            if value is None:
                return ""
            if isinstance(value, Number) and form.name != "csv":
                return _exact_gamma(degree, form)
            return value.cell(places) if isinstance(value, Bound) else value

        by_degree = zip(self.bounds, self._rows(), strict=True)
        rows = [[cell(degree, value) for value in row] for degree, row in by_degree]
        return Grid(self._columns(self._keys), rows.copy)

    def pieces(self, form: Form) -> Iterator[str]:
        """LaTeX says below the table how each column is rounded, and what is only argued."""
        if form.name != "latex":
            return super().pieces(form)
        words = [_EXPLANATIONS[key] for key in self._keys if key in _EXPLANATIONS]
        if self._has_argued:
            words.append(_ARGUED_MEANS)
        return grid_pieces(self.grid(form), form, notes=prose(" ".join(words)))

    def _records(self) -> Iterator[dict[str, Any]]:
        def plain(value: _Value) -> object:
            if isinstance(value, Bound):
                return value.to_json(self._places)
            return value.to_json() if isinstance(value, Number) else value

        return (dict(zip(self._keys, map(plain, row), strict=True)) for row in self._rows())
