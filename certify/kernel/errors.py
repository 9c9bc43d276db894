"""The two ways to say no: input that cannot be judged, and a claim that is not proved."""

from __future__ import annotations

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .exact import Bounds, Exact


class CertifyError(Exception):
    """Bad usage, unreadable or ambiguous input, or a value beyond the stated limits."""

    def __init__(self, cause: str, line: int | None = None, file: str | None = None) -> None:
        super().__init__(cause)
        self.cause, self.line, self.file = cause, line, file

    def __str__(self) -> str:
        place = ", ".join(filter(None, [self.file, f"line {self.line}" if self.line else None]))
        return f"{place}: {self.cause}" if place else self.cause


def unexpected(error: BaseException) -> CertifyError:
    """Any other exception as an error, since it must never pass for a refutation."""
    if isinstance(error, MemoryError):
        return CertifyError("out of memory")
    return CertifyError(f"stopped by {type(error).__name__}: {error}")


class Rejected(Exception):
    """A `condition` that does not hold. `sides` are those of the failed left ≥ right.

    `neighbor` is the position, in the arrival, of the vertex that the condition is about.
    """

    def __init__(
        self,
        condition: str,
        detail: str,
        sides: tuple[Bounds, Bounds] | None = None,
        neighbor: int | None = None,
    ) -> None:
        super().__init__(f"{condition}: {detail}")
        self.condition, self.detail, self.sides, self.neighbor = condition, detail, sides, neighbor
        self.step: int | None = None
        self.line: int | None = None

    def undecided(self, tolerance: Exact) -> bool:
        """Whether the enclosures are too wide to tell that the inequality really fails."""
        return self.sides is not None and self.sides[0].high + tolerance >= self.sides[1].low


def require(holds: object, condition: str, detail: str) -> None:
    """Raise Rejected unless `holds` is true."""
    if not holds:
        raise Rejected(condition, detail)


def quote(value: object) -> str:
    """Show a value from a file in a message: short, and with control characters escaped."""
    try:
        text = repr(value)
    except (RecursionError, ValueError):  # nested too deeply, or too many digits
        text = "..."
    return text if len(text) <= 60 else text[:57] + "..."
