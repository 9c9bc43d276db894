"""Put a failed step into words."""

from __future__ import annotations

import re
from collections.abc import Sequence

from ..algorithms import RATIO
from ..algorithms.moves import CAP, DEEP, SURE, Level, Move, alpha_of, number
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import ZERO, Bounds, Exact
from ..notation import decimal, magnitude, pretty
from ..number import Number
from ..traces.model import Names
from .duals import Past, cached_paper_move
from .results import Failure

PAST_CAP_TOLERANCE = "1e-23"  # more than twice the width of any enclosure in one step
_ROUNDING = "A miss this small can come from rounding alone."


def show(value: Bounds | Exact) -> str:
    bounds = value if isinstance(value, Bounds) else Bounds(value)
    if not bounds.is_exact:
        return f"about {Number(bounds).decimal}"
    text, digits = pretty(bounds.low), decimal(bounds.low, 9)
    if len(text) > 60:
        return f"about {digits}"
    return text if re.fullmatch(r"-?[\d.]+", text) else f"{text} ({digits})"


def _level(level: Level) -> str:
    return {DEEP: f"a level above {CAP}", SURE: "x = 1"}.get(str(level), f"level {level}")


def setting(names: Names, move: Move) -> str:
    if not names:
        return "The arrival has no neighbour."
    pairs = zip(names, move.old, strict=True)
    sides = " and ".join(f"{quote(name)} at {_level(state.level)}" for name, state in pairs)
    if all(state.level == SURE for state in move.old):
        return f"The arrival finds {sides}."
    them = "both" if len(names) == 2 else "it"
    return f"The arrival finds {sides}, and raises {them} to {_level(move.new[0].level)}."


def rounding_hint(miss: Exact, texts: Sequence[str | None], worst: Exact = ZERO) -> list[str]:
    """Name --tolerance if rounding the written values could cause this miss. The tolerance also
    covers the `worst` miss of the other steps, if that is of the same kind."""
    found = (re.fullmatch(r"-?\d*\.(\d+)(?:[eE].*)?|-?\d+[eE]-\d+", text or "") for text in texts)
    places = [len(match[1] or "") for match in found if match]
    # Sums of doubles err near 1e-16 and of singles near 1e-7, however many digits are written.
    reach = Exact(1, 0, 10**6 if places else 10**12)
    if places and max(places) >= 3:
        reach = max(reach, Exact(3, 0, 10 ** max(places)))
    if miss > reach:
        return []
    size = worst if miss < worst <= reach else miss
    power = magnitude(size)
    power += size * 10**-power > 1
    return [
        f"{_ROUNDING} With --tolerance 1e{power} such misses pass, and the verdict states the "
        "ratio that the values do prove."
    ]


def blames_rounding(failure: Failure) -> bool:
    return failure.explanation[-1].startswith(_ROUNDING)


def undecided(condition: str, step: int, line: int) -> CertifyError:
    return CertifyError(
        f"step {step}: '{condition}' cannot be decided, since above level {CAP} only bounds on x "
        f"are kept. Audit with --tolerance {PAST_CAP_TOLERANCE} or more",
        line,
    )


def inequality(fault: Rejected, who: str = "a neighbour") -> str:
    """Both sides of a failed inequality; or else what the kernel says is wrong."""
    if fault.sides is None:
        return f"The kernel rejects it: {fault.detail}."
    left, right = map(show, fault.sides)
    words = {
        "beta >= 0": f"β = {left} is negative",
        "alpha does not fall": f"α of {who} falls from {right} to {left}",
        "delta_p >= delta_d": f"ΔD = {right} exceeds ΔP = {left}",
        "alpha + beta >= ratio": f"On the edge to {who}, α + β = {left} is below {right}",
    }
    return f"{words[fault.condition]}, by {decimal(fault.sides[1].high - fault.sides[0].low, 9)}."


def dual_failure(
    algorithm: str,
    ratio: Exact,
    fault: Rejected,
    names: Names,
    move: Move,
    pasts: list[Past] | None,
) -> list[str]:
    """`pasts` is None when the duals are the paper's."""
    position = fault.neighbor or 0
    lines = [setting(names, move), inequality(fault, quote(names[position]) if names else "")]
    if fault.condition == "alpha + beta >= ratio" and ratio > RATIO[algorithm]:
        lines.append(f"The paper's duals are made to reach {show(RATIO[algorithm])}, no more.")
    if pasts is None:
        return lines
    paper = cached_paper_move(algorithm, tuple(past.paper for past in pasts))
    claimed = [f"α = {' and '.join(dict.fromkeys(map(show, move.alpha)))}, "] * bool(names)
    lines.append(f"The log has {''.join(claimed)}β = {show(move.beta)}.")
    ideal = [f"α = {show(alpha)}, " for alpha in paper.alpha[:1]]
    lines.append(f"The paper's rule gives {''.join(ideal)}β = {show(paper.beta)} here.")
    if fault.condition == "alpha does not fall" and pasts[position].last_step:
        past = pasts[position]
        cover = move.alpha[position].low + number(past.state.least_beta)
        lines.append(
            f"This uncovers the edge of step {past.weakest_step}, whose α + β is now {show(cover)}."
            if cover < ratio
            else f"Step {past.last_step} gave it the higher α; its old edges rely on that."
        )
    else:
        lines += [
            f"Step {past.last_step} left {quote(name)} with α = "
            f"{show(alpha_of(algorithm, past.state))}."
            for name, past in zip(names, pasts, strict=True)
            if past.last_step
        ]
    return lines
