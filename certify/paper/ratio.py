"""`verify --ratio` and `--alpha`: is Half-Half R-competitive, and does this table prove it?"""

from __future__ import annotations

from dataclasses import replace
from random import Random

from .. import files, witnesses
from ..algorithms.half_half import HalfHalf
from ..instances.game import eta_partial
from ..instances.generators import lower_bound
from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import ETA, Exact
from ..kernel.tables import TableFails, check_table
from ..notation import decimal, plural, pretty
from ..number import Number
from ..rational import to_exact
from ..replay.explain import show
from ..traces.alphas import read_table
from ..traces.model import Reading
from . import exhaustive
from .results import Answer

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


def answer_table(ratio: Exact, path: files.Path) -> Answer:
    """Whether the α table in a file proves the ratio, for all levels."""
    reading = Reading(files.display_name(path))
    answer = _judge_table(ratio, path, reading)
    if not reading.ignored:
        return answer
    ignored = f"Only k and alpha were read. Not checked: {', '.join(reading.ignored)}."
    return replace(answer, explanation=[*answer.explanation, ignored])


def _judge_table(ratio: Exact, path: files.Path, reading: Reading) -> Answer:
    with files.named(path):
        alphas = read_table(path, reading)
        try:
            check_table(ratio, alphas, witnesses.gather(HalfHalf.lemma_files))
        except TableFails as fault:
            shortfall = fault.needed - fault.allowed
            words = [
                f"The table fails first at {fault.condition}. With d = R − α it needs "
                f"{fault.detail}, but {show(fault.needed)} is above {show(fault.allowed)}.",
                f"The shortfall is {show(shortfall)}.",
            ]
            return Answer(False, words, {"levels": fault.levels, "shortfall": Number(shortfall)})
        except Rejected as rejection:  # of a witness
            return Answer(False, [str(rejection)])
    verdict = f"The table for k = 1…{len(alphas)}, with α = R after it, is valid for all levels."
    return Answer(True, [verdict], {"rows": len(alphas)})
