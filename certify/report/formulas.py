"""An obligation and its witness as text, as LaTeX and as SMT-LIB."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Iterator
from fractions import Fraction

from ..kernel.exact import parse
from ..kernel.polynomials import Obligation, Polynomial
from ..paper.results import Witness

_GREEK = {"eta": "η", "alpha": "α", "beta": "β", "gamma": "γ"}


def _unknown(name: str, latex: bool) -> str:
    if name in _GREEK:
        return f"\\{name}" if latex else _GREEK[name]
    if not latex:
        return name
    return re.sub(r"^(\w)(\w)$", r"\1_\2", name) if len(name) <= 2 else rf"\mathrm{{{name}}}"


def _scaled(weight: Fraction, factors: list[str], latex: bool) -> str:
    text = str(weight)
    if latex and weight.denominator > 1:
        text = rf"\tfrac{{{weight.numerator}}}{{{weight.denominator}}}"
    return (" " if latex else "·").join(factors if factors and weight == 1 else [text, *factors])


def polynomial(value: Polynomial, latex: bool = False) -> str:
    text = ""
    for monomial, c in sorted(value.terms.items(), key=lambda t: (t[1] < 0, len(t[0]), t[0])):
        factors = [_unknown(x, latex) + f"^{n}" * (n > 1) for x, n in Counter(monomial).items()]
        text += (" - " if c < 0 else " + ") + _scaled(abs(c), factors, latex)
    return "-" * text.startswith(" -") + text[3:] or "0"


def _identity(witness: Witness, latex: bool = False) -> str:
    """goal = Σ weight·(fact)·(fact). Each bracket is a hypothesis, so it is at least 0."""
    terms = []
    for weight, *names in witness.terms:
        factors = [f"({polynomial(witness.obligation.facts[name], latex)})" for name in names]
        terms.append(_scaled(Fraction(parse(weight).a, parse(weight).den), factors, latex))
    return f"{polynomial(witness.obligation.goal, latex)} = {' + '.join(terms) or 0}"


def shown(witnesses: Iterable[Witness], latex: bool = False) -> Iterator[tuple[str, str]]:
    """(name, words) for each witness. An equation of polynomials is shown once, not as two."""
    for witness in witnesses:
        name, _, _, side = witness.obligation
        if witness.terms:
            yield name, f"${_identity(witness, latex)}$"
        elif side:
            yield name.removesuffix(", at least"), f"both sides are ${polynomial(side, latex)}$"
        elif not name.endswith(", at most"):
            yield name, "it holds with equality"


def _term(value: Polynomial) -> str:
    terms = ["0.0", "0.0"][len(value.terms) :]
    for monomial, c in value.terms.items():
        size = f"(/ {abs(c.numerator)}.0 {c.denominator}.0)"
        number = f"(- {size})" if c < 0 else size
        terms.append(f"(* {number} {' '.join(monomial)})" if monomial else number)
    return f"(+ {' '.join(terms)})"


def smtlib(statement: str, obligation: Obligation) -> str:
    name, goal, facts, _ = obligation
    unknowns = sorted(
        {x for p in [goal, *facts.values()] for monomial in p.terms for x in monomial}
    )
    lines = [
        f"; {statement}: {name}",
        "; The hypotheses, and the goal's negation. The obligation holds if this is unsat.",
        "(set-logic QF_NRA)",
        *(f"(declare-const {x} Real)" for x in unknowns),
        *(f"(assert (>= {_term(fact)} 0.0)) ; {label}" for label, fact in facts.items()),
        f"(assert (< {_term(goal)} 0.0))",
        "(check-sat)",
    ]
    return "\n".join(lines) + "\n"


def smtlib_name(statement: str, obligation: Obligation) -> str:
    words = obligation.name.replace(">=", "ge").replace("<=", "le")
    return f"{statement}-{'-'.join(re.findall(r'[a-z0-9]+', words.lower()))}.smt2"
