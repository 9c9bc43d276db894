"""Check a certificate of version 1: a rule's steps at degree 2, each naming a transition."""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

from .checked_step import CheckedStep
from .claims import Claim
from .errors import Rejected, quote, require
from .obligations import Proof
from .records import LineChecker, unknown_line
from .rules import RULES
from .rules.rule import RuleWithLemma
from .totals import FINE_PLACES, PLACES, Ledger, Totals
from .transitions import UNTOUCHED, State, Transition, check_transition

MAX_TRANSITIONS = 1 << 15  # at one time


class LevelChecker(LineChecker):
    """Each distinct transition is checked once, and each step against the vertices' states."""

    def __init__(self, claim: Claim, first_line: bytes, line_number: int) -> None:
        super().__init__(claim, first_line, line_number)
        self.rule = RULES[claim.algorithm]
        self.lemma: RuleWithLemma | None = None  # the claim's rule, once its lemma is proved
        self.states: list[State] = []  # by the vertex's number
        self.transitions: dict[int, Transition] = {}  # by the number, or slot, that steps name
        self.uses: Counter[int] = Counter()  # of each slot, by steps not yet in the ledger
        self.unused: set[int] = set()  # the slots whose transition no step in the ledger names
        self.ledger = Ledger()
        self.taken: list[CheckedStep] = []  # from the latest line that had steps

    def _add_vertices(self, record: dict[str, Any]) -> None:
        self.states += [UNTOUCHED] * len(record["names"])

    def _take(self, record: dict[str, Any]) -> None:
        if record.keys() == {"lemma"}:
            self._take_lemma(record["lemma"])
        elif record.keys() == {"transition", "old", "new", "beta", "delta_p", "delta_d"}:
            self._take_transition(record)
        elif record.keys() == {"steps"}:
            self._take_steps(record["steps"])
        else:
            raise unknown_line(record)

    def lemma_names(self) -> list[str]:
        """The obligations whose witnesses a `lemma` line must give."""
        return [obligation.name for obligation in self._rule_with_lemma().lemma()]

    def _rule_with_lemma(self) -> RuleWithLemma:
        if not isinstance(self.rule, RuleWithLemma):
            raise Rejected("lemma", "this algorithm has none")
        return self.rule

    def _take_lemma(self, witnesses: Any) -> None:
        require(self.lemma is None, "lemma", "it is given twice")
        rule = self._rule_with_lemma()
        Proof(rule.lemma(), witnesses)
        self.lemma = rule

    def _take_transition(self, record: dict[str, Any]) -> None:
        slot = record["transition"]
        fits = type(slot) is int and 0 <= slot < MAX_TRANSITIONS
        require(fits, "index", f"a transition's number is 0…{MAX_TRANSITIONS - 1}")
        if slot in self.transitions:
            self._enter_steps()
            require(slot not in self.unused, "index", f"transition {slot} is never used")
        self.transitions[slot] = check_transition(record, self.claim, self.lemma)
        self.unused.add(slot)
        self.miss = max(self.miss, self.transitions[slot].checked.miss)

    def _enter_steps(self) -> None:
        for slot, count in self.uses.items():
            self.ledger.enter(self.transitions[slot], count)
            self.unused.discard(slot)
        self.uses.clear()

    def _take_steps(self, steps: Any) -> None:
        shaped = type(steps) is list and set(map(type, steps)) == {list} and all(steps)
        require(shaped, "step", "each step is a list: its vertices, then its transition")
        states, transitions = self.states, self.transitions
        taken = self.taken = []
        for step in steps:
            try:
                if len(step) == 3:  # two vertices: the common case, spelled out for speed
                    u, v, slot = step
                    if not (type(u) is type(v) is type(slot) is int and u >= 0 and v >= 0):
                        raise LookupError
                    old, new, checked = transitions[slot]
                    fits = u != v and old == (states[u], states[v])
                    if fits:
                        states[u], states[v] = new
                else:  # one vertex or none; more than two fit no transition
                    if not all(type(number) is int and number >= 0 for number in step):
                        raise LookupError
                    old, new, checked = transitions[step[-1]]
                    fits = old == tuple(states[u] for u in step[:-1])
                    if fits and new:
                        (states[step[0]],) = new
            except LookupError:
                detail = f"{quote(step)} names a vertex or a transition that is not declared"
                raise self._stop(steps, Rejected("index", detail)) from None
            if not fits:
                needed = quote([list(state) for state in old])
                detail = f"{quote(step)} needs distinct vertices in the states {needed}"
                raise self._stop(steps, Rejected("old state", detail))
            taken.append(checked)
            if checked.fault:
                self._note_fault(self.arrivals + len(taken), checked, step[:-1])
        self.latest = steps
        self.arrivals += len(steps)
        self.uses.update(map(itemgetter(-1), steps))

    def _stop(self, steps: list[list[int]], rejection: Rejected) -> Rejected:
        """Blame the first of these steps that was not taken."""
        self.latest, rejection.step = steps[: len(self.taken)], self.arrivals + len(self.taken) + 1
        return rejection

    def checked_steps(self) -> list[CheckedStep]:
        """The record of each step's transition."""
        return self.taken if self.latest else []

    def vertices_of(self, step: list[int]) -> Sequence[int]:
        """The step without its transition."""
        return step[:-1]

    def _check_all_used(self) -> None:
        self._enter_steps()
        require(self.ledger.touched == len(self.states), "end", "a declared vertex is in no step")
        if self.unused:
            raise Rejected("index", f"transition {min(self.unused)} is never used")

    def _totals(self) -> Totals:
        decides = self.miss > 0 and not self.failure  # the certified ratio then gives the verdict
        return self.ledger.totals(self.rule, FINE_PLACES if decides else PLACES)
