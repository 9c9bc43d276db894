"""Turn arrivals into a certificate's steps, with the paper's duals or with claimed ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from ..algorithms.moves import Move, State, claimed_move, number, paper_move
from ..kernel.errors import CertifyError, quote
from ..traces.model import Batch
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

    state: State = State()
    paper: State = State()  # its state under the paper's duals
    last_step: int = 0
    weakest_step: int = 0  # the latest of its edges with the least β


class ClaimedDuals:
    def __init__(self, certificate: Certificate) -> None:
        self.certificate = certificate
        self.pasts: list[Past] = []
        self.slots: dict[object, int] = {}
        self.before: list[list[Past]] = []  # for each step of the latest batch

    def steps(self, arrivals: Arrivals, offline: int, batch: Batch, ids: dict[str, int]) -> Steps:
        certificate, pasts, steps = self.certificate, self.pasts, Steps()
        algorithm, step = certificate.algorithm, certificate.arrivals
        pasts += [Past()] * (offline - len(pasts))
        if certificate.make_room():
            self.slots.clear()
        self.before = []
        for arrival, (line, _, log) in zip(arrivals, batch.arrivals(), strict=True):
            step += 1
            for field, name, text in log.strangers:
                held = pasts[ids[name]].state.alpha if name in ids else "0"
                if field == "alpha" and number(text) != number(held):
                    cause = f"alpha changes for {quote(name)}, but only a neighbour's α may change"
                    raise CertifyError(cause, line)
            before = [pasts[vertex] for vertex in arrival]
            old = tuple([past.state for past in before])
            if (slot := self.slots.get(key := (old, log.alpha, log.beta))) is None:
                move = claimed_move(algorithm, old, log.alpha or [None] * len(old), log.beta)
                try:
                    slot = self.slots[key] = certificate.transition(move)
                except CertifyError as error:  # ΔD may be longer than the limit on a number
                    raise CertifyError(error.cause, line) from None
            move = certificate.moves[slot]
            paper = cached_paper_move(algorithm, tuple([past.paper for past in before]))
            for vertex, past, new, ideal in zip(arrival, before, move.new, paper.new, strict=True):
                weakest = step if _is_weakest(new, move) else past.weakest_step
                pasts[vertex] = Past(new, ideal, step, weakest)
            self.before.append(before)
            steps.append((*arrival, slot))
        return steps


def _is_weakest(state: State, move: Move) -> bool:
    least = number(state.least_beta)
    return least == move.beta.low or (least == 0 and move.beta.low.b == 0 > move.beta.low.a)
