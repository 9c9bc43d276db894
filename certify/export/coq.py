"""The rules, the obligations, their witnesses and some computed values, as the text of Generated.v.

Each obligation becomes a lemma, a *leaf* of the proof under proofs/coq/. Coq checks its witness as
an identity, with no search, and the hand-written inductions cite it by name.
"""

from __future__ import annotations

import inspect
import textwrap
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from ..kernel.exact import Exact
from ..kernel.obligations import Inequality, Obligation, Witness
from ..kernel.polynomials import Monomial, Polynomial, from_exact, unknown
from .names import as_sum, unknowns_in, words_of

WIDTH = 100
Formula = Callable[..., Polynomial]
Datum = int | Exact | Sequence["Datum"]

_HEADER = """\
(** * The leaves of the proof

    `make proofs` writes this file from the Python code, and `certify verify` fails if the code
    no longer gives exactly this text. Do not edit it.

    It holds the product's rules, and then one module for each statement. A module has a lemma for
    each of the statement's obligations, and the values that Python computed for it. *)

Require Import Reals List NArith Lra.
Import ListNotations.
Open Scope R_scope.

(** ** How a witness is checked *)

(** A witness for [low <= high] is a sum that is at least 0 and equals [high - low]. *)
Lemma by_witness : forall witness low high, 0 <= witness -> high - low = witness -> low <= high.
Proof.
  intros witness low high not_negative identity.
  lra.
Qed.

(** A hypothesis enters a witness as the difference of its sides. *)
Lemma margin : forall low high, low <= high -> 0 <= high - low.
Proof.
  intros low high hypothesis.
  lra.
Qed.

(** A witness is at least 0 by its shape: a sum of products of such differences and of numbers. *)
Ltac by_shape :=
  lazymatch goal with
  | |- 0 <= _ + _ => apply Rplus_le_le_0_compat; by_shape
  | |- 0 <= _ * _ => apply Rmult_le_pos; by_shape
  | |- 0 <= _ - _ => apply margin; assumption
  | |- _ => clear; lra
  end.

(** ** The rules *)
"""


class ValueList(NamedTuple):
    """Pairs that Python computed, for Values.v to confirm. `meaning` says what a pair claims.

    Integers are written in Coq's `scope`: "nat", or "N" for large ones.
    """

    name: str
    meaning: str
    pairs: list[tuple[Datum, Datum]]
    scope: str = "nat"


class Module(NamedTuple):
    """One statement's part of the export."""

    text: str
    rules: dict[str, str]  # the definition of each rule that the text uses, by its name
    leaves: list[str]  # the full names of its obligations' lemmas
    value_lists: list[str]  # and of its lists of values


def statement_name(statement: str) -> str:
    """What Spec.v calls a statement: lemma_9 for 'lemma-9'."""
    return statement.replace("-", "_")


def theorem_name(statement: str) -> str:
    """The theorem in Main.v that proves it."""
    return f"{statement_name(statement)}_holds"


def _identifier(name: str) -> str:
    return "_".join(words_of(name))


def _comment(text: str) -> str:
    return textwrap.fill(f"(** {' '.join(text.split())} *)", WIDTH, subsequent_indent="    ")


def _term(weight: Fraction, monomial: Monomial) -> str:
    if weight == 1 and monomial:
        return " * ".join(monomial)
    return " * ".join([str(weight), *monomial])


def _expanded(value: Polynomial) -> str:
    return as_sum(value, _term)


def _expression(value: Polynomial) -> str:
    """The call of a rule if that is where the polynomial came from, or else its monomials."""
    if value.origin is None:
        return _expanded(value)
    return " ".join([value.origin.function.__name__, *map(_operand, value.origin.arguments)])


def _operand(value: Polynomial) -> str:
    text = _expression(value)
    return text if text.isalnum() else f"({text})"


def _parts(value: Polynomial) -> Iterator[Polynomial]:
    """A polynomial and, if it is a rule's call, all the parts of that call's arguments."""
    yield value
    if value.origin:
        for argument in value.origin.arguments:
            yield from _parts(argument)


def _parts_of(obligations: Iterable[Obligation]) -> Iterator[Polynomial]:
    for obligation in obligations:
        for inequality in [*obligation.hypotheses.values(), obligation.goal]:
            yield from _parts(inequality.left)
            yield from _parts(inequality.right)


def _rules_in(obligations: Iterable[Obligation]) -> list[Formula]:
    calls = [part.origin for part in _parts_of(obligations) if part.origin]
    return list(dict.fromkeys(call.function for call in calls))


def _definition(rule: Formula) -> str:
    parameters = list(inspect.signature(rule).parameters)
    body = _expanded(rule(*map(unknown, parameters)))
    return f"Definition {rule.__name__} ({' '.join(parameters)} : R) : R :=\n  {body}.\n"


def _inequality(inequality: Inequality) -> str:
    return f"{_expression(inequality.right)} <= {_expression(inequality.left)}"


def _lemma(name: str, obligations: list[Obligation], script: list[str]) -> str:
    """A lemma with the goals of obligations that share their hypotheses."""
    unknowns = unknowns_in(_parts_of(obligations))
    goals = " /\\\n  ".join(_inequality(obligation.goal) for obligation in obligations)
    lines = [f"Lemma {name} : forall {' '.join(unknowns)}," if unknowns else f"Lemma {name} :"]
    lines += [f"  {hypothesis} ->" for hypothesis in _hypotheses(obligations[0])]
    lines += [f"  {goals}.", "Proof.", "  intros.", *(f"  {line}" for line in script), "Qed."]
    return "\n".join(lines) + "\n"


def _hypotheses(obligation: Obligation) -> list[str]:
    return [_inequality(hypothesis) for hypothesis in obligation.hypotheses.values()]


def _leaf(witness: Witness) -> str:
    obligation, products = witness.obligation, []
    for term in witness.terms:
        factors = [obligation.hypotheses[name] for name in term.factors]
        margins = [f"({_operand(each.left)} - {_operand(each.right)})" for each in factors]
        products.append(" * ".join([str(term.weight), *margins]))
    total = "\n    + ".join(products) or "0"
    rules = " ".join(rule.__name__ for rule in _rules_in([obligation]))
    identity = f"cbv [{rules}]; field" if rules else "field"
    script = [f"apply (by_witness ({total})).", "- by_shape.", f"- {identity}."]
    return _lemma(_identifier(obligation.name), [obligation], script)


def _conjunction(case: str, obligations: list[Obligation]) -> str:
    script = ["repeat apply conj."]
    for obligation in obligations:
        call = " ".join([_identifier(obligation.name), *unknowns_in(_parts_of([obligation]))])
        script.append(f"- apply ({call}); assumption.")
    return _lemma(_identifier(case), obligations, script)


def coq_list(items: Iterable[object]) -> str:
    """A list in Coq's notation."""
    return f"[{'; '.join(map(str, items))}]"


def _datum(value: Datum) -> str:
    if isinstance(value, Exact):
        return f"({_expanded(from_exact(value))})%R"
    if isinstance(value, int):
        return str(value)
    return coq_list(map(_datum, value))


def _value_list(values: ValueList) -> str:
    has_eta = any(isinstance(value, Exact) and value.b != 0 for _, value in values.pairs)
    head = f"Definition {values.name} (eta : R)" if has_eta else f"Definition {values.name}"
    rows = [f"({_datum(key)}, {_datum(value)})" for key, value in values.pairs]
    wrapper = textwrap.TextWrapper(WIDTH, "  ", "    ", break_long_words=False)
    body = ";\n".join(map(wrapper.fill, rows))
    return f"{_comment(values.meaning)}\n{head} := [\n{body}\n]%{values.scope}.\n"


def module(statement: str, witnesses: Sequence[Witness], values: Sequence[ValueList]) -> Module:
    """A statement's leaves and values. The leaves of one case are also stated as a conjunction."""
    name = statement.title().replace("-", "")
    items: list[str] = []
    for case, same_case in groupby(witnesses, key=lambda witness: witness.obligation.case):
        group = list(same_case)
        owed = [witness.obligation for witness in group]
        items += map(_leaf, group)
        if len(owed) > 1 and all(_hypotheses(each) == _hypotheses(owed[0]) for each in owed):
            items.append(_conjunction(case, owed))
    items += map(_value_list, values)
    obligations = [witness.obligation for witness in witnesses]
    return Module(
        text="\n".join([f"Module {name}.\n", *items, f"End {name}.\n"]),
        rules={rule.__name__: _definition(rule) for rule in _rules_in(obligations)},
        leaves=[f"{name}.{_identifier(obligation.name)}" for obligation in obligations],
        value_lists=[f"{name}.{each.name}" for each in values],
    )


def source(modules: Sequence[Module]) -> str:
    """The whole of Generated.v."""
    # Two rules of one name would both be written, and Coq would refuse the second.
    rules = dict.fromkeys(text for each in modules for text in each.rules.values())
    heading = "(** ** The statements' obligations and values *)\n"
    return "\n".join([_HEADER, *rules, heading, *(each.text for each in modules)])
