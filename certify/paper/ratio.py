"""`verify --ratio`: is Half-Half R-competitive?"""

from __future__ import annotations

from random import Random

from ..instances.generators import lower_bound
from ..instances.shares import eta_partial
from ..kernel.errors import CertifyError
from ..kernel.exact import ETA, Exact
from ..notation import decimal, plural, pretty
from ..number import Number
from ..rational import to_exact
from . import exhaustive
from .findings import Answer

MAX_PHASES = 16


def answer_ratio(ratio: Exact) -> Answer:
    """Yes up to η, by Theorem 6. Above it, no, with an instance on which Half-Half falls short."""
    if ratio <= ETA:
        gap = "is η" if ratio == ETA else f"is below η by {decimal(ETA - ratio)}"
        return Answer(True, [f"R = {pretty(ratio)} {gap}, so Theorem 6 gives it."])
    phases = next((k for k in range(1, MAX_PHASES + 1) if to_exact(eta_partial(k)) < ratio), None)
    if phases is None:
        raise CertifyError(
            f"the ratio is above η, but its hard instance is past {MAX_PHASES} phases"
        )
    instance = list(lower_bound(phases, Random(0)))
    # No two neighbours in this instance share an earlier arrival, so E|M| = P.
    best, expected = exhaustive.optimum(instance), to_exact(exhaustive.primal(instance))
    value = expected / best
    lines = [f"R = {pretty(ratio)} is above η ≈ {decimal(ETA)}, by {decimal(ratio - ETA)}."]
    for places in range(2, 100):
        if ratio * 10**places == ETA.floor(10**places) + 1:
            lines.append(f"It is η rounded up to {places} places. Write eta, or round down.")
            break
    size = plural(phases, "phase")
    lines += [
        f"The hard instance with {size} has OPT = {best}. On it, "
        f"Half-Half's E|M|/OPT is exactly {value}, which is below R by {decimal(ratio - value)}.",
        f"To write the instance: certify generate lower-bound --phases {phases}",
    ]
    evidence = {"phases": phases, "optimum": best, "expected": Number(expected)}
    named = [list(map(str, arrival)) for arrival in instance]
    return Answer(False, lines, evidence | {"value": Number(value), "instance": named})
