"""Turn the kernel's word into a verdict, for `audit`, `check` and the `Auditor` alike."""

from __future__ import annotations

import shlex
from typing import Any, NamedTuple

from .. import algorithms
from ..kernel.certificate import PROVES_REQUIRED, assumptions, held_to, least_accepted
from ..kernel.claims import CUSTOM, GREEDY_RATIO, Claim
from ..kernel.exact import ZERO, Bounds, Exact
from ..kernel.records import Outcome
from ..kernel.totals import shortened
from ..kernel.wording import at_most
from ..notation import decimal, is_short
from ..number import Number, ratio_text
from ..rational import to_exact, to_fraction
from .decisions import Decisions
from .failure import Failure

AUDIT_COST = Exact(1, 0, 10**12)  # how much misses may take from a ratio that an audit is given


class Demand(NamedTuple):
    """The ratio that the user asked for, if any, and how much misses may take from it."""

    asked: Exact | None
    cost: Exact = ZERO


class Verdict(NamedTuple):
    """It is verified if there is no `failure`. The `outcome` is about the run that was logged."""

    outcome: Outcome
    failure: Failure | None
    required: Exact | None = None  # the ratio that was not reached, if that is the failure


def settle(
    outcome: Outcome, failure: Failure | None, decisions: Decisions | None, demand: Demand
) -> Verdict:
    """A `failure` of a step comes first, then unfair coins, and then a ratio that is too low."""
    if decisions and not failure:
        failure = decisions.coins.failure()
    if failure:
        return Verdict(outcome, failure)
    if decisions:
        outcome = _less_shortfall(outcome, decisions.shortfall.high)
    outcome = held_to(outcome, demand.asked, demand.cost)
    if outcome.failure is None:
        return Verdict(outcome, None)
    required = outcome.claim.required() if demand.asked is None else demand.asked
    return Verdict(outcome, _too_low(outcome, required, demand), required)


def _less_shortfall(outcome: Outcome, shortfall: Exact) -> Outcome:
    """The outcome for a run that poured `shortfall` less than the rule.

    The kernel's is about the rule's P. On each edge, take the smaller of the run's flow and the
    rule's. That is a fractional matching within the run, of size at least P − shortfall.
    """
    if shortfall == 0 or outcome.primal is None or outcome.certified_ratio is None:
        return outcome
    share_poured = max(ZERO, 1 - shortfall * to_exact(1 / to_fraction(outcome.primal.low)))
    certified = outcome.certified_ratio * share_poured
    if not outcome.claim.is_played:
        certified = shortened(certified)
    return outcome._replace(ratio=min(outcome.ratio, certified), certified_ratio=certified)


def _why_required(claim: Claim, demand: Demand) -> str:
    if demand.asked is not None:
        return "--ratio asks for it"
    if claim.algorithm != CUSTOM:
        own = f"it is {algorithms.title_of(claim.algorithm)}'s own"
        if claim.is_weighted:
            return f"{own} with weights"
        return own if claim.degree == 2 else f"{own} at this degree"
    return "a greedy algorithm gets it" if claim.ratio < GREEDY_RATIO else "it is the one claimed"


def _too_low(outcome: Outcome, required: Exact, demand: Demand) -> Failure:
    """The failure of a certificate that is valid, but for a lower ratio."""
    claim, proved = outcome.claim, outcome.ratio
    cause = f"Only the ratio {ratio_text(proved)} is proved."
    gap = decimal(required - proved, 9)
    lines = [
        cause,
        f"That is {gap} below {ratio_text(required)}, "
        f"which is required because {_why_required(claim, demand)}.",
    ]
    if claim.ratio >= required:
        cost = required - least_accepted(claim, demand.asked, demand.cost)
        allowed = f"may cost at most {at_most(cost)}" if cost > 0 else "may cost nothing here"
        lines.append(f"The loss comes from values that miss within the tolerance. They {allowed}.")
    elif outcome.certified_ratio is not None and outcome.certified_ratio >= required:
        lines.append(
            "The final duals give more on these arrivals, but a certificate proves no more than "
            "it states."
        )
    if proved > 0:
        option = shlex.quote(ratio_text(proved).replace("η", "eta"))
        lines.append(f"To ask for just what is proved, say --ratio {option}")
    return Failure(None, None, PROVES_REQUIRED, lines, cause)


def shared_findings(
    verdict: Verdict, decisions: Decisions | None, tolerance: Exact
) -> dict[str, Any]:
    """The fields that `audit` and `check` share. `tolerance` is what the certificate states."""

    def optional(value: Bounds | Exact | None, round_down: bool = False) -> Number | None:
        return None if value is None else Number(value, round_down)

    outcome = verdict.outcome
    claim = outcome.claim
    is_as_stated = claim.is_played and outcome.ratio == claim.ratio and is_short(outcome.ratio)
    logged_miss = decisions.miss if decisions else ZERO
    if decisions and logged_miss > tolerance:
        tolerance = decisions.tolerance
    return {
        "verdict": "refuted" if verdict.failure or outcome.failure else "verified",
        "ratio": Number(outcome.ratio, round_down=not is_as_stated),
        "target_ratio": Number(outcome.claim.ratio),
        "required_ratio": optional(verdict.required),
        "arrivals": outcome.arrivals,
        "offline": outcome.offline,
        "primal": optional(outcome.primal),
        "dual": optional(outcome.dual),
        "first_failure": verdict.failure,
        "certified_ratio": optional(outcome.certified_ratio, round_down=True),
        "tolerance": Number(tolerance),
        "largest_miss": Number(max(outcome.miss, logged_miss)),
        "flow_shortfall": Number(decisions.shortfall.high if decisions else ZERO),
        "assumptions": assumptions(outcome.claim),
        "certificate_version": claim.version,
        "has_levels": claim.is_played,
        "weighted": claim.is_weighted,
        "has_biased_coins": claim.has_biased_coins,
        "overflow": Number(outcome.overflow),
    }
