"""The two ways to say no: input that cannot be judged, and a claim that is not proved."""

from __future__ import annotations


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
    """A `condition` that does not hold."""

    def __init__(self, condition: str, detail: str) -> None:
        super().__init__(f"{condition}: {detail}")
        self.condition, self.detail = condition, detail
        self.step: int | None = None
        self.line: int | None = None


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
