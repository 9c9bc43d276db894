"""Turn arrivals into a certificate's steps, with the paper's duals or with claimed ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..algorithms.moves import State, claimed_move, number, paper_move
from ..kernel.errors import CertifyError, quote
from ..traces.model import Batch, Log
from .certificate import Certificate

Arrivals = Sequence[tuple[int, ...]]  # the neighbours, by number
Steps = list[tuple[int, ...]]  # the neighbours, then the transition

cached_paper_move = lru_cache(maxsize=1 << 14)(paper_move)


class _Node:
    """A state, with the transitions from it that are already in the certificate."""

    __slots__ = ("alone", "beside", "state")

    def __init__(self, state: State) -> None:
        self.state = state
        self.beside: dict[_Node, tuple[int, _Node, _Node]] = {}
        self.alone: tuple[int, _Node] | None = None


class PaperDuals:
    """Below the cap the paper's rule has few states, so almost every step repeats a transition."""

    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate
        self.known = {State(): _Node(State())}
        self.nodes: list[_Node] = []
        self.idle: int | None = None  # the transition of an arrival with no neighbour

    def _declare(self, *old: _Node) -> tuple[int, list[_Node]]:
        move = paper_move(self.certificate.algorithm, tuple(node.state for node in old))
        new = [self.known.setdefault(state, _Node(state)) for state in move.new]
        return self.certificate.transition(move), new

    def steps(self, arrivals: Arrivals, offline: int) -> Steps:
        nodes, steps = self.nodes, Steps()
        nodes += [self.known[State()]] * (offline - len(nodes))
        for arrival in arrivals:
            if len(arrival) == 2:
                u, v = arrival
                if (found := nodes[u].beside.get(nodes[v])) is None:
                    slot, new = self._declare(nodes[u], nodes[v])
                    found = nodes[u].beside[nodes[v]] = slot, new[0], new[1]
                slot, nodes[u], nodes[v] = found
                steps.append((u, v, slot))
            elif arrival:
                node = nodes[u := arrival[0]]
                if node.alone is None:
                    slot, new = self._declare(node)
                    node.alone = slot, new[0]
                slot, nodes[u] = node.alone
                steps.append((u, slot))
            else:
                self.idle = self._declare()[0] if self.idle is None else self.idle
                steps.append((self.idle,))
        return steps


class Past(NamedTuple):
    """What the explanation of a failure needs to know about a vertex."""

    state: State
    paper: State  # its state under the paper's duals
    last_step: int
    weakest_step: int  # the latest of its edges with the least β


_Past = tuple[State, State, int, int]  # a Past, as a plain tuple: those are made much faster


class ClaimedDuals:
    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate
        self.pasts: list[_Past] = []
        self.known: dict[object, tuple[int, list[tuple[State, bool]]]] = {}
        self.before: list[list[_Past]] = []  # for each step of the latest batch

    def pasts_at(self, index: int) -> list[Past]:
        """The neighbours of a step in the latest batch, as it found them."""
        return [Past(*past) for past in self.before[index]]

    def _declare(self, old: tuple[State, ...], log: Log) -> tuple[int, list[tuple[State, bool]]]:
        """The transition's number; each new state, and whether this edge is its weakest."""
        alphas = log.alpha or [None] * len(old)
        move = claimed_move(self.certificate.algorithm, old, alphas, log.beta)
        new = [(state, number(state.least_beta) >= move.beta.low) for state in move.new]
        return self.certificate.transition(move), new

    def _check_strangers(self, log: Log, ids: dict[str, int]) -> None:
        for field, name, text in log.strangers:
            held = self.pasts[ids[name]][0].alpha if name in ids else "0"
            if field == "alpha" and number(text) != number(held):
                raise CertifyError(f"alpha changes for {quote(name)}; only a neighbour's α may")

    def steps(self, arrivals: Arrivals, offline: int, batch: Batch, ids: dict[str, int]) -> Steps:
        certificate, pasts, steps = self.certificate, self.pasts, Steps()
        pasts += [(State(), State(), 0, 0)] * (offline - len(pasts))
        if certificate.make_room():
            self.known.clear()
        self.before = []
        rows = zip(arrivals, batch.arrivals(), strict=True)
        for step, (arrival, (line, _, log)) in enumerate(rows, certificate.arrivals + 1):
            before = [pasts[vertex] for vertex in arrival]
            old = tuple([past[0] for past in before])
            try:
                if log.strangers:
                    self._check_strangers(log, ids)
                if (found := self.known.get(key := (old, log.alpha, log.beta))) is None:
                    found = self.known[key] = self._declare(old, log)
            except CertifyError as error:  # also if ΔD is past the limit on a number
                raise CertifyError(error.cause, line) from None
            ideal = cached_paper_move(
                certificate.algorithm, tuple([past[1] for past in before])
            ).new
            for i, (state, is_weakest) in enumerate(found[1]):
                pasts[arrival[i]] = state, ideal[i], step, step if is_weakest else before[i][3]
            self.before.append(before)
            steps.append((*arrival, found[0]))
        return steps
