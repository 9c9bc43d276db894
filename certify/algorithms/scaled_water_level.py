"""Water-Level and its duals at any degree, with every value a whole multiple of 1/scale.

Exact loads grow without end. On a highly divisible scale they stay short, and small instances are
still exact. A stored certificate is replayed with this very rule, so the scale and the rounding of
the flows are part of its format: see docs/certificates.md.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from math import lcm

from ..kernel.checked_step import CheckedStep
from ..kernel.exact import Exact, exact
from ..kernel.margins import value_of
from ..rational import to_exact
from ..sentences import Sentence, calculate, say
from .scaled_rule import Played, ScaledRule

# Rounding moves a side of a condition by at most three units for each neighbour. At the largest
# degree that is a tenth of the allowance, which is the least tolerance of an audit.
LEAST_SCALE = 10**24
ALLOWANCE = Exact(1, 0, 10**18)
_PLACES = 13  # of Γ(d), where its exact form is long


def scale_for(degree: int) -> int:
    """The first power of lcm(1, …, min(d, 16), d) that reaches LEAST_SCALE."""
    base = scale = lcm(*range(1, min(degree, 16) + 1), degree)
    while scale < LEAST_SCALE:
        scale *= base
    return scale


def gamma(degree: int) -> Fraction:
    """Γ(d) = 1 − (1 − 1/d)^d, Water-Level's ratio when no arrival has over d neighbours."""
    return 1 - Fraction(degree - 1, degree) ** degree


def short_gamma(degree: int) -> Exact:
    """Γ(d), exactly up to d = 12, and rounded down to 13 decimals from there on."""
    ratio, unit = gamma(degree), 10**_PLACES
    if ratio.denominator <= unit:
        return to_exact(ratio)
    return Exact(ratio.numerator * unit // ratio.denominator, 0, unit)


class ScaledWaterLevel(ScaledRule):
    """One run, under a bound on the degree. All its values are in units of 1/`scale`."""

    def __init__(self, degree: int) -> None:
        self.degree, self.scale, self.ratio = degree, scale_for(degree), short_gamma(degree)
        self.loads: list[int] = []  # by the vertex's number
        self.alphas: list[int] = []
        # powers[k]/precision is q^(d−k), for q = 1 − 1/d. Above d = 40 it is rounded down.
        self.precision: int = degree ** min(degree, 40)
        powers = [self.precision]
        for _ in range(degree):
            powers.append(powers[-1] * (degree - 1) // degree)
        powers.reverse()
        # From the load k/d to the next such point, α·precision is start + slope·load.
        self.pieces: list[tuple[int, int]] = []
        for k, (here, there) in enumerate(pairwise(powers)):
            start = (here - powers[0] - (there - here) * k) * self.scale
            self.pieces.append((start, (there - here) * degree))

    def alpha(self, load: int) -> int:
        """α at a load, rounded down. It is linear between the points α(k/d) = q^(d−k) − q^d."""
        start, slope = self.pieces[min(load * self.degree // self.scale, self.degree - 1)]
        return (start + slope * load) // self.precision

    def water_line(self, loads: Iterable[int]) -> tuple[int, int]:
        """The load to which one unit raises the lowest of these, and the units that are left over.

        Those are too few to share evenly. They go one each to the first vertices at the line.
        """
        water, count = self.scale, 0  # the unit, plus what the `count` lowest hold
        for load in sorted(loads):
            if load * count >= water:
                break
            water += load
            count += 1
        if water >= count * self.scale:
            return self.scale, 0
        return divmod(water, count)

    def steps(self, arrivals: Iterable[Sequence[int]], offline: int) -> list[Played]:
        """Play more arrivals, whose neighbours are numbered below `offline`."""
        loads, alphas, steps = self.loads, self.alphas, []
        loads += [0] * (offline - len(loads))
        alphas += [0] * (offline - len(alphas))
        alpha_when_full = self.alpha(self.scale)
        for vertices in arrivals:
            old_loads = [loads[vertex] for vertex in vertices]
            line, left_over = self.water_line(old_loads)
            alpha_at_line = alpha_when_full if line == self.scale else self.alpha(line)
            flows, new_alphas, beta = [], [], 0
            for vertex, load in zip(vertices, old_loads, strict=True):
                if load <= line and left_over:
                    new_load, alpha, left_over = line + 1, self.alpha(line + 1), left_over - 1
                elif load < line:
                    new_load, alpha = line, alpha_at_line
                else:
                    flows.append(0)
                    new_alphas.append(alphas[vertex])
                    continue
                flows.append(flow := new_load - load)
                new_alphas.append(alpha)
                beta += flow - (alpha - alphas[vertex])
                loads[vertex], alphas[vertex] = new_load, alpha
            steps.append((vertices, flows, new_alphas, beta))
        return steps

    def could_pour(self, vertices: Sequence[int], step: CheckedStep, offline: int) -> bool:
        """The step is played, and must get the very same flows."""
        ((_, flows, _, _),) = self.steps([vertices], offline)
        return flows == step.amounts.flows

    def own_duals(self, step: CheckedStep) -> tuple[list[int], int]:
        """They depend on the loads alone."""
        alphas = list(map(self.alpha, step.amounts.loads))
        rise = sum(alphas) - sum(map(self.alpha, step.amounts.old_loads))
        return alphas, step.amounts.delta_p - rise

    @staticmethod
    def tell_flows(step: CheckedStep) -> list[Sentence]:
        """The water line."""
        amounts, scale = step.amounts, step.claim.scale
        raised = [position for position, flow in enumerate(amounts.flows) if flow > 0]
        lines = [say("Water-Level pours one unit, always into the lowest, and none past 1.")]
        if not raised:
            return [*lines, say("Every neighbour is full.")]
        if min(amounts.loads) == scale:
            return [*lines, say("That fills every neighbour: the water line is $ℓ = 1$.")]
        held = sum(amounts.old_loads[position] for position in raised)
        line = value_of(exact(scale + held) / len(raised), scale)
        with_values = say(f"(1 + {{}})/{len(raised)}", value_of(held, scale))
        lowest = "lowest neighbour" if len(raised) == 1 else f"{len(raised):,} lowest neighbours"
        lines.append(say(f"It raises the {lowest} to the water line:"))
        lines.append(calculate(f"ℓ = (1 + Σ x)/{len(raised)}", with_values, line))
        if len({amounts.loads[position] for position in raised}) > 1:
            lines.append(say("That is not on the scale, so each is raised to a point next to it."))
        return lines

    @staticmethod
    def tell_duals(step: CheckedStep, alphas: list[Sentence]) -> list[Sentence]:
        """α is a function of the load, and β takes the rest of ΔP."""
        values = step.values
        rest = say("{} − {:term}", values.delta_p, step.payment.right - values.beta)
        return [
            say(
                f"$α$ is linear in $x$ between the points $x = k/d$, for $d = {step.claim.degree}$."
            ),
            say("There $α = q^d · (1/q^k − 1)$, with $q = 1 − 1/d$."),
            *alphas,
            calculate("β = ΔP − Σ (α′ − α)", rest, values.beta),
        ]
