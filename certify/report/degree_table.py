"""The table of the fractional ratio Γ(d) and the bound on the integral ratio, for each degree d."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ..algorithms.any_degree import gamma
from ..instances.shares import limit_share
from ..kernel.exact import ETA, Bounds, Exact
from ..notation import PLACES, rounded
from ..number import Number
from ..rational import to_exact
from .grid import Approximate, Cell, Column, Grid
from .record_table import RecordTable
from .table import Form

MAX_DEGREE = 1000  # Γ(1000) is a fraction of 3,000 digits
_SPARE_PLACES = 12  # by which an enclosure is finer than the decimals that are shown
_ARGUED = (
    "for d ≥ 3, the integral bound is argued, not machine-checked; `certify verify "
    "integral-degree-d` gives that argument, and proves a weaker bound that is still below Γ(d)"
)


class Bound(NamedTuple):
    """A value that is only ever rounded away from what it claims: up if `is_upper`, else down."""

    value: Bounds
    is_upper: bool = False

    def at(self, places: int) -> Exact:
        """The bound as a decimal with this many places."""
        scale = 10**places
        if self.is_upper:
            return Exact(-(0 - self.value.high).floor(scale), 0, scale)
        return Exact(self.value.low.floor(scale), 0, scale)

    def to_json(self, places: int) -> dict[str, str | None]:
        """The usual form of a number, with its decimal rounded the safe way."""
        return Number(self.value).to_json() | {"decimal": rounded(self.at(places), places)}


def _integral_limit(degree: int, places: int) -> Bounds:
    """The limit of η_k(d), between two decimals. For d = 2 it is η."""
    if degree == 2:
        return Bounds(ETA)
    places += _SPARE_PLACES
    ends = Bounds(*map(to_exact, limit_share(degree, bits=4 * places + 32)))
    return Bounds(Bound(ends).at(places), Bound(ends, is_upper=True).at(places))


class Degrees(RecordTable):
    """Water-Level's ratio, rounded down, and the most for an integral algorithm, rounded up."""

    COLUMNS = (
        Column("d", "d", "$d$"),
        Column("fractional", "fractional, Γ(d)", r"fractional, $\Gamma(d)$"),
        Column("fractional_exact", "Γ(d)", r"$\Gamma(d)$"),
        Column("integral_at_most", "integral, at most (argued)", "integral, at most (argued)"),
        Column("gap_at_least", "gap, at least (argued)", "gap, at least (argued)"),
    )
    _USUAL = ("d", "fractional", "integral_at_most")

    def __init__(
        self, degrees: Sequence[int], show: Sequence[str] | None = None, digits: int | None = None
    ) -> None:
        super().__init__(show, digits)
        self._keys = show or self._USUAL
        self._places = digits or PLACES
        self._rows: list[dict[str, int | Number | Bound]] = []
        gap_is_hidden = []
        for degree in degrees:
            fractional = Bound(Bounds(to_exact(gamma(degree))))
            integral = Bound(_integral_limit(degree, self._places), is_upper=True)
            gap_ends = Bound(fractional.value - integral.value)
            self._rows.append(
                {
                    "d": degree,
                    "fractional": fractional,
                    "fractional_exact": Number(fractional.value),
                    "integral_at_most": integral,
                    "gap_at_least": Bound(Bounds(gap_ends.at(self._places))),
                }
            )
            if integral.at(self._places) >= fractional.at(self._places):
                gap_is_hidden.append(degree)
        if max(degrees) > 2:
            self.notes.append(_ARGUED)
        if gap_is_hidden:
            self.notes.append(f"rounding hides the gap at d = {gap_is_hidden[0]}; raise --digits")

    def grid(self, form: Form) -> Grid:
        """The chosen columns. LaTeX has as many places as suit its page, unless told."""
        places = self.digits or (form.style.page.places if form.name == "latex" else PLACES)

        def cell(value: int | Number | Bound) -> Cell:
            if isinstance(value, Bound):
                return Approximate(Number(value.at(places)), places)
            return value

        rows = [[cell(row[key]) for key in self._keys] for row in self._rows]
        return Grid(self._columns(self._keys), rows.copy)

    def _records(self) -> Iterator[dict[str, Any]]:
        def plain(value: int | Number | Bound) -> object:
            if isinstance(value, Bound):
                return value.to_json(self._places)
            return value.to_json() if isinstance(value, Number) else value

        return ({key: plain(row[key]) for key in self._keys} for row in self._rows)
