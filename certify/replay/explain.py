"""Put a failed step into words."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import TYPE_CHECKING, NamedTuple

from ..algorithms.algorithm import Algorithm
from ..algorithms.levels import CAP, DEEP, SURE, Level
from ..algorithms.moves import Move, alpha_of, paper_move, primal
from ..kernel.conditions import ALPHA_DOES_NOT_FALL, BETA_NOT_NEGATIVE, EDGE_COVERED, PRIMAL_PAYS
from ..kernel.errors import CertifyError, Rejected, quote
from ..kernel.exact import ZERO, Bounds, Exact, parse_cached
from ..kernel.flows import FLOW_NOT_NEGATIVE, POURS_ONE_UNIT, WITHIN_CAPACITY
from ..notation import decimal, is_rounding_residue, magnitude, pretty
from ..number import Number
from ..traces.model import Names, Reading
from .results import Failure

if TYPE_CHECKING:
    from .duals import Past

NO_ALPHA = "No α was read from this line, so each neighbour keeps its own."
_PAST_CAP_TOLERANCE = "1e-23"  # more than twice the width of any enclosure in one step
_FAILURES = {
    BETA_NOT_NEGATIVE: "β is negative",
    ALPHA_DOES_NOT_FALL: "an α falls",
    PRIMAL_PAYS: "ΔD exceeds ΔP",
    EDGE_COVERED: "α + β is below the ratio",
    "matched is a neighbour": "it takes a vertex that is no neighbour",
    "a free neighbour is taken": "it takes none, though a neighbour is free",
    "matched is free": "it takes a vertex that is already taken",
    "flow goes to a neighbour": "it pours into a vertex that is no neighbour",
    WITHIN_CAPACITY: "it fills a vertex past 1",
    FLOW_NOT_NEGATIVE: "a flow is negative",
    POURS_ONE_UNIT: "it pours more than one unit",
    "x follows the flows": "a logged x is not the sum of the flows",
    "delta_p follows the flows": "the logged ΔP is not the sum of the flows",
    "flow follows the rule": "a logged flow is not the rule's",
    "x follows the rule": "a logged x is not the rule's",
    "delta_p follows the rule": "the logged ΔP is not the rule's",
}
_WRITTEN_AS_FLOAT = re.compile(r"-?\d*\.(?P<places>\d+)(?:[eE].*)?|-?\d+[eE]-\d+")


class Fault(NamedTuple):
    """A failure at a step of the trace, with what the audit needs to rank it among others."""

    step: int
    line: int
    condition: str
    setting: str  # what the arrival finds, and what it does
    cause: str  # the one sentence that says what is wrong
    details: Sequence[str] = ()
    cure: str | None = None  # a tolerance that lets it pass, if rounding alone can cause it
    certain: bool = True  # False if the enclosures are too wide to tell
    left_rule_at: int | None = None  # the first step whose claimed duals are not the paper's

    def failure(self, reading: Reading, afterword: Sequence[str] = ()) -> Failure:
        """The failure as it is reported, with `afterword` at the end of its explanation."""
        lines = [self.setting, self.cause, *self.details]
        if self.cure:
            lines.append(
                f"A miss this small can come from rounding alone. With --tolerance {self.cure} "
                "such misses pass. They may lower the ratio, which then needs --ratio too."
            )
        return Failure(
            self.step,
            self.line,
            self.condition,
            [*lines, *afterword],
            self.cause,
            self.left_rule_at,
            reading.run_at(self.line),
        )


def show(value: Bounds | Exact) -> str:
    """A value inside a sentence: exact if that is short, and with its decimals."""
    bounds = value if isinstance(value, Bounds) else Bounds(value)
    if not bounds.is_exact:
        return f"about {Number(bounds).decimal}"
    text, digits = pretty(bounds.low), decimal(bounds.low, 9)
    if len(text) > 60 or is_rounding_residue(bounds.low):
        return f"about {digits}"
    return text if re.fullmatch(r"-?[\d.]+(e-\d+)?", text) else f"{text} ({digits})"


def _level(level: Level) -> str:
    return {DEEP: f"a level above {CAP}", SURE: "x = 1"}.get(str(level), f"level {level}")


def setting(algorithm: Algorithm, names: Names, levels: tuple[Level, ...]) -> str:
    """The sentence that opens an explanation: what the arrival finds, and what it does."""
    if not names:
        return "The arrival has no neighbour."
    pairs = zip(names, levels, strict=True)
    sides = " and ".join(f"{quote(name)} at {_level(level)}" for name, level in pairs)
    if all(level == SURE for level in levels):
        return f"The arrival finds {sides}."
    them = "both" if len(names) == 2 else "it"
    raised = _level(primal(algorithm, levels).level)
    return f"The arrival finds {sides}, and raises {them} to {raised}."


def rounding_cure(miss: Exact, texts: Sequence[str | None], worst: Exact = ZERO) -> str | None:
    """A tolerance that lets this miss pass, if rounding the written values could cause it.

    It also covers the `worst` miss of the other steps, if that is of the same kind.
    """
    floats = [_WRITTEN_AS_FLOAT.fullmatch(text or "") for text in texts]
    places = [len(found["places"] or "") for found in floats if found]
    # Sums of doubles err near 1e-16 and of singles near 1e-7, however many digits are written.
    reach = Exact(1, 0, 10**6 if places else 10**12)
    if places and max(places) >= 3:
        reach = max(reach, Exact(3, 0, 10 ** max(places)))
    if miss > reach:
        return None
    size = worst if miss < worst <= reach else miss
    power = magnitude(size)
    if size * 10**-power > 1:
        power += 1
    return f"1e{power}"


def undecided(condition: str, step: int, line: int) -> CertifyError:
    """The error for a condition that the enclosures neither prove nor refute."""
    return CertifyError(
        f"step {step}: '{condition}' cannot be decided, since above level {CAP} only bounds on x "
        f"are kept. Say --tolerance {_PAST_CAP_TOLERANCE} or more",
        line,
    )


def miss_of(sides: tuple[Bounds, Bounds]) -> Exact:
    """The most by which left ≥ right may fail."""
    left, right = sides
    return right.high - left.low


def inequality(fault: Rejected, who: str = "a neighbour") -> str:
    """Both sides of a failed inequality; or else what the kernel says is wrong."""
    if fault.sides is None:
        return f"The kernel rejects it: {fault.detail} ({fault.condition})."
    left, right = map(show, fault.sides)
    words = {
        BETA_NOT_NEGATIVE: f"β = {left} is negative",
        ALPHA_DOES_NOT_FALL: f"α of {who} falls from {right} to {left}",
        PRIMAL_PAYS: f"ΔD = {right} exceeds ΔP = {left}",
        EDGE_COVERED: f"On the edge to {who}, α + β = {left} is below {right}",
        FLOW_NOT_NEGATIVE: f"The flow into {who}, {left}, is negative",
        POURS_ONE_UNIT: f"It pours {right} in all, more than its one unit",
        WITHIN_CAPACITY: f"It fills {who} to {right}, past its capacity of 1",
    }
    return f"{words[fault.condition]}, by {decimal(miss_of(fault.sides), 9)}."


def in_words(condition: str) -> str:
    """What is the case when a condition fails. Its name says what should have been."""
    return _FAILURES[condition]


def duals_of(move: Move) -> str:
    """A move's new α and its β, inside a sentence."""
    beta = f"β = {show(move.beta)}"
    if not move.alpha:
        return beta
    distinct_alphas = dict.fromkeys(map(show, move.alpha))
    return f"α = {' and '.join(distinct_alphas)}, {beta}"


def harm_of_a_fall(cover: Exact, ratio: Exact, last_step: int, weakest_step: int) -> str:
    """Why an α may not fall. `cover` is now the α + β on its vertex's edge of `weakest_step`."""
    if cover < ratio:
        return f"This uncovers the edge of step {weakest_step}, whose α + β is now {show(cover)}."
    return f"Step {last_step} gave it the higher α; its old edges rely on that."


def left_with(step: int, name: str, alpha: Bounds) -> str:
    """Where a neighbour's old α comes from."""
    return f"Step {step} left {quote(name)} with α = {show(alpha)}."


def dual_details(
    algorithm: Algorithm,
    ratio: Exact,
    fault: Rejected,
    names: Names,
    move: Move,
    pasts: list[Past] | None,
) -> list[str]:
    """The background of an inequality that fails. `pasts` is None for the paper's duals."""
    position = fault.neighbor or 0
    lines = []
    if fault.condition == EDGE_COVERED and ratio > algorithm.ratio:
        lines.append(f"The paper's duals are made to reach {show(algorithm.ratio)}, no more.")
    if pasts is None:
        return lines
    paper = paper_move(algorithm, tuple(past.paper_state for past in pasts))
    lines.append(f"The log has {duals_of(move)}.")
    if paper.old == move.old:
        lines.append(f"The paper's rule gives {duals_of(paper)} here.")
    else:
        lines.append(f"With the paper's duals from the start, this step has {duals_of(paper)}.")
    if fault.condition == ALPHA_DOES_NOT_FALL and pasts[position].last_step:
        past = pasts[position]
        cover = move.alpha[position].low + parse_cached(past.state.least_beta)
        lines.append(harm_of_a_fall(cover, ratio, past.last_step, past.weakest_step))
    else:
        lines += [
            left_with(past.last_step, name, alpha_of(algorithm, past.state))
            for name, past in zip(names, pasts, strict=True)
            if past.last_step
        ]
    return lines
