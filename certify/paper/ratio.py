"""`verify --ratio` and `--alpha`: is Half-Half R-competitive, and does this table prove it?"""

from __future__ import annotations

import re
from dataclasses import replace
from random import Random

from .. import files, witnesses
from ..instances.game import eta_partial
from ..instances.generators import lower_bound
from ..kernel.errors import CertifyError, Rejected
from ..kernel.exact import ETA, Exact
from ..kernel.tables import check_table
from ..notation import decimal, pretty
from ..number import Number
from ..replay.explain import show
from ..traces.alphas import read_table
from ..traces.model import Reading
from . import exhaustive
from .computations import optimum, to_exact
from .results import Answer

MAX_PHASES = 16


def answer_ratio(ratio: Exact) -> Answer:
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
    best, expected = optimum(instance), to_exact(exhaustive.primal(instance))
    value = expected / best
    lines = [f"R = {pretty(ratio)} is above η ≈ {decimal(ETA)}, by {decimal(ratio - ETA)}."]
    for places in range(2, 100):
        if ratio * 10**places == ETA.floor(10**places) + 1:
            lines.append(f"It is η rounded up to {places} places. Write eta, or round down.")
            break
    lines += [
        f"The hard instance with {phases} phase{'s' * (phases > 1)} has OPT = {best}. On it, "
        f"Half-Half's E|M|/OPT is exactly {value}, which is below R by {decimal(ratio - value)}.",
        f"To write the instance: certify generate lower-bound --phases {phases}",
    ]
    evidence = {"phases": phases, "optimum": best, "expected": Number(expected)}
    named = [list(map(str, arrival)) for arrival in instance]
    return Answer(False, lines, evidence | {"value": Number(value), "instance": named})


def answer_table(ratio: Exact, path: files.Path) -> Answer:
    reading = Reading(files.display_name(path))
    answer = _judge_table(ratio, path, reading)
    ignored = f"Only k and alpha were read. Not checked: {', '.join(reading.ignored)}."
    return replace(answer, explanation=answer.explanation + [ignored] * bool(reading.ignored))


def _judge_table(ratio: Exact, path: files.Path, reading: Reading) -> Answer:
    with files.named(path):
        alphas = read_table(path, reading)
        try:
            check_table(ratio, alphas, witnesses.load("theorem-6")["witnesses"])
        except Rejected as fault:
            if not fault.sides:
                return Answer(False, [str(fault)])
            allowed, needed = (side.low for side in fault.sides)
            words = (
                f"The table fails first at {fault.condition}. With d = R − α it needs "
                f"{fault.detail}, but {show(needed)} is above {show(allowed)}."
            )
            levels = list(map(int, re.findall(r"\d+", fault.condition)))
            evidence = {"levels": levels, "shortfall": Number(needed - allowed)}
            return Answer(False, [words, f"The shortfall is {show(needed - allowed)}."], evidence)
    words = f"The table for k = 1…{len(alphas)}, with α = R after it, is valid for all levels."
    return Answer(True, [words], {"rows": len(alphas)})
